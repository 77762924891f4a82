import { formatValue } from "../../../src/data/format.ts";
import { firstNewRow } from "../../../src/data/series.ts";
import type { Subset } from "../../../src/data/spans.ts";
import { isComponentShift } from "../../../src/edits/kinds/shift-component.ts";
import type { Level } from "../../../src/solve/constraints.ts";
import { isMeter } from "../../columns/meter.ts";
import { controlsOf } from "../../edits/edit-controls.tsx";
import { figuresOf } from "../../edits/selection.ts";
import { memoize } from "../../memoize.ts";
import type { ConfidenceHandle } from "../confidence.ts";
import { DOUBT_PIXELS, heightOf } from "../confidence.ts";
import type { Frame, Point } from "../frame.ts";
import type { Mark } from "../marks.ts";
import { runsOfMask } from "../runs.ts";
import { anchorPoint, proposalGrip, reachHandles, type Scene, selectionGrip, upliftGrip } from "../scene.ts";
import type { Pen } from "./pen.ts";
import { paintLine, traceStripes } from "./trace.ts";

function colourOf({ palette }: Pen, { clashing, part }: Mark): string {
  if (clashing) return palette.danger;
  if (part.role === "lock") return palette.muted;
  return part.role === "bounds" ? palette.limit : palette.mark;
}

const curveOf = memoize((trend: Level) => Float64Array.from(trend.curve));

function shade(pen: Pen, frame: Frame, span: Subset, colour: string, alpha: number, edged: boolean): void {
  const [left, right] = frame.edgesOf(span);
  const { top, bottom } = frame.box;
  if (span.only) pen.fill(traceStripes(frame, runsOfMask(span.only), span), colour, 1.5 * alpha);
  else pen.box({ left, right: Math.max(right, left + 2), top, bottom }, colour, alpha);
  for (const x of edged ? [left, right] : [])
    pen.rule({ x, y: top }, { x, y: bottom }, { colour, alpha: 0.55 });
}

/** What lies behind the curve: each edit's span, and the selection. */
export function paintSpans(pen: Pen, { frame, marks, selected, selection }: Scene): void {
  for (const mark of marks) {
    const { part, reach } = mark;
    const chosen = mark.index === selected;
    const colour = colourOf(pen, mark);
    if (chosen && mark.draggable && reach > 0 && !part.only) {
      shade(pen, frame, { first: part.first - reach, last: part.last + reach }, colour, 0.06, false);
    }
    const everywhere = part.first === 0 && part.last >= firstNewRow(frame.series) - 1;
    // A bump in the trend is its reach.
    if (part.role === "point" || (isComponentShift(part) && part.first === part.last)) continue;
    if ((everywhere || controlsOf(mark.edit).unshaded) && !chosen) continue;
    shade(pen, frame, part, colour, part.role === "lock" ? 0.16 : 0.05, chosen);
  }
  if (selection) shade(pen, frame, selection.span, pen.palette.curve, 0.08, true);
}

/** What lies over the curve, and can be grabbed. */
export function paintHandles(pen: Pen, scene: Scene): void {
  const { frame, marks, selected } = scene;
  const { surface } = pen.palette;
  paintSelectionHandles(pen, scene);
  for (const mark of marks) {
    const { part } = mark;
    const colour = colourOf(pen, mark);
    const width = mark.index === selected ? 3 : 2;
    const [left, right] = frame.edgesOf(part);
    for (const { field, value } of mark.levels) {
      const y = frame.y(value);
      pen.rule(
        { x: left, y },
        { x: right - 1, y },
        { colour, width, dashed: field !== "value" || mark.proposed },
      );
    }
    const grip = proposalGrip(frame, mark);
    if (grip) pen.dot(grip, 5, surface, colour);
    if (part.role === "level")
      paintLine(pen, frame, curveOf(part), { colour, width }, { offset: part.first });
    for (const { row, value } of mark.knots)
      pen.dot({ x: frame.xOf(row), y: frame.y(value) }, 5, surface, colour);
  }
  if (scene.confidence) paintConfidence(pen, scene, scene.confidence);
  for (const mark of marks)
    paintAnchor(
      pen,
      frame,
      mark,
      mark.index === selected,
      scene.confidence?.mark.index === mark.index ? scene.confidence : null,
    );
  for (const chip of scene.chips) {
    const colour = colourOf(pen, chip.mark);
    const chosen = chip.mark.index === selected || chip.mark.clashing;
    pen.box(chip, surface, 1, 5);
    pen.box(chip, colour, chosen ? 1 : 0.14, 5);
    pen.text(
      chip.mark.label,
      { x: (chip.left + chip.right) / 2, y: (chip.top + chip.bottom + 1) / 2 },
      chosen ? surface : colour,
    );
  }
}

