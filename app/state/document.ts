import { create } from "zustand";
import type { Edit, EditList } from "../../src/edits/schema.ts";
import type { Table } from "../../src/table/table.ts";

export interface OpenFile {
  readonly name: string;
  readonly table: Table;
  readonly absentRows: number;
  /** Who published a sample. */
  readonly credit?: string;
}

export interface DocumentState {
  readonly file: OpenFile | null;
  readonly list: EditList;
  readonly past: readonly EditList[];
  readonly future: readonly EditList[];
  /** The list as it was when the gesture in progress began. */
  readonly beforeGesture: EditList | null;
}

export const NO_EDITS: EditList = { version: 1, seed: 0, edits: [] };

export function documentOf(file: OpenFile | null): DocumentState {
  return { file, list: NO_EDITS, past: [], future: [], beforeGesture: null };
}

export const useDocument = create<DocumentState>(() => documentOf(null));

/** Shows new edits as part of a gesture, which becomes one step of history when it is committed. */
export function amend(edits: readonly Edit[]): void {
  useDocument.setState(({ list, beforeGesture }) => ({
    list: { ...list, edits },
    beforeGesture: beforeGesture ?? list,
  }));
}

export function commit(): void {
  const { list, beforeGesture, past } = useDocument.getState();
  if (!beforeGesture) return;
  const unchanged = JSON.stringify(list) === JSON.stringify(beforeGesture);
  useDocument.setState({
    beforeGesture: null,
    ...(unchanged ? {} : { past: [...past, beforeGesture], future: [] }),
  });
}

export function cancelGesture(): void {
  useDocument.setState(({ list, beforeGesture }) => ({ list: beforeGesture ?? list, beforeGesture: null }));
}

/** One step of history. */
export function change(update: Partial<EditList>): void {
  commit();
  const { list, past } = useDocument.getState();
  const next = { ...list, ...update };
  if (JSON.stringify(next) !== JSON.stringify(list))
    useDocument.setState({ list: next, past: [...past, list], future: [] });
}

export function undo(): void {
  commit();
  const { list, past, future } = useDocument.getState();
  const previous = past.at(-1);
  if (previous) useDocument.setState({ list: previous, past: past.slice(0, -1), future: [list, ...future] });
}

export function redo(): void {
  commit();
  const { list, past, future } = useDocument.getState();
  if (future[0]) useDocument.setState({ list: future[0], past: [...past, list], future: future.slice(1) });
}

export function currentEdits(): readonly Edit[] {
  return useDocument.getState().list.edits;
}
