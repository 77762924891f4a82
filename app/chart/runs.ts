import { lowerBound } from "../../src/math/vector.ts";
import { memoize } from "../memoize.ts";

/** Runs of rows, as the first row of each and the row after its last, in turn. */
export type Runs = readonly number[];

interface Marked {
  readonly changed: Runs;
  readonly missing: Runs;
}

/** Where `values` differ from the original, and where they are missing. Worked out once for each result. */
export const runsOf = memoize((values: Float64Array, original: Float64Array): Marked => {
  const changed: number[] = [];
  const missing: number[] = [];
  let [wasChanged, wasMissing] = [false, false];
  for (let row = 0; row < values.length; row++) {
    // Most rows are untouched, and a drag comes here for every result.
    if (!wasChanged && !wasMissing && values[row] === original[row]) continue;
    const isMissing = Number.isNaN(values[row]);
    // A removed cell is both.
    const isChanged = isMissing ? !Number.isNaN(original[row]) : values[row] !== original[row];
    if (isChanged !== wasChanged) changed.push(row);
    if (isMissing !== wasMissing) missing.push(row);
    wasChanged = isChanged;
    wasMissing = isMissing;
  }
  if (wasChanged) changed.push(values.length);
  if (wasMissing) missing.push(values.length);
  return { changed, missing };
});

export const runsOfMask = memoize((mask: Uint8Array): Runs => {
  const runs: number[] = [];
  for (let row = 0; row <= mask.length; row++) if ((mask[row] ?? 0) !== runs.length % 2) runs.push(row);
  return runs;
});

/** The first row from `row` on that is in a run; Infinity if there is none. */
export function nextInRuns(runs: Runs, row: number): number {
  const passed = lowerBound(runs, row + 1);
  return passed % 2 === 1 ? row : (runs[passed] ?? Infinity);
}
