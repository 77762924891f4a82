import { datasetOf } from "../src/data/dataset.ts";
import type { EditList } from "../src/edits/registry.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { bandLists, bandOf } from "../src/evaluate/takes.ts";
import { mean } from "../src/math/vector.ts";
import type { Settings } from "../src/model/diffusion/settings.ts";
import type { Denoiser } from "../src/model/networks/denoiser.ts";
import { hidden, seasonalFill, straightLine } from "./baselines.ts";
import { averageScores, crps, mapScores, meanError, type Scores, withOverall } from "./scores.ts";
import { bestFillSeason } from "./seasons.ts";
import { type Case, casesOf, type Subject } from "./suite.ts";

const LIKELY: EditList = { version: 1, edits: [{ type: "fill", mode: "likely" }] };
const SHARES = /cover/;

/** A case with the first take of each method, for the classifier and the peers. */
export interface FilledCase extends Case {
  readonly takes: Record<string, Float64Array>;
}

/** Hides spans and fills them through the engine. Errors are relative to the seasonal fill. */
export async function benchFill(
  subjects: readonly Subject[],
  count: number,
  denoiser: Denoiser,
  settings: Partial<Settings> = {},
): Promise<{ table: Record<string, Scores>; filled: Record<string, FilledCase[]> }> {
  const table: Record<string, Scores> = {};
  const filled: Record<string, FilledCase[]> = {};
  for (const subject of subjects) {
    const all: Scores[] = [];
    filled[subject.label] = [];
    const season = bestFillSeason(subject);
    for (const [index, one] of casesOf(subject, count).entries()) {
      const truth = one.series.values.subarray(one.first, one.last + 1);
      const scores: Scores = {
        line: meanError(straightLine(one), truth),
        seasonal: meanError(seasonalFill(one, season), truth),
      };
      const firstTakes: Record<string, Float64Array> = {};
      for (const [name, model] of Object.entries({ prior: undefined, network: denoiser })) {
        const evaluator = new Evaluator(
          datasetOf([{ ...one.series, values: hidden(one) }]),
          { denoiser: model },
          { settings },
        );
        const run = async (list: EditList): Promise<Float64Array> =>
          (await evaluator.evaluate(list)).series[0].values.slice(one.first, one.last + 1);
        const seeded = { ...LIKELY, seed: 100 * index };
        const takes: Float64Array[] = [];
        for (const list of bandLists(seeded)) takes.push(await run(list));
        const { low, high } = bandOf(takes);
        scores[`${name} MAE`] = meanError(await run(seeded), truth);
        scores[`${name} CRPS`] = crps(takes, truth);
        scores[`${name} cover`] = mean(truth.map((value, i) => Number(low[i] <= value && value <= high[i])));
        firstTakes[name] = takes[0];
      }
      all.push(scores);
      filled[subject.label].push({ ...one, takes: firstTakes });
    }
    const { seasonal, ...means } = averageScores(all);
    table[subject.label] = {
      ...mapScores(means, (value, name) => (SHARES.test(name) ? value : value / seasonal)),
      "against best naive": means["network MAE"] / Math.min(seasonal, means.line),
    };
  }
  return { table: withOverall(table, SHARES), filled };
}
