import { counted } from "../../src/phrases.ts";
import type { Pen } from "../chart/paint/pen.ts";
import { paintLine, traceBand } from "../chart/paint/trace.ts";
import type { Scene } from "../chart/scene.ts";

/** What lies behind the curve on the new rows: their region and its band, and a rough forecast under review. */
export function paintForecast(pen: Pen, { frame, newRows, band, review }: Scene): void {
  const { curve, muted, mark } = pen.palette;
  const { top, bottom } = frame.box;
  if (newRows) {
    const [left, right] = frame.edgesOf(newRows);
    pen.box({ left, right, top, bottom }, muted, 0.07);
    pen.rule({ x: left, y: top }, { x: left, y: bottom }, { colour: muted, alpha: 0.6, dashed: true });
    if (band) pen.fill(traceBand(frame, band.low, band.high, [newRows.first, newRows.last + 1]), curve, 0.16);
  }
  if (review)
    paintLine(pen, frame, review.rough, { colour: mark, width: 1.6 }, { offset: review.span.first });
}

/** The grip that extends the series and, while it is dragged, the outline of the rows to come. */
export function paintEdge(pen: Pen, { frame, edge }: Scene): void {
  if (!edge) return;
  const { curve, surface } = pen.palette;
  const { grip, horizon } = edge;
  const { x, y } = grip;
  if (horizon !== null) {
    const { top, bottom } = frame.box;
    const left = Math.max(frame.box.left, frame.xOf(frame.xs.length - 1 - (frame.series.appended ?? 0)));
    const outline = new Path2D();
    outline.rect(left, top, x - left, bottom - top);
    pen.fill(outline, curve, 0.07);
    pen.stroke(outline, { colour: curve, dashed: true });
    pen.tag(
      horizon > 0 ? `${counted(horizon, "row")} ahead` : "No forecast",
      { x, y: y - 26 },
      curve,
      frame.box,
    );
  }
  pen.dot(grip, 9, surface, curve);
  pen.stroke(new Path2D(`M${x - 1.5} ${y - 4}l4 4l-4 4`), { colour: curve, width: 2 });
}
