import {
  bridgeGaps,
  correlation,
  fitLine,
  mean,
  minus,
  movingAverage,
  presentEnd,
  rowsWhere,
} from "../../math/vector.ts";
import { autocovariance } from "./autoregression.ts";

/** Where each row falls on the calendar, so that seasons stay in step across skipped or repeated rows. */
export interface Calendar {
  /** Each row's time, counted in the file's usual steps. */
  readonly ticks: Int32Array;
  /** The lengths of a day, week or year in those steps, shortest first. */
  readonly periods: readonly number[];
  /** The time elapsed at each row; see `elapsedOver`. */
  readonly elapsed: Float64Array;
  /** Where some rows are holidays or the like: what that adds to each row, and which are always zero. */
  readonly holidays?: { readonly added: Float64Array; readonly closed: Uint8Array };
}

export interface Seasons {
  /** The periods that the data bears out, shortest first. */
  readonly periods: readonly number[];
  /** Their summed pattern at each row, with mean near zero. */
  readonly profile: Float64Array;
}

const MAX_DETECTED_PERIOD = 400;
/** A season must explain this share of what is left to count as one. */
const MIN_EXPLAINED = 0.01;
/** The correlation that odd and even cycles must reach. */
const MIN_AGREEMENT = 0.1;
/** A harmonic must have this many times the power of the noise around it. */
const NOISE_MARGIN = 2;

export function plainCalendar(length: number, periods: readonly number[] = []): Calendar {
  const ticks = rowsWhere(length, () => true);
  return { ticks, periods, elapsed: Float64Array.from(ticks) };
}

export function fitSeasons(values: Float64Array, calendar: Calendar): Seasons {
  // Rows that are yet to come get a profile, but must not pass for further cycles.
  const known = values.subarray(0, presentEnd(values));
  const line = fitLine(known, calendar.elapsed);
  const remainder = minus(known, line);
  const profile = new Float64Array(values.length);
  const periods: number[] = [];
  const tryPeriod = (period: number): void => {
    if (period < 2 || period * 2 > known.length) return;
    const pattern = fitPattern(remainder, calendar.ticks, period);
    if (!pattern) return;
    periods.push(period);
    for (let i = 0; i < values.length; i++) {
      const value = pattern[calendar.ticks[i] % period];
      profile[i] += value;
      if (i < known.length) remainder[i] -= value;
    }
  };
  calendar.periods.forEach(tryPeriod);
  if (periods.length === 0) {
    const period = detectPeriod(bridgeGaps(remainder));
    // Days usually come in weeks; the fit rejects the guess where they do not.
    if (period) [period, period * 7].forEach(tryPeriod);
  }
  return { periods, profile };
}

/** The first lag whose autocorrelation peak is nearly the tallest, or 0. */
function detectPeriod(values: Float64Array): number {
  const maxLag = Math.min(Math.floor(values.length / 3) + 1, MAX_DETECTED_PERIOD);
  const covariances = autocovariance(values, maxLag);
  let trough = Infinity;
  const heights = covariances.map((covariance, lag) => {
    trough = Math.min(trough, covariance);
    const peak = covariance > covariances[lag - 1] && covariance >= covariances[lag + 1];
    return peak && covariance > 0.15 * covariances[0] ? (covariance - trough) / covariances[0] : 0;
  });
  const tallest = Math.max(...heights);
  if (tallest < Math.max(0.1, 3 / Math.sqrt(values.length))) return 0;
  return heights.findIndex((height) => height > 0.75 * tallest);
}

/** One cycle's pattern, or null if it is too faint. Odd and even cycles check each other. */
function fitPattern(values: Float64Array, ticks: Int32Array, period: number): Float64Array | null {
  const level = movingAverage(values, period);
  const totals = [new Float64Array(period), new Float64Array(period)];
  const counts = [new Float64Array(period), new Float64Array(period)];
  const swings = minus(values, level);
  swings.forEach((swing, i) => {
    if (Number.isNaN(swing)) return;
    const half = Math.floor(ticks[i] / period) % 2;
    totals[half][ticks[i] % period] += swing;
    counts[half][ticks[i] % period]++;
  });
  const [even, odd] = totals.map((total, half) =>
    bridgeGaps(total.map((value, i) => value / counts[half][i])),
  );
  const pooled = bridgeGaps(
    even.map((_, i) => (totals[0][i] + totals[1][i]) / (counts[0][i] + counts[1][i])),
  );
  if (!(correlation(even, odd) > MIN_AGREEMENT)) return null;
  const disagreement = minus(even, odd).map((gap) => gap / 2);
  const pattern = keepReliableHarmonics(pooled, disagreement);
  const power = (series: Float64Array): number => mean(series.map((value) => value * value));
  return power(pattern) > MIN_EXPLAINED * power(swings) + 1e-20 ? pattern : null;
}

/** A Wiener filter: each harmonic of `pattern` is kept in so far as it rises above `noise` near its frequency. */
function keepReliableHarmonics(pattern: Float64Array, noise: Float64Array): Float64Array {
  const period = pattern.length;
  const cosines = pattern.map((_, i) => Math.cos((2 * Math.PI * i) / period));
  const sines = pattern.map((_, i) => Math.sin((2 * Math.PI * i) / period));
  const harmonics = (cycle: Float64Array): [number, number][] =>
    Array.from({ length: period >> 1 }, (_, index) => {
      let real = 0;
      let imaginary = 0;
      for (let i = 0, angle = 0; i < period; i++, angle = (angle + index + 1) % period) {
        real += cycle[i] * cosines[angle];
        imaginary += cycle[i] * sines[angle];
      }
      return [real, imaginary];
    });
  const noisePower = Float64Array.from(harmonics(noise), ([real, imaginary]) => real ** 2 + imaginary ** 2);
  const kept = new Float64Array(period);
  harmonics(pattern).forEach(([real, imaginary], index) => {
    const reach = 2 + (index >> 2);
    const floor = mean(noisePower.subarray(Math.max(0, index - reach), index + reach + 1));
    const share = 1 - (NOISE_MARGIN * floor) / (real ** 2 + imaginary ** 2);
    if (!(share > 0)) return;
    const weight = (share * (2 * (index + 1) === period ? 1 : 2)) / period;
    for (let i = 0, angle = 0; i < period; i++, angle = (angle + index + 1) % period) {
      kept[i] += weight * (real * cosines[angle] + imaginary * sines[angle]);
    }
  });
  return kept;
}
