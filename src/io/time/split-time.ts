import { DAY, dateAt, HOUR, isoWeekStart, monthNamed } from "../../data/calendar.ts";
import type { Numbering } from "../../data/numbering.ts";
import { spacingOf } from "../../data/step.ts";
import { parseZone } from "../../data/time-zones.ts";
import { isCurrent } from "../edition.ts";
import { mentionsHour, namesTime, namesTimePart, type TimePart } from "../layout/vocabulary.ts";
import type { ReadOptions } from "../table.ts";
import { type Column, holdsMostly, sampleTexts } from "../text/column.ts";
import type { Times } from "./date-column.ts";
import { plainNumbers } from "./numeric-time.ts";
import { clockAt, parseClock } from "./stamp.ts";

/** Times, and the columns that went into them. */
export interface TimeColumns extends Times {
  readonly columns: readonly Column[];
  readonly numbering?: Numbering;
  /** Whether a row was left without a time on purpose, with a warning of its own. */
  readonly aside?: (row: number) => boolean;
}

/** Dates from a year column with a month and day, a day of the year, a week or a quarter beside it. */
export function readSplitDate(columns: readonly Column[]): TimeColumns | null {
  const used: Column[] = [];
  const take = (part: TimePart, low: number, high: number) => takePart(columns, used, part, low, high);
  const years = take("year", 1000, 2999);
  if (!years) return null;
  fillDown(years, used[0]);
  const dated = (toTime: (year: number, row: number) => number): TimeColumns => ({
    wall: years.map(toTime),
    offsets: null,
    spelling: "",
    columns: used,
  });

  const months = take("month", 1, 12);
  const days = months && take("day", 1, 31);
  if (months && days) return dated((year, row) => dateAt(year, months[row], days[row]));
  const daysOfYear = take("dayOfYear", 1, 366) ?? (months ? null : take("day", 1, 366));
  if (daysOfYear) return dated((year, row) => dateAt(year, 1, 1) + (daysOfYear[row] - 1) * DAY);
  const weeks = take("week", 1, 53);
  if (weeks) {
    // Calendars other than ISO's have a week 53 in other years; counting on keeps those rows.
    return dated((year, row) => isoWeekStart(year, 1) + 7 * (weeks[row] - 1) * DAY);
  }
  if (months) return dated((year, row) => dateAt(year, months[row], 1));
  const quarters = take("quarter", 1, 4);
  return quarters && dated((year, row) => dateAt(year, 3 * quarters[row] - 2, 1));
}

/** Adds the time of day, and the zone, from columns of their own. */
export function addTimeOfDay(
  dates: TimeColumns,
  columns: readonly Column[],
  options: ReadOptions,
  warnings: string[],
): TimeColumns {
  const used = [...dates.columns];
  let { wall, offsets } = dates;
  if (wall.every((time) => Number.isNaN(time) || time % DAY === 0)) {
    // With one row a day, "hour" or "sunrise" is a measurement.
    const daysRepeat = spacingOf(wall).distinct < wall.length;
    const clockColumn = columns.find((column, index) => {
      const follows =
        used.includes(columns[index - 1]) && (column.heading === "" || namesTime(column.heading));
      return !used.includes(column) && (daysRepeat || follows) && holdsMostly(column, isClock);
    });
    let clocks: Float64Array | null = null;
    if (clockColumn) {
      used.push(clockColumn);
      const half = columns[columns.indexOf(clockColumn) + 1];
      const hasHalves = half !== undefined && holdsHalvesOfDay(half);
      if (hasHalves) used.push(half);
      const zones = new Float32Array(wall.length);
      clocks = wall.map((_, row) => {
        const stamp = parseClock(clockColumn.text(row) + (hasHalves ? ` ${half.text(row)}` : ""));
        zones[row] = stamp?.offset ?? Number.NaN;
        return stamp?.clock ?? Number.NaN;
      });
      if (zones.some((zone) => !Number.isNaN(zone))) offsets = zones;
    } else if (daysRepeat) {
      const parts = readClockParts(columns, used);
      const slots = parts ? null : readSlots(columns, used);
      clocks = parts ?? slots;
      if (isCurrent(options)) {
        clocks ??= readHourNumbers(columns, used);
        if (clocks) keepWithinDay(clocks, slots !== null, used[used.length - 1], warnings);
      }
    }
    if (clocks) {
      const days = fillDown(wall.slice(), dates.columns[0]);
      wall = clocks.map((clock, row) => days[row] + clock);
    }
  }
  const zone = columns.find(({ heading }) => namesTimePart(heading, "zone"));
  if (zone && !offsets && sampleTexts(zone).some((text) => !Number.isNaN(parseZone(text)))) {
    used.push(zone);
    offsets = new Float32Array(wall.length).map((_, row) => parseZone(zone.text(row)));
  }
  return { ...dates, wall, offsets, columns: used };
}

/** The extra hour of the day on which clocks go back shares that day's last time. Slots are stamped at their start. */
function keepWithinDay(clocks: Float64Array, areSlots: boolean, column: Column, warnings: string[]): void {
  const isExtra = (clock: number) => clock >= (areSlots ? DAY : DAY + HOUR);
  const first = clocks.findIndex(isExtra);
  if (first < 0) return;
  const last = clocks.reduce(
    (most, clock) => (clock > most && !isExtra(clock) ? clock : most),
    areSlots ? 0 : DAY,
  );
  for (const [row, clock] of clocks.entries()) if (isExtra(clock)) clocks[row] = last;
  warnings.push(
    `A day has a 25th hour, first on line ${column.line(first)}, as when clocks go back. It counts in its own date, at that day's last time.`,
  );
}

