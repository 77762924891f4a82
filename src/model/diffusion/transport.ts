import { gather } from "../../math/vector.ts";
import type { Denoiser } from "../networks/denoiser.ts";
import { describerFor } from "./draw.ts";
import { guideTotals, guideTrend } from "./guidance.ts";
import { adjustMask, blendMask, combineMasks, timeWeight } from "./masks.ts";
import type { PosteriorUpdate } from "./posterior-update.ts";
import { integrate, noiseSchedule, type Trajectory } from "./sampler.ts";
import type { Settings } from "./settings.ts";
import { Windows } from "./windows.ts";

/**
 * Editing by transport: runs the series backwards to its own noise, runs that noise forwards under the old
 * and the new conditions, and takes the difference, so that the solver's own error cancels. Returns what this
 * adds to the preview at each free row. The network has never seen a series far outside its own pattern, so
 * only the plausible share of an edit is transported, and the answer counts for that share too.
 */
export async function transport(
  update: PosteriorUpdate,
  denoiser: Denoiser,
  settings: Settings,
): Promise<Float64Array> {
  const { edit, posterior, expected, shift, plausibleShare } = update;
  const { rows } = edit;
  const describer = describerFor(edit.prior, edit.values, rows);
  const windows = new Windows(posterior, describer, denoiser, settings);
  const velocities: typeof windows.velocities = async (trajectories, angles) => {
    const all = await windows.velocities(trajectories, angles);
    if (settings.guidance) for (const velocity of all) guideTotals(velocity, posterior.hard);
    return all;
  };
  const schedule = noiseSchedule(settings.editSteps);
  const depths = new Float64Array(rows.length).fill(1);
  const original = gather(update.before, rows).map((value, i) => value - expected[rows[i]]);
  const inverted = { state: original.slice(), sides: windows.describe(expected) };
  await integrate(velocities, [inverted], schedule.toReversed(), depths);

  const previewed = original.map(
    (value, i) => value + plausibleShare * (edit.moves[rows[i]] - shift[rows[i]]),
  );
  const oldRun = { ...steer(update, inverted.state, original, settings), sides: inverted.sides };
  const newRun = {
    ...steer(update, inverted.state, previewed, settings),
    sides: windows.describe(expected.map((value, row) => value + plausibleShare * shift[row])),
  };
  await integrate(velocities, [oldRun, newRun], schedule, depths);
  return newRun.state.map(
    (value, i) => plausibleShare * (value - oldRun.state[i] - (previewed[i] - original[i])),
  );
}

/** A run from `noise` that guidance and the float mask draw towards `target`. */
function steer(
  { edit, posterior, levels }: PosteriorUpdate,
  noise: Float64Array,
  target: Float64Array,
  settings: Settings,
): Trajectory {
  const mask = combineMasks(edit.pointMask, edit.segmentMask, 1);
  const wanted = levels.measure(target);
  return {
    state: noise.slice(),
    guide: (estimate, remaining) => {
      if (settings.guidance) guideTrend(estimate, levels, wanted, remaining);
    },
    blend: (state, estimate, remaining, angle) => {
      if (!settings.masks) return;
      // The noise is the series' own, so the target's path runs straight from one to the other.
      const observed = target.map((value, i) => value + ((noise[i] - value) * angle) / (Math.PI / 2));
      adjustMask(mask, estimate, target, posterior.spreads);
      blendMask(state, observed, mask, timeWeight(remaining));
      if (settings.guidance) guideTotals(state, posterior.hard);
    },
  };
}
