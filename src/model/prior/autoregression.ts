import { dotAt } from "../../math/banded.ts";
import { differences, mean, smoothstep, sum } from "../../math/vector.ts";

/** filter ∗ (x − drift line) is white noise of the given variance. `filter[0]` is 1. */
export interface Autoregression {
  readonly filter: Float64Array;
  readonly variance: number;
}

const MAX_ORDER = 200;
/** The χ² score that a lag needs to count on its own. */
const LONE_LAG_SCORE = 12;
/** The mean score that a lag and its neighbours need to count together. */
const GROUP_SCORE = 1.2;
const GROUP_REACH = 8;

/** Covariances at lags 0 to `maxLag`. Fading the ends keeps a strong trend from leaking into fine detail. */
export function autocovariance(values: Float64Array, maxLag: number): Float64Array {
  const { length } = values;
  const centre = mean(values);
  const ramp = Math.max(2, length / 20);
  const taper = values.map((_, i) => smoothstep((Math.min(i, length - 1 - i) + 0.5) / ramp));
  const tapered = values.map((value, i) => (value - centre) * taper[i]);
  const weight = dotAt(taper, 0, taper, 0, length);
  return new Float64Array(maxLag + 1).map((_, lag) => dotAt(tapered, 0, tapered, lag, length - lag) / weight);
}

/**
 * Fits levels and differences, and keeps whichever predicts better.
 * `observed` counts the values that are real, as opposed to bridged.
 */
export function fitAutoregression(
  values: Float64Array,
  observed: number,
): Autoregression & { baseline: (row: number) => number } {
  const order = Math.min(MAX_ORDER, Math.floor(values.length / 3));
  // Bridged values have no innovations of their own, which would understate the variance.
  const inflation = Math.min(values.length / observed, 1.5);
  const levels = fitStationary(values, order, observed);
  if (values.length >= 4) {
    const steps = differences(values);
    const walk = fitStationary(steps, order, observed);
    if (walk.variance < levels.variance) {
      const evidence = (observed * (mean(steps) * sum(walk.filter)) ** 2) / walk.variance;
      const drift = (mean(steps) * evidence) / (evidence + 2);
      const filter = new Float64Array(walk.filter.length + 1).map(
        (_, lag) => (walk.filter[lag] ?? 0) - (walk.filter[lag - 1] ?? 0),
      );
      return { filter, variance: walk.variance * inflation, baseline: (row) => drift * row };
    }
  }
  const level = mean(values);
  return { filter: levels.filter, variance: levels.variance * inflation, baseline: () => level };
}

function fitStationary(values: Float64Array, order: number, observed: number): Autoregression {
  const covariances = autocovariance(values, order);
  // A trace of white noise keeps constant and perfectly periodic columns solvable.
  covariances[0] = covariances[0] * (1 + 1e-7) + 1e-12;
  const reflections = shrink(partialCorrelations(covariances), observed);
  const used = reflections.findLastIndex((reflection) => reflection !== 0) + 1;
  const filter = new Float64Array(used + 1);
  filter[0] = 1;
  let variance = covariances[0];
  for (let lag = 1; lag <= used; lag++) {
    reflect(filter, lag, reflections[lag - 1]);
    variance *= 1 - reflections[lag - 1] ** 2;
  }
  return { filter, variance };
}

/** The Levinson–Durbin recursion. */
function partialCorrelations(covariances: Float64Array): Float64Array {
  const filter = new Float64Array(covariances.length);
  filter[0] = 1;
  let variance = covariances[0];
  return covariances.subarray(1).map((_, index) => {
    const lag = index + 1;
    let unexplained = 0;
    for (let i = 0; i < lag; i++) unexplained += filter[i] * covariances[lag - i];
    const reflection = -unexplained / variance;
    reflect(filter, lag, reflection);
    variance *= 1 - reflection ** 2;
    return reflection;
  });
}

function reflect(filter: Float64Array, lag: number, reflection: number): void {
  for (let i = 0, j = lag; i <= j; i++, j--) {
    const [near, far] = [filter[i], filter[j]];
    filter[i] = near + reflection * far;
    filter[j] = far + reflection * near;
  }
}

/** Keeps a lag in so far as it stands out from noise, alone or together with its neighbours. */
function shrink(reflections: Float64Array, observed: number): Float64Array {
  const scores = reflections.map((reflection) => observed * reflection ** 2);
  const capped = scores.map((score) => Math.min(score, 10));
  return reflections.map((reflection, i) => {
    const company = mean(capped.subarray(Math.max(0, i - GROUP_REACH), i + GROUP_REACH + 1));
    const together = ((1 - GROUP_SCORE / company) * scores[i]) / (scores[i] + 0.5);
    const alone = 1 - (i < 2 ? 1 : LONE_LAG_SCORE) / scores[i];
    return reflection * (Math.max(0, together, alone) || 0);
  });
}
