import type { Span } from "../../data/spans.ts";
import { dotAt } from "../../math/banded.ts";
import { addScaled, dot, mean, standardDeviation } from "../../math/vector.ts";
import type { Seasonality } from "../prior/prior.ts";
import { fitSparse } from "./sparse-fit.ts";
import { CONTROLS, LONGEST_LAG, type Term, type Timing, termsFor, termValues } from "./terms.ts";
import { Whitener } from "./whitening.ts";

/** What one other column does to the target. */
export interface Influence {
  /** Its place among the columns that were offered. */
  readonly source: number;
  readonly centre: number;
  readonly scale: number;
  readonly terms: readonly Term[];
  readonly weights: Float64Array;
}

export interface RegressionOptions {
  readonly timing?: Timing;
  /** Rows near this span count for more, because relations drift. */
  readonly focus?: Span;
  /** The χ² score that a column needs in order to count. */
  readonly evidence?: number;
}

const MAX_SOURCES = 5;
const MIN_ROWS = 12;
/** Unrelated noise passes this about once in a thousand tries. */
const USUAL_EVIDENCE = 20;
/** What a delay must add to the score, since it is the best of many. */
const LAG_COST = 15;
/** This far from the focus, a row counts half. */
const NEAR_ROWS = 50;

/** A column on its way to being an influence. */
interface Candidate extends Omit<Influence, "weights"> {
  readonly features: Float64Array[];
  readonly controls: Float64Array[];
}

/**
 * Regresses a stretch, which may have gaps, on other columns, which may not. Only those that clearly matter are
 * returned. The first fit chooses them, and the second allows for what the first left unexplained.
 */
export function fitInfluences(
  target: Float64Array,
  sources: readonly Float64Array[],
  seasonality: Seasonality,
  { timing = "around", focus, evidence = USUAL_EVIDENCE }: RegressionOptions = {},
): Influence[] {
  const whitener = new Whitener(target, seasonality);
  if (whitener.rows.length < MIN_ROWS) return [];
  const candidates = screen(target, sources, whitener, timing);
  if (candidates.length === 0) return [];
  const first = fit(target, candidates, whitener, target);
  const kept = candidates.filter((_, i) => first.evidence[i] > evidence);
  if (kept.length === 0) return [];
  return fit(target, kept, new Whitener(first.rest, seasonality), first.rest, focus).influences;
}

/** An influence's part of the target at each row, given its column's values there. */
export function effectOf({ centre, scale, terms, weights }: Influence, values: Float64Array): Float64Array {
  const standard = values.map((value) => (value - centre) / scale);
  const effect = new Float64Array(values.length);
  terms.forEach((term, i) => {
    addScaled(effect, termValues(standard, term), weights[i]);
  });
  return effect;
}

/** The summed effect of all influences, given every column that was offered. */
export function totalEffect(
  influences: readonly Influence[],
  sources: readonly Float64Array[],
): Float64Array {
  const total = new Float64Array(sources[0].length);
  for (const influence of influences) addScaled(total, effectOf(influence, sources[influence.source]), 1);
  return total;
}

function fit(
  target: Float64Array,
  candidates: readonly Candidate[],
  whitener: Whitener,
  remainder: Float64Array,
  focus?: Span,
): { influences: Influence[]; evidence: number[]; rest: Float64Array } {
  const { rows, period } = whitener;
  const shares = rowShares(whitener.apply(remainder), rows, focus);
  const roots = shares.map(Math.sqrt);
  const weighed = (values: Float64Array): Float64Array => {
    const news = whitener.apply(values);
    for (let i = 0; i < news.length; i++) news[i] *= roots[i];
    return news;
  };
  const groups = [
    ...candidates.map(({ features }) => features),
    candidates.flatMap(({ controls }) => controls),
  ];
  const { weights, evidence } = fitSparse(
    groups.flat().map(weighed),
    groups.flatMap((features, group) => features.map(() => group)),
    weighed(target),
    (dot(roots, roots) ** 2 / dot(shares, shares)) * (1 - period / rows.length),
  );
  let end = 0;
  const influences = candidates.map(({ features, controls, ...influence }): Influence => {
    end += features.length;
    return { ...influence, weights: weights.slice(end - features.length, end) };
  });
  const rest = target.slice();
  groups.flat().forEach((feature, i) => {
    addScaled(rest, feature, -weights[i]);
  });
  return { influences, evidence, rest };
}

/** How much each row counts: Huber's weight, so that a spike cannot carry the fit, times its nearness. */
function rowShares(errors: Float64Array, rows: Int32Array, focus?: Span): Float64Array {
  const usual = mean(errors.map(Math.abs));
  return errors.map((error, i) => {
    const distance = focus ? Math.max(0, focus.first - rows[i], rows[i] - focus.last) : 0;
    return (Math.min(1, usual / Math.abs(error)) || 1) / (1 + distance / NEAR_ROWS);
  });
}

/** The columns that agree best with the target, each with the lag at which it does. */
function screen(
  target: Float64Array,
  sources: readonly Float64Array[],
  whitener: Whitener,
  timing: Timing,
): Candidate[] {
  const newsOf = (values: Float64Array): Float64Array => {
    const news = whitener.apply(values);
    const size = Math.sqrt(dot(news, news));
    const all = new Float64Array(values.length);
    for (let i = 0; i < news.length; i++) all[whitener.rows[i]] = news[i] / size || 0;
    return all;
  };
  const own = newsOf(target);
  const longest = Math.min(LONGEST_LAG, target.length >> 3);
  return sources
    .flatMap((values, source) => {
      const [centre, scale] = [mean(values), standardDeviation(values)];
      if (!(scale > 1e-12 * Math.abs(centre))) return [];
      const other = newsOf(values);
      const scoreAt = (lag: number): number =>
        whitener.rows.length *
        dotAt(own, Math.max(0, lag), other, Math.max(0, -lag), own.length - Math.abs(lag)) ** 2;
      let best = { lag: 0, score: scoreAt(0) };
      for (let lag = timing === "after" ? 1 : -longest; lag <= longest; lag++) {
        const score = scoreAt(lag) - LAG_COST;
        if (score > best.score) best = { lag, score };
      }
      return [{ source, centre, scale, ...best }];
    })
    .sort((a, b) => b.score - a.score)
    .slice(0, MAX_SOURCES)
    .map(({ source, centre, scale, lag }) => {
      const standard = sources[source].map((value) => (value - centre) / scale);
      const terms = termsFor(lag, timing, target.length);
      const guards = CONTROLS.filter(({ width }) => timing === "after" && 3 * width < target.length);
      const [features, controls] = [terms, guards].map((some) =>
        some.map((term) => termValues(standard, term)),
      );
      return { source, centre, scale, terms, features, controls };
    });
}
