import type { Span } from "../data/spans.ts";
import { rowsOf } from "../data/spans.ts";
import { countPresent, gather } from "../math/vector.ts";
import type { Pair } from "../model/link/correlations.ts";
import { type LinkedPrior, linkPrior } from "../model/link/linked-prior.ts";
import { bridgedBySeason } from "../model/link/whitening.ts";
import type { Stretch } from "../model/prior/stretch.ts";
import { trustedIn } from "../model/prior/stretch.ts";

/** Another column, on the rows of the one being drawn. */
export interface Covariate {
  /** As it stands; missing where it is yet to be drawn. */
  readonly now: Float64Array;
  /** The same with an extension at its median. */
  readonly likeliest?: Float64Array;
  /** Before any regeneration, if the correlation that it had then is to be kept. */
  readonly before?: Float64Array;
}

/** Rows that the same covariates can speak for. */
export interface Coverage {
  readonly rows: Int32Array;
  readonly covariates: readonly Covariate[];
}

/** A covariate may be silent for this many rows on end and still count. */
const SHORT_SILENCE = 2;
/** Each part of a block has its own fit, so the least informed are put together. */
const MAX_PARTS = 6;
/** A covariate must have values on this share of the rows that the column has. */
const LEAST_OVERLAP = 0.2;

/** Splits rows by which covariates have values there, the best informed first. */
export function byCoverage(rows: Int32Array, covariates: readonly Covariate[]): Coverage[] {
  if (covariates.length === 0) return [{ rows, covariates }];
  const parts = new Map<string, { rows: number[]; covariates: Covariate[] }>();
  for (const row of rows) {
    const present = covariates.map(({ now }) => isKnownAt(now, row));
    const part = parts.get(present.join()) ?? {
      rows: [],
      covariates: covariates.filter((_, i) => present[i]),
    };
    part.rows.push(row);
    parts.set(present.join(), part);
  }
  const sorted = [...parts.values()].sort((a, b) => b.covariates.length - a.covariates.length);
  const rest = sorted.splice(MAX_PARTS - 1);
  if (rest.length > 0) {
    const common = covariates.filter((one) => rest.every((part) => part.covariates.includes(one)));
    sorted.push({ rows: rest.flatMap((part) => part.rows), covariates: common });
  }
  return sorted.map((part) => ({ ...part, rows: Int32Array.from(part.rows).sort() }));
}

function isKnownAt(values: Float64Array, row: number): boolean {
  if (!Number.isNaN(values[row])) return true;
  let [before, after] = [row, row];
  while (row - before <= SHORT_SILENCE && Number.isNaN(values[before])) before--;
  while (after - row <= SHORT_SILENCE && Number.isNaN(values[after])) after++;
  return before >= 0 && after < values.length && after - before <= SHORT_SILENCE + 1;
}

/** The prior for some rows of a stretch, counted from its start, given their covariates. */
export function priorGiven(stretch: Stretch, own: Float64Array, { rows, covariates }: Coverage): LinkedPrior {
  const { prior } = stretch;
  if (covariates.length === 0) return { prior, partners: [] };
  const known = trustedIn(stretch, own);
  const shared = (values: Float64Array): number =>
    countPresent(values.map((value, row) => value + known[row]));
  const sources = covariates
    .map(({ now }) => rowsOf(now, stretch))
    .filter((values) => shared(values) >= LEAST_OVERLAP * countPresent(known));
  const focus: Span = { first: rows[0], last: rows[rows.length - 1] };
  const complete = sources.map((values) => bridgedBySeason(values, prior));
  return linkPrior(prior, known, complete, focus, fairRows(known, sources));
}

/** The column where its covariates have real values to compare it with, unless too little would be left. */
export function fairRows(known: Float64Array, sources: readonly Float64Array[]): Float64Array {
  const fair = known.slice();
  for (const values of sources)
    for (let row = 0; row < fair.length; row++) if (Number.isNaN(values[row])) fair[row] = NaN;
  return countPresent(fair) >= LEAST_OVERLAP * countPresent(known) ? fair : known;
}

/** For each covariate whose correlation is to be kept: its values on the rows, and the pair as it was. */
export function pairsToKeep(base: Float64Array, { rows, covariates }: Coverage): Pair[] {
  return covariates.flatMap(({ now, before }) =>
    before ? [{ now: gather(now, rows), before: [gather(base, rows), gather(before, rows)] }] : [],
  );
}
