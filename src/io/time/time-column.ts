import { closest } from "fastest-levenshtein";
import { MINUTE, monthNamed } from "../../data/calendar.ts";
import type { TimeAxis } from "../../data/series.ts";
import { InputError } from "../../errors.ts";
import { countPresent } from "../../math/vector.ts";
import { counted, listed, quoted } from "../../phrases.ts";
import { isCurrent } from "../edition.ts";
import { durationNamed, mentionsDate, namesTime } from "../layout/vocabulary.ts";
import type { ReadOptions } from "../table.ts";
import { type Column, holdsMostly, sampleTexts } from "../text/column.ts";
import { closeDays, stampsClose } from "./closing.ts";
import { lacksYears, readDateColumn, readYearSpans, unpackDates } from "./date-column.ts";
import { fitFiscalDates } from "./fiscal-dates.ts";
import { readNumericTime } from "./numeric-time.ts";
import { readPartialTimes } from "./partial-time.ts";
import { readCompactStamps } from "./recognisers/compact-stamps.ts";
import { readMixedPeriods } from "./recognisers/mixed-periods.ts";
import { readNumberedPeriods } from "./recognisers/numbered-periods.ts";
import { readSplitYears } from "./recognisers/split-years.ts";
import { readYearlessStamps } from "./recognisers/yearless-stamps.ts";
import { warnOfSkippedHour } from "./skipped-hour.ts";
import { addTimeOfDay, readSplitDate, type TimeColumns } from "./split-time.ts";
import { looksLikeDate } from "./stamp.ts";
import { joinTypicalYear } from "./typical-year.ts";

/** Every row's time in the file's order. A row whose instant is NaN is not data. */
export interface RowTimes
  extends Pick<TimeAxis, "instants" | "offsets">,
    Pick<TimeColumns, "columns" | "spelling" | "order"> {
  /** What else each series' axis says. */
  readonly traits?: Omit<TimeAxis, "instants" | "offsets">;
}

/** Ways of writing times that are tried before the usual guesses. Each turns other columns down by a sample. */
const RECOGNISERS = [
  readSplitYears,
  readMixedPeriods,
  readNumberedPeriods,
  readCompactStamps,
  readYearlessStamps,
];

/** A label, and no number, that starts with a year. */
const YEAR_AND_MORE = /^(?:FY ?)?(?:19|20)\d\d(?:[^\d.,]|[\d.,]+\p{L})/u;

/** Beyond this share of unreadable times, the fault is likelier ours than a typing slip. */
const MOST_UNREADABLE = 0.2;

/** A layout whose format settles `stamps` or `years` passes them as defaults among the options. */
export function findTimes(
  columns: readonly Column[],
  options: ReadOptions,
  warnings: string[],
): RowTimes | null {
  if (options.time === "") return null;
  const chosen = options.time === undefined ? undefined : columnNamed(options.time, columns);
  const dates =
    recogniseTimes(columns, { ...options, time: chosen?.name }, warnings) ??
    (chosen
      ? chosenDates(chosen, columns, options, warnings)
      : (guessDates(columns, options, warnings) ?? guessPartialTimes(columns, warnings)));
  if (!dates) {
    const holdsMonths = (column: Column) => holdsMostly(column, (text) => monthNamed(text) > 0);
    const startsWithYears = (column: Column) => holdsMostly(column, (text) => YEAR_AND_MORE.test(text));
    const unread =
      columns.find((column) => namesTime(column.heading)) ??
      columns.find(holdsMonths) ??
      (isCurrent(options) ? columns.slice(0, 2).find(startsWithYears) : undefined);
    if (unread) {
      warnings.push(
        `${quoted(unread.name)} holds no full dates (its first cell is ${quoted(unread.text(0))}), so the rows are taken as evenly spaced, in the file's order.`,
      );
    }
    return null;
  }
  const times = closeDays(addTimeOfDay(dates, columns, options, warnings), options, warnings);
  reportUnreadable(times, warnings);
  const offsets = times.offsets && completeOffsets(times, times.offsets, warnings);
  const closes = stampsClose(times, options, warnings);
  const { wall, yearShifts } = joinTypicalYear(times.wall, closes, options, warnings) ?? { wall: times.wall };
  const instants = offsets ? wall.map((time, row) => time - offsets[row] * MINUTE) : wall;
  const numbering =
    times.numbering ?? (isCurrent(options) ? fitFiscalDates(times, options, warnings) : undefined);
  if (options.yearStart !== undefined && !numbering) {
    warnings.push(
      "The year's start was not used: the times are neither numbered periods nor those of a calendar such as 4-4-5 that starts then.",
    );
  }
  if (!offsets) warnOfSkippedHour(wall, warnings);
  const traits = {
    ...(closes && { closes }),
    ...(yearShifts && { yearShifts }),
    ...(numbering && { numbering }),
  };
  return { instants, offsets, traits, columns: times.columns, spelling: times.spelling, order: times.order };
}

