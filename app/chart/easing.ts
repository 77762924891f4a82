import type { Shown } from "../state/results.ts";
import { reducedMotion } from "../state/theme.ts";

const EASE_MS = 160;
/** Blending more rows than this would cost a frame, and at that zoom the change is too fine to see. */
const MAX_ROWS = 50_000;

/** Blends a preview into the settled result that replaces it, so that the curve never snaps. */
export class Easing {
  private last: Shown | null = null;
  private from: { shown: Shown; time: number } | null = null;

  get moving(): boolean {
    return this.from !== null;
  }

  /** What to paint at this moment in place of `shown`. */
  frameOf(shown: Shown): Shown {
    const { last } = this;
    const now = performance.now();
    if (last && shown.edited !== last.edited) {
      const settles = last.list === shown.list && !last.settled && !last.arriving && !reducedMotion.matches;
      this.from = settles ? { shown: last, time: now } : null;
    }
    this.last = shown;
    if (this.from && now >= this.from.time + EASE_MS) this.from = null;
    const { from } = this;
    if (!from) return shown;
    const left = (1 - (now - from.time) / EASE_MS) ** 3;
    const edited = shown.edited.map((series) => {
      const before = from.shown.edited.find(({ name }) => name === series.name)?.values;
      if (!before || before.length > MAX_ROWS) return series;
      return {
        ...series,
        values: series.values.map((value, row) => value + (left * (before[row] - value) || 0)),
      };
    });
    return { ...shown, edited };
  }
}
