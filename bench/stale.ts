import { datasetOf } from "../src/data/dataset.ts";
import { madeTogether } from "../src/edits/list.ts";
import type { Edit } from "../src/edits/registry.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { bridgeGaps, correlation, differences, sum } from "../src/math/vector.ts";
import type { Settings } from "../src/model/diffusion/settings.ts";
import type { Denoiser } from "../src/model/networks/denoiser.ts";
import { floored, hidden, linearFalloff, proRata } from "./baselines.ts";
import { averageScores, meanError, type Scores, withOverall } from "./scores.ts";
import { type Case, casesOf, type Subject } from "./suite.ts";

/** The span as it was whole seasons earlier, tilted to meet both its ends. */
export function staleSpan(one: Case, period: number): Float64Array {
  const { values } = one.series;
  const lag = Math.ceil((one.last - one.first + 1) / period) * period;
  const earlier = values.subarray(one.first - 1 - lag, one.last + 2 - lag);
  const tilt = bridgeGaps(
    hidden(one)
      .subarray(one.first - 1, one.last + 2)
      .map((value, i) => value - earlier[i]),
  );
  return floored(one, earlier.map((value, i) => value + tilt[i]).subarray(1, -1));
}

/**
 * Replaces spans with stale copies, then tells the engine three true points or the true total. Errors are
 * relative to linear falloff and to pro rata. Texture is the correlation of second differences with the stale span.
 */
export async function benchStale(
  subjects: readonly Subject[],
  count: number,
  denoiser: Denoiser,
  settings: Partial<Settings> = {},
  confidence = 1,
): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  for (const subject of subjects) {
    const all: Scores[] = [];
    for (const one of casesOf(subject, count)) {
      const { series, first, last } = one;
      const truth = series.values.subarray(first, last + 1);
      const stale = staleSpan(one, subject.period);
      const values = series.values.slice();
      values.set(stale, first);
      const points = [0.25, 0.5, 0.75].map((share): [number, number] => {
        const row = Math.floor(share * truth.length);
        return [row, truth[row]];
      });
      const tasks: Record<string, Edit[]> = {
        points: [
          { type: "lock", from: 0, to: first - 1 },
          { type: "lock", from: last + 1, to: values.length - 1 },
          ...madeTogether(
            points.map(
              ([row, value]): Edit => ({
                type: "anchor",
                at: first + row,
                value,
                confidence,
                reach: truth.length,
              }),
            ),
            [],
          ),
        ],
        total: [{ type: "total", from: first, to: last, value: sum(truth), confidence }],
      };
      const scores: Scores = {};
      const score = (name: string, edited: Float64Array): void => {
        const bends = (span: Float64Array): Float64Array => differences(differences(span));
        scores[name] = meanError(edited, truth);
        scores[`${name} texture`] = correlation(bends(edited), bends(stale));
      };
      score("points naive", floored(one, linearFalloff(stale, points)));
      score("total naive", proRata(stale, sum(truth)));
      for (const [name, model, version] of [
        ["prior", undefined, 2],
        ["network", denoiser, 2],
        ["version 1", denoiser, 1],
      ] as const) {
        const evaluator = new Evaluator(
          datasetOf([{ ...series, values }]),
          { denoiser: model },
          { settings },
        );
        for (const [task, edits] of Object.entries(tasks)) {
          score(
            `${task} ${name}`,
            (await evaluator.evaluate({ version, edits })).series[0].values.subarray(first, last + 1),
          );
        }
      }
      all.push(scores);
    }
    const means = averageScores(all);
    table[subject.label] = Object.fromEntries(
      ["points", "total"].flatMap((task) => [
        [`${task} prior`, means[`${task} prior`] / means[`${task} naive`]],
        [`${task} network`, means[`${task} network`] / means[`${task} naive`]],
        [`${task} version 1`, means[`${task} version 1`] / means[`${task} naive`]],
        [`${task} texture`, means[`${task} network texture`]],
        [`${task} naive texture`, means[`${task} naive texture`]],
      ]),
    );
  }
  return withOverall(table, /texture/);
}
