import { conjugateResidual } from "../../math/iterative.ts";
import { Random } from "../../math/random.ts";
import {
  addScaled,
  differences,
  dot,
  gather,
  mean,
  presentEnd,
  rowsWhere,
  withRows,
} from "../../math/vector.ts";
import { type Posterior, posteriorOf } from "./posterior.ts";
import type { Prior } from "./prior.ts";
import { impute } from "./stretch.ts";

/** CaT-Diff's missingness model: the log-odds that a value goes unrecorded are `slope`·value + `offset`. */
export interface Dropout {
  readonly slope: number;
  readonly offset: number;
  /** The variance beside the gaps, as a share of the usual. Counts are calm when low, and must not be pushed as far. */
  readonly variance: number;
}

/** Values beside gaps must stand out by this many standard errors, over at least this many gaps. */
const [LEAST_EVIDENCE, LEAST_GAPS] = [4, 6];
const ROUNDS = 12;
/** In log-odds for each standard deviation; beyond it, a limit is as good as hard. */
const STEEPEST = 12;

const logistic = (odds: number): number => 1 / (1 + Math.exp(-odds));

/** How a sensor drops out at high or low values; null if the rows beside its gaps show no such thing. */
export function fitDropout(prior: Prior, values: Float64Array): Dropout | null {
  const isMissing = (row: number): boolean => Number.isNaN(values[row]);
  const onsets = rowsWhere(values.length, (row) => !isMissing(row) && isMissing(row + 1));
  if (onsets.length < LEAST_GAPS) return null;
  const known = values.filter((value) => !Number.isNaN(value));
  const rankOf = (value: number): number => mean(known.map((other) => (Math.sign(value - other) + 1) / 2));
  // Neighbouring gaps share one swing of the series, so only those well apart count as separate evidence.
  const separate = onsets.filter((row, i) => !(row - onsets[i - 1] < 8)).length;
  const sampled = onsets.filter((_, i) => i % Math.ceil(onsets.length / 200) === 0);
  const ranks = gather(values, sampled).map(rankOf);
  if (Math.abs(mean(ranks) - 0.5) * Math.sqrt(12 * separate) < LEAST_EVIDENCE) return null;

  // Stochastic EM: complete the series under the model so far, then fit the model to it.
  const rows = rowsWhere(values.length, isMissing);
  // Rows after the last value are the future, and say nothing about the sensor.
  const end = presentEnd(values);
  const posterior = posteriorOf(prior, rows);
  const expected = gather(impute(prior, values), rows);
  const random = new Random(1);
  const moves = differences(values).map(Math.abs);
  const intoOnsets = onsets.filter((row) => row > 0).map((row) => row - 1);
  const variance = Math.min(1, (mean(gather(moves, intoOnsets)) / mean(moves)) ** 2 || 1);
  let dropout: Dropout = { slope: 0, offset: 0, variance };
  for (let round = 0; round < ROUNDS; round++) {
    const drawn = expected.slice();
    addScaled(drawn, posterior.noise(random), Math.sqrt(variance));
    if (round > 0) addScaled(drawn, dropoutShift(dropout, posterior, drawn), 1);
    const complete = withRows(values, rows, drawn).subarray(0, end);
    dropout = { ...fitLogistic(complete, values, prior.spread), variance };
  }
  return dropout;
}

function fitLogistic(
  complete: Float64Array,
  values: Float64Array,
  spread: number,
): Omit<Dropout, "variance"> {
  const centre = mean(complete);
  let [slope, offset] = [0, 0];
  for (let step = 0; step < 12; step++) {
    let [a, b, c, pullSlope, pullOffset] = [0.02, 0, 1e-6, -0.02 * slope, 0];
    complete.forEach((value, row) => {
      const z = (value - centre) / spread;
      const chance = logistic(slope * z + offset);
      const [error, weight] = [Number(Number.isNaN(values[row])) - chance, chance * (1 - chance)];
      [a, b, c] = [a + weight * z * z, b + weight * z, c + weight];
      [pullSlope, pullOffset] = [pullSlope + error * z, pullOffset + error];
    });
    const next = slope + (c * pullSlope - b * pullOffset) / (a * c - b * b);
    if (!(Math.abs(next) <= STEEPEST)) break;
    [slope, offset] = [next, offset + (a * pullOffset - b * pullSlope) / (a * c - b * b)];
  }
  return { slope: slope / spread, offset: offset - (slope * centre) / spread };
}

/**
 * What must be added to a take of missing rows, given that they went missing: Newton's steps to the likeliest series
 * under the prior about that take and the chance of dropping out.
 */
export function dropoutShift(
  { slope, offset, variance }: Dropout,
  posterior: Pick<Posterior, "covarianceTimes">,
  take: Float64Array,
): Float64Array {
  const spreadOut = (vector: Float64Array): Float64Array =>
    posterior.covarianceTimes(vector).map((value) => variance * value);
  let shift: Float64Array = new Float64Array(take.length);
  for (let step = 0; step < 6; step++) {
    const chances = take.map((value, i) => logistic(slope * (value + shift[i]) + offset));
    // This bound on the curvature never lets a step overshoot, however far the take is from dropping out.
    const roots = take.map((value, i) => {
      const odds = slope * (value + shift[i]) + offset;
      return (
        Math.abs(slope) *
        Math.sqrt(odds > 0 ? chances[i] * (1 - chances[i]) + 1e-9 : (chances[i] - 0.5) / odds || 0.25)
      );
    });
    const pulls = chances.map((chance, i) => slope * (1 - chance) + roots[i] ** 2 * shift[i]);
    const scaled = (vector: Float64Array): Float64Array => vector.map((value, i) => value * roots[i]);
    const system = (vector: Float64Array): Float64Array =>
      scaled(spreadOut(scaled(vector))).map((value, i) => value + vector[i]);
    addScaled(pulls, scaled(conjugateResidual(system, scaled(spreadOut(pulls)), 25)), -1);
    const next = spreadOut(pulls);
    if (!Number.isFinite(dot(next, next))) break;
    shift = next;
  }
  return shift;
}
