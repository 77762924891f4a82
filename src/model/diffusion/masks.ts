import { clamp } from "../../math/vector.ts";

/** CocktailEdit's γ. */
const DECAY = 5;
/** The weights of the three levels. The paper gives none; these are our choice. */
const LEVEL_WEIGHTS = { point: 1, segment: 0.3, global: 0.05 };
/** How much a mask grows for each standard deviation by which its row misses the target; also our choice. */
const ADJUSTMENT_RATE = 0.5;

/** ω = exp(−γt/T): masks and guidance leave the early, noisy steps alone and take over towards the end. */
export function timeWeight(remaining: number): number {
  return Math.exp(-DECAY * remaining);
}

/** One float mask from confidence in single points, in segments, and in the series as a whole. */
export function combineMasks(point: Float64Array, segment: Float64Array, global: number): Float64Array {
  return point.map((value, i) =>
    clamp(
      LEVEL_WEIGHTS.point * value + LEVEL_WEIGHTS.segment * segment[i] + LEVEL_WEIGHTS.global * global,
      0,
      1,
    ),
  );
}

/** Dynamic adjustment, in place: a mask tightens wherever the estimate is still far from its target. */
export function adjustMask(
  mask: Float64Array,
  estimate: Float64Array,
  target: Float64Array,
  spreads: Float64Array,
): void {
  for (let i = 0; i < mask.length; i++) {
    if (spreads[i] === 0) continue;
    mask[i] = Math.min(1, mask[i] * (1 + (ADJUSTMENT_RATE * Math.abs(estimate[i] - target[i])) / spreads[i]));
  }
}

/** x ← ωm·observed + (1 − ωm)·x, in place, with `observed` the target at the state's own noise level. */
export function blendMask(
  state: Float64Array,
  observed: Float64Array,
  mask: Float64Array,
  weight: number,
): void {
  for (let i = 0; i < state.length; i++) state[i] += weight * mask[i] * (observed[i] - state[i]);
}
