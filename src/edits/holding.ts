// Turns the targets that stand into constraints that keep them, for a step that moves some of their rows.

import { Precision } from "../data/precision.ts";
import type { Series } from "../data/series.ts";
import type { Subset } from "../data/spans.ts";
import { countIn, overlaps, rowsIn, rowsOf, runsOf } from "../data/spans.ts";
import { bridgeGaps, countPresent, extent, gather, magnitudeOf } from "../math/vector.ts";
import { calendarOf } from "../model/prior/calendar.ts";
import { elapsedOver } from "../model/prior/timeline.ts";
import { clipToBounds } from "../solve/bounds.ts";
import type { Constraint, Level, Lock, Part, Point, Sum } from "../solve/constraints.ts";
import { withRole } from "../solve/constraints.ts";
import { levelOn, levelWidth } from "../solve/spread/level.ts";
import type { Kept } from "./standing.ts";
import { isTarget } from "./standing.ts";

/**
 * Those of some targets that must be met again when the `moving` rows change. A sum frees all its rows to make up
 * for them, unless sums within it already do: an anchor in March leaves the rest of the year alone.
 */
export function engagedBy(moving: Uint8Array, candidates: readonly Kept[]): Kept[] {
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

/**
 * Constraints that hold targets and guides where they are in `series`, for a solver that starts from `values` with
 * the step's own `parts` and limits.
 */
export function holding(
  entries: readonly Kept[],
  series: Series,
  values: Float64Array,
  parts: readonly Part[],
): Constraint[] {
  let resting: Float64Array | undefined;
  const pinned = new Set(withRole(parts.filter(isTarget), "point").map(({ first }) => first));
  return entries.flatMap(({ rows, active: [own] }): Constraint[] => {
    if (own.role === "point") return [{ ...own, value: series.values[own.first], kept: true }];
    if (own.role === "peak") return [{ ...own, value: extent(gather(series.values, rows))[1], kept: true }];
    if (own.role === "level") return [heldLevel(own, series)];
    if (own.role !== "sum") return [];
    const summed = gather(series.values, rows);
    if (rows.length === countIn(own)) return [heldSum(own, summed, series)];

    // The solver sums whole spans. So cells that were filled since are added to the sum, and kept from moving.
    resting ??= restingValues(entries, series, values, parts);
    const [at, isSummed] = [resting, new Set(rows)];
    const since = rowsIn(own).filter((row) => !isSummed.has(row) && !Number.isNaN(at[row]));
    const loose = since.filter((row) => !pinned.has(row));
    return [
      heldSum(own, Float64Array.from([...summed, ...gather(at, since)]), series),
      ...runsOf(loose.filter((row) => at[row] === values[row])).map((span) => lockOn(span, own.edit)),
      ...[...loose].filter((row) => at[row] !== values[row]).map((row) => pinAt(row, at[row], own.edit)),
    ];
  });
}

/** Where each cell ends if no sum may move it: at the step's own anchor, where a target has it, or as it was written. */
function restingValues(
  entries: readonly Kept[],
  series: Series,
  values: Float64Array,
  parts: readonly Part[],
): Float64Array {
  const resting = values.slice();
  for (const { part, rows } of entries)
    if (isTarget(part) && part.role !== "peak") for (const row of rows) resting[row] = series.values[row];
  for (const { first, value } of withRole(parts.filter(isTarget), "point"))
    resting[first] = new Precision(series.decimals, Math.abs(value)).round(value);
  return clipToBounds(withRole(parts, "bounds"), resting, series.decimals);
}

function heldSum(own: Sum, cells: Float64Array, { decimals }: Series): Sum {
  const precision = new Precision(decimals, magnitudeOf(cells));
  const total = precision.fromUnits(precision.total(cells));
  const value = own.mean ? total / cells.length : total;
  return { ...own, value, relative: false, even: undefined, stated: own.value, kept: true };
}

function heldLevel(own: Level, { values, time }: Series): Level {
  const span = rowsOf(values, own);
  const width = levelWidth(span.length, calendarOf(time, own.first, span.length).periods);
  const curve =
    countPresent(span) > 0
      ? levelOn(bridgeGaps(span), elapsedOver(time, own), width, own)
      : span.map((_, i) => own.curve[Math.min(i, own.curve.length - 1)]);
  return { ...own, curve: [...curve], kept: true };
}

/** A lock that no edit asked for. */
export function lockOn({ first, last, only }: Subset, edit: number): Lock {
  return { type: "lock", edit, first, last, only, role: "lock", implied: true };
}

function pinAt(row: number, value: number, edit: number): Point {
  const span = { first: row, last: row };
  return {
    type: "anchor",
    edit,
    ...span,
    role: "point",
    value,
    confidence: 1,
    reach: 0,
    kept: true,
    implied: true,
  };
}
