import { Precision } from "../data/precision.ts";
import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { isSameSpan, overlaps, rowsIn, rowsOf, runsOf } from "../data/spans.ts";
import { bridgeGaps, countPresent, gather, magnitudeOf } from "../math/vector.ts";
import { calendarOf } from "../model/prior/calendar.ts";
import { elapsedOver } from "../model/prior/timeline.ts";
import type { Bounds, Constraint, Lock, Part, Point, Sum } from "../solve/constraints.ts";
import { withRole } from "../solve/constraints.ts";
import { levelOf, levelWidth } from "../solve/spread/level.ts";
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
  /** What of it still binds or guides: itself, the remains of a limit, or nothing. */
  readonly active: readonly Constraint[];
  /** The index of the edit that released it. */
  readonly overriddenBy?: number;
}

export function isLimit(part: Part): part is Lock | Bounds {
  return part.role === "lock" || part.role === "bounds";
}

/** Whether a part is a point or a sum that must hold exactly. */
export function isTarget(part: Part): part is Point | Sum {
  return withRole([part], "point", "sum")[0]?.confidence === 1;
}

/** Whether a part does what it says whatever targets stand. */
export function isChange({ role, operation }: Operated): boolean {
  return role === "shift" || role === "level" || operation?.explicit === true;
}

/** What earlier steps left standing on one series, as a new step finds it and changes it. */
export class Standing {
  private entries: Kept[];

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
    return this.entries.flatMap(({ part, active }) => (isLimit(part) ? active : []));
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

  private readonly trimmed = new Map<Kept, number>();

