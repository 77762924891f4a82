import type { Dataset } from "../../data/dataset.ts";
import { labelOf, positionOf } from "../../data/positions.ts";
import type { Series } from "../../data/series.ts";
import { seriesFor } from "../../edits/placing.ts";
import type { EditOf } from "../../edits/registry.ts";
import { InputError } from "../../errors.ts";
import type { ReadOptions, Table } from "../../io/table.ts";
import { checkBytes } from "../../io/text/size-limits.ts";
import { type ImportedNote, notesFromColumn, notesFromFile } from "../../notes/import-notes.ts";
import { readNote } from "../../notes/read-note.ts";

export { textColumnsOf } from "../../notes/import-notes.ts";

/** A text column of the open file, or a second file. */
export type NoteSource = { readonly column: string } | { readonly file: File; readonly options: ReadOptions };

export interface Imported {
  readonly notes: readonly ImportedNote[];
  readonly warnings: readonly string[];
}

/**
 * The note with the dates of its text as `from` and `to`, so that it stays put when the series grows. Null if it
 * needs dates and names none.
 */
export function dated(note: EditOf<"note">, dataset: Dataset): EditOf<"note"> | null {
  const series = seriesFor(note.column, dataset.series);
  const { span, lasting, withdrawn } = readNote(note.text, series, {
    dayFirst: dataset.dayFirst,
  });
  if (span && span !== "outside")
    return {
      ...note,
      from: positionOf(series, span.first),
      to: lasting ? undefined : positionOf(series, span.last),
    };
  if (withdrawn) return note;
  if (!span) return null;
  const ends = [0, series.values.length - 1].map((row) => labelOf(series, row).replace("T", " "));
  throw new InputError(
    `Those dates lie outside the series, which runs from ${ends.join(" to ")}. Change them, or extend it under Forecast.`,
  );
}

export async function importNotes(table: Table, series: Series, source: NoteSource): Promise<Imported> {
  if ("column" in source) return { notes: notesFromColumn(table, source.column), warnings: [] };
  checkBytes(source.file.size);
  const bytes = new Uint8Array(await source.file.arrayBuffer());
  const dates = table.reading.dates ?? undefined;
  return notesFromFile(bytes, series, { dates, ...source.options });
}
