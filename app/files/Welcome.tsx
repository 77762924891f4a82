import type { ReactElement } from "react";
import { ActionButton } from "../controls/ActionButton.tsx";
import { ACTIONS } from "../shell/actions.ts";
import { useWorkspace } from "../workspace.ts";

/** Stands in for the chart when no file could be opened. */
export function Welcome(): ReactElement | null {
  if (useWorkspace((state) => state.opening !== null)) return null;
  return (
    <div className="welcome">
      <h2>Drop a CSV or a workbook here</h2>
      <p className="quiet">Or paste cells from a spreadsheet. Your data stays on this machine.</p>
      <div>
        <ActionButton action={ACTIONS.open} look="primary" />
        <ActionButton action={ACTIONS.recent} look="labelled" />
      </div>
    </div>
  );
}
