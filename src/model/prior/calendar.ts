import { DAY, daysAfterMonday } from "../../data/calendar.ts";
import { type TimeAxis, wallClock } from "../../data/series.ts";
import { spacingOf } from "../../data/step.ts";
import { extent } from "../../math/vector.ts";
import { type Calendar, plainCalendar } from "./season.ts";
import { elapsedOver } from "./timeline.ts";

export const YEAR = 365.25 * DAY;
/** A week of five-minute rows. Longer seasons would need more history than a stretch holds. */
const LONGEST_PERIOD = 2016;

/** The calendar of `length` rows from `first` on, by the local clock, which is what people and plants follow. */
export function calendarOf(time: TimeAxis | null, first: number, length: number): Calendar {
  if (!time) return plainCalendar(length);
  const clocks = new Float64Array(length).map((_, i) => wallClock(time, first + i));
  return { ...ticksOf(clocks), elapsed: elapsedOver(time, { first, last: first + length - 1 }) };
}

function ticksOf(clocks: Float64Array): Pick<Calendar, "ticks" | "periods"> {
  const [start, end] = extent(clocks);
  const spacing = spacingOf(clocks);
  // Uneven rows are sorted into slots that hold about one each, and that divide a day or a year.
  const average = (end - start) / (clocks.length - 1);
  const cycle = average < DAY ? DAY : YEAR;
  const step = spacing.evenness < 0.6 ? cycle / Math.round(cycle / average) : spacing.step;
  if (!((end - start) / step < 2 ** 30) || step === Infinity) return plainCalendar(clocks.length);
  const ticks = Int32Array.from(clocks, (clock) => Math.round((clock - start) / step));
  if (step > DAY) return { ticks, periods: [Math.round(YEAR / step)] };
  if (step < DAY) {
    const perDay = Math.round(DAY / step);
    const periods = Math.abs(DAY / step - perDay) < 1e-9 ? [perDay, 7 * perDay] : [];
    return { ticks, periods: periods.filter((period) => period <= LONGEST_PERIOD) };
  }

  const days = ticks.map((tick) => tick + daysAfterMonday(start));
  if (days.some((day) => day % 7 > 4)) return { ticks, periods: [7, 365] };
  return { ticks: days.map((day) => day - 2 * Math.floor(day / 7)), periods: [5] };
}
