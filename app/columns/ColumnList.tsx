import { lazy, type MouseEvent, type ReactElement, Suspense, useMemo, useRef } from "react";
import { useShallow } from "zustand/react/shallow";
import type { Series } from "../../src/data/series.ts";
import { groupBehind } from "../../src/workspace/groups/curve.ts";
import { lanesOf } from "../../src/workspace/state.ts";
import { useView } from "../view.ts";
import { useSeries, useWorkspace } from "../workspace.ts";
import { showColumn } from "./columns.ts";
import { LaneButton } from "./LaneButton.tsx";
import { Sparkline } from "./Sparkline.tsx";

/** From so many series on, the list is a tree that can be searched. */
const TREE_FROM = 13;

const SeriesTree = lazy(() => import("./SeriesTree.tsx"));

export function ColumnList(): ReactElement | null {
  const all = useWorkspace(({ result }) => result.originals);
  const file = useWorkspace(({ id }) => id);
  const current = useSeries();
  const { column, group, lanes } = useView(
    useShallow(({ column, group, lanes }) => ({ column, group, lanes })),
  );
  const selected = useMemo(() => groupBehind(current)?.members ?? (current ? [current] : []), [current]);
  if (all.length < 2 || !current) return null;
  const props = { all, selected, lanes: lanesOf(all, { column, group, lanes }) };
  return (
    <nav aria-label="Columns" className={all.length < TREE_FROM ? undefined : "many"}>
      <Suspense>
        {all.length < TREE_FROM ? <FewColumns {...props} /> : <SeriesTree key={file} {...props} />}
      </Suspense>
    </nav>
  );
}

export interface ListProps {
  readonly all: readonly Series[];
  readonly selected: readonly Series[];
  readonly lanes: readonly Series[];
}

function FewColumns({ all, selected, lanes }: ListProps): ReactElement {
  /** Where a range starts. */
  const pivot = useRef(0);
  const choose = async (index: number, { shiftKey, ctrlKey, metaKey }: MouseEvent): Promise<void> => {
    if (selected.length === 1) pivot.current = all.indexOf(selected[0]);
    if (!shiftKey && !ctrlKey && !metaKey) return showColumn(all[index].name);
    const { selectSeries, toggleSeries } = await import("./selecting.ts");
    if (shiftKey) selectSeries(all.slice(Math.min(index, pivot.current), Math.max(index, pivot.current) + 1));
    else toggleSeries([all[index]]);
  };
  return (
    <ul>
      {all.map((series, index) => (
        <li key={series.name} className={selected.includes(series) ? "current" : undefined}>
          <button
            type="button"
            className="column"
            title={`${series.name}\nWith Ctrl, ⌘ or Shift, select several`}
            aria-current={selected.includes(series)}
            onClick={(event) => void choose(index, event)}
          >
            <span>{series.name}</span>
            <Sparkline series={series} />
          </button>
          <LaneButton series={series} lanes={lanes} />
        </li>
      ))}
    </ul>
  );
}
