import { Columns3, FileText } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";
import type { Series } from "../../src/data/series.ts";
import { entriesOf } from "../../src/edits/list.ts";
import type { Edit } from "../../src/edits/registry.ts";
import type { ReadOptions } from "../../src/io/table.ts";
import { LIMITS } from "../../src/limits.ts";
import { counted } from "../../src/phrases.ts";
import { questionOf } from "../../src/workspace/reading.ts";
import type { NoteSource } from "../../src/workspace/services/note-reading.ts";
import { FileInput } from "../controls/FileInput.tsx";
import { hasGaps } from "../edits/span-edits.ts";
import { ACTIONS } from "../shell/actions.ts";
import { clearSelection } from "../view.ts";
import { currentEdits, useWorkspace, workspace } from "../workspace.ts";
import { isNoteOn, type Note } from "./notes.ts";

export function ImportNotes({ series }: { series: Series }): ReactElement {
  const file = useWorkspace((state) => state.file);
  const [columns, setColumns] = useState<readonly string[]>([]);
  useEffect(() => {
    setColumns([]);
    void workspace.queries
      .textColumns()
      .then(({ value = [] }) => workspace.getState().file === file && setColumns(value));
  }, [file]);
  return (
    <section aria-label="Import notes" className="sources">
      <h2>Notes for filling gaps</h2>
      <p className="quiet">Dated notes, such as a logbook, guide the fills near them.</p>
      {columns.map((column) => (
        <button key={column} type="button" onClick={() => void importNotes({ column }, series)}>
          <Columns3 /> <span>Take the column {column}</span>
        </button>
      ))}
      <label className="button" htmlFor="notes-file">
        <FileText /> Take a CSV of dates and notes
        <FileInput
          id="notes-file"
          onChoose={(chosen) => importNotes({ file: chosen, options: {} }, series)}
        />
      </label>
    </section>
  );
}

const keyOf = ({ text, from, to }: Note): string => JSON.stringify([text, from, to]);

/** Adds a source's notes as evidence for a series' fills, as one step of history. Those already there are skipped. */
async function importNotes(source: NoteSource, series: Series): Promise<void> {
  const { file } = workspace.getState();
  const name = "file" in source ? source.file.name : source.column;
  const { value, failure } = await workspace.queries.importNotes(
    workspace.getState().result.list,
    series.name,
    source,
  );
  if (workspace.getState().file !== file) return;
  if (failure?.kind === "ambiguous" && "file" in source) {
    const retry = (answer: ReadOptions) =>
      importNotes({ ...source, options: { ...source.options, ...answer } }, series);
    return workspace.notify(questionOf(name, failure, retry));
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
  // They go before the fills that they inform, which then show with their help at any step of the list.
  const [place = edits.length] =
    entriesOf(edits).find((entry) => entry.some((index) => edits[index].type === "fill")) ?? [];
  workspace.changeShown([...edits.slice(0, place), ...added, ...edits.slice(place)]);
  workspace.notify({
    tone: "info",
    message: [`Took ${counted(added.length, "new note")} from ${name}.`, ...value.warnings].join(" "),
    actions: hasGaps() ? [{ label: "Fill the gaps with their help", run: ACTIONS.fill.run }] : [],
    passing: true,
  });
}
