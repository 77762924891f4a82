import { bridgeGaps, clamp, correlation, dot, mean } from "../../math/vector.ts";
import { Conditions } from "../prior/conditions.ts";

/** Another column on the rows of a new take, and both columns as they were. */
export interface Pair {
  readonly now: Float64Array;
  readonly before: readonly [Float64Array, Float64Array];
}

/** A take is left alone while its correlation is this near the old one. */
const LEEWAY = 0.04;
const ROWS_PER_PAIR = 4;
/** The take's own spread moves with each correction, so it takes several. */
const ROUNDS = 30;

/** Nudges a take, in place and in the likeliest way under its covariance, to correlate with others as it used to. */
export function keepCorrelations(
  take: Float64Array,
  pairs: readonly Pair[],
  covarianceTimes: (vector: Float64Array) => Float64Array,
): void {
  const centred = (values: Float64Array): Float64Array => {
    const centre = mean(values);
    return values.map((value) => value - centre);
  };
  const kept = pairs
    .map(({ now, before }) => {
      const other = centred(bridgeGaps(now));
      const size = Math.sqrt(dot(other, other));
      return {
        weights: other.map((value) => value / size),
        old: correlation(bridgeGaps(before[0]), bridgeGaps(before[1])),
      };
    })
    .filter(({ weights, old }) => Number.isFinite(old + weights[0]))
    .sort((a, b) => Math.abs(b.old) - Math.abs(a.old))
    .slice(0, Math.floor(take.length / ROWS_PER_PAIR) - 1);
  if (kept.length === 0 || take.length < 2 * ROWS_PER_PAIR) return;
  const products = kept.map(({ weights }) => ({ start: 0, weights }));
  const conditions = new Conditions(products, take.length, covarianceTimes);
  const sizeOf = (values: Float64Array): number => Math.sqrt(dot(centred(values), centred(values)));
  const largest = 2 * Math.max(sizeOf(take), ...pairs.map(({ before }) => sizeOf(bridgeGaps(before[0]))));
  for (let round = 0; round < ROUNDS; round++) {
    const size = sizeOf(take);
    const aims = conditions
      .measure(take)
      .map((product, i) => size * clamp(product / size, kept[i].old - LEEWAY, kept[i].old + LEEWAY));
    const corrected = conditions.correct(take.slice(), aims);
    // Companions that have become twins can make the old correlations impossible.
    if (!(sizeOf(corrected) <= largest)) return;
    take.set(corrected);
  }
}
