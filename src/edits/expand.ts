import { periodRows } from "../data/periods.ts";
import { labelOf, positionOf, rowAt, spanBetween } from "../data/positions.ts";
import type { Series } from "../data/series.ts";
import { InputError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import type { ColumnEdit, EditOf } from "./schema.ts";

export type SingleEdit = Exclude<ColumnEdit, { type: "anchors" | "totals" }>;

/** The anchors or totals that a bulk edit stands for; any other edit stands for itself. */
export function expandEdit(edit: ColumnEdit, series: Series): SingleEdit[] {
  if (edit.type === "anchors") return layAnchors(edit, series);
  if (edit.type === "totals") return layTotals(edit, series);
  return [edit];
}

export function checkCount(parts: number): void {
  if (parts <= LIMITS.edits) return;
  throw new InputError(
    `This makes over ${LIMITS.edits} anchors, totals and other edits, the limit. Use fewer.`,
  );
}

/** Without a value, each anchor holds its row where it is. */
function layAnchors({ from, to, every, value, ...rest }: EditOf<"anchors">, series: Series): SingleEdit[] {
  const { first, last } = spanBetween(series, from, to);
  checkCount(Math.ceil((last - first + 1) / every));
  const anchors: SingleEdit[] = [];
  for (let row = first; row <= last; row += every) {
    const level = value ?? series.values[row];
    if (!Number.isNaN(level))
      anchors.push({ ...rest, type: "anchor", at: positionOf(series, row), value: level });
  }
  return anchors;
}

/** A null leaves its period free. */
function layTotals({ from, period, values, ...rest }: EditOf<"totals">, series: Series): SingleEdit[] {
  const { time } = series;
  if (!time)
    throw new InputError(`The file has no time column, so it has no ${period}s. Set each total by its rows.`);
  checkCount(values.length);
  const start = rowAt(series, from);
  return values.flatMap((value, ahead): SingleEdit[] => {
    if (value === null) return [];
    const { first, last } = periodRows(time, start, period, ahead);
    if (first > last) {
      throw new InputError(
        `Total ${ahead + 1} of ${values.length} falls in a ${period} without rows ` +
          `(the series ends at ${labelOf(series, series.values.length - 1)}). Leave it out or blank.`,
      );
    }
    return [{ ...rest, type: "total", from: positionOf(series, first), to: positionOf(series, last), value }];
  });
}
