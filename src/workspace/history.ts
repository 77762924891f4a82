import type { Edit, EditList } from "../edits/registry.ts";
import type { Context } from "./context.ts";
import { revisionOf } from "./scenario.ts";

const MAX_HISTORY = 200;

const same = (a: EditList, b: EditList): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The commands that change the edits of the scenario that is showing. */
export function createHistory({ get, set }: Context) {
  /** Shows new edits as part of a gesture, which becomes one step of history when it is committed. */
  function amend(edits: readonly Edit[]): void {
    const { list, stored, beforeGesture } = get();
    set({ ...revisionOf({ ...list, edits }), beforeGesture: beforeGesture ?? { list, stored } });
  }

  function commit(): void {
    const { list, beforeGesture, past } = get();
    if (!beforeGesture) return;
    const step = { past: [...past.slice(1 - MAX_HISTORY), beforeGesture], future: [] };
    set({ beforeGesture: null, ...(same(list, beforeGesture.list) ? {} : step) });
  }

  function cancelGesture(): void {
    set({ ...get().beforeGesture, beforeGesture: null });
  }

  /** One step of history. */
  function change(update: Partial<EditList>): void {
    commit();
    const { list, stored, past } = get();
    const next = { ...list, ...update };
    if (!same(next, list))
      set({ ...revisionOf(next), past: [...past.slice(1 - MAX_HISTORY), { list, stored }], future: [] });
  }

  function undo(): void {
    commit();
    const { list, stored, past, future } = get();
    if (past.length > 0)
      set({ ...past.at(-1), past: past.slice(0, -1), future: [{ list, stored }, ...future] });
  }

  function redo(): void {
    commit();
    const { list, stored, past, future } = get();
    if (future.length > 0) set({ ...future[0], past: [...past, { list, stored }], future: future.slice(1) });
  }

  return { amend, commit, cancelGesture, change, undo, redo };
}

export type History = ReturnType<typeof createHistory>;
