import { clamp } from "../../math/vector.ts";

/** A cell of a row that rules may move. Of the cells in a broken rule, the least firm gives way. */
export interface Cell {
  value: number;
  firmness: number;
  readonly low: number;
  readonly high: number;
  round(value: number): number;
}

/**
 * What the edits make of a cell. Those `beside` an edit are the rest of its column. A total's cells are from `summed`
 * up to `pinned`, the firmer the fewer they are.
 */
export const FIRMNESS = { filled: -1, free: 0, beside: 0.75, edited: 1, summed: 2, pinned: 3 } as const;

/** Makes `total` the sum of `parts`, as far as their limits allow. Parts that are equally firm share pro rata. */
export function mendSum(total: Cell, parts: readonly Cell[], tolerance: number): boolean {
  const excess = (): number => parts.reduce((rest, { value }) => rest - value, total.value);
  const cells = [total, ...parts];
  const dust = 1e-13 * cells.reduce((size, { value }) => size + Math.abs(value), 0);
  if (Math.abs(excess()) <= dust) return true;
  const levels = [...new Set(cells.map(({ firmness }) => firmness))].sort((a, b) => a - b);
  const force = levels[levels.length - 1];
  for (const level of levels.filter((firmness) => firmness < FIRMNESS.pinned)) {
    const yielding = parts.filter(({ firmness }) => firmness === level);
    if (total.firmness === level) move(total, total.value - excess(), force);
    let weight = yielding.reduce((size, { value }) => size + Math.abs(value), 0);
    yielding.forEach((part, i) => {
      const size = Math.abs(part.value);
      move(part, part.value + excess() * (weight > dust ? size / weight : 1 / (yielding.length - i)), force);
      weight -= size;
    });
    for (const part of yielding) if (Math.abs(excess()) > dust) move(part, part.value + excess(), force);
    if (Math.abs(excess()) <= Math.max(dust, tolerance)) return true;
  }
  return false;
}

/** Brings `lower` down or `upper` up until they meet. `lowerFirst` settles a tie in firmness. */
export function mendOrder(lower: Cell, upper: Cell, lowerFirst: boolean): boolean {
  const force = Math.max(lower.firmness, upper.firmness);
  const first = (lower.firmness - upper.firmness || (lowerFirst ? -1 : 1)) < 0 ? lower : upper;
  for (const cell of [first, first === lower ? upper : lower]) {
    if (lower.value <= upper.value) break;
    if (cell.firmness < FIRMNESS.pinned) move(cell, (cell === lower ? upper : lower).value, force);
  }
  return lower.value <= upper.value;
}

/** A cell that an edit has pushed passes the push on, so the next rule does not simply move it back. */
function move(cell: Cell, value: number, force: number): void {
  const moved = clamp(cell.round(value), cell.low, cell.high);
  if (moved === cell.value) return;
  cell.value = moved;
  cell.firmness = Math.max(cell.firmness, Math.min(force, FIRMNESS.edited) - 0.5);
}
