import { clamp, mean, minus, movingAverage } from "../../math/vector.ts";
import type { Forecast } from "./forecast.ts";
import { type Lookback, priorForecast, seasonLengths } from "./lookback.ts";

/** An 80% band is this many standard deviations wide. */
const BAND_WIDTH = 2.563;
/** A long rollout can drift, so its slow swings are held within this many of their deviations. */
const FURTHEST = 2.5;

/**
 * How a rollout departs from its prior's mean, fitted to the forecast's band: quick swings keep their size, since they
 * are the series' texture, and slow ones shrink or grow to fill what is left. `own` is the column's unlinked lookback.
 */
export function departureWithin(
  rollout: Float64Array,
  lookback: Lookback,
  own: Lookback,
  { low, high }: Forecast,
): Float64Array {
  const expected = priorForecast(lookback);
  const unlinked = lookback === own ? expected : priorForecast(own);
  const departure = minus(rollout, expected.mean);
  const width = Math.max(9, seasonLengths(own).short);
  const slow = movingAverage(departure, width);
  const quickPower = mean(departure.map((value, lead) => (value - slow[lead]) ** 2));
  const spreads = high.map((value, lead) => (value - low[lead]) / BAND_WIDTH);
  const usual = movingAverage(spreads, width);
  const slowSize = (spread: number): number =>
    Math.sqrt(Math.max(spread ** 2 - quickPower, spread ** 2 / 10));
  return departure.map((value, lead) => {
    const [theirs, ours] = [slowSize(unlinked.spread[lead]), slowSize(usual[lead])];
    const swing =
      ours * clamp(slow[lead] / theirs, -FURTHEST, FURTHEST) * Math.min(1.5, spreads[lead] / usual[lead]);
    // The first rows stay the rollout's own, which joins the history without a seam.
    const settled = Math.min(1, (lead + 1) / width);
    const quick = (value - slow[lead]) * Math.min(1, (1.5 * spreads[lead]) / Math.sqrt(quickPower));
    return (
      (1 - settled) * value * Math.min(1, spreads[lead] / unlinked.spread[lead]) +
        settled * (quick + swing) || 0
    );
  });
}
