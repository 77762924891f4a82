import { clamp, dot, magnitudeOf, rowsWhere } from "../../math/vector.ts";
import { layWindows, windowWeight } from "../diffusion/windows.ts";
import { WINDOW } from "../networks/denoiser.ts";
import { type Anomalies, evidenceAt, unitsAt } from "./evidence.ts";
import type { Responder } from "./responders.ts";

const OVERLAP = 48;
/** A larger change is tried at this size and scaled back, which keeps the network among what it was trained on. */
const LARGEST_CHANGE = 1.5;
/** One window is too little evidence to reverse what the whole stretch shows, or to multiply it many times. */
const [LEAST_GAIN, MOST_GAIN] = [0.25, 2.5];

/**
 * What the environment adds to, or takes from, the transfer function when the drivers' effect moves by `change`.
 * Each window keeps its own noise and environment; `elsewhere` names a window whose environment stands in for theirs.
 */
export async function environmentShare(
  respond: Responder,
  anomalies: Anomalies,
  change: Float64Array,
  elsewhere?: number,
): Promise<Float64Array> {
  const { length } = change;
  const rows = rowsWhere(length, (row) => change[row] !== 0);
  const [totals, weights] = [new Float64Array(length), new Float64Array(length)];
  if (rows.length === 0 || length < WINDOW) return totals;
  for (const start of layWindows(rows, length, OVERLAP)) {
    const place = elsewhere ?? start;
    const units = unitsAt(anomalies, place);
    const evidence = evidenceAt(anomalies, place, units);
    const asked = change.subarray(start, start + WINDOW).map((value) => value / units.drive);
    const shrink = Math.min(1, LARGEST_CHANGE / magnitudeOf(asked));
    const moved = await respond(
      evidence,
      asked.map((value) => shrink * value),
    );
    const extra = (dot(moved, asked) / dot(asked, asked) / shrink) * (units.rest / units.drive);
    const trust = clamp(extra, LEAST_GAIN - 1, MOST_GAIN - 1) / extra || 0;
    for (let i = 0; i < WINDOW; i++) {
      const weight = windowWeight(i);
      totals[start + i] += (weight * trust * moved[i] * units.rest) / shrink;
      weights[start + i] += weight;
    }
  }
  // Only rows that the change acts on may move.
  return totals.map((total, row) => (change[row] === 0 ? 0 : total / weights[row]));
}
