import { datasetOf } from "../src/data/dataset.ts";
import type { Series } from "../src/data/series.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { Random } from "../src/math/random.ts";
import { lowerBound, rowsWhere } from "../src/math/vector.ts";
import type { Denoiser } from "../src/model/networks/denoiser.ts";
import { averageScores, crps, mapScores, meanError, type Scores, withOverall } from "./scores.ts";
import { casesOf, pickRows, type Subject } from "./suite.ts";

const HIDDEN_ROWS = 6;
const TAKES = 6;

/** Keeps rows in bursts: steps of one or two rows, and now and then of up to twelve. */
function thinned(series: Series, random: Random): Series {
  let next = 0;
  return pickRows(
    series,
    rowsWhere(series.values.length, (row) => {
      if (row < next) return false;
      next += random.chance(0.35) ? random.integer(3, 13) : random.integer(1, 3);
      return true;
    }),
  );
}

/** Fills short gaps in thinned series. Errors are relative to a straight line in time. */
export async function benchUneven(
  subjects: readonly Subject[],
  count: number,
  denoiser: Denoiser,
): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  for (const subject of subjects) {
    const all: Scores[] = [];
    for (const [seed, one] of casesOf(subject, count).entries()) {
      const series = thinned(one.series, new Random(seed));
      if (!series.time || !one.series.time) continue;
      const { instants } = series.time;
      const first = Math.min(
        lowerBound(instants, one.series.time.instants[one.first]),
        instants.length - HIDDEN_ROWS - 1,
      );
      const end = first + HIDDEN_ROWS;
      const truth = series.values.subarray(first, end);
      const [from, to] = [series.values[first - 1], series.values[end]];
      const line = instants
        .subarray(first, end)
        .map(
          (at) => from + ((to - from) * (at - instants[first - 1])) / (instants[end] - instants[first - 1]),
        );
      const values = series.values.slice().fill(NaN, first, end);
      const engines = {
        "by row": new Evaluator(datasetOf([{ ...series, values, time: null }]), { denoiser }),
        chain: new Evaluator(datasetOf([{ ...series, values }]), {}),
        "chain and network": new Evaluator(datasetOf([{ ...series, values }]), { denoiser }),
      };
      const scores: Scores = { line: meanError(line, truth) };
      for (const [name, evaluator] of Object.entries(engines)) {
        const fill = async (mode: "likely" | "sample", take: number): Promise<Float64Array> => {
          const list = { version: 1, seed: 100 * seed + take, edits: [{ type: "fill", mode }] } as const;
          return (await evaluator.evaluate(list)).series[0].values.slice(first, end);
        };
        const takes: Float64Array[] = [];
        for (let take = 0; take < TAKES; take++) takes.push(await fill("sample", take));
        scores[`${name} MAE`] = meanError(await fill("likely", 0), truth);
        scores[`${name} CRPS`] = crps(takes, truth);
      }
      all.push(scores);
    }
    const { line, ...means } = all.length > 0 ? averageScores(all) : { line: 0 };
    if (line > 0) table[subject.label] = mapScores(means, (value) => value / line);
  }
  return withOverall(table, /^$/);
}
