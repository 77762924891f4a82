import { Precision } from "../../src/data/precision.ts";
import type { Series } from "../../src/data/series.ts";
import { rowsOf, type Span } from "../../src/data/spans.ts";
import type { Edit } from "../../src/edits/registry.ts";
import { fitLine, magnitudeOf } from "../../src/math/vector.ts";
import { elapsedOver } from "../../src/model/prior/timeline.ts";
import { valuesOf } from "../../src/workspace/scenario.ts";
import { nextInRuns, runsOf } from "../chart/runs.ts";
import { useView } from "../view.ts";
import { currentEdits, currentSeries, workspace } from "../workspace.ts";
import { placeOn, putAndSelect, putEdit, slotFor } from "./edits.ts";

interface Target {
  readonly series: Series;
  readonly values: Float64Array;
  readonly span: Span;
  readonly whole: boolean;
}

/** The selection, or else the whole series. */
function target(): Target | null {
  const series = currentSeries();
  if (!series) return null;
  const { length } = series.values;
  const span = useView.getState().span ?? { first: 0, last: length - 1 };
  return {
    series,
    span,
    values: valuesOf(workspace.getState().result, series),
    whole: span.last - span.first + 1 === length,
  };
}

/** Adds an edit on the target, in place of one of its type on the very same rows. */
function onTarget(
  make: (target: Target, place: ReturnType<typeof placeOn>) => Edit,
  put = putAndSelect,
): () => void {
  return () => {
    const found = target();
    if (!found) return;
    const edit = make(found, placeOn(found.series, found.span));
    put(edit, slotFor(currentEdits(), found.series, found.span, edit.type));
  };
}

export const lockSpan = onTarget((_, place) => ({ type: "lock", ...place }), putEdit);
export const regenerateSpan = onTarget((_, place) => ({ type: "regenerate", ...place }));
export const regenerateRest = onTarget(
  (_, place) => ({ type: "regenerate", ...place, keep: [...useView.getState().keep] }),
  putEdit,
);
export const fillGaps = onTarget(({ whole }, place) => ({
  type: "fill",
  ...(whole ? { column: place.column } : place),
}));
export const removeAndFill = onTarget((_, place) => ({ type: "fill", ...place, replace: true }));

/** A straight trend along the span's present slope, ready to be dragged or typed over. */
export const addTrendLine = onTarget(({ series, values, span }, place) => {
  const line = fitLine(rowsOf(values, span), elapsedOver(series.time, span));
  const grid = new Precision(series.decimals, magnitudeOf(line));
  const [start, end] = [line[0], line[line.length - 1]].map((level) => grid.round(level) || 0);
  return {
    type: "trend",
    ...place,
    points: [
      [place.from, start],
      [place.to, end],
    ],
  };
});

export function hasGaps(): boolean {
  const found = target();
  return (
    found !== null &&
    nextInRuns(runsOf(found.values, found.series.values).missing, found.span.first) <= found.span.last
  );
}

export function hasPartSelected(): boolean {
  return target()?.whole === false;
}
