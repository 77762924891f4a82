import { type KeyboardEvent, lazy, type ReactElement, Suspense } from "react";
import type { Series } from "../../src/data/series.ts";
import { isDrawn } from "../../src/edits/terms.ts";
import { capitalised } from "../../src/phrases.ts";
import { groupBehind } from "../../src/workspace/groups/curve.ts";
import { ColumnPanel } from "../columns/ColumnPanel.tsx";
import { OneSeriesOnly } from "../columns/OneSeriesOnly.tsx";
import { ActionButton } from "../controls/ActionButton.tsx";
import { LazyFold } from "../controls/LazyFold.tsx";
import { EditList } from "../edits/EditList.tsx";
import { EditPanel } from "../edits/EditPanel.tsx";
import { controlsOf } from "../edits/edit-controls.tsx";
import { SpanPanel } from "../edits/SpanPanel.tsx";
import { FilePanel } from "../files/FilePanel.tsx";
import { NotesPanel } from "../notes/NotesPanel.tsx";
import { useView, type ViewState } from "../view.ts";
import { useEdits, useSeries, useWorkspace } from "../workspace.ts";
import { ACTIONS } from "./actions.ts";
import { SafetyNet } from "./SafetyNet.tsx";

type Side = ViewState["side"];

const TableView = lazy(() => import("../table/TableView.tsx"));
const TakesPanel = lazy(() => import("../edits/TakesPanel.tsx"));
const GridPanel = lazy(() => import("../grid/GridPanel.tsx"));
const GroupPanel = lazy(() => import("../columns/GroupPanel.tsx"));
const FOR_ONE_SERIES: Partial<Record<Side, string>> = {
  notes: "A note",
  components: "Splitting into components",
  links: "A link or a what-if",
};
const CalendarPanel = lazy(() => import("../calendar/CalendarPanel.tsx"));
const PANELS = {
  edit: SpanPanel,
  check: lazy(() => import("../check/CheckPanel.tsx")),
  notes: NotesPanel,
  forecast: lazy(() => import("../forecast/ForecastPanel.tsx")),
  components: lazy(() => import("../components/ComponentsPanel.tsx")),
  links: lazy(() => import("../links/LinksPanel.tsx")),
};
const SIDES: Side[] = ["edit", "notes", "forecast", "components", "links", "table"];

export function Inspector(): ReactElement {
  const series = useSeries();
  const side = useView((view) => view.side);
  // Check opens within the first tab.
  const tab = side === "check" ? "edit" : side;
  const toOtherTab = ({ key, currentTarget }: KeyboardEvent<HTMLElement>): void => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (!by) return;
    const tabs = [...currentTarget.querySelectorAll("button")];
    const other = tabs.at((SIDES.indexOf(tab) + by) % tabs.length);
    other?.click();
    other?.focus();
  };
  return (
    <aside aria-label="Inspector">
      <div role="tablist" aria-label="Side panel" onKeyDown={toOtherTab}>
        {SIDES.map((id) => (
          <button
            key={id}
            id={`tab-${id}`}
            type="button"
            role="tab"
            aria-selected={id === tab}
            tabIndex={id === tab ? 0 : -1}
            onClick={() => useView.setState({ side: id })}
          >
            {capitalised(id)}
          </button>
        ))}
      </div>
      <div
        role="tabpanel"
        className={side === "table" ? "side-table" : "side-edit"}
        aria-labelledby={`tab-${tab}`}
      >
        <SafetyNet key={side}>
          <Suspense>
            {series &&
              (side === "table" ? <TableView series={series} /> : <Editing series={series} side={side} />)}
          </Suspense>
        </SafetyNet>
      </div>
    </aside>
  );
}

function Editing({ series, side }: { series: Series; side: Exclude<Side, "table"> }): ReactElement {
  const selected = useView((view) => view.selected) ?? -1;
  const edit = useEdits()[selected];
  const drawn = useWorkspace(({ list }) => list.edits.some(isDrawn));
  const isGroup = groupBehind(series) !== undefined;
  const forOne = isGroup ? FOR_ONE_SERIES[side] : undefined;
  const id = useWorkspace((state) => state.id);
  const Panel = PANELS[side];
  const numbers = edit &&
    controlsOf(edit).fields &&
    (controlsOf(edit).home ?? side) === side &&
    (side !== "links" || controlsOf(edit).home) && (
      <EditPanel key={selected} edit={edit} index={selected} series={series} />
    );
  return (
    <>
      <div>
        <Suspense>
          {side === "edit" && isGroup && <GroupPanel series={series} brief={Boolean(numbers)} />}
        </Suspense>
        {side === "edit" && !numbers && !isGroup && <ColumnPanel series={series} />}
        {forOne ? (
          <OneSeriesOnly what={forOne} />
        ) : (
          !(numbers && side === "edit") && <Panel series={series} />
        )}
        {side === "edit" && !numbers && series.time && (
          <section key={id} aria-label="Calendar">
            <LazyFold title="Calendar: time zone, holidays, events">
              <CalendarPanel series={series} />
            </LazyFold>
            <ActionButton
              look="labelled"
              action={ACTIONS.week}
              hint="See the mean week, and drag its shape"
            />
          </section>
        )}
        <Suspense>{side === "edit" && !numbers && <GridPanel series={series} />}</Suspense>
        {numbers}
        <Suspense>{drawn && <TakesPanel />}</Suspense>
      </div>
      <div>
        <EditList />
        <FilePanel />
      </div>
    </>
  );
}
