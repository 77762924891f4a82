import { rowsOf } from "../data/spans.ts";
import type { Anchor, Sum } from "../edits/constraints.ts";
import { sum } from "../math/vector.ts";
import type { Claim, Ledger } from "../solve/exact/ledger.ts";
import type { Site } from "./site.ts";

/** An anchor, total or average as a sum in units. Anything from `low` to `high` counts as meeting it. */
export interface Goal extends Claim {
  readonly source: Anchor | Sum;
  /** The anchor's value, the total or the average, after confidence and percentages. */
  readonly target: number;
  readonly wanted: bigint;
  /** The span's sum before the edits. */
  readonly current: bigint;
}

/** Targets worked out in floating point are off by a few parts in this many. */
const FLOAT_ERROR = 4 * Number.EPSILON;

export function cellsIn(site: Site, source: Anchor | Sum): number {
  return sum(rowsOf(site.present, source));
}

function presentValues(site: Site, values: Float64Array, source: Anchor | Sum): Float64Array {
  return rowsOf(values, source).filter((_, i) => site.present[source.first + i]);
}

/** What a constraint measures in `values`. */
export function measure(site: Site, values: Float64Array, source: Anchor | Sum): number {
  const total = site.grid.fromUnits(site.grid.total(presentValues(site, values, source)));
  return source.type === "average" ? total / cellsIn(site, source) : total;
}

/** The value asked for. A percentage counts from the file's own values, and from filled ones where it has none. */
export function askedOf(site: Site, source: Anchor | Sum): number {
  if (source.type === "anchor" || !source.relative) return source.value;
  const original = site.before.map((value, row) => {
    const own = site.column.values[site.offset + row];
    return Number.isNaN(own) ? value : own;
  });
  const reference = measure(site, original, source);
  // Fifteen digits drop the binary dust of the product.
  return source.value === 0 ? reference : Number((reference * (1 + source.value / 100)).toPrecision(15));
}

export function goalOf(site: Site, source: Anchor | Sum, target: number): Goal {
  const { grid } = site;
  const cells = presentValues(site, site.before, source);
  const current = grid.total(cells);
  const { nearest, excess } = grid.count(target, source.type === "average" ? cells.length : 1);
  const size = Math.max(sum(cells.map(Math.abs)) * grid.scale, Math.abs(Number(nearest)));
  const error = source.type === "anchor" ? 0 : FLOAT_ERROR * size + (grid.coarse ? cells.length / 2 : 0);
  const slack = BigInt(Math.floor(error));
  const unchanged = nearest - slack <= current && current <= nearest + slack;
  return {
    source,
    target,
    current,
    first: source.first,
    last: source.last,
    wanted: unchanged ? current : nearest,
    low: nearest - slack - (excess < -error ? 1n : 0n),
    high: nearest + slack + (excess > error ? 1n : 0n),
  };
}

/** Each row's limits in units. A missing cell counts as zero. */
export function limitsInUnits(
  site: Site,
  { low, high }: Pick<Site, "low" | "high">,
): [Float64Array, Float64Array] {
  const inUnits = (limits: Float64Array): Float64Array =>
    limits.map((limit, row) => (site.present[row] ? site.grid.toUnits(limit) : 0));
  return [inUnits(low), inUnits(high)];
}

/**
 * Gives each goal one exact sum, as near to what it wants as `standing` and the goals before it allow.
 * `standing` must not clash.
 */
export function settle(ledger: Ledger, goals: readonly Goal[], standing: readonly Claim[]): Goal[] {
  const exactly = (goal: Goal, units: bigint): Goal => ({ ...goal, low: units, high: units });
  const asWanted = goals.map((goal) => exactly(goal, goal.wanted));
  if (!ledger.findClash([...standing, ...asWanted])) return asWanted;
  const claims = [...standing];
  return goals.map((goal) => {
    const fixed = goal.low === goal.high && standing.includes(goal);
    const settled = fixed ? goal : exactly(goal, ledger.nearest(claims, goal, goal.wanted));
    if (!fixed) claims.push(settled);
    return settled;
  });
}
