import { rowsOf } from "../../src/data/spans.ts";
import { clamp, mean } from "../../src/math/vector.ts";
import { valuesOn } from "../edits/selection.ts";
import { memoize } from "../memoize.ts";
import type { Frame, Point } from "./frame.ts";
import type { Mark } from "./marks.ts";

/** Half the height of the error bar of an edit with no confidence at all. */
export const DOUBT_PIXELS = 60;
/** The handle of a sure edit keeps this far from its target: clear of an anchor, and below it of its reach. */
const CLEARANCE = { above: 22, below: 44, forFingers: 12 };
const MARGIN = 10;

/** The end of an edit's error bar. The further that is from the target, the lower the confidence. */
export interface ConfidenceHandle extends Point {
  readonly mark: Mark;
  readonly confidence: number;
  readonly target: Point;
  /** -1 if doubt grows upwards, and 1 where there is no room for that. */
  readonly direction: 1 | -1;
}

export function confidenceHandle(frame: Frame, mark: Mark, touch: boolean): ConfidenceHandle | null {
  const { part, levels } = mark;
  if (!mark.draggable || (part.role !== "point" && part.role !== "sum" && part.role !== "level")) return null;
  const x = part.role === "point" ? frame.xOf(part.first) : frame.middleOf(part);
  const row = clamp(frame.rowAt(x), part.first, part.last);
  const level = part.role === "level" ? part.curve[row - part.first] : levels[0]?.value;
  const y = frame.y(part.role === "point" ? part.value : level);
  if (Number.isNaN(y)) return null;
  const extra = touch ? CLEARANCE.forFingers : 0;
  const [top, bottom] = [frame.box.top + MARGIN, frame.box.bottom - MARGIN];
  const direction = y - top > Math.min(CLEARANCE.above + extra + DOUBT_PIXELS, bottom - y) ? -1 : 1;
  const distance =
    CLEARANCE[direction < 0 ? "above" : "below"] + extra + DOUBT_PIXELS * (1 - part.confidence);
  return {
    mark,
    confidence: part.confidence,
    target: { x, y },
    direction,
    x,
    y: clamp(y + direction * distance, top, bottom),
  };
}

/** How far the series lies above a part's curve, or else above zero, on average over its rows. */
export const heightOf = memoize((values: Float64Array, part: Mark["part"]): number => {
  const own = rowsOf(part.only ? valuesOn(values, part) : values, part);
  return mean(part.role === "level" ? own.map((value, i) => value - part.curve[i]) : own);
});
