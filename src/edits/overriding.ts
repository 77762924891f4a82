import type { Series } from "../data/series.ts";
import type { Span, Subset } from "../data/spans.ts";
import { cellsOf, contains, cover, overlaps, rowsIn, runsIn } from "../data/spans.ts";
import { countPresent, groupBy, sum } from "../math/vector.ts";
import type { Part, Peak, Point, Sum } from "../solve/constraints.ts";
import { askedFrom, measured, withRole } from "../solve/constraints.ts";
import { combinationOf } from "../solve/exact/atoms.ts";

/** A target as a link between the running totals at its two ends. */
interface Link {
  readonly part: Point | Sum;
  readonly from: number;
  readonly to: number;
  /** How much it changes the sum of its rows. */
  readonly change: number;
}

export interface Overrides {
  /** The targets that give way, each to a later edit. */
  readonly released: Map<Part, number>;
  /** The later sums that took the place of several within them, which keep their shares. */
  readonly proRata: Set<Part>;
}

/**
 * A later target wins where earlier ones leave it no room: over one of its sort on the same rows, or over rows that
 * they wholly decide. The `later` ones are weighed against one another only if they are `ordered`.
 */
export function findOverrides(
  earlier: readonly (Point | Sum | Peak)[],
  later: readonly (Point | Sum | Peak)[],
  ordered: boolean,
  series: Series,
  locks: readonly Span[],
): Overrides {
  const overrides: Overrides = { released: new Map(), proRata: new Set() };
  if (later.length === 0 || (earlier.length === 0 && !ordered)) return overrides;
  const placeOf = (part: Part): string =>
    `${part.role} ${runsIn(part).map(({ first, last }) => [first, last])}`;
  const byPlace = groupBy(earlier, placeOf);
  // Points alone decide no rows but their own.
  const sums = [...earlier, ...later].some(({ role }) => role === "sum");
  const Decider = [...earlier, ...later].some(({ only }) => only) ? Combinations : Graph;
  const graph = sums ? new Decider(series, freeRows(series, locks, later)) : null;
  // A meter's reading decides no consumption.
  const isLinked = (part: Part): part is Point | Sum =>
    part.role === "sum" || (part.role === "point" && series.kind !== "cumulative");
  for (const part of earlier.filter(isLinked)) graph?.add(part, false);

  for (const part of later) {
    const release = (other: Part): void => {
      overrides.released.set(other, part.edit);
      graph?.remove(other);
    };
    for (const twin of byPlace.get(placeOf(part)) ?? []) if (twin.edit !== part.edit) release(twin);
    if (ordered) byPlace.set(placeOf(part), [part]);
    if (!isLinked(part)) continue;
    for (let path = graph?.contradicting(part); path?.length; path = graph?.contradicting(part)) {
      const beyond = path.filter((other) => !contains(part, other));
      // A year gives way to its twelfth month, and the other eleven stay.
      const around = beyond.filter((other) => overlaps(other, part)).sort((a, b) => a.edit - b.edit);
      if (beyond.length > 0) release(around[0] ?? beyond[0]);
      else for (const other of path) release(other);
      if (beyond.length === 0 && path.length > 1) overrides.proRata.add(part);
    }
    // The parts of one edit are side by side, but a year is still decided by eleven of them and the twelfth.
    graph?.add(part, true, !ordered);
  }
  return overrides;
}

/** Rows are counted without those that cannot move, so a target decides the rows between the ends of a path. */
class Graph {
  private readonly freeBefore: Int32Array;
  private readonly links = new Map<number, Set<Link>>();
  private readonly byPart = new Map<Part, Link>();
  /** Those of this step that have no order among them, and so can clash but never give way. */
  private readonly firm = new Set<Part>();

  constructor(
    private readonly series: Series,
    free: Uint8Array,
  ) {
    this.freeBefore = new Int32Array(free.length + 1);
    for (let row = 0; row < free.length; row++) this.freeBefore[row + 1] = this.freeBefore[row] + free[row];
  }

