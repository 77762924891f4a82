import { COMPONENT_NAMES } from "../../../src/model/components/decompose.ts";
import { valuesOn } from "../../edits/selection.ts";
import { paintEdge, paintForecast } from "../../forecast/paint.ts";
import { shortened } from "../../format.ts";
import { paintPins } from "../../notes/pins.ts";
import { useView } from "../../view.ts";
import type { Frame } from "../frame.ts";
import { nextInRuns, runsOf } from "../runs.ts";
import type { Scene } from "../scene.ts";
import { paintTimeAxis, paintValueAxis } from "./axes.ts";
import { paintHandles, paintSpans } from "./marks.ts";
import { scenarioColour } from "./palette.ts";
import type { Pen } from "./pen.ts";
import type { StepPlayer } from "./steps.ts";
import { paintLine, traceBand, traceRuns } from "./trace.ts";

/** Rows get a dot each once they are this many pixels apart. */
const DOT_SPACING = 12;
/** The opacity of the rows that a recurring selection leaves out. */
const UNLIT = 0.3;
/** With more rows to a pixel, those that are lit show without dots. */
const MOST_DOTTED = 8;
const BAND_KEY = "Forecast, 80% band";
const LEGEND = { drop: 9, swatch: 14, gap: 14 };

export function paintScenes(pen: Pen, scenes: readonly Scene[], steps?: StepPlayer): void {
  paintTimeAxis(
    pen,
    scenes.map(({ frame }) => frame),
  );
  for (const scene of scenes) {
    paintValueAxis(pen, scene.frame);
    pen.clipped(scene.frame.box, () => paintLane(pen, scene, steps));
    paintLegend(pen, scene);
    paintEdge(pen, scene);
  }
}

function paintLane(pen: Pen, scene: Scene, steps?: StepPlayer): void {
  const { frame, values, comparison } = scene;
  const { palette } = pen;
  const original = frame.series.values;
  // Wide strokes are slow to draw on a dense line, and blur it.
  const width = frame.pixelsPerRow < 1 ? 1 : 1.6;
  useView.getState().members?.(pen, frame);
  paintSpans(pen, scene);
  paintForecast(pen, scene);
  if (comparison) {
    const { low, high } = comparison.band;
    const within = runsOf(high, low).changed;
    pen.fill(traceBand(frame, low, high, within), palette.curve, comparison.takes.length > 0 ? 0.09 : 0.16);
    for (const take of comparison.takes)
      paintLine(pen, frame, take, { colour: palette.curve, alpha: 0.45 }, { within });
  }
  const within = runsOf(values, original).changed;
  const { recurring } = scene;
  const alpha = recurring ? UNLIT : 1;
  if (within.length > 0)
    paintLine(pen, frame, original, { colour: palette.original, width, alpha }, { within });
  for (const overlay of scene.overlays.filter((other) => other.values !== values)) {
    paintLine(pen, overlay.frame, overlay.values, { colour: scenarioColour(overlay.index), width });
  }
  paintLine(pen, frame, values, { colour: palette.curve, width, alpha }, { changed: within });
  if (recurring) paintLit(pen, frame, valuesOn(values, recurring), width + 1);
  for (let row = frame.rows.first; frame.pixelsPerRow > DOT_SPACING && row <= frame.rows.last; row++) {
    if (!Number.isNaN(values[row]))
      pen.dot({ x: frame.xOf(row), y: frame.y(values[row]) }, 1.5, palette.curve, palette.curve);
  }
  if (!scene.component) steps?.paint(pen, scene);
  if (!scene.component) paintChanges(pen, frame, values);
  if (!scene.component) useView.getState().findings?.lane(pen, frame);
  paintPins(pen, frame, scene.pins, scene.selected);
  paintHandles(pen, scene);
}

/** A row on its own, such as each Sunday of daily rows, makes no line, and gets a dot. */
function paintLit(pen: Pen, frame: Frame, lit: Float64Array, width: number): void {
  paintLine(pen, frame, lit, { colour: pen.palette.curve, width });
  const dots = new Path2D();
  const isLit = (row: number): boolean => Number.isFinite(lit[row]);
  for (let row = frame.rows.first; MOST_DOTTED * frame.pixelsPerRow > 1 && row <= frame.rows.last; row++) {
    if (isLit(row) && !isLit(row - 1) && !isLit(row + 1))
      dots.roundRect(frame.xOf(row) - 2, frame.y(lit[row]) - 2, 4, 4, 2);
  }
  pen.fill(dots, pen.palette.curve);
}

/** Strips along the bottom that show, at any zoom, which rows are missing and which were changed. */
export function paintChanges(pen: Pen, frame: Frame, values: Float64Array): void {
  const { missing, changed } = runsOf(values, frame.series.values);
  pen.fill(traceRuns(frame, missing), pen.palette.original);
  pen.fill(traceRuns(frame, changed), pen.palette.mark);
}

/** The lane's name on the left, and what its colours mean on the right. */
function paintLegend(
  pen: Pen,
  { frame, values, active, overlays, component, caption, band, review, newRows }: Scene,
): void {
  const { palette } = pen;
  const { box, series } = frame;
  const y = box.top - LEGEND.drop;
  if (component) {
    const title = COMPONENT_NAMES[component];
    pen.text(title, { x: box.left, y }, palette.text, "left");
    pen.text(caption, { x: box.left + pen.widthOf(title) + 8, y }, palette.muted, "left");
    return;
  }
  const name = shortened(series.name, 48);
  pen.text(name, { x: box.left, y }, active ? palette.text : palette.muted, "left");
  // New rows have no original.
  const firstChange = nextInRuns(runsOf(values, series.values).changed, 0);
  const keys = [
    ...(firstChange < (newRows?.first ?? values.length)
      ? [
          ["Original", palette.original],
          ["Edited", palette.curve],
        ]
      : []),
    ...(review ? [["Before refining", palette.mark]] : []),
    ...overlays
      .filter((other) => other.values !== values)
      .map((overlay) => [overlay.name.slice(0, 24), scenarioColour(overlay.index)]),
  ];
  let x = box.right;
  if (band) {
    pen.text(BAND_KEY, { x, y }, palette.muted, "right");
    x -= pen.widthOf(BAND_KEY) + 5;
    pen.box({ left: x - LEGEND.swatch, right: x, top: y - 4, bottom: y + 4 }, palette.curve, 0.22);
    x -= LEGEND.swatch + LEGEND.gap;
  }
  for (const [label, colour] of keys.toReversed()) {
    pen.text(label, { x, y }, palette.muted, "right");
    x -= pen.widthOf(label) + 5;
    pen.rule({ x: x - LEGEND.swatch, y }, { x, y }, { colour, width: 2 });
    x -= LEGEND.swatch + LEGEND.gap;
  }
}
