import { formatRow } from "../../src/data/format.ts";
import { type Period, periodRows, quarterAt } from "../../src/data/periods.ts";
import { positionOf } from "../../src/data/positions.ts";
import type { Series } from "../../src/data/series.ts";
import { periodClock } from "../../src/data/series.ts";
import type { Span } from "../../src/data/spans.ts";
import { isSameSpan } from "../../src/data/spans.ts";
import type { Edit, EditType } from "../../src/edits/registry.ts";
import { lowerBound } from "../../src/math/vector.ts";
import { addressOf } from "../../src/workspace/groups/curve.ts";
import type { RevisionResult } from "../../src/workspace/scenario.ts";
import { partsOf, placeOn } from "../edits/edits.ts";
import { redrawing } from "../edits/redraw.ts";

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
      const clock = periodClock(time, starts[line]);
      const day = new Date(clock).toISOString().slice(0, 10);
      const { year, quarter } = quarterAt(time, clock);
      return {
        day,
        week: `Week of ${day}`,
        month: day.slice(0, 7),
        quarter: `${year} Q${quarter}`,
        year: `${year}`,
      }[grouping];
    },
  };
}

/** The types of edit that a line's cell stands for. */
export function typesOf(grouping: Grouping): EditType[] {
  return grouping === "row" ? ["anchor"] : ["total", "average"];
}

/** A typed value changes its own row, and a typed total its own period. */
export function editForLine(series: Series, span: Span, grouping: Grouping, value: number | string): Edit {
  if (grouping !== "row") return { type: "total", ...placeOn(series, span), value, ...redrawing() };
  return { type: "anchor", ...addressOf(series), at: positionOf(series, span.first), value, reach: 0 };
}

/** The lines whose value is set by an edit that still stands. */
export function pinnedLines(
  { list, report, refusals }: RevisionResult,
  series: Series,
  lines: Lines,
  grouping: Grouping,
): Set<number> {
  const [types, refused] = [typesOf(grouping), new Set(refusals.map(({ edit }) => edit))];
  const pinned = list.edits.flatMap((edit, index) => {
    const stands =
      edit.enabled !== false && !refused.has(index) && report.edits[index].overriddenBy === undefined;
    const [part] = stands && types.includes(edit.type) ? partsOf(edit, series) : [];
    return part && isSameSpan(part, lines.spanOf(lines.lineOf(part.first))) ? lines.lineOf(part.first) : [];
  });
  return new Set(pinned);
}
