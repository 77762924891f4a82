import type { EditList } from "../edits/registry.ts";
import { lastRegrid } from "../edits/terms.ts";
import type { Frame } from "../evaluate/evaluator.ts";
import { isRedrawn } from "../evaluate/takes.ts";
import type { Context } from "./context.ts";
import { shownList } from "./scenario.ts";

/** Is told of a step of the reverse loop, and of the whole list that stood when it was asked for. */
type Watcher = (frame: Frame, list: EditList) => void;

/** The steps of a redraw's reverse loop. They are for looking at, and are sent only while somebody watches. */
export function createSteps(context: Context) {
  const { get } = context;
  const watchers = new Set<Watcher>();
  /** The latest list that the settling worker was given, for its first step or for all of them. */
  let given: EditList | null = null;
  let peeking = false;

  function watchSteps(watcher: Watcher): () => void {
    watchers.add(watcher);
    return () => void watchers.delete(watcher);
  }

  /** Whether there are steps to show. Those before an insertion or a new grid are on other rows than the chart's. */
  function areWanted(): boolean {
    const { edits } = shownList(get());
    const first = watchers.size > 0 ? edits.findIndex(isRedrawn) : -1;
    const inserts = edits.some(({ type, enabled = true }, at) => at > first && type === "insert" && enabled);
    return first >= 0 && first > lastRegrid(edits) && !inserts;
  }

  /** Takes note that the list is about to be settled, and returns what its steps go to, if they are wanted. */
  function follow(): ((frame: Frame) => void) | null {
    const { list, key } = get();
    given = list;
    if (!areWanted()) return null;
    return (frame) => {
      if (get().key === key) for (const watcher of watchers) watcher(frame, list);
    };
  }

  /**
   * A resting pointer cannot be told from a moving one within a few passes, so every move of a redrawing edit gets its
   * first step. Returns whether the settling worker is at that, or will be next.
   */
  function peek(): boolean {
    const { list, beforeGesture, dragged } = get();
    if (!beforeGesture || !isRedrawn(list.edits[dragged ?? -1]) || !areWanted()) return false;
    if (peeking || given === list) return true;
    peeking = true;
    const show = follow();
    void context.settler.firstStep(shownList(get())).then(({ value }) => {
      peeking = false;
      if (value && get().beforeGesture) show?.(value);
      peek();
    });
    return true;
  }

  return { watchSteps, follow, peek };
}

export type Steps = ReturnType<typeof createSteps>;
