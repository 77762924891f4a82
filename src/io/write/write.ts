import type { Dataset } from "../../data/dataset.ts";
import type { Series } from "../../data/series.ts";
import { AmbiguityError, InputError } from "../../errors.ts";
import { quoted } from "../../phrases.ts";
import { readOwnBytes } from "../read.ts";
import type { ReadOptions, Table } from "../table.ts";
import { rowCount } from "../text/place.ts";
import { addRows, sameTimes } from "./add-rows.ts";
import type { Flags } from "./annotate.ts";
import { annotate } from "./annotate.ts";
import { type Changes, type Manner, rewriteCells } from "./rewrite.ts";

/** Values for each of a table's series, in the table's order. */
type Values = readonly Float64Array[];

const ATTEMPTS = 3;

/**
 * The table's file, made to hold `dataset`: new rows and changed cells are spelled in the file's style, and every
 * other byte is kept. Each column with a series in `flags` gains one of its original cells and one of those flags.
 * Throws InputError rather than return a file that would reopen to other values.
 */
export function write(table: Table, dataset: Dataset, flags: Flags = []): Uint8Array<ArrayBuffer> {
  const names = ({ series }: Dataset) => JSON.stringify(series.map(({ name }) => name));
  if (names(dataset) !== names(table)) throw new InputError("The dataset has other series than the file.");
  const grown = addRows(table, dataset);
  const text = writeValues(
    grown,
    dataset.series.map((series, index) => writable(series, grown.series[index])),
  );
  return flags.length > 0 ? annotate(grown, text, flags) : text;
}

function writable({ name, values, time }: Series, inFile: Series): Float64Array {
  if (values.length !== inFile.values.length || !sameTimes(time, inFile.time))
    throw new InputError(
      `${quoted(name)} lacks rows of the file, or starts before it, so it cannot be written.`,
    );
  if (values.includes(Number.POSITIVE_INFINITY) || values.includes(Number.NEGATIVE_INFINITY))
    throw new InputError(`An infinite value cannot be written to ${quoted(name)}. Choose another value.`);
  return values;
}

function writeValues(table: Table, wanted: Values): Uint8Array<ArrayBuffer> {
  const original = table.series.map(({ values }) => values);
  const changes: Changes = new Map();
  if (markDifferences(table, wanted, original, "styled", changes) === null) {
    return new Uint8Array(table.layout.bytes);
  }
  // Marks, multipliers and missing codes are judged from whole columns, so an edit can change how a cell reads.
  for (let attempt = 1; ; attempt++) {
    const bytes = rewriteCells(table, changes);
    const reopened = reopen(bytes, table, table.layout.options);
    const misread = markDifferences(table, wanted, reopened ?? original, "plain", changes);
    if (reopened && misread === null) return bytes;
    if (attempt === ATTEMPTS) {
      throw new InputError(
        `The new values${misread === null ? "" : ` of ${quoted(misread)}`} would change how the file is read, so it would not reopen to them. Choose other values, or give the file a header and a column of dates.`,
      );
    }
  }
}

/** Adds to `changes` every cell that does not hold the value wanted. Returns the first such series' name. */
function markDifferences(
  table: Table,
  wanted: Values,
  found: Values,
  manner: Manner,
  changes: Changes,
): string | null {
  let first: string | null = null;
  for (const [index, { column, rows }] of table.layout.series.entries()) {
    const [values, others] = [wanted[index], found[index]];
    if (values === others) continue;
    for (let i = 0; i < rows.length; i++) {
      const value = values[i];
      const other = others[i];
      if (value === other || (Number.isNaN(value) && Number.isNaN(other))) continue;
      const cells = changes.get(column) ?? new Array(rowCount(table.layout.columns[column].place));
      cells[rows[i]] = { value, manner };
      changes.set(column, cells);
      first ??= table.series[index].name;
    }
  }
  return first;
}

/** What the table's series read as in `bytes`, NaN where that is lost or left open; null if nothing reads. */
function reopen(bytes: Uint8Array, table: Table, options: ReadOptions): Values | null {
  try {
    const { rows, series } = readOwnBytes(bytes, options);
    if (rows !== table.rows) return null;
    const byName = new Map(series.map(({ name, values }) => [name, values]));
    return table.series.map(({ name, values }) => byName.get(name) ?? values.map(() => Number.NaN));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (!(error instanceof AmbiguityError) || error.option !== "decimal" || options.decimal) return null;
    const comma = reopen(bytes, table, { ...options, decimal: "comma" });
    const point = reopen(bytes, table, { ...options, decimal: "point" });
    if (!comma || !point) return null;
    return comma.map((values, index) =>
      values.map((value, i) => (value === point[index][i] ? value : Number.NaN)),
    );
  }
}
