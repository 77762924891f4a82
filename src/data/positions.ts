import { InputError } from "../errors.ts";
import { lowerBound } from "../math/vector.ts";
import { quoted } from "../phrases.ts";
import { DAY, dateAt, HOUR, isoWeekStart, MINUTE } from "./calendar.ts";
import { numberedStart, quarterStart } from "./numbering.ts";
import { rowsBeyond } from "./overhang.ts";
import { firstRowFrom, numberingFor, type Period, periodStartOn } from "./periods.ts";
import { isoOffset, periodClock, type Series, type TimeAxis, wallClock } from "./series.ts";
import type { Span } from "./spans.ts";

/** An ISO time or period, or a row's index from 0 in time order. */
export type Position = number | string;

/** A series has no rows at a place, though others of its file may. */
export class NoRows extends InputError {}

const ISO_TIME =
  /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d)(?::(\d\d)(?::(\d\d(?:\.\d+)?))?)?(Z|([+-])(\d\d):?(\d\d)?)?$/;

const ISO_PERIODS: [RegExp, Period, (...parts: number[]) => number][] = [
  [/^(\d{4})-(\d\d)-(\d\d)$/, "day", dateAt],
  [/^(\d{4})-W(\d\d)$/, "week", isoWeekStart],
  [/^(\d{4})-(\d\d)$/, "month", (year, month) => dateAt(year, month, 1)],
  [/^(\d{4})-Q([1-4])$/, "quarter", (year, quarter) => dateAt(year, 3 * quarter - 2, 1)],
  [/^(\d{4})$/, "year", (year) => dateAt(year, 1, 1)],
];

/** Whether a text has the form of a position. */
export function isIsoPosition(text: string): boolean {
  return ISO_TIME.test(text) || ISO_PERIODS.some(([pattern]) => pattern.test(text));
}

/** `clock` and `end` are the stretch of time that was named, if one was. */
type Rows = Span & { readonly clock?: number; readonly end?: number };

/** The rows that a position names. Between two rows, `first` is the later and `last` the earlier. */
function rowsAt(series: Series, position: Position): Rows {
  if (typeof position === "number") {
    // An index counts the file's own rows, so that inserting others does not move it.
    const last = (series.ownRows ?? series.values).length - 1;
    if (position > last)
      throw new InputError(`Row ${position} is past the end. Use a row from 0 to ${last}.`);
    const row = series.ownRows?.[position] ?? position;
    return { first: row, last: row };
  }
  const { time } = series;
  if (!time) {
    throw new InputError(`The file has no time column, so use a row index in place of ${quoted(position)}.`);
  }
  const rows = rowsAtTime(time, position.trim());
  if (rows) return rows;
  throw new InputError(
    `${quoted(position)} is not an ISO time. Write it as 2024-03-05 or 2024-03-05T12:00, or give a row index.`,
  );
}

/** In a typical year, a date may also have the year that the file gives it. */
function rowsAtTime(time: TimeAxis, text: string): Rows | null {
  const rows = rowsNamed(time, text);
  const month = time.yearShifts && /^(\d{4})-(\d\d)/.exec(text);
  if (!month || (rows && rows.first <= rows.last)) return rows;
  const placed = rowsNamed(time, `${+month[1] - (time.yearShifts?.[+month[2] - 1] ?? 0)}${text.slice(4)}`);
  return placed && placed.first <= placed.last ? placed : rows;
}

