import type { TimeAxis } from "../../data/series.ts";
import type { Span } from "../../data/spans.ts";
import { rowsOf } from "../../data/spans.ts";
import {
  addScaled,
  clamp,
  countPresent,
  gather,
  movingAverage,
  rowsWhere,
  withoutRows,
  withRows,
} from "../../math/vector.ts";
import { HolidayEffects } from "../holidays/effects.ts";
import type { Holidays } from "../holidays/learn.ts";
import { autocovariance } from "./autoregression.ts";
import { calendarOf } from "./calendar.ts";
import { findOutliers } from "./outliers.ts";
import { posteriorOf } from "./posterior.ts";
import { fitPrior, type Prior } from "./prior.ts";

/** The rows around an edit, and the prior fitted to them. */
export interface Stretch extends Span {
  readonly prior: Prior;
  /** For how many rows a departure from the usual pattern tends to last. */
  readonly persistence: number;
  /** The rows, counted from its first, that the prior was not fitted to. New values take no lead from them either. */
  readonly outliers: Int32Array;
}

/** Rows taken on each side of an edit; the network was trained on stretches of about twice this. */
const CONTEXT = 1000;
/** Stretches start and end on multiples of this, so that nearby edits share one fit. */
const ALIGNMENT = 512;
const MIN_PRESENT = 500;
const MAX_PERSISTENCE = 100;
/** What lasts longer than this, and than two seasons, counts as trend. */
const TREND_ROWS = 28;

/** The rows that a stretch takes on each side: two of the series' longest cycles at least. */
export function contextFor(time: TimeAxis | null, length: number): number {
  const { periods } = calendarOf(time, 0, Math.min(length, CONTEXT));
  return Math.max(CONTEXT, ...periods.map((period) => 2 * period));
}

/** The rows of the stretch around a span. At least one of `values` must be present. */
export function stretchRows(values: Float64Array, span: Span, context: number): Span {
  const { length } = values;
  const start = Math.floor((span.first - context) / ALIGNMENT) * ALIGNMENT;
  const size = Math.min(length, Math.ceil((span.last + context - start) / ALIGNMENT) * ALIGNMENT);
  const first = clamp(start, 0, length - size);
  const enough = size === length || countPresent(values.subarray(first, first + size)) >= MIN_PRESENT;
  return enough ? { first, last: first + size - 1 } : stretchRows(values, span, 2 * context);
}

export function fitStretch(
  rows: Span,
  all: Float64Array,
  time: TimeAxis | null,
  yearly: Float64Array | null,
  holidays?: Holidays,
): Stretch {
  const effects = HolidayEffects.on(rows, all, time, holidays);
  const calendar = { ...calendarOf(time, rows.first, rows.last - rows.first + 1), holidays: effects };
  const outliers = findOutliers(effects?.ordinary ?? rowsOf(all, rows), calendar);
  const values = withoutRows(rowsOf(all, rows), outliers);
  const prior = fitPrior(values, calendar, yearly ? rowsOf(yearly, rows) : undefined);
  return {
    first: rows.first,
    last: rows.last,
    prior,
    outliers,
    persistence: persistenceOf(departuresOf(prior, values)),
  };
}

/** A stretch's rows of a series without its outliers, but for those that are being worked on. */
export function trustedIn(
  stretch: Stretch,
  all: Float64Array,
  kept: Int32Array = new Int32Array(),
): Float64Array {
  return withoutRows(
    rowsOf(all, stretch),
    stretch.outliers.filter((row) => !kept.includes(row)),
  );
}

/** For how many rows a departure from the seasons and from the local trend tends to last. */
export function fitDepartureRows(rows: Span, all: Float64Array, prior: () => Prior): number {
  const values = rowsOf(all, rows);
  const departures = departuresOf(prior(), withoutRows(values, findOutliers(values, prior())));
  const trend = movingAverage(
    departures,
    Math.min(departures.length, Math.max(TREND_ROWS, 2 * (prior().periods[0] ?? 0))),
  );
  return persistenceOf(departures.map((value, i) => value - trend[i]));
}

function departuresOf(prior: Prior, values: Float64Array): Float64Array {
  return impute(prior, values).map((value, i) => value - prior.baseline[i]);
}

function persistenceOf(departures: Float64Array): number {
  const covariances = autocovariance(departures, Math.min(MAX_PERSISTENCE, departures.length - 1));
  const faded = covariances.findIndex((covariance) => !(covariance > covariances[0] / Math.E));
  return faded < 0 ? covariances.length : Math.max(1, faded);
}

/** A stretch with each missing value replaced by what the prior expects there. */
export function impute(prior: Prior, values: Float64Array): Float64Array {
  const missing = rowsWhere(values.length, (row) => Number.isNaN(values[row]));
  if (missing.length === 0) return values.slice();
  const departures = values.map((value, row) => value - prior.baseline[row]);
  const expected = posteriorOf(prior, missing).mean(departures);
  addScaled(expected, gather(prior.baseline, missing), 1);
  return withRows(values, missing, expected);
}
