import { bridgeGaps, mean, median } from "../../math/vector.ts";
import type { Lookback } from "./lookback.ts";

/** What each point of a season has lately been. */
export interface Pattern {
  /** By tick, modulo the period. */
  readonly medians: Float64Array;
  /** The mean distance from that median. */
  readonly deviations: Float64Array;
  at(row: number): number;
}

/** The pattern of the latest few `cycles`. One cycle gives the seasonal naive forecast. */
export function latestPattern(
  { values, prior: { ticks } }: Lookback,
  period: number,
  cycles: number,
): Pattern {
  const slots = Array.from({ length: period }, (): number[] => []);
  for (let row = values.length - 1; row >= Math.max(0, values.length - (cycles + 1) * period); row--) {
    const slot = slots[ticks[row] % period];
    if (slot.length < cycles) slot.push(values[row]);
  }
  const medians = bridgeGaps(
    Float64Array.from(slots, (slot) => (slot.length > 1 ? median(slot) : (slot[0] ?? NaN))),
  );
  const deviations = medians.map(
    (middle, i) => mean(Float64Array.from(slots[i], (value) => Math.abs(value - middle))) || 0,
  );
  return { medians, deviations, at: (row) => medians[ticks[row] % period] };
}

/** The shortest season, and the longest that is a whole number of those; 1 where there is none. */
export function seasonLengths({ prior: { periods } }: Lookback): { short: number; long: number } {
  const short = periods[0] ?? 1;
  return { short, long: periods.findLast((period) => period % short === 0) ?? 1 };
}
