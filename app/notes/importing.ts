import type { Series } from "../../src/data/series.ts";
import type { Edit } from "../../src/edits/schema.ts";
import { LIMITS } from "../../src/limits.ts";
import { counted } from "../../src/phrases.ts";
import type { NoteSource } from "../../src/workspace/services/note-reading.ts";
import { ACTIONS } from "../actions.ts";
import { isNoteOn, type Note } from "../state/notes.ts";
import { hasGaps } from "../state/span-edits.ts";
import { clearSelection } from "../state/view.ts";
import { currentEdits, workspace } from "../workspace.ts";

const keyOf = ({ text, from, to }: Note): string => JSON.stringify([text, from, to]);

/** Adds a source's notes as evidence for a series' fills, as one step of history. Those already there are skipped. */
export async function importNotes(source: NoteSource, series: Series): Promise<void> {
  const { file } = workspace.getState();
  const name = "file" in source ? source.file.name : source.column;
  const { value, failure } = await workspace.queries.importNotes(
    workspace.getState().result.list,
    series.name,
    source,
  );
  if (workspace.getState().file !== file) return;
  if (failure?.kind === "ambiguous" && "file" in source) {
    const actions = failure.choices.map(({ label, value }) => ({
      label,
      run: () =>
        void importNotes({ ...source, options: { ...source.options, [failure.option]: value } }, series),
    }));
    return workspace.notify({ tone: "info", message: `${name}: ${failure.message}`, actions });
  }
  const refusal = `No notes were taken from ${name}. `;
  if (failure) return workspace.notifyFailure(failure, refusal);
  const edits = currentEdits();
  const known = new Set(edits.filter((edit) => isNoteOn(edit, series)).map(keyOf));
  const added = value.notes
    .filter((note) => !known.has(keyOf(note)))
    .map((note): Edit => ({ ...note, column: series.name }));
  if (edits.length + added.length > LIMITS.edits)
    return workspace.notifyError(
      `${refusal}A document holds ${counted(LIMITS.edits, "edit")} at most, notes included.`,
    );
  clearSelection();
  workspace.change({ edits: [...edits, ...added] });
  workspace.notify({
    tone: "info",
    message: [`Took ${counted(added.length, "new note")} from ${name}.`, ...value.warnings].join(" "),
    actions: hasGaps() ? [{ label: "Fill the gaps with their help", run: ACTIONS.fill.run }] : [],
    passing: true,
  });
}
