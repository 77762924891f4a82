import { datasetOf } from "../src/data/dataset.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { fitLine, mean, standardDeviation } from "../src/math/vector.ts";
import type { Networks } from "../src/model/networks/networks.ts";
import { type CutOff, cutOffsOf, seasonalNaive } from "./extend.ts";
import { averageScores, meanError, type Scores, withOverall } from "./scores.ts";
import type { Subject } from "./suite.ts";

/** A straight line through the last three horizons. */
function linear({ history, truth }: CutOff): Float64Array {
  const rows = 3 * truth.length;
  const known = new Float64Array(rows + truth.length).fill(NaN);
  known.set(history.subarray(-rows));
  return fitLine(
    known,
    known.map((_, row) => row),
  ).subarray(rows);
}

/** Additive Holt–Winters with textbook weights, a kind of source that the refiner never met. */
function holtWinters({ history, truth }: CutOff, period: number): Float64Array {
  const values = history.subarray(-Math.max(200, 10 * period));
  let [level, slope] = [mean(values.subarray(0, period)), 0];
  const season = values.slice(0, period).map((value) => value - level);
  values.forEach((value, row) => {
    const before = level;
    level = 0.3 * (value - season[row % period]) + 0.7 * (level + slope);
    slope = 0.02 * (level - before) + 0.98 * slope;
    season[row % period] += 0.2 * (value - level - season[row % period]);
  });
  return truth.map((_, lead) => level + (lead + 1) * slope + season[(values.length + lead) % period]);
}

const SOURCES = { "seasonal naive": seasonalNaive, linear, "Holt–Winters": holtWinters };

/**
 * For each source: the error after refining against that before, and the share that is kept of a level shift that the
 * source knows of. The shift is one standard deviation of the last 2,500 rows, from the start or from the middle.
 */
export async function benchRefine(
  subjects: readonly Subject[],
  count: number,
  networks: Networks,
): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  for (const subject of subjects) {
    const all: Scores[] = [];
    for (const [index, one] of cutOffsOf(subject, count).entries()) {
      const { history, truth, series } = one;
      const evaluator = new Evaluator(datasetOf([series]), networks);
      const refined = async (source: Float64Array): Promise<Float64Array> => {
        const span = { from: history.length, to: history.length + truth.length - 1 };
        const points = Array.from(source, (value, lead): [number, number] => [history.length + lead, value]);
        const result = await evaluator.evaluate({
          version: 1,
          edits: [
            { type: "trend", ...span, points },
            { type: "refine", ...span },
          ],
        });
        return result.series[0].values.subarray(history.length);
      };
      const [shift, start] = [
        standardDeviation(history.subarray(-subject.shown)),
        (index % 2) * (truth.length >> 1),
      ];
      const floor = history.some((value) => value < 0) ? -Infinity : 0;
      const scores: Scores = {};
      for (const [name, make] of Object.entries(SOURCES)) {
        const source = make(one, subject.period).map((value) => Math.max(floor, value));
        const [plain, informed] = [
          await refined(source),
          await refined(source.map((value, lead) => value + (lead >= start ? shift : 0))),
        ];
        scores[`${name} before`] = meanError(source, truth);
        scores[`${name} after`] = meanError(plain, truth);
        scores[`${name} kept`] = (mean(informed.subarray(start)) - mean(plain.subarray(start))) / shift;
      }
      all.push(scores);
    }
    const means = averageScores(all);
    table[subject.label] = Object.fromEntries(
      Object.keys(SOURCES).flatMap((name) => [
        [name, means[`${name} after`] / means[`${name} before`]],
        [`${name}, kept`, means[`${name} kept`]],
      ]),
    );
  }
  return withOverall(table, /kept/);
}
