import { clamp } from "../../../src/math/vector.ts";
import { groupOfEdit } from "../../../src/workspace/scenario.ts";
import { paintDayName } from "../../calendar/special-days.ts";
import { showColumn } from "../../columns/columns.ts";
import { slowPanels } from "../../controls/pace.ts";
import { currentRedraw } from "../../edits/redraw.ts";
import { releaseEdge } from "../../forecast/edge.ts";
import { refineSketch } from "../../forecast/refining.ts";
import { focusChart } from "../../shell/focus.ts";
import { clearSelection, type Tool, useView, type ViewState } from "../../view.ts";
import { workspace } from "../../workspace.ts";
import { pan, zoom } from "../axis.ts";
import type { Point } from "../frame.ts";
import { paintCrosshair, paintHoveredTake, paintHoverHint, paintInvitation } from "../paint/overlay.ts";
import { Painter } from "../paint/painter.ts";
import type { Pen } from "../paint/pen.ts";
import { laneAt, type Scene } from "../scene.ts";
import { pinAt, selectEdit, typeValue } from "./cursor.ts";
import { beginDrag, type Drag, snappedSpan } from "./drags.ts";
import { type Hit, HOVER_HINTS, hitTest, rowHeld, takeAt } from "./hit.ts";
import { beginPinch } from "./pinch.ts";

/** A press becomes a drag after this many pixels. */
const DRAG_THRESHOLD = { mouse: 4, finger: 9 };
const DOUBLE_CLICK_MS = 400;
const ZOOM_PER_WHEEL_PIXEL = 0.002;
/** A trackpad reports a pinch as small steps of the wheel with Ctrl held. */
const PINCH_GAIN = 5;
const PIXELS_PER_WHEEL_LINE = 30;
/** A trackpad sends many small steps, which add up to notches of this size. */
const PIXELS_PER_NOTCH = 40;
const REACH_KEYS: Record<string, number> = { "[": -1, "]": 1, "-": -1, "+": 1, "=": 1 };

interface Press {
  readonly pointerId: number;
  readonly point: Point;
  readonly scene: Scene;
  readonly hit: Hit;
  /** The number of the take that a click picks. */
  readonly take: number | undefined;
  readonly tool: Tool;
  readonly view: ViewState;
  drag: Drag | null;
  /** Where the pointer is now. */
  latest: Point;
}

/** Turns pointer events into gestures, outside React, until `signal` ends. */
export class ChartController {
  private press: Press | null = null;
  private spaceHeld = false;
  private scrolled = 0;
  private pickedAt = -Infinity;
  /** The x position of each finger that is down. */
  private readonly fingers = new Map<number, number>();
  private pinch: ((fingers: readonly number[]) => void) | null = null;
  private readonly painter: Painter;

  constructor(
    private readonly element: HTMLElement,
    canvas: HTMLCanvasElement,
    overlay: HTMLCanvasElement,
    signal: AbortSignal,
  ) {
    this.painter = new Painter(element, canvas, overlay, (pen) => this.paintOverlay(pen), signal);
    element.addEventListener("pointerdown", (event) => this.onPress(event), { signal });
    element.addEventListener("pointermove", (event) => this.onMove(event), { signal });
    element.addEventListener("pointerup", (event) => this.onRelease(event), { signal });
    element.addEventListener("pointercancel", (event) => this.onLost(event), { signal });
    element.addEventListener("pointerleave", () => this.hoverAt(null), { signal });
    element.addEventListener("dblclick", (event) => this.onDoubleClick(event), { signal });
    element.addEventListener("wheel", (event) => this.onWheel(event), { signal, passive: false });
    for (const type of ["keydown", "keyup"] as const) {
      addEventListener(type, (event) => this.onKey(event), { signal, capture: true });
    }
    addEventListener("blur", () => this.holdSpace(false), { signal });
    const unsubscribe = workspace.subscribe((now, before) => {
      if (this.press && now.result.report !== before.result.report) queueMicrotask(() => this.onResult());
    });
    signal.addEventListener("abort", unsubscribe);
  }

  private onResult(): void {
    const { press } = this;
    if (press?.drag?.reach?.widenToPointer()) press.drag(press.latest);
  }

  private changeReach(direction: number): void {
    const { press } = this;
    if (!press?.drag?.reach) return;
    press.drag.reach.step(direction);
    press.drag(press.latest);
  }

