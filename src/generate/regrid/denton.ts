import { BandedCholesky } from "../../math/banded.ts";
import { sum } from "../../math/vector.ts";

/** Runs of rows, each with a total to keep. Period `p` has the rows from `bounds[p]` up to `bounds[p + 1]`. */
export interface Periods {
  readonly bounds: Int32Array;
  readonly totals: Float64Array;
  /** Whether a period follows the one before it without a gap. */
  readonly joined: readonly boolean[];
}

export function rowsOfPeriod(
  values: Float64Array,
  { bounds }: Pick<Periods, "bounds">,
  period: number,
): Float64Array {
  return values.subarray(bounds[period], bounds[period + 1]);
}

/**
 * Denton's benchmarking with Cholette's free start: the values with these totals whose ratio to `weights` changes
 * least from row to row. Within a period the ratio's steps blend the Lagrange multipliers at its two ends, so those
 * are all that is solved for, and their system is tridiagonal.
 */
export function denton(periods: Periods, weights: Float64Array): Float64Array {
  const { bounds, totals, joined } = periods;
  const count = totals.length;
  const shares = new Float64Array(weights.length);
  const [means, own, across] = [0, 1, 1].map((more) => new Float64Array(count + more));
  for (let p = 0; p < count; p++) {
    const whole = sum(rowsOfPeriod(weights, periods, p));
    means[p] = totals[p] / whole;
    for (let row = bounds[p], share = 0; row < bounds[p + 1]; row++) {
      share += weights[row] / whole;
      shares[row] = share;
      own[p] += (1 - share) ** 2;
      own[p + 1] += share ** 2;
      across[p + 1] += share * (1 - share);
    }
  }
  const isFree = (edge: number): boolean => edge > 0 && edge < count && joined[edge];
  const multipliers = new BandedCholesky(
    Int32Array.from(own, (_, edge) => Math.max(0, edge - 1)),
    (edge, other) =>
      isFree(edge) && isFree(other) ? (edge === other ? own : across)[edge] : Number(edge === other),
  ).solve(own.map((_, edge) => (isFree(edge) ? means[edge] - means[edge - 1] : 0)));

  const values = new Float64Array(weights.length);
  for (let p = 0; p < count; p++) {
    let [ratio, total, whole] = [0, 0, 0];
    for (let row = bounds[p]; row < bounds[p + 1]; row++) {
      values[row] = ratio * weights[row];
      total += values[row];
      whole += weights[row];
      ratio += multipliers[p] * (1 - shares[row]) + multipliers[p + 1] * shares[row];
    }
    for (let row = bounds[p]; row < bounds[p + 1]; row++)
      values[row] += ((totals[p] - total) / whole) * weights[row];
  }
  return values;
}
