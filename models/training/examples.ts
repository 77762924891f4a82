/**
 * Writes training examples with the engine's own prior and features.
 *
 *   tsx models/training/examples.ts DATA_DIR train|validation COUNT SEED OUT
 *
 * OUT holds int16 records of [CHANNELS + 1 + NOISES, WINDOW] in units of 1/1024: the side input, the real
 * departure from the prior's mean, and draws of the prior's noise.
 */
import { closeSync, openSync, writeSync } from "node:fs";
import { Canvas } from "../../src/diffusion/canvas.ts";
import { CHANNELS, WINDOW } from "../../src/diffusion/denoiser.ts";
import { WindowDescriber } from "../../src/diffusion/features.ts";
import { Random } from "../../src/math/random.ts";
import {
  bridgeGaps,
  clamp,
  countPresent,
  gather,
  rowsWhere,
  standardDeviation,
} from "../../src/math/vector.ts";
import type { Condition } from "../../src/prior/conditions.ts";
import { fitPrior } from "../../src/prior/prior.ts";
import { plainCalendar } from "../../src/prior/season.ts";
import { coarsen, vary } from "./augment.ts";
import { type CorpusSeries, readSource, SPLITS, seriesPicker } from "./corpus.ts";

const NOISES = 3;
const FIXED_POINT = 1024;
const ROWS_PER_HOLE = 400;

/** Hidden rows, and the start of the window that the network sees them through. */
interface Hole {
  readonly rows: Int32Array;
  readonly start: number;
}

/** A hole within rows `from` to `to` of a stretch: a gap, scattered cells, the future, or more than a window. */
function drawHole(from: number, to: number, length: number, random: Random): Hole {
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

function drawAnchors({ rows, start }: Hole, random: Random): Hole {
  if (rows.length < 6 || !random.chance(0.3)) return { rows, start };
  const count = random.integer(1, Math.min(5, rows.length >> 2) + 1);
  const anchors = new Set(Array.from({ length: count }, () => rows[random.integer(1, rows.length - 1)]));
  return { rows: rows.filter((row) => !anchors.has(row)), start };
}

function drawTotals(size: number, random: Random): Condition[] {
  if (size < 5 || !random.chance(0.3)) return [];
  const cuts = size > 16 && random.chance(0.35) ? [0, random.integer(4, size - 4), size] : [0, size];
  return cuts
    .slice(1)
    .map((end, i) => ({ start: cuts[i], weights: new Float64Array(end - cuts[i]).fill(1) }))
    .filter((_, i) => i === 0 || random.chance(0.5));
}

function* examplesFrom(picked: CorpusSeries, random: Random): Generator<Int16Array> {
  const series = picked.values.length > 3000 && random.chance(0.22) ? coarsen(picked, random) : picked;
  const wanted =
    series.periods[0] >= 288 ? 8000 : random.pick([40, 100, 300, 700, 1200, 2500, 2500, 2500, 2500]);
  const length = Math.min(series.values.length, wanted);
  const offset = random.integer(0, series.values.length - length + 1);
  const raw = series.values.subarray(offset, offset + length);
  if (length < 30 || countPresent(raw) < 0.97 * length || !(standardDeviation(raw) > 0)) return;
  const truth = vary(bridgeGaps(raw), random);

  // Several holes share one fit, which is the slow part.
  const count = clamp(Math.round(length / ROWS_PER_HOLE), 1, 6);
  const edge = (i: number): number => Math.round((i * length) / count);
  const holes = Array.from({ length: count }, (_, i) => drawHole(edge(i), edge(i + 1), length, random));
  const known = truth.slice();
  for (const { rows } of holes) for (const row of rows) known[row] = NaN;
  if (!(standardDeviation(known) > 1e-3 * standardDeviation(truth))) return;
  const prior = fitPrior(known, plainCalendar(length, random.chance(0.85) ? series.periods : []));
  const describer = new WindowDescriber(prior, known);

  for (const hole of holes) {
    const { rows, start } = drawAnchors(hole, random);
    const canvas = new Canvas(prior, rows, drawTotals(rows.length, random));
    const expected = canvas.expected(truth);
    const real = gather(truth, rows).map((value, i) => value - expected[rows[i]]);
    const record = new Float32Array((CHANNELS.length + 1 + NOISES) * WINDOW);
    record.set(describer.describe(canvas, expected, start));
    const planes = [real, ...Array.from({ length: NOISES }, () => canvas.noise(random))];
    let inWindow = 0;
    let power = 0;
    rows.forEach((row, i) => {
      if (row < start || row >= start + WINDOW || canvas.spreads[i] === 0) return;
      inWindow++;
      power += (real[i] / canvas.spreads[i]) ** 2;
      planes.forEach((plane, k) => {
        record[(CHANNELS.length + k) * WINDOW + row - start] = clamp(plane[i] / canvas.spreads[i], -15, 15);
      });
    });
    // Wild outliers are mostly broken sensors, and would swamp the gradient.
    if (inWindow < 2 || !(power < 30 * inWindow) || !record.every(Number.isFinite)) continue;
    const fixed = new Int16Array(record.length);
    for (let i = 0; i < record.length; i++) fixed[i] = Math.round(record[i] * FIXED_POINT);
    yield fixed;
  }
}

const [folder, split, count, seed, out] = process.argv.slice(2);
const random = new Random(Number(seed));
const pick = seriesPicker(
  SPLITS[split as keyof typeof SPLITS].map((name) => readSource(folder, name)),
  random,
);
const file = openSync(out, "w");
for (let written = 0; written < Number(count); ) {
  for (const record of examplesFrom(pick(), random)) {
    writeSync(file, record);
    written++;
  }
}
closeSync(file);
