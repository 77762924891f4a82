import { casual } from "chrono-node/en";
import { DAY, dateAt, HOUR, isoWeekStart, MINUTE, weekdayOf } from "../../data/calendar.ts";
import { WEEKDAYS as DAY_NAMES } from "../../data/calendars/when.ts";
import type { Numbering } from "../../data/numbering.ts";
import { numberedStart, quarterStart } from "../../data/numbering.ts";
import {
  daysFrom,
  type Interval,
  later,
  NEVER,
  once,
  UNIT_LENGTHS,
  type Unit,
  type When,
  yearly,
} from "./when.ts";

export const WEEKDAYS: readonly string[] = DAY_NAMES;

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

export function inYear(when: When, year: number): When {
  return when.cycle === "year" ? once(when.at(dateAt(year, 1, 1))) : when;
}

export function months(first: number, count: number): When {
  return yearly((year) => ({ start: dateAt(year, first, 1), end: Date.UTC(year, first - 1 + count) }));
}

/** A quarter ("q"), half ("h") or whole year ("y"), of the fiscal year where there is one. */
export function partOfYear(size: string, rank: number, fiscal?: Numbering): When {
  const quarters = size === "q" ? 1 : size === "h" ? 2 : 4;
  if (!fiscal) return months(3 * quarters * (rank - 1) + 1, 3 * quarters);
  return yearly((year) => {
    const startOf = (count: number): number => quarterStart(fiscal, year + (count >> 2), (count % 4) + 1);
    return { start: startOf(quarters * (rank - 1)), end: startOf(quarters * rank) };
  });
}

/** ISO's week, unless the file numbers its own. */
export function numberedWeek(number: number, own?: Numbering): When {
  return yearly((year) =>
    daysFrom(own ? numberedStart(own, { year, number }) : isoWeekStart(year, number), 7),
  );
}

export function dayOfMonth(day: number): When {
  return {
    cycle: "month",
    at: (first) => daysFrom(dateAt(new Date(first).getUTCFullYear(), new Date(first).getUTCMonth() + 1, day)),
  };
}

/** A month's thirds are its days 1–10, 11–20 and the rest. */
export function thirdOf({ start, end }: Interval, name: string): Interval {
  const days = (end - start) / DAY;
  const mark = (third: number): number => {
    if (third === 3) return end;
    if (days > 80) return later(start, third * Math.round(days / 91), "month");
    return start + third * (days >= 28 ? 10 : Math.floor(days / 3)) * DAY;
  };
  const third = /early|start|beginning/.test(name) ? 0 : name.startsWith("mid") ? 1 : 2;
  return { start: mark(third), end: mark(third + 1) };
}

/** A `rank` of 0 is the last. */
export function rankedPart({ start, end }: Interval, rank: number, count: number, unit: string): Interval {
  if (unit === "half") {
    const days = (end - start) / DAY;
    const middle =
      days > 360 ? later(start, 6, "month") : start + (days >= 28 && days <= 31 ? 15 : days >> 1) * DAY;
    return rank === 1 ? { start, end: middle } : { start: middle, end };
  }
  if (unit in UNIT_LENGTHS) {
    const from = rank ? later(start, (rank - 1) * count, unit as Unit) : later(end, -count, unit as Unit);
    return { start: from, end: later(from, count, unit as Unit) };
  }
  const week = rankedPart({ start, end }, rank, 1, "week").start;
  const weekday = unit === "weekend" ? 5 : WEEKDAYS.indexOf(unit.slice(0, 3));
  return daysFrom(week + ((weekday + 8 - weekdayOf(week)) % 7) * DAY, unit === "weekend" ? 2 : 1);
}

export function namedDay(day: string, month: string): When {
  const date = casual.parse(`${day} ${month} 2000`, CHRONO_TODAY)[0]?.start;
  if (!date?.isCertain("day")) return NEVER;
  return yearly((year) => daysFrom(dateAt(year, date.get("month") ?? 0, date.get("day") ?? 0)));
}

export function sinceMidnightOf(clock: string): number {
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
