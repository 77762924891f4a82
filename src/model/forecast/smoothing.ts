import { addScaled, extent, mean, minus } from "../../math/vector.ts";
import { type Lookback, seasonLengths } from "./lookback.ts";

const LEAST_ROWS = 200;
const CYCLES = 8;
const LEVEL_RATES = [0.03, 0.1, 0.2, 0.35, 0.6, 0.9];
/** As shares of the level's rate. */
const TREND_RATES = [0, 0.04, 0.15];
const SEASON_RATES = [0, 0.15];
const DAMPING = 0.96;
/** A likelihood is taken to rest on at most this many rows, so that no single setting wins outright. */
const MOST_EVIDENCE = 100;

interface Rates {
  readonly level: number;
  readonly trend: number;
  readonly season: number;
  /** Whether the season grows with the level. */
  readonly swells: boolean;
}

/** Damped Holt-Winters from the prior's season, averaged over a grid of its rates by their likelihood. */
export function smoothedForecast(lookback: Lookback): Float64Array {
  const isPositive = extent(lookback.values)[0] > 0;
  const fits = LEVEL_RATES.flatMap((level) =>
    TREND_RATES.flatMap((trend) =>
      SEASON_RATES.flatMap((season) =>
        (isPositive ? [false, true] : [false]).map((swells) => ({ level, trend, season, swells })),
      ),
    ),
  ).map(smoother(lookback));
  const least = Math.min(...fits.map(({ error }) => error));
  const evidence = Math.min(MOST_EVIDENCE, lookback.values.length) / 2;
  const weights = fits.map(({ error }) => (error === least ? 1 : (least / error) ** evidence));
  const total = weights.reduce((a, b) => a + b);
  const forecast = new Float64Array(lookback.horizon);
  for (const [i, fit] of fits.entries()) addScaled(forecast, fit.forecast, weights[i] / total);
  return forecast;
}

function smoother(lookback: Lookback): (rates: Rates) => { error: number; forecast: Float64Array } {
  const { values, season, horizon, prior } = lookback;
  const { short } = seasonLengths(lookback);
  const now = values.length;
  const first = Math.max(0, now - Math.max(LEAST_ROWS, CYCLES * short));
  const plain = minus(values, season);
  const [start, usual] = [mean(plain.subarray(first, first + Math.max(short, 6))), mean(plain)];
  const offset = mean(values) - usual;
  return (rates) => {
    const corrections = new Float64Array(short);
    const forecast = new Float64Array(horizon);
    let [level, trend, error] = [start, 0, 0];
    for (let row = first; row < now + horizon; row++) {
      const slot = prior.ticks[row] % short;
      trend *= DAMPING;
      level += trend;
      const swelling = rates.swells ? Math.max(0, level + offset) / (usual + offset) : 1;
      const expected = level + offset + swelling * (season[row] - offset) + corrections[slot];
      if (row >= now) {
        forecast[row - now] = expected;
        continue;
      }
      const surprise = values[row] - expected;
      error += surprise * surprise;
      level += rates.level * surprise;
      trend += rates.level * rates.trend * surprise;
      if (short > 1) corrections[slot] += rates.season * surprise;
    }
    return { error, forecast };
  };
}
