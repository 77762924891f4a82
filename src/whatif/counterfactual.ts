import { WINDOW } from "../diffusion/denoiser.ts";
import { integrate, noiseSchedule, type Track } from "../diffusion/sampler.ts";
import { layWindows } from "../diffusion/windows.ts";
import { magnitudeOf } from "../exact/grid.ts";
import { clamp, dot, rowsWhere } from "../math/vector.ts";
import { EVIDENCE_PLANES, evidenceAt, type Situation, unitsAt } from "./evidence.ts";

/** models/whatif.md defines each input. */
export interface WhatIfBatch {
  readonly count: number;
  readonly state: Float32Array;
  readonly angle: Float32Array;
  readonly drive: Float32Array;
  readonly evidence: Float32Array;
  readonly guidance: Float32Array;
}

export type WhatIfNetwork = (batch: WhatIfBatch) => Promise<Float32Array>;

const STEPS = 3;
const OVERLAP = 48;
/** A larger change is tried at this size and scaled back, which keeps the network among what it was trained on. */
const LARGEST_CHANGE = 1.5;
/** One window is too little evidence to reverse what the whole stretch shows, or to multiply it many times. */
const [LEAST_GAIN, MOST_GAIN] = [0.25, 2.5];

/**
 * What the environment adds to, or takes from, the fitted reaction when the drivers' effect moves by `change`.
 * Each window is run back to its own noise, then forwards under the old and the new drive with its environment
 * frozen. `elsewhere` names a window whose environment stands in for theirs.
 */
export async function environmentShare(
  network: WhatIfNetwork,
  situation: Situation,
  change: Float64Array,
  guidance: number,
  elsewhere?: number,
): Promise<Float64Array> {
  const { length } = change;
  const rows = rowsWhere(length, (row) => change[row] !== 0);
  const [totals, weights] = [new Float64Array(length), new Float64Array(length)];
  if (rows.length === 0 || length < WINDOW) return totals;
  for (const start of layWindows(rows, length, OVERLAP)) {
    const place = elsewhere ?? start;
    const units = unitsAt(situation, place);
    const evidence = evidenceAt(situation, place, units);
    const asked = change.subarray(start, start + WINDOW).map((value) => value / units.drive);
    const shrink = Math.min(1, LARGEST_CHANGE / magnitudeOf(asked));
    const moved = await transported(
      network,
      evidence,
      asked.map((value) => shrink * value),
      guidance,
    );
    const extra = (dot(moved, asked) / dot(asked, asked) / shrink) * (units.rest / units.drive);
    const trust = clamp(extra, LEAST_GAIN - 1, MOST_GAIN - 1) / extra || 0;
    for (let i = 0; i < WINDOW; i++) {
      const weight = Math.min(i + 0.5, WINDOW - i - 0.5) ** 2;
      totals[start + i] += (weight * trust * moved[i] * units.rest) / shrink;
      weights[start + i] += weight;
    }
  }
  // Attention lets a trace of the change reach every row of a window, but only those that it acts on may move.
  return totals.map((total, row) => (change[row] === 0 ? 0 : total / weights[row]));
}

async function transported(
  network: WhatIfNetwork,
  evidence: Float32Array,
  change: Float64Array,
  guidance: number,
): Promise<Float64Array> {
  const velocities = async (tracks: readonly (Track & { drive: Float64Array })[], angles: Float64Array) => {
    const count = tracks.length;
    const all = await network({
      count,
      state: Float32Array.from(tracks.flatMap(({ state }) => [...state])),
      angle: new Float32Array(count).fill(Math.max(0.03, angles[0])),
      drive: Float32Array.from(tracks.flatMap(({ drive }) => [...drive])),
      evidence: new Float32Array(count * evidence.length).map(
        (_, i) => evidence[i % (EVIDENCE_PLANES * WINDOW)],
      ),
      guidance: new Float32Array(count).fill(guidance),
    });
    return tracks.map((_, i) => Float64Array.from(all.subarray(i * WINDOW, (i + 1) * WINDOW)));
  };
  const depths = new Float64Array(WINDOW).fill(1);
  const factual = {
    state: Float64Array.from(evidence.subarray(0, WINDOW)),
    drive: Float64Array.from(evidence.subarray(WINDOW, 2 * WINDOW)),
  };
  await integrate(velocities, [factual], noiseSchedule(STEPS).reverse(), depths);
  const changed = { state: factual.state.slice(), drive: factual.drive.map((value, i) => value + change[i]) };
  await integrate(velocities, [factual, changed], noiseSchedule(STEPS), depths);
  return changed.state.map((value, i) => value - factual.state[i]);
}
