import { bridgeGaps, clamp, gather, mean, minus, movingAverage } from "../../math/vector.ts";
import type { Seasonality } from "../prior/prior.ts";

export const COMPONENTS = ["trend", "season", "detail"] as const;
export type Component = (typeof COMPONENTS)[number];

/** Three series that add up to one. `detail` is missing where that is. */
export type Decomposition = Readonly<Record<Component, Float64Array>>;

/** A season's pattern at a row is the mean of this many cycles around it, so it may change over the years. */
const CYCLES = 9;
/** A pattern that rests on fewer cycles is smoothed, or it would take much of the noise with it. */
const FEW_CYCLES = 6;

/** Rows over which the trend is smoothed. */
export function trendWidth(length: number, periods: readonly number[]): number {
  return periods.at(-1) ?? clamp(Math.round(length / 20), 3, 31);
}

/** The classical decomposition: a moving average, then the mean of neighbouring cycles, then the rest. */
export function decompose(values: Float64Array, { ticks, periods }: Seasonality): Decomposition {
  const width = trendWidth(values.length, periods);
  const smooth = (series: Float64Array): Float64Array =>
    slopingAverage(slopingAverage(series, width), Math.ceil(width / 2));
  let trend = smooth(bridgeGaps(values));
  const season = new Float64Array(values.length);
  for (const period of periods) {
    const rest = minus(minus(values, trend), season);
    // What lasts longer than a cycle is no part of its pattern.
    const pattern = cycleMeans(
      period < width ? minus(rest, movingAverage(rest, period)) : rest,
      ticks,
      period,
    );
    const kept =
      values.length < FEW_CYCLES * period ? movingAverage(pattern, Math.ceil(period / 16)) : pattern;
    for (let row = 0; row < season.length; row++) season[row] += kept[row];
  }
  // With the season known, a gap no longer drags the trend towards whichever hours it left.
  trend = smooth(bridgeGaps(minus(values, season)));
  return { trend, season, detail: minus(minus(values, trend), season) };
}

/** A moving average that keeps its slope out to both ends. Level ends would leave growth to be taken for season. */
function slopingAverage(values: Float64Array, width: number): Float64Array {
  const means = movingAverage(values, width);
  const [first, last] = [width >> 1, values.length - 1 - (width >> 1)];
  const run = Math.min(width, last - first);
  if (run < first) return means;
  const [early, late] = [means[first + run] - means[first], means[last] - means[last - run]];
  return means.map((value, row) => {
    if (row < first) return means[first] - (early * (first - row)) / run;
    return row > last ? means[last] + (late * (row - last)) / run : value;
  });
}

/** Each row's mean over neighbouring cycles, measured from the mean of a whole cycle. */
function cycleMeans(values: Float64Array, ticks: Int32Array, period: number): Float64Array {
  const slots = Array.from({ length: period }, (): number[] => []);
  for (let row = 0; row < values.length; row++) slots[ticks[row] % period].push(row);
  const means = new Float64Array(values.length);
  const levels = Float64Array.from(slots, (rows) => {
    const smoothed = movingAverage(gather(values, Int32Array.from(rows)), CYCLES);
    for (const [i, row] of rows.entries()) means[row] = smoothed[i];
    return mean(smoothed);
  });
  const level = mean(levels) || 0;
  return means.map((value) => value - level);
}

export const COMPONENT_NAMES: Record<Component, string> = {
  trend: "Trend",
  season: "Season",
  detail: "Noise",
};
