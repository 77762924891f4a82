// Spikes and jumps. Both begin with a step that is far beyond the series' own; they differ in when it is undone.
import { clamp, median } from "../math/vector.ts";
import type { Readings } from "./readings.ts";
import { quantilesOf, type Steps, stepsOf } from "./steps.ts";

// The thresholds were chosen on the validation split; docs/benchmarks.md has the method.
/** In usual surprises, the least that is a fault even where the tails are light. */
const LEAST_SCORE = 5;
/** The factor by which a fault must pass the series' own rare surprises. */
const RARE_MARGIN = 1.2;
/** The further factor for all but a spike of one reading between two others, which is the plainest fault. */
const MARGIN = 1.08;
/** A short series is allowed this many steps that are faults, before they count as its nature. */
const FEW = 5;
/** Two jumps this far apart need no further margin to be taken for one that comes back. */
const NEAR_RETURN = 50;
const LEAST_READINGS = 10;
const WIDEST_SPIKE = 3;
/** The readings either side of a step that show whether the level changed. */
const LASTING = 8;
/** A jump that is undone within this many readings is one finding. */
const LONGEST_RETURN = 2000;
/** Across more missing rows than this, a change of level need not have been sudden. */
const LONGEST_BRIDGE = 3;
/** Where under this share is not zero, as with rain, every event is sudden: only one far above the largest is a fault. */
const SPARSE = 0.25;
const SPARSE_MARGIN = 4;

/** Readings `from` to `to`, which lie `size` above where they were expected. */
export interface Leap {
  readonly kind: "spike" | "jump";
  readonly from: number;
  readonly to: number;
  readonly size: number;
  /** The size that a surprise usually has there. */
  readonly usual: number;
}

interface Evidence extends Readings, Steps {
  /** The least surprise that makes a spike, at each reading. */
  readonly bars: Float64Array;
}

export function findLeaps(readings: Readings, strictness: number): Leap[] {
  const { length } = readings.values;
  if (length < LEAST_READINGS) return [];
  const steps = stepsOf(readings);
  const evidence = { ...readings, ...steps, bars: barsOf(readings, steps, strictness) };
  const leaps: Leap[] = [];
  const returns = new Set<number>();
  for (let i = 1; i < length; i++) {
    if (Math.abs(steps.surprises[i]) < evidence.bars[i] / 2 || returns.has(i)) continue;
    const leap = spikeAt(i, evidence) ?? endSpikeAt(i, evidence) ?? jumpAt(i, evidence);
    if (!leap) continue;
    leaps.push(leap);
    if (leap.kind === "spike") i = leap.to + 1;
    else if (leap.to > i) returns.add(leap.to + 1);
  }
  return leaps;
}

/** A fault must pass the series' own rare surprises, both for its time and outright: some series are spiky by nature. */
function barsOf({ values }: Readings, { surprises, scales }: Steps, strictness: number): Float64Array {
  const sizes = surprises.map(Math.abs);
  const events = values.filter((value) => value !== 0);
  if (events.length < SPARSE * values.length) {
    const [large] = quantilesOf(events.map(Math.abs), [
      events.length < LEAST_READINGS ? 1 : 1 - 3 / events.length,
    ]);
    return scales.map(() => strictness * SPARSE_MARGIN * large);
  }
  const rareSize = rareOf(sizes);
  const score = Math.max(LEAST_SCORE, RARE_MARGIN * rareOf(sizes.map((size, i) => size / scales[i])));
  return scales.map((scale) => strictness * Math.max(score * scale, rareSize));
}

/**
 * The size that one in a hundred passes. Many faults would set it themselves, so it is no more than a power law
 * makes of the common sizes.
 */
function rareOf(sizes: Float64Array): number {
  const [common, uncommon, rare] = quantilesOf(sizes, [0.68, 0.9, clamp(1 - FEW / sizes.length, 0.5, 0.99)]);
  return common > 0 ? Math.min(rare, uncommon * (uncommon / common) ** 2) : rare;
}

