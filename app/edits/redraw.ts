// The subject: the edit that the Redraw slider, the fan of takes and the confidence handle are about.
import type { Series } from "../../src/data/series.ts";
import type { Edit } from "../../src/edits/registry.ts";
import { versionOf } from "../../src/edits/terms.ts";
import { clamp } from "../../src/math/vector.ts";
import { positionsOf, visibleRange } from "../chart/axis.ts";
import { rowsIn } from "../chart/frame.ts";
import { useView } from "../view.ts";
import { currentEdits, currentSeries, subscribeToAll, workspace } from "../workspace.ts";
import { controlsOf } from "./edit-controls.tsx";
import { isRough, putEdit, withEdit } from "./edits.ts";
import { slotFor } from "./slots.ts";

/** An anchor that redraws starts with a reach of this share of the rows in view, so that there is something to see. */
const REACH = { share: 1 / 15, least: 12, most: 96 };
/** A reach across no more of the chart than this is what the pointer covered, and was not chosen. */
const UNCHOSEN_PIXELS = 9;
const CONFIDENCE_STEP = 0.1;

/** The last anchor whose reach the slider widened, which it gets back if the slider returns. */
let widened: { at: unknown; from: number | undefined; to: number } | null = null;

/** It is the selected edit, or else the selection's own total, average or trend. */
export function followSubject(): void {
  workspace.subscribe(({ list, subject, key }, before) => {
    // Undoing a slide takes the slider back for later edits too.
    const [now, then] = [list, before.list].map(({ edits }) => edits[subject ?? -1]);
    if (
      key === before.key &&
      list.edits.length === before.list.edits.length &&
      now &&
      then &&
      redrawOf(now) !== redrawOf(then)
    )
      useView.setState({ redraw: redrawOf(now) });
  });
  subscribeToAll(() => {
    const [{ selected, span }, edits, series] = [useView.getState(), currentEdits(), currentSeries()];
    const index =
      selected ?? (span && series ? slotFor(edits, series, span, "total", "average", "trend") : -1);
    workspace.setSubject(edits[index] ? index : null);
  });
}

/** The subject, if it is of a kind that has a confidence and may redraw. */
export function aimingSubject(): { edit: Edit; index: number } | null {
  const [{ subject: index }, edits, series] = [workspace.getState(), currentEdits(), currentSeries()];
  const edit = edits[index ?? -1];
  const aims =
    edit && series && edit.enabled !== false && controlsOf(edit).aims && !isRough(edit, edits, series);
  return aims && index !== null ? { edit, index } : null;
}

/** Why an edit of such a kind cannot redraw; empty if it can. */
export function whyNoRedraw(edit: Edit): string {
  if (versionOf(edit) === 1) return "An edit from an earlier version keeps its detail.";
  return Reflect.get(edit, "reach") === 0 ? "With a reach of 0 there is nothing to redraw." : "";
}

function redrawableSubject(): ReturnType<typeof aimingSubject> {
  const subject = aimingSubject();
  return subject && !whyNoRedraw(subject.edit) ? subject : null;
}

export function redrawOf(edit: Edit): number {
  return ("redraw" in edit && edit.redraw) || 0;
}

/** Where the slider stands. */
export function currentRedraw(): number {
  const subject = redrawableSubject();
  return subject ? redrawOf(subject.edit) : useView.getState().redraw;
}

/** What a new edit takes from the slider. */
export function redrawing(): { redraw?: number } {
  const redraw = currentRedraw();
  return redraw > 0 ? { redraw } : {};
}

/** The same for a new anchor, with a reach to match. */
export function redrawingAround(series: Series): { redraw?: number; reach?: number } {
  return currentRedraw() > 0 ? { ...redrawing(), reach: reachToRedraw(series) } : {};
}

function rowsInView(series: Series): number {
  const { first, last } = rowsIn(positionsOf(series), visibleRange());
  return last - first + 1;
}

function reachToRedraw(series: Series): number {
  const reach = clamp(Math.round(REACH.share * rowsInView(series)), REACH.least, REACH.most);
  return Math.min(reach, Math.ceil(series.values.length / 5));
}

/** Moves the slider, and with it the subject, as part of a gesture. */
export function slideRedraw(redraw: number): void {
  const [subject, series] = [redrawableSubject(), currentSeries()];
  useView.setState({ redraw });
  if (!subject || !series) return;
  const { edit, index } = subject;
  const slid = { ...edit, redraw: redraw || undefined, ...reachFor(edit, redraw, series) } as Edit;
  workspace.amend(withEdit(currentEdits(), index, slid), index);
}

function reachFor(edit: Edit, redraw: number, series: Series): { reach?: number } {
  if (edit.type !== "anchor") return {};
  const { at, reach } = edit;
  if (redraw === 0) return widened?.at === at && widened.to === reach ? { reach: widened.from } : {};
  const [own, to] = [
    workspace.getState().result.report.edits[currentEdits().indexOf(edit)]?.reach,
    reachToRedraw(series),
  ];
  const width = document.querySelector(".chart")?.clientWidth ?? innerWidth;
  const isChosen = reach !== undefined && reach * width > UNCHOSEN_PIXELS * rowsInView(series);
  if (edit.redraw || isChosen || (reach ?? own ?? 0) >= to) return {};
  widened = { at, from: reach, to };
  return { reach: to };
}

/** A confidence in whole per cent, as a field: full confidence is the default, and goes unsaid. */
export function confidenceField(share: number): { confidence?: number } {
  const confidence = Math.round(100 * clamp(share, 0, 1)) / 100;
  return { confidence: confidence < 1 ? confidence : undefined };
}

export function stepConfidence(direction: 1 | -1): void {
  const subject = aimingSubject();
  if (!subject) return;
  const confidence = (Reflect.get(subject.edit, "confidence") ?? 1) + direction * CONFIDENCE_STEP;
  putEdit({ ...subject.edit, ...confidenceField(confidence) } as Edit, subject.index);
}
