import { DAY, dateAt, isoWeekStart } from "../../data/calendar.ts";
import { isMonotonic, spacingOf } from "../../data/step.ts";
import { durationNamed, namesCounter, namesDate, namesTime, namesTimePart } from "../layout/vocabulary.ts";
import { type Column, sampleTexts } from "../text/column.ts";
import type { Times } from "./date-column.ts";
import { clockAt } from "./stamp.ts";

interface Scheme {
  readonly spelling: string;
  readonly low: number;
  readonly high: number;
  readonly utc?: boolean;
  toTime(value: number): number;
}

export const SERIAL_ORIGIN = Date.UTC(1899, 11, 30);

const digitsAt = (value: number, power: number) => Math.floor(value / 10 ** power) % 100;
const packedDate = (value: number) => dateAt(Math.floor(value / 1e4), digitsAt(value, 2), value % 100);
const packedStamp = (value: number) =>
  packedDate(Math.floor(value / 1e6)) + clockAt(digitsAt(value, 4), digitsAt(value, 2), value % 100);
const unix = (unit: string, perSecond: number): Scheme => ({
  spelling: `Unix ${unit}`,
  low: 1e8 * perSecond,
  high: 4.2e9 * perSecond,
  utc: true,
  toTime: (value) => Math.round(value * (1e6 / perSecond)) / 1000,
});

const YEAR_WEEKS: Scheme = {
  spelling: "yyyyww",
  low: 1700e2,
  high: 2200e2,
  toTime: (value) => isoWeekStart(Math.floor(value / 100), value % 100),
};
const SCHEMES: readonly Scheme[] = [
  { spelling: "yyyymm", low: 1700e2, high: 2200e2, toTime: (value) => packedDate(100 * value + 1) },
  { spelling: "yyyymmdd", low: 1700e4, high: 2200e4, toTime: packedDate },
  { spelling: "yyyymmddhh", low: 1900e6, high: 2200e6, toTime: (value) => packedStamp(1e4 * value) },
  { spelling: "yyyymmddhhmm", low: 1900e8, high: 2200e8, toTime: (value) => packedStamp(100 * value) },
  { spelling: "yyyymmddhhmmss", low: 1900e10, high: 2200e10, toTime: packedStamp },
  unix("seconds", 1),
  unix("milliseconds", 1e3),
  unix("microseconds", 1e6),
  unix("nanoseconds", 1e9),
  {
    spelling: "spreadsheet serial days",
    low: 18_264,
    high: 73_051,
    // Serials are saved with too few digits to carry milliseconds.
    toTime: (value) => SERIAL_ORIGIN + 1000 * Math.round((value * DAY) / 1000),
  },
];

function years(heading: string): Scheme {
  const low = namesTimePart(heading, "year") || namesDate(heading) ? 1000 : 1700;
  return { spelling: "years", low, high: 2300, toTime: fractionalYear };
}

function elapsed(unit: number): Scheme {
  return { spelling: "time elapsed", low: -1e14 / unit, high: 1e14 / unit, toTime: (value) => unit * value };
}

/**
 * Reads a column of plain numbers as times. Measurements fall in the same ranges, so a column that was
 * not `chosen` needs its name, its order and its regularity to vouch for it.
 */
export function readNumericTime(column: Column, role: "chosen" | "first" | "other"): Times | null {
  const named = namesTime(column.heading);
  if (!named && role === "other") return null;
  const sample = sampleTexts(column, 20);
  if (sample.filter((text) => !Number.isNaN(plainNumber(text))).length <= sample.length / 2) return null;
  const values = plainNumbers(column);
  const present = values.filter((value) => !Number.isNaN(value));

  // "Time (s)" counts from the start of a run, whatever years or serials its numbers resemble.
  const unit = durationNamed(column.heading);
  const periods = unit ? null : readDottedPeriods(column);
  if (periods && (named || role === "chosen" || isMonotonic(periods.wall))) return periods;
  const schemes = [
    ...(namesTimePart(column.heading, "week") ? [YEAR_WEEKS] : []),
    ...(unit ? [] : [years(column.heading)]),
    ...SCHEMES.filter(({ utc }) => utc || !unit),
    ...(role === "chosen" ? [elapsed(unit ?? 1000)] : []),
  ];
  for (const scheme of schemes) {
    if (!present.every((value) => value >= scheme.low && value <= scheme.high)) continue;
    if (present.some((value) => Number.isNaN(scheme.toTime(value)))) continue;
    const wall = values.map(scheme.toTime);
    if (role !== "chosen" && !isCredible(column, scheme, wall, named)) continue;
    return { wall, offsets: scheme.utc ? new Float32Array(wall.length) : null, spelling: scheme.spelling };
  }
  return null;
}

/** 03.2024 and 2024.10 are months, and 2024.1 to 2024.4 quarters, though all of them read as numbers. */
function readDottedPeriods(column: Column): Times | null {
  const split = (text: string) => {
    const [, before, year, after] = /^(?:(\d\d?)\.)?((?:1[7-9]|2[01])\d\d)(?:\.(\d\d?))?$/.exec(text) ?? [];
    return { year: +year, period: before ?? after ?? "" };
  };
  const periods = [...new Set(sampleTexts(column, 2000).map((text) => split(text).period))];
  if (periods.length < 2 || !periods.every((period) => +period >= 1 && +period <= 12)) return null;
  const months = periods.every((period) => /^[1-4]$/.test(period)) && /^\d{4}/.test(column.text(0)) ? 3 : 1;
  const wall = new Float64Array(column.rows).map((_, row) => {
    const { year, period } = split(column.text(row));
    return dateAt(year, months * (+period - 1) + 1, 1);
  });
  if (!namesDate(column.heading) && spacingOf(wall).evenness < 0.7) return null;
  return { wall, offsets: null, spelling: months === 3 ? "quarters" : "months" };
}

export function plainNumbers(column: Column): Float64Array {
  return new Float64Array(column.rows).map((_, row) => plainNumber(column.text(row)));
}

function plainNumber(text: string): number {
  return /^-?\d+(?:[.,]\d+)?(?:e\+?\d+)?$/i.test(text) ? Number(text.replace(",", ".")) : Number.NaN;
}

function isCredible(column: Column, scheme: Scheme, wall: Float64Array, named: boolean): boolean {
  const { distinct, evenness } = spacingOf(wall);
  const packed = scheme.spelling.startsWith("yyyy");
  if (named) {
    // "response_time" is named like a time too, and may well lie between 1700 and 2300.
    return namesDate(column.heading) || packed || evenness >= 0.7 || (isMonotonic(wall) && distinct > 1);
  }
  if (distinct < 3 || !isMonotonic(wall)) return false;
  if (packed) return evenness >= 0.5;
  const unnamed = column.heading === "" || column.heading === "t";
  if (scheme.utc) return unnamed || evenness >= 0.9;
  return (
    evenness >= 0.9 &&
    (unnamed || (scheme.spelling === "years" && !namesCounter(column.heading) && wall[0] > Date.UTC(1800, 0)))
  );
}

/** 1949.0833 is February 1949, as R writes monthly series. */
function fractionalYear(value: number): number {
  const year = Math.floor(value);
  const months = 12 * (value - year);
  if (Math.abs(months - Math.round(months)) < 0.05) return Date.UTC(year, Math.round(months), 1);
  const start = Date.UTC(year, 0, 1);
  return start + DAY * Math.floor(((value - year) * (Date.UTC(year + 1, 0, 1) - start)) / DAY);
}
