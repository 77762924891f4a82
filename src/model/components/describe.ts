import {
  bridgeGaps,
  correlation,
  fitLine,
  lowerBound,
  mean,
  rootMeanSquare,
  standardDeviation,
} from "../../math/vector.ts";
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
