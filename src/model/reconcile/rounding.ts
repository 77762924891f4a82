import { Precision } from "../../data/precision.ts";
import { groupBy, magnitudeOf } from "../../math/vector.ts";

/**
 * Rounds several series to their last digits, so that each row keeps its sum and each series nearly keeps its own.
 * Plain rounding would turn a hundred forecasts of 0.3 into none. A value that needs no rounding stays.
 */
export function roundedTogether(
  curves: readonly Float64Array[],
  decimals: readonly number[],
): Float64Array[] {
  const precisions = curves.map((curve, i) => new Precision(decimals[i], magnitudeOf(curve) || 1));
  const rounded = curves.map((curve) => curve.slice());
  const owed = new Float64Array(curves.length);
  for (const alike of groupBy(curves.keys(), (i) => precisions[i].decimals).values()) {
    for (let row = 0; row < curves[0].length; row++) {
      let spare = 0;
      const open = alike.filter((i) => {
        const [value, precision] = [curves[i][row], precisions[i]];
        if (precision.round(value) === value) return false;
        const units = Math.floor(value * precision.scale);
        rounded[i][row] = units;
        owed[i] += value * precision.scale - units;
        spare += value * precision.scale - units;
        return true;
      });
      open.sort((a, b) => owed[b] - owed[a] || a - b);
      open.forEach((i, rank) => {
        const extra = rank < Math.round(spare) ? 1 : 0;
        owed[i] -= extra;
        rounded[i][row] = precisions[i].fromUnits(rounded[i][row] + extra);
      });
    }
  }
  return rounded;
}
