import type { Dataset } from "../../data/dataset.ts";
import { withSeries } from "../../data/dataset.ts";
import type { Series } from "../../data/series.ts";
import { changedRows } from "../../data/spans.ts";
import { AmbiguityError, InputError } from "../../errors.ts";
import { quoted } from "../../phrases.ts";
import { readDelimited } from "../read-delimited.ts";
import type { ReadOptions, Table } from "../table.ts";
import { rowCount } from "../text/place.ts";
import { addRows, padded, sameTimes } from "./add-rows.ts";
import { type CellChanges, rewriteCells } from "./changed-cells.ts";
import { addFlags, type Flags } from "./flags.ts";
import { addDays } from "./nem12-days.ts";
import { withNewGrid } from "./new-grid/new-grid.ts";
import { updateSubtotals } from "./subtotals.ts";

/** Values for each of a table's series, in the table's order. */
type Values = readonly Float64Array[];

const ATTEMPTS = 3;
const OLD_QUALITY =
  "Readings that were edited keep the quality flags and update times that the NEM12 file gave them.";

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
export function writtenTable(table: Table, dataset: Dataset, flags?: Flags, remarks: string[] = []): Table {
  const names = ({ series }: Dataset) => JSON.stringify(series.map(({ name }) => name));
  if (names(dataset) !== names(table)) throw new InputError("The dataset has other series than the file.");
  if (table.layout.parts)
    return readDelimited(writeSheets([{ table, dataset, flags }], remarks), table.layout.options);
  const laid = withNewGrid(table, dataset, remarks);
  const grown = laid.layout.format === "NEM12" ? addDays(laid, dataset) : addRows(laid, dataset, remarks);
  const whole = padded(dataset, grown);
  const values = whole.series.map((series, index) => writable(series, grown.series[index]));
  const written = writeValues(grown, values);
  if (written !== grown && laid.layout.format === "NEM12") remarks.push(OLD_QUALITY);
  const edited = updateSubtotals(grown, written, table.workbook, remarks);
  return flags?.size ? addFlags(grown, edited, whole === dataset ? flags : onRowsOf(whole, flags)) : edited;
}

/** Flags on the rows that their series have once they are padded. */
function onRowsOf({ series }: Dataset, flags: Flags): Flags {
  return new Map(
    series.flatMap(({ name, values, ownRows = [] }) => {
      const moved = new Array<string>(values.length).fill("");
      for (const [i, word] of flags.get(name)?.entries() ?? []) moved[ownRows[i]] = word;
      return flags.has(name) ? [[name, moved]] : [];
    }),
  );
}

/** A table, with what it is to hold. */
interface Sheet {
  readonly table: Table;
  readonly dataset: Dataset;
  readonly flags?: Flags;
}

/** The text file that all of `sheets` are from, made to hold them. Lower ones go first, so that no header moves. */
export function writeSheets(sheets: readonly Sheet[], remarks: string[]): Uint8Array {
  const startOf = ({ table }: Sheet) => table.layout.block?.[0] ?? 0;
  const parts = sheets.flatMap(partsOf).sort((a, b) => startOf(b) - startOf(a));
  if (new Set(parts.map(startOf)).size < parts.length)
    throw new InputError(
      "A table is edited both alone and with those that share its times. Keep one set of edits.",
    );
  let bytes: Uint8Array | undefined;
  for (const { table, dataset, flags } of parts) {
    const current = bytes ? { ...table, ...readDelimited(bytes, table.layout.options) } : table;
    ({ bytes } = writtenTable(current, dataset, flags, remarks).layout);
  }
  return bytes ?? sheets[0].table.layout.bytes;
}

function partsOf(sheet: Sheet): Sheet[] {
  const { table, dataset, flags } = sheet;
  const series = [...dataset.series];
  return (
    table.layout.parts?.map((part) => {
      const own = series.splice(0, part.series.length);
      const names = part.series.map(({ name }) => name);
      const flagged = own.flatMap(({ name }, index) => {
        const words = flags?.get(name);
        return words ? [[names[index], words] as const] : [];
      });
      return {
        table: { ...part, workbook: table.workbook },
        dataset: withSeries(
          dataset,
          own.map((one, index) => ({ ...one, name: names[index] })),
        ),
        flags: new Map(flagged),
      };
    }) ?? [sheet]
  );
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
