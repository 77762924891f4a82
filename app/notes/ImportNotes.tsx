import { Columns3, FileText } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";
import type { Series } from "../../src/data/series.ts";
import { FileInput } from "../panels/FileInput.tsx";
import { useWorkspace, workspace } from "../workspace.ts";
import { importNotes } from "./importing.ts";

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
