import { clamp, lowerBound } from "../../src/math/vector.ts";
import type { Series } from "../../src/table/series.ts";
import { currentSeries } from "../state/results.ts";
import { useView } from "../state/view.ts";

export type Range = readonly [number, number];

const MIN_ROWS_SHOWN = 4;
/** The first and last rows sit a little inside the frame, where they can be grabbed. */
const END_MARGIN = 0.012;

const rowNumbers = new WeakMap<Series, Float64Array>();

/** Where each row sits on the horizontal axis: its time, or else its number. */
export function positionsOf(series: Series): Float64Array {
  if (series.time) return series.time.instants;
  const numbers = rowNumbers.get(series) ?? series.values.map((_, row) => row);
  rowNumbers.set(series, numbers);
  return numbers;
}

export function fullRange(xs: Float64Array): Range {
  const [start, end] = [xs[0], xs[xs.length - 1]];
  return end > start ? [start, end] : [start - 1, end + 1];
}

export function withMargin([start, end]: Range): Range {
  return [start - END_MARGIN * (end - start), end + END_MARGIN * (end - start)];
}

export function nearestRow(xs: Float64Array, x: number): number {
  const next = Math.min(lowerBound(xs, x), xs.length - 1);
  return next > 0 && x - xs[next - 1] < xs[next] - x ? next - 1 : next;
}

export function visibleRange(series: Series): Range {
  return useView.getState().range ?? fullRange(positionsOf(series));
}

/** Shows a range, slid and narrowed as needed to stay within the series. */
export function showRange([start, end]: Range): void {
  const series = currentSeries();
  if (!series) return;
  const [first, last] = fullRange(positionsOf(series));
  const left = clamp(start, first, last - (end - start));
  useView.setState({ range: end - start >= last - first ? null : [left, left + end - start] });
}

/** Multiplies the visible width by `factor`, keeping the point a `share` of the way across where it is. */
export function zoom(factor: number, share = 0.5): void {
  const series = currentSeries();
  if (!series) return;
  const [start, end] = visibleRange(series);
  const xs = positionsOf(series);
  const [first, last] = fullRange(xs);
  const width = Math.max((end - start) * factor, (MIN_ROWS_SHOWN * (last - first)) / xs.length);
  const fixed = start + share * (end - start);
  showRange([fixed - share * width, fixed + (1 - share) * width]);
}

/** Slides the view by a share of its width. */
export function pan(share: number): void {
  const series = currentSeries();
  if (!series) return;
  const [start, end] = visibleRange(series);
  showRange([start + share * (end - start), end + share * (end - start)]);
}
