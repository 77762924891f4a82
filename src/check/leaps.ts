// Spikes and jumps. Both begin with a step that is far beyond the series' own; they differ in when it is undone.
import { clamp, median } from "../math/vector.ts";
import type { Readings } from "./readings.ts";
import { quantilesOf, type Steps, stepsOf } from "./steps.ts";

const LEAST_READINGS = 10;
export const WIDEST_SPIKE = 3;
/** The readings either side of a step that show whether the level changed. */
const LASTING = 8;
/** A jump that is undone within this many readings is one finding. */
const LONGEST_RETURN = 500;
/** In usual surprises, the least that is a fault even where the tails are light. */
const LEAST_SCORE = 5;
/** A spike or a jump must pass the series' own rare surprises by these factors. */
const SPIKE_MARGIN = 1.2;
const JUMP_MARGIN = 1.6;

/** Readings `from` to `to`, which lie `size` above where they were expected. */
export interface Leap {
  readonly kind: "spike" | "jump";
  readonly from: number;
  readonly to: number;
  readonly size: number;
  /** The size that a surprise usually has there. */
  readonly usual: number;
}

export function findLeaps(readings: Readings, strictness: number): Leap[] {
  const { length } = readings.values;
  if (length < LEAST_READINGS) return [];
  const steps = stepsOf(readings);
  const scores = steps.surprises.map((surprise, i) => Math.abs(surprise) / steps.scales[i]);
  const [rare] = quantilesOf(scores, [clamp(1 - 6 / length, 0.5, 0.98)]);
  const spikeBar = strictness * Math.max(LEAST_SCORE, SPIKE_MARGIN * rare);
  const jumpBar = (spikeBar * JUMP_MARGIN) / SPIKE_MARGIN;
  const leaps: Leap[] = [];
  const returns = new Set<number>();
  for (let i = 1; i < length; i++) {
    if (scores[i] < spikeBar / 2 || returns.has(i)) continue;
    const spike = spikeAt(i, readings, steps, spikeBar);
    if (spike) {
      leaps.push(spike);
      i = spike.to + 1;
    } else if (scores[i] >= jumpBar) {
      const leap = loneStepAt(i, steps);
      if (leap) leaps.push(leap);
      if (leap && leap.to > i) returns.add(leap.to + 1);
    }
  }
  return leaps;
}

/** The narrowest spike that begins at a reading: all of it lies beyond the readings on both sides. */
function spikeAt(from: number, { values }: Readings, { surprises, scales }: Steps, bar: number): Leap | null {
  const sign = Math.sign(surprises[from]);
  let [height, least, nearest] = [0, Infinity, Infinity];
  for (let to = from; to < Math.min(from + WIDEST_SPIKE, values.length - 1); to++) {
    height += sign * surprises[to];
    least = Math.min(least, height);
    nearest = Math.min(nearest, sign * values[to]);
    const after = height + sign * surprises[to + 1];
    const size = Math.min(least, least - after);
    const usual = (scales[from] + scales[to + 1]) / 2;
    const standsOut = nearest - Math.max(sign * values[from - 1], sign * values[to + 1]) > size / 2;
    if (size >= bar * usual && Math.abs(after) < size && standsOut)
      return { kind: "spike", from, to, size: sign * (least - after / 2), usual };
  }
  return null;
}

/** What a step that no spike explains is: a spike at either end of the series, a jump if it lasts, or nothing. */
function loneStepAt(from: number, steps: Steps): Leap | null {
  const { surprises, scales } = steps;
  const [size, usual] = [surprises[from], scales[from]];
  if (from === 1) return { kind: "spike", from: 0, to: 0, size: -size, usual };
  if (from === surprises.length - 1) return { kind: "spike", from, to: from, size, usual };
  const back = returnOf(from, steps);
  const shift = shiftAt(from, surprises, back ?? surprises.length);
  return shift / size > 0.6 ? { kind: "jump", from, to: back ? back - 1 : from, size, usual } : null;
}

/** The first later step that undoes a step. */
function returnOf(from: number, { surprises, scales }: Steps): number | null {
  for (let i = from + 2; i < Math.min(surprises.length, from + LONGEST_RETURN); i++) {
    const share = -surprises[i] / surprises[from];
    if (share < 0.6 || share > 1.6 || Math.abs(surprises[i]) < LEAST_SCORE * scales[i]) continue;
    if (shiftAt(i, surprises, surprises.length, from) / surprises[i] > 0.6) return i;
  }
  return null;
}

/** The level from a reading on, less that before it, seasons apart. Only readings from `start` until `end` count. */
function shiftAt(at: number, surprises: Float64Array, end: number, start = 0): number {
  const [before, after] = [[0], [surprises[at]]];
  for (let i = at - 1; i > Math.max(start, at - LASTING); i--)
    before.push(before[before.length - 1] - surprises[i]);
  for (let i = at + 1; i < Math.min(end, at + LASTING); i++)
    after.push(after[after.length - 1] + surprises[i]);
  return median(after) - median(before);
}
