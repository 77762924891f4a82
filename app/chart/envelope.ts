import type { Range } from "./axis.ts";

const FAN = 32;
/** Fewer rows than this are not worth summarising a whole series for. */
const SCANNED_ROWS = 256;

/** The least and greatest value of each block of rows, and of each block of blocks. */
interface Tier {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

const envelopes = new WeakMap<Float64Array, Tier[]>();

/**
 * The least and greatest of some rows, in time that hardly grows with their number. That is what lets a million
 * rows be drawn in a frame without losing a spike. The values must never change once they have been asked about.
 */
export function extentOf(values: Float64Array, first: number, last: number): Range {
  let [low, high] = [Infinity, -Infinity];
  const tiers =
    last - first < SCANNED_ROWS && !envelopes.has(values) ? [{ low: values, high: values }] : tiersOf(values);
  for (let depth = 0, from = first, to = last + 1; from < to; depth++, from /= FAN, to /= FAN) {
    const tier = tiers[depth];
    const top = depth === tiers.length - 1;
    for (; from < to && (top || from % FAN !== 0); from++) {
      if (tier.low[from] < low) low = tier.low[from];
      if (tier.high[from] > high) high = tier.high[from];
    }
    for (; from < to && to % FAN !== 0; to--) {
      if (tier.low[to - 1] < low) low = tier.low[to - 1];
      if (tier.high[to - 1] > high) high = tier.high[to - 1];
    }
  }
  return [low, high];
}

function tiersOf(values: Float64Array): Tier[] {
  const known = envelopes.get(values);
  if (known) return known;
  const tiers = [{ low: values, high: values }];
  while (tiers[tiers.length - 1].low.length > FAN) tiers.push(coarser(tiers[tiers.length - 1]));
  envelopes.set(values, tiers);
  return tiers;
}

function coarser({ low, high }: Tier): Tier {
  const blocks = Math.ceil(low.length / FAN);
  const tier = { low: new Float64Array(blocks), high: new Float64Array(blocks) };
  for (let block = 0; block < blocks; block++) {
    let least = Infinity;
    let most = -Infinity;
    const end = Math.min(low.length, (block + 1) * FAN);
    for (let i = block * FAN; i < end; i++) {
      if (low[i] < least) least = low[i];
      if (high[i] > most) most = high[i];
    }
    tier.low[block] = least;
    tier.high[block] = most;
  }
  return tier;
}

export function hasNegatives(values: Float64Array): boolean {
  return extentOf(values, 0, values.length - 1)[0] < 0;
}
