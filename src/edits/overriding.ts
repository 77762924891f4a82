import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { cover, overlaps, rowsOf } from "../data/spans.ts";
import { countPresent, groupBy, sum } from "../math/vector.ts";
import type { Part, Point, Sum } from "../solve/constraints.ts";
import { askedFrom, measured, withRole } from "../solve/constraints.ts";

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
  earlier: readonly (Point | Sum)[],
  later: readonly (Point | Sum)[],
  ordered: boolean,
  series: Series,
  locks: readonly Span[],
): Overrides {
  const overrides: Overrides = { released: new Map(), proRata: new Set() };
  if (later.length === 0 || (earlier.length === 0 && !ordered)) return overrides;
  const placeOf = ({ role, first, last }: Part): string => `${role} ${first} ${last}`;
  const byPlace = groupBy(earlier, placeOf);
  // Points alone decide no rows but their own.
  const sums = [...earlier, ...later].some(({ role }) => role === "sum");
  const graph = sums ? new Graph(series, locks, later) : null;
  // A meter's reading decides no consumption.
  const isLinked = (part: Part): boolean => part.role === "sum" || series.kind !== "cumulative";
  for (const part of earlier.filter(isLinked)) graph?.add(part, false);

  for (const part of later) {
    const release = (other: Point | Sum): void => {
      overrides.released.set(other, part.edit);
      graph?.remove(other);
    };
    for (const twin of byPlace.get(placeOf(part)) ?? []) if (twin.edit !== part.edit) release(twin);
    if (ordered) byPlace.set(placeOf(part), [part]);
    if (!isLinked(part)) continue;
    for (let path = graph?.contradicting(part); path?.length; path = graph?.contradicting(part)) {
      const beyond = path.filter(({ first, last }) => first < part.first || last > part.last);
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
    locks: readonly Span[],
    later: readonly Part[],
  ) {
    const { values } = series;
    const [locked, pinned] = [locks, withRole(later, "point")].map((spans) => cover(spans, values.length));
    this.freeBefore = new Int32Array(values.length + 1);
    for (let row = 0; row < values.length; row++) {
      const free = !locked[row] && (pinned[row] || !Number.isNaN(values[row]));
      this.freeBefore[row + 1] = this.freeBefore[row] + Number(free);
    }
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
    if (!isNew) return { ...ends, change: 0 };
    const cells = rowsOf(measured(part, this.series.values, this.series.decimals), part);
    if (part.role === "point") return { ...ends, change: part.value - sum(cells) };
    const count = part.mean ? countPresent(cells) : 1;
    return { ...ends, change: count * askedFrom(part, sum(cells) / count) - sum(cells) };
  }
}
