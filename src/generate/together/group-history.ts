import type { Group } from "../../data/groups.ts";
import { mean } from "../../math/vector.ts";

/** With less of a group present than this, a row says too little of its sum. */
const LEAST_PRESENT = 0.3;

/**
 * The past sum of some members of a group, before its row `end`, as if all had always been there. A member that
 * started late or has a blank would otherwise show as a jump, so those present stand in for it, by their usual sizes.
 */
export function historyOf({ series, members, places }: Group, some: Int32Array, end: number): Float64Array {
  const [sums, present] = [0, 1].map(() => new Float64Array(series.values.length));
  let whole = 0;
  for (const i of some) {
    const { values } = members[i];
    const size = mean(values.map(Math.abs)) || Number.MIN_VALUE;
    whole += size;
    values.forEach((value, row) => {
      if (Number.isNaN(value)) return;
      sums[places[i][row]] += value;
      present[places[i][row]] += size;
    });
  }
  const least = LEAST_PRESENT * present.subarray(0, end).reduce((a, b) => Math.max(a, b), 0);
  return sums.map((sum, row) => (row < end && present[row] > least ? sum * (whole / present[row]) : NaN));
}
