import type { Span } from "../src/data/spans.ts";
import type { Random } from "../src/math/random.ts";
import { gather, sum } from "../src/math/vector.ts";
import { describerFor } from "../src/model/diffusion/draw.ts";
import { adjustMask, blendMask, combineMasks, timeWeight } from "../src/model/diffusion/masks.ts";
import { integrate, noiseSchedule, type Trajectory } from "../src/model/diffusion/sampler.ts";
import { DEFAULT_SETTINGS } from "../src/model/diffusion/settings.ts";
import { Windows } from "../src/model/diffusion/windows.ts";
import type { Denoiser } from "../src/model/networks/denoiser.ts";
import { ConstrainedPosterior } from "../src/model/prior/constrained-posterior.ts";
import { identifiableRows } from "../src/model/prior/posterior.ts";
import type { Prior } from "../src/model/prior/prior.ts";

// The paper publishes neither a step size nor a step count for a small model; these are our choice.
const STEPS = 20;
const STEP_SIZE = 0.01;

/** Targets on a window's own rows. */
export interface Targets {
  readonly anchors: readonly [row: number, value: number][];
  readonly sums: readonly (Span & { value: number })[];
}

/**
 * CocktailEdit as published, on our denoiser: a fresh sample of the window, steered by the float mask and the
 * gradient of a squared penalty on the clean estimate. Nothing is conditioned on, and nothing is projected.
 */
export async function paperRecipe(
  prior: Prior,
  values: Float64Array,
  window: Int32Array,
  targets: Targets,
  denoiser: Denoiser,
  random: Random,
): Promise<Float64Array> {
  const rows = identifiableRows(prior, window, values.length);
  const held = window.length - rows.length;
  const anchors = targets.anchors.map(([row, value]) => [row - held, value]);
  const sums = targets.sums.map(({ first, last, value }) => ({
    first: Math.max(0, first - held),
    last: last - held,
    value: value - (first < held ? values[0] : 0),
  }));
  const posterior = new ConstrainedPosterior(prior, rows);
  const expected = posterior.expected(values);
  const mean = gather(expected, rows);
  const [target, points] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  for (const [row, value] of anchors) [target[row], points[row]] = [value - mean[row], 1];
  const mask = combineMasks(points, new Float64Array(rows.length), 0);

  const guide: Trajectory["guide"] = (estimate, remaining) => {
    for (const [row] of anchors) estimate[row] -= 2 * STEP_SIZE * (estimate[row] - target[row]);
    for (const { first, last, value } of sums) {
      const excess = sum(estimate.subarray(first, last + 1)) + sum(mean.subarray(first, last + 1)) - value;
      for (let row = first; row <= last; row++)
        estimate[row] -= 2 * STEP_SIZE * timeWeight(remaining) * excess;
    }
  };
  const blend: Trajectory["blend"] = (state, estimate, remaining, angle) => {
    const noised = posterior
      .noise(random)
      .map((noise, i) => Math.cos(angle) * target[i] + Math.sin(angle) * noise);
    adjustMask(mask, estimate, target, posterior.spreads);
    blendMask(state, noised, mask, timeWeight(remaining));
  };
  const windows = new Windows(posterior, describerFor(prior, values, rows), denoiser, DEFAULT_SETTINGS);
  const trajectory = { state: posterior.noise(random), sides: windows.describe(expected), guide, blend };
  const depths = new Float64Array(rows.length).fill(1);
  await integrate(
    (trajectories, angles) => windows.velocities(trajectories, angles),
    [trajectory],
    noiseSchedule(STEPS),
    depths,
  );
  return Float64Array.of(
    ...values.subarray(0, held),
    ...trajectory.state.map((departure, i) => departure + mean[i]),
  );
}
