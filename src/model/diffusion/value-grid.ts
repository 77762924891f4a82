import { clamp, lowerBound } from "../../math/vector.ts";

/** A column is taken to have a grid of its own if at most this share of its cells hold a one-off value. */
const MAX_UNIQUE_SHARE = 0.2;
const MIN_CELLS = 30;
/** An extreme that this share of the cells sit on, like 100% humidity, is taken for a limit. */
const LIMIT_SHARE = 0.02;

/**
 * Snaps a value to those that the column keeps repeating, such as a sensor's steps or whole packs, if it has
 * such a grid. Common values claim more of the space around them than rare ones.
 */
export function valueSnapper(values: Float64Array): (value: number) => number {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort();
  const seen: number[] = [];
  const counts: number[] = [];
  for (const value of sorted) {
    if (value === seen.at(-1)) counts[counts.length - 1]++;
    else counts[seen.push(value) - 1] = 1;
  }
  const unique = counts.filter((count) => count === 1).length;
  if (sorted.length < MIN_CELLS) return (value) => value;
  const isLimit = (index: number): boolean => counts[index] >= Math.max(3, LIMIT_SHARE * sorted.length);
  const floor = isLimit(0) ? seen[0] : -Infinity;
  const ceiling = isLimit(seen.length - 1) ? seen[seen.length - 1] : Infinity;
  return (unbounded) => {
    const value = clamp(unbounded, floor, ceiling);
    if (unique > MAX_UNIQUE_SHARE * sorted.length) return value;
    const above = lowerBound(seen, value);
    if (above === 0 || above === seen.length) return value;
    const [low, high] = [seen[above - 1], seen[above]];
    // Out in the tails the grid is too thinly sampled to know.
    if (counts[above - 1] === 1 && counts[above] === 1) return value;
    const claim = Math.sqrt(counts[above - 1]) / (Math.sqrt(counts[above - 1]) + Math.sqrt(counts[above]));
    return value < low + claim * (high - low) ? low : high;
  };
}
