import { DAY, MINUTE } from "../calendar.ts";
import type { Dataset } from "../dataset.ts";
import { withSeries } from "../dataset.ts";
import type { TimeAxis } from "../series.ts";
import { offsetsOf } from "../time-zones.ts";
import { holidaysIn } from "./holidays.ts";
import { markedHolidays } from "./marked.ts";
import type { AxisCalendar, CalendarSettings, SpecialDay } from "./settings.ts";

/** The dataset with every series on a calendar, whose holidays must have been loaded. */
export function onCalendar(dataset: Dataset, calendar: CalendarSettings): Dataset {
  const axes = new Map<TimeAxis, TimeAxis>();
  const series = dataset.series.map((one) => {
    if (!one.time) return one;
    const closes = calendar.stamps ? calendar.stamps === "end" : one.time.closes;
    const time = axes.get(one.time) ?? onItsCalendar({ ...one.time, calendar, closes });
    axes.set(one.time, time);
    return { ...one, time };
  });
  return withSeries(dataset, series);
}

/** An axis with what its calendar says of the rows that it has now. */
export function onItsCalendar(time: TimeAxis): TimeAxis {
  const { calendar, instants, offsets } = time;
  if (!calendar) return time;
  const local = calendar.zone && offsets ? Int16Array.from(instants, offsetsOf(calendar.zone)) : undefined;
  const yearAt = (row: number): number =>
    new Date(instants[row] + MINUTE * ((local ?? offsets)?.[row] ?? 0)).getUTCFullYear();
  return { ...time, local, days: specialDays(calendar, yearAt(0) - 1, yearAt(instants.length - 1) + 1) };
}

/** In order of date: all the events' days, and the holidays of some years. */
function specialDays(
  { holidays, marked, events = [] }: AxisCalendar,
  firstYear: number,
  lastYear: number,
): SpecialDay[] {
  const days = events.flatMap(({ name, dates, holiday = false }) =>
    [...new Set(dates)].map((date) => ({ day: Date.parse(date) / DAY, name, holiday })),
  );
  for (let year = firstYear; holidays && year <= lastYear; year++) days.push(...holidaysIn(holidays, year));
  const taken = new Set(days.flatMap(({ day, holiday }) => (holiday ? [day] : [])));
  if (marked) days.push(...markedHolidays(marked, firstYear, lastYear).filter(({ day }) => !taken.has(day)));
  return days.sort((a, b) => a.day - b.day);
}