function recogniseTimes(
  columns: readonly Column[],
  options: ReadOptions,
  warnings: string[],
): TimeColumns | null {
  for (const recognise of isCurrent(options) && columns.length > 1 ? RECOGNISERS : []) {
    const remarks: string[] = [];
    const times = recognise(columns, options, remarks);
    if (!times || (options.time === undefined && hasFullerDates(columns, times))) continue;
    warnings.push(...remarks);
    return times;
  }
  return null;
}

/** Beside dates that vary about as much, a week or fiscal period is only a label. */
function hasFullerDates(columns: readonly Column[], times: TimeColumns): boolean {
  const variety = (of: readonly Column[]) =>
    Math.max(...of.map((column) => new Set(sampleTexts(column)).size));
  return columns.some(
    (column) =>
      !times.columns.includes(column) &&
      (holdsDates(column) || readNumericTime(column, "other")?.spelling.match(/^yyyymm|^Unix|serial/)) &&
      variety([column]) >= Math.max(2, 0.8 * variety(times.columns)),
  );
}

function columnNamed(name: string, columns: readonly Column[]): Column {
  const column =
    columns.find((other) => other.name === name) ??
    columns.find((other) => other.name.toLowerCase() === name.trim().toLowerCase());
  if (column) return column;
  const names = columns.map((other) => other.name);
  throw new InputError(
    `There is no column ${quoted(name)} to take the time from. Did you mean ${quoted(closest(name, names))}? The columns are ${listed(names)}.`,
  );
}

function chosenDates(
  column: Column,
  columns: readonly Column[],
  options: ReadOptions,
  warnings: string[],
): TimeColumns {
  if (holdsDates(column) || (!durationNamed(column.heading) && unpackDates(column)))
    return readDates(column, options, warnings);
  const split = readSplitDate(columns);
  if (split?.columns.includes(column)) return split;
  const numeric = readPartialTimes(column, warnings) ?? readNumericTime(column, "chosen");
  if (numeric) return { ...numeric, columns: [column] };
  throw new InputError(
    `${quoted(column.name)} holds no dates: its first cell is ${quoted(column.text(0))}. Choose another time column, or write the dates like 2024-03-31.`,
  );
}

function guessDates(
  columns: readonly Column[],
  options: ReadOptions,
  warnings: string[],
): TimeColumns | null {
  const dated = columns.filter(holdsDates);
  // The day of an export, or a rarely filled date, varies less than the rows' own time.
  const variety = dated.map((column) => new Set(sampleTexts(column)).size);
  const most = variety.reduce((a, b) => Math.max(a, b), 0);
  const column = dated.find((_, index) => variety[index] >= 0.8 * most);
  const numeric = most > 1 ? null : guessNumericDates(columns);
  if (numeric || !column) return numeric;
  if (dated.length > 1) {
    const others = dated.filter((other) => other !== column).map(({ name }) => name);
    const twin = dated.find((other) => other !== column && isTimeOfOtherTable(other, column, columns));
    warnings.push(
      twin
        ? `${quoted(twin.name)} seems to start a second table with other dates, but every column took its time from ${quoted(column.name)}. Put each table in a file of its own.`
        : `The time was taken from ${quoted(column.name)}; there are also dates in ${listed(others)}.`,
    );
  }
  return readDates(column, options, warnings);
}

