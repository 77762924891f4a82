import type { ReactElement } from "react";
import { PERIODS } from "../../src/edits/schema.ts";
import { ACTIONS } from "../actions.ts";
import { useSeries } from "../state/results.ts";
import { type Tool, useView } from "../state/view.ts";
import { ActionButton } from "./ActionButton.tsx";

const TOOLS: Tool[] = ["edit", "pan", "line", "sketch"];

export function Toolbar(): ReactElement {
  const tool = useView((view) => view.tool);
  const snap = useView((view) => view.snap);
  const series = useSeries();
  return (
    <div className="toolbar" role="toolbar" aria-label="Tools">
      {TOOLS.map((id) => (
        <ActionButton key={id} action={ACTIONS[id]} pressed={id === tool} />
      ))}
      <hr />
      <select
        aria-label="Snap selections"
        value={snap ?? ""}
        disabled={!series?.time}
        onChange={({ target }) =>
          useView.setState({ snap: PERIODS.find((period) => period === target.value) ?? null })
        }
      >
        <option value="">No snapping</option>
        {PERIODS.map((period) => (
          <option key={period} value={period}>
            Snap to {period}s
          </option>
        ))}
      </select>
      <hr />
      <ActionButton action={ACTIONS.zoomIn} />
      <ActionButton action={ACTIONS.zoomOut} />
      <ActionButton action={ACTIONS.showAll} />
    </div>
  );
}
