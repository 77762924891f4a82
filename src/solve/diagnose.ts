import { overlaps } from "../data/spans.ts";
import type { Diagnosis, Remedy } from "./clash.ts";
import { type Bounds, type Constraint, type Point, type Sum, withRole } from "./constraints.ts";
import type { ExactSystem } from "./exact/sum-system.ts";
import { cellsIn, type Goal, isMean, limitsInUnits } from "./goals.ts";
import { limitsUnder, type Region } from "./region.ts";

/** How many of the clashing goals are tried as the one to change. */
const MAX_CANDIDATES = 8;
/** Further than any limit could need to move, in units. */
const FAR = 2 ** 52;

/** Why the goals cannot all hold, with only the constraints that matter; null if they can. */
export function findClash(region: Region, system: ExactSystem, goals: readonly Goal[]): Diagnosis | null {
  const clashing = system.findClash(goals);
  if (!clashing) return null;
  let limits = withRole(region.constraints, "lock", "bounds").filter((one) =>
    clashing.some((goal) => overlaps(goal, one)),
  );
  for (const candidate of [...limits]) {
    const others = limits.filter((one) => one !== candidate);
    if (!canHold(region, system, clashing, others)) limits = others;
  }
  const floorMatters = canHold(region, system, clashing, limits, region.floors.slice().fill(-Infinity));
  return {
    constraints: [...clashing.map(({ source }) => source), ...limits],
    because: floorMatters ? "neverNegative" : undefined,
    mends: [
      ...mendGoal(region, system, goals, clashing),
      ...withRole(limits, "bounds")
        .slice(0, 1)
        .flatMap((bounds) => mendBounds(region, system, goals, bounds)),
    ],
  };
}

function canHold(
  region: Region,
  system: ExactSystem,
  goals: readonly Goal[],
  limits: readonly Constraint[],
  floors = region.floors,
): boolean {
  return !system.under(...limitsInUnits(region, limitsUnder(region, limits, floors))).findClash(goals);
}

/** The edit listed last is most likely the one just made; but one whose change alone mends everything comes first. */
function mendGoal(
  region: Region,
  system: ExactSystem,
  goals: readonly Goal[],
  clashing: readonly Goal[],
): Remedy[] {
  const newestFirst = clashing.toSorted((a, b) => b.source.edit - a.source.edit);
  const without = (all: readonly Goal[], goal: Goal): Goal[] => all.filter((other) => other !== goal);
  const mender = newestFirst.slice(0, MAX_CANDIDATES).find((goal) => !system.findClash(without(goals, goal)));
  const culprit = mender ?? newestFirst[0];
  const others = without(mender ? goals : clashing, culprit);
  if (system.findClash(others)) return [];
  const value = asAsked(region, culprit.source, system.nearest(others, culprit, culprit.wanted));
  return [{ constraint: culprit.source, field: "value", value }];
}

/** The least that a ceiling must rise, or a floor fall, for every goal to hold; found by bisection. */
function mendBounds(region: Region, system: ExactSystem, goals: readonly Goal[], bounds: Bounds): Remedy[] {
  const { precision, constraints } = region;
  for (const [field, outwards] of [
    ["max", 1],
    ["min", -1],
  ] as const) {
    const limit = bounds[field];
    if (limit === null) continue;
    const movedBy = (units: number): number =>
      precision.fromUnits(precision.toUnits(limit) + outwards * units);
    const works = (units: number): boolean =>
      canHold(
        region,
        system,
        goals,
        constraints.map((one) => (one === bounds ? { ...bounds, [field]: movedBy(units) } : one)),
      );
    if (!works(FAR)) continue;
    let [tooLittle, enough] = [-1, FAR];
    while (enough - tooLittle > 1) {
      const middle = Math.floor((tooLittle + enough) / 2);
      if (works(middle)) enough = middle;
      else tooLittle = middle;
    }
    return [{ constraint: bounds, field, value: movedBy(enough) }];
  }
  return [];
}

/** A sum in units as the anchor's value, total or average that asks for it, in as few digits as will do. */
function asAsked(region: Region, source: Point | Sum, units: bigint): number {
  const total = region.precision.fromUnits(units);
  if (!isMean(source)) return total;
  const cells = cellsIn(region, source);
  const decimals = region.precision.decimals + Math.ceil(Math.log10(cells));
  return decimals >= 0 && decimals <= 100 ? Number((total / cells).toFixed(decimals)) : total / cells;
}
