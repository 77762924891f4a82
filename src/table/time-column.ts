import { closest } from "fastest-levenshtein";
import { InputError } from "../errors.ts";
import { MINUTE } from "./calendar.ts";
import { lacksYears, readDateColumn, readYearSpans } from "./date-column.ts";
import { type Column, sampleTexts } from "./grid.ts";
import { readNumericTime } from "./numeric-time.ts";
import { counted, listed, quoted } from "./phrases.ts";
import type { TimeAxis } from "./series.ts";
import { addTimeOfDay, readSplitDate, type TimeColumns } from "./split-time.ts";
import { looksLikeDate } from "./stamp.ts";
import type { ReadOptions } from "./table.ts";
import { namesTime } from "./vocabulary.ts";

/** Every row's time in the file's order. A row whose instant is NaN is not data. */
export type RowTimes = TimeAxis & Pick<TimeColumns, "columns" | "spelling" | "order">;

/** Beyond this share of unreadable times, the fault is likelier ours than a typing slip. */
const MOST_UNREADABLE = 0.2;

export function findTimes(
  columns: readonly Column[],
  options: ReadOptions,
  warnings: string[],
): RowTimes | null {
  if (options.time === "") return null;
  const dates =
    options.time === undefined
      ? guessDates(columns, options, warnings)
      : chosenDates(columnNamed(options.time, columns), columns, options, warnings);
  if (!dates) {
    const unread = columns.find(({ heading }) => namesTime(heading));
    if (unread) {
      warnings.push(
        `${quoted(unread.name)} holds no full dates (its first cell is ${quoted(unread.text(0))}), so the rows are taken as evenly spaced, in the file's order.`,
      );
    }
    return null;
  }
  const times = addTimeOfDay(dates, columns);
  reportUnreadable(times, warnings);
  const offsets = times.offsets && completeOffsets(times, times.offsets, warnings);
  const instants = offsets ? times.wall.map((time, row) => time - offsets[row] * MINUTE) : times.wall;
  return { instants, offsets, columns: times.columns, spelling: times.spelling, order: times.order };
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
  if (holdsDates(column)) return readDates(column, options, warnings);
  const split = readSplitDate(columns);
  if (split?.columns.includes(column)) return split;
  const numeric = readNumericTime(column, "chosen");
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
    warnings.push(
      `The time was taken from ${quoted(column.name)}; there are also dates in ${listed(others)}.`,
    );
  }
  return readDates(column, options, warnings);
}

function readDates(column: Column, options: ReadOptions, warnings: string[]): TimeColumns {
  return { ...(readYearSpans(column) ?? readDateColumn(column, options, warnings)), columns: [column] };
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

function holdsDates(column: Column): boolean {
  if (readYearSpans(column)) return true;
  const sample = sampleTexts(column);
  return sample.filter(looksLikeDate).length > sample.length / 2 && !lacksYears(column);
}

function reportUnreadable({ wall, columns }: TimeColumns, warnings: string[]): void {
  let count = 0;
  for (let row = 0; row < wall.length; row++) if (Number.isNaN(wall[row])) count++;
  if (count === 0) return;
  const row = wall.findIndex(Number.isNaN);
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
