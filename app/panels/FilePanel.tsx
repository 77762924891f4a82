import type { ReactElement } from "react";
import { counted } from "../../src/table/phrases.ts";
import { type OpenFile, useDocument } from "../state/document.ts";
import { putEdit } from "../state/edits.ts";

/** How the file was read, and what is odd about it. */
export function FilePanel({ file }: { file: OpenFile }): ReactElement {
  const { summary, warnings, rows } = file.table;
  const inserted = useDocument(({ list }) => list.edits.some(({ type }) => type === "insert"));
  return (
    <section aria-label="File" className="file-facts">
      <p className="quiet">
        {counted(rows, "row")}; {summary}.{file.credit && ` Data: ${file.credit}, through vega-datasets.`}
      </p>
      {warnings.map((warning) => (
        <p key={warning} className="warning">
          {warning}
        </p>
      ))}
      {file.absentRows > 0 && !inserted && (
        <button
          type="button"
          title="Add an empty row for each, ready to fill"
          onClick={() => putEdit({ type: "insert" })}
        >
          Insert {counted(file.absentRows, "absent timestamp")}
        </button>
      )}
    </section>
  );
}
