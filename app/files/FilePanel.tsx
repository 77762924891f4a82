import { memo, type ReactElement } from "react";
import { lastRegrid } from "../../src/edits/terms.ts";
import { openWarnings } from "../../src/io/time/open-warnings.ts";
import { counted } from "../../src/phrases.ts";
import { putEdit } from "../edits/edits.ts";
import { useWorkspace } from "../workspace.ts";

/** What is odd about the file, and who published it. */
export const FilePanel = memo(function FilePanel(): ReactElement | null {
  const file = useWorkspace((state) => state.file);
  const inserted = useWorkspace(
    ({ list }) => list.edits.some(({ type }) => type === "insert") || lastRegrid(list.edits) >= 0,
  );
  const absent = inserted ? 0 : (file?.table.absentRows ?? 0);
  const calendar = useWorkspace(({ list }) => list.calendar);
  const warnings = openWarnings(file?.table.warnings ?? [], calendar);
  if (!file || (!file.credit && absent + warnings.length === 0)) return null;
  return (
    <section aria-label="File" className="file-facts">
      {warnings.map((warning) => (
        <p key={warning} className="warning">
          {warning}
        </p>
      ))}
      {absent > 0 && (
        <button
          type="button"
          title="Add an empty row for each, ready to fill"
          onClick={() => putEdit({ type: "insert" })}
        >
          Insert {counted(absent, "absent timestamp")}
        </button>
      )}
      {file.credit && <p className="quiet">Data: {file.credit}, through vega-datasets.</p>}
    </section>
  );
});
