import type { Series } from "../../src/data/series.ts";
import type { Span } from "../../src/data/spans.ts";
import { isComponentShift } from "../../src/edits/kinds/shift-component.ts";
import type { Edit } from "../../src/edits/registry.ts";
import type { Component } from "../../src/model/components/decompose.ts";
import type { ComponentEdit } from "../../src/model/components/shifts.ts";
import type { Split } from "../../workers/analysis-service.ts";
import type { Placed } from "../edits/edits.ts";
import { isSameSelection } from "../edits/selection.ts";
import { latestEdit, slotAt } from "../edits/slots.ts";

/** The components of one series, as last edited. */
export interface Components extends Split {
  readonly series: Series;
  /** Each component of the unedited series, under that series' name and on its rows. */
  readonly originals: Readonly<Record<Component, Series>>;
}

/** The index of the edit of a component whose rows `fit`, if it may be changed in place, or else the index that a new one would get. */
export function componentSlot(
  edits: readonly Edit[],
  series: Series,
  component: Component,
  fits: (part: ComponentEdit) => boolean,
): number {
  // The trend is moved, and the others, which swing about zero, are scaled.
  const action = component === "trend" ? "offset" : "scale";
  const matches = (part: Placed): boolean =>
    isComponentShift(part) && part.component === component && part.action === action && fits(part);
  return slotAt(edits, latestEdit(edits, series, matches));
}

export function onRows(rows: Span): (other: Span) => boolean {
  return (other) => isSameSelection(other, rows);
}
