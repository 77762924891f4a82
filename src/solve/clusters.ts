import { NEAR } from "../data/blocks.ts";
import type { Span, Subset } from "../data/spans.ts";
import { around, overlaps } from "../data/spans.ts";
import type { Context } from "../model/context.ts";
import { reachOf } from "../model/context.ts";
import type { Constraint, Level, Part, Point, Sum } from "./constraints.ts";
import { withRole } from "./constraints.ts";

/** Constraints near enough to affect one another, with the locks and bounds that touch them. */
export interface Cluster extends Span {
  readonly constraints: readonly Constraint[];
  /** Set if any of them redraws. */
  readonly redraw?: {
    readonly seed: number;
    /** The trends and soft targets of earlier steps, which go on guiding. */
    readonly guides: readonly (Point | Sum | Level)[];
  };
}

/** The rows that a part may move. */
export function footprint(context: Context, part: Part): Subset {
  return around(part, reachOf(context, part), context.model.values.length);
}

/**
 * Groups the constraints among some parts, keeping their order, so that a drag redoes one group alone.
 * `constraints` have every reach filled in, and `parts` are the same as they were given, without the limits.
 */
export function findClusters(
  context: Context,
  parts: readonly Part[],
): (Cluster & { parts: readonly Part[] })[] {
  const moving = withRole(parts, "point", "sum", "peak", "level", "shift")
    .map((one, order) => {
      const constraint = "reach" in one ? { ...one, reach: reachOf(context, one) } : one;
      return { part: one, constraint, order, ...footprint(context, constraint) };
    })
    .sort((a, b) => a.first - b.first);
  const groups: { first: number; last: number; members: typeof moving }[] = [];
  for (const member of moving) {
    const group = groups.at(-1);
    if (group && member.first <= group.last + NEAR) {
      group.last = Math.max(group.last, member.last);
      group.members.push(member);
    } else {
      groups.push({ first: member.first, last: member.last, members: [member] });
    }
  }
  const limits = withRole(parts, "lock", "bounds");
  return groups.map(({ members, ...span }) => {
    const near = limits.filter((one) => overlaps(one, span));
    members.sort((a, b) => a.order - b.order);
    return {
      ...span,
      constraints: [...members.map(({ constraint }) => constraint), ...near],
      parts: members.map(({ part }) => part),
    };
  });
}
