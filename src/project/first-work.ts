import type { Patch } from "../data/patch.ts";
import type { Context } from "../model/context.ts";

/** A piece of work as the first release stored it, under a key of its own making. */
export interface KeyedPatch extends Patch {
  readonly key: string;
}

/** The task that a key stands for, and as far as it tells them, its column and one of its rows. */
interface Identity {
  readonly task: string;
  readonly column?: string;
  readonly row?: number;
}

const TASKS: Record<string, string> = {
  fill: "draw",
  regenerate: "draw",
  extend: "extend",
  refine: "refine",
};

/** Hands each stored patch to the task that made it, when the same list is worked out again. */
export function recallFrom(stored: readonly KeyedPatch[]): NonNullable<Context["recall"]> {
  // They are in the order in which they were made, which is that in which they will be asked for.
  const waiting = stored.map((patch) => ({ ...identify(patch.key), patch, taken: false }));
  return (task, column, { first, last }) => {
    const own = waiting.filter(
      ({ row = first, ...one }) =>
        one.task === task && (one.column ?? column) === column && first <= row && row <= last,
    );
    const found = own.find(({ taken }) => !taken) ?? own.at(-1);
    if (found) found.taken = true;
    return found?.patch;
  };
}

function identify(key: string): Identity {
  try {
    if (key.startsWith("[")) {
      const [head, second, third, fourth] = JSON.parse(key);
      if (typeof second === "number") return { task: "draw", column: head, row: third.first };
      if (head === "outlook") return { task: "forecast", column: second, row: third };
      return head === "note"
        ? { task: "guess", row: third }
        : { task: "respond", column: third[0], row: fourth };
    }
    // The column's name, all that led up to the work, and last its own constraints.
    const column: string = JSON.parse(/^"(\\.|[^"\\])*"/.exec(key)?.[0] ?? "");
    const [{ type, first }] = JSON.parse(key.slice(key.lastIndexOf('[{"type":')));
    return type === "evidence"
      ? { task: "inform", column }
      : { task: TASKS[type] ?? "solve", column, row: first };
  } catch {
    return { task: "" };
  }
}
