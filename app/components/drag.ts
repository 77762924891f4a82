import type { Span } from "../../src/data/spans.ts";
import type { Component } from "../../src/model/components/decompose.ts";
import type { Frame, Point } from "../chart/frame.ts";
import type { Drag } from "../chart/gestures/drags.ts";
import { placeOn, placeOnSelection, withEdit } from "../edits/edits.ts";
import { useView } from "../view.ts";
import { currentEdits, currentSeries, workspace } from "../workspace.ts";
import { componentSlot, onRows } from "./components.ts";

/** A bump in the trend reaches at least this share of the rows in view, so that it looks like a trend. */
const BUMP_SHARE = 1 / 8;
/** A press this near a bump's top, as a share of its reach, takes hold of that bump again. */
const SAME_BUMP = 0.25;
/** Dragging this far adds the component's own size once more, or takes it all away. */
const PIXELS_PER_FACTOR = 80;

/** Bends the trend around a row, or scales the season or the noise. A selection around the row confines either. */
export function dragComponent(frame: Frame, component: Component, row: number, press: Point): Drag {
  const series = currentSeries() ?? frame.series;
  const edits = currentEdits();
  const { span } = useView.getState();
  const selection = span && span.first <= row && row <= span.last ? span : null;
  const bump = component === "trend" && !selection;
  const rows: Span =
    selection ?? (bump ? { first: row, last: row } : { first: 0, last: frame.xs.length - 1 });
  const index = componentSlot(edits, series, component, (part) =>
    bump
      ? part.first === part.last && Math.abs(part.first - row) <= SAME_BUMP * part.reach
      : onRows(rows)(part),
  );
  const width = useView.getState().components?.width ?? 0;
  const reach = Math.max(width, Math.round(BUMP_SHARE * (frame.rows.last - frame.rows.first)));
  const old = edits[index];
  const known = old?.type === "offset" || old?.type === "scale" ? old : null;
  const place = known ?? (bump ? { ...placeOn(series, rows), reach } : placeOnSelection(series, selection));
  if (!selection) useView.setState({ span: null, selected: index });
  return ({ y }) => {
    if (component === "trend") {
      const by = frame.tidy((known?.by ?? 0) + frame.y.invert(y) - frame.y.invert(press.y));
      workspace.amend(withEdit(edits, index, { ...place, type: "offset", component, by }), index);
    } else {
      const by = Math.max(0, Math.round(100 * ((known?.by ?? 1) + (press.y - y) / PIXELS_PER_FACTOR)) / 100);
      workspace.amend(withEdit(edits, index, { ...place, type: "scale", component, by }), index);
    }
  };
}
