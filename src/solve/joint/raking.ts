// Iterative proportional fitting: of all values that meet some sums, those that keep their shares best.
import { clamp } from "../../math/vector.ts";
import type { Cells, Tie } from "./ties.ts";
import { gapOf } from "./ties.ts";

const MAX_SWEEPS = 300;
/** A sweep that leaves more than this share of the miss has met a clash, or the limits of a double. */
const STALLED = 0.995;
/** A total that nothing else binds follows its parts, and not they it. */
const FOLLOWING = 1e6;

/** Values within the cells' limits that meet the ties, if they can be met, but for rounding. */
export function raked(cells: Cells, ties: readonly Tie[]): Float64Array {
  const values = cells.values.map((value, cell) => clamp(value, cells.low[cell], cells.high[cell]));
  const isBound = new Uint8Array(values.length);
  for (const { plus } of ties) for (const cell of plus) isBound[cell] = 1;
  for (let [sweep, previous] = [0, Infinity]; sweep < MAX_SWEEPS; sweep++) {
    let miss = 0;
    for (const tie of ties) {
      const gap = gapOf(tie, values);
      miss += Math.abs(gap);
      // Only if following each cell's size falls short do all cells, zeros too, move alike.
      if (Math.abs(gap) > 0.01)
        close(values, cells, tie, isBound, close(values, cells, tie, isBound, gap, true), false);
    }
    if (miss < 0.25 || miss > STALLED * previous) break;
    previous = sweep < 2 ? Infinity : miss;
  }
  return values;
}

/** Returns what is left of the gap. Cells that reach a limit stay there, and the others make up for them. */
function close(
  values: Float64Array,
  { low, high }: Cells,
  { plus, minus }: Tie,
  isBound: Uint8Array,
  gap: number,
  proportional: boolean,
): number {
  const sides = [
    [plus, 1],
    [minus ?? [], -1],
  ] as const;
  let left = gap;
  for (let clipped = true; clipped && Math.abs(left) > 0.01; ) {
    const wanted = left;
    const sizeOf = (cell: number, sign: number): number =>
      values[cell] === (sign * wanted > 0 ? high : low)[cell]
        ? 0
        : (proportional ? Math.abs(values[cell]) : 1) * (isBound[cell] ? 1 : FOLLOWING);
    let size = 0;
    for (const [some, sign] of sides) for (const cell of some) size += sizeOf(cell, sign);
    if (size === 0) return left;
    clipped = false;
    for (const [some, sign] of sides) {
      for (const cell of some) {
        const free = values[cell] + (sign * wanted * sizeOf(cell, sign)) / size;
        const moved = clamp(free, low[cell], high[cell]);
        clipped ||= moved !== free;
        left -= sign * (moved - values[cell]);
        values[cell] = moved;
      }
    }
    if (!clipped) return 0;
  }
  return left;
}
