import { placeAt } from "../../src/data/positions.ts";
import type { Series } from "../../src/data/series.ts";
import { rowsOf, type Span } from "../../src/data/spans.ts";
import type { Constraint } from "../../src/edits/constraints.ts";
import type { Edit } from "../../src/edits/schema.ts";
import { countPresent, mean } from "../../src/math/vector.ts";
import type { RevisionResult } from "../../src/workspace/scenario.ts";
import { isRough, partsOf } from "../edits/edits.ts";
import { COMPONENT_NAMES, EDIT_NAMES, formatValue, ROUGH_NAME } from "../format.ts";
import { isNoteOn, type Note, noteReport, spanOfNote } from "../notes/notes.ts";
import { levelOfProposal } from "../notes/proposal.ts";

/** A horizontal line that stands for one of an edit's numbers. */
export interface Level {
  readonly field: "value" | "min" | "max";
  readonly value: number;
}

interface Knot {
  readonly row: number;
  readonly value: number;
}

/** What the chart draws for an edit, or for one part of a bulk edit. */
export interface Mark {
  readonly index: number;
  readonly edit: Edit;
  readonly part: Constraint | (Span & { readonly type: "note" });
  readonly label: string;
  readonly levels: readonly Level[];
  /** The points that a trend runs through, and those of them that have handles; a sketch has too many for any. */
  readonly points: readonly Knot[];
  readonly knots: readonly Knot[];
  readonly reach: number;
  /** Parts of a bulk edit can be selected but not dragged. */
  readonly draggable: boolean;
  readonly clashing: boolean;
}

export const MAX_KNOTS = 12;

export function marksOf(
  edits: readonly Edit[],
  series: Series,
  values: Float64Array,
  result: RevisionResult,
  clashing: readonly number[],
  visible: Span,
): Mark[] {
  const inView = ({ first, last }: Span): boolean => last >= visible.first && first <= visible.last;
  return edits.flatMap((edit, index): Mark[] => {
    // New rows have a region and a grip of their own.
    if (edit.enabled === false || edit.type === "extend") return [];
    if (isNoteOn(edit, series)) {
      const mark = markOfNote(edit, index, series, values, result);
      return mark && inView(mark.part) ? [{ ...mark, clashing: clashing.includes(index) }] : [];
    }
    const reported =
      result.list.edits[index]?.type === edit.type ? result.report.edits[index].reach : undefined;
    const parts = partsOf(edit, series);
    const points = ((parts.length > 0 && edit.type === "trend" && edit.points) || [])
      .map(([at, value]) => ({ row: Math.round(placeAt(series, at)), value }))
      .sort((a, b) => a.row - b.row);
    return parts.filter(inView).map((part) => ({
      index,
      edit,
      part,
      label: isRough(edit, edits, series) ? ROUGH_NAME : labelOf(part, series.decimals),
      levels: levelsOf(part, series, values),
      points,
      knots: points.length <= MAX_KNOTS ? points : [],
      reach: ("reach" in part ? part.reach : null) ?? reported ?? 0,
      draggable: edit.type === part.type || part.type === "component",
      clashing: clashing.includes(index),
    }));
  });
}

/** A note that informs fills has only its pin. */
function markOfNote(
  edit: Note,
  index: number,
  series: Series,
  values: Float64Array,
  result: RevisionResult,
): Omit<Mark, "clashing"> | null {
  const report = noteReport(result, edit, index);
  const span = edit.use !== "evidence" && !report?.informed && spanOfNote(edit, series, report);
  if (!span) return null;
  const level = levelOfProposal(report?.proposal ?? [], values, span);
  return {
    index,
    edit,
    part: { type: "note", first: span.first, last: span.last },
    label: report ? `Note: ${report.summary}` : "Note",
    levels: Number.isNaN(level) ? [] : [{ field: "value", value: level }],
    points: [],
    knots: [],
    reach: 0,
    draggable: true,
  };
}

function levelsOf(part: Constraint, series: Series, values: Float64Array): Level[] {
  if (part.type === "bounds") {
    return (["min", "max"] as const).flatMap((field) =>
      part[field] === null ? [] : [{ field, value: part[field] }],
    );
  }
  if (part.type !== "total" && part.type !== "average") return [];
  const cells = part.type === "total" ? countPresent(rowsOf(values, part)) : 1;
  const value = part.relative
    ? mean(rowsOf(series.values, part)) * (1 + part.value / 100)
    : part.value / cells;
  return Number.isFinite(value) ? [{ field: "value", value }] : [];
}

function labelOf(part: Constraint, decimals: number): string {
  const name = part.type === "component" ? COMPONENT_NAMES[part.component] : EDIT_NAMES[part.type];
  const signed = (value: number, places: number): string =>
    (value < 0 ? "" : "+") + formatValue(value, places);
  switch (part.type) {
    case "anchor":
      return formatValue(part.value, decimals);
    case "total":
    case "average":
      return `${name} ${part.relative ? `${signed(part.value, 4)}%` : formatValue(part.value, decimals + 2)}`;
    case "component":
      return `${name} ${part.action === "scale" ? `×${formatValue(part.by, 4)}` : signed(part.by, decimals + 2)}`;
    case "scale":
      return `${name} ×${formatValue(part.by, 4)}`;
    case "offset":
    case "drift":
      return `${name} ${signed(part.by, decimals + 2)}`;
    case "bounds":
      if (part.min !== null && part.min === part.max) return `Held at ${formatValue(part.min, decimals + 2)}`;
      return [
        part.min === null ? "" : `Floor ${formatValue(part.min, decimals + 2)}`,
        part.max === null ? "" : `Ceiling ${formatValue(part.max, decimals + 2)}`,
      ]
        .filter(Boolean)
        .join(", ");
    case "fill":
      return part.replace ? "Replace" : name;
    default:
      return name;
  }
}
