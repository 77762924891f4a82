import { formatRow } from "../../src/data/format.ts";
import { type Period, periodRows } from "../../src/data/periods.ts";
import { positionOf } from "../../src/data/positions.ts";
import { type Series, wallClock } from "../../src/data/series.ts";
import type { Span } from "../../src/data/spans.ts";
import type { Edit } from "../../src/edits/registry.ts";
import { lowerBound } from "../../src/math/vector.ts";
import { placeOn, slotFor } from "../edits/edits.ts";

export type Grouping = "row" | Period;

/** The lines of the table: one for each row, or for each period that has rows. */
export interface Lines {
  readonly count: number;
  spanOf(line: number): Span;
  lineOf(row: number): number;
  labelOf(line: number): string;
}

export function linesOf(series: Series, grouping: Grouping): Lines {
  const { time, values } = series;
  if (grouping === "row" || !time) {
    return {
      count: values.length,
      spanOf: (line) => ({ first: line, last: line }),
      lineOf: (row) => row,
      labelOf: (line) => formatRow(series, line),
    };
  }
  const starts = [0];
  for (let row = 0; row < values.length; starts.push(row))
    row = Math.max(row, periodRows(time, row, grouping).last) + 1;
  return {
    count: starts.length - 1,
    spanOf: (line) => ({ first: starts[line], last: starts[line + 1] - 1 }),
    lineOf: (row) => lowerBound(starts, row + 1) - 1,
    labelOf: (line) => {
      const day = new Date(wallClock(time, starts[line])).toISOString().slice(0, 10);
      const quarter = `${day.slice(0, 4)} Q${Math.ceil(Number(day.slice(5, 7)) / 3)}`;
      return { day, week: `Week of ${day}`, month: day.slice(0, 7), quarter, year: day.slice(0, 4) }[
        grouping
      ];
    },
  };
}

/** The index of the edit that a line's cell stands for, or the index that a new one would get. */
export function slotOfLine(edits: readonly Edit[], series: Series, span: Span, grouping: Grouping): number {
  return grouping === "row"
    ? slotFor(edits, series, span, "anchor")
    : slotFor(edits, series, span, "total", "average");
}

export function editForLine(series: Series, span: Span, grouping: Grouping, value: number | string): Edit {
  if (grouping !== "row") return { type: "total", ...placeOn(series, span), value };
  const anchor = { type: "anchor", column: series.name, at: positionOf(series, span.first) } as const;
  if (typeof value === "number") return { ...anchor, value };
  const changed = (series.values[span.first] || 0) * (1 + Number.parseFloat(value) / 100);
  return { ...anchor, value: Number(changed.toFixed(Math.min(series.decimals, 15))) };
}
