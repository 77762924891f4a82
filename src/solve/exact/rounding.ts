import { cover } from "../../data/spans.ts";
import { clamp, gather, rowsWhere } from "../../math/vector.ts";
import type { ExactSystem, SumRange } from "./sum-system.ts";

/**
 * Rounds `units` to whole numbers within `low` and `high` so that every range holds exactly. Inside a range
 * each row passes its rounding error to the next, which spreads a small change evenly and leaves rows that
 * did not move alone.
 */
export function roundToRanges(
  units: Float64Array,
  low: Float64Array,
  high: Float64Array,
  system: ExactSystem,
  ranges: readonly SumRange[],
): Float64Array {
  const summed = cover(ranges, units.length);
  let carried = 0;
  const whole = units.map((unbounded, row) => {
    const value = clamp(unbounded, low[row], high[row]);
    if (!summed[row]) return Math.round(value);
    const below = Math.floor(value);
    carried += value - below;
    if (carried < 0.5 || value === below) return below;
    carried -= 1;
    return below + 1;
  });
  for (const { rows, amount } of system.corrections(ranges, whole)) {
    if (amount === 0n || !summed[rows[0]]) continue;
    const own = gather(whole, rows);
    shareOut(amount, own, gather(amount > 0n ? high : low, rows));
    for (const [i, row] of rows.entries()) whole[row] = own[i];
  }
  return whole;
}

/** Adds `amount` evenly to the rows that are short of their limit, sparing zeros for as long as possible. */
export function shareOut(amount: bigint, units: Float64Array, limits: Float64Array): void {
  let left = amount;
  for (const spareZeros of [true, false]) {
    while (left !== 0n) {
      const rows = rowsWhere(units.length, (i) => units[i] !== limits[i] && !(spareZeros && units[i] === 0));
      if (rows.length === 0) break;
      const [whole, count] = [left, BigInt(rows.length)];
      rows.forEach((row, i) => {
        const share = Number((whole * BigInt(i + 1)) / count - (whole * BigInt(i)) / count);
        const next = (share > 0 ? Math.min : Math.max)(
          units[row] + share,
          share === 0 ? units[row] : limits[row],
        );
        left -= BigInt(next) - BigInt(units[row]);
        units[row] = next;
      });
      // Beyond 2^53 a row can no longer take a single unit.
      if (left === whole || left * whole < 0n) return;
    }
  }
}
