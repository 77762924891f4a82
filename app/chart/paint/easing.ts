import { type RevisionResult, valuesOf } from "../../../src/workspace/scenario.ts";
import { currentLanes } from "../../workspace.ts";

const EASE_MS = 160;
/** Blending more rows than this would cost a frame, and at that zoom the change is too fine to see. */
const MAX_ROWS = 50_000;

/** Blends a preview into each better answer to the same edits, so that the curve never snaps. */
export class Easing {
  private last: { given: RevisionResult; painted: RevisionResult } | null = null;
  private from: { result: RevisionResult; time: number } | null = null;

  get moving(): boolean {
    return this.from !== null;
  }

  /** What to paint at this moment in place of `given`. */
  frameOf(given: RevisionResult): RevisionResult {
    const { last } = this;
    const now = performance.now();
    if (last && given !== last.given) {
      const improves = last.given.list === given.list && !last.given.settled;
      this.from =
        improves && !matchMedia("(prefers-reduced-motion: reduce)").matches
          ? { result: last.painted, time: now }
          : null;
    }
    if (this.from && now >= this.from.time + EASE_MS) this.from = null;
    const { from } = this;
    const painted = from ? blend(given, from.result, (1 - (now - from.time) / EASE_MS) ** 3) : given;
    this.last = { given, painted };
    return painted;
  }
}

/** `result`, with a `share` of the way back to `before` still to go. */
function blend(result: RevisionResult, before: RevisionResult, share: number): RevisionResult {
  const blended = currentLanes().flatMap((series) => {
    const [old, values] = [before, result].map((one) => valuesOf(one, series));
    if (values.length > MAX_ROWS || old === values) return [];
    const between = values.map((value, row) => value + (share * (old[row] - value) || 0));
    return { name: series.name, values: between, causes: [] };
  });
  return { ...result, edited: [...result.edited, ...blended], partial: undefined };
}
