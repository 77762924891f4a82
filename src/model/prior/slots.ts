import { clamp, withRows } from "../../math/vector.ts";

/** Across a longer gap the autoregression has forgotten nearly all, and each further slot only costs time. */
const LONGEST_GAP = 300;

/** Each row's place on the regular grid that the file keeps to, from 0. */
export function slotsOf(elapsed: Float64Array): Int32Array {
  const slots = new Int32Array(elapsed.length);
  for (let row = 1; row < slots.length; row++) {
    slots[row] = slots[row - 1] + clamp(Math.round(elapsed[row] - elapsed[row - 1]), 1, LONGEST_GAP);
  }
  return slots;
}

/** Values on their grid, missing where the file has no row. */
export function spreadOut(values: Float64Array, slots: Int32Array): Float64Array {
  return withRows(new Float64Array(slots[slots.length - 1] + 1).fill(NaN), slots, values);
}