/** Tables side by side repeat the heading of their dates, or have an empty column between them. */
function isTimeOfOtherTable(other: Column, time: Column, columns: readonly Column[]): boolean {
  const index = columns.indexOf(other);
  if (index < columns.indexOf(time) + 2 || index === columns.length - 1) return false;
  const before = columns[index - 1];
  const standsApart =
    other.heading === time.heading || (before.heading === "" && sampleTexts(before).length === 0);
  return standsApart && sampleTexts(other).join() !== sampleTexts(time).join();
}

function readDates(column: Column, options: ReadOptions, warnings: string[]): TimeColumns {
  const times = readYearSpans(column) ?? readDateColumn(unpackDates(column) ?? column, options, warnings);
  return { ...times, columns: [column] };
}

/** A column of clock times may as well be durations, so it has to be named like the time or lead unnamed. */
function guessPartialTimes(columns: readonly Column[], warnings: string[]): TimeColumns | null {
  if (columns.length < 2) return null;
  const named = columns.filter(({ heading }, index) => namesTime(heading) || (index === 0 && heading === ""));
  // With days in one column, the clock in another is only a part of the time.
  const times = named.length === 1 ? readPartialTimes(named[0], warnings) : null;
  return times && { ...times, columns: named };
}

function guessNumericDates(columns: readonly Column[]): TimeColumns | null {
  let years: TimeColumns | null = null;
  for (const [index, column] of columns.entries()) {
    const times = columns.length > 1 ? readNumericTime(column, index === 0 ? "first" : "other") : null;
    if (times && times.spelling !== "years") return { ...times, columns: [column] };
    if (times) years ??= { ...times, columns: [column] };
  }
  return readSplitDate(columns) ?? years;
}

export function holdsDates(column: Column): boolean {
  if (readYearSpans(column) || (mentionsDate(column.heading) && unpackDates(column))) return true;
  return holdsMostly(column, looksLikeDate) && !lacksYears(column);
}

function reportUnreadable({ wall, columns, aside }: TimeColumns, warnings: string[]): void {
  if (countPresent(wall) === wall.length) return;
  const rows = [...wall.keys()].filter((row) => Number.isNaN(wall[row]) && !aside?.(row));
  const [count, row] = [rows.length, rows[0]];
  if (count === 0) return;
  const text = columns.map((column) => column.text(row)).join(" ");
  const where = `${counted(count, "row")} without a readable time, first ${quoted(text)} on line ${columns[0].line(row)}`;
  if (count === wall.length || count > Math.max(2, MOST_UNREADABLE * wall.length)) {
    throw new InputError(
      `The file has ${where}. Write the times like 2024-03-31 14:00, or choose another time column.`,
    );
  }
  warnings.push(`Left out ${where}.`);
}

function completeOffsets({ wall }: TimeColumns, offsets: Float32Array, warnings: string[]): Int16Array {
  let current = offsets.find((offset) => !Number.isNaN(offset)) ?? 0;
  let borrowed = 0;
  const complete = new Int16Array(offsets.length).map((_, row) => {
    if (!Number.isNaN(offsets[row])) current = offsets[row];
    else if (!Number.isNaN(wall[row])) borrowed++;
    return current;
  });
  if (borrowed > 0)
    warnings.push(`${counted(borrowed, "time")} without a UTC offset took that of the row before.`);
  return complete;
}
