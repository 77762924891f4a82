import { Random } from "../../math/random.ts";
import { clamp, differences, mean, median, minus } from "../../math/vector.ts";
import type { Perceptron } from "../networks/networks.ts";
import type { Chain } from "../prior/chain.ts";
import type { Lookback } from "./lookback.ts";
import { LOOK_AHEAD, rollPaths, type UnevenSeries } from "./potentials.ts";

/** In units of the series' usual move, with time in its usual steps. The network makes up for a poor fit. */
const CHAIN: Chain = { drive: 0.05, jitter: 0.3, reversion: 0, noise: 0.3, scale: 1 };
const SHOWN_ROWS = 200;
const PATHS = 16;

/** A series without its season, measured from its mean in usual moves. `elapsed` runs on over the future. */
export function unevenSeriesOf(
  plain: Float64Array,
  elapsed: Float64Array,
): { uneven: UnevenSeries; centre: number; scale: number } {
  const from = Math.max(0, plain.length - SHOWN_ROWS);
  const shown = plain.subarray(from);
  const [centre, scale] = [mean(shown), mean(differences(shown).map(Math.abs)) || 1];
  const usual = median(differences(elapsed.subarray(from, plain.length))) || 1;
  const times = new Float64Array(elapsed.length - from + LOOK_AHEAD);
  for (let row = 1; row < times.length; row++) {
    const gap = (elapsed[from + row] - elapsed[from + row - 1]) / usual;
    times[row] = times[row - 1] + (Number.isNaN(gap) ? 1 : clamp(gap, 0.02, 50));
  }
  const past = [shown.map((value) => (value - centre) / scale)];
  return { uneven: { chain: CHAIN, times, past }, centre, scale };
}

/** The mean of some paths under the learned potentials. */
export async function potentialsForecast(
  network: Perceptron,
  { values, season, prior, horizon }: Lookback,
): Promise<Float64Array> {
  const { uneven, centre, scale } = unevenSeriesOf(minus(values, season), prior.elapsed);
  const paths = await rollPaths(network, uneven, PATHS, new Random(1));
  return new Float64Array(horizon).map(
    (_, lead) =>
      centre + season[values.length + lead] + scale * mean(Float64Array.from(paths, ([path]) => path[lead])),
  );
}
