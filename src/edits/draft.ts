import type { Patch } from "../data/patch.ts";
import { withPatches } from "../data/patch.ts";
import { Precision } from "../data/precision.ts";
import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { changedRows, overlaps, rowsOf } from "../data/spans.ts";
import { lowerBound, magnitudeOf } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import { task } from "../model/context.ts";
import { clipToBounds, findBoundsClash, isAtLimit } from "../solve/bounds.ts";
import { conflictError } from "../solve/clash.ts";
import { findClusters, footprint } from "../solve/clusters.ts";
import type { Part } from "../solve/constraints.ts";
import { inCanonicalOrder, withRole } from "../solve/constraints.ts";
import { solveCluster } from "../solve/solve.ts";
import type { Operated, Operation, Phase } from "./kind.ts";
import type { Outcome } from "./report.ts";

export const FLAGS = ["edited", "filled", "extended"] as const;
export type Flag = (typeof FLAGS)[number];

/** Some cells that one edit changed. */
export interface Cause {
  /** Its index in the list. */
  readonly edit: number;
  readonly rows: Int32Array;
  readonly flag: Flag;
}

const solve = task("solve", solveCluster);

/** One series on its way through a step. Operations write to it, then the solver makes its constraints hold. */
export class Draft {
  readonly series: Series;
  /** In canonical order, so that the order within a step cannot matter. */
  parts: readonly Operated[] = [];
  /** As the operations and other columns have left them. No array of a draft ever changes; each write makes another. */
  values: Float64Array;
  /** The values at the end of each phase. */
  readonly after = {} as Record<Phase, Float64Array>;
  /** With the constraints met. */
  solved: Float64Array;
  /** How to measure each part of an operation, once the step is done. */
  readonly measures = new Map<Part, () => Outcome>();
  /** What each point and sum aimed at, after confidence and percentages. */
  readonly aims = new Map<Part, number>();
  private clusters: ReturnType<typeof findClusters> = [];
  private readonly written: Cause[] = [];
  private moved: Cause[] = [];

  constructor(
    readonly context: Context,
    parts: readonly Operated[],
  ) {
    this.series = context.model.series;
    this.values = this.solved = context.model.values;
    this.add(parts);
  }

  get causes(): Cause[] {
    return [...this.written, ...this.moved];
  }

  /** The spans that the draws and the solver will report progress on. */
  get work(): Span[] {
    return [
      ...this.parts.filter(({ operation }) => operation?.flag && !operation.explicit),
      ...this.clusters,
    ];
  }

  /** Throws ConflictError if bounds clash with one another or with a lock. */
  add(parts: readonly Operated[]): void {
    this.parts = inCanonicalOrder([...this.parts, ...parts]);
    const clash = findBoundsClash(this.parts, this.series.values, this.series.decimals);
    if (clash) throw conflictError(clash, this.series);
    const takers = this.parts.filter(({ operation }) => operation?.absorbs);
    const left = this.parts.filter((part) => !takers.some((one) => one.operation?.absorbs?.(one, part)));
    this.clusters = findClusters(this.context, left);
  }

  partsOf<Placed extends Part>(operation: Operation<Placed>): Placed[] {
    return this.parts.filter((part) => part.operation === operation) as Placed[];
  }

  locksOn(span: Span): Span[] {
    return withRole(this.parts, "lock").filter((lock) => overlaps(lock, span));
  }

  /** Takes new values, and puts those that differ down to the parts that reach them. */
  write(patch: Omit<Patch, "figures">, parts: readonly Operated[]): void {
    const rows = patch.rows.filter((row, i) => !Object.is(patch.values[i], this.values[row]));
    this.values = withPatches(this.values, [patch]);
    this.written.push(...this.causesAmong(parts, rows, this.values));
  }

  /** Puts some rows down to an edit that has no part there, such as a link. */
  blame(edit: number, rows: Int32Array): void {
    if (rows.length > 0) this.written.push({ edit, rows, flag: "edited" });
  }

  /** Makes the constraints hold on `values`. It may be called again when those have changed. */
  async solve(): Promise<void> {
    const patches: Patch[] = [];
    for (const { parts, ...cluster } of this.clusters)
      patches.push(await solve(this.context, cluster, this.values));
    const solved = withPatches(this.values, patches);
    const bounds = withRole(this.parts, "bounds");
    const clipped = clipToBounds(bounds, solved, this.series.decimals);
    this.solved = clipped;
    this.moved = this.causesAmong(
      bounds,
      bounds.length > 0 ? changedRows(solved, clipped) : new Int32Array(),
      clipped,
    );
    this.clusters.forEach(({ constraints, parts }, i) => {
      for (const [k, part] of parts.entries()) this.aims.set(part, patches[i].figures[k]);
      for (const cause of this.causesAmong(constraints, patches[i].rows, clipped)) this.moved.push(cause);
    });
  }

  /** The precision of a span's solved values. */
  precisionOn(span: Span): Precision {
    return new Precision(this.series.decimals, magnitudeOf(rowsOf(this.solved, span)));
  }

  private causesAmong(parts: readonly Operated[], changed: Int32Array, values: Float64Array): Cause[] {
    return parts.flatMap((part) => {
      const { first, last } = footprint(this.context, part);
      const near = changed.subarray(lowerBound(changed, first), lowerBound(changed, last + 1));
      const [bounds] = withRole([part], "bounds");
      const rows = bounds ? near.filter((row) => isAtLimit(values[row], bounds, this.series.decimals)) : near;
      if (rows.length === 0 || part.role === "lock") return [];
      return { edit: part.edit, rows, flag: part.operation?.flag ?? "edited" };
    });
  }
}
