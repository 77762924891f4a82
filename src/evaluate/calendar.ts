import { loadHolidays } from "../data/calendars/holidays.ts";
import { onCalendar, onItsCalendar } from "../data/calendars/on-calendar.ts";
import type { CalendarSettings } from "../data/calendars/settings.ts";
import type { Dataset } from "../data/dataset.ts";
import { withSeries } from "../data/dataset.ts";
import { InputError } from "../errors.ts";

const latest = new WeakMap<Dataset, Map<string, Dataset>>();
const KEPT_CALENDARS = 4;

/** A dataset on a list's calendar. It is the same object each time, so that work on it is found again. */
export async function withCalendar(dataset: Dataset, calendar?: CalendarSettings): Promise<Dataset> {
  if (!calendar || Object.values(calendar).every((one) => one === undefined)) return dataset;
  if (dataset.series.every(({ time }) => !time))
    throw new InputError('The file has no time column, so the list\'s "calendar" cannot apply. Remove it.');
  if (calendar.holidays) await loadHolidays(calendar.holidays);
  const known = latest.get(dataset) ?? new Map<string, Dataset>();
  const key = JSON.stringify(calendar);
  const placed = known.get(key) ?? (await placedOn(dataset, calendar));
  if (known.size >= KEPT_CALENDARS) known.clear();
  latest.set(dataset, known.set(key, placed));
  return placed;
}

async function placedOn(dataset: Dataset, calendar: CalendarSettings): Promise<Dataset> {
  const placed = onCalendar(dataset, calendar);
  if (calendar.holidayColumn === undefined) return placed;
  const { readHolidayColumn } = await import("./holiday-column.ts");
  const read = await readHolidayColumn(dataset, placed, calendar.holidayColumn, calendar.holidays);
  const axes = new Map(
    [...read].map(([time, marked]) => [time, onItsCalendar({ ...time, calendar: { ...calendar, marked } })]),
  );
  return withSeries(
    placed,
    placed.series.map((one) => ({ ...one, time: one.time && (axes.get(one.time) ?? one.time) })),
  );
}
