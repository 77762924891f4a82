import { bisect } from "../math/bisect.ts";
import { DAY } from "./calendar.ts";
import { type TimeAxis, wallClock } from "./series.ts";
import type { Span } from "./spans.ts";

export const PERIODS = ["day", "week", "month", "quarter", "year"] as const;
export type Period = (typeof PERIODS)[number];

const MONTHS_IN = { month: 1, quarter: 3, year: 12 };
/** Days from the Monday before 1 January 1970 to that Thursday. */
const EPOCH_WEEKDAY = 3;

/** The start of the period that holds a wall-clock time, or of the one `ahead` periods later. Weeks start on Monday. */
export function periodStart(clock: number, period: Period, ahead = 0): number {
  const day = Math.floor(clock / DAY);
  if (period === "day") return (day + ahead) * DAY;
  if (period === "week") return (7 * (Math.floor((day + EPOCH_WEEKDAY) / 7) + ahead) - EPOCH_WEEKDAY) * DAY;
  const date = new Date(clock);
  const months = MONTHS_IN[period];
  return Date.UTC(date.getUTCFullYear(), months * (Math.floor(date.getUTCMonth() / months) + ahead));
}

/** The first row whose local clock reads `clock` or later; the number of rows if there is none. */
export function firstRowFrom(time: TimeAxis, clock: number): number {
  let low = bisect(0, time.instants.length, (row) => !(wallClock(time, row) < clock));
  // When clocks go back an hour repeats, and the search may land in its second pass.
  for (let row = low - 1; time.offsets && row >= 0 && wallClock(time, row) > clock - DAY / 12; row--) {
    if (wallClock(time, row) >= clock) low = row;
  }
  return low;
}

/** The rows of the period that holds `row`, or of a later one. `last` is before `first` if it has none. */
export function periodRows(time: TimeAxis, row: number, period: Period, ahead = 0): Span {
  const clock = wallClock(time, row);
  return {
    first: firstRowFrom(time, periodStart(clock, period, ahead)),
    last: firstRowFrom(time, periodStart(clock, period, ahead + 1)) - 1,
  };
}
