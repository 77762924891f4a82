import type { Patch } from "../data/patch.ts";
import { withPatches } from "../data/patch.ts";
import { labelOf } from "../data/positions.ts";
import { Precision } from "../data/precision.ts";
import type { Series } from "../data/series.ts";
import type { Span, Subset } from "../data/spans.ts";
import { changedRows, cover, holds, overlaps, rowsIn, rowsOf, runsIn, runsOf } from "../data/spans.ts";
import { extent, gather, lowerBound, magnitudeOf, rowsWhere } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import { counted, quoted } from "../phrases.ts";
import { clipToBounds, findBoundsClash, isAtLimit } from "../solve/bounds.ts";
import { clashIn } from "../solve/clash.ts";
import { findClusters, footprint } from "../solve/clusters.ts";
import type { Bounds, Constraint, Level, Part, Peak, Point, Sum } from "../solve/constraints.ts";
import { inCanonicalOrder, redrawing, withRole } from "../solve/constraints.ts";
import { solve } from "../solve/solve.ts";
import { engagedBy, holding, lockOn } from "./holding.ts";
import type { Operated, Operation, Phase } from "./kind.ts";
import { PHASES } from "./kind.ts";
import { findOverrides } from "./overriding.ts";
import type { Outcome } from "./report.ts";
import type { Kept, Standing } from "./standing.ts";
import { isChange, isLimit, isTarget } from "./standing.ts";

export const FLAGS = ["edited", "filled", "extended", "removed", "resampled", "moved"] as const;
export type Flag = (typeof FLAGS)[number];

/** Some cells that one edit changed. */
export interface Cause {
  /** Its index in the list. */
  readonly edit: number;
  readonly rows: Int32Array;
  readonly flag: Flag;
  /** Set if they are not the edit's own rows, and moved only to keep a total or follow a link. */
  readonly indirect?: boolean;
}

/** Some rows that an edit moves by way of other series: a group's, its members', or the parts of a total. */
export interface Influence extends Subset {
  readonly edit: number;
  readonly isChange: boolean;
}

/** A target as it must hold: its `rows` must come to what they do in `values`. */
interface Held extends Pick<Kept, "rows" | "values" | "summed"> {
  readonly part: Point | Sum | Peak;
}

/** One series on its way through a step. Operations write to it, then the solver makes its constraints hold. */
export class Draft {
  /** With the values that the step starts from. */
  readonly series: Series;
  /** The step's own parts and the limits that stand, in canonical order, so that order within a step cannot matter. */
  parts: readonly Operated[] = [];
  /** As the operations and other columns have left them. No array of a draft ever changes; each write makes another. */
  values: Float64Array;
  /** The values at the end of each phase. */
  readonly after: Record<Phase, Float64Array>;
  /** With the constraints met. */
  solved: Float64Array;
  /** How to measure each part of an operation, once the step is done. */
  readonly measures = new Map<Part, () => Outcome>();
  /** What each point and sum aimed at, after confidence and percentages. */
  readonly aims = new Map<Part, number>();
  /** The step's own parts in the order given, and those of them that gave way to later ones. */
  readonly own: Operated[] = [];
  readonly overridden = new Map<Part, number>();
  private readonly proRata = new Set<Part>();
  private readonly written: Cause[] = [];
  private moved: Cause[] = [];
  private followed = false;
  /** As its own solver left it. */
  private settled: Float64Array;
  influences: readonly Influence[] = [];

  constructor(
    readonly context: Context,
    parts: readonly Operated[],
    readonly standing: Standing,
    /** Whether a later part of the step overrides an earlier one, as it would in a step of its own. */
    private readonly ordered: boolean,
    private readonly seed: number,
  ) {
    this.series = context.model.series;
    this.values = this.solved = this.settled = context.model.values;
    this.after = Object.fromEntries(PHASES.map((phase) => [phase, this.values])) as Draft["after"];
    this.add(parts);
  }

  get causes(): Cause[] {
    return [...this.written, ...this.moved];
  }

