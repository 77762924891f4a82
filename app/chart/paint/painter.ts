import { workspace } from "../../workspace.ts";
import type { Frame, Point } from "../frame.ts";
import { buildScenes, type Scene } from "../scene.ts";
import { damageBetween, looksAlike } from "./damage.ts";
import { Easing } from "./easing.ts";
import { paintScenes } from "./lanes.ts";
import { Pen } from "./pen.ts";
import { oncePerFrame, repaintOnChange, type Size } from "./repaint.ts";
import type { StepPlayer } from "./steps.ts";

/** Now and then a drag repaints everything, for what it changes from afar, such as the rows of labels. */
const MAX_PARTIAL_FRAMES = 15;

/** Keeps the chart's two canvases painted: the series below, and what follows the pointer above. */
export class Painter {
  /** The frames of a drag in progress, whose axes must not move under the pointer. */
  held: readonly Frame[] = [];
  pointer: Point | null = null;
  /** As last painted. */
  scenes: readonly Scene[] = [];
  readonly repaint = oncePerFrame(() => this.paint());
  readonly repaintOverlay = oncePerFrame(() => {
    if (this.held.length > 0) this.repaint();
    else this.paintOverlay(new Pen(this.overlay, this.size));
  });
  private readonly easing = new Easing();
  private player: StepPlayer | undefined;
  private partialFrames = 0;
  private paintedPointer: Point | null = null;
  private readonly size: Size;

  constructor(
    element: HTMLElement,
    private readonly canvas: HTMLCanvasElement,
    private readonly overlay: HTMLCanvasElement,
    private readonly paintOverlay: (pen: Pen) => void,
    signal: AbortSignal,
  ) {
    this.size = repaintOnChange(element, this.repaint, signal);
    // Only the network takes steps, so the first screen does without their player.
    const load = async (): Promise<void> => {
      if (workspace.getState().model.state === "loading") return;
      unsubscribe();
      const steps = await import("./steps.ts").catch(() => null);
      if (steps && !signal.aborted) this.player = new steps.StepPlayer(this.repaint, signal);
    };
    const unsubscribe = workspace.subscribe(load);
    void load();
  }

  /** The lanes as they stand, which may be a frame ahead of the canvas. */
  currentScenes(): Scene[] {
    return buildScenes(this.size, workspace.getState().result, this.held);
  }

  private paint(): void {
    const before = this.scenes;
    this.scenes = buildScenes(this.size, this.easing.frameOf(workspace.getState().result), this.held);
    // Under a drag one canvas costs half as much as two, and a strip of it less again.
    const dragging = this.held.length > 0;
    const still = this.scenes.every((scene, lane) => looksAlike(before[lane], scene));
    const partly = dragging && still && this.partialFrames < MAX_PARTIAL_FRAMES;
    this.partialFrames = partly ? this.partialFrames + 1 : 0;
    const rowUnder = (x: number): number[] => this.scenes.map(({ frame }) => frame.xOf(frame.rowAt(x)));
    const crosshairs = [this.paintedPointer, this.pointer].flatMap((point) =>
      point ? rowUnder(point.x) : [],
    );
    const looped = this.player?.advance().flatMap((rows) => this.scenes[0]?.frame.edgesOf(rows) ?? []) ?? [];
    const pen = new Pen(this.canvas, this.size, {
      strip: partly ? damageBetween(before, this.scenes, [...crosshairs, ...looped]) : undefined,
    });
    this.paintedPointer = this.pointer;
    paintScenes(pen, this.scenes, this.player);
    if (this.overlay.hidden !== dragging) this.overlay.hidden = dragging;
    this.paintOverlay(dragging ? pen : new Pen(this.overlay, this.size));
    if (this.easing.moving || this.player?.moving) this.repaint();
  }
}
