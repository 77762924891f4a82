import { Precision } from "../../src/data/precision.ts";
import type { Series } from "../../src/data/series.ts";
import type { Span } from "../../src/data/spans.ts";
import { clamp, lowerBound } from "../../src/math/vector.ts";
import { nearestRow, positionsOf, type Range, withMargin } from "./axis.ts";
import type { Scale } from "./scale.ts";
import { linearScale } from "./scale.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

/** Room above and below the data to drag into, as a share of its height. */
const HEADROOM = 0.22;

/** The rows in a range, and one more on each side so that the line runs off the edge. */
export function rowsIn(xs: Float64Array, [start, end]: Range): Span {
  return {
    first: Math.max(0, lowerBound(xs, start) - 1),
    last: Math.min(xs.length - 1, lowerBound(xs, end)),
  };
}

/** The vertical range for data of some extent. It grows only for `extras` that would not fit, so edits rarely move the axis. */
export function fitValues(data: Range, extras: readonly Range[]): Range {
  let [low, high] = data;
  if (low > high) [low, high] = [0, 1];
  const room = HEADROOM * (high - low || Math.abs(high) || 1);
  let [bottom, top] = [low >= 0 ? Math.max(low - room, -room / 4) : low - room, high + room];
  for (const [least, most] of extras) {
    const margin = (top - bottom) / 50;
    if (least < bottom + margin) bottom = least - 4 * margin;
    if (most > top - margin) top = most + 4 * margin;
  }
  return [bottom, top];
}

/** Converts between rows and values, and pixels. */
export class Frame {
  readonly xs: Float64Array;
  readonly x: Scale;
  readonly y: Scale;
  readonly rows: Span;

  constructor(
    readonly series: Series,
    readonly box: Box,
    readonly range: Range,
    readonly values: Range,
  ) {
    this.xs = positionsOf(series);
    this.x = linearScale(withMargin(range), [box.left, box.right]);
    this.y = linearScale(values, [box.bottom, box.top]);
    this.rows = rowsIn(this.xs, withMargin(range));
  }

  get pixelsPerRow(): number {
    return (this.box.right - this.box.left) / Math.max(1, this.rows.last - this.rows.first);
  }

  xOf(row: number): number {
    return this.x(this.xs[clamp(row, 0, this.xs.length - 1)]);
  }

  rowAt(x: number): number {
    return nearestRow(this.xs, this.x.invert(x));
  }

  /** A span's left and right edge, halfway to the rows beside it. */
  edgesOf({ first, last }: Span): [number, number] {
    return [(this.xOf(first - 1) + this.xOf(first)) / 2, (this.xOf(last) + this.xOf(last + 1)) / 2];
  }

  /** The middle of as much of a span as is in view. */
  middleOf(span: Span): number {
    const [left, right] = this.edgesOf(span);
    return (Math.max(left, this.box.left) + Math.min(right, this.box.right)) / 2;
  }

  /** A value with no more digits than a pixel can mean, or than `decimals`. */
  tidy(value: number, decimals = this.series.decimals): number {
    const perPixel = (this.values[1] - this.values[0]) / (this.box.bottom - this.box.top);
    return new Precision(
      Math.min(decimals, Math.max(0, Math.ceil(-Math.log10(perPixel)))),
      Math.abs(value),
    ).round(value);
  }
}
