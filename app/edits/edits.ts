import { type Position, positionOf } from "../../src/data/positions.ts";
import type { Series } from "../../src/data/series.ts";
import type { Span } from "../../src/data/spans.ts";
import type { Operated } from "../../src/edits/kind.ts";
import { isComponentShift } from "../../src/edits/kinds/shift-component.ts";
import { placeEdit } from "../../src/edits/place.ts";
import type { Edit, EditType } from "../../src/edits/registry.ts";
import { columnOf } from "../../src/edits/terms.ts";
import { InputError } from "../../src/errors.ts";
import type { Constraint } from "../../src/solve/constraints.ts";
import { memoize } from "../memoize.ts";
import { useView } from "../view.ts";
import { currentEdits, workspace } from "../workspace.ts";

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

/** An edit on a series' rows: several parts for a bulk edit, and none if it concerns another series. */
export function partsOf(edit: Edit, series: Series): readonly Placed[] {
  return (columnOf(edit) ?? series.name) === series.name ? placed(edit, series) : [];
}

/** Whether an edit is a trend that a refinement takes for its rough forecast, and so no constraint. */
export function isRough(edit: Edit, edits: readonly Edit[], series: Series): boolean {
  const [sketch] = partsOf(edit, series);
  const takesIt = (part: Operated): boolean => part.operation?.absorbs?.(part, sketch) ?? false;
  return (
    sketch?.role === "level" &&
    edits.some((one) => one.enabled !== false && partsOf(one, series).some(takesIt))
  );
}

export function spanOf(parts: readonly Span[]): Span | null {
  return parts.length > 0 ? { first: parts[0].first, last: parts[parts.length - 1].last } : null;
}

export function placeOn(
  series: Series,
  { first, last }: Span,
): { column: string; from: Position; to: Position } {
  return { column: series.name, from: positionOf(series, first), to: positionOf(series, last) };
}

/** The index of the edit of one of `types` on exactly this span, or else the index that a new one would get. */
export function slotFor(edits: readonly Edit[], series: Series, span: Span, ...types: EditType[]): number {
  const index = edits.findIndex((edit) => {
    const [part] = types.includes(edit.type) ? partsOf(edit, series) : [];
    return part?.first === span.first && part.last === span.last && !isComponentShift(part);
  });
  return index < 0 ? edits.length : index;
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

/** Returns a typed edit if it can be placed on the series, and otherwise throws the InputError that says why not. */
export function checked(edit: Edit, series: Series): Edit {
  placeEdit(edit, series);
  return edit;
}
