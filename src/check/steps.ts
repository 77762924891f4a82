// What the series is expected to do from each reading to the next. Steps, unlike levels, are untouched by a trend,
// and a jump spoils only one of them.
import { clamp, quantile } from "../math/vector.ts";
import type { Readings } from "./readings.ts";

/** The cycles either side that show what is usual at a time of day, week or year. */
const CYCLES = 5;
const LEAST_CYCLES = 3;
/** The readings either side that show how restless the series is at the time. */
const NEARBY = 12;
/** Steps this near may belong to the same fault, and so have no say in its scale. */
const OWN = 3;
/** In a scale, no step counts for more than those at this quantile. */
const CLIP = 0.98;
/** The share of a scale that is the whole series', so that a quiet spell does not make every stir a fault. */
const POOLED = 0.2;
const SAMPLE = 4096;

export interface Steps {
  /** The step into each reading, less the usual one for its time; 0 for the first. */
  readonly surprises: Float64Array;
  /** The size that a surprise usually has there. */
  readonly scales: Float64Array;
}

export function stepsOf(readings: Readings): Steps {
  const { values, elapsed, ticks, periods, resolution } = readings;
  const { length } = values;
  const steps = new Float64Array(length);
  for (let i = 1; i < length; i++) steps[i] = values[i] - values[i - 1];
  const cycles = periods
    .filter((period) => period > 1 && length > (LEAST_CYCLES + 0.5) * period)
    .map((period) => slotsOf(ticks, period));

  const [drift] = quantilesOf(steps.subarray(1), [0.5]);
  let surprises: Float64Array = steps.map((step, i) => (i > 0 ? step - drift : 0));
  const cap = capOf(surprises);
  for (const slots of cycles) {
    const seasonal = lessUsual(steps, slots, readings);
    if (clippedMean(seasonal, cap) < clippedMean(surprises, cap)) surprises = seasonal;
  }

  const most = capOf(surprises);
  const sizes = surprises.map((surprise) => Math.min(Math.abs(surprise), most));
  const overall = clippedMean(sizes, most) || resolution;
  const scales = cycles.length > 0 ? sizesBySlot(sizes, cycles[0], overall) : sizes.map(() => overall);
  const unrest = meansAround(sizes.map((size, i) => size / scales[i]));
  for (let i = 0; i < length; i++) {
    const apart = i > 0 ? Math.max(1, elapsed[i] - elapsed[i - 1]) : 1;
    scales[i] = Math.max(scales[i] * (POOLED + (1 - POOLED) * unrest[i]), resolution / 2) * Math.sqrt(apart);
  }
  return { surprises, scales };
}

/** Quantiles of an even sample. Its stride is prime, so that it meets every time of day. */
export function quantilesOf(values: Float64Array, shares: readonly number[]): number[] {
  const stride = [1, 11, 101].findLast((prime) => prime === 1 || values.length >= prime * SAMPLE) ?? 1;
  const sample = new Float64Array(Math.ceil(values.length / stride)).map((_, i) => values[i * stride]).sort();
  return shares.map((share) => quantile(sample, share));
}

function capOf(surprises: Float64Array): number {
  const share = clamp(1 - 5 / surprises.length, 0.5, CLIP);
  return quantilesOf(surprises.map(Math.abs), [share])[0];
}

function clippedMean(values: Float64Array, cap: number): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += Math.min(Math.abs(values[i]), cap);
  return total / values.length;
}

/** For each place in a cycle, the readings there but the very first, in order. */
function slotsOf(ticks: Int32Array, period: number): Int32Array[] {
  const starts = new Int32Array(period + 1);
  for (let i = 1; i < ticks.length; i++) starts[(ticks[i] % period) + 1]++;
  for (let slot = 0; slot < period; slot++) starts[slot + 1] += starts[slot];
  const [order, next] = [new Int32Array(ticks.length), starts.slice()];
  for (let i = 1; i < ticks.length; i++) order[next[ticks[i] % period]++] = i;
  return Array.from({ length: period }, (_, slot) => order.subarray(starts[slot], starts[slot + 1]));
}

/** Each step less the median of those at the same place in the cycles around it. */
function lessUsual(steps: Float64Array, slots: readonly Int32Array[], { elapsed }: Readings): Float64Array {
  const surprises = steps.slice();
  const others = new Float64Array(2 * CYCLES + 1);
  for (const slot of slots) {
    for (let at = 0; at < slot.length; at++) {
      const from = Math.max(0, Math.min(at - CYCLES, slot.length - others.length));
      let count = 0;
      for (let other = from; other < Math.min(slot.length, from + others.length); other++) {
        const i = slot[other];
        if (other === at || elapsed[i] - elapsed[i - 1] >= 2) continue;
        let place = count++;
        for (; place > 0 && others[place - 1] > steps[i]; place--) others[place] = others[place - 1];
        others[place] = steps[i];
      }
      if (count >= LEAST_CYCLES) surprises[slot[at]] -= (others[count >> 1] + others[(count - 1) >> 1]) / 2;
    }
  }
  return surprises;
}

/** The mean size at each reading's place in the cycle, drawn towards `overall` where there are few cycles. */
function sizesBySlot(sizes: Float64Array, slots: readonly Int32Array[], overall: number): Float64Array {
  const bySlot = new Float64Array(sizes.length).fill(overall);
  for (const slot of slots) {
    let total = 0;
    for (const i of slot) total += sizes[i];
    for (const i of slot) {
      const own = (total - sizes[i] + CYCLES * overall) / (slot.length - 1 + CYCLES);
      bySlot[i] = POOLED * overall + (1 - POOLED) * own;
    }
  }
  return bySlot;
}

function meansAround(values: Float64Array): Float64Array {
  const { length } = values;
  const totals = new Float64Array(length + 1);
  for (let i = 0; i < length; i++) totals[i + 1] = totals[i] + values[i];
  return values.map((_, i) => {
    const [from, to] = [Math.max(0, i - NEARBY), Math.min(length, i + NEARBY + 1)];
    const [ownFrom, ownTo] = [Math.max(0, i - OWN), Math.min(length, i + OWN + 1)];
    const total = totals[to] - totals[from] - (totals[ownTo] - totals[ownFrom]);
    return (total + 1) / (to - from - (ownTo - ownFrom) + 1);
  });
}
