import type { TimeAxis } from "../../data/series.ts";
import type { Span } from "../../data/spans.ts";
import { Recent } from "../../math/recent.ts";
import { addScaled, clamp, countPresent, gather, rowsWhere, withRows } from "../../math/vector.ts";
import { autocovariance } from "./autoregression.ts";
import { calendarOf } from "./calendar.ts";
import { posteriorOf } from "./posterior.ts";
import { fitPrior, type Prior } from "./prior.ts";
import { fitYearly } from "./yearly.ts";

/** The rows around an edit, and the prior fitted to them. */
export interface Stretch extends Span {
  readonly prior: Prior;
  /** For how many rows a departure from the usual pattern tends to last. */
  readonly persistence: number;
}

/** Rows taken on each side of an edit; the network was trained on stretches of about twice this. */
const CONTEXT = 1000;
/** Stretches start and end on multiples of this, so that nearby edits share one fit. */
const ALIGNMENT = 512;
const MIN_PRESENT = 500;
const MAX_PERSISTENCE = 100;

/** Fits the prior where it is needed, so the cost of an edit does not grow with the file. */
export class Stretches {
  private readonly fits = new Recent<Stretch>();
  private readonly context: number;
  private readonly yearly: ((row: number) => number) | null;

  /** At least one of `values` must be present. */
  constructor(
    private readonly values: Float64Array,
    private readonly time: TimeAxis | null,
  ) {
    const { periods } = calendarOf(time, 0, Math.min(values.length, CONTEXT));
    this.yearly = fitYearly(values, time);
    this.context = Math.max(CONTEXT, ...periods.map((period) => 2 * period));
  }

  around(span: Span): Stretch {
    const { first, last } = this.rowsAround(span, this.context);
    return this.fits.get(`${first}-${last}`, () => this.fit(first, last));
  }

  private rowsAround(span: Span, context: number): Span {
    const { length } = this.values;
    const start = Math.floor((span.first - context) / ALIGNMENT) * ALIGNMENT;
    const size = Math.min(length, Math.ceil((span.last + context - start) / ALIGNMENT) * ALIGNMENT);
    const first = clamp(start, 0, length - size);
    const enough = size === length || countPresent(this.values.subarray(first, first + size)) >= MIN_PRESENT;
    return enough ? { first, last: first + size - 1 } : this.rowsAround(span, 2 * context);
  }

  private fit(first: number, last: number): Stretch {
    const values = this.values.subarray(first, last + 1);
    const { yearly } = this;
    const calendar = calendarOf(this.time, first, values.length);
    const prior = fitPrior(values, calendar, yearly ? values.map((_, i) => yearly(first + i)) : undefined);
    const departures = impute(prior, values).map((value, i) => value - prior.baseline[i]);
    const covariances = autocovariance(departures, Math.min(MAX_PERSISTENCE, values.length - 1));
    const faded = covariances.findIndex((covariance) => !(covariance > covariances[0] / Math.E));
    return { first, last, prior, persistence: faded < 0 ? covariances.length : Math.max(1, faded) };
  }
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
