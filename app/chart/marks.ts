import { whenInWords } from "../../src/data/calendars/when.ts";
import { placeAt } from "../../src/data/positions.ts";
import type { Series } from "../../src/data/series.ts";
import { firstNewRow } from "../../src/data/series.ts";
import type { Span } from "../../src/data/spans.ts";
import { countIn } from "../../src/data/spans.ts";
import { aimedAt } from "../../src/edits/phrasing.ts";
import { valueFrom } from "../../src/edits/placing.ts";
import type { Edit, EditOf } from "../../src/edits/registry.ts";
import { kindOf } from "../../src/edits/registry.ts";
import type { EditReport } from "../../src/edits/report.ts";
import { isLimit, remainsOf } from "../../src/edits/standing.ts";
import { columnOf, nameOf, subjectOf } from "../../src/edits/terms.ts";
import type { Constraint } from "../../src/solve/constraints.ts";
import type { RevisionResult } from "../../src/workspace/scenario.ts";
import { isMeter } from "../columns/meter.ts";
import { controlsOf } from "../edits/edit-controls.tsx";
import type { Placed } from "../edits/edits.ts";
import { areTogether, bearingOn, isRough, lastRegridIn, partsOf, relatedSpan } from "../edits/edits.ts";
import { figuresOf } from "../edits/selection.ts";
import { ROUGH_NAME, shortened } from "../format.ts";
import { memoize } from "../memoize.ts";
import { isNoteOn, type Note, noteReport, spanOfNote } from "../notes/notes.ts";
import { levelOfProposal } from "../notes/proposal.ts";

