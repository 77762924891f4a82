import { bridgeGaps, extent, median, sum } from "../src/math/vector.ts";
import type { Case } from "./suite.ts";

const SEASONAL_PEERS = 6;

export function hidden({ series, first, last }: Case): Float64Array {
  return series.values.slice().fill(NaN, first, last + 1);
}

/** Keeps values at or above zero where the series never goes below. */
export function floored({ series }: Case, values: Float64Array): Float64Array {
  return extent(series.values)[0] >= 0 ? values.map((value) => Math.max(0, value)) : values;
}

export function straightLine(one: Case): Float64Array {
  return bridgeGaps(hidden(one)).subarray(one.first, one.last + 1);
}

/** The median of the nearest known values whole seasons away, tilted to meet both ends of the gap. */
export function seasonalFill(one: Case, period: number): Float64Array {
  const known = hidden(one);
  const around = known.subarray(one.first - 1, one.last + 2);
  const pattern = around.map((_, i) => {
    const row = one.first - 1 + i;
    const peers: number[] = [];
    for (
      let away = period;
      period > 1 && peers.length < SEASONAL_PEERS && away < known.length;
      away += period
    ) {
      peers.push(...[known[row - away], known[row + away]].filter(Number.isFinite));
    }
    return median(peers) || 0;
  });
  const tilt = bridgeGaps(around.map((value, i) => value - pattern[i]));
  return floored(one, pattern.map((value, i) => value + tilt[i]).subarray(1, -1));
}

/** Moves that fall off in straight lines from each point to its neighbours and to the span's ends. */
export function linearFalloff(
  span: Float64Array,
  points: readonly [row: number, value: number][],
): Float64Array {
  const moves = new Float64Array(span.length + 2).fill(NaN, 1, -1);
  for (const [row, value] of points) moves[row + 1] = value - span[row];
  const bridged = bridgeGaps(moves);
  return span.map((value, i) => value + bridged[i + 1]);
}

export function proRata(span: Float64Array, total: number): Float64Array {
  const current = sum(span);
  const scalable = extent(span)[0] >= 0 && current > 0;
  return span.map((value) =>
    scalable ? (value * total) / current : value + (total - current) / span.length,
  );
}
