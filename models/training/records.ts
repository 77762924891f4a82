import { closeSync, openSync, writeSync } from "node:fs";
import type { Random } from "../../src/math/random.ts";
import { clamp, gather } from "../../src/math/vector.ts";
import { WINDOW } from "../../src/model/networks/denoiser.ts";
import type { ConstrainedPosterior } from "../../src/model/prior/constrained-posterior.ts";

const NOISES = 3;
const FIXED_POINT = 1024;

/** One window of the real departure from the prior's mean, then draws of the prior's noise; null if it is of no use. */
export function departurePlanes(
  posterior: ConstrainedPosterior,
  truth: Float64Array,
  expected: Float64Array,
  start: number,
  random: Random,
): Float32Array | null {
  const { rows, spreads } = posterior;
  const real = gather(truth, rows).map((value, i) => value - expected[rows[i]]);
  const planes = [real, ...Array.from({ length: NOISES }, () => posterior.noise(random))];
  const window = new Float32Array(planes.length * WINDOW);
  let inWindow = 0;
  let power = 0;
  rows.forEach((row, i) => {
    if (row < start || row >= start + WINDOW || spreads[i] === 0) return;
    inWindow++;
    power += (real[i] / spreads[i]) ** 2;
    planes.forEach((plane, k) => {
      window[k * WINDOW + row - start] = clamp(plane[i] / spreads[i], -15, 15);
    });
  });
  // Wild outliers are mostly broken sensors, and would swamp the gradient.
  return inWindow >= 2 && power < 30 * inWindow ? window : null;
}

/** Writes `count` records or a few more, each its parts end to end, as int16 in units of 1/1024. */
export function writeRecords(
  path: string,
  count: number,
  next: () => Iterable<readonly ArrayLike<number>[]>,
): void {
  const file = openSync(path, "w");
  for (let written = 0; written < count; ) {
    for (const parts of next()) {
      const record = new Float32Array(parts.reduce((size, { length }) => size + length, 0));
      parts.reduce((offset, part) => {
        record.set(part, offset);
        return offset + part.length;
      }, 0);
      if (!record.every(Number.isFinite)) continue;
      const fixed = new Int16Array(record.length);
      for (let i = 0; i < record.length; i++) fixed[i] = Math.round(clamp(record[i], -31, 31) * FIXED_POINT);
      writeSync(file, fixed);
      written++;
    }
  }
  closeSync(file);
}
