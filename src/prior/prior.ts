import {
  bridgeGaps,
  countPresent,
  differences,
  dot,
  extent,
  mean,
  standardDeviation,
} from "../math/vector.ts";
import { type Autoregression, fitAutoregression } from "./autoregression.ts";
import { type Calendar, fitSeasons, type Seasons } from "./season.ts";

/** A linear-Gaussian model of one stretch of a series: baseline plus autoregression. */
export interface Prior extends Autoregression, Seasons {
  /** Level or drift, plus the seasonal profile, at each row. */
  readonly baseline: Float64Array;
  readonly ticks: Int32Array;
  /** The stretch's standard deviation; never zero. */
  readonly spread: number;
  /** The typical size of a step from row to row that the baseline does not explain. */
  readonly stepSize: number;
  /** Zero for a stretch that is never negative, otherwise its least value. */
  readonly floor: number;
  readonly ceiling: number;
}

/** Fits the rows that are not missing. At least one must be present. `yearly` is a slow pattern known from elsewhere. */
export function fitPrior(values: Float64Array, calendar: Calendar, yearly?: Float64Array): Prior {
  const centre = mean(values);
  const [least, ceiling] = extent(values);
  const spread = least < ceiling ? standardDeviation(values) : Math.abs(centre) || 1;
  // Fitting in standard units makes values near 1e-9 and 1e12 behave alike.
  const standard = values.map((value, i) => (value - centre - (yearly?.[i] ?? 0)) / spread);
  const seasons = fitSeasons(standard, calendar);
  const first = values.findIndex((value) => !Number.isNaN(value));
  const last = values.findLastIndex((value) => !Number.isNaN(value));
  const remainder = bridgeGaps(standard.map((value, i) => value - seasons.profile[i])).subarray(
    first,
    last + 1,
  );
  const { filter, variance, baseline } = fitAutoregression(remainder, countPresent(values));
  const steps = differences(remainder);
  return {
    filter,
    variance: variance * spread ** 2,
    periods: seasons.periods,
    profile: seasons.profile.map((value) => value * spread),
    baseline: seasons.profile.map((value, i) => centre + (yearly?.[i] ?? 0) + (value + baseline(i)) * spread),
    ticks: calendar.ticks,
    spread,
    stepSize: spread * Math.sqrt(Math.max(variance, dot(steps, steps) / steps.length || 0)),
    floor: Math.min(least, 0),
    ceiling,
  };
}
