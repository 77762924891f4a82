import { addScaled, clamp, mean, quantile } from "../../math/vector.ts";
import { counted } from "../../phrases.ts";
import { METHODS, type Method, type MethodForecasts } from "./forecasters.ts";

/** Forecasts made at an earlier row of the file, and what then happened; NaN where that is missing. */
export interface Trial extends MethodForecasts {
  readonly truth: Float64Array;
}

/** The trials' errors, and the weight that they give each method. */
export interface Backtest {
  readonly trials: number;
  readonly shares: Partial<Record<Method, number>>;
  /** The blend's mean error, and that of the better of repeating the last value or the last season. */
  readonly error: number;
  readonly naiveError: number;
  /** The factor on the band that makes it hold four outcomes in five. */
  readonly widening: number;
}

const MAX_TRIALS = 12;
const MIN_HISTORY = 8;
/** How much each method is believed before any trial. These and the next three were set on the validation split. */
export const TRUST: Record<Method, number> = {
  "last value": 0.3,
  "last season": 0.02,
  "usual season": 0.02,
  prior: 0.4,
  denoiser: 1.5,
  "one pass": 1,
  potentials: 0.4,
  smoothing: 1,
};
/** Each trial raises a method's error to this further power in weighing it. */
const SHARPNESS = 1;
/** The band's own width counts for this many trials. */
export const BAND_TRUST = 4;
/** Trials flatter the blend that was weighed on them, so 80% of new outcomes takes a little more of theirs. */
const COVERAGE = 0.82;

const NAMES: Record<Method, string> = {
  "last value": "the last value",
  "last season": "the last season",
  "usual season": "the usual season",
  prior: "the file's own fitted pattern",
  denoiser: "the editing model",
  "one pass": "the general forecaster",
  potentials: "the forecaster for uneven steps",
  smoothing: "exponential smoothing",
};

/** Rows of history for each trial, latest first, and the horizon that they have room for. */
export function planTrials(rows: number, steps: number): { cuts: number[]; horizon: number } {
  const horizon = clamp(Math.floor(rows / 4), 1, steps);
  const earliest = Math.max(MIN_HISTORY, Math.ceil(rows / 2));
  // One more than the horizon keeps trials from all starting at the same hour or weekday.
  const stride = clamp(
    Math.floor((rows - horizon - earliest) / (MAX_TRIALS - 1)),
    Math.ceil(horizon / 4),
    horizon + 1,
  );
  const cuts = Array.from({ length: MAX_TRIALS }, (_, trial) => rows - horizon - trial * stride);
  return { cuts: cuts.filter((cut) => cut >= earliest), horizon };
}

export function blend(
  { medians }: Pick<MethodForecasts, "medians">,
  shares: Backtest["shares"],
): Float64Array {
  const blended = new Float64Array(medians.prior?.length ?? 0);
  for (const method of METHODS)
    addScaled(blended, medians[method] ?? medians.prior ?? blended, shares[method] ?? 0);
  return blended;
}

/** The mean error of some guesses; NaN if there are none. */
export function errorOf(trials: readonly Trial[], guess: (trial: Trial) => Float64Array | undefined): number {
  return mean(
    Float64Array.from(trials, (trial) =>
      mean((guess(trial) ?? trial.truth.map(() => NaN)).map((value, i) => Math.abs(value - trial.truth[i]))),
    ),
  );
}

/** Weighs the methods of `offered` by their errors. A few trials cannot be trusted to name a single winner. */
export function scoreBacktest(offered: MethodForecasts, trials: readonly Trial[]): Backtest {
  const methods = METHODS.filter((method) => offered.medians[method]);
  const errors = methods.map((method) => errorOf(trials, ({ medians }) => medians[method]));
  const least = Math.min(...errors.filter(Number.isFinite));
  const weights = methods.map((method, i) => {
    const ratio = errors[i] === least || trials.length === 0 ? 1 : least / errors[i] || 0;
    return TRUST[method] * ratio ** (SHARPNESS * trials.length);
  });
  const total = weights.reduce((a, b) => a + b);
  const shares = Object.fromEntries(methods.map((method, i) => [method, weights[i] / total]));

  const strays = trials.flatMap((trial) =>
    Array.from(blend(trial, shares), (value, i) => {
      const error = trial.truth[i] - value;
      return error > 0 ? error / trial.above[i] : -error / trial.below[i];
    }).filter(Number.isFinite),
  );
  const measured =
    strays.length > 0 ? clamp(quantile(Float64Array.from(strays).sort(), COVERAGE), 0.2, 5) : 1;
  return {
    trials: trials.length,
    shares,
    error: errorOf(trials, (trial) => blend(trial, shares)),
    naiveError: Math.min(errors[0], errors[1]),
    widening: measured ** (trials.length / (trials.length + BAND_TRUST)),
  };
}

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