function rowsNamed(time: TimeAxis, text: string): Rows | null {
  const between = (clock: number, end: number, clockOf = periodClock): Rows | null =>
    Number.isNaN(clock)
      ? null
      : { clock, end, first: firstRowFrom(time, clock, clockOf), last: firstRowFrom(time, end, clockOf) - 1 };
  for (const [pattern, period, civilStart] of ISO_PERIODS) {
    const parts = pattern.exec(text)?.slice(1).map(Number);
    if (!parts) continue;
    const [labels, [year, number]] = [numberingFor(time, period), parts];
    const start = !labels
      ? civilStart(...parts)
      : period === "week"
        ? numberedStart(labels, { year, number })
        : quarterStart(labels, year, number);
    return between(start, periodStartOn(time, start, period, 1));
  }
  const match = ISO_TIME.exec(text);
  if (!match) return null;
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map((part) => Number(part ?? 0));
  if (hour > 24 || minute > 59 || second >= 61) return null;
  const clock = dateAt(year, month, day) + hour * HOUR + minute * MINUTE + Math.round(second * 1000);
  // Stamps can hold fractions of a millisecond.
  if (!match[7] || Number.isNaN(clock)) return between(clock - 0.5, clock + 0.5, wallClock);
  const offset =
    (match[8] === "-" ? -1 : 1) * (Number(match[9] ?? 0) * HOUR + Number(match[10] ?? 0) * MINUTE);
  const { instants } = time;
  return {
    clock,
    end: clock + 0.5,
    first: lowerBound(instants, clock - offset - 0.5),
    last: lowerBound(instants, clock - offset + 0.5) - 1,
  };
}

/** The row at a position; the first, if the position covers several. */
export function rowAt(series: Series, position: Position): number {
  const { first, last } = rowsAt(series, position);
  if (first <= last) return first;
  const neighbours = [last, first].filter((row) => row >= 0 && row < series.values.length);
  const hint = neighbours.map((row) => labelOf(series, row)).join(" or ");
  throw new NoRows(`No row falls at ${position}. Use the nearest: ${hint}.`);
}

/** The row at a position or, between two rows, the share of the way from one to the other. */
export function placeAt(series: Series, position: Position): number {
  const { first, last, clock = NaN } = rowsAt(series, position);
  if (first <= last || !series.time) return first;
  const [before, after] = [wallClock(series.time, last), wallClock(series.time, first)];
  const share = (clock - before) / (after - before);
  return last + (share > 0 && share < 1 ? share : 0.5);
}

/** The rows from one position to another, both included. A side that is left out runs to the series' end. */
export function spanBetween(series: Series, from?: Position, to?: Position): Span {
  const end = series.values.length - 1;
  const first = from === undefined ? 0 : rowsAt(series, from).first;
  const last = to === undefined ? end : rowsAt(series, to).last;
  if (first <= last) return { first, last };
  if (first > last + 1) throw new InputError(`"from" (${from}) comes after "to" (${to}). Swap them.`);
  throw new NoRows(
    `No row falls from ${from ?? "the start"} to ${to ?? "the end"}. ` +
      `Choose a span within ${labelOf(series, 0)} to ${labelOf(series, end)}.`,
  );
}

/** About how many rows a span would have beyond the series' ends. */
export function rowsMissed(series: Series, from?: Position, to?: Position): number {
  const start = from === undefined ? undefined : rowsAt(series, from).clock;
  const end = to === undefined ? undefined : rowsAt(series, to).end;
  if (!series.time) return 0;
  // An exact time, which lies half a millisecond off, names its own row too.
  const back = series.time.closes ? 1 : 0;
  const opens = start === undefined ? Infinity : start - (start % 1 ? back : 0);
  const closes = end === undefined ? -Infinity : end + (end % 1) * 2 - (end % 1 ? back : 0);
  return rowsBeyond(series.time, opens, closes);
}

/** A row's time where that names it alone, and otherwise its index. */
export function positionOf(series: Series, row: number): Position {
  const { time } = series;
  if (!time) return row;
  const local = new Date(Math.round(wallClock(time, row))).toISOString().replace(/(:00)?\.000Z$|Z$/, "");
  const spellings = [...(wallClock(time, row) % DAY === 0 ? [local.slice(0, 10)] : []), local];
  if (time.offsets) spellings.push(local + isoOffset(time, row));
  const namesRow = (text: string): boolean => {
    const rows = rowsAtTime(time, text);
    return rows?.first === row && rows.last === row;
  };
  return spellings.find(namesRow) ?? (series.ownRows ? lowerBound(series.ownRows, row) : row);
}

export function labelOf(series: Series, row: number): string {
  const position = positionOf(series, row);
  return typeof position === "number" ? `row ${position}` : position;
}
