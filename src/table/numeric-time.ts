import { DAY, dateAt, isoWeekStart } from "./calendar.ts";
import type { Times } from "./date-column.ts";
import { type Column, sampleTexts } from "./grid.ts";
import { clockAt } from "./stamp.ts";
import { isMonotonic, spacingOf } from "./step.ts";
import { namesCounter, namesTime, namesTimePart } from "./vocabulary.ts";

interface Scheme {
  readonly spelling: string;
  readonly low: number;
  readonly high: number;
  readonly utc?: boolean;
  toTime(value: number): number;
}

const SERIAL_ORIGIN = Date.UTC(1899, 11, 30);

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
  { spelling: "years", low: 1000, high: 2300, toTime: fractionalYear },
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
const ELAPSED: Scheme = {
  spelling: "seconds elapsed",
  low: -1e11,
  high: 1e11,
  toTime: (value) => 1000 * value,
};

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

  // 01.2024 is a month, though it reads as a number.
  if ((named || role === "chosen") && sample.every((text) => /^\d\d\.\d{4}$/.test(text))) {
    const wall = values.map((value) => dateAt(Math.round((value % 1) * 1e4), Math.floor(value), 1));
    if (!wall.some(Number.isNaN)) return { wall, offsets: null, spelling: "mm.yyyy" };
  }
  const schemes = [
    ...(namesTimePart(column.heading, "week") ? [YEAR_WEEKS] : []),
    ...(sample.every((text) => /^\d{4}\.(?:0[1-9]|1[0-2])$/.test(text))
      ? [
          {
            ...SCHEMES[0],
            spelling: "yyyy.mm",
            toTime: (value: number) => packedDate(100 * Math.round(100 * value) + 1),
          },
        ]
      : []),
    ...SCHEMES,
    ...(role === "chosen" ? [ELAPSED] : []),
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
    // "response_time" is named like a time too, and may well lie between 1000 and 2300.
    const plainName = /^\W*(?:date|datum|fecha|timestamp|ts|epoch)\W*$/i.test(column.heading);
    return plainName || packed || evenness >= 0.7 || (isMonotonic(wall) && distinct > 1);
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
