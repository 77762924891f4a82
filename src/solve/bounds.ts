import { Precision } from "../data/precision.ts";
import { cellsOf, common, holds, overlaps } from "../data/spans.ts";
import { clamp, extent } from "../math/vector.ts";
import type { Diagnosis } from "./clash.ts";
import type { Part } from "./constraints.ts";
import { type Bounds, withRole } from "./constraints.ts";

/** A floor and ceiling moved inwards to values that the column can hold. */
export function limitsOf({ min, max }: Bounds, decimals: number): [number, number] {
  const inwards = (limit: number, direction: 1 | -1): number =>
    new Precision(decimals, Math.abs(limit)).roundTowards(limit, direction);
  return [min === null ? -Infinity : inwards(min, 1), max === null ? Infinity : inwards(max, -1)];
}

/** A floor above a ceiling, or a locked row outside either. */
export function findBoundsClash(
  constraints: readonly Part[],
  values: Float64Array,
  decimals: number,
): Diagnosis | null {
  const all = withRole(constraints, "bounds").map((bounds) => ({
    bounds,
    limits: limitsOf(bounds, decimals),
  }));
  for (const { bounds, limits } of all) {
    const [floor, ceiling] = limits;
    const lower = all.find((other) => overlaps(bounds, other.bounds) && other.limits[1] < floor);
    if (lower) {
      return {
        constraints: [...new Set([bounds, lower.bounds])],
        because: (bounds.min ?? 0) <= (lower.bounds.max ?? 0) ? "precision" : undefined,
        mends: [
          bounds.edit > lower.bounds.edit
            ? { constraint: bounds, field: "min", value: lower.limits[1] }
            : { constraint: lower.bounds, field: "max", value: floor },
        ],
      };
    }
    const held = withRole(constraints, "lock")
      .filter((lock) => overlaps(lock, bounds))
      .map((lock) => {
        const [least, most] = extent(cellsOf(values, common(lock, bounds)));
        return { lock, least, most };
      });
    const above = held.filter(({ most }) => most > Math.max(ceiling, bounds.max ?? Infinity));
    const below = held.filter(({ least }) => least < Math.min(floor, bounds.min ?? -Infinity));
    if (above.length + below.length === 0) continue;
    return {
      constraints: [bounds, ...(above.length > 0 ? above : below).map(({ lock }) => lock)],
      mends: [
        above.length > 0
          ? { constraint: bounds, field: "max", value: Math.max(...above.map(({ most }) => most)) }
          : { constraint: bounds, field: "min", value: Math.min(...below.map(({ least }) => least)) },
      ],
    };
  }
  return null;
}

/** The values with every row that is outside its bounds brought to the nearest value inside. */
export function clipToBounds(all: readonly Bounds[], values: Float64Array, decimals: number): Float64Array {
  const clipped = all.length > 0 ? values.slice() : values;
  for (const bounds of all) {
    const [floor, ceiling] = limitsOf(bounds, decimals);
    const [min, max] = [bounds.min ?? -Infinity, bounds.max ?? Infinity];
    for (let row = bounds.first; row <= bounds.last; row++) {
      if ((clipped[row] < min || clipped[row] > max) && holds(bounds, row))
        clipped[row] = clamp(clipped[row], floor, ceiling);
    }
  }
  return clipped;
}

export function isAtLimit(value: number, { min, max }: Bounds, decimals: number): boolean {
  return [min, max].some((limit) => limit !== null && Math.abs(value - limit) < 10 ** -decimals);
}
