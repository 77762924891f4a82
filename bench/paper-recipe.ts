import type { Span } from "../src/data/spans.ts";
import type { Random } from "../src/math/random.ts";
import { gather, sum } from "../src/math/vector.ts";
import { Canvas } from "../src/model/diffusion/canvas.ts";
import type { Denoiser } from "../src/model/diffusion/denoiser.ts";
import { describerFor } from "../src/model/diffusion/draw.ts";
import { adjustMask, blendMask, combineMasks, timeWeight } from "../src/model/diffusion/masks.ts";
import { integrate, noiseSchedule, type Track } from "../src/model/diffusion/sampler.ts";
import { DEFAULT_SETTINGS } from "../src/model/diffusion/settings.ts";
import { Windows } from "../src/model/diffusion/windows.ts";
import { withFoothold } from "../src/model/prior/posterior.ts";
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
  const rows = withFoothold(prior, window, values.length);
  const held = window.length - rows.length;
  const anchors = targets.anchors.map(([row, value]) => [row - held, value]);
  const sums = targets.sums.map(({ first, last, value }) => ({
    first: Math.max(0, first - held),
    last: last - held,
    value: value - (first < held ? values[0] : 0),
  }));
  const canvas = new Canvas(prior, rows);
  const expected = canvas.expected(values);
  const mean = gather(expected, rows);
  const [target, points] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  for (const [row, value] of anchors) [target[row], points[row]] = [value - mean[row], 1];
  const mask = combineMasks(points, new Float64Array(rows.length), 0);

  const guide: Track["guide"] = (estimate, remaining) => {
    for (const [row] of anchors) estimate[row] -= 2 * STEP_SIZE * (estimate[row] - target[row]);
    for (const { first, last, value } of sums) {
      const excess = sum(estimate.subarray(first, last + 1)) + sum(mean.subarray(first, last + 1)) - value;
      for (let row = first; row <= last; row++)
        estimate[row] -= 2 * STEP_SIZE * timeWeight(remaining) * excess;
    }
  };
  const blend: Track["blend"] = (state, estimate, remaining, angle) => {
    const noised = canvas
      .noise(random)
      .map((noise, i) => Math.cos(angle) * target[i] + Math.sin(angle) * noise);
    adjustMask(mask, estimate, target, canvas.spreads);
    blendMask(state, noised, mask, timeWeight(remaining));
  };
  const windows = new Windows(canvas, describerFor(prior, values, rows), denoiser, DEFAULT_SETTINGS.overlap);
  const track = { state: canvas.noise(random), sides: windows.describe(expected), guide, blend };
  const depths = new Float64Array(rows.length).fill(1);
  await integrate(
    (tracks, angles) => windows.velocities(tracks, angles),
    [track],
    noiseSchedule(STEPS),
    depths,
  );
  return Float64Array.of(
    ...values.subarray(0, held),
    ...track.state.map((departure, i) => departure + mean[i]),
  );
}
