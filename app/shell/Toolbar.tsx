import type { ReactElement } from "react";
import { PERIODS } from "../../src/data/periods.ts";
import { ActionButton } from "../controls/ActionButton.tsx";
import { RedrawSlider } from "../edits/RedrawSlider.tsx";
import { useView } from "../view.ts";
import { useSeries, useWorkspace } from "../workspace.ts";
import { ACTION_GROUPS, ACTIONS } from "./actions.ts";

export function Toolbar(): ReactElement {
  const snap = useView((view) => view.snap);
  const series = useSeries();
  const hasMany = useWorkspace(({ result }) => result.originals.length > 1);
  const cautious = useView(({ checked }) => Boolean(checked?.cautions.length));
  return (
    <div className="toolbar" role="toolbar" aria-label="Tools">
      {Object.values(ACTION_GROUPS.Tools).map((action) => (
        <ActionButton key={action.name} action={action} />
      ))}
      <ActionButton action={ACTIONS.note} />
      <hr />
      <RedrawSlider />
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
      <hr />
      {hasMany && <ActionButton action={ACTIONS.planning} />}
      <span className={cautious ? "cautious" : undefined}>
        <ActionButton
          action={ACTIONS.realism}
          hint={cautious ? "An edit goes far beyond your data. See how" : undefined}
        />
      </span>
    </div>
  );
}
