import { placeAt, rowAt, spanBetween } from "../data/positions.ts";
import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { InputError } from "../errors.ts";
import { clamp, lowerBound } from "../math/vector.ts";
import { elapsedOver, sharesOf } from "../model/prior/timeline.ts";
import { listed, quoted } from "../phrases.ts";
import { suggestName } from "../suggest-name.ts";
import type { Constraint } from "./constraints.ts";
import { checkCount, expandEdit, type SingleEdit } from "./expand.ts";
import { parseExpression } from "./expression.ts";
import type { ColumnEdit, Edit, EditOf } from "./schema.ts";
import { isColumnEdit, LARGEST } from "./terms.ts";

/** Places each edit that is switched on, and groups the results by series. `start` is the first one's index in its list. */
export function resolveEdits(
  edits: readonly Edit[],
  columns: readonly Series[],
  start = 0,
): Map<Series, Constraint[]> {
  const resolved = new Map<Series, Constraint[]>();
  let parts = 0;
  forEachEnabled(edits, start, (edit, index) => {
    if (!isColumnEdit(edit)) return;
    for (const series of seriesOf(edit, columns)) {
      const constraints = resolved.get(series) ?? [];
      for (const part of placeEdit(edit, series, index)) {
        checkCount(++parts);
        constraints.push(part);
      }
      resolved.set(series, constraints);
    }
  });
  return resolved;
}

/** Visits each edit that is switched on. An InputError gains the edit's number, counted from `start`. */
export function forEachEnabled(
  edits: readonly Edit[],
  start: number,
  visit: (edit: Edit, index: number) => void,
): void {
  edits.forEach((edit, offset) => {
    try {
      if (edit.enabled !== false) visit(edit, start + offset);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`Edit ${start + offset + 1} (${edit.type}): ${error.message}`);
    }
  });
}

/** The one series of an edit, except that an extension that names none is of all that have values. */
export function seriesOf(edit: ColumnEdit, columns: readonly Series[]): readonly Series[] {
  if (edit.type !== "extend" || edit.column !== undefined) return [seriesFor(edit, columns)];
  return columns.filter(({ values }) => values.some((value) => !Number.isNaN(value)));
}

export function seriesFor({ column }: { column?: string }, columns: readonly Series[]): Series {
  const names = columns.map(({ name }) => name);
  if (column === undefined) {
    if (columns.length === 1) return columns[0];
    throw new InputError(`The file has several series. Add a "column": ${listed(names)}.`);
  }
  if (names.includes(column)) return columns[names.indexOf(column)];
  throw new InputError(`The file has no series ${quoted(column)}. ${suggestName(column, names)}`);
}

/** An edit on a series' rows, in several parts if it is a bulk edit. Throws InputError if it cannot be placed. */
export function placeEdit(edit: ColumnEdit, series: Series, index = 0): Constraint[] {
  if (edit.type === "extend" && edit.steps === 0) return [];
  return expandEdit(edit, series).map((single) => resolveEdit(single, index, series));
}

function resolveEdit(edit: SingleEdit, index: number, series: Series): Constraint {
  const { type } = edit;
  const confidence = ("confidence" in edit ? edit.confidence : undefined) ?? 1;
  if (type === "anchor") {
    const row = rowAt(series, edit.at);
    return {
      type,
      edit: index,
      first: row,
      last: row,
      value: edit.value,
      confidence,
      reach: edit.reach ?? null,
    };
  }
  const ownRows = series.values.length - (series.appended ?? 0);
  if (type === "extend") {
    return {
      type,
      edit: index,
      first: ownRows,
      last: ownRows + edit.steps - 1,
      likely: edit.mode === "likely",
    };
  }
  const placed = { edit: index, ...spanBetween(series, edit.from, edit.to) };
  switch (type) {
    case "total":
    case "average": {
      const relative = typeof edit.value === "string";
      return { type, ...placed, value: Number.parseFloat(String(edit.value)), relative, confidence };
    }
    case "trend":
      return { type, ...placed, curve: trendCurve(edit, placed, series), confidence };
    case "scale":
    case "offset":
      if (!edit.component) return { type, ...placed, by: edit.by, reach: edit.reach ?? null };
      return {
        type: "component",
        ...placed,
        component: edit.component,
        action: type,
        by: edit.by,
        reach: edit.reach ?? 0,
      };
    case "refine":
      return { type, ...placed };
    case "drift":
      return { type, ...placed, by: edit.by, reach: edit.reach ?? null };
    case "bounds":
      return { type, ...placed, min: edit.min ?? null, max: edit.max ?? null };
    case "lock":
      return { type, ...placed };
    case "fill": {
      // New rows are for an extension to forecast, unless the fill names them.
      const last = edit.to === undefined && placed.first < ownRows ? ownRows - 1 : placed.last;
      const fill = { type, ...placed, last, likely: edit.mode === "likely", replace: edit.replace ?? false };
      return edit.dropout === false ? { ...fill, dropout: false } : fill;
    }
    case "regenerate": {
      const keep = edit.keep?.length ? [...new Set(edit.keep)].sort() : undefined;
      return { type, ...placed, amount: edit.amount ?? 1, keep };
    }
  }
}

function trendCurve({ points = [], expression }: EditOf<"trend">, span: Span, series: Series): number[] {
  if (expression !== undefined) {
    const evaluate = parseExpression(expression);
    return Array.from(sharesOf(elapsedOver(series.time, span), 0), (x) => {
      const level = evaluate(x);
      if (Math.abs(level) <= LARGEST) return level;
      throw new InputError(
        `The expression ${quoted(expression)} has no finite value at x = ${Number(x.toFixed(4))}. ` +
          "It needs one for every x from 0 to 1.",
      );
    });
  }
  const knots = points
    .map(([at, value]) => ({ row: placeAt(series, at), value }))
    .sort((a, b) => a.row - b.row);
  const first = clamp(Math.floor(knots[0].row), 0, span.first);
  const last = clamp(Math.ceil(knots[knots.length - 1].row), span.last, series.values.length - 1);
  const elapsed = elapsedOver(series.time, { first, last });
  const timeAt = (row: number): number => {
    const below = clamp(Math.floor(row), first, last);
    const step = elapsed[below + 1 - first] - elapsed[below - first];
    return elapsed[below - first] + (row - below) * (Number.isNaN(step) ? 1 : step);
  };
  const rows = knots.map(({ row }) => row);
  return Array.from({ length: span.last - span.first + 1 }, (_, i) => {
    const next = lowerBound(rows, span.first + i);
    const [before, after] = [knots[Math.max(0, next - 1)], knots[Math.min(next, knots.length - 1)]];
    const [start, end] = [timeAt(before.row), timeAt(after.row)];
    const share = start === end ? 1 : (timeAt(span.first + i) - start) / (end - start);
    return before.value + share * (after.value - before.value);
  });
}
