import type { Series } from "../../data/series.ts";
import { AmbiguityError, InputError } from "../../errors.ts";
import { quoted } from "../../phrases.ts";
import { readOwnBytes } from "../read.ts";
import type { ReadOptions, Table } from "../table.ts";
import { rowCount } from "../text/place.ts";
import { type Changes, type Manner, rewriteCells } from "./rewrite.ts";

/** Values for each of a table's series, in the table's order. */
type Values = readonly Float64Array[];

const ATTEMPTS = 3;

/**
 * The file again, with the cells whose value changed rewritten in their column's style and every other byte
 * kept. Throws InputError rather than return a file that would reopen to other values.
 */
export function writeTable(
  table: Table,
  edited: readonly Pick<Series, "name" | "values">[],
): Uint8Array<ArrayBuffer> {
  const original = table.series.map(({ values }) => values);
  const wanted = wantedValues(table, edited);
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

function wantedValues(table: Table, edited: readonly Pick<Series, "name" | "values">[]): Values {
  const indexes = new Map(table.series.map(({ name }, index) => [name, index]));
  const wanted = table.series.map(({ values }) => values);
  for (const { name, values } of edited) {
    const index = indexes.get(name);
    if (index === undefined) throw new InputError(`The table has no series ${quoted(name)} to write.`);
    if (values.length !== wanted[index].length) {
      throw new InputError(
        `${quoted(name)} has ${wanted[index].length} rows in the file, but ${values.length} values were given.`,
      );
    }
    if (values.includes(Number.POSITIVE_INFINITY) || values.includes(Number.NEGATIVE_INFINITY)) {
      throw new InputError(`An infinite value cannot be written to ${quoted(name)}. Choose another value.`);
    }
    wanted[index] = values;
  }
  return wanted;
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
