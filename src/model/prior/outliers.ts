import { quantile, rowsWhere } from "../../math/vector.ts";
import type { Calendar } from "./season.ts";

/** The rows that an outlier may have after its first. */
const MORE_ROWS = [0, 1, 2];
/** The share of a stretch's steps, and the number of them, that can be outliers' before they count as its nature. */
const RARE = 0.01;
const FEW = 6;
const LEAST_STEPS = 8;
/** An outlier is this many times higher than the largest of the other steps. */
const MARGIN = 3;
/** Where most values are zero, as with rain, the rest have long tails. */
const SPARSE_MARGIN = 10;

/**
 * The rows of lone values, or of two or three, so far from those on both sides that they would decide any
 * least-squares fit. The first and last value are judged by one side; two at an end are a new level.
 */
export function findOutliers(
  all: Float64Array,
  { ticks, periods }: Pick<Calendar, "ticks" | "periods">,
): Int32Array {
  const rows = rowsWhere(all.length, (row) => !Number.isNaN(all[row]));
  const values = all.filter((value) => !Number.isNaN(value));
  const bar = barFor(values);
  const heightOf = (from: number, to: number): number => {
    const sides = [values[from - 1], values[to + 1]].filter((side) => side !== undefined);
    if (to >= values.length || (sides.length < 2 && to > from)) return 0;
    const own = values.subarray(from, to + 1);
    return (
      Math.max(0, Math.min(...own) - Math.max(...sides)) + Math.min(0, Math.max(...own) - Math.min(...sides))
    );
  };
  const comesEachCycle = (at: number, height: number): boolean =>
    periods.some((period) =>
      rows.some((row, i) => {
        const apart = Math.abs(ticks[row] - ticks[rows[at]]);
        const isInStep =
          apart > period / 2 && Math.abs(apart - period * Math.round(apart / period)) <= period / 50;
        return isInStep && MORE_ROWS.some((more) => Math.abs(Math.log(heightOf(i, i + more) / height)) < 1);
      }),
    );

  const found: number[] = [];
  for (let from = 0; from < values.length; from++) {
    if (Math.abs(values[from] - values[from - 1]) <= bar) continue;
    const heights = MORE_ROWS.map((more) => heightOf(from, from + more));
    const more = heights.findLastIndex((height) => Math.abs(height) > bar);
    if (more < 0) continue;
    if (!comesEachCycle(from, heights[more])) found.push(...rows.subarray(from, from + more + 1));
    from += more + 1;
  }
  return Int32Array.from(found);
}

function barFor(values: Float64Array): number {
  const steps = values
    .subarray(1)
    .map((value, i) => Math.abs(value - values[i]))
    .filter((step) => step > 0)
    .sort();
  if (steps.length < LEAST_STEPS) return Infinity;
  const isSparse = 2 * values.filter((value) => value === 0).length > values.length;
  const share = Math.max(RARE, Math.min(FEW / steps.length, 0.3));
  // In a short series the rest says little of how large steps get.
  return (isSparse ? SPARSE_MARGIN : MARGIN) * (1 + 10 * (share - RARE)) * quantile(steps, 1 - share);
}
