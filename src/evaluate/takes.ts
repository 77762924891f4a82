import type { Edit, EditList } from "../edits/registry.ts";
import { isDrawn } from "../edits/terms.ts";
import { InputError } from "../errors.ts";
import { clamp, quantile } from "../math/vector.ts";

/** With this many takes, a further one falls between their least and greatest nine times in ten. */
const BAND_TAKES = 19;
const BAND_TAIL = 0.05;
/** One edit's takes come in fans of this many. */
const FAN_TAKES = 7;

export interface Band {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

/** The same edits under `count` seeds in a row, starting with the list's own. */
export function variantLists(list: EditList, count: number): EditList[] {
  if (!list.edits.some(isDrawn)) {
    throw new InputError(
      'Variants differ only where values are drawn anew. Add a "regenerate", "fill" or "extend" edit.',
    );
  }
  return Array.from({ length: count }, (_, index) => ({ ...list, seed: (list.seed ?? 0) + index }));
}

/** The lists whose results make up a band. A median says nothing about spread, so every fill is sampled. */
export function bandLists(list: EditList): EditList[] {
  const edits = list.edits.map(
    (edit): Edit => ("mode" in edit && edit.mode === "likely" ? { ...edit, mode: "sample" } : edit),
  );
  return variantLists({ ...list, edits }, BAND_TAKES);
}

/** Whether an edit samples its rows anew, and so has takes of its own. */
export function isRedrawn(edit: Edit | undefined): boolean {
  return edit !== undefined && "redraw" in edit && isDrawn(edit);
}

/** The take that the edit at `index` has; with null, that of the whole list, which is its seed. */
export function takeOf(list: EditList, index: number | null): number {
  return (index === null ? list.seed : Reflect.get(list.edits[index] ?? {}, "take")) ?? 0;
}

export function withTake(list: EditList, index: number | null, take: number): EditList {
  if (index === null) return { ...list, seed: take };
  return {
    ...list,
    edits: list.edits.with(index, { ...list.edits[index], take: take || undefined } as Edit),
  };
}

/** The lists of the fan that one edit's take is in. Choosing another of them leaves the fan as it is. */
export function fanLists(list: EditList, index: number): EditList[] {
  const first = FAN_TAKES * Math.floor(takeOf(list, index) / FAN_TAKES);
  return Array.from({ length: FAN_TAKES }, (_, place) => withTake(list, index, first + place));
}

/** At each row, the range that should hold nine takes in ten; of fewer takes than a band has, their whole range. */
export function bandOf(takes: readonly Float64Array[]): Band {
  const [low, high] = [takes[0].slice(), takes[0].slice()];
  const tail = clamp((BAND_TAIL * (takes.length + 1) - 1) / (takes.length - 1), 0, 0.5) || 0;
  const sorted = new Float64Array(takes.length);
  for (let row = 0; row < low.length; row++) {
    if (takes.every((take) => take[row] === low[row]) || Number.isNaN(low[row])) continue;
    for (let take = 0; take < takes.length; take++) sorted[take] = takes[take][row];
    sorted.sort();
    [low[row], high[row]] = [quantile(sorted, tail), quantile(sorted, 1 - tail)];
  }
  return { low, high };
}
