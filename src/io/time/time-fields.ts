import { DAY, HOUR, isoWeekOf, MINUTE, sinceMidnight, weekdayOf } from "../../data/calendar.ts";
import { SERIAL_ORIGIN } from "./numeric-time.ts";

/** A time on the local clock, taken apart. */
export type TimeParts = ReturnType<typeof timePartsOf>;

/** One thing that a run of digits in a time can stand for. */
export interface TimeField {
  readonly name: string;
  readonly padded: boolean;
  spell(parts: TimeParts): string;
}

/** With `closesDay`, midnight is 24:00 of the day before. */
export function timePartsOf(wall: number, closesDay: boolean) {
  const clock = sinceMidnight(wall) || (closesDay ? DAY : 0);
  const midnight = wall - clock;
  const date = new Date(midnight);
  const year = date.getUTCFullYear();
  const iso = isoWeekOf(midnight);
  const microseconds = Math.round(1000 * clock);
  return {
    year,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: Math.floor(microseconds / (1000 * HOUR)),
    minute: Math.floor(microseconds / (1000 * MINUTE)) % 60,
    second: Math.floor(microseconds / 1e6) % 60,
    microsecond: microseconds % 1e6,
    weekYear: iso.year,
    week: iso.week,
    weekday: weekdayOf(midnight),
    dayOfYear: (midnight - Date.UTC(year, 0, 1)) / DAY + 1,
    serial: (midnight - SERIAL_ORIGIN) / DAY,
  };
}

function field(name: string, widths: number[], numberOf: (parts: TimeParts) => number): TimeField[] {
  return widths.map((width) => ({
    name,
    padded: width > 1,
    spell: (parts) => String(numberOf(parts)).padStart(width, "0"),
  }));
}

const packed = (...values: number[]) => values.reduce((sum, value) => 100 * sum + value);
const PACKED_ORDER = ["year", "month", "day", "hour", "minute", "second"] as const;

/** The likelier come first. */
export const FIELDS: readonly TimeField[] = [
  ...field("year", [4], ({ year }) => year),
  ...field("weekYear", [4], ({ weekYear }) => weekYear),
  ...field("month", [2, 1], ({ month }) => month),
  ...field("day", [2, 1], ({ day }) => day),
  ...field("year", [2], ({ year }) => year % 100),
  ...field("hour", [2, 1], ({ hour }) => hour),
  ...field("hourOfTwelve", [2, 1], ({ hour }) => hour % 12 || 12),
  ...field("minute", [2, 1], ({ minute }) => minute),
  ...field("second", [2, 1], ({ second }) => second),
  ...field("quarter", [1, 2], ({ month }) => Math.ceil(month / 3)),
  ...field("half", [1], ({ month }) => Math.ceil(month / 6)),
  ...field("week", [2, 1], ({ week }) => week),
  ...field("weekday", [1], ({ weekday }) => weekday || 7),
  ...field("dayOfYear", [3, 1], ({ dayOfYear }) => dayOfYear),
  ...field("serial", [1], ({ serial }) => serial),
  ...[2, 3, 4, 5, 6].flatMap((count) =>
    field("packed", [2 * count + 2], (parts) =>
      packed(...PACKED_ORDER.slice(0, count).map((key) => parts[key])),
    ),
  ),
  ...field("packed", [6], ({ weekYear, week }) => packed(weekYear, week)),
  ...field("packed", [8, 7], ({ year, month, day }) => 1e4 * packed(day, month) + year),
  ...field("packed", [8, 7], ({ year, month, day }) => 1e4 * packed(month, day) + year),
  ...field("packed", [7], ({ year, dayOfYear }) => 1000 * year + dayOfYear),
  ...field("clock", [4, 1], ({ hour, minute }) => packed(hour, minute)),
  ...field("clock", [6, 5], ({ hour, minute, second }) => packed(hour, minute, second)),
  ...[9, 8, 7, 6, 5, 4, 3, 2, 1].map((places) => ({
    name: "fraction",
    padded: true,
    spell: ({ microsecond }: TimeParts) =>
      String(microsecond).padStart(6, "0").replace(/0+$/, "").padEnd(places, "0"),
  })),
];
