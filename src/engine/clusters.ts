import type { Span } from "../data/spans.ts";
import { overlaps, widen } from "../data/spans.ts";
import { type Constraint, ofType } from "../edits/constraints.ts";
import { NEAR } from "./blocks.ts";
import type { Column } from "./column.ts";

/** Edits near enough to affect one another, with the locks and bounds that touch them. */
export interface Cluster extends Span {
  readonly constraints: readonly Constraint[];
}

/** The rows that a constraint may move. */
export function footprint(constraint: Constraint, column: Column): Span {
  return widen(constraint, "reach" in constraint ? column.reachOf(constraint) : 0, column.values.length);
}

/** Groups the constraints that shape a series, keeping their order, so that a drag redoes one group alone. */
export function findClusters(constraints: readonly Constraint[], column: Column): Cluster[] {
  const shaping = ofType(constraints, "anchor", "total", "average", "trend", "scale", "offset", "drift")
    .map((constraint, order) => ({ constraint, order, ...footprint(constraint, column) }))
    .sort((a, b) => a.first - b.first);
  const groups: { first: number; last: number; members: typeof shaping }[] = [];
  for (const member of shaping) {
    const group = groups.at(-1);
    if (group && member.first <= group.last + NEAR) {
      group.last = Math.max(group.last, member.last);
      group.members.push(member);
    } else {
      groups.push({ first: member.first, last: member.last, members: [member] });
    }
  }
  const standing = ofType(constraints, "lock", "bounds");
  return groups.map(({ members, ...span }) => ({
    ...span,
    constraints: [
      ...members.sort((a, b) => a.order - b.order).map(({ constraint }) => constraint),
      ...standing.filter((one) => overlaps(one, span)),
    ],
  }));
}
