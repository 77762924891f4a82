import { cover, widen } from "../../data/spans.ts";
import { clamp, rowsWhere } from "../../math/vector.ts";
import { posteriorOf } from "../../model/prior/posterior.ts";
import { Falloff } from "./falloff.ts";
import type { Pin, Sheet } from "./sheet.ts";

/**
 * The prior's share in how neighbours follow. On noisy data it would barely move them, though a person
 * who widens an anchor's reach means them to move; the rest is a plain falloff.
 */
const PRIOR_SHARE = 0.35;
/** Beyond this many rows the prior's response costs too much for a preview, and adds little. */
const MAX_PRIOR_ROWS = 400;

/** Sets each pinned row, and lets the rows within its reach follow. */
export function followPins(sheet: Sheet, start: Float64Array, pins: readonly Pin[]): Float64Array {
  const { length } = start;
  const moves = new Float64Array(length);
  const result = start.slice();
  for (const { row, value } of pins) [moves[row], result[row]] = [value - start[row], value];
  if (moves.every((move) => move === 0)) return result;

  const falloff = new Falloff(pins, moves, sheet.elapsed);
  const inReach = cover(
    pins.map(({ row, reach }) => widen({ first: row, last: row }, reach, length)),
    length,
  );
  const rows = rowsWhere(length, (row) => inReach[row] === 1 && !sheet.locked[row] && !falloff.has(row));
  const response =
    rows.length <= MAX_PRIOR_ROWS ? posteriorOf(sheet.stretch.prior, rows, sheet.elapsed).mean(moves) : null;
  // Nothing but zeros is no pattern to protect.
  const damped = sheet.proportional && start.some((value) => value !== 0);

  for (let from = 0, to = 0; from < rows.length; from = ++to) {
    while (rows[to + 1] === rows[to] + 1) to++;
    const [left, right] = [rows[from] - 1, rows[to] + 1];
    const ends = [left, right].filter((row) => falloff.has(row));
    const largest = Math.max(0, ...ends.map((row) => Math.abs(moves[row])));
    const [leftLevel, rightLevel] = [start[ends[0]], start[ends[ends.length - 1]]];
    for (let i = from; i <= to && largest > 0; i++) {
      const row = rows[i];
      const plain = falloff.at(row, left, right);
      const move = response ? plain + PRIOR_SHARE * (clamp(response[i], -largest, largest) - plain) : plain;
      const level = leftLevel + ((rightLevel - leftLevel) * (row - left)) / (right - left);
      result[row] += move * (damped ? damping(start[row], level, move) : 1);
    }
  }
  return result;
}

/** Rows far below the pin's level move less, and zeros not at all: nights stay quiet. */
function damping(value: number, level: number, move: number): number {
  const ratio = value === 0 ? 0 : Math.min(1, Math.abs(value / level));
  return move < 0 ? ratio : Math.sqrt(ratio);
}
