import { useResults } from "../state/results.ts";
import { Easing } from "./easing.ts";
import type { Frame } from "./frame.ts";
import { paintScenes } from "./paint.ts";
import { Pen } from "./pen.ts";
import { oncePerFrame, repaintOnChange, type Size } from "./repaint.ts";
import { buildScenes, type Scene } from "./scene.ts";

/** Keeps the chart's two canvases painted: the series below, and what follows the pointer above. */
export class Painter {
  /** The frames of a drag in progress, whose axes must not move under the pointer. */
  held: readonly Frame[] = [];
  /** As last painted. */
  scenes: readonly Scene[] = [];
  readonly repaint = oncePerFrame(() => this.paint());
  readonly repaintOverlay = oncePerFrame(() => this.paintOverlay(new Pen(this.overlay, this.size)));
  private readonly easing = new Easing();
  private readonly size: Size;

  constructor(
    element: HTMLElement,
    private readonly canvas: HTMLCanvasElement,
    private readonly overlay: HTMLCanvasElement,
    private readonly paintOverlay: (pen: Pen) => void,
    signal: AbortSignal,
  ) {
    this.size = repaintOnChange(element, this.repaint, signal);
  }

  /** The lanes as they stand, which may be a frame ahead of the canvas. */
  currentScenes(): Scene[] {
    return buildScenes(this.size, useResults.getState().shown, this.held);
  }

  private paint(): void {
    this.scenes = buildScenes(this.size, this.easing.frameOf(useResults.getState().shown), this.held);
    paintScenes(new Pen(this.canvas, this.size), this.scenes);
    this.paintOverlay(new Pen(this.overlay, this.size));
    if (this.easing.moving) this.repaint();
  }
}
