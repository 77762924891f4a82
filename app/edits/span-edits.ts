import { onMember } from "../../src/data/groups.ts";
import { positionOf } from "../../src/data/positions.ts";
import { Precision } from "../../src/data/precision.ts";
import type { Series } from "../../src/data/series.ts";
import { holds, overlaps, rowsOf } from "../../src/data/spans.ts";
import type { Edit } from "../../src/edits/registry.ts";
import { fitLine, magnitudeOf } from "../../src/math/vector.ts";
import { elapsedOver } from "../../src/model/prior/timeline.ts";
import { groupBehind } from "../../src/workspace/groups/curve.ts";
import { valuesOf } from "../../src/workspace/scenario.ts";
import { nextInRuns, runsOf } from "../chart/runs.ts";
import { useView } from "../view.ts";
import { currentEdits, currentSeries, workspace } from "../workspace.ts";
import type { Placed } from "./edits.ts";
import { partsOf, placeOnSelection, putAndSelect, putEdit } from "./edits.ts";
import { redrawing } from "./redraw.ts";
import type { Selection } from "./selection.ts";
import { allRowsOf, isAllOf, valuesOn } from "./selection.ts";
import { slotFor } from "./slots.ts";

interface Target {
  readonly series: Series;
  readonly values: Float64Array;
  readonly span: Selection;
  readonly whole: boolean;
  readonly selection: Selection | null;
}

/** The selection, or else the whole series. */
function target(): Target | null {
  const series = currentSeries();
  if (!series) return null;
  const selection = useView.getState().span;
  const span: Selection = selection ?? allRowsOf(series);
  return {
    series,
    span,
    selection,
    values: valuesOf(workspace.getState().result, series),
    whole: isAllOf(series, span) && !selection?.when,
  };
}

/** Adds an edit on the target. One that would only repeat the last edit there takes its place, unless `anew`. */
function onTarget(
  make: (place: ReturnType<typeof placeOnSelection>, target: Target) => Edit,
  { put = putAndSelect, anew = false } = {},
): () => void {
  return () => {
    const found = target();
    if (!found) return;
    const edit = make(placeOnSelection(found.series, found.selection), found);
    put(edit, anew ? undefined : slotFor(currentEdits(), found.series, found.span, edit.type));
  };
}

export const lockSpan = onTarget((place) => ({ type: "lock", ...place }), { put: putEdit });
export const releaseSpan = onTarget((place) => ({ type: "release", ...place }), { put: putEdit });
export const regenerateSpan = onTarget((place) => ({ type: "regenerate", ...place }), { anew: true });
export const regenerateRest = onTarget(
  (place) => ({ type: "regenerate", ...place, keep: [...useView.getState().keep] }),
  { put: putEdit, anew: true },
);
export const fillGaps = onTarget((place) => ({ type: "fill", ...place }));
export const removeSpan = onTarget((place) => ({ type: "remove", ...place }), { put: putEdit, anew: true });
export const removeAndFill = onTarget((place) => ({ type: "fill", ...place, replace: true }));

/** A straight trend along the span's present slope, ready to be dragged or typed over. */
export const addTrendLine = onTarget((place, { series, values, span }) => {
  const line = fitLine(rowsOf(valuesOn(values, span), span), elapsedOver(series.time, span));
  const grid = new Precision(series.decimals, magnitudeOf(line));
  const [start, end] = [line[0], line[line.length - 1]].map((level) => grid.round(level) || 0);
  return {
    type: "trend",
    ...place,
    ...redrawing(),
    points: [
      [positionOf(series, span.first), start],
      [positionOf(series, span.last), end],
    ],
  };
});

/** A sum has values where only some of its members have gaps. */
export function hasGaps(): boolean {
  const found = target();
  if (!found) return false;
  const { result } = workspace.getState();
  const group = groupBehind(found.series);
  return (group?.members ?? [found.series]).some((series, i) => {
    const places = group?.places[i];
    const span = places ? onMember(found.span, places) : found.span;
    const { missing } = runsOf(valuesOf(result, series), series.values);
    for (let row = nextInRuns(missing, span.first); row <= span.last; row = nextInRuns(missing, row + 1))
      if (holds(span, row)) return true;
    return false;
  });
}

/** Whether a limit or a target was set on any of the target's rows. */
export function hasPins(): boolean {
  const found = target();
  const pins = (part: Placed): boolean =>
    found !== null && part.role !== undefined && part.role !== "shift" && overlaps(part, found.span);
  return (
    found !== null &&
    currentEdits().some((edit) => edit.enabled !== false && partsOf(edit, found.series).some(pins))
  );
}

export function hasPartSelected(): boolean {
  return target()?.whole === false;
}
