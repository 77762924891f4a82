import { clamp, dot, gather, movingAverage, smoothstep, withoutRows, withRows } from "../../math/vector.ts";
import { impute } from "../prior/stretch.ts";
import type { PosteriorUpdate } from "./posterior-update.ts";

/** Relaxation fades out between these lengths: an edit to a longer span is a plan, not a correction. */
const FULL_ROWS = 100;
export const MAX_RELAXED_ROWS = 300;
const MAX_SHARE = 0.7;
/** One over the weight of the extra term; chosen on the validation split. */
const SCEPTICISM = 0.3;
/** Swings quicker than this many rows are texture, and stay. */
const TEXTURE_ROWS = 3;

/**
 * An edit that moves towards what the surrounding rows suggest is evidence that the span's own slow swings
 * were off. Returns, for each free row, the share of those swings that the evidence takes back. It is the
 * prior's covariance plus one term, Σ + κuuᵀ, with u the way from the span to what its surroundings expect.
 */
export function relaxation(update: PosteriorUpdate): Float64Array {
  const { edit, before, shift, plausibleShare } = update;
  const open = Int32Array.from([...edit.rows, ...edit.pins]).sort();
  // With most of the series in the edit, there are no surroundings to go by.
  if (open.length > before.length / 2) return new Float64Array(edit.rows.length);
  const suggested = impute(edit.prior, withoutRows(before, open));
  const way = gather(suggested, open).map((value, i) => value - before[open[i]]);
  const slow = movingAverage(movingAverage(way, TEXTURE_ROWS), TEXTURE_ROWS);
  const swings = withRows(new Float64Array(before.length), open, slow);

  const explained = update.shiftFor(swings);
  const [implied, asked] = [explained, shift].map((one) => update.innovations(one));
  const evidence = clamp(dot(implied, asked) / (dot(implied, implied) + SCEPTICISM), 0, MAX_SHARE);
  const fade = smoothstep((MAX_RELAXED_ROWS - open.length) / (MAX_RELAXED_ROWS - FULL_ROWS));
  return Float64Array.from(
    edit.rows,
    (row) => evidence * fade * plausibleShare * (swings[row] - explained[row]),
  );
}
