import {
  bridgeGaps,
  countPresent,
  differences,
  dot,
  extent,
  mean,
  minus,
  presentEnd,
  standardDeviation,
} from "../../math/vector.ts";
import { type Autoregression, fitAutoregression } from "./autoregression.ts";
import { type Chain, fitChain } from "./chain.ts";
import { type Calendar, fitSeasons, type Seasons } from "./season.ts";
import { slotsOf, spreadOut } from "./timeline.ts";

/** With more of its grid absent than this allows, a series counts as uneven. */
const MAX_SLOTS_PER_ROW = 1.5;
/** In log-likelihood. */
const SEASON_EVIDENCE = 10;

/** A linear-Gaussian model of one stretch of a series: baseline plus autoregression. */
export interface Prior extends Autoregression, Seasons, Pick<Calendar, "holidays"> {
  /** Takes the autoregression's place where steps are uneven. */
  readonly chain: Chain | null;
  readonly elapsed: Float64Array;
  /** Level or drift, plus the seasonal profile and holidays, at each row. */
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

export type Seasonality = Pick<Prior, "ticks" | "periods">;

/** Fits the rows that are not missing. At least one must be present. `given` is a part of them known from elsewhere. */
export function fitPrior(values: Float64Array, calendar: Calendar, given?: Float64Array): Prior {
  const centre = mean(values);
  const [least, ceiling] = extent(values);
  const spread = least < ceiling ? standardDeviation(values) : Math.abs(centre) || 1;
  const { elapsed, holidays } = calendar;
  const explained = (row: number): number => (given?.[row] ?? 0) + (holidays?.added[row] ?? 0);
  // Fitting in standard units makes values near 1e-9 and 1e12 behave alike.
  const standard = values.map((value, i) => (value - centre - explained(i)) / spread);
  const slots = slotsOf(elapsed);
  const regular =
    elapsed.every(Number.isInteger) && slots[slots.length - 1] < MAX_SLOTS_PER_ROW * slots.length;
  const { seasons, chain } = regular
    ? { seasons: fitSeasons(standard, calendar), chain: null }
    : fitUneven(standard, calendar);
  const unseasonal = minus(standard, seasons.profile);
  // Beside a chain, the autoregression only describes rows to the network.
  const known = regular ? spreadOut(unseasonal, slots) : unseasonal;
  const remainder = bridgeGaps(known).subarray(
    known.findIndex((value) => !Number.isNaN(value)),
    presentEnd(known),
  );
  const { filter, variance, baseline } = fitAutoregression(remainder, countPresent(values));
  const steps = differences(remainder);
  return {
    filter,
    variance: variance * spread ** 2,
    chain: chain && { ...chain, scale: spread },
    elapsed,
    holidays,
    periods: seasons.periods,
    profile: seasons.profile.map((value) => value * spread),
    baseline: seasons.profile.map(
      (value, i) => centre + explained(i) + (value + (chain ? 0 : baseline(slots[i]))) * spread,
    ),
    ticks: calendar.ticks,
    spread,
    stepSize: spread * Math.sqrt(Math.max(variance, dot(steps, steps) / steps.length || 0)),
    floor: Math.min(least, 0),
    ceiling,
  };
}

/** Slots blur the time of an uneven row, so seasons count only where the chain does clearly better with them. */
function fitUneven(values: Float64Array, calendar: Calendar): { seasons: Seasons; chain: Chain } {
  const plain = fitChain(values, calendar.elapsed);
  const seasons = fitSeasons(values, calendar);
  const unseasonal = minus(values, seasons.profile);
  const seasonal = seasons.periods.length > 0 ? fitChain(unseasonal, calendar.elapsed) : plain;
  return seasonal.likelihood > plain.likelihood + SEASON_EVIDENCE
    ? { seasons, chain: seasonal.chain }
    : { seasons: { periods: [], profile: new Float64Array(values.length) }, chain: plain.chain };
}
