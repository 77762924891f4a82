// Which edit a gesture or a typed value may change in place. Otherwise it adds one, which starts from what shows.

import type { Series } from "../../src/data/series.ts";
import type { Subset } from "../../src/data/spans.ts";
import { overlaps, widen } from "../../src/data/spans.ts";
import { isComponentShift } from "../../src/edits/kinds/shift-component.ts";
import type { Edit, EditType } from "../../src/edits/registry.ts";
import { kindOf } from "../../src/edits/registry.ts";
import { columnOf } from "../../src/edits/terms.ts";
import { MAX_DEFAULT_REACH } from "../../src/model/context.ts";
import { reportOf, seriesOfEdit } from "../../src/workspace/scenario.ts";
import { rowsOfEdit } from "../notes/notes.ts";
import { workspace } from "../workspace.ts";
import { areTogether, bearingOn, type Placed, partsOf } from "./edits.ts";
import type { Selection } from "./selection.ts";
import { isSameSelection } from "./selection.ts";

/** The rows that an edit names, on its own series, and those that it may move. Null if they are not known. */
export function rowsTouched(edit: Edit, index: number): { own: Subset; reached: Subset } | null {
  const { result } = workspace.getState();
  const series = seriesOfEdit(result, edit);
  const own = series && rowsOfEdit(edit, index, series, result);
  if (!own) return null;
  const reported =
    result.list.edits[index]?.type === edit.type ? result.report.edits[index].reach : undefined;
  const reach = Reflect.get(edit, "reach") ?? reported ?? (edit.type === "anchor" ? MAX_DEFAULT_REACH : 0);
  const reached = widen(own, reach, series.values.length);
  const only = reach === 0 && "when" in edit ? partsOf(edit, series)[0]?.only : undefined;
  return { own: { ...own, only }, reached: { ...reached, only } };
}

export function isRefused(edit: Edit | undefined): boolean {
  const { list, refusals } = workspace.getState().result;
  return refusals.some((refusal) => list.edits[refusal.edit] === edit);
}

/** Whether no later edit touches an edit's rows, so that changing it changes just what shows there. */
export function isLastOnItsRows(edits: readonly Edit[], index: number): boolean {
  const edit = edits[index];
  const rows = rowsTouched(edit, index);
  const related = edits.some((one) => kindOf(one).relate);
  // A sum without an end would no longer be that of the rows which show.
  const isOpenSum = "value" in edit && edit.type !== "anchor" && Reflect.get(edit, "to") === undefined;
  return edits.every((later, at) => {
    if (at <= index || later.enabled === false || areTogether(later, edit) || isRefused(later)) return true;
    if (later.type === "extend") return !isOpenSum;
    if (!related && (columnOf(later) ?? columnOf(edit)) !== (columnOf(edit) ?? columnOf(later))) return true;
    const theirs = rowsTouched(later, at);
    return rows && theirs && !overlaps(rows.reached, theirs.own) && !overlaps(rows.own, theirs.reached);
  });
}

/** The index of the latest edit that is switched on and whose first part `fits`; -1 if there is none. */
export function latestEdit(
  edits: readonly Edit[],
  series: Series,
  fits: (part: Placed, edit: Edit) => boolean,
): number {
  return edits.findLastIndex((edit) => {
    const [part] = edit.enabled === false || bearingOn(edit, series) !== "own" ? [] : partsOf(edit, series);
    return part !== undefined && fits(part, edit);
  });
}

/** The same for an edit of one of `types` on exactly this span, at the same recurring times. */
export function latestOn(
  edits: readonly Edit[],
  series: Series,
  span: Selection,
  ...types: EditType[]
): number {
  return latestEdit(
    edits,
    series,
    (part, { type }) => types.includes(type) && isSameSelection(part, span) && !isComponentShift(part),
  );
}

/** `index` if that edit may be changed in place, or else the index that a new one would get. */
export function slotAt(edits: readonly Edit[], index: number): number {
  return index >= 0 && !edits[index].together && isLastOnItsRows(edits, index) ? index : edits.length;
}

export function slotFor(
  edits: readonly Edit[],
  series: Series,
  span: Selection,
  ...types: EditType[]
): number {
  return slotAt(edits, latestOn(edits, series, span, ...types));
}

/** A change such as "+8%" counts from what shows, so it only takes the place of an edit that was not applied. */
export function slotForValue(edits: readonly Edit[], slot: number, value: number | string): number {
  return typeof value === "number" || isRefused(edits[slot]) ? slot : edits.length;
}

/** Limits on the same rows are changed where they stand, unless they have been released since. */
export function slotForLimits(edits: readonly Edit[], series: Series, span: Selection): number {
  const index = latestOn(edits, series, span, "bounds");
  const stands =
    index >= 0 && reportOf(workspace.getState().result, edits[index])?.overriddenBy === undefined;
  return stands ? index : edits.length;
}
