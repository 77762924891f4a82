import {
  bridgeGaps,
  correlation,
  countPresent,
  extent,
  fitLine,
  lowerBound,
  mean,
  rootMeanSquare,
  standardDeviation,
} from "../../math/vector.ts";
import { capitalised } from "../../phrases.ts";
import type { Component, Decomposition } from "./decompose.ts";

/** Each scale's words from least to most, and the figures at which one gives way to the next. */
const SCALES = {
  course: { words: ["plunging", "falling", "level", "rising", "soaring"], cuts: [-1.5, -0.4, 0.4, 1.5] },
  size: { words: ["absent", "faint", "moderate", "strong", "dominant"], cuts: [0.005, 0.1, 0.35, 0.7] },
  path: { words: ["wavering", "wandering", "steady"], cuts: [0.3, 0.8] },
  growth: { words: ["shrinking", "stable", "growing"], cuts: [-0.25, 0.25] },
  repeat: { words: ["loose", "regular", "exact"], cuts: [0.5, 0.9] },
  length: { words: ["short", "medium", "long"], cuts: [10, 60] },
  memory: { words: ["jagged", "random", "lingering", "smooth"], cuts: [-0.15, 0.3, 0.7] },
  tails: { words: ["even", "bumpy", "spiky"], cuts: [1.35, 1.9] },
} as const;

export const VOCABULARY: readonly string[] = Object.values(SCALES).flatMap(({ words }) => words);

/** Four words for each component. The forecaster reads the same words that the page shows. */
export type Description = Readonly<Record<Component, readonly [string, string, string, string]>>;

export function describeComponents(parts: Decomposition, periods: readonly number[]): Description {
  const { trend, season } = parts;
  const detail = bridgeGaps(parts.detail);
  const word = (scale: keyof typeof SCALES, figure: number): string =>
    SCALES[scale].words[lowerBound(SCALES[scale].cuts, Number.isNaN(figure) ? 0 : figure)];
  const whole = [trend, season, detail].reduce((total, part) => total + standardDeviation(part) ** 2, 0);
  const share = (part: Float64Array): number => standardDeviation(part) ** 2 / whole;
  const lateFrom = Math.floor(0.75 * trend.length);
  const growth = (part: Float64Array): number =>
    Math.log(standardDeviation(part.subarray(lateFrom)) / standardDeviation(part));
  const climb = (values: Float64Array): number => {
    const line = fitLine(values);
    return (line[line.length - 1] - line[0]) / Math.sqrt(whole);
  };
  const echo = (values: Float64Array, lag: number): number =>
    correlation(values.subarray(lag), values.subarray(0, -lag));
  const swings = season.map((value, row) => value + detail[row]);
  return {
    trend: [
      word("size", share(trend)),
      word("path", correlation(trend, fitLine(trend)) ** 2),
      word("course", climb(trend)),
      word("course", 2 * climb(trend.subarray(lateFrom))),
    ],
    season: [
      word("size", share(season)),
      word("repeat", echo(swings, periods[0] ?? swings.length)),
      word("length", periods.at(-1) ?? 0),
      word("growth", growth(swings)),
    ],
    detail: [
      word("size", share(detail)),
      word("memory", echo(detail, 1)),
      word("tails", rootMeanSquare(detail) / mean(detail.map(Math.abs))),
      word("growth", growth(detail)),
    ],
  };
}

/** One line about each component, from the words that describe it and a figure or two. */
export function sentencesFor(parts: Decomposition, periods: readonly number[]): Record<Component, string> {
  if (countPresent(parts.detail) < 2) {
    const tooFew = "Too few values to tell.";
    return { trend: tooFew, season: tooFew, detail: tooFew };
  }
  const words = describeComponents(parts, periods);
  const [, path, course, lately] = words.trend;
  const [size, repeat, , swing] = words.season;
  const [share, memory, tails] = words.detail;
  const [start, end] = [parts.trend[0], parts.trend[parts.trend.length - 1]];
  const [low, high] = extent(parts.season);
  const noise = standardDeviation(parts.detail);
  // A constant leaves only the dust of floating point, about which the words would mean nothing.
  const dust = 1e-9 * Math.abs(mean(parts.trend));
  const [least, most] = extent(parts.trend);
  const cycles = `${periods.join(" and ")} rows`;
  return {
    trend:
      most - least <= dust
        ? `Level at ${figure(start)}.`
        : `${capitalised(course)} and ${path}, from ${figure(start)} to ${figure(end)}${lately === course ? "" : `; ${lately} lately`}.`,
    season:
      periods.length === 0 || size === "absent" || high - low <= dust
        ? "No repeating pattern to speak of."
        : `${capitalised(size)}, ${repeat} and ${swing}; repeats every ${cycles}, between ${figure(low)} and ${figure(high)}.`,
    detail:
      share === "absent" || noise <= dust
        ? "Next to nothing is left over."
        : `${capitalised(share)}, ${memory} and ${tails}; typically ±${figure(noise)}.`,
  };
}

function figure(value: number): string {
  const digits = Math.abs(value) < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 };
  return value.toLocaleString("en-US", digits);
}
