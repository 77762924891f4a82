import type { Span } from "../../src/edits/periods.ts";
import type { Frame } from "./frame.ts";
import type { Bar, Pen, Stroke } from "./pen.ts";

const DENSE_PIXELS_PER_ROW = 0.5;

/** Calls `visit` with the rows that fall in each pixel column, so that the work of drawing follows the width. */
function forEachColumn(
  frame: Frame,
  rows: Span,
  visit: (first: number, last: number, x: number) => void,
): void {
  const { xs } = frame;
  for (let first = rows.first, last = first; first <= rows.last; first = ++last) {
    const end = frame.x.invert(Math.floor(frame.x(xs[first])) + 1);
    while (last < rows.last && xs[last + 1] < end) last++;
    visit(first, last, frame.x(xs[first]));
  }
}

/**
 * Paints a line through `values`, broken where they are missing. Rows that share a pixel column become one bar
 * from their least to their greatest, so spikes survive; bars are also far quicker to paint than a dense zigzag.
 */
export function paintLine(
  pen: Pen,
  frame: Frame,
  values: ArrayLike<number>,
  stroke: Stroke,
  rows = frame.rows,
  offset = 0,
): void {
  const path = new Path2D();
  const bars: Bar[] = [];
  const dense = frame.pixelsPerRow < DENSE_PIXELS_PER_ROW;
  let [previousX, previous] = [NaN, NaN];
  forEachColumn(frame, rows, (first, last, x) => {
    let [entry, low, high, exit] = [NaN, Infinity, -Infinity, NaN];
    for (let row = first; row <= last; row++) {
      const value = values[row - offset];
      if (Number.isNaN(value)) continue;
      if (Number.isNaN(entry)) entry = value;
      if (value < low) low = value;
      if (value > high) high = value;
      exit = value;
    }
    const [fromX, from] = [previousX, previous];
    [previousX, previous] = [x, exit];
    if (Number.isNaN(entry)) return;
    const joined = !Number.isNaN(from);
    if (dense) {
      const beside = joined && x - fromX < 2;
      const [top, bottom] = beside ? [Math.max(high, from), Math.min(low, from)] : [high, low];
      bars.push({ x, top: frame.y(top), bottom: frame.y(bottom) });
      if (joined && !beside) {
        path.moveTo(fromX, frame.y(from));
        path.lineTo(x, frame.y(entry));
      }
    } else {
      // A value between two gaps would otherwise have no length.
      if (!joined) path.moveTo(x - 1, frame.y(entry));
      for (const value of low === high ? [entry] : [entry, low, high, exit]) path.lineTo(x, frame.y(value));
    }
  });
  pen.stroke(path, stroke);
  pen.bars(bars, stroke);
}

/** The area between two curves. */
export function traceBand(frame: Frame, low: Float64Array, high: Float64Array): Path2D {
  const path = new Path2D();
  let previous: { x: number; top: number; bottom: number } | null = null;
  forEachColumn(frame, frame.rows, (first, last, x) => {
    let [least, most, open] = [Infinity, -Infinity, false];
    for (let row = first; row <= last; row++) {
      if (low[row] < least) least = low[row];
      if (high[row] > most) most = high[row];
      open ||= high[row] > low[row];
    }
    const column =
      least <= most && (open || first === last) ? { x, top: frame.y(most), bottom: frame.y(least) } : null;
    if (previous && column) {
      path.moveTo(previous.x, previous.top);
      path.lineTo(x, column.top);
      path.lineTo(x, column.bottom);
      path.lineTo(previous.x, previous.bottom);
    }
    previous = column;
  });
  return path;
}

/** A strip, `height` pixels tall along the bottom, under the rows that pass `test`. */
export function traceRows(frame: Frame, height: number, test: (row: number) => boolean): Path2D {
  const path = new Path2D();
  forEachColumn(frame, frame.rows, (first, last) => {
    let row = first;
    while (row <= last && !test(row)) row++;
    if (row > last) return;
    const [left, right] = frame.edgesOf({ first, last });
    path.rect(left, frame.box.bottom - height, Math.max(1.5, right - left), height);
  });
  return path;
}
