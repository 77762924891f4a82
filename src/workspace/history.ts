import { entriesOf } from "../edits/list.ts";
import type { Edit, EditList } from "../edits/registry.ts";
import type { Offer } from "../evaluate/offers.ts";
import { amended } from "../evaluate/offers.ts";
import { clamp } from "../math/vector.ts";
import type { Context } from "./context.ts";
import { revisionOf } from "./scenario.ts";

const MAX_HISTORY = 200;

const same = (a: EditList, b: EditList): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The commands that change the edits of the scenario that is showing. */
export function createHistory({ get, set }: Context) {
  /**
   * Shows new edits as part of a gesture, which becomes one step of history when it is committed. They take the place
   * of those that show, and the later ones stay. `dragged` is the index of the one that follows the pointer.
   */
  function amend(edits: readonly Edit[], dragged: number | null = null): void {
    const { list, stored, beforeGesture } = get();
    set({
      ...revisionOf({ ...list, edits: withLater(edits) }),
      dragged,
      beforeGesture: beforeGesture ?? { list, stored },
    });
  }

  function withLater(edits: readonly Edit[]): readonly Edit[] {
    const { list, later } = get();
    return later > 0 ? [...edits, ...list.edits.slice(-later)] : edits;
  }

  function commit(): void {
    const { list, beforeGesture, past } = get();
    if (!beforeGesture) return;
    const step = { past: [...past.slice(1 - MAX_HISTORY), beforeGesture], future: [] };
    set({ beforeGesture: null, ...(same(list, beforeGesture.list) ? {} : step) });
  }

  function cancelGesture(): void {
    set({ ...get().beforeGesture, dragged: null, beforeGesture: null });
  }

  /** One step of history, on the whole list. All of it shows afterwards, but for the last `later` edits. */
  function change(update: Partial<Omit<EditList, "version">>, later = 0): void {
    commit();
    const { list, stored, past } = get();
    const next = { ...list, ...update };
    if (same(next, list)) return;
    set({
      ...revisionOf(next),
      later,
      dragged: null,
      past: [...past.slice(1 - MAX_HISTORY), { list, stored }],
      future: [],
    });
  }

  /** One step of history, in which `edits` take the place of those that show. */
  function changeShown(edits: readonly Edit[]): void {
    change({ edits: withLater(edits) }, get().later);
  }

  /** Shows the series as it was after an edit and those solved with it; with null, as it is now. */
  function rewind(index: number | null): void {
    commit();
    const { list, dragged } = get();
    const { edits } = list;
    const last = entriesOf(edits)
      .find((entry) => index !== null && entry.includes(index))
      ?.at(-1);
    // A drag that was just released must still come to its end.
    const hidden = last !== undefined && dragged !== null && dragged > last;
    set({ later: last === undefined ? 0 : edits.length - 1 - last, ...(hidden && { dragged: null }) });
  }

  /** Moves an edit, with those solved with it, some places up or down the list. Returns its new index. */
  function moveEdit(index: number, by: number): number {
    const { edits } = get().list;
    const entries = entriesOf(edits);
    const from = entries.findIndex((entry) => entry.includes(index));
    const order = entries
      .toSpliced(from, 1)
      .toSpliced(clamp(from + by, 0, entries.length - 1), 0, entries[from])
      .flat();
    change({ edits: order.map((old) => edits[old]) });
    return order.indexOf(index);
  }

  function acceptOffer({ changes }: Offer): void {
    change(amended(get().list, changes));
  }

  function undo(): void {
    commit();
    const { list, stored, past, future } = get();
    if (past.length > 0)
      set({
        ...past.at(-1),
        later: 0,
        dragged: null,
        past: past.slice(0, -1),
        future: [{ list, stored }, ...future],
      });
  }

  function redo(): void {
    commit();
    const { list, stored, past, future } = get();
    if (future.length > 0)
      set({
        ...future[0],
        later: 0,
        dragged: null,
        past: [...past, { list, stored }],
        future: future.slice(1),
      });
  }

  return { amend, commit, cancelGesture, change, changeShown, rewind, moveEdit, acceptOffer, undo, redo };
}

export type History = ReturnType<typeof createHistory>;
