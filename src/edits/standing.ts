import { matching } from "../data/calendars/when.ts";
import { Precision } from "../data/precision.ts";
import type { Series } from "../data/series.ts";
import type { Subset } from "../data/spans.ts";
import { common, cover, isSameSpan, overlaps, rowsIn, runsOf } from "../data/spans.ts";
import { countPresent, extent, gather, magnitudeOf } from "../math/vector.ts";
import type { Bounds, Constraint, Lock, Part, Peak, Point, Sum } from "../solve/constraints.ts";
import { measured, withRole } from "../solve/constraints.ts";
import type { Operated } from "./kind.ts";

/** A part of an earlier step that still matters. */
export interface Kept {
  /** On the series' present rows. */
  readonly part: Operated;
  /** Its place among its edit's outcomes; −1 if a note proposed it. */
  readonly nth: number;
  /** The cells that it was measured on, and their values then. A sum binds only those that it summed. */
  readonly rows: Int32Array;
  readonly values: Float64Array;
  /** What of it still binds or guides: itself, nothing, or the remains of a limit, which may lie beyond the last row. */
  readonly active: readonly Constraint[];
  /** Of a point or a sum on a group: each member's rows that it summed. */
  readonly summed?: readonly Int32Array[];
  /** The index of the edit that released it. */
  readonly overriddenBy?: number;
}

export function isLimit(part: Part): part is Lock | Bounds {
  return part.role === "lock" || part.role === "bounds";
}

/** Whether a part is a point, a sum or a peak that must hold exactly. */
export function isTarget(part: Part): part is Point | Sum | Peak {
  return withRole([part], "point", "sum", "peak")[0]?.confidence === 1;
}

/** Whether a part does what it says whatever targets stand. */
export function isChange({ role, operation }: Operated): boolean {
  return role === "shift" || role === "level" || operation?.explicit === true;
}

/** What earlier steps left standing on one series, as a new step finds it and changes it. */
export class Standing {
  private entries: Kept[];
  /** The entries that this step has ended or cut short, each with the edit that did. */
  private readonly trimmed = new Map<Kept, number>();

  constructor(
    earlier: readonly Kept[],
    /** With the values that the step starts from. */
    private readonly series: Series,
  ) {
    this.entries = [...earlier];
  }

  get kept(): readonly Kept[] {
    return this.entries;
  }

  get limits(): Constraint[] {
    return this.entries.flatMap(({ part, active }) => (isLimit(part) ? active.filter(hasRows) : []));
  }

  /** The targets that stand and, with `guides`, the trends and soft targets. */
  targets(guides = false): Kept[] {
    return this.entries.filter(
      ({ part, active }) => active.length > 0 && !isLimit(part) && (guides || isTarget(part)),
    );
  }

  /** How many earlier edits a later one has ended or cut short. */
  releasedBy(edit: number): number {
    return new Set(
      this.entries
        .filter((one) => (one.overriddenBy ?? this.trimmed.get(one)) === edit)
        .map(({ part }) => part.edit),
    ).size;
  }

  /** Ends what a `release` names, and the bounds that newer ones replace. */
  clearFor(part: Operated): void {
    const [bounds] = withRole([part], "bounds");
    if (!part.releases && !bounds) return;
    this.entries = this.entries.map((entry) => {
      if (!entry.active.some((one) => meets(one, part))) return entry;
      const ends = bounds
        ? entry.part.role === "bounds"
        : part.releases !== (isLimit(entry.part) ? "targets" : "limits");
      if (!ends) return entry;
      const sides = bounds && !isSameSpan(entry.part, part) ? bounds : undefined;
      const active = isLimit(entry.part) ? entry.active.flatMap((one) => remainsOf(one, part, sides)) : [];
      const after = { ...entry, active, overriddenBy: active.length > 0 ? undefined : part.edit };
      this.trimmed.set(after, part.edit);
      return after;
    });
  }

  /** Ends some targets in favour of later edits. */
  release(released: ReadonlyMap<Part, number>): void {
    if (released.size === 0) return;
    this.entries = this.entries.map((entry) =>
      released.has(entry.part) ? { ...entry, active: [], overriddenBy: released.get(entry.part) } : entry,
    );
  }

