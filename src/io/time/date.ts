import { DAY, dateAt, isoWeekStart, monthNamed } from "../../data/calendar.ts";
import type { Period } from "../../data/periods.ts";

export type DateOrder = "dmy" | "mdy" | "ymd";

/** The choices that one cell cannot settle, made once for its whole column. */
export interface DateReading {
  readonly order: DateOrder;
  /** Two-digit years from this one up are in the 1900s. */
  readonly pivot: number;
  /** Whether 2024-07 is a week rather than a month. */
  readonly weeks: boolean;
}

const UNMISTAKABLE_WEEKDAY = String.raw`(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|mo|di|mi|do|fr|sa|so|\p{L}+tag|mittwoch|\p{L}+di|dimanche`;
/** "mar." is Tuesday or March, so these count only before a day and a month. */
const OTHER_WEEKDAY = String.raw`lun(?:es)?|mar(?:tes)?|mer|mi[eé](?:rcoles)?|jeu|jue(?:ves)?|gio|ven|vie(?:rnes)?|sam|s[aá]b(?:ado|ato)?|dim|dom(?:ingo|enica)?|\p{L}+(?:dì|dag|-feira)`;
const DAY_AND_MONTH = String.raw`\d\d?(?:[-/.]\d\d?[-/.]|(?:er|\.)? (?:de )?\p{L}{3})`;
export const WEEKDAY = new RegExp(
  String.raw`^(?:(?:${UNMISTAKABLE_WEEKDAY})\.?,?\s+|(?:${OTHER_WEEKDAY})\.?,?\s+(?=${DAY_AND_MONTH}))`,
  "iu",
);
const THREE_NUMBERS = /^(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d{1,2})\.?$/;

export interface DatedPeriod {
  /** Midnight on its first day, or NaN if there is no such day. */
  readonly start: number;
  readonly length: Period | "half";
}

type Form = readonly [pattern: RegExp, read: (groups: string[], reading: DateReading) => DatedPeriod];

const day = (start: number): DatedPeriod => ({ start, length: "day" });
const week = (y: number, w: number): DatedPeriod => ({ start: isoWeekStart(y, w), length: "week" });
const month = (y: number, m: number): DatedPeriod => ({ start: dateAt(y, m, 1), length: "month" });
const quarter = (y: number, q: number): DatedPeriod => ({
  start: dateAt(y, 3 * q - 2, 1),
  length: "quarter",
});
const year = (y: number): DatedPeriod => ({ start: dateAt(y, 1, 1), length: "year" });

