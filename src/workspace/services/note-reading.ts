import type { Dataset } from "../../data/dataset.ts";
import { labelOf, positionOf, spanBetween } from "../../data/positions.ts";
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
 * The note with the dates of its text as `from` and `to`, so that it stays put when the series grows. Those that it
 * comes with are a selection, which narrows its dates unless they lie elsewhere. Null if it needs dates and names none.
 */
export function dated(note: EditOf<"note">, dataset: Dataset): EditOf<"note"> | null {
  const series = seriesFor(note.column, dataset.series);
  const { from, to, ...undated } = note;
  const among = from === undefined ? undefined : spanBetween(series, from, to);
  const { span, lasting, withdrawn, doubt, amount } = readNote(note.text, series, {
    dayFirst: dataset.ordersDates ? dataset.dayFirst : null,
    among,
  });
  if (among && span === "outside") return dated(undated, dataset);
  // Without an amount it may yet serve as evidence.
  if (doubt && (amount || !span)) throw new InputError(doubt.message);
  if (span && span !== "outside")
    return {
      ...note,
      from: positionOf(series, span.first),
      to: lasting && !among ? undefined : positionOf(series, span.last),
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
