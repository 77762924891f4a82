import { dotAt } from "../math/banded.ts";
import { addScaled, gather, withRows } from "../math/vector.ts";
import { type Condition, Conditions } from "../prior/conditions.ts";
import type { Prior } from "../prior/prior.ts";
import { impute } from "../prior/stretch.ts";
import { Canvas } from "./canvas.ts";
import type { Denoiser } from "./denoiser.ts";
import { describerFor } from "./draw.ts";
import { guideTotals, guideTrend } from "./guidance.ts";
import { adjustMask, blendMask, combineMasks, timeWeight } from "./masks.ts";
import { integrate, noiseSchedule, type Track } from "./sampler.ts";
import type { Settings } from "./settings.ts";
import { Windows } from "./windows.ts";

/** The largest edit that the network is asked about, in standard deviations for each thing that is fixed. */
const PLAUSIBLE = 4;

export interface TransportRequest {
  readonly prior: Prior;
  /** The stretch before the edit; NaN where missing. */
  readonly values: Float64Array;
  /** What the preview adds to each row of the stretch. Outside `rows` that is final. */
  readonly moves: Float64Array;
  readonly rows: Int32Array;
  /** Sums that must end as the preview has them. */
  readonly totals: readonly Condition[];
  /** Soft anchors and the blocks of a trend, which are drawn towards the preview but leave the noise free. */
  readonly levels: readonly Condition[];
  /** Confidence in the preview at each free row, from soft anchors and from trends. */
  readonly pointMask: Float64Array;
  readonly segmentMask: Float64Array;
}

/**
 * Editing by transport: runs the series backwards to its own noise, runs that noise forwards under the old
 * and the new conditions, and takes the difference, so that the solver's own error cancels. Returns what this
 * adds to the preview at each free row. Of an edit far outside anything in the data only a plausible share is
 * transported, since the network has never seen the rest.
 */
export async function transport(
  request: TransportRequest,
  denoiser: Denoiser,
  settings: Settings,
): Promise<Float64Array> {
  const { prior, values, moves, rows } = request;
  const canvas = new Canvas(prior, rows, request.totals);
  const levels = new Conditions(request.levels, rows.length, (vector) => canvas.covarianceTimes(vector));
  const before = impute(prior, values);
  const oldExpected = canvas.expected(before, canvas.hard.measure(gather(before, rows)));

  // The prior's answer to the whole edit.
  const freeMoves = gather(moves, rows);
  const after = before.map((value, row) => value + moves[row]);
  const response = canvas.expected(after, canvas.hard.measure(gather(after, rows)));
  addScaled(response, oldExpected, -1);
  const shift = withRows(response, rows, levels.correct(gather(response, rows), levels.measure(freeMoves)));
  const share = plausibleShare(request, shift);
  const newExpected = oldExpected.map((value, row) => value + share * shift[row]);

  const windows = new Windows(canvas, describerFor(prior, values, rows), denoiser, settings.overlap);
  const velocities: typeof windows.velocities = async (tracks, angles) => {
    const all = await windows.velocities(tracks, angles);
    if (settings.guidance) for (const velocity of all) guideTotals(velocity, canvas.hard);
    return all;
  };
  const schedule = noiseSchedule(settings.editSteps);
  const depths = new Float64Array(rows.length).fill(1);
  const original = gather(before, rows).map((value, i) => value - oldExpected[rows[i]]);
  const inverted = { state: original.slice(), sides: windows.describe(oldExpected) };
  await integrate(velocities, [inverted], schedule.toReversed(), depths);

  const noise = inverted.state;
  const towards = (target: Float64Array): Track => steer(request, canvas, levels, noise, target, settings);
  const previewed = original.map((value, i) => value + share * (freeMoves[i] - shift[rows[i]]));
  const oldRun = { ...towards(original), sides: inverted.sides };
  const newRun = { ...towards(previewed), sides: windows.describe(newExpected) };
  await integrate(velocities, [oldRun, newRun], schedule, depths);
  return newRun.state.map((value, i) => value - oldRun.state[i] - (previewed[i] - original[i]));
}

/** A run from `noise` that guidance and the float mask draw towards `target`. */
function steer(
  { pointMask, segmentMask }: TransportRequest,
  canvas: Canvas,
  levels: Conditions,
  noise: Float64Array,
  target: Float64Array,
  settings: Settings,
): Track {
  const mask = combineMasks(pointMask, segmentMask, 1);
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
      adjustMask(mask, estimate, target, canvas.spreads);
      blendMask(state, observed, mask, timeWeight(remaining));
      if (settings.guidance) guideTotals(state, canvas.hard);
    },
  };
}

/** How much of a shift in the prior's mean stays within what the data makes plausible. */
function plausibleShare(
  { prior, rows, moves, totals, levels }: TransportRequest,
  shift: Float64Array,
): number {
  const backwards = prior.filter.toReversed();
  const order = backwards.length - 1;
  let energy = 0;
  for (
    let row = Math.max(0, rows[0] - 1);
    row < Math.min(shift.length, rows[rows.length - 1] + order + 2);
    row++
  ) {
    const skipped = Math.max(0, order - row);
    energy += dotAt(backwards, skipped, shift, row - order + skipped, order + 1 - skipped) ** 2;
  }
  const free = new Set(rows);
  const pins = moves
    .subarray(Math.max(0, rows[0] - 1), rows[rows.length - 1] + 2)
    .filter((move, i) => move !== 0 && !free.has(Math.max(0, rows[0] - 1) + i)).length;
  const fixed = Math.max(1, pins + totals.length + levels.length);
  return Math.min(1, PLAUSIBLE * Math.sqrt((fixed * prior.variance) / energy));
}
