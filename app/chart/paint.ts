import { formatRow, formatValue } from "../format.ts";
import type { Frame, Point } from "./frame.ts";
import type { Hit } from "./hit.ts";
import { paintAxes } from "./paint-axes.ts";
import { paintHandles, paintSpans } from "./paint-marks.ts";
import type { Pen } from "./pen.ts";
import type { Scene } from "./scene.ts";
import { paintLine, traceBand, traceRows } from "./trace.ts";

/** Rows get a dot each once they are this many pixels apart. */
const DOT_SPACING = 12;

export function paintScene(pen: Pen, scene: Scene): void {
  const { frame, values, comparison } = scene;
  const { palette } = pen;
  const original = frame.series.values;
  paintAxes(pen, frame);
  pen.clipped(frame.box, () => {
    paintSpans(pen, scene);
    if (comparison) {
      pen.fill(traceBand(frame, comparison.band.low, comparison.band.high), palette.curve, 0.16);
      for (const take of comparison.takes)
        paintLine(pen, frame, take.values, { colour: palette.curve, alpha: 0.3 });
    }
    // Wide strokes are slow to draw on a dense line, and blur it.
    const width = frame.pixelsPerRow < 1 ? 1 : 1.6;
    if (values !== original) paintLine(pen, frame, original, { colour: palette.original, width });
    paintLine(pen, frame, values, { colour: palette.curve, width });
    for (let row = frame.rows.first; frame.pixelsPerRow > DOT_SPACING && row <= frame.rows.last; row++) {
      if (!Number.isNaN(values[row]))
        pen.dot({ x: frame.xOf(row), y: frame.y(values[row]) }, 1.5, palette.curve, palette.curve);
    }
    paintChanges(pen, frame, values);
    paintHandles(pen, scene);
  });
}

/** Strips along the bottom that show, at any zoom, which rows are missing and which were changed. */
export function paintChanges(pen: Pen, frame: Frame, values: Float64Array): void {
  const original = frame.series.values;
  pen.fill(
    traceRows(frame, 3, (row) => Number.isNaN(values[row])),
    pen.palette.original,
  );
  if (values === original) return;
  pen.fill(
    traceRows(frame, 3, (row) => values[row] !== original[row] && !Number.isNaN(values[row])),
    pen.palette.mark,
  );
}

/** The crosshair, with the time and values of the row under the pointer. */
export function paintHover(pen: Pen, { frame, values }: Scene, point: Point, hit: Hit): void {
  const { series, box } = frame;
  const row = hit.kind === "curve" ? hit.row : frame.rowAt(point.x);
  const x = frame.xOf(row);
  if (x < box.left || x > box.right) return;
  const { muted, text, curve, surface } = pen.palette;
  pen.rule({ x, y: box.top }, { x, y: box.bottom }, { colour: muted, alpha: 0.35 });
  if (hit.kind === "curve") pen.dot({ x, y: frame.y(values[row]) }, 5, surface, curve);
  const [now, was] = [values[row], series.values[row]].map((value) => formatValue(value, series.decimals));
  pen.tag(
    `${formatRow(series, row)}   ${now}${now === was ? "" : `  (was ${was})`}`,
    { x, y: box.bottom + 16 },
    text,
    box,
  );
}