  /** Ends what a `release` names, and the bounds that newer ones replace. */
  clearFor(part: Operated): void {
    const [bounds] = withRole([part], "bounds");
    if (!part.releases && !bounds) return;
    this.entries = this.entries.map((entry) => {
      if (!entry.active.some((one) => overlaps(one, part))) return entry;
      const ends = bounds
        ? entry.part.role === "bounds"
        : part.releases !== (isLimit(entry.part) ? "targets" : "limits");
      if (!ends) return entry;
      const whole = !isLimit(entry.part) || (bounds && isSameSpan(entry.part, part));
      const active = whole ? [] : entry.active.flatMap((one) => remainsOf(one, part, bounds));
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
    changes: readonly (Span & { edit: number })[],
    otherwise: number,
  ): void {
    const released = new Map<Part, number>();
    const { decimals, values: before } = this.series;
    for (const { part, rows } of values === before ? [] : this.targets(true)) {
      if (rows.every((row) => Object.is(values[row], before[row]))) continue;
      const change = changes.findLast((one) => overlaps(one, part));
      const [was, is] = [before, values].map((all) => gather(all, rows));
      const precision = new Precision(decimals, Math.max(magnitudeOf(was), magnitudeOf(is)));
      const drift = Number(precision.total(was) - precision.total(is));
      const holds = isTarget(part) ? Math.abs(drift) <= (precision.coarse ? rows.length : 0) : !change;
      if (!holds) released.set(part, change?.edit ?? otherwise);
    }
    this.release(released);
  }

  /**
   * Those of some targets that must be met again when the `moving` rows change. A sum frees all its rows to make up
   * for them, unless sums within it already do: an anchor in March leaves the rest of the year alone.
   */
  engaged(candidates: readonly Kept[], moving: Uint8Array): Kept[] {
    const engaged: Kept[] = [];
    let waiting = candidates.toSorted((a, b) => a.rows.length - b.rows.length);
    for (let before = -1; before < engaged.length; ) {
      before = engaged.length;
      waiting = waiting.filter((entry) => {
        if (!entry.rows.some((row) => moving[row]) || isAbsorbed(entry, engaged, moving)) return true;
        engaged.push(entry);
        if (isTarget(entry.part)) for (const row of entry.rows) moving[row] = 1;
        return false;
      });
    }
    return engaged;
  }

  /**
   * Constraints that hold a target or guide where the step found it. Cells that were filled since a sum was set are
   * no part of it, so they are held at what they are in `values`, or at the step's own `points`.
   */
  holding(
    { part, rows, active }: Kept,
    values: Float64Array,
    points: ReadonlyMap<number, number>,
  ): Constraint[] {
    const [own] = active;
    const { values: before, decimals, time } = this.series;
    if (own.role === "point") return [{ ...own, value: before[own.first], kept: true }];
    if (own.role === "level") {
      const span = rowsOf(before, own);
      const width = levelWidth(span.length, calendarOf(time, own.first, span.length).periods);
      const curve =
        countPresent(span) > 0
          ? levelOf(bridgeGaps(span), elapsedOver(time, own), width)
          : span.map((_, i) => own.curve[Math.min(i, own.curve.length - 1)]);
      return [{ ...own, curve: [...curve], kept: true }];
    }
    if (own.role !== "sum") return [];
    const summed = new Set(rows.length > own.last - own.first ? [] : rows);
    const valueAt = (row: number): number => points.get(row) ?? values[row];
    const since =
      summed.size === 0
        ? new Int32Array()
        : rowsIn(own).filter((row) => !summed.has(row) && !Number.isNaN(valueAt(row)));
    const cells = Float64Array.from([...gather(before, rows), ...Array.from(since, valueAt)]);
    const precision = new Precision(decimals, magnitudeOf(cells));
    const total = precision.fromUnits(precision.total(cells));
    const locks = runsOf(since.filter((row) => !points.has(row))).map((span) => lockOn(span, part.edit));
    const value = own.mean ? total / cells.length : total;
    return [{ ...own, value, relative: false, even: undefined, stated: own.value, kept: true }, ...locks];
  }
}

/** A lock that no edit asked for. */
export function lockOn({ first, last }: Span, edit: number): Lock {
  return { type: "lock", edit, first, last, role: "lock", implied: true };
}

/** What is left of a limit once a span is taken out of it; by `newer` bounds, only of the sides that those set. */
function remainsOf(limit: Constraint, span: Span, newer?: Bounds): Constraint[] {
  if (!overlaps(limit, span)) return [limit];
  const [bounds] = withRole([limit], "bounds");
  const within = { first: Math.max(limit.first, span.first), last: Math.min(limit.last, span.last) };
  const [min, max] = (["min", "max"] as const).map((side) =>
    bounds && newer?.[side] === null ? bounds[side] : null,
  );
  const pieces = [
    { ...limit, last: span.first - 1, open: false },
    ...(bounds && (min !== null || max !== null)
      ? [{ ...bounds, ...within, min, max, open: bounds.open && within.last === limit.last }]
      : []),
    { ...limit, first: span.last + 1 },
  ];
  return pieces.filter(({ first, last }) => first <= last);
}

/** Whether a sum's moving rows all lie in engaged sums of its own cells that do not overlap one another. */
function isAbsorbed({ part, rows }: Kept, engaged: readonly Kept[], moving: Uint8Array): boolean {
  if (rows.length === 1) return false;
  const free = new Set(rows);
  for (const inner of engaged.toReversed()) {
    if (
      overlaps(inner.part, part) &&
      isTarget(inner.part) &&
      inner.part.role === "sum" &&
      inner.rows.every((row) => free.has(row))
    )
      for (const row of inner.rows) free.delete(row);
  }
  return [...free].every((row) => !moving[row]);
}

/** An entry on the rows that a series has after some were added. `moved` gives each old row's new place. */
export function keptOnNewRows(entry: Kept, moved: Int32Array, length: number): Kept {
  const shifted = <One extends Part>(part: One): One => ({
    ...part,
    first: moved[part.first],
    last: withRole([part], "bounds")[0]?.open ? length - 1 : moved[part.last],
  });
  // A lock covers the rows that existed.
  const active = entry.active.flatMap((one): Constraint[] =>
    one.role === "lock"
      ? runsOf(rowsIn(one).map((row) => moved[row])).map((span) => ({ ...one, ...span }))
      : [shifted(one)],
  );
  const part = shifted(entry.part);
  return {
    ...entry,
    part,
    active,
    rows: part.role === "bounds" ? rowsIn(part) : entry.rows.map((row) => moved[row]),
  };
}
