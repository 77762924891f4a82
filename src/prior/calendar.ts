import { DAY } from "../table/calendar.ts";
import { type TimeAxis, wallClock } from "../table/series.ts";
import { spacingOf } from "../table/step.ts";
import { type Calendar, plainCalendar } from "./season.ts";

const YEAR = 365.25 * DAY;
/** A week of five-minute rows. Longer seasons would need more history than a stretch holds. */
const LONGEST_PERIOD = 2016;

/** The calendar of `length` rows from `first` on, by the local clock, which is what people and plants follow. */
export function calendarOf(time: TimeAxis | null, first: number, length: number): Calendar {
  if (!time) return plainCalendar(length);
  const clocks = new Float64Array(length).map((_, i) => wallClock(time, first + i));
  const { step, evenness } = spacingOf(clocks);
  const start = clocks.reduce((a, b) => Math.min(a, b));
  if (evenness < 0.6 || (clocks[length - 1] - start) / step > 2 ** 30) return plainCalendar(length);
  const ticks = Int32Array.from(clocks, (clock) => Math.round((clock - start) / step));
  if (step > DAY) return { ticks, periods: [Math.round(YEAR / step)] };
  if (step < DAY) {
    const periods = DAY % step === 0 ? [DAY / step, (7 * DAY) / step] : [];
    return { ticks, periods: periods.filter((period) => period <= LONGEST_PERIOD) };
  }
  const daysAfterMonday = (new Date(start).getUTCDay() + 6) % 7;
  const days = ticks.map((tick) => tick + daysAfterMonday);
  if (days.some((day) => day % 7 > 4)) return { ticks, periods: [7, 365] };
  return { ticks: days.map((day) => day - 2 * Math.floor(day / 7)), periods: [5] };
}
