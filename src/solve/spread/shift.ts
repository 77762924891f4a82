import { holds, rowsOf, runsIn } from "../../data/spans.ts";
import { clamp, smoothstep } from "../../math/vector.ts";
import { sharesOf } from "../../model/prior/timeline.ts";
import type { Shift } from "../constraints.ts";
import type { Region } from "../region.ts";

/** A jump of this many usual steps at a span's edge is taken for the fault that is being corrected. */
const FAULT_STEPS = 3;

/** What a shift adds to a value a `share` of the way through its span. */
export function shiftAt({ factor, growth = 1, offset, ramp }: Shift, value: number, share: number): number {
  return value * (factor * growth ** share - 1) + offset + ramp * share;
}

/** Shifts a span in place, and eases the rows within its reach into it. */
export function applyShift(region: Region, values: Float64Array, shift: Shift): void {
  const { first, last, only } = shift;
  const reach = shift.reach ?? 0;
  const move = (row: number, share: number, strength: number): void => {
    if (row < 0 || row >= values.length || region.locked[row]) return;
    values[row] += strength * shiftAt(shift, values[row], share);
  };
  const shares = sharesOf(rowsOf(region.elapsed, shift), 1);
  // A row between two runs eases into the nearer.
  const eased = new Map<number, { share: number; strength: number }>();
  for (const [edge, outwards] of reach === 0
    ? []
    : runsIn(shift).flatMap((run) => [
        [run.first, -1],
        [run.last, 1],
      ])) {
    const share = only ? shares[edge - first] : (1 + outwards) / 2;
    const step = values[edge] - values[edge + outwards];
    const strength =
      region.version > 1
        ? 1
        : joinStrength(step, shiftAt(shift, values[edge], share), region.stretch().prior.stepSize);
    for (let away = 1; away <= Math.min(reach, values.length); away++) {
      const row = edge + outwards * away;
      if (region.version === 1 && region.proportional && values[row] === 0) continue;
      const distance = Math.max(away, Math.abs(region.elapsed[row] - region.elapsed[edge]));
      if (holds(shift, row)) break;
      const own = strength * smoothstep(1 - distance / (reach + 1));
      if (own > (eased.get(row)?.strength ?? 0)) eased.set(row, { share, strength: own });
    }
  }
  for (const [row, { share, strength }] of eased) move(row, share, strength);
  for (let row = first; row <= last; row++) if (holds(shift, row)) move(row, shares[row - first], 1);
}

/** A move that cancels a jump already there needs no easing, or only for what it overshoots. */
function joinStrength(step: number, move: number, usualStep: number): number {
  if (!(Math.abs(step) > FAULT_STEPS * usualStep) || move === 0) return 1;
  return clamp((step + move) / move, 0, 1);
}