  /** Releases the targets that no longer hold on `values`, and the guides whose rows one of `changes` has moved. */
  releaseDisturbed(
    values: Float64Array,
    changes: readonly (Subset & { edit: number })[],
    otherwise: number,
  ): void {
    const released = new Map<Part, number>();
    const { decimals, values: before } = this.series;
    for (const { part, rows, summed } of values === before ? [] : this.targets(true)) {
      const [was, is] = [before, values].map((all) => gather(measured(part, all, decimals), rows));
      if (was.every((value, i) => Object.is(value, is[i]))) continue;
      const change = changes.findLast((one) => overlaps(one, part));
      // A group's target is held cell by cell, and its curve also has those that were filled since.
      if (summed && !change) continue;
      const precision = new Precision(decimals, Math.max(magnitudeOf(was), magnitudeOf(is)));
      const drift = Number(precision.total(was) - precision.total(is));
      const isWhole = countPresent(is) >= countPresent(was);
      const holds = isTarget(part)
        ? part.role === "peak"
          ? extent(was)[1] === extent(is)[1]
          : isWhole && Math.abs(drift) <= (precision.coarse ? rows.length : 0)
        : !change;
      if (!holds) released.set(part, change?.edit ?? otherwise);
    }
    this.release(released);
  }
}

/** What is left of a limit once a span is taken out of it; by `newer` bounds, only of the sides that those set. */
export function remainsOf(limit: Constraint, span: Part, newer?: Bounds): Constraint[] {
  if (!meets(limit, span)) return [limit];
  const [bounds] = withRole([limit], "bounds");
  const { first, last } = common(limit, span);
  const within = (matches: boolean): Pick<Part, "first" | "last" | "only" | "narrowed" | "open"> => {
    const own = { first, last, open: limit.open && span.open };
    if (!span.when || !span.only) return own;
    const only = span.only.map(
      (picked, row) => Number(Boolean(picked) === matches) & (limit.only?.[row] ?? 1),
    );
    return { ...own, only, narrowed: [...(limit.narrowed ?? []), { when: span.when, matches }] };
  };
  const [min, max] = (["min", "max"] as const).map((side) =>
    bounds && newer?.[side] === null ? bounds[side] : null,
  );
  const pieces = [
    { ...limit, last: span.first - 1, open: false },
    ...(bounds && (min !== null || max !== null) ? [{ ...bounds, ...within(true), min, max }] : []),
    ...(span.only ? [{ ...limit, ...within(false) }] : []),
    { ...limit, first: span.last + 1, open: limit.open && !span.open },
  ];
  return pieces.filter((piece) => hasRows(piece) || piece.open);
}

function hasRows(subset: Subset): boolean {
  return overlaps(subset, subset);
}

/** Whether two parts share rows, or will once some are appended. */
function meets(a: Part, b: Part): boolean {
  return overlaps(a, b) || (a.open === true && b.open === true);
}

function maskOf({ when = {}, narrowed = [] }: Part, time: Series["time"]): Uint8Array {
  return narrowed.reduce(
    (mask, cut) => {
      const own = matching(time, cut.when);
      return mask.map((picked, row) => picked & Number(Boolean(own[row]) === cut.matches));
    },
    matching(time, when),
  );
}

function onRows<One extends Part>(lock: One, rows: Int32Array, length: number): One[] {
  const runs = runsOf(rows);
  if (!lock.only || runs.length === 0) return runs.map((span) => ({ ...lock, ...span }));
  return [{ ...lock, first: rows[0], last: rows[rows.length - 1], only: cover(runs, length) }];
}

/** An entry on the rows that a series has after some were added. `moved` gives each old row's new place. */
export function keptOnNewRows(entry: Kept, moved: Int32Array, { values: { length }, time }: Series): Kept {
  const shifted = <One extends Part>(part: One): One => ({
    ...part,
    first: part.first <= part.last ? moved[part.first] : moved[part.last] + 1,
    last: part.open ? length - 1 : moved[part.last],
    ...(part.only && { only: maskOf(part, time) }),
  });
  // A lock covers the rows that existed.
  const active = entry.active.flatMap((one): Constraint[] =>
    one.role === "lock"
      ? onRows(
          one,
          rowsIn(one).map((row) => moved[row]),
          length,
        )
      : [shifted(one)],
  );
  const [locked] =
    entry.part.role === "lock" && entry.part.only
      ? onRows(
          entry.part,
          entry.rows.map((row) => moved[row]),
          length,
        )
      : [];
  const part = locked ?? shifted(entry.part);
  return {
    ...entry,
    part,
    active,
    rows: part.role === "bounds" ? rowsIn(part) : entry.rows.map((row) => moved[row]),
  };
}
