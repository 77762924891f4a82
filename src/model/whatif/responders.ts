import { differences, dot } from "../../math/vector.ts";
import { WINDOW } from "../networks/denoiser.ts";
import type { WhatIfNetwork } from "../networks/networks.ts";

/** How what the transfer function leaves of a window moves when its drive does. Both are in the evidence's units. */
export type Responder = (evidence: Float32Array, change: Float64Array) => Promise<Float64Array>;

/** Draws the slope towards zero where the drive explains little. */
const SHRINKAGE = 0.1;

/** A second regression within the window. Taken on steps, it is blind to slow confounders. */
export const localRegression: Responder = async (evidence, change) => {
  const [rest, drive] = [0, 1].map((plane) =>
    differences(Float64Array.from(evidence.subarray(plane * WINDOW, (plane + 1) * WINDOW))),
  );
  const slope = dot(rest, drive) / (dot(drive, drive) + SHRINKAGE * dot(rest, rest)) || 0;
  return change.map((value) => slope * value);
};

/** At full noise the network's velocity is minus the expected window, so one pass gives the change in that. */
export function environmentBank(network: WhatIfNetwork, guidance: number): Responder {
  return async (evidence, change) => {
    const drive = evidence.subarray(WINDOW, 2 * WINDOW);
    const velocities = await network({
      count: 2,
      state: new Float32Array(2 * WINDOW),
      angle: new Float32Array(2).fill(Math.PI / 2),
      drive: Float32Array.of(...drive, ...drive.map((value, i) => value + change[i])),
      evidence: Float32Array.of(...evidence, ...evidence),
      guidance: new Float32Array(2).fill(guidance),
    });
    return change.map((_, i) => velocities[i] - velocities[WINDOW + i]);
  };
}
