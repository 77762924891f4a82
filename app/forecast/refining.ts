import type { Series } from "../../src/data/series.ts";
import { rowsOf, type Span } from "../../src/data/spans.ts";
import { madeTogether } from "../../src/edits/list.ts";
import type { Edit } from "../../src/edits/registry.ts";
import { withRole } from "../../src/solve/constraints.ts";
import { groupBehind } from "../../src/workspace/groups/curve.ts";
import { valuesOf } from "../../src/workspace/scenario.ts";
import { quietly } from "../browser/quietly.ts";
import { partsOf, placeOn } from "../edits/edits.ts";
import { useView } from "../view.ts";
import { currentEdits, currentSeries, workspace } from "../workspace.ts";
import { extendFurther, newRowsOf } from "./extending.ts";

/** A refinement that has been neither kept nor rejected. */
export interface Review {
  readonly column: string;
  readonly span: Span;
  /** The span's values before refining. */
  readonly rough: Float64Array;
  /** The refinement, and the sketch if that came with it. */
  readonly added: readonly Edit[];
}

/** Changing or removing what was added ends its review. */
export function currentReview(): Review | null {
  const { review } = useView.getState();
  return review?.added.every((edit) => currentEdits().includes(edit)) ? review : null;
}

/** The selection, or else the selected sketch, or else the new rows. */
export function spanToRefine(): Span | null {
  const series = currentSeries();
  const { span, selected } = useView.getState();
  const edit = currentEdits()[selected ?? -1];
  if (!series || groupBehind(series)) return null;
  return span ?? (edit?.type === "trend" ? partsOf(edit, series)[0] : null) ?? newRowsOf(series);
}

/** Adds to `edits` a refinement of the span, or of a sketch on it, as one step of history, and opens its review. */
export function refine(series: Series, span: Span, edits: readonly Edit[], sketch?: Edit): void {
  const edit: Edit = { type: "refine", ...placeOn(series, span) };
  const rough = new Float64Array(span.last - span.first + 1).fill(NaN);
  rough.set(rowsOf(valuesOf(workspace.getState().result, series), span));
  for (const { curve } of withRole(sketch ? partsOf(sketch, series) : [], "level")) rough.set(curve);
  const added = sketch ? madeTogether([sketch, edit], workspace.getState().list.edits) : [edit];
  workspace.amend([...edits, ...added]);
  workspace.commit();
  useView.setState({ review: { column: series.name, span, rough, added } });
  useView.setState({ side: "forecast", selected: null, span: null });
}

export function refineSpan(): void {
  const [series, span] = [currentSeries(), spanToRefine()];
  if (series && span) refine(series, span, currentEdits());
}

/** Takes up or lays down the pencil. Without new rows or a selection to draw on, the series is first extended. */
export function toggleSketching(): void {
  const { tool, span } = useView.getState();
  // That panel says why a group cannot be refined.
  if (groupBehind(currentSeries())) {
    useView.setState({ side: "forecast" });
    return;
  }
  if (tool !== "rough" && !span && !currentSeries()?.appended) extendFurther();
  useView.setState({ tool: tool === "rough" ? "edit" : "rough" });
}

/** Ends the gesture that drew the selected sketch. */
export function refineSketch(): void {
  const [series, sketch] = [currentSeries(), currentEdits()[useView.getState().selected ?? -1]];
  const [span] = series && sketch?.type === "trend" ? partsOf(sketch, series) : [];
  if (series && span && !groupBehind(series))
    refine(
      series,
      { first: span.first, last: span.last },
      currentEdits().filter((edit) => edit !== sketch),
      sketch,
    );
}

export function keepRefinement(): void {
  useView.setState({ review: null });
}

export function rejectRefinement(): void {
  const added = currentReview()?.added ?? [];
  useView.setState({ selected: null });
  workspace.changeShown(currentEdits().filter((edit) => !added.includes(edit)));
}

const REVIEW_KEY = "reweave-review";

/** Keeps the open question in the tab, so that a reload asks it again. */
export function keepReviewInTab(): void {
  const store = (): void => {
    const [{ id, active }, review] = [workspace.getState(), currentReview()];
    const added = review?.added.map((edit) => currentEdits().indexOf(edit));
    const stored = review && { ...review, id, active, added, rough: [...review.rough] };
    quietly(() => sessionStorage.setItem(REVIEW_KEY, JSON.stringify(stored)));
  };
  const restore = (): void => {
    const stored = JSON.parse(sessionStorage.getItem(REVIEW_KEY) ?? "null");
    const { id, active, list } = workspace.getState();
    if (stored?.id !== id || stored.active !== active) return;
    const rough = Float64Array.from<number | null>(stored.rough, (value) => value ?? NaN);
    const added = stored.added.map((index: number) => list.edits[index]);
    useView.setState({
      review: { column: stored.column, span: stored.span, rough, added },
      side: "forecast",
    });
  };
  workspace.subscribe((now, before) => {
    if (now.id !== before.id) quietly(restore);
    else if (now.past !== before.past && useView.getState().review) store();
  });
  useView.subscribe(({ review }, before) => review !== before.review && store());
}