function paintSelectionHandles(pen: Pen, scene: Scene): void {
  const grip = selectionGrip(scene);
  if (
    !scene.selection ||
    !grip ||
    (Number.isNaN(scene.selection.level) && !isMeter(scene.frame.series)) ||
    scene.component
  )
    return;
  const { curve, surface } = pen.palette;
  const [left, right] = scene.frame.edgesOf(scene.selection.span);
  const y = scene.frame.y(scene.selection.level);
  if (!Number.isNaN(y))
    pen.rule(
      { x: left, y },
      { x: right, y },
      { colour: pen.palette.text, width: 2, dashed: true, alpha: 0.75 },
    );
  pen.dot(grip, 10, surface, curve);
  const arrows = new Path2D(`M${grip.x} ${grip.y - 6}l3.5 4.5h-7zM${grip.x} ${grip.y + 6}l3.5 -4.5h-7z`);
  pen.fill(arrows, curve);
  const mover = upliftGrip(scene);
  if (!mover) return;
  pen.dot(mover, 10, surface, curve);
  pen.fill(
    new Path2D(`M${mover.x - 6} ${mover.y}l4.5 3.5v-7zM${mover.x + 6} ${mover.y}l-4.5 3.5v-7z`),
    curve,
  );
}

/** The handle, and for a soft edit where the series landed, among the places where its other takes would. */
function paintConfidence(pen: Pen, { frame, values, comparison }: Scene, handle: ConfidenceHandle): void {
  const { mark, target, confidence, x, y } = handle;
  const { part } = mark;
  const colour = colourOf(pen, mark);
  const { surface, text } = pen.palette;
  pen.rule(target, handle, { colour, width: confidence < 1 ? 2 : 1 });
  pen.box({ left: x - 8, right: x + 8, top: y - 4, bottom: y + 4 }, colour, 1, 4);
  pen.box({ left: x - 6, right: x + 6, top: y - 2, bottom: y + 2 }, surface, 1, 2);
  if (confidence === 1) return;
  pen.note(`${Math.round(100 * confidence)}% sure`, handle, colour, frame.box);
  const base = part.role === "level" ? frame.y.invert(target.y) : 0;
  const height = heightOf(values, part);
  const landed = { x, y: frame.y(base + height) };
  if (Number.isNaN(height)) return;
  pen.rule(target, landed, { colour, dashed: true });
  for (const take of comparison?.takes ?? []) {
    const at = frame.y(base + heightOf(take, part));
    pen.rule({ x: x - 8, y: at }, { x: x + 8, y: at }, { colour: text, width: 2, alpha: 0.6 });
  }
  pen.dot(landed, 3.5, text, surface);
  const cells = part.role === "sum" && !part.mean ? figuresOf(values, part).present : 1;
  const figure = (value: number): string => formatValue(frame.tidy(value), frame.series.decimals);
  const words =
    part.role === "level"
      ? `${figure(Math.abs(height))} ${height < 0 ? "below" : "above"}`
      : `at ${figure(cells * height)}`;
  pen.note(`Landed ${words}`, landed, text, frame.box, -1);
}

function paintAnchor(pen: Pen, frame: Frame, mark: Mark, chosen: boolean, handle: Point | null): void {
  const point = anchorPoint(frame, mark);
  if (!point || mark.part.role !== "point") return;
  const colour = colourOf(pen, mark);
  const { surface } = pen.palette;
  const doubt = DOUBT_PIXELS * (1 - mark.part.confidence);
  if (doubt > 0 && !handle) {
    const ends = [point.y - doubt, point.y + doubt];
    pen.rule({ x: point.x, y: ends[0] }, { x: point.x, y: ends[1] }, { colour, width: 2 });
    for (const y of ends) pen.rule({ x: point.x - 5, y }, { x: point.x + 5, y }, { colour, width: 2 });
  }
  if (chosen && mark.draggable) {
    const [left, right] = reachHandles(frame, mark);
    pen.rule(left, right, { colour, alpha: 0.7 });
    for (const handle of [left, right]) pen.dot(handle, 3.5, surface, colour);
    const above = Math.min(handle?.y ?? Infinity, point.y - 3) - 19;
    const beside = { x: point.x - pen.widthOf(mark.label) / 2 - 20, y: point.y };
    pen.tag(mark.label, above > frame.box.top + 10 ? { x: point.x, y: above } : beside, colour, frame.box);
  }
  const radius = mark.draggable ? (chosen ? 7 : 6) : 4;
  if (doubt > 0) pen.dot(point, radius - 1.5, surface, colour);
  else pen.dot(point, radius, colour, surface);
}
