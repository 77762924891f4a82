import { bridgeGaps, clamp, countPresent, extent } from "../../math/vector.ts";
import { autocovariance } from "../prior/autoregression.ts";

/** One statistic of the same rows, before and after the edits. */
export interface Comparison {
  readonly x: readonly (number | string)[];
  readonly before: readonly number[];
  readonly after: readonly number[];
}

export interface Diagnostics {
  /** The share of rows in each band of values. */
  readonly distribution: Comparison;
  /** By lag in rows. */
  readonly autocorrelation: Comparison;
  /** Power by period in rows. */
  readonly spectrum: Comparison;
}

const BINS = 24;
const MAX_LAG = 400;
const SHOWN_LAGS = 60;
const FREQUENCIES = 120;

export function diagnosticsOf(before: Float64Array, after: Float64Array): Diagnostics {
  const pair = (x: Comparison["x"], measure: (values: Float64Array) => Iterable<number>): Comparison => ({
    x,
    before: [...measure(before)],
    after: [...measure(after)],
  });
  const lags = clamp(Math.floor(before.length / 3), 1, MAX_LAG);
  const covariances = new Map(
    [before, after].map((values) => [values, autocovariance(bridgeGaps(values), lags)]),
  );
  const covariancesOf = (values: Float64Array): Float64Array => covariances.get(values) ?? new Float64Array();
  const [low, high] = extent(Float64Array.of(...extent(before), ...extent(after)).filter(Number.isFinite));
  const width = (high - low || 1) / BINS;
  const shownLags = Math.min(lags, SHOWN_LAGS) + 1;
  const periods = Array.from({ length: FREQUENCIES }, (_, i) => 2 * lags ** (i / (FREQUENCIES - 1)));
  return {
    distribution: pair(
      Array.from({ length: BINS }, (_, bin) => low + (bin + 0.5) * width),
      (values) => histogram(values, low, width),
    ),
    autocorrelation: pair([...Array(shownLags).keys()], (values) =>
      covariancesOf(values)
        .slice(0, shownLags)
        .map((covariance) => covariance / covariancesOf(values)[0]),
    ),
    spectrum: pair(periods, (values) => periods.map((period) => powerAt(period, covariancesOf(values)))),
  };
}

function histogram(values: Float64Array, low: number, width: number): Float64Array {
  const shares = new Float64Array(BINS);
  const share = 1 / countPresent(values);
  for (const value of values) {
    if (!Number.isNaN(value)) shares[Math.min(BINS - 1, Math.floor((value - low) / width))] += share;
  }
  return shares;
}

/** Blackman and Tukey's estimate with Parzen's window, which is never negative. */
function powerAt(period: number, covariances: Float64Array): number {
  return covariances.reduce((power, covariance, lag) => {
    const share = lag / covariances.length;
    const weight = share < 0.5 ? 1 - 6 * share ** 2 * (1 - share) : 2 * (1 - share) ** 3;
    return power + (lag === 0 ? 1 : 2) * weight * covariance * Math.cos((2 * Math.PI * lag) / period);
  }, 0);
}
