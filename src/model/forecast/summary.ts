import { counted } from "../../phrases.ts";
import type { Backtest } from "./backtest.ts";
import { METHODS, type Method } from "./forecasters.ts";

const NAMES: Record<Method, string> = {
  "last value": "the last value",
  "last season": "the last season",
  "usual season": "the usual season",
  prior: "the file's own fitted pattern",
  denoiser: "the editing model",
  "one pass": "the general forecaster",
  potentials: "the forecaster for uneven steps",
};

/** A backtest as plain numbers, which is how finished work is kept. */
export function packBacktest({ trials, error, naiveError, widening, shares }: Backtest): number[] {
  return [trials, error, naiveError, widening, ...METHODS.map((method) => shares[method] ?? 0)];
}

export function unpackBacktest(packed: readonly number[]): Backtest {
  const [trials, error, naiveError, widening, ...byMethod] = packed;
  const shares = Object.fromEntries(byMethod.map((share, i) => [METHODS[i], share]));
  return { trials, error, naiveError, widening, shares };
}

/** The backtest's result in a sentence. */
export function describeBacktest({ trials, error, naiveError, shares }: Backtest): string {
  const best = METHODS.reduce((a, b) => ((shares[b] ?? 0) > (shares[a] ?? 0) ? b : a));
  if (trials === 0) {
    return shares["last value"] === 1
      ? "There is too little history to forecast from, so the last value is repeated."
      : `There is too little history for a backtest, so this forecast, mostly ${NAMES[best]}, is untested.`;
  }
  const gain = Math.round(100 * (1 - error / naiveError)) || 0;
  const comparison = gain === 0 ? "as much as" : `${Math.abs(gain)}% ${gain > 0 ? "less" : "more"} than`;
  return (
    `In ${counted(trials, "backtest")} on this file the forecast, led by ${NAMES[best]}, was off by ` +
    `${Number(error.toPrecision(3))} on average, ${comparison} repeating the last value or season.`
  );
}
