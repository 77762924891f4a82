import { countPresent } from "../math/vector.ts";
import type { Calendar } from "../model/prior/season.ts";

/** The values of a series that are present, side by side, each with its row and its place on the calendar. */
export interface Readings extends Calendar {
  readonly values: Float64Array;
  readonly rows: Int32Array;
  /** The least change that the series records. */
  readonly resolution: number;
}

export function readingsOf(all: Float64Array, calendar: Calendar, decimals: number): Readings {
  const count = countPresent(all);
  const [values, elapsed] = [new Float64Array(count), new Float64Array(count)];
  const [rows, ticks] = [new Int32Array(count), new Int32Array(count)];
  for (let row = 0, i = 0; row < all.length; row++) {
    if (Number.isNaN(all[row])) continue;
    values[i] = all[row];
    elapsed[i] = calendar.elapsed[row];
    ticks[i] = calendar.ticks[row];
    rows[i++] = row;
  }
  return { values, rows, ticks, elapsed, periods: calendar.periods, resolution: 10 ** -decimals };
}