  /** Throws Clash if bounds clash with one another or with a lock. */
  add(parts: readonly Operated[]): void {
    const { standing, series } = this;
    for (const part of parts) {
      standing.clearFor(part);
      this.own.push(part);
    }
    const limits = standing.limits;
    const earlier = standing
      .targets()
      .map(({ part }) => part)
      .filter(isTarget);
    const locks = withRole([...limits, ...this.own], "lock");
    const { released, proRata } = findOverrides(earlier, parts.filter(isTarget), this.ordered, series, locks);
    standing.release(released);
    for (const part of proRata) this.proRata.add(part);
    for (const part of parts) if (released.has(part)) this.overridden.set(part, released.get(part) ?? 0);
    this.parts = inCanonicalOrder([...this.own.filter((part) => !this.overridden.has(part)), ...limits]);
    const clash = parts.some(isLimit) && findBoundsClash(this.parts, series.values, series.decimals);
    if (clash) throw clashIn(series, clash);
  }

  partsOf<Placed extends Part>(operation: Operation<Placed>): Placed[] {
    return this.parts.filter((part) => part.operation === operation) as Placed[];
  }

  /** The rows that a draw must leave: locked ones, and those that it does not pick. Of a meter they include the readings that its targets rest on. */
  locksOn(span: Subset): Span[] {
    const readings = this.isMeter
      ? this.standing
          .targets()
          .flatMap(({ part }) => (part.metered ? [part.first - 1, part.last] : [part.first]))
      : [];
    const held = readings
      .filter((row) => !Number.isNaN(this.values[row] ?? NaN))
      .map((row) => ({ first: row, last: row }));
    const { first, last, only } = span;
    const unpicked = only ? [{ first, last, only: only.map((picked) => 1 - picked) }] : [];
    return [...withRole(this.parts, "lock"), ...unpicked, ...held]
      .flatMap(runsIn)
      .filter((lock) => overlaps(lock, { first, last }));
  }

  /** Says so if a part moved a meter's readings beyond its own rows. */
  carriedBy(part: Part): string | undefined {
    const { series, solved } = this;
    if (
      !this.isMeter ||
      !part.role ||
      isLimit(part) ||
      this.own.findLast((one) => one.edit === part.edit) !== part
    )
      return undefined;
    const changed = changedRows(this.values, solved);
    const [first, last] = [changed[0], changed[changed.length - 1]];
    const moveAt = (row: number): number => solved[row] - this.values[row];
    const later = changed.filter((row) => row > part.last);
    const isMadeUp = Math.abs(moveAt(last)) < Math.abs(moveAt(later[0])) / 2;
    const effects = [
      first < footprint(this.context, part).first &&
        `moves the readings before it back to ${labelOf(series, first)}`,
      later.length > 0 &&
        `carries forward to ${counted(later.length, "later reading")}, up to ${labelOf(series, last)}`,
    ].filter(Boolean);
    const madeUp = isMadeUp ? " Those rows make up for it, since a later reading or total is pinned." : "";
    return effects.length > 0
      ? `${quoted(series.name)} is a meter, so this change of consumption ${effects.join(", and ")}.${madeUp}`
      : undefined;
  }

  /** In version 1 a target speaks of a meter's readings, like any other numbers. */
  private get isMeter(): boolean {
    return this.series.kind === "cumulative" && this.context.version > 1;
  }

  /** Takes new values but on the rows that an earlier step locked, and puts them down to the parts that reach them. */
  write(patch: Omit<Patch, "figures">, parts: readonly Operated[]): void {
    const locked = cover(withRole(this.standing.limits, "lock"), this.values.length);
    const picked =
      parts.every(({ only }) => only) &&
      cover(
        parts.map((part) => footprint(this.context, part)),
        locked.length,
      );
    const taken = rowsWhere(
      patch.rows.length,
      (i) =>
        !locked[patch.rows[i]] &&
        (!picked || picked[patch.rows[i]] === 1) &&
        !Object.is(patch.values[i], this.values[patch.rows[i]]),
    );
    const rows = taken.map((i) => patch.rows[i]);
    this.values = withPatches(this.values, [{ rows, values: gather(patch.values, taken) }]);
    for (const cause of this.causesAmong(parts, rows, this.values)) this.written.push(cause);
  }

  /** Puts some rows down to an edit that has no part there, such as a link. */
  blame(edit: number, rows: Int32Array, indirect?: true): void {
    if (rows.length > 0) this.written.push({ edit, rows, flag: "edited", ...(indirect && { indirect }) });
  }

  /** Takes note of edits that will move it by way of other series. */
  expect(influences: readonly Influence[]): void {
    this.influences = [...this.influences, ...influences];
  }

