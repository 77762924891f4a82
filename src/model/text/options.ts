import { clamp, differences, extent, mean, standardDeviation } from "../../math/vector.ts";

/** What the policy may answer. A size is a share of the series' level. */
export interface Option {
  readonly action: "keep" | "closure" | "damp" | "shift" | "ramp" | "spike";
  readonly size: number;
}

const SIZES = [-0.6, -0.35, -0.2, -0.1, -0.04, 0.04, 0.1, 0.2, 0.35, 0.6];

/** The policy's outputs follow this order. */
export const OPTIONS: readonly Option[] = [
  { action: "keep", size: 0 },
  { action: "closure", size: -1 },
  { action: "damp", size: 0 },
  ...(["shift", "ramp", "spike"] as const).flatMap((action) => SIZES.map((size) => ({ action, size }))),
];

/** What is left of the swings in a calm spell. */
export const DAMPING = 0.5;
/** A spike's tip, against a shift of the same size. */
export const SPIKE_HEIGHT = 1.5;
/** Where zero means nothing in particular, this many deviations stand for the level. */
const DEVIATIONS_PER_LEVEL = 3;

/** What a size is a share of, for a series that is not measured in proportion to itself. */
export function nominalLevel(values: Float64Array): number {
  return DEVIATIONS_PER_LEVEL * standardDeviation(values);
}

export function usualLevel(values: Float64Array): number {
  return extent(values)[0] >= 0 ? mean(values) : nominalLevel(values);
}

/** What the policy is told of the rows around a note, and of the note's own length in rows. */
export function seriesFeatures(around: Float64Array, rows: number): Float32Array {
  const level = usualLevel(around);
  const moves = mean(differences(around).map(Math.abs));
  const logShare = (amount: number): number => clamp(Math.log(amount / level) / 2 + 1 || 0, -2, 2);
  return Float32Array.of(
    logShare(standardDeviation(around)),
    logShare(moves),
    Math.log(Math.min(rows, 60)) / 2 - 1,
  );
}
