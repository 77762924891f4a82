import { useCallback, useSyncExternalStore } from "react";
import type { StoreApi } from "zustand";

/** Figures that change faster than this cannot be read anyway. */
const READING_MS = 100;

const waiting = new Set<() => void>();
let timer: ReturnType<typeof setInterval> | null = null;

function catchUp(): void {
  const updates = [...waiting];
  waiting.clear();
  for (const update of updates) update();
}

/** While the chart is dragged, it gets every frame, and the panels beside it follow at a reading pace. */
export function slowPanels(slow: boolean): void {
  if (timer !== null) clearInterval(timer);
  timer = slow ? setInterval(catchUp, READING_MS) : null;
  catchUp();
}

/** A store's hook, for a panel whose figures change in every frame of a drag. */
export function usePaced<State, Value>(
  store: Pick<StoreApi<State>, "getState" | "subscribe">,
  select: (state: State) => Value,
): Value {
  const subscribe = useCallback(
    (update: () => void) => store.subscribe(() => (timer === null ? update() : waiting.add(update))),
    [store],
  );
  return useSyncExternalStore(subscribe, () => select(store.getState()));
}
