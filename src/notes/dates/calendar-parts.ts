import { DAY, dateAt, isoWeekStart, weekdayOf } from "../../data/calendar.ts";
import { daysFrom, type Interval, later, once, UNIT_LENGTHS, type Unit, type When, yearly } from "./when.ts";

export const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

export function inYear(when: When, year: number): When {
  return when.cycle === "year" ? once(when.at(dateAt(year, 1, 1))) : when;
}

export function months(first: number, count: number): When {
  return yearly((year) => ({ start: dateAt(year, first, 1), end: Date.UTC(year, first - 1 + count) }));
}

export function partOfYear(size: string, rank: number): When {
  const count = size === "q" ? 3 : 6;
  return months(count * (rank - 1) + 1, count);
}

export function isoWeek(week: number): When {
  return yearly((year) => daysFrom(isoWeekStart(year, week), 7));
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
