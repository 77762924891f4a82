import type { Series } from "../../data/series.ts";
import { sameNumbers } from "../../data/series.ts";
import { InputError } from "../../errors.ts";
import { quoted } from "../../phrases.ts";
import { readTable } from "../read.ts";
import type { Table } from "../table.ts";
import { recordsOf } from "../table.ts";
import { fieldAt, rowCount } from "../text/place.ts";
import type { Separator } from "../text/records.ts";
import { type AddedColumn, appendColumns } from "./annotate-columns.ts";
import { exportOptions } from "./annotate-options.ts";

/** For some series, a word or nothing for each row. */
export type Flags = readonly { name: string; flags: readonly string[] }[];

/** Empty flags can hide a header that is a comment, so a word stands in for them where they do. */
const NO_FLAGS = ["", "unchanged"];

/**
 * `text`, an export of `table` with the same rows, with two more columns for each column that has a flagged
 * series: its original cells, and a flag. Throws InputError rather than return a file that reads otherwise.
 */
export function annotate(table: Table, text: Uint8Array, flags: Flags): Uint8Array<ArrayBuffer> {
  const { separator, options, columns } = table.layout;
  const { place } = columns[0];
  if (!("records" in place)) {
    throw new InputError(
      "The file has its times across the page, so it has no place for columns of originals and flags. Export it without them, or transpose it to one row per time.",
    );
  }
  const flagged = flagsByColumn(table, flags);
  const added: AddedColumn[] = [...flagged].map(([column, flags]) => ({
    field: fieldAt(columns[column].place, 0),
    flags,
  }));
  const original = recordsOf(table);
  const edited = readTable(text, options);
  if (edited.rows !== table.rows) throw new InputError("The export does not have the rows of the table.");
  const wanted = wantedSeries(table, edited, [...flagged.keys()]);
  for (const between of separator === "" ? separatorsFor(edited) : [separator]) {
    for (const noFlag of NO_FLAGS) {
      const annotated = appendColumns(edited, original, added, { separator: between, noFlag });
      if (reopensAs(annotated, edited, wanted)) return annotated;
    }
  }
  throw new InputError(
    "Columns of originals and flags would change how the file is read. Export it without them, or give it a header and a column of dates that do not repeat.",
  );
}

/** By entry in the layout's columns, in order: a flag for each of that column's own rows. */
function flagsByColumn({ series, layout }: Table, all: Flags): Map<number, string[]> {
  const indexes = new Map(series.map(({ name }, index) => [name, index]));
  const byColumn = new Map<number, string[]>();
  for (const { name, flags } of all) {
    const index = indexes.get(name);
    if (index === undefined) throw new InputError(`The table has no series ${quoted(name)} to flag.`);
    const { column, rows } = layout.series[index];
    if (flags.length !== rows.length) {
      throw new InputError(`${quoted(name)} has ${rows.length} rows, but ${flags.length} flags were given.`);
    }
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

function reopensAs(bytes: Uint8Array, edited: Table, wanted: readonly Series[]): boolean {
  let found: readonly Series[];
  try {
    found = readTable(bytes, exportOptions(edited, bytes)).series;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
  // The series of a long table are named after their column too, once there is more than one.
  const keepsNames =
    edited.layout.ids.length > 0 || edited.series.every(({ name }, index) => name === found[index]?.name);
  return (
    keepsNames &&
    found.length === wanted.length &&
    wanted.every(
      ({ values, time }, i) =>
        sameNumbers(values, found[i].values) && sameNumbers(time?.instants, found[i].time?.instants),
    )
  );
}
