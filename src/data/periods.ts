import { bisect } from "../math/bisect.ts";
import { lowerBound } from "../math/vector.ts";
import { DAY, HOUR, sinceMidnight } from "./calendar.ts";
import type { Numbering } from "./numbering.ts";
import { numbersWeeks, PeriodCount, quarterStart, yearAt } from "./numbering.ts";
import type { TimeAxis } from "./series.ts";
import { periodClock } from "./series.ts";
import type { Span } from "./spans.ts";

export const PERIODS = ["day", "week", "month", "quarter", "year"] as const;
export type Period = (typeof PERIODS)[number];

const MONTHS_IN = { month: 1, quarter: 3, year: 12 };
const CIVIL: Numbering = { yearStart: 1, months: 1 };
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

/** The numbering by which the file names its rows, or else the fiscal one. Its years, quarters and weeks stand in for the civil ones. */
export function numberingFor(time: TimeAxis, period: Period): Numbering | undefined {
  const { yearStart = 1 } = time.calendar ?? {};
  const numbering =
    time.numbering && !time.numbering.dated ? time.numbering : yearStart > 1 && { yearStart, months: 1 };
  if (!numbering) return undefined;
  const applies = period === "week" ? numbersWeeks(numbering) : period === "year" || period === "quarter";
  return applies ? numbering : undefined;
}

/** As `periodStart`, but in the file's own calendar. */
export function periodStartOn(time: TimeAxis, clock: number, period: Period, ahead = 0): number {
  const numbering = numberingFor(time, period);
  if (!numbering) return periodStart(clock, period, ahead);
  if (period === "week") {
    const weeks = new PeriodCount(numbering, clock);
    return weeks.at(weeks.indexOf(clock) + ahead).start;
  }
  const { year, quarter } = quarterAt(time, clock);
  if (period === "year") return quarterStart(numbering, year + ahead);
  const quarters = 4 * year + quarter - 1 + ahead;
  return quarterStart(numbering, Math.floor(quarters / 4), (quarters % 4) + 1);
}

/** The year and quarter that hold a time, as the file would name them. */
export function quarterAt(time: TimeAxis, clock: number): { year: number; quarter: number } {
  const numbering = numberingFor(time, "quarter") ?? CIVIL;
  const year = yearAt(numbering, clock);
  return { year, quarter: [4, 3, 2].find((one) => quarterStart(numbering, year, one) <= clock) ?? 1 };
}

/** The first row that belongs to `clock` or later; the number of rows if there is none. */
export function firstRowFrom(time: TimeAxis, clock: number, clockOf = periodClock): number {
  let low = bisect(0, time.instants.length, (row) => !(clockOf(time, row) < clock));
  // When clocks go back an hour repeats, and the search may land in its second pass.
  for (let row = low - 1; time.offsets && row >= 0 && clockOf(time, row) > clock - DAY / 12; row--) {
    if (clockOf(time, row) >= clock) low = row;
  }
  return low;
}

/** The start and end of the period that holds `row`, or of a later one. */
export function periodAround(time: TimeAxis, row: number, period: Period, ahead = 0): [number, number] {
  const startOf = (count: number) => periodStartOn(time, periodClock(time, row), period, count);
  return [startOf(ahead), startOf(ahead + 1)];
}

/** The rows of the hour that holds `row`, or of a later one. Hours follow one another as time passes, whatever the clocks do. */
export function hourRows(time: TimeAxis, row: number, ahead: number): Span {
  const start = time.instants[row] - (sinceMidnight(periodClock(time, row)) % HOUR) + ahead * HOUR;
  const [first, end] = [start, start + HOUR].map((at) => lowerBound(time.instants, at));
  return { first, last: end - 1 };
}

/** The rows of the period that holds `row`, or of a later one. `last` is before `first` if it has none. */
export function periodRows(time: TimeAxis, row: number, period: Period, ahead = 0): Span {
  const [start, end] = periodAround(time, row, period, ahead);
  return { first: firstRowFrom(time, start), last: firstRowFrom(time, end) - 1 };
}
