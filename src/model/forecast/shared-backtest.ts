// Forecasts of many series, each of which makes only a few trials and borrows the rest from those like it.

import type { Patch } from "../../data/patch.ts";
import { groupBy, mean } from "../../math/vector.ts";
import type { Settings } from "../diffusion/settings.ts";
import type { Networks } from "../networks/networks.ts";
import type { Trial } from "./backtest.ts";
import {
  BAND_TRUST,
  blend,
  errorOf,
  packBacktest,
  scoreBacktest,
  TRUST,
  unpackBacktest,
} from "./backtest.ts";
import type { Forecast, RollingOrigin } from "./forecast.ts";
import { backtested } from "./forecast.ts";
import { forecastsFrom, METHODS, type MethodForecasts } from "./forecasters.ts";
import { type Lookback, seasonLengths } from "./lookback.ts";
import { smoothedForecast } from "./smoothing.ts";

/** A series' forecast by its own trials, with what it takes to weigh the methods again. */
export interface Candidate extends Forecast, Pick<MethodForecasts, "medians"> {
  /** The same number for like series; 0 for one that stands on its own trials. */
  readonly likeness: number;
}

const FEW_TRIALS = 2;
/** A series is odd while a single method's error is under this share of its blend's. */
const ODD = 0.7;
/** What like series found counts for this many of a series' own trials. */
const BORROWED_TRIALS = 3;
/** In the logarithm of a method's error against the best's. One hopeless case must not decide for all. */
const WORST = 1;

/** A `thorough` one has all trials and methods. Others lack the denoiser, and go on with trials only while they are odd. */
export async function candidateOf(
  rolling: RollingOrigin,
  steps: number,
  thorough: boolean,
  { networks, settings }: { networks: Networks; settings: Settings },
  pause: () => Promise<void>,
): Promise<Candidate> {
  const offered = thorough ? networks : { forecaster: networks.forecaster };
  const methods = async (lookback: Lookback): Promise<MethodForecasts> => {
    const forecasts = await forecastsFrom(lookback, steps, offered, settings);
    if (lookback.prior.chain) return forecasts;
    const floor = lookback.neverNegative ? 0 : -Infinity;
    const smoothing = smoothedForecast(lookback).map((value) => Math.max(floor, value));
    return { ...forecasts, medians: { ...forecasts.medians, smoothing } };
  };
  const isEnough = (trials: readonly Trial[]): boolean =>
    !thorough && trials.length >= FEW_TRIALS && !isOdd(trials);
  const { forecast, medians, lookback } = await backtested(rolling, steps, settings, {
    methods,
    isEnough,
    pause,
  });
  const zeros = lookback.values.filter((value) => value === 0).length / lookback.values.length;
  const likeness = 3 * seasonLengths(lookback).short + Math.floor(2.99 * zeros);
  const shares = !thorough && forecast.backtest.trials === FEW_TRIALS;
  return { ...forecast, medians, likeness: shares ? likeness : 0 };
}

function isOdd(trials: readonly Trial[]): boolean {
  const { error } = scoreBacktest(trials[0], trials);
  return METHODS.some((method) => errorOf(trials, ({ medians }) => medians[method]) < ODD * error);
}

/** Each series' forecast, with its methods and its band weighed by the trials of like series too. */
export function withSharedBacktest(candidates: readonly Candidate[]): Forecast[] {
  const lessons = new Map(
    [...groupBy(candidates, ({ likeness }) => likeness)]
      .filter(([likeness, alike]) => likeness > 0 && alike.length > 1)
      .map(([likeness, alike]) => [likeness, lessonOf(alike)]),
  );
  return candidates.map(({ likeness, medians, ...own }) => {
    const lesson = lessons.get(likeness);
    if (!lesson) return own;
    const weights = METHODS.map((method, i) => (own.backtest.shares[method] ?? 0) * lesson.factors[i]);
    const total = weights.reduce((a, b) => a + b);
    const shares = Object.fromEntries(METHODS.map((method, i) => [method, weights[i] / total]));
    const median = blend({ medians }, shares);
    const edge = (values: Float64Array): Float64Array =>
      values.map((value, lead) => {
        const moved = median[lead] + lesson.widening * (value - own.median[lead]);
        return value >= 0 ? Math.max(0, moved) : moved;
      });
    const widening = own.backtest.widening * lesson.widening;
    const low = edge(own.low).map((value, lead) => (own.low[lead] === 0 ? Math.min(0, value) : value));
    return { median, low, high: edge(own.high), backtest: { ...own.backtest, shares, widening } };
  });
}

/** What some series' trials say together: a factor on each method's share, and one on the band. */
function lessonOf(alike: readonly Candidate[]): { factors: number[]; widening: number } {
  const average = (of: (one: Candidate, i: number) => number): number => mean(Float64Array.from(alike, of));
  const merits = alike.map(({ backtest: { shares } }) => {
    const own = METHODS.map((method) => Math.log((shares[method] ?? 0) / TRUST[method]) / FEW_TRIALS);
    const best = Math.max(...own);
    return own.map((merit) => Math.max(-WORST, merit - best));
  });
  return {
    factors: METHODS.map((_, method) => Math.exp(BORROWED_TRIALS * average((_, i) => merits[i][method]))),
    // Their measured widening takes the place of 1 as what a series' own is drawn towards.
    widening: Math.exp((BAND_TRUST / FEW_TRIALS) * average(({ backtest }) => Math.log(backtest.widening))),
  };
}

/** As plain numbers, which is how finished work is kept. */
export function packCandidate({ median, low, high, medians, backtest, likeness }: Candidate): Patch {
  const curves = [median, low, high, ...METHODS.flatMap((method) => medians[method] ?? [])];
  const values = new Float64Array(curves.length * median.length);
  for (const [i, curve] of curves.entries()) values.set(curve, i * median.length);
  const offered = METHODS.reduce((bits, method, i) => bits + (medians[method] ? 2 ** i : 0), 0);
  return { rows: new Int32Array(), values, figures: [likeness, offered, ...packBacktest(backtest)] };
}

export function unpackCandidate({ values, figures: [likeness, offered, ...backtest] }: Patch): Candidate {
  const methods = METHODS.filter((_, i) => offered & (2 ** i));
  const steps = values.length / (3 + methods.length);
  const curve = (i: number): Float64Array => values.slice(i * steps, (i + 1) * steps);
  const medians = Object.fromEntries(methods.map((method, i) => [method, curve(3 + i)]));
  return {
    median: curve(0),
    low: curve(1),
    high: curve(2),
    medians,
    likeness,
    backtest: unpackBacktest(backtest),
  };
}
