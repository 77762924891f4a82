import { datasetOf } from "../src/data/dataset.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { Random } from "../src/math/random.ts";
import { gather, mean, rowsWhere, standardDeviation } from "../src/math/vector.ts";
import type { Networks } from "../src/model/networks/networks.ts";
import { averageScores, meanError, type Scores, withOverall } from "./scores.ts";
import { casesOf, type Subject } from "./suite.ts";

const SHOWN = 1000;
/** The log-odds that a value is lost, from its distance above the mean in deviations. */
const SENSORS: Record<string, (z: number) => number> = {
  "at high values": (z) => 4 * z - 5,
  "at low values": (z) => -4 * z - 5,
  "at random": () => -2,
};

/** Fills after a sensor dropped out: the error with the missingness model against that without. */
export async function benchDropout(
  subjects: readonly Subject[],
  count: number,
  networks: Networks,
): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  const random = new Random(9);
  for (const subject of subjects) {
    const ratios: Scores = {};
    for (const [sensor, oddsAt] of Object.entries(SENSORS)) {
      const all: Scores[] = [];
      for (const { series } of casesOf({ ...subject, shown: SHOWN }, count)) {
        const [centre, spread] = [mean(series.values), standardDeviation(series.values)];
        const values = series.values.map((value) =>
          random.chance(1 / (1 + Math.exp(-oddsAt((value - centre) / spread)))) ? NaN : value,
        );
        const lost = rowsWhere(values.length, (row) => Number.isNaN(values[row]));
        const errorOf = async (dropout: boolean): Promise<number> => {
          const evaluator = new Evaluator(datasetOf([{ ...series, values }]), networks, {
            settings: { dropout },
          });
          const filled = await evaluator.evaluate({ version: 1, edits: [{ type: "fill", mode: "likely" }] });
          return meanError(gather(filled.series[0].values, lost), gather(series.values, lost));
        };
        all.push({ with: await errorOf(true), without: await errorOf(false) });
      }
      const means = averageScores(all);
      ratios[sensor] = means.with / means.without || 1;
    }
    table[subject.label] = ratios;
  }
  return withOverall(table, /^$/);
}
