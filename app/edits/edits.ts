import type { When } from "../../src/data/calendars/when.ts";
import { type Position, positionOf } from "../../src/data/positions.ts";
import type { Series } from "../../src/data/series.ts";
import type { Span } from "../../src/data/spans.ts";
import type { Operated } from "../../src/edits/kind.ts";
import { placeEdit } from "../../src/edits/place.ts";
import type { Edit } from "../../src/edits/registry.ts";
import { lastRegrid, versionOf } from "../../src/edits/terms.ts";
import { InputError } from "../../src/errors.ts";
import type { Constraint } from "../../src/solve/constraints.ts";
import { bearingOf } from "../../src/workspace/groups/bearing.ts";
import type { Address } from "../../src/workspace/groups/curve.ts";
import { addressOf } from "../../src/workspace/groups/curve.ts";
import { memoize } from "../memoize.ts";
import { useView } from "../view.ts";
import { currentEdits, workspace } from "../workspace.ts";
import { isAllOf, type Selection } from "./selection.ts";

/** The evaluator reports what cannot be placed; there is just nothing to draw. */
export function ifPlaced<Value>(place: () => Value): Value | null {
  try {
    return place();
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** A part, in a form that its role narrows. */
export type Placed = Constraint | (Operated & { readonly role?: undefined });

const placed = memoize(
  (edit: Edit, series: Series) => ifPlaced(() => placeEdit(edit, series) as Placed[]) ?? [],
);

export const bearingOn = memoize(bearingOf);

/** Every line of the list and every frame of the chart asks for it. */
export const lastRegridIn = memoize(lastRegrid);

/** An edit on a series' rows: several parts for a bulk edit, and none if it concerns another series. */
export function partsOf(edit: Edit, series: Series): readonly Placed[] {
  const bearing = bearingOn(edit, series);
  return bearing === "own" || bearing === "among" ? placed(edit, series) : [];
}

/** The rows on which an edit binds a series through its group, or a group through its members. */
export function relatedSpan(edit: Edit, series: Series): Span | null {
  return bearingOn(edit, series) === "related" ? spanOf(placed(edit, series)) : null;
}

/** Whether an edit is a trend that a refinement solved with it takes for its rough forecast, and so no constraint. */
export function isRough(edit: Edit, edits: readonly Edit[], series: Series): boolean {
  const [sketch] = partsOf(edit, series);
  const takesIt = (part: Operated): boolean => part.operation?.absorbs?.(part, sketch) ?? false;
  return (
    sketch?.role === "level" &&
    edits.some((one) => one.enabled !== false && areTogether(one, edit) && partsOf(one, series).some(takesIt))
  );
}

export function areTogether(one: Edit, other: Edit): boolean {
  return one.together !== undefined && one.together.id === other.together?.id;
}

export function spanOf(parts: readonly Span[]): Span | null {
  return parts.length > 0 ? { first: parts[0].first, last: parts[parts.length - 1].last } : null;
}

export function placeOn(
  series: Series,
  { first, last, when }: Selection,
): Address & { from: Position; to: Position; when?: When } {
  const [from, to] = [first, last].map((row) => positionOf(series, row));
  return { ...addressOf(series), from, to, ...(when && { when }) };
}

/** With nothing selected an edit has no dates, and so covers the whole of any file that it meets. */
export function placeOnSelection(
  series: Series,
  span: Selection | null,
): Address & { from?: Position; to?: Position; when?: When } {
  if (span?.when && isAllOf(series, span)) return { ...addressOf(series), when: span.when };
  return span ? placeOn(series, span) : addressOf(series);
}

export function withEdit(edits: readonly Edit[], index: number, edit: Edit): Edit[] {
  return edits.toSpliced(index, 1, edit);
}

/** Replaces the edit at `index`, or adds one at the end. */
export function putEdit(edit: Edit, index = currentEdits().length): void {
  workspace.changeShown(withEdit(currentEdits(), index, edit));
}

export function putAndSelect(edit: Edit, index = currentEdits().length): void {
  putEdit(edit, index);
  useView.setState({ selected: index });
}

/** Deletes an edit, or swaps it for others. */
export function removeEdit(index: number, replacements: readonly Edit[] = []): void {
  useView.setState({ selected: null });
  const edits = currentEdits();
  workspace.changeShown([...edits.slice(0, index), ...replacements, ...edits.slice(index + 1)]);
}

/** Changes edits wherever they stand in the whole list, or with null deletes them. The view stays at its step. */
export function reviseEdits(indexes: readonly number[], revise: ((edit: Edit) => Edit) | null): void {
  const { list, later } = workspace.getState();
  const chosen = new Set(indexes);
  const edits = list.edits.flatMap((edit, index) => (chosen.has(index) ? (revise?.(edit) ?? []) : edit));
  const gone = revise ? 0 : indexes.filter((index) => index >= list.edits.length - later).length;
  if (!revise) useView.setState({ selected: null });
  workspace.change({ edits }, later - gone);
}

/** Moves an edit, with those solved with it, some entries down the list. The selected edit stays selected. */
export function moveEdit(index: number, by: number): void {
  const selected = workspace.getState().list.edits[useView.getState().selected ?? -1];
  workspace.moveEdit(index, by);
  if (selected) useView.setState({ selected: workspace.getState().list.edits.indexOf(selected) });
}

/** Returns a typed edit if it can be placed on the series, and otherwise throws the InputError that says why not. */
export function checked(edit: Edit, series: Series): Edit {
  const value: unknown = Reflect.get(edit, "value");
  if (versionOf(edit) === 1 && typeof value === "string" && !value.endsWith("%"))
    throw new InputError(
      "An edit from an earlier version takes a number or a percentage. Type one, or add a new edit.",
    );
  placeEdit(edit, series);
  return edit;
}
