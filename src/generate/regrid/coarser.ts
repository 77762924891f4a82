import type { Merge } from "../../data/grid/resampled-rows.ts";
import { wrapperFor } from "../../data/kinds/angle.ts";
import { Precision } from "../../data/precision.ts";
import { magnitudeOf, mean, sum } from "../../math/vector.ts";
import type { Keeping } from "./finer.ts";

const RADIAN = Math.PI / 180;

/** One value for each period, from those of its rows that have one; blank if none has. */
export function coarserValues(
  values: Float64Array,
  decimals: number,
  merge: Merge,
  keeping: Keeping,
): Float64Array {
  const { first, last, from } = merge;
  const wrap = keeping === "direction" && wrapperFor(values, decimals);
  return Float64Array.from(first, (start, period) => {
    const own = values.subarray(start, last[period] + 1).filter((value) => !Number.isNaN(value));
    if (own.length <= 1) return own[0] ?? NaN;
    if (keeping === "readings") return own[from.time.closes || from.datedLast ? own.length - 1 : 0];
    if (wrap) {
      const [north, east] = [Math.cos, Math.sin].map((part) => sum(own.map((angle) => part(angle * RADIAN))));
      return wrap(Math.atan2(east, north) / RADIAN);
    }
    if (keeping !== "sum") return new Precision(decimals, magnitudeOf(own)).round(mean(own));
    const precision = new Precision(decimals, sum(own.map(Math.abs)));
    return precision.coarse ? precision.round(sum(own)) : precision.fromUnits(precision.total(own));
  });
}
