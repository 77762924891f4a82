import { type Shown, valuesOf } from "../state/results.ts";
import { reducedMotion } from "../state/theme.ts";

const EASE_MS = 160;
/** Blending more rows than this would cost a frame, and at that zoom the change is too fine to see. */
const MAX_ROWS = 50_000;

/** Blends a preview into each better answer to the same edits, so that the curve never snaps. */
export class Easing {
  private last: { given: Shown; painted: Shown } | null = null;
  private from: { shown: Shown; time: number } | null = null;

  get moving(): boolean {
    return this.from !== null;
  }

  /** What to paint at this moment in place of `given`. */
  frameOf(given: Shown): Shown {
    const { last } = this;
    const now = performance.now();
    if (last && given !== last.given) {
      const improves = last.given.list === given.list && !last.given.settled && !reducedMotion.matches;
      this.from = improves ? { shown: last.painted, time: now } : null;
    }
    if (this.from && now >= this.from.time + EASE_MS) this.from = null;
    const { from } = this;
    const painted = from ? blend(given, from.shown, (1 - (now - from.time) / EASE_MS) ** 3) : given;
    this.last = { given, painted };
    return painted;
  }
}

/** `shown`, with a `share` of the way back to `before` still to go. */
function blend(shown: Shown, before: Shown, share: number): Shown {
  const edited = shown.edited.map((series) => {
    const [old, values] = [before, shown].map((one) => valuesOf(one, series));
    if (values.length > MAX_ROWS) return { ...series, values };
    return { ...series, values: values.map((value, row) => value + (share * (old[row] - value) || 0)) };
  });
  return { ...shown, edited, arriving: undefined };
}
