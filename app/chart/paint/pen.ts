import type { Range } from "../axis.ts";
import type { Box, Point } from "../frame.ts";
import { currentPalette, type Palette } from "./palette.ts";
import type { Size } from "./repaint.ts";

export interface Stroke {
  readonly colour: string;
  readonly width?: number;
  readonly alpha?: number;
  readonly dashed?: boolean;
}

/** One pixel column's part of a dense line. */
export interface Bar {
  readonly x: number;
  readonly top: number;
  readonly bottom: number;
}

/** A cleared canvas at the screen's own density, with the few shapes that the chart is made of. */
export class Pen {
  readonly palette: Palette;
  private readonly context: CanvasRenderingContext2D;
  private readonly density: number;
  private readonly strip: Range;

  /** With a `strip`, only that part of the width is cleared and can be painted. */
  constructor(
    canvas: HTMLCanvasElement,
    size: Size,
    { density = devicePixelRatio, strip }: { density?: number; strip?: Range } = {},
  ) {
    const context = canvas.getContext("2d");
    if (!context) throw new Error("This browser cannot draw on a canvas.");
    const [width, height] = [size.width, size.height].map((pixels) => Math.round(pixels * density));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.density = density;
    this.strip = strip ?? [0, size.width];
    const [left, right] = this.strip.map((x) => Math.round(x * density));
    // Lifts the clip of the pen before.
    context.restore();
    context.save();
    context.beginPath();
    context.rect(left, 0, right - left, height);
    context.clip();
    context.clearRect(0, 0, width, height);
    context.scale(density, density);
    this.palette = currentPalette();
    Object.assign(context, { font: this.palette.font, textBaseline: "middle", lineJoin: "round" });
    this.context = context;
  }

  /** Whether anything within `margin` of `x` would show. */
  reaches(x: number, margin: number): boolean {
    return x > this.strip[0] - margin && x < this.strip[1] + margin;
  }

  /** Whether anything within `margin` of the stretch between two places would show. */
  private crosses(from: number, to: number, margin: number): boolean {
    return this.reaches((from + to) / 2, Math.abs(to - from) / 2 + margin);
  }

  clipped({ left, right, top, bottom }: Box, paint: () => void): void {
    this.context.save();
    this.context.beginPath();
    this.context.rect(left, top, right - left, bottom - top);
    this.context.clip();
    paint();
    this.context.restore();
  }

  stroke(path: Path2D, { colour, width = 1, alpha = 1, dashed }: Stroke): void {
    Object.assign(this.context, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha });
    this.context.setLineDash(dashed ? [5, 4] : []);
    this.context.stroke(path);
  }

  fill(path: Path2D, colour: string, alpha = 1): void {
    Object.assign(this.context, { fillStyle: colour, globalAlpha: alpha });
    this.context.fill(path);
  }

  bars(bars: readonly Bar[], { colour, width = 1, alpha = 1 }: Stroke): void {
    Object.assign(this.context, { fillStyle: colour, globalAlpha: alpha });
    for (const { x, top, bottom } of bars)
      this.context.fillRect(Math.floor(x), top - width / 2, 1, bottom - top + width);
  }

  /** A horizontal or vertical line, on whole device pixels so that it stays crisp. */
  rule(from: Point, to: Point, stroke: Stroke): void {
    if (!this.crosses(from.x, to.x, (stroke.width ?? 1) + 2)) return;
    const half = (Math.round((stroke.width ?? 1) * this.density) % 2) / 2;
    // Dashes along a line that runs far off the canvas are slow to draw.
    const crisp = (at: number): number =>
      (Math.round(Math.min(1e4, Math.max(-10, at)) * this.density) + half) / this.density;
    const path = new Path2D();
    path.moveTo(crisp(from.x), crisp(from.y));
    path.lineTo(crisp(to.x), crisp(to.y));
    this.stroke(path, stroke);
  }

  box({ left, right, top, bottom }: Box, colour: string, alpha = 1, radius = 0): void {
    if (!this.crosses(left, right, 2)) return;
    const path = new Path2D();
    path.roundRect(left, top, right - left, bottom - top, radius);
    this.fill(path, colour, alpha);
  }

  dot({ x, y }: Point, radius: number, fill: string, outline: string): void {
    if (!this.reaches(x, radius + 3)) return;
    const path = new Path2D();
    path.arc(x, y, radius, 0, 2 * Math.PI);
    this.fill(path, fill);
    this.stroke(path, { colour: outline, width: 2 });
  }

  text(text: string, { x, y }: Point, colour: string, align: CanvasTextAlign = "center"): void {
    if (!this.reaches(x, 9 * text.length)) return;
    Object.assign(this.context, { fillStyle: colour, globalAlpha: 1, textAlign: align });
    this.context.fillText(text, x, y);
  }

  widthOf(text: string): number {
    return this.context.measureText(text).width;
  }

  /** Text beside a point, on the `side` that is asked for if `bounds` leave room there. Lines fade behind it. */
  note(text: string, { x, y }: Point, colour: string, bounds: Box, side: 1 | -1 = 1): void {
    const half = this.widthOf(text) / 2 + 3;
    const end = x + side * (2 * half + 11);
    const centre = x + (end > bounds.left && end < bounds.right ? side : -side) * (half + 11);
    this.box(
      { left: centre - half, right: centre + half, top: y - 8, bottom: y + 8 },
      this.palette.surface,
      0.85,
      4,
    );
    this.text(text, { x: centre, y: y + 0.5 }, colour);
  }

  /** Text on a rounded label, centred on a point as far as `bounds` allow. */
  tag(text: string, { x, y }: Point, colour: string, bounds: Box): void {
    const half = this.widthOf(text) / 2 + 7;
    const centre = Math.max(bounds.left + half, Math.min(bounds.right - half, x));
    this.box({ left: centre - half, right: centre + half, top: y - 10, bottom: y + 10 }, colour, 1, 5);
    this.text(text, { x: centre, y: y + 0.5 }, this.palette.surface);
  }
}
