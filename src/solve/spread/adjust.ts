import { rowsOf } from "../../data/spans.ts";
import type { Adjustment } from "../../edits/constraints.ts";
import { clamp, smoothstep } from "../../math/vector.ts";
import { sharesOf } from "../../model/prior/timeline.ts";
import type { Sheet } from "./sheet.ts";

/** A jump of this many usual steps at a span's edge is taken for the fault that is being corrected. */
const FAULT_STEPS = 3;

/** What an adjustment adds to a value a `share` of the way through its span. */
export function adjustmentAt({ type, by }: Adjustment, value: number, share: number): number {
  if (type === "scale") return value * (by - 1);
  return type === "drift" ? by * share : by;
}

/** Scales, offsets or tilts a span in place, and eases the `reach` rows on either side into it. */
export function adjust(sheet: Sheet, values: Float64Array, adjustment: Adjustment, reach: number): void {
  const { first, last } = adjustment;
  const move = (row: number, share: number, strength: number): void => {
    if (row < 0 || row >= values.length || sheet.locked[row]) return;
    values[row] += strength * adjustmentAt(adjustment, values[row], share);
  };
  for (const [edge, outwards, share] of [
    [first, -1, 0],
    [last, 1, 1],
  ]) {
    const step = values[edge] - values[edge + outwards];
    const strength = joinStrength(
      step,
      adjustmentAt(adjustment, values[edge], share),
      sheet.stretch.prior.stepSize,
    );
    for (let away = 1; away <= Math.min(reach, values.length); away++) {
      const row = edge + outwards * away;
      if (sheet.proportional && values[row] === 0) continue;
      const distance = Math.max(away, Math.abs(sheet.elapsed[row] - sheet.elapsed[edge]));
      move(row, share, strength * smoothstep(1 - distance / (reach + 1)));
    }
  }
  sharesOf(rowsOf(sheet.elapsed, adjustment), 1).forEach((share, i) => {
    move(first + i, share, 1);
  });
}

/** A move that cancels a jump already there needs no easing, or only for what it overshoots. */
function joinStrength(step: number, move: number, usualStep: number): number {
  if (!(Math.abs(step) > FAULT_STEPS * usualStep) || move === 0) return 1;
  return clamp((step + move) / move, 0, 1);
}
