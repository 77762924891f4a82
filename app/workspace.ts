import { useSyncExternalStore } from "react";
import type { Series } from "../src/data/series.ts";
import type { Edit, EditList } from "../src/edits/registry.ts";
import { seriesShown, shownList } from "../src/workspace/scenario.ts";
import { lanesOf, type WorkspaceState } from "../src/workspace/state.ts";
import type { Workspace } from "../src/workspace/workspace.ts";
import { usePaced } from "./controls/pace.ts";
import { memoize } from "./memoize.ts";
import { useView } from "./view.ts";

/** The one workspace that the page shows. It is handed over before anything renders. */
export let workspace: Workspace;

export function attachWorkspace(given: Workspace): void {
  workspace = given;
}

export function useWorkspace<Value>(select: (state: WorkspaceState) => Value): Value {
  return useSyncExternalStore(workspace.subscribe, () => select(workspace.getState()));
}

/** Calls `listener` whenever the workspace or the view changes, until the returned function is called. */
export function subscribeToAll(listener: () => void): () => void {
  const subscriptions = [workspace.subscribe(listener), useView.subscribe(listener)];
  return () => {
    for (const unsubscribe of subscriptions) unsubscribe();
  };
}

const shownEdits = memoize((list: EditList, later: number) => shownList({ list, later }).edits);

/** The edits whose result shows. */
export function currentEdits(): readonly Edit[] {
  const { list, later } = workspace.getState();
  return shownEdits(list, later);
}

/** The same for a panel, at the pace of a reader. */
export function useEdits(): readonly Edit[] {
  const list = usePaced(workspace, (state) => state.list);
  const later = usePaced(workspace, (state) => state.later);
  return shownEdits(list, later);
}

/** The series that edits go to. It may be a group's curve. */
export function currentSeries(): Series | undefined {
  return seriesShown(workspace.getState().result, useView.getState());
}

export function useSeries(): Series | undefined {
  const column = useView((view) => view.column);
  const group = useView((view) => view.group);
  return useWorkspace(({ result }) => seriesShown(result, { column, group }));
}

export function currentLanes(): Series[] {
  return lanesOf(workspace.getState().result.originals, useView.getState());
}
