import type { Series } from "../data/series.ts";
import { storedList } from "../edits/list.ts";
import { checkEditList } from "../edits/parse.ts";
import { seriesFor } from "../edits/placing.ts";
import type { Edit, EditList } from "../edits/registry.ts";
import { InputError, unlessRefused } from "../errors.ts";
import type { ReadOptions, Table } from "../io/table.ts";
import { notesFromColumn, notesFromFile } from "../notes/import-notes.ts";

export interface NoteSources {
  readonly file?: { readonly name: string; readonly bytes: Uint8Array };
  /** A text column of the table itself. */
  readonly column?: string;
  readonly dates?: ReadOptions["dates"];
}

/** The list with the notes appended, as evidence for each column that it fills. */
export function withEvidence(
  list: EditList,
  table: Table,
  sources: NoteSources,
  warnings: Set<string>,
): EditList {
  const { file, column } = sources;
  if (!file && column === undefined) return list;
  const own = column === undefined ? [] : notesFromColumn(table, column);
  const filled = filledBy(list, table);
  if (filled.length === 0) warnings.add('Imported notes inform fills, and the list has no "fill" edit.');
  const notes = filled.flatMap((series) => {
    const read = file && readNotes(file, series, sources.dates ?? table.reading.dates ?? undefined);
    for (const warning of read?.warnings ?? []) warnings.add(`${file?.name}: ${warning}`);
    return [...own, ...(read?.notes ?? [])].map((note): Edit => ({ ...note, column: series.name }));
  });
  return notes.length > 0 ? checkEditList(storedList({ ...list, edits: [...list.edits, ...notes] })) : list;
}

function filledBy({ edits }: EditList, { series }: Table): Series[] {
  const filled = new Set<Series>();
  for (const edit of edits) {
    // One whose column the file lacks is refused when the list is applied.
    const own =
      edit.type === "fill" && edit.enabled !== false && unlessRefused(() => seriesFor(edit.column, series));
    if (own) filled.add(own);
  }
  return [...filled];
}

function readNotes(
  { name, bytes }: NonNullable<NoteSources["file"]>,
  series: Series,
  dates: ReadOptions["dates"],
) {
  try {
    return notesFromFile(bytes, series, { dates });
  } catch (error) {
    // Otherwise it would seem to be about the table.
    if (error instanceof InputError) error.message = `${name}: ${error.message}`;
    throw error;
  }
}
