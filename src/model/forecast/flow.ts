import { rowsIn } from "../../data/spans.ts";
import { fitLine, mean, minus, movingAverage, rootMeanSquare } from "../../math/vector.ts";
import { layWindows, windowWeight } from "../diffusion/windows.ts";
import { WINDOW } from "../networks/denoiser.ts";
import type { Refiner } from "../networks/networks.ts";
import type { Forecast } from "./forecast.ts";
import type { Lookback } from "./lookback.ts";
import { latestPattern, seasonLengths } from "./lookback.ts";

/** What the refiner is told about each row; models/refiner.md defines each. */
const REFINER_CHANNELS = [
  ...["source", "sourceLevel", "fromLast", "fromShort", "fromLong", "fromLine"],
  ...["sourceShape", "ownShape", "spread", "floorRoom", "lead", "present"],
] as const;

const STEPS = 3;
const OVERLAP = 48;
/** The share of the source that is left at a time from 0 to 1, on CGFM's polynomial path. */
const leftAt = (time: number): number => 1 - time ** 3;

/** Rows that a straight-line forecast is taken to look back over. */
export function lineRows(lookback: Lookback): number {
  return Math.min(lookback.values.length, Math.max(2 * lookback.horizon, 4 * seasonLengths(lookback).short));
}

/** The least-squares line through the latest rows, carried on over the horizon. */
export function lineForecast({ values, horizon }: Lookback, rows: number): Float64Array {
  const known = new Float64Array(rows + horizon).fill(NaN);
  known.set(values.subarray(-rows));
  return fitLine(known).subarray(rows);
}

/**
 * Describes a rough forecast one window at a time, as its distance from ours in `unit`s. What it shares with a naive
 * forecast came from the history; what it does not share may be something that its author knows.
 */
export function sourceDescriber(
  lookback: Lookback,
  { median, low, high }: Omit<Forecast, "verdict">,
  source: Float64Array,
): (start: number) => { side: Float32Array; unit: number } {
  const now = lookback.values.length;
  const { short, long } = seasonLengths(lookback);
  const [lastShort, lastLong] = [short, long].map((period) => latestPattern(lookback, period, 1));
  const line = lineForecast(lookback, lineRows(lookback));
  const away = minus(source, median);
  const level = movingAverage(away, Math.max(5, Math.min(short, source.length >> 1)));
  return (start) => {
    const within = (values: Float64Array): Float64Array => values.subarray(start, start + WINDOW);
    const { length } = within(source);
    const spread = mean(within(high).map((value, i) => value - low[start + i])) / 2.5;
    const unit = Math.hypot(spread, rootMeanSquare(within(away)) / 3) || 1;
    const [sourceMean, ownMean] = [mean(within(source)), mean(within(median))];
    const side = new Float32Array(REFINER_CHANNELS.length * WINDOW);
    for (let i = 0, lead = start; i < length; i++, lead++) {
      const naive = [lookback.values[now - 1], lastShort.at(now + lead), lastLong.at(now + lead), line[lead]];
      const amounts = [
        away[lead],
        level[lead],
        ...naive.map((value) => source[lead] - value),
        source[lead] - sourceMean,
        median[lead] - ownMean,
      ];
      [
        ...amounts.map((amount) => amount / unit),
        Math.log((high[lead] - low[lead]) / 2.5 / unit + 0.02),
        lookback.neverNegative ? Math.min(5, median[lead] / unit) : 5,
        Math.log1p(lead) / 3,
        1,
      ].forEach((value, channel) => {
        side[channel * WINDOW + i] = value;
      });
    }
    return { side, unit };
  };
}

/**
 * CGFM's flow from a rough forecast to one that fits the history. It starts from the source itself, without the noise
 * that training adds, which gives the middle of the outcomes and not a draw from them.
 */
export async function flowFrom(
  refiner: Refiner,
  lookback: Lookback,
  forecast: Forecast,
  source: Float64Array,
): Promise<Float64Array> {
  const describe = sourceDescriber(lookback, forecast, source);
  const [totals, weights] = [new Float64Array(source.length), new Float64Array(source.length)];
  for (const start of layWindows(rowsIn({ first: 0, last: source.length - 1 }), source.length, OVERLAP)) {
    const { side, unit } = describe(start);
    let state = side.slice(0, WINDOW);
    const aimFrom = (at: Float32Array, time: number): Promise<Float32Array> =>
      refiner({ count: 1, state: at, time: Float32Array.of(time), side });
    for (let step = 0; step < STEPS; step++) {
      const [from, middle, to] = [0, 0.5, 1].map((share) => (step + share) / STEPS);
      const towards = (aim: Float32Array, time: number): Float32Array<ArrayBuffer> =>
        state.map((value, i) => aim[i] + (leftAt(time) / leftAt(from)) * (value - aim[i]));
      state = towards(await aimFrom(towards(await aimFrom(state, from), middle), middle), to);
    }
    for (let i = 0; i < WINDOW && start + i < source.length; i++) {
      const weight = windowWeight(i);
      totals[start + i] += weight * unit * state[i];
      weights[start + i] += weight;
    }
  }
  return forecast.median.map((value, lead) => value + totals[lead] / weights[lead]);
}

/** Without the network: the source's level, with the history's own shape on it. */
export function reshaped(lookback: Lookback, { median }: Forecast, source: Float64Array): Float64Array {
  const level = movingAverage(minus(source, median), Math.max(5, seasonLengths(lookback).short));
  return median.map((value, lead) => value + level[lead]);
}