const isClock = (text: string) => parseClock(text) !== null;

function holdsHalvesOfDay(column: Column): boolean {
  const sample = sampleTexts(column);
  return sample.length > 0 && sample.every((text) => /^[ap]\.?m\.?$/i.test(text));
}

/** Power markets number the periods of a day from 1. The day on which clocks go back has an hour more. */
function readSlots(columns: readonly Column[], used: Column[]): Float64Array | null {
  const slots = takePart(columns, used, "slot", 1, 300);
  if (!slots) return null;
  const most = slots.reduce((a, b) => Math.max(a, b || 0), 0);
  const perHour = [1, 2, 4, 12].find((count) => most === 24 * count || most === 25 * count);
  if (perHour) return slots.map((slot) => ((slot - 1) * HOUR) / perHour);
  used.pop();
  return null;
}

/** Hours under a looser name, such as OPR_HR, or as HE01. They must take all 24 values, as no measurement would. */
function readHourNumbers(columns: readonly Column[], used: Column[]): Float64Array | null {
  for (const column of columns) {
    if (used.includes(column) || !(mentionsHour(column.heading) || /^HE ?\d/i.test(column.text(0)))) continue;
    const hours = new Float64Array(column.rows).map((_, row) =>
      Number(/^(?:HE ?)?(\d\d?)$/i.exec(column.text(row))?.[1]),
    );
    const distinct = [...new Set(hours)].filter((hour) => !Number.isNaN(hour));
    if (distinct.length < 24 || distinct.some((hour) => hour > 25)) continue;
    used.push(column);
    return hours.map((hour) => hour * HOUR);
  }
  return null;
}

function readClockParts(columns: readonly Column[], used: Column[]): Float64Array | null {
  // The day on which clocks go back has a 25th hour.
  const hours = takePart(columns, used, "hour", 0, 25);
  if (hours) {
    // A "min" that does not follow the hour is more likely a minimum.
    const next = columns.slice(columns.indexOf(used[used.length - 1]) + 1);
    const minutes = takePart(next.slice(0, 1), used, "minute", 0, 59);
    const seconds = minutes && takePart(next.slice(1, 2), used, "second", 0, 60);
    const half = columns[columns.indexOf(used[used.length - 1]) + 1];
    if (half && holdsHalvesOfDay(half)) {
      used.push(half);
      for (const [row, hour] of hours.entries())
        hours[row] = (hour % 12) + (/^p/i.test(half.text(row)) ? 12 : 0);
    }
    return hours.map((hour, row) => hour * HOUR + clockAt(0, minutes?.[row] ?? 0, seconds?.[row] ?? 0));
  }
  const packed = takePart(columns, used, "hour", 0, 240_000);
  if (!packed) return null;
  const hasSeconds = sampleTexts(used[used.length - 1]).every((text) => /^\d{5,6}$/.test(text));
  const clocks = packed
    .map((value) => (hasSeconds ? value : 100 * value))
    .map((value) => clockAt(Math.floor(value / 1e4), Math.floor(value / 100) % 100, value % 100));
  // 1 to 48 count the half hours of a day, not the minutes after midnight.
  const counts = packed.includes(1) && packed.every((value) => value < 100);
  if (!counts && !clocks.some(Number.isNaN)) return clocks;
  used.pop();
  return null;
}

/** The values of the first unused column that is named for the part and keeps within its range. */
function takePart(columns: readonly Column[], used: Column[], part: TimePart, low: number, high: number) {
  for (const column of columns) {
    if (used.includes(column) || !(namesTimePart(column.heading, part) || isLettered(column, part))) continue;
    const values = plainNumbers(column).map((value, row) =>
      Number.isNaN(value) ? partNamed(column.text(row), part) : value,
    );
    const present = values.filter((value) => !Number.isNaN(value));
    if (present.length <= (part === "year" ? 0 : values.length / 2)) continue;
    if (!present.every((value) => value >= low && value <= high && Number.isInteger(value))) continue;
    used.push(column);
    return values;
  }
  return null;
}

/** Statistical offices call the column "Period", and say which by a letter: M07, Q03. */
function isLettered(column: Column, part: TimePart): boolean {
  if (!/^period$/i.test(column.heading) || (part !== "month" && part !== "quarter")) return false;
  return sampleTexts(column, 20).every((text) => (part === "month" ? /^M\d\d?$/ : /^Q0?\d$/).test(text));
}

/** A month's name, or a number behind a letter: Q3, M07, W12. */
function partNamed(text: string, part: TimePart): number {
  // Statistical offices put the year's average after its last month or quarter.
  if (/^(?:M13|Q05)$/.test(text)) return Number.NaN;
  if (/^[QMWH]\d{1,2}$/i.test(text)) return Number(text.slice(1));
  return part === "month" ? monthNamed(text) : Number.NaN;
}

/** Reports write a year or a date once, and leave it blank on the rows that share it. */
function fillDown(values: Float64Array, column: Column): Float64Array {
  for (let row = 1; row < values.length; row++) {
    if (Number.isNaN(values[row]) && column.text(row) === "") values[row] = values[row - 1];
  }
  return values;
}
