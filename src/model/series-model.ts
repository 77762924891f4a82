import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { cover } from "../data/spans.ts";
import { InputError } from "../errors.ts";
import { countPresent, extent } from "../math/vector.ts";
import { quoted } from "../phrases.ts";
import { contextFor } from "./prior/stretch.ts";
import { fitYearly } from "./prior/yearly.ts";

/** Readings this far below zero, against the peak, are a meter's noise at rest. */
const NOISE_BELOW_ZERO = 0.03;
const COMMON_ZEROS = 0.2;

/** What is known about a series as a whole, whatever is asked of it. The prior is fitted locally, to stretches of it. */
export interface SeriesModel {
  readonly series: Series;
  /** The series without the values that are being replaced, so that a spike cannot distort the prior. */
  readonly values: Float64Array;
  /** The usual level of each row's time of year, where stretches are too short to show it. */
  readonly yearly: Float64Array | null;
  readonly neverNegative: boolean;
  /** Whether zero means "nothing" here, as in sales or rain, and not just a point on a scale. */
  readonly proportional: boolean;
  /** The rows either side of an edit that the prior is fitted to. */
  readonly context: number;
}

/** `removed` are the spans whose values are being replaced, and `locked` those that keep theirs even so. */
export function modelOf(
  series: Series,
  removed: readonly Span[] = [],
  locked: readonly Span[] = [],
): SeriesModel {
  const { length } = series.values;
  const [gone, kept] = [cover(removed, length), cover(locked, length)];
  const values =
    removed.length > 0
      ? series.values.map((value, row) => (gone[row] && !kept[row] ? NaN : value))
      : series.values;
  if (countPresent(values) === 0) {
    throw new InputError(`${quoted(series.name)} has no values to work from. Keep at least one.`);
  }
  const [least, most] = extent(values);
  const yearly = fitYearly(values, series.time);
  return {
    series,
    values,
    yearly: yearly && values.map((_, row) => yearly(row)),
    neverNegative: least >= 0,
    proportional:
      least >= -NOISE_BELOW_ZERO * most ||
      values.filter((value) => value === 0).length > COMMON_ZEROS * length,
    context: contextFor(series.time, length),
  };
}