  private paintOverlay(pen: Pen): void {
    const { press } = this;
    const { scenes, pointer: hover } = this.painter;
    const { cursor, span, horizon, side } = useView.getState();
    const active = scenes.find((scene) => scene.active);
    const lane = hover && (press ? active : laneAt(scenes, hover.y));
    if (!active || horizon !== null) return;
    if (!hover || !lane) {
      if (cursor !== null) paintCrosshair(pen, scenes, active, cursor);
      if (cursor !== null) paintDayName(pen, scenes[scenes.length - 1].frame, active.frame.xOf(cursor));
    } else {
      const tool = press?.tool ?? this.toolAt(scenes, hover);
      const hit: Hit = tool === "edit" && !press ? hitTest(lane, hover) : { kind: "empty" };
      const take = tool === "edit" && !press ? takeAt(lane, hover, hit) : null;
      if (take !== null) {
        this.element.style.cursor = "pointer";
        paintHoveredTake(pen, lane, hover, take);
        return;
      }
      if (tool === "pan") this.element.style.cursor = press ? "grabbing" : "grab";
      else if (!press) this.element.style.cursor = HOVER_HINTS[hit.kind].cursor;
      paintCrosshair(pen, scenes, lane, rowHeld(press?.hit ?? hit) ?? lane.frame.rowAt(hover.x));
      if (!press) paintDayName(pen, scenes[scenes.length - 1].frame, hover.x);
      paintHoverHint(pen, lane, hover, hit);
      if (hit.kind === "curve") return;
    }
    const { file, list, past } = workspace.getState();
    const untouched = file?.credit && list.edits.length + past.length === 0;
    if (untouched && side === "edit" && !press && !span && cursor === null)
      paintInvitation(pen, active, currentRedraw() > 0);
  }

  private toolAt(scenes: readonly Scene[], { y }: Point): Tool {
    const onTimeAxis = y > scenes[scenes.length - 1].frame.box.bottom + 8;
    return this.spaceHeld || onTimeAxis ? "pan" : useView.getState().tool;
  }

  /** Both canvases cover the chart exactly, so an event's own offset will do, and needs no layout of the page. */
  private pointOf({ offsetX, offsetY }: MouseEvent): Point {
    return { x: offsetX, y: offsetY };
  }

  private hoverAt(point: Point | null): void {
    this.painter.pointer = point;
    this.painter.repaintOverlay();
  }

  private onPress(event: PointerEvent): void {
    const point = this.pointOf(event);
    const finger = event.pointerType === "touch";
    if (finger) this.fingers.set(event.pointerId, point.x);
    if (this.fingers.size === 2) this.startPinch();
    if (this.press || this.pinch || event.button > 1) return;
    // Taking the focus first lets a half-typed field commit.
    focusChart(false);
    const scenes = this.painter.currentScenes();
    const scene = laneAt(scenes, point.y);
    if (!scene) return;
    const view = useView.getState();
    const tool = event.button === 1 ? "pan" : this.toolAt(scenes, point);
    const hit = hitTest(scene, point, finger);
    const take = tool === "edit" ? scene.takes[takeAt(scene, point, hit, finger) ?? -1] : undefined;
    this.press = {
      pointerId: event.pointerId,
      point,
      scene,
      hit,
      take,
      tool,
      view,
      drag: null,
      latest: point,
    };
    this.element.setPointerCapture(event.pointerId);
    if (tool === "pan") return;
    slowPanels(true);
    this.painter.held = scenes.map(({ frame }) => frame);
    showColumn(scene.frame.series.name);
    useView.setState({ cursor: null });
    if (tool === "edit" && "mark" in hit && hit.mark && hit.mark.index !== view.selected) {
      // Its numbers are those of another curve.
      if (hit.mark.related || (groupOfEdit(hit.mark.edit) && !hit.mark.draggable)) selectEdit(hit.mark.index);
      else useView.setState({ selected: hit.mark.index, span: null });
    }
  }

  /** A second finger takes back whatever the first had begun. */
  private startPinch(): void {
    this.cancel();
    const [scene] = this.painter.currentScenes();
    if (scene) this.pinch = beginPinch(scene.frame, [...this.fingers.values()]);
  }

  private onMove(event: PointerEvent): void {
    const point = this.pointOf(event);
    const finger = this.fingers.has(event.pointerId);
    if (finger) this.fingers.set(event.pointerId, point.x);
    if (this.fingers.size === 2) this.pinch?.([...this.fingers.values()]);
    this.hoverAt(this.pinch ? null : point);
    const { press } = this;
    if (press?.pointerId !== event.pointerId) return;
    const distance = Math.hypot(point.x - press.point.x, point.y - press.point.y);
    if (!press.drag && distance < DRAG_THRESHOLD[finger ? "finger" : "mouse"]) return;
    press.drag ??= beginDrag(press.scene, press.tool, press.hit, press.point, point);
    press.latest = point;
    press.drag(point);
    // The view must be free to make room for the edge.
    if (useView.getState().horizon !== null) this.painter.held = [];
  }

