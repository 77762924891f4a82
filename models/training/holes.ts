import type { Random } from "../../src/math/random.ts";
import { clamp, rowsWhere } from "../../src/math/vector.ts";
import { WINDOW } from "../../src/model/networks/denoiser.ts";
import type { Condition } from "../../src/model/prior/conditions.ts";

/** Hidden rows, and the start of the window that the network sees them through. */
export interface Hole {
  readonly rows: Int32Array;
  readonly start: number;
}

/** A hole within rows `from` to `to` of a stretch: a gap, scattered cells, the future, or more than a window. */
export function drawHole(from: number, to: number, length: number, random: Random): Hole {
  const logUniform = (low: number, high: number): number =>
    Math.round(Math.exp(random.between(Math.log(low), Math.log(Math.max(low, high)))));
  const kind = random.uniform();
  const room = Math.min(to - from - 1, Math.floor(length / 3));
  const long = kind < 0.08 && room > 150;
  const size = long
    ? random.integer(100, Math.min(room, 300))
    : logUniform(kind < 0.3 ? 3 : 9, Math.min(room, 100));
  const first = to === length && random.chance(0.15) ? to - size : random.integer(from, to - size + 1);
  const share = kind > 0.92 ? random.between(0.1, 0.6) : 1;
  const rows = rowsWhere(size, (i) => i === 0 || random.chance(share)).map((i) => first + i);
  // Windows are mostly centred on a gap, but on long spans they fall anywhere.
  const offset = long || random.chance(0.15) ? random.between(-0.45, 0.45) * Math.max(size, WINDOW) : 0;
  const start = Math.round(first + (size - WINDOW) / 2 + offset + random.between(-4, 4));
  return { rows, start: clamp(start, 0, Math.max(0, length - WINDOW)) };
}

export function drawAnchors({ rows, start }: Hole, random: Random): Hole {
  if (rows.length < 6 || !random.chance(0.3)) return { rows, start };
  const count = random.integer(1, Math.min(5, rows.length >> 2) + 1);
  const anchors = new Set(Array.from({ length: count }, () => rows[random.integer(1, rows.length - 1)]));
  return { rows: rows.filter((row) => !anchors.has(row)), start };
}

export function drawTotals(size: number, random: Random): Condition[] {
  if (size < 5 || !random.chance(0.3)) return [];
  const cuts = size > 16 && random.chance(0.35) ? [0, random.integer(4, size - 4), size] : [0, size];
  return cuts
    .slice(1)
    .map((end, i) => ({ start: cuts[i], weights: new Float64Array(end - cuts[i]).fill(1) }))
    .filter((_, i) => i === 0 || random.chance(0.5));
}
