import { positionOf } from "../../src/edits/positions.ts";
import { clamp } from "../../src/math/vector.ts";
import { cancelGesture, commit } from "../state/document.ts";
import { putAndSelect } from "../state/edits.ts";
import { clearSelection, type Tool, useView, type ViewState } from "../state/view.ts";
import { pan, zoom } from "./axis.ts";
import type { Point } from "./frame.ts";
import { beginDrag, type Drag, snappedSpan } from "./gestures.ts";
import { type Hit, hitTest } from "./hit.ts";
import { paintHover, paintScene } from "./paint.ts";
import { Pen } from "./pen.ts";
import { oncePerFrame, repaintOnChange } from "./repaint.ts";
import { buildScene, type Scene } from "./scene.ts";

/** A press becomes a drag after this many pixels. */
const DRAG_THRESHOLD = 4;
const ZOOM_PER_WHEEL_PIXEL = 0.002;
const PIXELS_PER_WHEEL_LINE = 30;

const CURSORS: Record<Hit["kind"], string> = {
  anchor: "move",
  knot: "move",
  chip: "grab",
  reach: "ew-resize",
  edge: "ew-resize",
  curve: "ns-resize",
  level: "ns-resize",
  trend: "ns-resize",
  selectionLevel: "ns-resize",
  segment: "row-resize",
  empty: "crosshair",
};

interface Press {
  readonly pointerId: number;
  readonly point: Point;
  readonly scene: Scene;
  readonly hit: Hit;
  readonly tool: Tool;
  readonly view: ViewState;
  drag: Drag | null;
}

/** Turns pointer events into gestures and paints the chart, outside React, until `signal` ends. */
export class ChartController {
  private scene: Scene | null = null;
  private press: Press | null = null;
  private hover: Point | null = null;
  private spaceHeld = false;
  private readonly repaint = oncePerFrame(() => this.paint());
  private readonly repaintHover = oncePerFrame(() => this.paintOverlay());

  constructor(
    private readonly element: HTMLElement,
    private readonly canvas: HTMLCanvasElement,
    private readonly overlay: HTMLCanvasElement,
    signal: AbortSignal,
  ) {
    repaintOnChange(element, this.repaint, signal);
    element.addEventListener("pointerdown", (event) => this.onPress(event), { signal });
    element.addEventListener("pointermove", (event) => this.onMove(event), { signal });
    element.addEventListener("pointerup", (event) => this.onRelease(event), { signal });
    element.addEventListener("pointercancel", () => this.cancel(), { signal });
    element.addEventListener("pointerleave", () => this.hoverAt(null), { signal });
    element.addEventListener("dblclick", (event) => this.onDoubleClick(event), { signal });
    element.addEventListener("wheel", (event) => this.onWheel(event), { signal, passive: false });
    for (const type of ["keydown", "keyup"] as const) {
      addEventListener(type, (event) => this.onKey(event), { signal, capture: true });
    }
    addEventListener("blur", () => this.holdSpace(false), { signal });
  }

  private currentScene(): Scene | null {
    const held = this.press && this.press.tool !== "pan" ? this.press.scene.frame : null;
    this.scene = buildScene(this.element.clientWidth, this.element.clientHeight, held);
    return this.scene;
  }

  private paint(): void {
    const scene = this.currentScene();
    if (scene) paintScene(new Pen(this.canvas), scene);
    this.paintOverlay();
  }

  private paintOverlay(): void {
    const pen = new Pen(this.overlay);
    if (!this.scene || !this.hover) return;
    const tool = this.press?.tool ?? (this.spaceHeld ? "pan" : useView.getState().tool);
    const hit: Hit = tool === "edit" && !this.press ? hitTest(this.scene, this.hover) : { kind: "empty" };
    if (tool === "pan") this.element.style.cursor = this.press ? "grabbing" : "grab";
    else if (!this.press) this.element.style.cursor = CURSORS[hit.kind];
    paintHover(pen, this.scene, this.hover, hit);
  }

  private pointOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.element.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  private hoverAt(point: Point | null): void {
    this.hover = point;
    this.repaintHover();
  }

  private onPress(event: PointerEvent): void {
    if (this.press || event.button > 1) return;
    // Taking the focus first lets a half-typed field commit.
    this.element.focus();
    const scene = this.currentScene();
    if (!scene) return;
    const view = useView.getState();
    const point = this.pointOf(event);
    const tool =
      event.button === 1 || this.spaceHeld || point.y > scene.frame.box.bottom + 8 ? "pan" : view.tool;
    const hit = hitTest(scene, point);
    this.press = { pointerId: event.pointerId, point, scene, hit, tool, view, drag: null };
    this.element.setPointerCapture(event.pointerId);
    if (tool === "edit" && "mark" in hit && hit.mark && hit.mark.index !== view.selected) {
      useView.setState({ selected: hit.mark.index, span: null });
    }
  }

  private onMove(event: PointerEvent): void {
    const point = this.pointOf(event);
    this.hoverAt(point);
    const { press } = this;
    if (press?.pointerId !== event.pointerId) return;
    if (!press.drag && Math.hypot(point.x - press.point.x, point.y - press.point.y) < DRAG_THRESHOLD) return;
    press.drag ??= beginDrag(press.scene, press.tool, press.hit, press.point, point);
    press.drag(point);
  }

  private onRelease({ pointerId }: PointerEvent): void {
    const { press } = this;
    if (press?.pointerId !== pointerId) return;
    this.press = null;
    commit();
    this.repaint();
    if (press.drag && (press.tool === "sketch" || press.tool === "line")) useView.setState({ tool: "edit" });
    if (press.drag || press.tool !== "edit" || !["empty", "curve"].includes(press.hit.kind)) return;
    clearSelection();
    const row = press.scene.frame.rowAt(press.point.x);
    if (press.view.snap) useView.setState({ span: snappedSpan(press.scene, row, row) });
  }

  /** Pins the curve where it is, ready for a typed value. */
  private onDoubleClick(event: MouseEvent): void {
    const scene = this.currentScene();
    const hit = scene && hitTest(scene, this.pointOf(event));
    if (!scene || hit?.kind !== "curve" || useView.getState().tool !== "edit") return;
    const { series } = scene.frame;
    clearSelection();
    putAndSelect({
      type: "anchor",
      column: series.name,
      at: positionOf(series, hit.row),
      value: scene.values[hit.row],
    });
  }

  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    if (!this.scene || this.press) return;
    const { left, right } = this.scene.frame.box;
    const [across, down] = [event.deltaX, event.deltaY].map(
      (delta) => delta * (event.deltaMode ? PIXELS_PER_WHEEL_LINE : 1),
    );
    if (event.shiftKey || Math.abs(across) > Math.abs(down)) pan((across || down) / (right - left));
    else
      zoom(
        Math.exp(down * ZOOM_PER_WHEEL_PIXEL),
        clamp((this.pointOf(event).x - left) / (right - left), 0, 1),
      );
  }

  private onKey(event: KeyboardEvent): void {
    const down = event.type === "keydown";
    if (event.key === " " && (!down || event.target === this.element || event.target === document.body))
      this.holdSpace(down);
    if (!this.press || !down) return;
    // No shortcut may change the list under a drag.
    event.stopPropagation();
    if (event.key === "Escape") this.cancel();
  }

  private holdSpace(held: boolean): void {
    this.spaceHeld = held;
    this.repaintHover();
  }

  private cancel(): void {
    if (!this.press) return;
    useView.setState(this.press.view);
    this.press = null;
    cancelGesture();
  }
}
