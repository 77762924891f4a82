import { type KeyboardEvent, lazy, type ReactElement, Suspense } from "react";
import { isDrawn } from "../../src/engine/takes.ts";
import type { Series } from "../../src/table/series.ts";
import { useDocument } from "../state/document.ts";
import { usePaced } from "../state/pace.ts";
import { useSeries } from "../state/results.ts";
import { useView, type ViewState } from "../state/view.ts";
import { EditList } from "./EditList.tsx";
import { EditPanel } from "./EditPanel.tsx";
import { FilePanel } from "./FilePanel.tsx";
import { SafetyNet } from "./SafetyNet.tsx";
import { SpanPanel } from "./SpanPanel.tsx";
import { TakesPanel } from "./TakesPanel.tsx";

const TableView = lazy(() => import("../table/TableView.tsx"));
const SIDES: [ViewState["side"], string][] = [
  ["edit", "Edit"],
  ["table", "Table"],
];

export function Inspector(): ReactElement {
  const series = useSeries();
  const side = useView((view) => view.side);
  const toOtherTab = ({ key, currentTarget }: KeyboardEvent<HTMLElement>): void => {
    const other = currentTarget.querySelector<HTMLElement>("[aria-selected=false]");
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
    other?.click();
    other?.focus();
  };
  return (
    <aside aria-label="Inspector">
      <div role="tablist" aria-label="Side panel" onKeyDown={toOtherTab}>
        {SIDES.map(([id, name]) => (
          <button
            key={id}
            id={`tab-${id}`}
            type="button"
            role="tab"
            aria-selected={id === side}
            tabIndex={id === side ? 0 : -1}
            onClick={() => useView.setState({ side: id })}
          >
            {name}
          </button>
        ))}
      </div>
      <div role="tabpanel" className={`side-${side}`} aria-labelledby={`tab-${side}`}>
        <SafetyNet key={side}>
          <Suspense>
            {series && (side === "edit" ? <Editing series={series} /> : <TableView series={series} />)}
          </Suspense>
        </SafetyNet>
      </div>
    </aside>
  );
}

function Editing({ series }: { series: Series }): ReactElement {
  const selected = useView((view) => view.selected) ?? -1;
  const edit = usePaced(useDocument, ({ list }) => list.edits[selected]);
  const drawn = useDocument(({ list }) => list.edits.some(isDrawn));
  return (
    <>
      <div>
        {edit && edit.type !== "insert" ? (
          <EditPanel key={selected} edit={edit} index={selected} series={series} />
        ) : (
          <SpanPanel series={series} />
        )}
        {drawn && <TakesPanel />}
      </div>
      <div>
        <EditList />
        <FilePanel />
      </div>
    </>
  );
}
