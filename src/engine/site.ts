import { Precision } from "../data/precision.ts";
import { cover, rowsOf, widen } from "../data/spans.ts";
import { type Constraint, ofType } from "../edits/constraints.ts";
import { bridgeGaps, clamp, countPresent, magnitudeOf } from "../math/vector.ts";
import { elapsedOver } from "../model/prior/timeline.ts";
import type { Sheet } from "../solve/spread/sheet.ts";
import type { Cluster } from "./clusters.ts";
import type { Column } from "./column.ts";

/** Twice the prior's greatest order, which its posterior needs around the free rows. */
export const MARGIN = 410;
/** Of a longer cluster, only the middle informs the preview. */
const MAX_FITTED_ROWS = 2048;

/** A cluster cut out of its column, with rows counted from `offset`. */
export interface Site extends Sheet {
  readonly column: Column;
  readonly offset: number;
  readonly grid: Precision;
  /** The cluster's constraints in the same order, moved to the site's rows and with every reach filled in. */
  readonly constraints: readonly Constraint[];
  /** 1 on the rows that may change. */
  readonly movable: Uint8Array;
  /** Zero, or −∞ where the column has negative values or an edit asks for them. */
  readonly floors: Float64Array;
}

export function openSite(cluster: Cluster, base: Float64Array, column: Column): Site {
  const rows = widen(cluster, MARGIN, base.length);
  const values = rowsOf(base, rows);
  const { length } = values;
  const constraints = cluster.constraints.map((constraint) => ({
    ...constraint,
    first: Math.max(0, constraint.first - rows.first),
    last: Math.min(length - 1, constraint.last - rows.first),
    ...("reach" in constraint ? { reach: column.reachOf(constraint) } : {}),
  }));
  const locked = cover(ofType(constraints, "lock"), length);
  // An edit of the forecast must not reach back and rewrite the past.
  const future = base.length - (column.series.appended ?? 0) - rows.first;
  const shaping = constraints.filter(({ type }) => type !== "lock" && type !== "bounds");
  if (future > 0 && shaping.every(({ first }) => first >= future)) locked.fill(1, 0, future);
  const present = new Uint8Array(length).map((_, row) => (Number.isNaN(values[row]) ? 0 : 1));
  for (const { first, confidence } of ofType(constraints, "anchor")) {
    if (confidence > 0 && !locked[first]) present[first] = 1;
  }
  const inReach = cover(
    shaping.map((one) => widen(one, reachOf(one), length)),
    length,
  );
  const before = countPresent(values) > 0 ? bridgeGaps(values) : rowsOf(bridgeGaps(base), rows);
  const grid = new Precision(
    column.series.decimals,
    Math.max(magnitudeOf(before), largestAsked(shaping, before)),
  );
  const middle = (cluster.first + cluster.last) >> 1;
  const near = (row: number): number =>
    clamp(row, middle - MAX_FITTED_ROWS / 2, middle + MAX_FITTED_ROWS / 2);
  const floors = floorsOf(constraints, length, column.neverNegative);
  const site = {
    column,
    offset: rows.first,
    grid,
    constraints,
    before,
    elapsed: elapsedOver(column.series.time, rows),
    present,
    locked,
    floors,
    movable: inReach.map((covered, row) => (locked[row] ? 0 : covered & present[row])),
    proportional: column.proportional && !shaping.some(asksForNegative),
    unit: 1 / grid.scale,
    stretch: column.stretches.around({ first: near(cluster.first), last: near(cluster.last) }),
  };
  return { ...site, ...limitsUnder(site, constraints, floors) };
}

export function reachOf(constraint: Constraint): number {
  return "reach" in constraint ? (constraint.reach ?? 0) : 0;
}

/** The values open to each row under some of the site's locks and bounds. */
export function limitsUnder(
  { before, grid }: Pick<Site, "before" | "grid">,
  constraints: readonly Constraint[],
  floors: Float64Array,
): Pick<Site, "low" | "high"> {
  const low = floors.slice();
  const high = new Float64Array(before.length).fill(Infinity);
  for (const { first, last, min, max } of ofType(constraints, "bounds")) {
    const floor = min === null ? -Infinity : grid.roundTowards(min, 1);
    // On a coarse grid a floor and a ceiling that are equal can round past each other.
    const ceiling = max === null ? Infinity : Math.max(floor, grid.roundTowards(max, -1));
    for (let row = first; row <= last; row++) {
      low[row] = Math.max(low[row], floor);
      high[row] = Math.max(low[row], Math.min(high[row], ceiling));
    }
  }
  for (const lock of ofType(constraints, "lock")) {
    for (const limits of [low, high]) limits.set(rowsOf(before, lock), lock.first);
  }
  return { low, high };
}

function floorsOf(constraints: readonly Constraint[], length: number, neverNegative: boolean): Float64Array {
  const floors = new Float64Array(length).fill(neverNegative ? 0 : -Infinity);
  for (const constraint of constraints.filter(asksForNegative)) {
    const { first, last } = widen(constraint, reachOf(constraint), length);
    floors.fill(-Infinity, first, last + 1);
  }
  return floors;
}

function asksForNegative(constraint: Constraint): boolean {
  switch (constraint.type) {
    case "anchor":
      return constraint.value < 0;
    case "total":
    case "average":
      return constraint.value < (constraint.relative ? -100 : 0);
    case "trend":
      return constraint.curve.some((level) => level < 0);
    case "scale":
      return constraint.by < 0;
    case "bounds":
      return (constraint.min ?? constraint.max ?? 0) < 0;
    default:
      return false;
  }
}

/** The largest value that the edits call for in a single row, roughly. */
function largestAsked(constraints: readonly Constraint[], before: Float64Array): number {
  return magnitudeOf(
    constraints.map((one) => {
      const scaled = (factor: number): number => factor * magnitudeOf(rowsOf(before, one));
      if (one.type === "trend") return magnitudeOf(one.curve);
      if ("by" in one) return one.type === "scale" ? scaled(one.by) : one.by;
      if (!("value" in one)) return 0;
      if ("relative" in one && one.relative) return scaled(1 + one.value / 100);
      return one.type === "total" ? one.value / (one.last - one.first + 1) : one.value;
    }),
  );
}
