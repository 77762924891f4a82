import { InputError } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import { grouped } from "../../phrases.ts";

/** In code units. Room for the most columns, each with a long name. */
export const LONGEST_LINE = 5e6;
/** Titles, comments and footnotes do not count against the rows. */
const SPARE_LINES = 10_000;

function refuse(excess: string, wayOut: string): never {
  throw new InputError(`${excess}, the most that Reweave opens. ${wayOut}`);
}

export function checkBytes(bytes: number): void {
  if (bytes <= LIMITS.bytes) return;
  refuse(`The file is larger than ${LIMITS.bytes / 1e6} MB`, "Split it, or drop some columns.");
}

export function checkRows(rows: number): void {
  if (rows <= LIMITS.rows) return;
  refuse(
    `The file has more than ${grouped(LIMITS.rows)} rows`,
    "Split it by time, and remove any empty lines.",
  );
}

export function checkLines(lines: number): void {
  checkRows(lines - SPARE_LINES);
}

export function checkColumns(columns: number): void {
  if (columns <= LIMITS.columns) return;
  refuse(
    `The file has more than ${grouped(LIMITS.columns)} columns`,
    "Drop some, or put each time on a line of its own.",
  );
}

export function checkCells(cells: number): void {
  if (cells <= LIMITS.cells) return;
  refuse(`The file has more than ${grouped(LIMITS.cells)} cells`, "Split it, or drop some columns.");
}

/** The fields of all lines, before the rows are told from the rest. */
export function checkFields(fields: number): void {
  checkCells(fields - SPARE_LINES - LIMITS.columns);
}

export function checkSeries(series: number): void {
  if (series <= LIMITS.columns) return;
  refuse(
    `The file holds more than ${grouped(LIMITS.columns)} series`,
    "Keep only the ids and columns that you need.",
  );
}

export function checkLineLength(length: number): void {
  if (length <= LONGEST_LINE) return;
  refuse(
    `A line is longer than ${grouped(LONGEST_LINE)} characters`,
    "Put each time on a line of its own, and drop columns of long text.",
  );
}