  add(part: Point | Sum, isNew: boolean, firm = false): void {
    const link = this.linkOf(part, isNew);
    this.byPart.set(part, link);
    if (firm) this.firm.add(part);
    for (const end of [link.from, link.to]) this.links.set(end, (this.links.get(end) ?? new Set()).add(link));
  }

  remove(part: Part): void {
    const link = this.byPart.get(part);
    if (link) for (const end of [link.from, link.to]) this.links.get(end)?.delete(link);
  }

  /** Targets that may give way, of some that together decide a new one's rows otherwise than it asks. */
  contradicting(part: Point | Sum): (Point | Sum)[] | undefined {
    const { from, to, change } = this.linkOf(part, true);
    // Searched from the far end, where targets that come in order of time have no neighbour yet.
    const reached = new Map<number, { link?: Link; previous: number; change: number }>([
      [to, { previous: to, change: 0 }],
    ]);
    for (const [node, { change: so }] of reached) {
      if (reached.has(from)) break;
      for (const link of this.links.get(node) ?? []) {
        const [next, sign] = link.to === node ? [link.from, 1] : [link.to, -1];
        if (!reached.has(next)) reached.set(next, { link, previous: node, change: so + sign * link.change });
      }
    }
    const decided = reached.get(from);
    if (!decided || Math.abs(decided.change - change) < 10 ** -this.series.decimals / 2) return undefined;
    const path: (Point | Sum)[] = [];
    for (let at = decided; at.link; at = reached.get(at.previous) ?? decided) path.push(at.link.part);
    return path.filter((one) => !this.firm.has(one));
  }

  private linkOf(part: Point | Sum, isNew: boolean): Link {
    const ends = { part, from: this.freeBefore[part.first], to: this.freeBefore[part.last + 1] };
    return { ...ends, change: isNew ? changeBy(part, this.series) : 0 };
  }
}

/** The same for rows that need not lie side by side, at a cost that grows faster with the number of targets. */
class Combinations {
  private readonly known = new Map<Point | Sum, { rows: Int32Array; change: number; firm: boolean }>();
  private readonly covered: Uint8Array;

  constructor(
    private readonly series: Series,
    private readonly free: Uint8Array,
  ) {
    this.covered = new Uint8Array(free.length);
  }

  add(part: Point | Sum, isNew: boolean, firm = false): void {
    for (const row of this.rowsOf(part)) this.covered[row] = 1;
    this.known.set(part, { rows: this.rowsOf(part), change: isNew ? changeBy(part, this.series) : 0, firm });
  }

  remove(part: Part): void {
    this.known.delete(part as Point | Sum);
  }

  contradicting(part: Point | Sum): (Point | Sum)[] | undefined {
    if (this.rowsOf(part).some((row) => !this.covered[row])) return undefined;
    const others = [...this.known];
    const weights = combinationOf(
      this.rowsOf(part),
      others.map(([, { rows }]) => rows),
      this.free.length,
    );
    if (!weights) return undefined;
    const decided = sum([...weights].map(([index, weight]) => weight * others[index][1].change));
    if (Math.abs(decided - changeBy(part, this.series)) < 10 ** -this.series.decimals / 2) return undefined;
    return others.flatMap(([other, { firm }], index) => (weights.has(index) && !firm ? other : []));
  }

  private rowsOf(part: Part): Int32Array {
    return rowsIn(part).filter((row) => this.free[row]);
  }
}

/** 1 on the rows that a target could move. */
function freeRows({ values }: Series, locks: readonly Subset[], later: readonly Part[]): Uint8Array {
  const pinned = cover(withRole(later, "point"), values.length);
  return cover(locks, values.length).map((locked, row) =>
    Number(!locked && (pinned[row] === 1 || !Number.isNaN(values[row]))),
  );
}

/** How much a target changes the sum of its rows. */
function changeBy(part: Point | Sum, { values, decimals }: Series): number {
  const cells = cellsOf(measured(part, values, decimals), part);
  if (part.role === "point") return part.value - sum(cells);
  const count = part.mean ? countPresent(cells) : 1;
  return count * askedFrom(part, sum(cells) / count) - sum(cells);
}
