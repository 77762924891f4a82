import { flushSync } from "react-dom";
import { spanBetween } from "../../src/data/positions.ts";
import type { Series } from "../../src/data/series.ts";
import type { Span } from "../../src/data/spans.ts";
import { isUnread } from "../../src/edits/kinds/note.ts";
import type { Edit, EditOf } from "../../src/edits/registry.ts";
import type { EditReport } from "../../src/edits/report.ts";
import { InputError } from "../../src/errors.ts";
import { type RevisionResult, reportOf, seriesOfEdit } from "../../src/workspace/scenario.ts";
import {
  bearingOn,
  ifPlaced,
  lastRegridIn,
  partsOf,
  placeOn,
  putAndSelect,
  relatedSpan,
  removeEdit,
  spanOf,
} from "../edits/edits.ts";
import { memoize } from "../memoize.ts";
import { useView } from "../view.ts";
import { currentEdits, workspace } from "../workspace.ts";

export type Note = EditOf<"note">;

export const NOTE_FIELD = "note-text";

export function isNote(edit: Edit | undefined): edit is Note {
  return edit?.type === "note";
}

export function isNoteOn(edit: Edit, series: Series): edit is Note {
  return isNote(edit) && ["own", "among"].includes(bearingOn(edit, series) ?? "");
}

export function isEvidence(edit: Edit): boolean {
  return isNote(edit) && edit.use === "evidence";
}

/** What became of the note at `index`, if that is known yet. A preview has no text model, so it cannot say "not read". */
export function noteReport(
  { list, report: { edits }, settled }: RevisionResult,
  note: Note,
  index: number,
): EditReport | undefined {
  const known = list.edits[index];
  const report = known?.type === "note" && known.text === note.text ? edits[index] : undefined;
  return report && (settled || !isUnread(report)) ? report : undefined;
}

const datedSpan = memoize(({ from, to }: Note, series: Series) =>
  ifPlaced(() => spanBetween(series, from, to)),
);

/** Only the workers can read dates in words, so a loaded note without `from` or `to` is where its effect is. */
export function spanOfNote(note: Note, series: Series, report?: EditReport): Span | null {
  if (note.from !== undefined || note.to !== undefined) return datedSpan(note, series);
  const spans = report?.informed ?? report?.proposal?.flatMap((edit) => partsOf(edit, series)) ?? [];
  return spanOf(spans.toSorted((a, b) => a.first - b.first));
}

/** The rows of any edit, notes included. */
export function rowsOfEdit(edit: Edit, index: number, series: Series, result: RevisionResult): Span | null {
  // Its rows have given way to others.
  if (index >= 0 && index < lastRegridIn(result.list.edits)) return null;
  return isNoteOn(edit, series)
    ? spanOfNote(edit, series, noteReport(result, edit, index))
    : (spanOf(partsOf(edit, series)) ??
        (seriesOfEdit(result, edit) === series ? relatedSpan(edit, series) : null));
}

export function writeNote(): void {
  // Rendered at once, or the first letters of a quick typist would be taken for shortcuts.
  flushSync(() => useView.setState({ side: "notes" }));
  document.getElementById(NOTE_FIELD)?.focus();
}

/** Adds a note on the dates that it names, narrowed by the selection. Throws InputError if there are neither. */
export async function addNote(text: string, series: Series): Promise<number> {
  const { span } = useView.getState();
  const typed: Note = { type: "note", column: series.name, text, ...(span && placeOn(series, span)) };
  const { value: dated, failure } = await workspace.queries.placeNote(
    workspace.getState().result.list,
    typed,
  );
  if (failure && failure.kind !== "superseded") throw new InputError(failure.message);
  const note = dated ?? (span && typed);
  if (!note)
    throw new InputError(
      "When is this? Add a date such as “3–7 March”, or drag across the chart to select it.",
    );
  useView.setState({ span: null });
  putAndSelect(note);
  return currentEdits().length - 1;
}

/** What the edit at `index` proposes, if it is a note whose result is final. Each edit has its words as the reason. */
export function proposalAt(index: number | null): Edit[] {
  const { result } = workspace.getState();
  const note = currentEdits()[index ?? -1];
  if (note?.type !== "note" || !result.settled) return [];
  const { text: reason, flag, together } = note;
  const proposal = reportOf(result, note)?.proposal ?? [];
  // Among edits of version 1, only the note itself can say these.
  if (together?.version === 1 && proposal.some((edit) => "when" in edit || "per" in edit)) return [];
  return proposal.map((edit) => ({ ...edit, reason, flag, together }));
}

export function acceptNote(index: number | null): void {
  const proposal = proposalAt(index);
  if (index !== null && proposal.length > 0) removeEdit(index, proposal);
}