const FORMS: readonly Form[] = [
  [/^(\d{4}) ?[-/.年년] ?(\d{1,2}) ?[-/.月월] ?(\d{1,2})[.日일]?$/, ([y, m, d]) => day(dateAt(+y, +m, +d))],
  [
    THREE_NUMBERS,
    ([a, , b, c], reading) => {
      if (reading.order === "ymd") return day(dateAt(yearOf(a, reading), +b, +c));
      const [d, m] = reading.order === "dmy" ? [a, b] : [b, a];
      return day(dateAt(yearOf(c, reading), +m, +d));
    },
  ],
  [/^(\d{4})(\d\d)(\d\d)$/, ([y, m, d]) => day(dateAt(+y, +m, +d))],
  [/^(\d{4})(?:[-/年]|[- ]?M)(\d{1,2})月?$/i, ([y, n], { weeks }) => (weeks ? week : month)(+y, +n)],
  [/^(\d{1,2})[-/](\d{4})$/, ([n, y], { weeks }) => (weeks ? week : month)(+y, +n)],
  [
    /^(\d{4})-(\d{3})$/,
    ([y, n]) => day(+n >= 1 && +n <= 366 ? dateAt(+y, 1, 1) + (+n - 1) * DAY : Number.NaN),
  ],
  [
    /^(\d{4})[- /]?[KC]?W ?(\d{1,2})(?:-?([1-7]))?$/i,
    ([y, w, d]) => (d ? day(isoWeekStart(+y, +w) + (+d - 1) * DAY) : week(+y, +w)),
  ],
  [/^(?:[KC]?W|wk|week) ?(\d{1,2})[-/, ]+(\d{4})$/i, ([w, y]) => week(+y, +w)],
  [/^(?:FY ?)?(\d{4})[- /:.]?[QTK]([1-4])$/i, ([y, q]) => quarter(+y, +q)],
  [
    /^(?:[QT]([1-4])|([1-4])Q)[-/ ]?(?:FY|')?(\d{4}|\d\d)$/i,
    ([q, otherQ, y], reading) => quarter(yearOf(y, reading), +(q ?? otherQ)),
  ],
  [/^([1-4])(?:\.|st|nd|rd|th) ?(?:quarter|quartal|qtr),? (\d{4})$/i, ([q, y]) => quarter(+y, +q)],
  [/^(\d{4})[- ]?[HS]([12])$/, ([y, half]) => ({ start: dateAt(+y, 6 * +half - 5, 1), length: "half" })],
  [/^(\d{4}) \[YR\1\]$/, ([y]) => year(+y)],
  [/^FY ?(\d{4})$/i, ([y]) => year(+y)],
  [
    /^(\d{1,2})(?:st|nd|rd|th|er)?[-/. ]*(?:de |of )?(\p{L}{3,})[-/., ]*(?:de )?(\d{4}|\d\d)$/iu,
    ([d, m, y], reading) => day(dateAt(yearOf(y, reading), monthNamed(m), +d)),
  ],
  [
    /^(\p{L}{3,})[-/. ]+(\d{1,2})(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)$/iu,
    ([m, d, y], reading) => day(dateAt(yearOf(y, reading), monthNamed(m), +d)),
  ],
  [
    /^(\d{4})[-/. ]*(\p{L}{3,})(?:[-/. ]+(\d{1,2}))?$/u,
    ([y, m, d]) => (d ? day(dateAt(+y, monthNamed(m), +d)) : month(+y, monthNamed(m))),
  ],
  [
    /^(\p{L}{3,})[-/.,' ]*(?:de )?(\d{4}|\d\d)$/u,
    ([m, y], reading) => month(yearOf(y, reading), monthNamed(m)),
  ],
  [/^(\d\d)[- ](\p{L}{3,})$/u, ([y, m], reading) => month(yearOf(y, reading), monthNamed(m))],
];

/** The day, week, month, quarter, half-year or year that a text names. Null if it has the form of none. */
export function readPeriod(text: string, reading: DateReading): DatedPeriod | null {
  const date = text.replace(WEEKDAY, "");
  for (const [pattern, read] of FORMS) {
    const match = pattern.exec(date);
    if (match) return read(match.slice(1), reading);
  }
  return null;
}

/** A period as Statistics Netherlands codes it: 2021MM01, 2021KW01, 2021HJ01, 2021JJ00. Elsewhere KW is a week. */
export function readCodedPeriod(text: string): DatedPeriod | null {
  const [, y, code] = /^(\d{4})(MM(?:0[1-9]|1[0-2])|KW0[1-4]|HJ0[12]|JJ00)$/.exec(text) ?? [];
  if (!code) return null;
  const number = +code.slice(2);
  if (code.startsWith("HJ")) return { start: dateAt(+y, 6 * number - 5, 1), length: "half" };
  return code === "JJ00" ? year(+y) : (code.startsWith("MM") ? month : quarter)(+y, number);
}

/** Midnight at the start of that period, or NaN. */
export function parseDate(text: string, reading: DateReading): number {
  return readPeriod(text, reading)?.start ?? Number.NaN;
}

/** For a date such as 03/04/24, whose meaning depends on the order: its separator and the year's length. */
export function unorderedShape(text: string): { separator: string; shortYear: boolean } | null {
  const match = THREE_NUMBERS.exec(text.replace(WEEKDAY, ""));
  return match && { separator: match[2], shortYear: match[4].length < 4 };
}

/** The year in which a span such as 2009-10 or 2019/2020 starts, or NaN. */
export function firstYearOfSpan(text: string): number {
  const [, from, to] = /^(?:FY ?)?(\d{4}) ?[-–/] ?(?:\d\d)?(\d\d)$/.exec(text) ?? [];
  return (+from + 1) % 100 === +to ? +from : Number.NaN;
}

/** Whether the text is a month's name with a number that could be its day: 1-Jan, Feb 28. */
export function isDayAndMonth(text: string): boolean {
  const match = /^(?:(\p{L}{3,12})[-. ]+\d\d?|\d\d?[-. ]+(\p{L}{3,12}))$/u.exec(text);
  return match !== null && monthNamed(match[1] ?? match[2]) > 0;
}

function yearOf(digits: string, { pivot }: DateReading): number {
  if (digits.length !== 2) return +digits;
  return +digits + (+digits >= pivot ? 1900 : 2000);
}
