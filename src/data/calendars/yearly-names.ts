// Days are counted from 1 January 1970.
import { DAY, weekdayOf } from "../calendar.ts";

/** From 0 for Sunday. */
export const weekdayOfDay = (day: number): number => weekdayOf(day * DAY);
export const isWeekend = (day: number): boolean => weekdayOfDay(day) % 6 === 0;
export const yearOfDay = (day: number): number => new Date(day * DAY).getUTCFullYear();

const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);
const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const PLACES = ["First", "Second", "Third", "Fourth", "Fifth"];

/** The ways to name a day that hold from year to year: "24 November", "Last Thursday of November", "Fourth Thursday of November". */
export function yearlyNames(day: number): string[] {
  const date = new Date(day * DAY);
  const [month, inMonth] = [MONTHS[date.getUTCMonth()], date.getUTCDate()];
  const weekday = `${WEEKDAYS[date.getUTCDay()]} of ${month}`;
  const isLast = inMonth > 21 && new Date((day + 7) * DAY).getUTCDate() < inMonth;
  return [
    `${inMonth} ${month}`,
    ...(isLast ? [`Last ${weekday}`] : []),
    `${PLACES[Math.ceil(inMonth / 7) - 1]} ${weekday}`,
  ];
}
