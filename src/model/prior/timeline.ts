import { learnOpeningHours } from "../../data/opening-hours.ts";
import { type TimeAxis, wallClock } from "../../data/series.ts";
import type { Span } from "../../data/spans.ts";
import { clamp, differences, median, withRows } from "../../math/vector.ts";

/** Months, and loggers that run a little early or late, are within this share of their usual step. */
const JITTER = 0.12;
/** A series keeps a regular beat if this share of its steps are the usual one. */
const ON_BEAT = 0.6;
const SAMPLED_STEPS = 20_000;
/** In a longer gap, closed hours are not counted out one by one. */
const MAX_COUNTED_SLOTS = 2000;

const timelines = new WeakMap<TimeAxis, Float64Array | null>();

/** Across a longer gap the autoregression has forgotten nearly all, and each further slot only costs time. */
const LONGEST_GAP = 300;

/**
 * The time elapsed at each row of a span, in the series' usual steps and from the span's start. Where rows are
 * evenly spaced that is 0, 1, 2, …. With a regular beat it stays whole, and weekends or nights that the series
 * always skips count for nothing.
 */
export function elapsedOver(time: TimeAxis | null, { first, last }: Span): Float64Array {
  if (time && !timelines.has(time)) timelines.set(time, timelineOf(time));
  const timeline = time && timelines.get(time);
  const elapsed = new Float64Array(last - first + 1);
  for (let i = 0; i < elapsed.length; i++) elapsed[i] = timeline ? timeline[first + i] - timeline[first] : i;
  return elapsed;
}

/** How far through a span each of its rows is, from 0 to 1. A span of one instant is all at `alone`. */
export function sharesOf(elapsed: Float64Array, alone: number): Float64Array {
  const duration = elapsed[elapsed.length - 1] - elapsed[0];
  return elapsed.map((at) => (duration > 0 ? (at - elapsed[0]) / duration : alone));
}

export function isEven(elapsed: Float64Array): boolean {
  return elapsed.every((at, row) => at - elapsed[0] === row);
}

/** Null where it would be the row numbers. */
function timelineOf(time: TimeAxis): Float64Array | null {
  const steps = differences(time.instants);
  const stride = Math.ceil(steps.length / SAMPLED_STEPS);
  const sample = steps.filter((step, i) => step > 0 && i % stride === 0);
  if (sample.length === 0) return null;
  const usual = median(sample);
  const isUsual = (step: number): boolean => Math.abs(step - usual) <= JITTER * usual;
  const regular = sample.filter(isUsual).length >= ON_BEAT * sample.length;
  if (regular && steps.every((step) => step < 1.5 * usual)) return null;

  const walls = time.instants.map((_, row) => wallClock(time, row));
  const isOpen = regular ? learnOpeningHours(walls, usual) : null;
  const timeline = new Float64Array(walls.length);
  steps.forEach((step, row) => {
    let count = isOpen ? Math.max(1, Math.round(step / usual)) : step / usual;
    for (let slot = isOpen && count <= MAX_COUNTED_SLOTS ? count - 1 : 0; slot > 0; slot--) {
      if (!isOpen?.(walls[row] + slot * usual, step)) count--;
    }
    timeline[row + 1] = timeline[row] + count;
  });
  return timeline;
}

/** Each row's place on the regular grid that the file keeps to, from 0. */
export function slotsOf(elapsed: Float64Array): Int32Array {
  const slots = new Int32Array(elapsed.length);
  for (let row = 1; row < slots.length; row++) {
    slots[row] = slots[row - 1] + clamp(Math.round(elapsed[row] - elapsed[row - 1]), 1, LONGEST_GAP);
  }
  return slots;
}

/** Values on their grid, missing where the file has no row. */
export function spreadOut(values: Float64Array, slots: Int32Array): Float64Array {
  return withRows(new Float64Array(slots[slots.length - 1] + 1).fill(NaN), slots, values);
}
