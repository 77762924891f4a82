import type { Edit, EditList } from "../edits/registry.ts";
import { isDrawn } from "../edits/terms.ts";
import { InputError } from "../errors.ts";
import { clamp, quantile } from "../math/vector.ts";

/** With this many takes, a further one falls between their least and greatest nine times in ten. */
const BAND_TAKES = 19;
const BAND_TAIL = 0.05;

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
  const edits = list.edits.map((edit): Edit => ("mode" in edit ? { ...edit, mode: "sample" } : edit));
  return variantLists({ ...list, edits }, BAND_TAKES);
}

/** At each row, the range that should hold nine takes in ten. */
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