/** The narrowest spike that begins at a reading: all of it lies beyond the readings on both sides. */
function spikeAt(from: number, { values, surprises, scales, bars }: Evidence): Leap | null {
  const sign = Math.sign(surprises[from]);
  let [height, least, nearest] = [0, Infinity, Infinity];
  for (let to = from; to < Math.min(from + WIDEST_SPIKE, values.length - 1); to++) {
    height += sign * surprises[to];
    least = Math.min(least, height);
    nearest = Math.min(nearest, sign * values[to]);
    const after = height + sign * surprises[to + 1];
    // Each side counts by how much it tells, which is little across a gap.
    const weight = bars[from] ** 2 / (bars[from] ** 2 + bars[to + 1] ** 2);
    const size = least - weight * after;
    const bar = (1 - weight) * bars[from] + weight * bars[to + 1];
    const beyond = nearest - Math.max(sign * values[from - 1], sign * values[to + 1]);
    if (size >= bar * (to > from ? MARGIN : 1) && Math.abs(after) < 0.6 * size && beyond > size / 2)
      return { kind: "spike", from, to, size: sign * size, usual: Math.min(scales[from], scales[to + 1]) };
  }
  return null;
}

/** The first and the last reading have only one side to be judged by. */
function endSpikeAt(step: number, evidence: Evidence): Leap | null {
  const { surprises, scales } = evidence;
  if ((step > 1 && step < surprises.length - 1) || !isSudden(step, evidence, MARGIN)) return null;
  const [at, size] = step === 1 ? [0, -surprises[step]] : [step, surprises[step]];
  return { kind: "spike", from: at, to: at, size, usual: scales[step] };
}

function jumpAt(from: number, evidence: Evidence): Leap | null {
  const { surprises, scales, elapsed } = evidence;
  if (elapsed[from] - elapsed[from - 1] > LONGEST_BRIDGE + 1 || !isSudden(from, evidence, MARGIN))
    return null;
  const back = returnOf(from, evidence);
  if (!lasts(from, surprises, 0, back ?? surprises.length)) return null;
  return { kind: "jump", from, to: back ? back - 1 : from, size: surprises[from], usual: scales[from] };
}

/** Whether a step passes its bar, is no part of a ramp, and is a real move and not a rush hour that failed to come. */
function isSudden(at: number, { values, surprises, bars }: Evidence, margin: number): boolean {
  const sign = Math.sign(surprises[at]);
  const ramp = Math.max(0, sign * surprises[at - 1], sign * (surprises[at + 1] ?? 0));
  const size = sign * surprises[at];
  return size - ramp >= margin * bars[at] && sign * (values[at] - values[at - 1]) > size / 2;
}

/** The next sudden step, if it undoes this one. */
function returnOf(from: number, evidence: Evidence): number | null {
  const { surprises, bars } = evidence;
  for (let i = from + 2; i < Math.min(surprises.length, from + LONGEST_RETURN); i++) {
    const mismatch = Math.abs(surprises[i] + surprises[from]);
    if (2 * mismatch > Math.min(bars[i] + bars[from], Math.abs(surprises[from]))) continue;
    // The further apart two steps are, the likelier they are to match by chance.
    const margin = MARGIN * Math.max(1, Math.sqrt((i - from) / NEAR_RETURN));
    if (isSudden(i, evidence, margin) && lasts(i, surprises, from, surprises.length))
      return isApart(from, i, evidence) ? i : null;
  }
  return null;
}

/** Whether readings lie off the level on both sides of them, which two unrelated steps would seldom bring about. */
function isApart(from: number, end: number, { values, surprises }: Evidence): boolean {
  const flank = Math.max(LASTING, end - from);
  const inside = median(values.subarray(from, end));
  const sides = [values.subarray(Math.max(0, from - flank), from), values.subarray(end, end + flank)];
  return sides.every((side) => (inside - median(side)) / surprises[from] > 0.5);
}

/** Whether half of a step is still there after a while, seasons apart. Only readings from `start` until `end` count. */
function lasts(at: number, surprises: Float64Array, start: number, end: number): boolean {
  const [before, after] = [[0], [surprises[at]]];
  for (let i = at - 1; i > Math.max(start, at - LASTING); i--)
    before.push(before[before.length - 1] - surprises[i]);
  for (let i = at + 1; i < Math.min(end, at + LASTING); i++)
    after.push(after[after.length - 1] + surprises[i]);
  return (median(after) - median(before)) / surprises[at] > 0.5;
}
