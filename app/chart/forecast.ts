import type { Series } from "../../src/data/series.ts";
import type { Span } from "../../src/data/spans.ts";
import type { ForecastReport } from "../../src/engine/forecast-report.ts";
import type { Band } from "../../src/engine/takes.ts";
import type { RevisionResult } from "../../src/workspace/scenario.ts";
import { forecastOf } from "../../src/workspace/scenario.ts";
import { positionsOf } from "./axis.ts";
import type { Frame, Point } from "./frame.ts";

/** The usual step is taken over this many of the latest rows, so that a weekend does not set it. */
const RECENT_ROWS = 60;
const GRIP_RISE = 22;

const bands = new WeakMap<ForecastReport, Band>();

/** The band of a series' extension on all its rows, and missing on those that are not new. */
export function forecastBand(result: RevisionResult, series: Series, newRows: Span | null): Band | null {
  const forecast = forecastOf(result, series);
  if (!forecast || !newRows) return null;
  const onRows = (edge: readonly number[]): Float64Array => {
    const values = new Float64Array(series.values.length).fill(NaN);
    values.set(edge.slice(0, series.appended), newRows.first);
    return values;
  };
  const band = bands.get(forecast) ?? { low: onRows(forecast.low), high: onRows(forecast.high) };
  bands.set(forecast, band);
  return band;
}

/** About how far along the axis each further row will lie. */
export function stepAhead(series: Series): number {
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
