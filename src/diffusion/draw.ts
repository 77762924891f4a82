import type { Random } from "../math/random.ts";
import { addScaled, gather, median, withRows } from "../math/vector.ts";
import type { Prior } from "../prior/prior.ts";
import { impute } from "../prior/stretch.ts";
import { Canvas } from "./canvas.ts";
import type { Denoiser } from "./denoiser.ts";
import { WindowDescriber } from "./features.ts";
import { integrate, noiseSchedule } from "./sampler.ts";
import type { Settings } from "./settings.ts";
import { Windows } from "./windows.ts";

/** Takes behind a median, in mirrored pairs, so that for a symmetric distribution their errors cancel. */
const MEDIAN_PAIRS = 8;
/** The longest hole that the network met in training. */
const LONGEST_HOLE = 300;

export interface DrawRequest {
  readonly prior: Prior;
  /** The stretch as it stands; NaN where missing. */
  readonly values: Float64Array;
  readonly rows: Int32Array;
  /** How much of each row to replace, from 0 (none) to 1 (all). */
  readonly depths: Float64Array;
  /** The pointwise median, rather than one lifelike take. */
  readonly likely: boolean;
  readonly random: Random;
}

/** New values for the given rows. Without a denoiser they come from the prior alone. */
export async function draw(
  request: DrawRequest,
  denoiser: Denoiser | null,
  settings: Settings,
): Promise<Float64Array> {
  const { prior, values, rows, depths, likely, random } = request;
  const canvas = new Canvas(prior, rows);
  const complete = impute(prior, values);
  const expected = canvas.expected(complete);
  const mean = gather(expected, rows);
  if (likely && !denoiser) return mean;

  const noises = Array.from({ length: likely ? MEDIAN_PAIRS : 1 }, () => canvas.noise(random));
  if (likely) noises.push(...noises.map((noise) => noise.map((value) => -value)));
  const states = noises.map((noise) =>
    noise.map((value, i) => {
      const angle = (depths[i] * Math.PI) / 2;
      return Math.cos(angle) * (complete[rows[i]] - mean[i]) + Math.sin(angle) * value;
    }),
  );
  if (denoiser) {
    const windows = new Windows(canvas, describerFor(prior, values, rows), denoiser, settings.overlap);
    const sides = windows.describe(expected);
    const schedule = noiseSchedule(likely ? Math.ceil(settings.drawSteps / 2) : settings.drawSteps);
    const tracks = states.map((state) => ({ state, sides }));
    await integrate((all, angles) => windows.velocities(all, angles), tracks, schedule, depths);
  }
  const departure = likely ? mean.map((_, i) => median(states.map((state) => state[i]))) : states[0];
  addScaled(mean, departure, 1);
  return mean;
}

/**
 * The network compares each row with known rows at the same point of other seasons. A long span would leave
 * it none nearby, so there its old values stay visible; a row is never compared with itself.
 */
export function describerFor(prior: Prior, values: Float64Array, rows: Int32Array): WindowDescriber {
  const long = rows.length > Math.min(LONGEST_HOLE, values.length / 2);
  return new WindowDescriber(
    prior,
    long ? values : withRows(values, rows, new Float64Array(rows.length).fill(NaN)),
  );
}
