import { clamp, fitLine, mean, median, minus, movingAverage, standardDeviation } from "../../math/vector.ts";
import { describeComponents, VOCABULARY } from "../components/describe.ts";
import { type Lookback, latestPattern, priorForecast, seasonLengths } from "./lookback.ts";

const HISTORY = 256;
export const PATCH = 16;
/** The furthest lead that the network was trained on. Beyond it, it is told that it is still there. */
export const LONGEST_LEAD = 2048;
const DESCRIBED_ROWS = 1024;

/** What the network is told about each future row; models/forecaster.md defines each. */
export const FUTURE_CHANNELS = [
  ...[
    "last",
    "shortLevel",
    "longLevel",
    "mean",
    "median",
    "slope",
    "drift",
    "slowSeason",
    "patternLevel",
    "floor",
  ],
  ...["profile", "lastShort", "usualShort", "lastLong", "usualLong", "swelling"],
  ...["autoregression", "quickFade", "slowFade"],
  ...["lead", "spread", "deviation"],
] as const;

/** A lookback as the one-pass forecaster sees it. Nothing in it depends on the series' units. */
export interface ForecastInputs {
  /** A forecast is `centre + scale · output`. */
  readonly centre: number;
  readonly scale: number;
  /** Trend, season, remainder and presence: [4, HISTORY]. */
  readonly history: Float32Array;
  /** Places in the vocabulary of the twelve words that describe the components. */
  readonly words: Float32Array;
  /** The logarithms of the two seasons, of the history's length, and of its spread. */
  readonly facts: Float32Array;
  /** The rows of one patch of the future, counted from 0: [FUTURE_CHANNELS, PATCH]. */
  patch(index: number): Float32Array;
}

export function forecastInputs(lookback: Lookback): ForecastInputs {
  const { values, season, prior, horizon } = lookback;
  const now = values.length;
  const { short, long } = seasonLengths(lookback);
  const plain = minus(values, season);
  const latest = (rows: number, of: Float64Array = plain): Float64Array =>
    of.subarray(Math.max(0, now - rows), now);
  const centre = mean(latest(Math.max(long, 12)));
  const scale = scaleOf(latest(2 * HISTORY), latest(2 * HISTORY, values)) || prior.spread;

  const trend = movingAverage(latest(DESCRIBED_ROWS), Math.max(short, 9));
  const parts = {
    trend,
    season: latest(DESCRIBED_ROWS, season),
    detail: minus(latest(DESCRIBED_ROWS), trend),
  };
  const history = new Float32Array(4 * HISTORY);
  for (let i = Math.max(0, HISTORY - now), from = trend.length - HISTORY; i < HISTORY; i++) {
    history[i] = (trend[from + i] - centre) / scale;
    history[HISTORY + i] = parts.season[from + i] / scale;
    history[2 * HISTORY + i] = parts.detail[from + i] / scale;
    history[3 * HISTORY + i] = 1;
  }

  const slow = movingAverage(season, long);
  const patterns = [
    latestPattern(lookback, short, 1),
    latestPattern(lookback, short, 7),
    latestPattern(lookback, long, 1),
    latestPattern(lookback, long, 5),
  ];
  const patternMeans = patterns.map(({ medians }) => mean(medians));
  const { deviations } = latestPattern(lookback, short, 14);
  const sloped = latest(Math.max(3 * short, 24));
  const line = fitLine(sloped);
  const slope = line[1] - line[0] || 0;
  const shortLevel = mean(latest(Math.max(short, 4)));
  const levels = [
    plain[now - 1],
    shortLevel,
    median(latest(Math.max(4 * long, 64))),
    mean(plain),
    median(plain),
    patternMeans[3] - slow[now - 1],
  ].map((level) => level - centre);
  const swelling = lookback.neverNegative
    ? clamp((shortLevel + slow[now - 1]) / mean(values) - 1 || 0, -1, 2)
    : 0;
  const expected = priorForecast(lookback);
  const surprise = plain[now - 1] - shortLevel;

  const rowAt = (lead: number): number[] => {
    const row = now + lead;
    const quick = season[row] - slow[row];
    const amounts = [
      ...levels.slice(0, 5),
      slope * sloped.length * Math.tanh((lead + sloped.length / 6) / sloped.length),
      prior.baseline[row] - season[row] - prior.baseline[now - 1] + season[now - 1],
      slow[row] - slow[now - 1],
      levels[5],
      lookback.neverNegative ? Math.max(-centre - season[row], -4 * scale) : 0,
      season[row],
      ...patterns.map((pattern, i) => pattern.at(row) - patternMeans[i] - quick),
      swelling * quick,
      expected.mean[lead] - season[row] - centre,
      surprise * 0.6 ** (lead + 1),
      surprise * 0.92 ** (lead + 1),
    ];
    return [
      ...amounts.map((amount) => amount / scale),
      Math.log(Math.min(lead + 1, LONGEST_LEAD)) / 3,
      Math.log(expected.spread[lead] / scale + 0.01),
      Math.log(deviations[prior.ticks[row] % short] / scale + 0.01),
    ];
  };
  return {
    centre,
    scale,
    history,
    words: Float32Array.from(Object.values(describeComponents(parts, prior.periods)).flat(), (word) =>
      VOCABULARY.indexOf(word),
    ),
    facts: Float32Array.of(short, long, now / HISTORY, prior.spread / scale).map(
      (fact) => Math.log(fact) / 2,
    ),
    patch: (index) => {
      const planes = new Float32Array(FUTURE_CHANNELS.length * PATCH);
      for (let i = 0; i < PATCH; i++) {
        rowAt(Math.min(index * PATCH + i, horizon - 1)).forEach((value, channel) => {
          planes[channel * PATCH + i] = value;
        });
      }
      return planes;
    },
  };
}

/** About the size of a forecast's error, but not tiny beside the swings themselves. */
function scaleOf(plain: Float64Array, values: Float64Array): number {
  const lag = clamp(plain.length >> 2, 1, 11);
  const moves = mean(plain.subarray(lag).map((value, i) => Math.abs(value - plain[i])));
  return Math.hypot(moves, standardDeviation(values) / 6);
}