  /** What its own edits may move. */
  get reaches(): Influence[] {
    return this.own
      .filter(({ role, releases }) => role !== "lock" && !releases)
      .map((part) => ({ ...footprint(this.context, part), edit: part.edit, isChange: isChange(part) }));
  }

  /** Takes values that were solved together with other series'. */
  receive(solved: Float64Array): void {
    const rows = changedRows(this.solved, solved);
    this.values =
      this.values === this.solved
        ? solved
        : this.values.map((value, row) =>
            Object.is(value, this.solved[row]) || Number.isNaN(value)
              ? solved[row]
              : value + (solved[row] - this.solved[row]),
          );
    this.solved = solved;
    for (const one of this.influences)
      this.blame(
        one.edit,
        rows.filter((row) => holds(one, row)),
      );
  }

  /** Its own hard targets, and those that stand and that no change disturbs. */
  targets(): Held[] {
    const { settled, series } = this;
    const own = this.parts.filter(isTarget).map((part) => ({
      part,
      values: settled,
      rows: rowsIn(part).filter((row) => !Number.isNaN(settled[row])),
    }));
    const kept = this.undisturbed(false).map(({ active: [part], rows, summed }) => ({
      part: { ...part, relative: false, kept: true } as Held["part"],
      values: series.values,
      rows,
      summed,
    }));
    return [...own, ...kept];
  }

  /** Solves again from the values that other columns have led to. */
  follow(values: Float64Array): Promise<void> {
    this.values = values;
    this.followed = true;
    return this.solve();
  }

  /** The targets that stand and that no change of this step may disturb, as constraints. */
  held(): Constraint[] {
    return holding(
      this.undisturbed(false).filter(({ part }) => !part.metered),
      this.series,
      this.solved,
      this.parts,
    );
  }

  /** Makes the constraints hold on `values`: the step's own, and those that stand where something moves. */
  async solve(): Promise<void> {
    const standing = this.undisturbed(false).filter(({ part }) => part.role === "peak");
    // A peak reshapes all its rows, so it takes part only once it is known to be missed.
    for (let peaks: Kept[] = []; ; ) {
      await this.solveWith(peaks);
      this.settled = this.solved;
      const largest = (values: Float64Array, { rows }: Kept): number => extent(gather(values, rows))[1];
      const missed = standing.filter(
        (one) => !peaks.includes(one) && largest(this.solved, one) !== largest(this.series.values, one),
      );
      if (missed.length === 0) return;
      peaks = [...peaks, ...missed];
    }
  }

  private async solveWith(peaks: readonly Kept[]): Promise<void> {
    const { context, values, series } = this;
    const takers = this.parts.filter(({ operation }) => operation?.absorbs);
    const own = this.parts.filter((part) => !takers.some((one) => one.operation?.absorbs?.(one, part)));
    const bounds = withRole(own, "bounds");
    if (this.isMeter) return this.solveMeter(own, bounds);
    const kept = this.engaged(own, bounds, peaks);
    const clusters = findClusters(context, kept.length > 0 ? inCanonicalOrder([...own, ...kept]) : own);
    const patches: Patch[] = [];
    for (const { parts, constraints, ...span } of clusters) {
      const given = constraints.map((one, k) => (this.proRata.has(parts[k]) ? { ...one, even: true } : one));
      const redraw =
        redrawing(given).length > 0 ? { seed: this.seed, guides: this.guidesOn(span) } : undefined;
      patches.push(await solve(context, { ...span, constraints: given, redraw }, values));
    }
    let solved = withPatches(values, patches);
    // In version 1 only the rows beside a meter's anchors are free to keep it running forwards.
    if (
      series.kind === "cumulative" &&
      patches.length > 0 &&
      withRole(own, "sum", "level", "shift").length === 0
    ) {
      const stated = withRole([...own, ...kept], "point").map(({ first }) => first);
      solved = (await import("../solve/meter.ts")).keptForwards({ ...series, values }, solved, stated);
    }
    this.solved = clipToBounds(bounds, solved, series.decimals);
    this.moved = this.causesAmong(bounds, changedRows(solved, this.solved), this.solved);
    clusters.forEach(({ constraints, parts }, i) => {
      for (const [k, part] of parts.entries()) this.aims.set(part, patches[i].figures[k]);
      const movers = constraints.filter(({ kept }) => !kept);
      for (const cause of this.causesAmong(movers, patches[i].rows, this.solved)) this.moved.push(cause);
    });
  }

