import type { Series, TimeAxis } from "../../src/data/series.ts";
import { spacingOf } from "../../src/data/step.ts";
import { clamp, lowerBound } from "../../src/math/vector.ts";
import { memoize } from "../memoize.ts";
import { useView } from "../view.ts";
import { currentLanes, currentSeries } from "../workspace.ts";

export type Range = readonly [number, number];

const MIN_ROWS_SHOWN = 4;
/** The first and last rows sit a little inside the frame, where they can be grabbed. */
const END_MARGIN = 0.012;

/** Beside the forecast panel the axis runs on by this share, to leave room for dragging the edge. */
export const FUTURE_ROOM = 0.25;

const rowNumbers = memoize(({ values }: Series) => values.map((_, row) => row));

/** Where each row sits on the horizontal axis: its time, or else its number. */
export function positionsOf(series: Series): Float64Array {
  return series.time?.instants ?? rowNumbers(series);
}

const SAMPLED_ROWS = 2000;

/** The usual time from one row to the next. */
export const stepOf = memoize(
  (series: Series) => spacingOf(positionsOf(series).subarray(0, SAMPLED_ROWS)).step,
);

/** The local clock's minutes east of UTC at the row nearest to an instant. */
export function offsetNear({ instants, local, offsets }: TimeAxis, instant: number): number {
  return (local ?? offsets)?.[nearestRow(instants, instant)] ?? 0;
}

/** From the earliest row of any lane to the latest. */
export function fullRange(): Range {
  const ends = currentLanes()
    .map(positionsOf)
    .flatMap((xs) => [xs[0], xs[xs.length - 1]]);
  const [start, end] = ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : [0, 0];
  const room = useView.getState().side === "forecast" ? FUTURE_ROOM * (end - start) : 0;
  return end > start ? [start, end + room] : [start - 1, end + 1];
}

export function withMargin([start, end]: Range): Range {
  return [start - END_MARGIN * (end - start), end + END_MARGIN * (end - start)];
}

export function nearestRow(xs: Float64Array, x: number): number {
  const next = Math.min(lowerBound(xs, x), xs.length - 1);
  return next > 0 && x - xs[next - 1] < xs[next] - x ? next - 1 : next;
}

export function visibleRange(): Range {
  return useView.getState().range ?? fullRange();
}

/** Shows a range, slid and narrowed as needed to stay within the series. */
export function showRange([start, end]: Range): void {
  const [first, last] = fullRange();
  const left = clamp(start, first, last - (end - start));
  useView.setState({ range: end - start >= last - first ? null : [left, left + end - start] });
}

/** Slides the view just far enough to show a position. */
export function reveal(x: number): void {
  const [start, end] = visibleRange();
  const margin = 0.1 * (end - start);
  const shift = x < start ? x - margin - start : x > end ? x + margin - end : 0;
  if (shift !== 0) showRange([start + shift, end + shift]);
}

/** A width times `factor`, but never too narrow to hold a few rows. */
export function zoomedWidth(width: number, factor: number): number {
  const [first, last] = fullRange();
  return Math.max(width * factor, (MIN_ROWS_SHOWN * (last - first)) / (currentSeries()?.values.length ?? 1));
}

/** Multiplies the visible width by `factor`, keeping the point a `share` of the way across where it is. */
export function zoom(factor: number, share = 0.5): void {
  const [start, end] = visibleRange();
  const width = zoomedWidth(end - start, factor);
  const fixed = start + share * (end - start);
  showRange([fixed - share * width, fixed + (1 - share) * width]);
}

/** Slides the view by a share of its width. */
export function pan(share: number): void {
  const [start, end] = visibleRange();
  showRange([start + share * (end - start), end + share * (end - start)]);
}
