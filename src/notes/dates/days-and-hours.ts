import { casual } from "chrono-node/en";
import { DAY, dateAt, HOUR, MINUTE } from "../../data/calendar.ts";
import { daysFrom, NEVER, type When, yearly } from "./when.ts";

const DAY_PARTS: Record<string, readonly [number, number]> = {
  morning: [6, 12],
  afternoon: [12, 18],
  evening: [18, 24],
  night: [18, 30],
};
/**
 * chrono works on the machine's clock, so it is asked only about a leap year and a day without a clock
 * change.
 */
const CHRONO_TODAY = new Date(2000, 0, 20, 12);

export function namedDay(day: string, month: string): When {
  const date = casual.parse(`${day} ${month} 2000`, CHRONO_TODAY)[0]?.start;
  if (!date?.isCertain("day")) return NEVER;
  return yearly((year) => daysFrom(dateAt(year, date.get("month") ?? 0, date.get("day") ?? 0)));
}

function sinceMidnightOf(clock: string): number {
  if (clock === "24:00") return DAY;
  const time = casual.parse(`at ${clock}`, CHRONO_TODAY)[0]?.start;
  if (!time || (/\d/.test(clock) && !time.isCertain("hour"))) return Number.NaN;
  return (
    (time.get("hour") ?? 0) * HOUR + (time.get("minute") ?? 0) * MINUTE + (time.get("second") ?? 0) * 1000
  );
}

function daily(from: number, until: number): When {
  return { cycle: "day", at: (midnight) => ({ start: midnight + from, end: midnight + until }) };
}

export function timeOfDay(clock: string): When {
  const time = sinceMidnightOf(clock);
  return daily(time, time + 1);
}

export function partOfDay(name: string): When {
  return daily(DAY_PARTS[name][0] * HOUR, DAY_PARTS[name][1] * HOUR);
}

/** The closing time is included, as `to` is in an edit list. Midnight closes the day before it. */
export function hoursBetween(from: string, to: string): When {
  const closing = sinceMidnightOf(to);
  const end = closing === 0 ? DAY : closing;
  let start = sinceMidnightOf(/^\d+$/.test(from) ? `${from}:00` : from);
  // In "2-4pm" the start shares the end's half of the day; in "9-5pm" it cannot.
  if (/p\.?m$/.test(to) && /\d$/.test(from) && start + 12 * HOUR < end) start += 12 * HOUR;
  return daily(start, end === DAY ? DAY : end + 1 + (end < start ? DAY : 0));
}
