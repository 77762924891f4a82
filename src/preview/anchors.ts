import { clamp, rowsWhere, smoothstep } from "../math/vector.ts";
import { Posterior } from "../prior/posterior.ts";
import { cover, type Pin, type Sheet, widen } from "./sheet.ts";

/**
 * The prior's share in how neighbours follow. On noisy data it would barely move them, though a person
 * who widens an anchor's reach means them to move; the rest is a plain falloff.
 */
const PRIOR_SHARE = 0.35;
/** Beyond this many rows the prior's response costs too much for a preview, and adds little. */
const MAX_PRIOR_ROWS = 20_000;

/** Sets each pinned row, and lets the rows within its reach follow. */
export function followPins(sheet: Sheet, start: Float64Array, pins: readonly Pin[]): Float64Array {
  const { length } = start;
  const moves = new Float64Array(length);
  for (const { row, value } of pins) moves[row] = value - start[row];
  const result = start.slice();
  if (moves.some((move) => move !== 0)) {
    const pinned = new Map(pins.map((pin) => [pin.row, pin]));
    const inReach = cover(
      pins.map(({ row, reach }) => widen({ first: row, last: row }, reach, length)),
      length,
    );
    const rows = rowsWhere(length, (row) => inReach[row] === 1 && !sheet.locked[row] && !pinned.has(row));
    const response =
      rows.length <= MAX_PRIOR_ROWS ? new Posterior(sheet.stretch.prior, length, rows).mean(moves) : null;
    // Nothing but zeros is no pattern to protect.
    const damped = sheet.proportional && start.some((value) => value !== 0);

    for (let from = 0, to = 0; from < rows.length; from = ++to) {
      while (rows[to + 1] === rows[to] + 1) to++;
      const [left, right] = [rows[from] - 1, rows[to] + 1];
      const ends = [pinned.get(left), pinned.get(right)];
      const largest = Math.max(...ends.map((pin) => (pin ? Math.abs(moves[pin.row]) : 0)));
      for (let i = from; i <= to && largest > 0; i++) {
        const row = rows[i];
        const [move, level] = falloff(row, left, right, ends, moves, start);
        const blended = response ? move + PRIOR_SHARE * (clamp(response[i], -largest, largest) - move) : move;
        result[row] += blended * (damped ? damping(start[row], level, blended) : 1);
      }
    }
  }
  for (const { row, value } of pins) result[row] = value;
  return result;
}

/** A straight line between two pins, or a bell from one pin to the end of its reach; and the pins' own level. */
function falloff(
  row: number,
  left: number,
  right: number,
  [leftPin, rightPin]: (Pin | undefined)[],
  moves: Float64Array,
  start: Float64Array,
): [move: number, level: number] {
  if (leftPin && rightPin) {
    const share = (row - left) / (right - left);
    const between = (values: Float64Array): number => values[left] + share * (values[right] - values[left]);
    return [between(moves), between(start)];
  }
  const pin = leftPin ?? rightPin;
  if (!pin) return [0, 0];
  // The series' own end does not cut a reach short.
  const open = left < 0 || right >= start.length;
  const width = Math.max(right - left, open ? pin.reach + 1 : 0);
  return [moves[pin.row] * smoothstep(1 - Math.abs(row - pin.row) / width), start[pin.row]];
}

/** Rows far below the pin's level move less, and zeros not at all: nights stay quiet. */
function damping(value: number, level: number, move: number): number {
  const ratio = value === 0 ? 0 : Math.min(1, Math.abs(value / level));
  return move < 0 ? ratio : Math.sqrt(ratio);
}
