import { placeAt } from "../../src/data/positions.ts";
import type { Series } from "../../src/data/series.ts";
import { rowsOf, type Span } from "../../src/data/spans.ts";
import type { Edit } from "../../src/edits/registry.ts";
import { kindOf } from "../../src/edits/registry.ts";
import { countPresent, mean } from "../../src/math/vector.ts";
import type { RevisionResult } from "../../src/workspace/scenario.ts";
import { controlsOf } from "../edits/edit-controls.tsx";
import type { Placed } from "../edits/edits.ts";
import { isRough, partsOf } from "../edits/edits.ts";
import { ROUGH_NAME } from "../format.ts";
import { isNoteOn, type Note, noteReport, spanOfNote } from "../notes/notes.ts";
import { levelOfProposal } from "../notes/proposal.ts";

/** A horizontal line that stands for one of an edit's numbers. */
export interface LevelLine {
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
  readonly part: Placed;
  /** Whether it stands for the edits that a note proposes. */
  readonly proposed?: boolean;
  readonly label: string;
  readonly levels: readonly LevelLine[];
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
    if (edit.enabled === false) return [];
    if (isNoteOn(edit, series)) {
      const mark = markOfNote(edit, index, series, values, result);
      return mark && inView(mark.part) ? [{ ...mark, clashing: clashing.includes(index) }] : [];
    }
    if (controlsOf(edit).home) return [];
    const reported =
      result.list.edits[index]?.type === edit.type ? result.report.edits[index].reach : undefined;
    const parts = partsOf(edit, series);
    const points = ((parts.length > 0 && "points" in edit && edit.points) || [])
      .map(([at, value]) => ({ row: Math.round(placeAt(series, at)), value }))
      .sort((a, b) => a.row - b.row);
    return parts.filter(inView).map((part) => ({
      index,
      edit,
      part,
      label: isRough(edit, edits, series)
        ? ROUGH_NAME
        : (kindOf(part).label?.(part, series.decimals) ?? kindOf(part).title),
      levels: levelsOf(part, series, values),
      points,
      knots: points.length <= MAX_KNOTS ? points : [],
      reach: ("reach" in part ? part.reach : null) ?? reported ?? 0,
      draggable: edit.type === part.type,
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
    proposed: true,
    part: { type: edit.type, edit: index, first: span.first, last: span.last },
    label: report ? `Note: ${report.summary}` : "Note",
    levels: Number.isNaN(level) ? [] : [{ field: "value", value: level }],
    points: [],
    knots: [],
    reach: 0,
    draggable: true,
  };
}

function levelsOf(part: Placed, series: Series, values: Float64Array): LevelLine[] {
  if (part.role === "bounds") {
    return (["min", "max"] as const).flatMap((field) =>
      part[field] === null ? [] : [{ field, value: part[field] }],
    );
  }
  if (part.role !== "sum") return [];
  const cells = part.mean ? 1 : countPresent(rowsOf(values, part));
  const value = part.relative
    ? mean(rowsOf(series.values, part)) * (1 + part.value / 100)
    : part.value / cells;
  return Number.isFinite(value) ? [{ field: "value", value }] : [];
}
