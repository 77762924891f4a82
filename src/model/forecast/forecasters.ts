import { Random } from "../../math/random.ts";
import type { Settings } from "../diffusion/settings.ts";
import type { ForecastNetwork, Networks } from "../networks/networks.ts";
import { FUTURE_CHANNELS, forecastInputs, PATCH } from "./inputs.ts";
import { type Lookback, latestPattern, priorForecast, seasonLengths } from "./lookback.ts";
import { rollOut } from "./rollout.ts";
import { potentialsForecast } from "./uneven.ts";

/** Saved results number the methods, so new ones go at the end. */
export const METHODS = [
  "last value",
  "last season",
  "usual season",
  "prior",
  "denoiser",
  "one pass",
  "potentials",
  "smoothing",
] as const;
export type Method = (typeof METHODS)[number];

/** Each method's forecast, and how far below and above it four outcomes in five should fall. */
export interface MethodForecasts {
  readonly medians: Partial<Record<Method, Float64Array>>;
  readonly below: Float64Array;
  readonly above: Float64Array;
}

/** Methods that work row by row are too slow to backtest over longer horizons. */
const LONGEST_ROLLOUT = 192;
const PATCHES_AT_ONCE = 128;
/** The 90% point of a normal distribution. */
export const BAND_DEVIATIONS = 1.2816;

/** `steps` is the horizon that was asked for, which decides who takes part; a backtest's own may be shorter. */
export async function forecastsFrom(
  lookback: Lookback,
  steps: number,
  networks: Networks,
  settings: Settings,
): Promise<MethodForecasts> {
  const { values, horizon } = lookback;
  const { short, long } = seasonLengths(lookback);
  const ahead = (at: (row: number) => number): Float64Array =>
    new Float64Array(horizon).map((_, lead) => at(values.length + lead));
  const expected = priorForecast(lookback);
  const medians: MethodForecasts["medians"] = {
    "last value": ahead(() => values[values.length - 1]),
    "last season": ahead(latestPattern(lookback, short, 1).at),
    "usual season": ahead(latestPattern(lookback, long, 5).at),
    prior: expected.mean,
  };
  const { denoiser, forecaster, potentials } = networks;
  if (denoiser && steps <= LONGEST_ROLLOUT) {
    medians.denoiser = await rollOut(lookback, {
      denoiser,
      settings,
      random: new Random(values.length),
      pairs: 1,
    });
  }
  if (potentials && lookback.prior.chain && steps <= LONGEST_ROLLOUT)
    medians.potentials = await potentialsForecast(potentials, lookback);
  const quantiles = forecaster && (await onePass(forecaster, lookback));
  if (quantiles) medians["one pass"] = quantiles.median;
  for (const median of Object.values(medians)) {
    for (let lead = 0; lookback.neverNegative && lead < horizon; lead++)
      median[lead] = Math.max(0, median[lead]);
  }
  const usual = expected.spread.map((spread) => BAND_DEVIATIONS * spread);
  return { medians, below: quantiles?.below ?? usual, above: quantiles?.above ?? usual };
}

/** The distance down to the 10% point, the median, and the distance up to the 90% point. */
async function onePass(network: ForecastNetwork, lookback: Lookback) {
  const { centre, scale, patch, ...inputs } = forecastInputs(lookback);
  const patches = Math.ceil(lookback.horizon / PATCH);
  const [below, median, above] = [0, 1, 2].map(() => new Float64Array(lookback.horizon));
  for (let done = 0; done < patches; done += PATCHES_AT_ONCE) {
    const size = Math.min(PATCHES_AT_ONCE, patches - done);
    const future = new Float32Array(size * FUTURE_CHANNELS.length * PATCH);
    for (let i = 0; i < size; i++) future.set(patch(done + i), i * FUTURE_CHANNELS.length * PATCH);
    const output = await network({ count: 1, ...inputs, future });
    for (let i = 0; i < size * PATCH && done * PATCH + i < lookback.horizon; i++) {
      const [low, middle, high] = [0, 1, 2].map(
        (plane) => output[(3 * Math.floor(i / PATCH) + plane) * PATCH + (i % PATCH)],
      );
      const lead = done * PATCH + i;
      below[lead] = scale * (middle - low);
      median[lead] = centre + scale * middle;
      above[lead] = scale * (high - middle);
    }
  }
  return { below, median, above };
}
