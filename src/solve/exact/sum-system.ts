import { sumOfLimits, sumUnits } from "../../data/precision.ts";
import type { Span, Subset } from "../../data/spans.ts";
import { rowsIn } from "../../data/spans.ts";
import { lowerBound } from "../../math/vector.ts";

/** The rows of a span must add up to between `low` and `high` units. */
export interface SumRange extends Subset {
  readonly low: bigint;
  readonly high: bigint;
}

/** What some rows must gain between them. */
export interface Correction {
  readonly rows: Int32Array;
  readonly amount: bigint;
}

/** Decides exactly, in whole units, which sums can hold together on rows that have limits. */
export interface ExactSystem {
  /** Some ranges that cannot hold together, or null if all can. */
  findClash<Kind extends SumRange>(ranges: readonly Kind[]): Kind[] | null;
  /** The sum nearest to `wanted` that the ranges, which must not clash, leave to some rows. */
  nearest(ranges: readonly SumRange[], rows: Subset, wanted: bigint): bigint;
  /** What `units` lack for the ranges, which must not clash, to hold. */
  corrections(ranges: readonly SumRange[], units: Float64Array): Correction[];
  /** The same under other limits. */
  under(low: Float64Array, high: Float64Array): ExactSystem;
}

/** The rows at which a span starts or has just ended, ascending. Between two cuts lies an atom. */
export function cutsOf(spans: readonly Span[]): number[] {
  return [...new Set(spans.flatMap(({ first, last }) => [first, last + 1]))].sort((a, b) => a - b);
}

/** runningTotal[to] − runningTotal[from] ≤ limit */
interface Edge {
  readonly from: number;
  readonly to: number;
  readonly limit: bigint;
  readonly range?: SumRange;
}

/**
 * The system for plain spans. Limits on rows and ranges on spans both bound differences between
 * running totals, so they form a graph: they can all hold unless it has a negative cycle, and its shortest
 * paths give the range left to any span. With whole-number limits the answers are whole numbers too.
 */
export class SumSystem implements ExactSystem {
  private readonly cuts: readonly number[];
  private readonly atomEdges: Edge[] = [];

  /** `low` and `high` limit each row, in units, and may be infinite. Ranges may only be made on `spans`. */
  constructor(
    private readonly spans: readonly Span[],
    low: Float64Array,
    high: Float64Array,
  ) {
    this.cuts = cutsOf(spans);
    for (let atom = 0; atom + 1 < this.cuts.length; atom++) {
      const [least, most] = [low, high].map((limits) =>
        sumOfLimits(limits.subarray(this.cuts[atom], this.cuts[atom + 1])),
      );
      if (most !== null) this.atomEdges.push({ from: atom, to: atom + 1, limit: most });
      if (least !== null) this.atomEdges.push({ from: atom + 1, to: atom, limit: -least });
    }
  }

  under(low: Float64Array, high: Float64Array): SumSystem {
    return new SumSystem(this.spans, low, high);
  }

  findClash<Kind extends SumRange>(ranges: readonly Kind[]): Kind[] | null {
    const cycle = this.relax(
      ranges,
      this.cuts.map(() => 0n),
    );
    if (!cycle) return null;
    const involved = new Set(cycle.map(({ range }) => range));
    return ranges.filter((range) => involved.has(range));
  }

  nearest(ranges: readonly SumRange[], span: Span, wanted: bigint): bigint {
    const [start, end] = this.nodesOf(span);
    const distance = (from: number, to: number): bigint | null => {
      const distances = this.cuts.map((_, node) => (node === from ? 0n : null));
      this.relax(ranges, distances);
      return distances[to];
    };
    const most = distance(start, end);
    if (most !== null && wanted > most) return most;
    const leastNegated = distance(end, start);
    return leastNegated !== null && wanted < -leastNegated ? -leastNegated : wanted;
  }

  corrections(ranges: readonly SumRange[], units: Float64Array): Correction[] {
    const before = [0n];
    for (let atom = 0; atom + 1 < this.cuts.length; atom++) {
      before.push(before[atom] + sumUnits(units.subarray(this.cuts[atom], this.cuts[atom + 1])));
    }
    const after = [...before];
    this.relax(ranges, after);
    return after.slice(1).flatMap((total, atom) => {
      const amount = total - after[atom] - (before[atom + 1] - before[atom]);
      return amount === 0n
        ? []
        : { rows: rowsIn({ first: this.cuts[atom], last: this.cuts[atom + 1] - 1 }), amount };
    });
  }

  private nodesOf({ first, last }: Span): [number, number] {
    return [lowerBound(this.cuts, first), lowerBound(this.cuts, last + 1)];
  }

  /** Bellman–Ford, in place; null stands for infinity. Returns a negative cycle if there is one. */
  private relax(ranges: readonly SumRange[], distances: (bigint | null)[]): Edge[] | null {
    const edges = [...this.atomEdges];
    for (const range of ranges) {
      const [start, end] = this.nodesOf(range);
      edges.push({ from: start, to: end, limit: range.high, range });
      edges.push({ from: end, to: start, limit: -range.low, range });
    }
    // A sweep to the right and one back settle a whole chain of spans in a single pass.
    const rank = ({ from, to }: Edge): number => (from < to ? from : 2 * this.cuts.length - from);
    edges.sort((a, b) => rank(a) - rank(b));
    const arrivals: (Edge | undefined)[] = [];
    for (let changed = true; changed; ) {
      changed = false;
      for (const edge of edges) {
        const [from, to] = [distances[edge.from], distances[edge.to]];
        if (from === null || (to !== null && from + edge.limit >= to)) continue;
        distances[edge.to] = from + edge.limit;
        arrivals[edge.to] = edge;
        changed = true;
      }
      const cycle = changed ? findCycle(arrivals) : null;
      if (cycle) return cycle;
    }
    return null;
  }
}

/** A loop among the edges that last shortened each node's path. Any such loop is negative. */
function findCycle(arrivals: readonly (Edge | undefined)[]): Edge[] | null {
  const visitedFrom = new Int32Array(arrivals.length).fill(-1);
  for (let start = 0; start < arrivals.length; start++) {
    const path: Edge[] = [];
    let node = start;
    for (let edge = arrivals[node]; edge && visitedFrom[node] < 0; edge = arrivals[node]) {
      visitedFrom[node] = start;
      path.push(edge);
      node = edge.from;
    }
    if (visitedFrom[node] === start) return path.slice(path.findIndex(({ to }) => to === node));
  }
  return null;
}
