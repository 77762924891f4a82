import type { Group } from "../../src/data/groups.ts";
import type { Series } from "../../src/data/series.ts";
import type { ForecastReport } from "../../src/edits/report.ts";
import type { Band } from "../../src/evaluate/takes.ts";
import { LIMITS } from "../../src/limits.ts";
import { clamp } from "../../src/math/vector.ts";
import { groupBehind } from "../../src/workspace/groups/curve.ts";
import { bandOfSum } from "../../src/workspace/groups/sum-band.ts";
import { forecastOf, type RevisionResult } from "../../src/workspace/scenario.ts";
import { positionsOf, visibleRange, withMargin } from "../chart/axis.ts";
import type { Frame, Point } from "../chart/frame.ts";
import type { Drag } from "../chart/gestures/drags.ts";
import { memoize } from "../memoize.ts";
import { useView } from "../view.ts";
import { extendTo } from "./extending.ts";

/** The usual step is taken over this many of the latest rows, so that a weekend does not set it. */
const RECENT_ROWS = 60;
const GRIP_RISE = 22;

/** The band of a series' extension on all its rows, and missing on those that are not new. */
export function forecastBand(result: RevisionResult, series: Series): Band | null {
  const group = groupBehind(series);
  if (group) return series.appended && !group.odd ? bandOfGroup(result, group) : null;
  const forecast = forecastOf(result, series);
  return forecast && series.appended ? bandOnRows(forecast, series) : null;
}

const bandOfGroup = memoize((result: RevisionResult, group: Group): Band | null => {
  const band = bandOfSum(result, group);
  if (!band) return null;
  const [low, high] = [band.low, band.high].map((edge) =>
    group.series.values.map((_, row) => edge[row - band.first] ?? NaN),
  );
  return { low, high };
});

const bandOnRows = memoize(({ low, high }: ForecastReport, { values, appended = 0 }: Series): Band => {
  const onRows = (edge: readonly number[]): Float64Array => {
    const all = new Float64Array(values.length).fill(NaN);
    all.set(edge.slice(0, appended), values.length - appended);
    return all;
  };
  return { low: onRows(low), high: onRows(high) };
});

/** About how far along the axis each further row will lie. */
function stepAhead(series: Series): number {
  const xs = positionsOf(series);
  const rows = Math.min(RECENT_ROWS, xs.length - 1);
  return (xs[xs.length - 1] - xs[xs.length - 1 - rows]) / rows || 1;
}

/** The grip at the series' right edge, or where that is being dragged to; null if the edge is out of view. */
export function edgeGrip({ series, xs, x, box }: Frame, horizon: number | null): Point | null {
  const further = horizon === null ? 0 : horizon - (series.appended ?? 0);
  const at = x(xs[xs.length - 1] + further * stepAhead(series));
  if (horizon === null && (at > box.right || at < box.left)) return null;
  return { x: Math.min(at, box.right), y: box.bottom - GRIP_RISE };
}

/** Each horizon means a new table and a new backtest, so the drag only moves an outline. */
export function dragEdge({ series, box }: Frame, press: Point): Drag {
  // The forecast panel brings room on the right to drag into.
  useView.setState({ side: "forecast", span: null });
  const [start, end] = withMargin(visibleRange());
  const rowsPerPixel = (end - start) / (box.right - box.left) / stepAhead(series);
  return ({ x }) => {
    const horizon = Math.round((series.appended ?? 0) + (x - press.x) * rowsPerPixel);
    useView.setState({ horizon: clamp(horizon, 0, LIMITS.steps) });
  };
}

/** Extends as far as the edge was dragged, if it was. */
export function releaseEdge(): void {
  const { horizon } = useView.getState();
  if (horizon === null) return;
  useView.setState({ horizon: null });
  extendTo(horizon);
}
