import { rowsOf } from "../../data/spans.ts";
import type { Random } from "../../math/random.ts";
import { addScaled, gather, mean, minus } from "../../math/vector.ts";
import type { Denoiser } from "../networks/denoiser.ts";
import { describerFor, keptLevels } from "./draw.ts";
import { guideTotals } from "./guidance.ts";
import { type BlockEdit, PosteriorUpdate } from "./posterior-update.ts";
import { integrate, noiseSchedule } from "./sampler.ts";
import type { Settings } from "./settings.ts";
import type { Guide } from "./steering.ts";
import { steering } from "./steering.ts";
import { Windows } from "./windows.ts";

/** A guide as the preview has it: each of its rows is `lacking` this much of what full confidence would give. */
export type SoftEdit = Omit<Guide, "wanted"> & { readonly lacking: Float64Array };

interface Resampled {
  readonly sample: Float64Array;
  /** What the sample stands in for: the old rows with the plausible share of the edit. */
  readonly plausible: Float64Array;
}

interface Request {
  readonly edit: BlockEdit;
  /** How much of each row to replace, up to 1. */
  readonly depths: Float64Array;
  /** On the free rows, counted among them. */
  readonly soft: readonly SoftEdit[];
  readonly random: Random;
  onStep(step: Resampled & { estimate: Float64Array; step: number; steps: number }): void | Promise<void>;
}

/**
 * A new take of an edit's free rows: the preview is noised to each row's depth and denoised under the hard edits,
 * while the soft ones steer. The network has never seen a series far outside its own pattern, so this is done for the
 * plausible share of the edit. Without a denoiser the take is the prior's, from the same noise.
 */
export async function resample(
  { edit, depths, soft, random, onStep }: Request,
  denoiser: Denoiser | undefined,
  settings: Settings,
): Promise<Resampled> {
  const { prior, rows, values, moves, totals } = edit;
  const { posterior, levels, plausibleShare, before } = new PosteriorUpdate({
    ...edit,
    totals: [...totals, ...keptLevels(values, rows)],
  });
  const edited = before.map((value, row) => value + plausibleShare * moves[row]);
  const expected = posterior.expected(edited);
  const [centre, plausible] = [expected, edited].map((all) => gather(all, rows));
  const own = minus(plausible, centre);
  const kept = depths.map((depth) => Math.cos((depth * Math.PI) / 2));
  // A soft edit goes its share of the way from what was there, not from what the prior expects.
  const old = levels.correct(
    new Float64Array(rows.length),
    levels.measure(minus(gather(before, rows), centre)),
  );
  const state = posterior
    .noise(random)
    .map((noise, i) => kept[i] * own[i] + (1 - kept[i]) * old[i] + Math.sqrt(1 - kept[i] ** 2) * noise);
  guideTotals(state, posterior.hard);

  const guides = soft.map(({ lacking, confidence, ...guide }): Guide => {
    // What is kept of the preview has gone some of the way already.
    const gone = confidence * mean(rowsOf(kept, guide));
    return {
      ...guide,
      confidence: gone < 1 ? (confidence - gone) / (1 - gone) : 0,
      wanted: lacking.map((lack, i) => own[guide.first + i] + plausibleShare * lack),
    };
  });
  const steps = settings.drawSteps;
  const steer = steering(guides, posterior, steps, settings);
  const windows = denoiser && new Windows(posterior, describerFor(prior, values, rows), denoiser, settings);
  const trajectory = {
    state,
    sides: windows?.describe(expected) ?? [],
    blend: (_: Float64Array, estimate: Float64Array, remaining: number): void => {
      addScaled(state, steer(estimate, Math.round((1 - remaining) * steps) - 1), 1);
      guideTotals(state, posterior.hard);
    },
  };
  let velocity: Float64Array = new Float64Array(rows.length);
  const velocities = async (_: unknown, angles: Float64Array): Promise<Float64Array[]> => {
    if (windows) [velocity] = await windows.velocities([trajectory], angles);
    return [velocity];
  };
  const sample = (): Float64Array => state.map((value, i) => centre[i] + value);
  const show = (step: number, angles: Float64Array): void | Promise<void> => {
    const estimate = state.map(
      (value, i) => centre[i] + Math.cos(angles[i]) * value - Math.sin(angles[i]) * velocity[i],
    );
    return onStep({ sample: sample(), estimate, plausible, step, steps });
  };
  await integrate(velocities, [trajectory], noiseSchedule(steps), depths, windows && show);
  return { sample: sample(), plausible };
}
