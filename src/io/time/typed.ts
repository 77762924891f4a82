import { DAY, isoWeekStart } from "../../data/calendar.ts";
import { InputError } from "../../errors.ts";
import { quoted } from "../../phrases.ts";
import { parseDate, unorderedShape } from "./date.ts";
import { splitStamp } from "./stamp.ts";

const ISO =
  /^\d{4}(?:-Q\d|-W\d\d|-\d\d(?:-\d\d(?:[T ]\d\d(?::\d\d(?::\d\d(?:\.\d+)?)?)?(?:Z|[+-]\d\d(?::?\d\d)?)?)?)?)?$/;

/** A time or period that a person typed, in any spelling that the reader knows, as ISO. `dates` is the file's order. */
export function parseTypedTime(text: string, dates: "dmy" | "mdy" | null): string {
  if (ISO.test(text)) return text.replace(" ", "T");
  const { date, clock, offset } = splitStamp(text);
  const start = startOf(date, dates);
  if (Number.isNaN(start))
    throw new InputError(`${quoted(text)} is not a date. Type it as in the file, or as 2024-03-05.`);
  const iso = (instant: number): string => new Date(Math.round(instant)).toISOString();
  if (!Number.isNaN(offset)) return iso(start + clock - 60_000 * offset);
  if (date !== text) return iso(start + clock).replace(/(:00)?\.000Z$|Z$/, "");
  const day = iso(start).slice(0, 10);
  const numbers = date.match(/\d+/g) ?? [];
  const hasMonthName = /\p{L}{3}/u.test(date.replace(/week|quart\p{L}*|qtr/iu, ""));
  if (numbers.length + Number(hasMonthName) > 2 || /\d{8}|^\d{4}-\d{3}$/.test(date)) return day;
  if (hasMonthName) return day.slice(0, 7);
  if (/w/i.test(date)) {
    // A week belongs to the year of its Thursday.
    const year = new Date(start + 3 * DAY).getUTCFullYear();
    return `${year}-W${`${(start - isoWeekStart(year, 1)) / (7 * DAY) + 1}`.padStart(2, "0")}`;
  }
  if (/[qtk]/i.test(date)) return `${day.slice(0, 4)}-Q${Math.ceil(Number(day.slice(5, 7)) / 3)}`;
  if (/[hsy]/i.test(date))
    throw new InputError(`Type a day, week, month, quarter or year in place of ${quoted(text)}.`);
  return day.slice(0, 7);
}

function startOf(date: string, dates: "dmy" | "mdy" | null): number {
  const [dayFirst, monthFirst] = (["dmy", "mdy"] as const).map((order) =>
    parseDate(date, { order, pivot: 50, weeks: false }),
  );
  if (Number.isNaN(dayFirst)) return monthFirst;
  if (Number.isNaN(monthFirst) || dayFirst === monthFirst) return dayFirst;
  if (dates) return dates === "dmy" ? dayFirst : monthFirst;
  if (unorderedShape(date)?.separator === ".") return dayFirst;
  const [one, other] = [dayFirst, monthFirst].map((start) => new Date(start).toISOString().slice(0, 10));
  throw new InputError(`${quoted(date)} could be ${one} or ${other}. Type one of those.`);
}
