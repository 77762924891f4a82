import { flushSync } from "react-dom";
import { positionOf } from "../../../src/data/positions.ts";
import { Precision } from "../../../src/data/precision.ts";
import type { Series } from "../../../src/data/series.ts";
import { isOfSeveral } from "../../../src/edits/several.ts";
import { relatedColumns, severalOf } from "../../../src/edits/terms.ts";
import { clamp } from "../../../src/math/vector.ts";
import { addressOf, groupBehind } from "../../../src/workspace/groups/curve.ts";
import { groupOfEdit, seriesOfEdit, valuesOf } from "../../../src/workspace/scenario.ts";
import { showColumn, showGroup, showLanes } from "../../columns/columns.ts";
import { summands } from "../../columns/meter.ts";
import { controlsOf } from "../../edits/edit-controls.tsx";
import { partsOf, placeOnSelection, putAndSelect, withEdit } from "../../edits/edits.ts";
import { redrawing, redrawingAround } from "../../edits/redraw.ts";
import { figuresOf, withSameTimes } from "../../edits/selection.ts";
import { slotFor } from "../../edits/slots.ts";
import { isNote, rowsOfEdit } from "../../notes/notes.ts";
import { useView } from "../../view.ts";
import { currentEdits, currentSeries, workspace } from "../../workspace.ts";
import { nearestRow, positionsOf, reveal, visibleRange } from "../axis.ts";
import { extentOf } from "../envelope.ts";
import { rowsIn } from "../frame.ts";

/** A leap crosses, and a nudge lifts by, about this share of what is visible. */
const LEAP = 1 / 20;
const NUDGE = 1 / 50;

function cursorIn(series: Series): number {
  const { cursor, span, selected } = useView.getState();
  const edit = currentEdits()[selected ?? -1];
  const [start, end] = visibleRange();
  return (
    cursor ??
    span?.last ??
    (edit && partsOf(edit, series)[0]?.first) ??
    nearestRow(positionsOf(series), (start + end) / 2)
  );
}

/** Moves the keyboard's row, and with `selecting` drags the selection's near end along. */
export function moveCursor(direction: 1 | -1, stride: "row" | "leap" | "end", selecting = false): void {
  const series = currentSeries();
  if (!series) return;
  const xs = positionsOf(series);
  const visible = rowsIn(xs, visibleRange());
  const rows = { row: 1, leap: Math.ceil(LEAP * (visible.last - visible.first)), end: xs.length }[stride];
  const from = cursorIn(series);
  const cursor = clamp(from + direction * rows, 0, xs.length - 1);
  const { span } = useView.getState();
  const fixed = span ? (span.last === from ? span.first : span.last) : from;
  const selection = selecting
    ? withSameTimes({ first: Math.min(fixed, cursor), last: Math.max(fixed, cursor) })
    : null;
  useView.setState({ cursor, span: selection, selected: null });
  reveal(xs[cursor]);
}

/** Lifts the selection's average, or else the keyboard's row. It is one gesture until the key is let go. */
export function nudge(steps: number): void {
  const series = currentSeries();
  if (!series || groupBehind(series)?.odd) return;
  const { span } = useView.getState();
  const edits = currentEdits();
  const own = valuesOf(workspace.getState().result, series);
  const [original, values] = [series.values, own].map((all) => (span ? summands(series, all) : all));
  const visible = rowsIn(positionsOf(series), visibleRange());
  const [low, high] = extentOf(original, visible.first, visible.last);
  const step = Math.max(
    10 ** -series.decimals,
    10 ** Math.round(Math.log10(NUDGE * (high > low ? high - low : 1))),
  );
  const row = cursorIn(series);
  const index = span
    ? slotFor(edits, series, span, "average", "total")
    : slotFor(edits, series, { first: row, last: row }, "anchor");
  const old = edits[index];
  const asked =
    (old?.type === "anchor" || old?.type === "average") && typeof old.value === "number" ? old.value : null;
  const start = asked ?? (span ? figuresOf(values, span).average : values[row]);
  if (Number.isNaN(start)) return;
  const lifted = Math.max(low >= 0 && start >= 0 ? 0 : -Infinity, start + steps * step);
  const value = new Precision(series.decimals, Math.abs(lifted)).round(lifted);
  const edit = span
    ? ({ type: "average", ...placeOnSelection(series, span), value } as const)
    : ({ type: "anchor", ...addressOf(series), at: positionOf(series, row), value } as const);
  workspace.amend(
    withEdit(edits, index, { ...(old ?? (span ? redrawing() : redrawingAround(series))), ...edit }),
    index,
  );
  if (!span) useView.setState({ cursor: row, selected: index });
}

/** Pins the curve where it is, ready for a typed value. */
export function pinAt(row: number): void {
  const series = currentSeries();
  if (!series || groupBehind(series)?.odd) return;
  const index = slotFor(currentEdits(), series, { first: row, last: row }, "anchor");
  const value = valuesOf(workspace.getState().result, series)[row] || 0;
  useView.setState({ span: null, cursor: row });
  putAndSelect(
    currentEdits()[index] ?? {
      type: "anchor",
      ...addressOf(series),
      at: positionOf(series, row),
      value,
      ...redrawingAround(series),
    },
    index,
  );
  focusInspector();
}

/** Goes to where a number can be typed: for the selected edit, the selection, or the keyboard's row. */
export function typeValue(): void {
  const series = currentSeries();
  const { span, selected } = useView.getState();
  if (span || selected !== null) focusInspector();
  else if (series) pinAt(cursorIn(series));
}

function focusInspector(): void {
  // Rendered at once, or the first digits of a quick typist would be taken for shortcuts.
  flushSync(() => useView.setState({ side: "edit" }));
  const find = (selector: string) => document.querySelector<HTMLElement>(`[role=tabpanel] ${selector}`);
  (find("[data-main=true]") ?? find("input"))?.focus();
}

/** Selects an edit and brings it into view. */
export function selectEdit(index: number): void {
  const edit = currentEdits()[index];
  if (!edit) return;
  const group = groupOfEdit(edit);
  const isOfAll = !group && isOfSeveral(severalOf(edit));
  const series = isOfAll ? currentSeries() : seriesOfEdit(workspace.getState().result, edit);
  if (!series) return;
  const span = rowsOfEdit(edit, index, series, workspace.getState().result);
  if (group) showGroup(group);
  else if (span || isNote(edit)) showColumn(series.name);
  showLanes(relatedColumns(edit));
  const { side } = useView.getState();
  // These panels have no room for other edits' numbers.
  const home = controlsOf(edit).home ?? (side === "links" || side === "notes" ? "edit" : side);
  useView.setState({ selected: index, span: null, cursor: null, side: home });
  const xs = positionsOf(series);
  const [start, end] = visibleRange();
  if (span && (xs[span.last] < start || xs[span.first] > end)) reveal((xs[span.first] + xs[span.last]) / 2);
}

export function stepThroughEdits(by: 1 | -1): void {
  const count = currentEdits().length;
  if (count > 0) selectEdit(((useView.getState().selected ?? (by > 0 ? -1 : 0)) + by + count) % count);
}
