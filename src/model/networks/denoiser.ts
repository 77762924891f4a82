/** Rows in one window of the network. */
export const WINDOW = 128;

/** What the network is told about each row besides its noisy value; models/denoiser.md defines each. */
export const CHANNELS = [
  "level",
  "spread",
  "free",
  "present",
  "floorRoom",
  "ceilingRoom",
  "innovation",
  "logUnit",
  "profile",
  "step",
  "spreadInSteps",
  "shortLow",
  "shortMedian",
  "shortHigh",
  "shortAtFloor",
  "longMedian",
  "longDeviation",
  "longBefore",
  "longAfter",
  "logScale",
  "volatility",
] as const;

/** What it is told about each row of a linked column; models/linked.md defines each. */
export const PARTNER_CHANNELS = [
  "present",
  "level",
  "swing",
  "step",
  "agreement",
  "surprise",
  "pull",
] as const;

/** A batch of windows, each array holding them one after another. */
export interface WindowBatch {
  readonly count: number;
  /** The noisy departure from the prior's mean, in standard deviations: [count, WINDOW]. */
  readonly state: Float32Array;
  /** Each row's noise level, from 0 (clean) to π/2 (pure noise): [count, WINDOW]. */
  readonly angle: Float32Array;
  /** [count, CHANNELS, WINDOW] */
  readonly side: Float32Array;
  /** Linked columns, which call for the network that attends to them: [count, columns, PARTNER_CHANNELS, WINDOW]. */
  readonly partners?: Float32Array;
}

/** Predicts the velocity of each row, in the units of `state`. A velocity of zero is the exact Gaussian sampler. */
export type Denoiser = (batch: WindowBatch) => Promise<Float32Array>;
