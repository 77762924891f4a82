import type { Dataset } from "../../data/dataset.ts";
import type { Series } from "../../data/series.ts";
import { changedRows } from "../../data/spans.ts";
import { AmbiguityError, InputError } from "../../errors.ts";
import { quoted } from "../../phrases.ts";
import { readDelimited } from "../read-delimited.ts";
import type { ReadOptions, Table } from "../table.ts";
import { rowCount } from "../text/place.ts";
import { addRows, sameTimes } from "./add-rows.ts";
import { type CellChanges, rewriteCells } from "./changed-cells.ts";
import { addFlags, type Flags } from "./flags.ts";

/** Values for each of a table's series, in the table's order. */
type Values = readonly Float64Array[];

const ATTEMPTS = 3;

/**
 * The table's file, made to hold `dataset`: new rows and changed cells are spelled in the file's style, and every
 * other byte is kept. Each column with a series in `flags` gains one of its original cells and one of those flags.
 * Throws InputError rather than return a file that would reopen to other values.
 */
export function write(table: Table, dataset: Dataset, flags?: Flags): Uint8Array<ArrayBuffer> {
  // A copy, since the table keeps its own bytes where nothing changed.
  return new Uint8Array(writtenTable(table, dataset, flags).layout.bytes);
}

/** What `write` gives, as it reopens. The clipboard and workbooks take their cells from it. */
export function writtenTable(table: Table, dataset: Dataset, flags?: Flags): Table {
  const names = ({ series }: Dataset) => JSON.stringify(series.map(({ name }) => name));
  if (names(dataset) !== names(table)) throw new InputError("The dataset has other series than the file.");
  const grown = addRows(table, dataset);
  const edited = writeValues(
    grown,
    dataset.series.map((series, index) => writable(series, grown.series[index])),
  );
  return flags?.size ? addFlags(grown, edited, flags) : edited;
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

function writeValues(table: Table, wanted: Values): Table {
  const changes: CellChanges = new Map();
  if (markDifferences(table, wanted, valuesIn(table, table), false, changes) === null) return table;
  // Marks, multipliers and missing codes are judged from whole columns, so an edit can change how a cell reads.
  for (let attempt = 1; ; attempt++) {
    const reopened = reopen(rewriteCells(table, changes), table, table.layout.options);
    const misread = markDifferences(table, wanted, valuesIn(reopened ?? table, table), true, changes);
    if (reopened && misread === null) return reopened;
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
  plain: boolean,
  changes: CellChanges,
): string | null {
  let first: string | null = null;
  for (const [index, { column, rows }] of table.layout.series.entries()) {
    for (const i of changedRows(wanted[index], found[index])) {
      const cells = changes.get(column) ?? new Array(rowCount(table.layout.columns[column].place));
      cells[rows[i]] = { value: wanted[index][i], plain };
      changes.set(column, cells);
      first ??= table.series[index].name;
    }
  }
  return first;
}

/** What the series of `table` read as in `found`; NaN where one is lost. */
function valuesIn(found: Table, table: Table): Values {
  const byName = new Map(found.series.map(({ name, values }) => [name, values]));
  return table.series.map(({ name, values }) => byName.get(name) ?? values.map(() => Number.NaN));
}

/** Null unless `bytes` read to the table's rows. A value that depends on an open decimal mark is missing. */
function reopen(bytes: Uint8Array, table: Table, options: ReadOptions): Table | null {
  try {
    const found = readDelimited(bytes, options);
    return found.rows === table.rows ? found : null;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (!(error instanceof AmbiguityError) || error.option !== "decimal" || options.decimal) return null;
    const comma = reopen(bytes, table, { ...options, decimal: "comma" });
    const point = reopen(bytes, table, { ...options, decimal: "point" });
    if (!comma || !point) return null;
    const others = valuesIn(point, comma);
    const series = comma.series.map((one, index) => ({
      ...one,
      values: one.values.map((value, i) => (value === others[index][i] ? value : Number.NaN)),
    }));
    return { ...comma, series };
  }
}
