import { create } from "zustand";
import type { Edit, EditList } from "../../src/edits/schema.ts";
import type { ReadOptions } from "../../src/io/table.ts";
import { FIRST_SCENARIO } from "../../src/project/project.ts";
import type { TableFacts } from "../../src/workspace/services/files.ts";

/** A file that has yet to be read. */
export interface Source {
  readonly name: string;
  readonly bytes: Blob;
  readonly options: ReadOptions;
  /** Who published a sample. */
  readonly credit?: string;
  /** What the command line's server calls the file, if it came from there. */
  readonly origin?: string;
}

export interface OpenFile extends Source {
  readonly table: TableFacts;
}

/** One named version of the edits, with its own history. */
export interface Scenario {
  readonly name: string;
  readonly list: EditList;
  readonly past: readonly EditList[];
  readonly future: readonly EditList[];
}

/** The scenario that is showing, and what surrounds it. */
export interface DocumentState extends Scenario {
  /** The document's key in the browser's store. */
  readonly id: string;
  /** The stored document that this one is a copy of, because another tab has that open. */
  readonly borrowedFrom?: string;
  readonly file: OpenFile | null;
  /** The other scenarios. The one showing stands among them at `active`. */
  readonly others: readonly Scenario[];
  readonly active: number;
  /** The list as it was when the gesture in progress began. */
  readonly beforeGesture: EditList | null;
}

export const NO_EDITS: EditList = { version: 1, seed: 0, edits: [] };
export const BLANK: Scenario = { name: FIRST_SCENARIO, list: NO_EDITS, past: [], future: [] };
const MAX_HISTORY = 200;

export const useDocument = create<DocumentState>(() => ({ id: "", file: null, ...showing([BLANK], 0) }));

/** The part of the state that shows one of several scenarios. */
export function showing(scenarios: readonly Scenario[], active: number): Omit<DocumentState, "id" | "file"> {
  return { ...scenarios[active], others: scenarios.toSpliced(active, 1), active, beforeGesture: null };
}

/** Every scenario in order, without a gesture that is still in progress. */
export function scenariosOf({
  name,
  list,
  past,
  future,
  others,
  active,
  beforeGesture,
}: DocumentState): Scenario[] {
  return others.toSpliced(active, 0, { name, list: beforeGesture ?? list, past, future });
}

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
    ...(unchanged ? {} : { past: [...past.slice(1 - MAX_HISTORY), beforeGesture], future: [] }),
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
    useDocument.setState({ list: next, past: [...past.slice(1 - MAX_HISTORY), list], future: [] });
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
