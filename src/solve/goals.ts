import { cellsOf } from "../data/spans.ts";
import { sum } from "../math/vector.ts";
import type { Point, Sum } from "./constraints.ts";
import { askedFrom } from "./constraints.ts";
import type { ExactSystem, SumRange } from "./exact/sum-system.ts";
import type { Region } from "./region.ts";

/** An anchor, total or average as a sum in units. Anything from `low` to `high` counts as meeting it. */
export interface Goal extends SumRange {
  readonly source: Point | Sum;
  /** The anchor's value, the total or the average, after confidence and percentages. */
  readonly target: number;
  readonly wanted: bigint;
  /** The span's sum before the edits. */
  readonly current: bigint;
}

/** Targets worked out in floating point are off by a few parts in this many. */
const FLOAT_ERROR = 4 * Number.EPSILON;

export function isMean(source: Point | Sum): boolean {
  return source.role === "sum" && source.mean;
}

export function cellsIn(region: Region, source: Point | Sum): number {
  return sum(cellsOf(region.present, source));
}

function presentValues(region: Region, values: Float64Array, source: Point | Sum): Float64Array {
  const present = cellsOf(region.present, source);
  return cellsOf(values, source).filter((_, i) => present[i]);
}

/** What a constraint measures in `values`. */
export function measure(region: Region, values: Float64Array, source: Point | Sum): number {
  const total = region.precision.fromUnits(region.precision.total(presentValues(region, values, source)));
  return isMean(source) ? total / cellsIn(region, source) : total;
}

/** The value asked for. A percentage counts from the step's starting values, and from filled ones where it has none. */
export function askedOf(region: Region, source: Point | Sum): number {
  if (source.role === "point" || !source.relative) return source.value;
  const original = region.before.map((value, row) => {
    const own = region.model.values[region.offset + row];
    return Number.isNaN(own) ? value : own;
  });
  return askedFrom(source, measure(region, original, source));
}

export function goalOf(region: Region, source: Point | Sum, target: number): Goal {
  const { precision } = region;
  const cells = presentValues(region, region.before, source);
  const current = precision.total(cells);
  const { nearest, excess } = precision.count(target, isMean(source) ? cells.length : 1);
  const size = Math.max(sum(cells.map(Math.abs)) * precision.scale, Math.abs(Number(nearest)));
  const error = source.role === "point" ? 0 : FLOAT_ERROR * size + (precision.coarse ? cells.length / 2 : 0);
  const slack = BigInt(Math.floor(error));
  const unchanged = nearest - slack <= current && current <= nearest + slack;
  return {
    source,
    target,
    current,
    first: source.first,
    last: source.last,
    only: source.only,
    wanted: unchanged ? current : nearest,
    low: nearest - slack - (excess < -error ? 1n : 0n),
    high: nearest + slack + (excess > error ? 1n : 0n),
  };
}

/** Each row's limits in units. A missing cell counts as zero. */
export function limitsInUnits(
  region: Region,
  { low, high }: Pick<Region, "low" | "high">,
): [Float64Array, Float64Array] {
  const inUnits = (limits: Float64Array): Float64Array =>
    limits.map((limit, row) => (region.present[row] ? region.precision.toUnits(limit) : 0));
  return [inUnits(low), inUnits(high)];
}

/**
 * Gives each goal one exact sum, as near to what it wants as `required` and the goals before it allow.
 * `required` must not clash.
 */
export function fixSums(system: ExactSystem, goals: readonly Goal[], required: readonly SumRange[]): Goal[] {
  const exactly = (goal: Goal, units: bigint): Goal => ({ ...goal, low: units, high: units });
  const asWanted = goals.map((goal) => exactly(goal, goal.wanted));
  if (!system.findClash([...required, ...asWanted])) return asWanted;
  const ranges = [...required];
  return goals.map((goal) => {
    const single = goal.low === goal.high && required.includes(goal);
    const exact = single ? goal : exactly(goal, system.nearest(ranges, goal, goal.wanted));
    if (!single) ranges.push(exact);
    return exact;
  });
}
