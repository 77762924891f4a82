import { MINUTE } from "../../data/calendar.ts";
import type { Numbering } from "../../data/numbering.ts";
import { numberedStart, numbersWeeks } from "../../data/numbering.ts";
import { isIsoPosition } from "../../data/positions.ts";
import { InputError } from "../../errors.ts";
import { quoted } from "../../phrases.ts";
import { parseDate, readPeriod, unorderedShape } from "./date.ts";
import { parseLabel } from "./period-label.ts";
import { splitStamp } from "./stamp.ts";

/** A time or period that a person typed, in any spelling that the reader knows, as ISO. The rest is the file's. */
export function parseTypedTime(text: string, dates: "dmy" | "mdy" | null, numbering?: Numbering): string {
  if (isIsoPosition(text)) return text.replace(" ", "T");
  const numbered = numberedPosition(text, numbering);
  if (numbered) return numbered;
  const { date, clock, offset } = splitStamp(text);
  const start = startOf(date, dates);
  if (Number.isNaN(start))
    throw new InputError(`${quoted(text)} is not a date. Type it as in the file, or as 2024-03-05.`);
  if (!Number.isNaN(offset)) return iso(start + clock - MINUTE * offset);
  if (date !== text) return iso(start + clock).replace(/(:00)?\.000Z$|Z$/, "");
  const day = iso(start).slice(0, 10);
  switch (readPeriod(date, { order: "dmy", pivot: 50, weeks: false })?.length) {
    case "month":
      return day.slice(0, 7);
    case "quarter":
      return `${day.slice(0, 4)}-Q${Math.ceil(Number(day.slice(5, 7)) / 3)}`;
    case "year":
      return day.slice(0, 4);
    case "half":
      throw new InputError(`Type a day, week, month, quarter or year in place of ${quoted(text)}.`);
    default:
      return day;
  }
}

function iso(instant: number): string {
  return new Date(Math.round(instant)).toISOString();
}

/** Weeks, quarters and years go by their numbers, since a position has the file's own calendar. */
function numberedPosition(text: string, numbering?: Numbering): string | null {
  const label = parseLabel(text);
  if (!label) return null;
  const { number, spansTwo, width } = label;
  const year = label.year + Number(spansTwo && (numbering?.yearStart ?? 1) > 1);
  const own = numbering && (numbersWeeks(numbering) ? "week" : "period");
  const unit =
    label.unit ?? (width < 3 && number > 13 ? "week" : width === 3 || /\./.test(text) ? own : null);
  if (unit === "week") return `${year}-W${String(number).padStart(2, "0")}`;
  if (unit === "quarter") return `${year}-Q${number}`;
  if (unit === "year") return `${year}`;
  const start =
    unit === "period" && numbering && own === unit ? numberedStart(numbering, { year, number }) : NaN;
  return Number.isNaN(start) ? null : iso(start).slice(0, 10);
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
