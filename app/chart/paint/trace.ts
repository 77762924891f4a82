import type { Span } from "../../../src/data/spans.ts";
import { lowerBound } from "../../../src/math/vector.ts";
import { memoize } from "../../memoize.ts";
import type { Range } from "../axis.ts";
import { extentOf } from "../envelope.ts";
import type { Frame } from "../frame.ts";
import { nextInRuns, type Runs } from "../runs.ts";
import type { Bar, Pen, Stroke } from "./pen.ts";

const DENSE_PIXELS_PER_ROW = 0.5;

/** The rows that fall in one pixel column. */
interface PixelColumn extends Span {
  readonly x: number;
}

/** Only the columns that hold rows, so that the work of drawing follows the width and not the data. */
const columnsOf = memoize((frame: Frame): PixelColumn[] => {
  const { xs, rows } = frame;
  const columns: PixelColumn[] = [];
  for (let first = rows.first; first <= rows.last; first = columns[columns.length - 1].last + 1) {
    const x = frame.x(xs[first]);
    const next = lowerBound(xs, frame.x.invert(Math.floor(x) + 1));
    columns.push({ x, first, last: Math.min(rows.last, Math.max(first, next - 1)) });
  }
  return columns;
});

const originalExtents = new WeakMap<PixelColumn, Range>();

/** Under a drag the frame stays the same, so columns that no edit touches need looking at only once. */
function extentIn(column: PixelColumn, frame: Frame, values: Float64Array, changed: Runs): Range {
  const { first, last } = column;
  if (nextInRuns(changed, first) <= last) return extentOf(values, first, last);
  const extent = originalExtents.get(column) ?? extentOf(frame.series.values, first, last);
  originalExtents.set(column, extent);
  return extent;
}

export interface Part {
  /** The only rows where `values` differ from the series' own. */
  readonly changed?: Runs;
  /** Only the columns that hold one of these rows, or one beside them, are painted. */
  readonly within?: Runs;
  /** The row that `values` starts at. */
  readonly offset?: number;
}

/**
 * Paints a line through `values`, broken where they are missing. Rows that share a pixel column become one bar
 * from their least to their greatest, so spikes survive; bars are also far quicker to paint than a dense zigzag.
 */
export function paintLine(
  pen: Pen,
  frame: Frame,
  values: Float64Array,
  stroke: Stroke,
  { changed, within, offset = 0 }: Part = {},
): void {
  const path = new Path2D();
  const bars: Bar[] = [];
  const dense = frame.pixelsPerRow < DENSE_PIXELS_PER_ROW;
  let [previousX, previous] = [NaN, NaN];
  const columns = columnsOf(frame);
  for (let index = 0; index < columns.length; index++) {
    const column = columns[index];
    const { x } = column;
    if (!pen.reaches(x, (columns[index + 1]?.x ?? x) - (columns[index - 1]?.x ?? x) + 4)) {
      previous = NaN;
      continue;
    }
    const [first, last] = [
      Math.max(0, column.first - offset),
      Math.min(values.length - 1, column.last - offset),
    ];
    const [fromX, from] = [previousX, previous];
    previous = NaN;
    if (first > last || (within && nextInRuns(within, column.first - 1) > column.last + 1)) continue;
    const [low, high] = changed ? extentIn(column, frame, values, changed) : extentOf(values, first, last);
    if (low > high) continue;
    const entry = Number.isNaN(values[first]) ? low : values[first];
    const exit = Number.isNaN(values[last]) ? high : values[last];
    [previousX, previous] = [x, exit];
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
  }
  pen.stroke(path, stroke);
  pen.bars(bars, stroke);
}

/** The area between two curves, where they differ. */
export function traceBand(frame: Frame, low: Float64Array, high: Float64Array, open: Runs): Path2D {
  const path = new Path2D();
  let previous: { x: number; top: number; bottom: number } | null = null;
  for (const { first, last, x } of columnsOf(frame)) {
    const [least, most] = [extentOf(low, first, last)[0], extentOf(high, first, last)[1]];
    const result = least <= most && nextInRuns(open, first - 1) <= last + 1;
    const column = result ? { x, top: frame.y(most), bottom: frame.y(least) } : null;
    if (previous && column) {
      path.moveTo(previous.x, previous.top);
      path.lineTo(x, column.top);
      path.lineTo(x, column.bottom);
      path.lineTo(previous.x, previous.bottom);
    }
    previous = column;
  }
  return path;
}

/** The left and right edges of the rows in `runs`, joined where they share or neighbour pixel columns. */
function edgesOfRuns(frame: Frame, runs: Runs, span: Span = frame.rows): [number, number][] {
  const holdsOne = ({ first, last }: Span): boolean =>
    nextInRuns(runs, Math.max(first, span.first)) <= Math.min(last, span.last);
  const marked = runs.length === 0 ? [] : columnsOf(frame).filter(holdsOne);
  const edges: [number, number][] = [];
  for (let from = 0, to = 0; from < marked.length; from = ++to) {
    while (marked[to + 1]?.first === marked[to].last + 1) to++;
    edges.push(frame.edgesOf({ first: marked[from].first, last: marked[to].last }));
  }
  return edges;
}

/** A strip along the bottom under the rows in `runs`, wide enough to see however few they are. */
export function traceRuns(frame: Frame, runs: Runs): Path2D {
  const path = new Path2D();
  for (const [left, right] of edgesOfRuns(frame, runs)) {
    const width = Math.max(3, right - left);
    path.rect((left + right - width) / 2, frame.box.bottom - 3, width, 3);
  }
  return path;
}

/** The lane's whole height, over the rows of a span that are in `runs`. */
export function traceStripes(frame: Frame, runs: Runs, span: Span): Path2D {
  const path = new Path2D();
  const { top, bottom } = frame.box;
  for (const [left, right] of edgesOfRuns(frame, runs, span))
    path.rect(left, top, right - left, bottom - top);
  return path;
}
