import { formatRow, formatValue } from "../../../src/data/format.ts";
import { shortened } from "../../format.ts";
import type { Frame, Point } from "../frame.ts";
import { type Hit, HOVER_HINTS } from "../gestures/hit.ts";
import { runsOf } from "../runs.ts";
import type { Scene } from "../scene.ts";
import type { Pen } from "./pen.ts";
import { paintLine } from "./trace.ts";

/** A line through every lane at one of `lane`'s rows, with its time below and each lane's values above it. */
export function paintCrosshair(pen: Pen, scenes: readonly Scene[], lane: Scene, row: number): void {
  const { box, series } = lane.frame;
  const x = lane.frame.xOf(row);
  if (x < box.left || x > box.right) return;
  const { muted, text, curve, original, surface } = pen.palette;
  const [top, bottom] = [scenes[0].frame.box.top, scenes[scenes.length - 1].frame.box.bottom];
  pen.rule({ x, y: top }, { x, y: bottom }, { colour: muted, alpha: 0.35 });
  pen.tag(formatRow(series, row), { x, y: bottom + 16 }, text, box);
  for (const { frame, values, marks, newRows } of scenes) {
    const own = frame.series.time === series.time ? row : frame.rowAt(x);
    if (Math.abs(frame.xOf(own) - x) > Math.max(2, frame.pixelsPerRow)) continue;
    const [now, was] = [values[own], frame.series.values[own]];
    const [result, before] = [now, was].map((value) => formatValue(value, frame.series.decimals));
    if (result !== before && !Number.isNaN(was)) pen.dot({ x, y: frame.y(was) }, 2, original, original);
    const onHandle = marks.some(
      ({ part }) => part.role === "point" && part.first === own && part.value === now,
    );
    if (!Number.isNaN(now) && !onHandle) pen.dot({ x, y: frame.y(now) }, 3, surface, curve);
    pen.tag(
      result === before || (newRows && own >= newRows.first) ? result : `${result} (was ${before})`,
      { x, y: frame.box.top - 11 },
      text,
      frame.box,
    );
  }
}

/** Shows what a press would take hold of, and says what it would do. */
export function paintHoverHint(pen: Pen, { frame, values }: Scene, point: Point, hit: Hit): void {
  if (hit.kind === "curve" || hit.kind === "bend")
    paintGrip(pen, { x: frame.xOf(hit.row), y: frame.y(values[hit.row]) });
  paintWords(
    pen,
    frame,
    point,
    hit.kind === "pin" ? shortened(hit.pin.text, 60) : HOVER_HINTS[hit.kind].words,
  );
}

/** Lifts one take out of the fan. */
export function paintHoveredTake(
  pen: Pen,
  { frame, values, comparison }: Scene,
  point: Point,
  place: number,
): void {
  const take = comparison?.takes[place] ?? values;
  const within = runsOf(take, values).changed;
  pen.clipped(frame.box, () =>
    paintLine(pen, frame, take, { colour: pen.palette.step, width: 2.4 }, { within }),
  );
  paintWords(pen, frame, point, `Click for take ${place + 1}`);
}

function paintWords(pen: Pen, frame: Frame, point: Point, words: string): void {
  const away = pen.widthOf(words) / 2 + 30;
  // It keeps clear of the value tag above the lane.
  const x = point.x + 2 * away < frame.box.right ? point.x + away : point.x - away;
  if (words) pen.tag(words, { x, y: Math.max(point.y, frame.box.top + 14) }, pen.palette.muted, frame.box);
}

/** On an untouched sample, a grip on the curve shows where to begin. */
export function paintInvitation(pen: Pen, { frame, values }: Scene, redraws: boolean): void {
  const row = frame.rowAt(frame.box.left + 0.3 * (frame.box.right - frame.box.left));
  const point = { x: frame.xOf(row), y: frame.y(values[row]) };
  if (Number.isNaN(point.y)) return;
  const halo = new Path2D();
  halo.arc(point.x, point.y, 24, 0, 2 * Math.PI);
  pen.fill(halo, pen.palette.mark, 0.14);
  paintGrip(pen, point);
  pen.tag(
    redraws ? "Drag the line, and watch it redraw" : "Drag the line up or down",
    { x: point.x, y: point.y - 42 },
    pen.palette.mark,
    frame.box,
  );
}

function paintGrip(pen: Pen, { x, y }: Point): void {
  const { mark, surface } = pen.palette;
  pen.dot({ x, y }, 6, mark, surface);
  pen.fill(new Path2D(`M${x} ${y - 18}l5 7h-10zM${x} ${y + 18}l5 -7h-10z`), mark);
}
