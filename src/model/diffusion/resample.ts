import { rowsOf } from "../../data/spans.ts";
import type { Random } from "../../math/random.ts";
import { addScaled, gather, mean, minus, movingAverage, sum } from "../../math/vector.ts";
import type { Denoiser } from "../networks/denoiser.ts";
import { Conditions } from "../prior/conditions.ts";
import { describerFor, keptLevels } from "./draw.ts";
import { type Guide, guideTotals, piecesOf } from "./guidance.ts";
import { timeWeight } from "./masks.ts";
import { type BlockEdit, PosteriorUpdate } from "./posterior-update.ts";
import { integrate, noiseSchedule, type Trajectory } from "./sampler.ts";
import type { Settings } from "./settings.ts";
import { Windows } from "./windows.ts";

export interface Resampled {
  readonly sample: Float64Array;
  /** The preview that the sample stands in for: the rows with the plausible share of the edit. */
  readonly plausible: Float64Array;
}

interface Request {
  readonly edit: BlockEdit;
  /** How much of each row to replace, up to 1. */
  readonly depths: Float64Array;
  readonly guides: readonly Guide[];
  readonly random: Random;
  onStep(step: Resampled & { estimate: Float64Array; step: number; steps: number }): void | Promise<void>;
}

const MASK_SHARE = 0.3;

/** A new take of an edit's free rows. Without a denoiser it is the prior's, from the same noise. */
export async function resample(
  request: Request,
  denoiser: Denoiser | undefined,
  settings: Settings,
): Promise<Resampled> {
  const { depths, guides, random, onStep } = request;
  const { prior, rows, values, moves, totals } = request.edit;
  const update = new PosteriorUpdate({ ...request.edit, totals: [...totals, ...keptLevels(values, rows)] });
  const { posterior, plausibleShare } = update;
  const edited = update.before.map((value, row) => value + plausibleShare * moves[row]);
  const expected = posterior.expected(edited);
  const [centre, plausible] = [expected, edited].map((all) => gather(all, rows));
  const own = minus(plausible, centre);
  const state = posterior.noise(random).map((noise, i) => {
    const angle = (depths[i] * Math.PI) / 2;
    return Math.cos(angle) * own[i] + Math.sin(angle) * noise;
  });
  guideTotals(state, posterior.hard);

  const steps = settings.drawSteps;
  const schedule = noiseSchedule(steps);
  const pieces = new Conditions(
    guides
      .flatMap(piecesOf)
      .map(({ first, last }) => ({ start: first, weights: new Float64Array(last - first + 1).fill(1) })),
    rows.length,
    (vector) => posterior.covarianceTimes(vector),
  );
  const pull = (of: Float64Array, share: number, blurred: boolean): Float64Array => {
    const moved = new Float64Array(rows.length);
    for (const guide of guides) {
      const kept = Math.cos((mean(rowsOf(depths, guide)) * Math.PI) / 2);
      const left = (1 - guide.confidence) / (1 - kept * guide.confidence);
      const gap = guide.lacking.map(
        (lack, i) => own[guide.first + i] + plausibleShare * lack - of[guide.first + i],
      );
      addScaled(rowsOf(moved, guide), blurred ? movingAverage(gap, guide.width) : gap, 1 - left ** share);
    }
    return moved;
  };
  const weights = schedule.slice(1).map((_, step) => timeWeight(1 - (step + 1) / steps));
  const trajectory: Trajectory = {
    state,
    blend: (now, _, remaining) => {
      const guided = pull(now, (1 - MASK_SHARE) / steps, false);
      addScaled(now, pieces.correct(new Float64Array(rows.length), pieces.measure(guided)), 1);
      addScaled(now, pull(now, (MASK_SHARE * timeWeight(remaining)) / sum(weights), true), 1);
      guideTotals(now, posterior.hard);
    },
  };
  const windows =
    denoiser && new Windows(posterior, describerFor(prior, values, rows), denoiser, settings.overlap);
  const sides = windows?.describe(expected) ?? [];
  let velocity: Float64Array = new Float64Array(rows.length);
  const sampleOf = (departures: Float64Array): Float64Array =>
    departures.map((value, i) => centre[i] + value);
  await integrate(
    async (_, angles) => {
      if (windows) [velocity] = await windows.velocities([{ state, sides }], angles);
      return [velocity];
    },
    [trajectory],
    schedule,
    depths,
    windows &&
      ((step, angles) => {
        const estimate = state.map(
          (value, i) => Math.cos(angles[i]) * value - Math.sin(angles[i]) * velocity[i],
        );
        return onStep({ sample: sampleOf(state), estimate: sampleOf(estimate), plausible, step, steps });
      }),
  );
  return { sample: sampleOf(state), plausible };
}
