import { WorkCache } from "../src/cache/cache.ts";
import { datasetOf } from "../src/data/dataset.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { Random } from "../src/math/random.ts";
import { correlation, differences, mean, rootMeanSquare } from "../src/math/vector.ts";
import { COMPONENTS, type Component } from "../src/model/components/decompose.ts";
import { bandComponents, bandsOf, sampleBands } from "../src/model/components/redraw.ts";
import { synthesise } from "../src/model/components/wavelet.ts";
import { stretchAround } from "../src/model/context.ts";
import { DEFAULT_SETTINGS } from "../src/model/diffusion/settings.ts";
import type { Perceptron } from "../src/model/networks/networks.ts";
import { modelOf } from "../src/model/series-model.ts";
import { averageScores, type Scores, withOverall } from "./scores.ts";
import { casesOf, type Subject } from "./suite.ts";

const SPANS = 4;

/** Regenerates spans of four horizons, keeping each pair of components and the trend alone. `uniform` had no adaptation. */
export async function benchBands(
  subjects: readonly Subject[],
  count: number,
  adaptive: Perceptron,
  uniform?: Perceptron,
): Promise<Record<string, Scores>> {
  const keeps: Component[][] = [
    ["trend"],
    ...COMPONENTS.map((open) => COMPONENTS.filter((one) => one !== open)),
  ];
  const samplers = {
    adaptive: [adaptive, DEFAULT_SETTINGS.bandAdaptation],
    ...(uniform && { uniform: [uniform, 0] as const }),
    "no network": [undefined, DEFAULT_SETTINGS.bandAdaptation],
  } as const;
  const table: Record<string, Scores> = {};
  for (const subject of subjects) {
    const all: Scores[] = [];
    for (const [index, { series, first, last }] of casesOf(
      { ...subject, span: SPANS * subject.span },
      count,
    ).entries()) {
      const keep = keeps[index % keeps.length];
      const stretch = stretchAround(
        { model: modelOf(series, new WorkCache()), cache: new WorkCache() },
        { first, last },
      );
      const profile = stretch.prior.profile.subarray(first - stretch.first, last + 1 - stretch.first);
      const period = stretch.prior.periods[0] ?? 0;
      const open = bandComponents(profile.length, period).map((component) => !keep.includes(component));
      const centre = mean(series.values.subarray(first, last + 1)) - mean(profile);
      const bands = (values: Float64Array): Float64Array[] =>
        bandsOf(values.subarray(first, last + 1), profile, centre, open.length - 1);
      const original = bands(series.values);
      if (!open.includes(true) || original.some((band) => !(rootMeanSquare(band) > 1e-9))) continue;
      const evaluator = new Evaluator(datasetOf([series]), { bands: adaptive });
      const takes: Float64Array[][] = [];
      for (const seed of [0, 1]) {
        const { series: edited } = await evaluator.evaluate({
          version: 1,
          seed,
          edits: [{ type: "regenerate", from: first, to: last, keep }],
        });
        takes.push(bands(edited[0].values));
      }
      const over = (wanted: boolean, measure: (level: number) => number): number[] =>
        open.flatMap((is, level) => (is === wanted ? [measure(level)] : []));
      const energyGap = (take: Float64Array[], level: number): number =>
        Math.abs((rootMeanSquare(take[level]) / rootMeanSquare(original[level])) ** 2 - 1);
      const moved = Math.max(
        ...over(
          false,
          (level) =>
            (rootMeanSquare(takes[0][level].map((value, k) => value - original[level][k])) /
              rootMeanSquare(original[level])) **
            2,
        ),
      );
      const scores: Scores = {
        "kept change": moved,
        "under 1%": Number(moved < 0.01),
        "redrawn within 20%": Number(Math.max(...over(true, (level) => energyGap(takes[0], level))) <= 0.2),
        "takes' correlation": mean(
          Float64Array.from(over(true, (level) => correlation(takes[0][level], takes[1][level]))),
        ),
      };
      const roughness = (take: Float64Array[]): number =>
        mean(differences(synthesise(take, profile.length)).map(Math.abs));
      for (const [name, [network, adaptation]] of Object.entries(samplers)) {
        const raw = await sampleBands(
          { period, amount: 1, adaptation, random: new Random(index) },
          original,
          open,
          network,
        );
        scores[`${name}: energy gap`] = mean(Float64Array.from(over(true, (level) => energyGap(raw, level))));
        scores[`${name}: step gap`] = Math.abs(Math.log(roughness(raw) / roughness(original)));
      }
      all.push(scores);
    }
    if (all.length > 0) table[subject.label] = averageScores(all);
  }
  return withOverall(table, /./);
}
