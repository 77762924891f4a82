import { overlaps } from "../data/spans.ts";
import { type Anchor, type Bounds, type Constraint, ofType, type Sum } from "../edits/constraints.ts";
import { Ledger } from "../solve/exact/ledger.ts";
import type { Clash, Mend } from "./clash.ts";
import { cellsIn, type Goal, limitsInUnits } from "./goals.ts";
import { limitsUnder, type Site } from "./site.ts";

/** How many of the clashing goals are tried as the one to change. */
const MAX_CANDIDATES = 8;
/** Further than any limit could need to move, in units. */
const FAR = 2 ** 52;

/** Why the goals cannot all hold, with only the constraints that matter; null if they can. */
export function findClash(site: Site, ledger: Ledger, goals: readonly Goal[]): Clash | null {
  const clashing = ledger.findClash(goals);
  if (!clashing) return null;
  let limits = ofType(site.constraints, "lock", "bounds").filter((one) =>
    clashing.some((goal) => overlaps(goal, one)),
  );
  for (const candidate of [...limits]) {
    const others = limits.filter((one) => one !== candidate);
    if (!canHold(site, clashing, others)) limits = others;
  }
  const floorMatters = canHold(site, clashing, limits, site.floors.slice().fill(-Infinity));
  return {
    constraints: [...clashing.map(({ source }) => source), ...limits],
    because: floorMatters ? "neverNegative" : undefined,
    mends: [
      ...mendGoal(site, ledger, goals, clashing),
      ...ofType(limits, "bounds")
        .slice(0, 1)
        .flatMap((bounds) => mendBounds(site, goals, bounds)),
    ],
  };
}

function canHold(
  site: Site,
  goals: readonly Goal[],
  limits: readonly Constraint[],
  floors = site.floors,
): boolean {
  return !new Ledger(goals, ...limitsInUnits(site, limitsUnder(site, limits, floors))).findClash(goals);
}

/** The edit listed last is most likely the one just made; but one whose change alone mends everything comes first. */
function mendGoal(site: Site, ledger: Ledger, goals: readonly Goal[], clashing: readonly Goal[]): Mend[] {
  const newestFirst = clashing.toSorted((a, b) => b.source.edit - a.source.edit);
  const without = (all: readonly Goal[], goal: Goal): Goal[] => all.filter((other) => other !== goal);
  const mender = newestFirst.slice(0, MAX_CANDIDATES).find((goal) => !ledger.findClash(without(goals, goal)));
  const culprit = mender ?? newestFirst[0];
  const others = without(mender ? goals : clashing, culprit);
  if (ledger.findClash(others)) return [];
  const value = asAsked(site, culprit.source, ledger.nearest(others, culprit, culprit.wanted));
  return [{ constraint: culprit.source, field: "value", value }];
}

/** The least that a ceiling must rise, or a floor fall, for every goal to hold; found by bisection. */
function mendBounds(site: Site, goals: readonly Goal[], bounds: Bounds): Mend[] {
  const { grid, constraints } = site;
  for (const [field, outwards] of [
    ["max", 1],
    ["min", -1],
  ] as const) {
    const limit = bounds[field];
    if (limit === null) continue;
    const movedBy = (units: number): number => grid.fromUnits(grid.toUnits(limit) + outwards * units);
    const works = (units: number): boolean =>
      canHold(
        site,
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
function asAsked(site: Site, source: Anchor | Sum, units: bigint): number {
  const total = site.grid.fromUnits(units);
  if (source.type !== "average") return total;
  const cells = cellsIn(site, source);
  const decimals = site.grid.decimals + Math.ceil(Math.log10(cells));
  return decimals >= 0 && decimals <= 100 ? Number((total / cells).toFixed(decimals)) : total / cells;
}