  private onRelease({ pointerId }: PointerEvent): void {
    this.lift(pointerId);
    const { press } = this;
    if (press?.pointerId !== pointerId) return;
    this.endPress();
    if (press.drag && press.tool === "rough") refineSketch();
    workspace.commit();
    if (!press.drag && this.pickTake(press)) return;
    if (press.tool === "edit" && press.hit.kind === "future" && !press.drag)
      useView.setState({ side: "forecast" });
    releaseEdge();
    // A note's words and buttons are in its own panel.
    const { hit } = press;
    if (press.tool === "edit" && !press.drag && hit.kind === "pin") selectEdit(hit.pin.index);
    if (press.tool === "edit" && "mark" in hit && hit.mark?.proposed)
      selectEdit(useView.getState().selected ?? hit.mark.index);
    if (press.drag && press.tool !== "edit" && press.tool !== "pan") useView.setState({ tool: "edit" });
    if (press.drag || press.tool !== "edit" || !["empty", "curve", "bend", "swing"].includes(press.hit.kind))
      return;
    clearSelection();
    const row = press.scene.frame.rowAt(press.point.x);
    useView.setState(press.view.snap ? { span: snappedSpan(press.scene, row, row) } : { cursor: row });
  }

  /** Says whether a click was for a take. The second of a double click is, though its take is the curve by then. */
  private pickTake({ take }: Press): boolean {
    if (take === undefined) return this.hasJustPicked();
    this.pickedAt = performance.now();
    workspace.pickTake(take);
    return true;
  }

  private hasJustPicked(): boolean {
    return performance.now() - this.pickedAt < DOUBLE_CLICK_MS;
  }

  private onLost({ pointerId }: PointerEvent): void {
    this.lift(pointerId);
    this.cancel();
  }

  private lift(pointerId: number): void {
    this.fingers.delete(pointerId);
    if (this.fingers.size === 0) this.pinch = null;
  }

  private onDoubleClick(event: MouseEvent): void {
    const point = this.pointOf(event);
    const scene = laneAt(this.painter.currentScenes(), point.y);
    const hit = scene && hitTest(scene, point);
    if (!hit || this.hasJustPicked() || useView.getState().tool !== "edit") return;
    if (hit.kind === "curve") pinAt(hit.row);
    else if ("mark" in hit && hit.mark) typeValue();
  }

  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    const [scene] = this.painter.scenes;
    if (!scene) return;
    const { left, right } = scene.frame.box;
    const [across, down] = [event.deltaX, event.deltaY].map(
      (delta) => delta * (event.deltaMode ? PIXELS_PER_WHEEL_LINE : 1),
    );
    if (this.press) {
      this.scrolled += down;
      if (Math.abs(this.scrolled) < PIXELS_PER_NOTCH) return;
      this.changeReach(-Math.sign(this.scrolled));
      this.scrolled = 0;
      return;
    }
    const gain = event.ctrlKey && Math.abs(down) < 40 ? PINCH_GAIN : 1;
    if (event.shiftKey || Math.abs(across) > Math.abs(down)) pan((across || down) / (right - left));
    else
      zoom(
        Math.exp(gain * down * ZOOM_PER_WHEEL_PIXEL),
        clamp((this.pointOf(event).x - left) / (right - left), 0, 1),
      );
  }

  private onKey(event: KeyboardEvent): void {
    const down = event.type === "keydown";
    if (event.key === " " && (!down || event.target === this.element || event.target === document.body))
      this.holdSpace(down);
    if (down && !this.press && event.key.startsWith("Arrow")) this.hoverAt(null);
    if (!this.press || !down) return;
    // No shortcut may change the list under a drag.
    event.stopPropagation();
    if (event.key === "Escape") this.cancel();
    if (event.key in REACH_KEYS) this.changeReach(REACH_KEYS[event.key]);
  }

  private holdSpace(held: boolean): void {
    this.spaceHeld = held;
    this.painter.repaintOverlay();
  }

  private cancel(): void {
    if (!this.press) return;
    const { column, group, lanes, range, span, selected, cursor, side, horizon } = this.press.view;
    useView.setState({ column, group, lanes, range, span, selected, cursor, side, horizon });
    this.endPress();
    workspace.cancelGesture();
  }

  private endPress(): void {
    this.press = null;
    slowPanels(false);
    this.painter.held = [];
    this.painter.repaint();
  }
}
