import type { Series } from "../../data/series.ts";
import { clamp, rootMeanSquare } from "../../math/vector.ts";
import { calendarOf } from "../prior/calendar.ts";

const ROWS = 200;
/** With few rows, the estimate leans towards this. */
const USUAL = { correlation: 0.2, rows: 2 };

/**
 * How a series' forecast errs, row by row back from `first`, in units of its usual error. Repeating the season
 * stands in for the forecast, since the two miss the same surprises.
 */
export function pastErrors({ values, time }: Series, first: number, steps: number): Float64Array {
  const shown = Math.min(first, ROWS);
  const periods = time && shown > 1 ? calendarOf(time, first - shown, shown).periods : [];
  const season = periods.find((period) => 2 * period <= first) ?? 1;
  const lag = season * Math.ceil(Math.min(steps / 2, first / 4) / season);
  const errors = new Float64Array(shown).map(
    (_, back) => values[first - 1 - back] - values[first - 1 - back - lag],
  );
  const size = rootMeanSquare(errors.filter(Number.isFinite));
  return errors.map((error) => error / size);
}

/** The mean correlation of some series' errors, each pair weighed by the widths of its two bands. */
export function errorCorrelation(members: readonly { errors: Float64Array; width: number }[]): number {
  let [products, pairs, rows] = [0, 0, 0];
  for (let back = 0; back < ROWS; back++) {
    let [total, squares, widths, squaredWidths] = [0, 0, 0, 0];
    for (const { errors, width } of members) {
      if (!Number.isFinite(errors[back])) continue;
      total += width * errors[back];
      squares += (width * errors[back]) ** 2;
      widths += width;
      squaredWidths += width ** 2;
    }
    products += total ** 2 - squares;
    pairs += widths ** 2 - squaredWidths;
    if (widths ** 2 > squaredWidths) rows++;
  }
  const measured = clamp(products / pairs, 0, 1) || 0;
  return (rows * measured + USUAL.rows * USUAL.correlation) / (rows + USUAL.rows);
}
