import { type Series, sameSeries } from "../../data/series.ts";
import { InputError, unlessRefused } from "../../errors.ts";
import { readDelimited } from "../read-delimited.ts";
import { recordsOf, type Table } from "../table.ts";
import { fieldAt, recordAt, rowCount } from "../text/place.ts";
import type { Separator } from "../text/records.ts";
import { nameOfSeparator } from "../text/separator.ts";
import { type AddedColumn, appendColumns } from "./flag-columns.ts";
import { appendFlagLines } from "./flag-lines.ts";

/** By the name of a series, a word or nothing for each row. */
export type Flags = ReadonlyMap<string, readonly string[]>;

/** Empty flags can hide a header that is a comment, so a word stands in for them where they do. */
const NO_FLAGS = ["", "unchanged"];

/**
 * `edited`, an export of `table` with the same rows, with two more columns for each column that has a flagged
 * series: its original cells, and a flag. With time across the page they are lines.
 * Throws InputError rather than return a file that reads otherwise.
 */
export function addFlags(table: Table, edited: Table, flags: Flags): Table {
  const { separator, options, columns, format } = table.layout;
  const { place } = columns[0];
  if (format)
    throw new InputError(
      `${format} has no place for columns of originals and flags. Export the file without them, and keep the change log.`,
    );
  if (!("records" in place)) return withFlagLines(table, edited, flags);
  const flagged = flagsByColumn(table, flags);
  const added: AddedColumn[] = [...flagged].map(([column, flags]) => ({
    field: fieldAt(columns[column].place, 0),
    flags,
  }));
  const original = recordsOf(table);
  const wanted = wantedSeries(table, edited, [...flagged.keys()]);
  for (const between of separator === "" ? separatorsFor(edited) : [separator]) {
    for (const noFlag of NO_FLAGS) {
      const bytes = appendColumns(edited, original, added, { separator: between, noFlag });
      // The file gains the header or the separator that it lacked.
      const found = unlessRefused(() =>
        readDelimited(bytes, {
          ...options,
          ...(separator === "" && { separator: nameOfSeparator(between) }),
          ...(options.header === 0 && { header: original.line(recordAt(place, 0)) }),
        }),
      );
      if (found && keepsNames(edited, found) && sameSeries(wanted, found.series)) return found;
    }
  }
  throw new InputError(
    "Columns of originals and flags would change how the file is read. Export it without them, or give it a header and a column of dates that do not repeat.",
  );
}

function withFlagLines(table: Table, edited: Table, flags: Flags): Table {
  const bytes = appendFlagLines(table, edited, flags);
  // Whoever opens the export has today's reader.
  const found = unlessRefused(() => readDelimited(bytes, { ...table.layout.options, edition: undefined }));
  if (found && sameSeries(edited.series, found.series)) return found;
  throw new InputError(
    "Lines of originals and flags would change how the file is read. Export it without them, and keep the change log.",
  );
}

/** By entry in the layout's columns, in order: a flag for each of that column's own rows. */
function flagsByColumn({ series, layout }: Table, byName: Flags): Map<number, string[]> {
  const byColumn = new Map<number, string[]>();
  for (const [index, { column, rows }] of layout.series.entries()) {
    const flags = byName.get(series[index].name);
    if (!flags) continue;
    const own = byColumn.get(column) ?? new Array<string>(rowCount(layout.columns[column].place)).fill("");
    for (const [i, row] of rows.entries()) own[row] = flags[i];
    byColumn.set(column, own);
  }
  return new Map([...byColumn].sort(([a], [b]) => a - b));
}

/** For each id of a long table, or else once: the edited series, then the originals of the flagged ones. */
function wantedSeries(table: Table, edited: Table, flagged: readonly number[]): Series[] {
  const width = table.layout.columns.length;
  const editedWidth = edited.layout.columns.length;
  return Array.from({ length: table.series.length / width }, (_, id) => [
    ...edited.series.slice(id * editedWidth, (id + 1) * editedWidth),
    ...flagged.map((column) => table.series[id * width + column]),
  ]).flat();
}

/** A file of one column has no separator yet. */
function separatorsFor({ layout }: Table): Separator[] {
  return layout.columns[0].mark === "," ? [";", "\t"] : [",", "\t"];
}

/** The series of a long table are named after their column too, once there is more than one. */
function keepsNames({ layout, series }: Table, found: Table): boolean {
  return layout.ids.length > 0 || series.every(({ name }, index) => name === found.series[index]?.name);
}
