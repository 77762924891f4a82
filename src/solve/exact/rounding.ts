import { cover } from "../../data/spans.ts";
import { clamp, rowsWhere } from "../../math/vector.ts";
import type { Claim, Ledger } from "./ledger.ts";

/**
 * Rounds `units` to whole numbers within `low` and `high` so that every claim holds exactly. Inside a claim
 * each row passes its rounding error to the next, which spreads a small change evenly and leaves rows that
 * did not move alone.
 */
export function roundToClaims(
  units: Float64Array,
  low: Float64Array,
  high: Float64Array,
  ledger: Ledger,
  claims: readonly Claim[],
): Float64Array {
  const claimed = cover(claims, units.length);
  let carried = 0;
  const whole = units.map((unbounded, row) => {
    const value = clamp(unbounded, low[row], high[row]);
    if (!claimed[row]) return Math.round(value);
    const below = Math.floor(value);
    carried += value - below;
    if (carried < 0.5 || value === below) return below;
    carried -= 1;
    return below + 1;
  });
  ledger.corrections(claims, whole).forEach((correction, atom) => {
    const [start, end] = [ledger.cuts[atom], ledger.cuts[atom + 1]];
    if (correction === 0n || !claimed[start]) return;
    shareOut(correction, whole.subarray(start, end), (correction > 0n ? high : low).subarray(start, end));
  });
  return whole;
}

/** Adds `amount` evenly to the rows that are short of their limit, sparing zeros for as long as possible. */
function shareOut(amount: bigint, units: Float64Array, limits: Float64Array): void {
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