  private async solveMeter(own: readonly Operated[], bounds: readonly Bounds[]): Promise<void> {
    const { solveMeter } = await import("../solve/meter.ts");
    const kept = withRole(
      this.undisturbed(false).flatMap(({ active }) => active),
      "point",
      "sum",
    );
    const { solved, aims } = await solveMeter(this.context, { own, kept, seed: this.seed }, this.values);
    this.solved = clipToBounds(bounds, solved, this.series.decimals);
    for (const [part, aim] of aims) this.aims.set(part, aim);
    this.moved = this.causesAmong(
      withRole(own, "point", "sum", "level", "shift", "bounds"),
      changedRows(this.values, this.solved),
      this.solved,
    );
  }

  /** The precision of a span's solved values. */
  precisionOn(span: Span): Precision {
    return new Precision(this.series.decimals, magnitudeOf(rowsOf(this.solved, span)));
  }

  /** The rows that the step's changes may move. */
  changes(): (Subset & { edit: number })[] {
    const own = this.own
      .filter(isChange)
      .map((part) => ({ ...footprint(this.context, part), edit: part.edit }));
    return [...own, ...this.influences.filter((one) => one.isChange)];
  }

  private undisturbed(guides: boolean): Kept[] {
    const changes = this.changes();
    return this.standing.targets(guides).filter(({ part }) => !changes.some((span) => overlaps(span, part)));
  }

  private guidesOn(span: Span): (Point | Sum | Level)[] {
    const guides = this.undisturbed(true).filter(({ part }) => !isTarget(part) && overlaps(part, span));
    return withRole(
      guides.flatMap(({ active }) => active),
      "point",
      "sum",
      "level",
    );
  }

  /** What stands and must be met again because of what the step moves, as constraints. */
  private engaged(own: readonly Operated[], bounds: readonly Bounds[], peaks: readonly Kept[]): Constraint[] {
    const { context, values, series } = this;
    const onlyDraws =
      !this.followed && this.own.every((part) => (part.role ?? "lock") === "lock" && !isChange(part));
    const candidates = this.undisturbed(onlyDraws).filter(({ part }) => part.role !== "peak");
    if (candidates.length + peaks.length === 0) return [];
    if (onlyDraws) return this.engagedByDraws([...candidates, ...peaks]);
    const spans = [...withRole(own, "point", "sum", "peak"), ...peaks.map(({ part }) => part)].map((part) =>
      footprint(context, part),
    );
    const moving = cover(spans, values.length);
    for (const row of changedRows(series.values, clipToBounds(bounds, values, series.decimals)))
      moving[row] = 1;
    // A point that stays where it is only has to stop its neighbours from carrying it along.
    return holding([...engagedBy(moving, candidates), ...peaks], series, values, this.parts).map((one) =>
      one.role === "point" ? { ...one, reach: 0 } : one,
    );
  }

  /** A draw moves nothing but what it drew. What was there before shows that this is enough. */
  private engagedByDraws(candidates: readonly Kept[]): Constraint[] {
    const { values, series } = this;
    const redrawn = this.own.filter(({ operation }) => operation?.flag && operation.flag !== "filled");
    const drawn = cover(redrawn, values.length);
    for (const { rows } of this.written) for (const row of rows) drawn[row] = 1;
    // A cell that came out as it was counts too, since another target may move it.
    const engaged = candidates.filter(({ rows }) => rows.some((row) => drawn[row]));
    if (engaged.length === 0) return [];
    const others = runsOf(rowsWhere(values.length, (row) => !drawn[row]));
    return [
      ...holding(engaged, series, values, this.parts),
      ...others.map((span) => lockOn(span, this.own[0].edit)),
    ];
  }

  private causesAmong(parts: readonly Operated[], changed: Int32Array, values: Float64Array): Cause[] {
    return parts.flatMap((part) => {
      const { first, last, only } = footprint(this.context, part);
      const inSpan = changed.subarray(lowerBound(changed, first), lowerBound(changed, last + 1));
      const near = only ? inSpan.filter((row) => only[row]) : inSpan;
      const [bounds] = withRole([part], "bounds");
      const rows = bounds ? near.filter((row) => isAtLimit(values[row], bounds, this.series.decimals)) : near;
      if (rows.length === 0 || part.role === "lock") return [];
      return { edit: part.edit, rows, flag: part.operation?.flag ?? "edited" };
    });
  }
}