/** A horizontal line that stands for one of an edit's numbers. */
export interface LevelLine {
  readonly field: "value" | "min" | "max" | "below" | "above";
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
  /** Whether it is an edit of the series' group, or of the group's members. */
  readonly related?: boolean;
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
/** With more rows in view, the handles of pasted values would hide one another, and the curve. */
const MAX_ROWS_FOR_PASTED = 100;

export function marksOf(
  edits: readonly Edit[],
  series: Series,
  values: Float64Array,
  result: RevisionResult,
  visible: Span,
  selected: number | null,
): Mark[] {
  const inView = ({ first, last }: Span): boolean => last >= visible.first && first <= visible.last;
  const clashing = new Set(result.refusals.flatMap(({ edit, clashing }) => [edit, ...clashing]));
  const regrid = lastRegridIn(edits);
  const extension = edits.findIndex(
    ({ type, enabled }, index) => index > regrid && type === "extend" && enabled !== false,
  );
  const releases = edits.flatMap((edit, index) =>
    edit.type === "release" && edit.enabled !== false && edit.only !== "targets"
      ? partsOf(edit, series).map((part) => ({ ...part, edit: index }))
      : [],
  );
  return edits.flatMap((edit, index): Mark[] => {
    if (edit.enabled === false || index < regrid) return [];
    if (isNoteOn(edit, series)) {
      const mark = markOfNote(edit, index, series, values, result);
      return mark && inView(mark.part) ? [{ ...mark, clashing: clashing.has(index) }] : [];
    }
    const isPasted = edit.together && edit.type === "anchor" && edit.reach === 0;
    const isCrowded = isPasted && visible.last - visible.first > MAX_ROWS_FOR_PASTED;
    // A reshaped week has dozens of averages over the same span.
    const isOfShape = edit.together && edit.type === "average" && edit.when;
    if (isOfShape && index !== selected && !clashing.has(index)) return [];
    if (controlsOf(edit).home || (isCrowded && index !== selected && !clashing.has(index))) return [];
    const report = result.list.edits[index]?.type === edit.type ? result.report.edits[index] : undefined;
    if (bearingOn(edit, series) === "related") {
      const mark = report?.overriddenBy === undefined && relatedMark(edit, index, series);
      return mark && inView(mark.part) ? [{ ...mark, clashing: clashing.has(index) }] : [];
    }
    const isBeforeNewRows = index < extension && !areTogether(edit, edits[extension]);
    const whole = standingParts(edit, series, report, isBeforeNewRows);
    const parts = whole.flatMap((part) => unreleased(part, index, releases));
    const points = ((parts.length > 0 && "points" in edit && edit.points) || [])
      .map(([at, value]) => ({ row: Math.round(placeAt(series, at)), value }))
      .sort((a, b) => a.row - b.row);
    return parts.filter(inView).map((part) => ({
      index,
      edit,
      part,
      label: isRough(edit, edits, series) ? ROUGH_NAME : labelOfPart(edit, part, series) + timesOf(edit),
      levels: edit.type === "remove" ? thresholdsOf(edit) : levelsOf(part, values),
      points,
      knots: points.length <= MAX_KNOTS ? points : [],
      reach: ("reach" in part ? part.reach : null) ?? report?.reach ?? 0,
      draggable: edit.type === part.type && whole.includes(part) && bearingOn(edit, series) === "own",
      clashing: clashing.has(index),
    }));
  });
}

/** A label alone, since the edit's numbers are not on this curve's scale. One member's edits would crowd its group. */
function relatedMark(edit: Edit, index: number, series: Series): Omit<Mark, "clashing"> | null {
  const subject =
    subjectOf(edit) ?? (edit.type === "lock" || edit.type === "bounds" ? columnOf(edit) : undefined);
  const span = subject !== undefined && relatedSpan(edit, series);
  if (!span) return null;
  return {
    index,
    edit,
    related: true,
    part: { type: edit.type, edit: index, ...span },
    label: `${nameOf(edit)} of ${subject === `${series.name}, each` ? "each" : shortened(subject, 28)}`,
    levels: [],
    points: [],
    knots: [],
    reach: 0,
    draggable: false,
  };
}

/** An edit's parts as they now stand: with the values that "+8%" and the like came to, and without overridden ones. */
function standingParts(
  edit: Edit,
  series: Series,
  report: EditReport | undefined,
  isBeforeNewRows: boolean,
): readonly Placed[] {
  const parts = partsOf(edit, series);
  const isBulk = kindOf(edit).split !== undefined;
  if (report?.overriddenBy !== undefined && !isBulk) return [];
  const counts = isBulk || typeof Reflect.get(edit, "value") === "string";
  if (!counts && (!isBeforeNewRows || edit.type === "anchor")) return parts;
  const [targets, achieved] = [report?.target, report?.achieved].map((figure) => [figure].flat());
  return parts.flatMap((placed, i): Placed | [] => {
    // Without an end an edit covers the rows that there were at its step. Only limits reach later ones.
    const ends = isBeforeNewRows && placed.role !== "bounds" && placed.first < firstNewRow(series);
    const part = ends ? upTo(placed, firstNewRow(series) - 1) : placed;
    const target =
      (!isBulk && askedOfSoft(edit, part, report)) || (targets.length === parts.length ? targets[i] : null);
    if (
      !counts ||
      typeof target !== "number" ||
      (part.role !== "point" && part.role !== "sum" && part.role !== "peak")
    )
      return part;
    const missed = Math.abs(target - Number(achieved[i])) >= 10 ** -series.decimals;
    if (report?.overriddenBy !== undefined && missed) return [];
    return part.role === "sum" ? { ...part, value: target, relative: false } : { ...part, value: target };
  });
}

/** A soft change such as "+8%" is reported with what it aimed at, which is short of what it asked for. */
function askedOfSoft(edit: Edit, part: Placed, report: EditReport | undefined): number | undefined {
  const value: unknown = Reflect.get(edit, "value");
  const { achieved, net } = report ?? {};
  if (part.role !== "sum" || part.confidence === 1 || typeof value !== "string") return undefined;
  if (typeof achieved !== "number" || net === undefined) return undefined;
  return valueFrom(value, () => achieved - net / (part.mean ? countIn(part) : 1));
}

/** What the releases after an edit leave of one of its limits. */
function unreleased(part: Placed, index: number, releases: readonly Placed[]): Placed[] {
  if (!isLimit(part)) return [part];
  return releases
    .filter(({ edit }) => edit > index)
    .reduce<Constraint[]>((pieces, release) => pieces.flatMap((piece) => remainsOf(piece, release)), [part])
    .filter(({ first, last }) => first <= last);
}

function upTo(part: Placed, last: number): Placed {
  if (part.last <= last) return part;
  return part.role === "level"
    ? { ...part, last, curve: part.curve.slice(0, last - part.first + 1) }
    : { ...part, last };
}

const timesOf = memoize((edit: Edit) => ("when" in edit && edit.when ? ` ${whenInWords(edit.when)}` : ""));

function labelOfPart(edit: Edit, part: Placed, { decimals }: Series): string {
  const { title, label } = kindOf(part);
  const value: unknown = Reflect.get(edit, "value");
  if ((part.role === "sum" || part.role === "peak") && typeof value === "string")
    return `${title}${part.metered ? " consumed" : ""} ${aimedAt(value)}`;
  return label?.(part, decimals) ?? title;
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
  const level = isMeter(series) ? NaN : levelOfProposal(report?.proposal ?? [], values, span);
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

function thresholdsOf(edit: EditOf<"remove">): LevelLine[] {
  return (["below", "above"] as const).flatMap((field) => {
    const value = edit[field];
    return value === undefined ? [] : [{ field, value }];
  });
}

function levelsOf(part: Placed, values: Float64Array): LevelLine[] {
  if (part.role === "bounds") {
    return (["min", "max"] as const).flatMap((field) =>
      part[field] === null ? [] : [{ field, value: part[field] }],
    );
  }
  if (part.role === "peak") return [{ field: "value", value: part.value }];
  // What a percentage comes to is not known until it is reported, and consumption has no height among readings.
  if (part.role !== "sum" || part.relative || part.metered) return [];
  const cells = part.mean ? 1 : figuresOf(values, part).present;
  const value = part.value / cells;
  return Number.isFinite(value) ? [{ field: "value", value }] : [];
}
