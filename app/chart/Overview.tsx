import { type ReactElement, useEffect, useRef } from "react";
import { valuesOf } from "../../src/workspace/scenario.ts";
import { useView } from "../view.ts";
import { currentSeries, workspace } from "../workspace.ts";
import { fullRange, type Range, showRange, visibleRange } from "./axis.ts";
import { extentOf } from "./envelope.ts";
import { Frame, fitValues } from "./frame.ts";
import { paintChanges } from "./paint/lanes.ts";
import { Pen } from "./paint/pen.ts";
import { oncePerFrame, repaintOnChange } from "./paint/repaint.ts";
import { paintLine } from "./paint/trace.ts";

const EDGE_PIXELS = { mouse: 6, touch: 20 };

/** The whole series, with the visible part marked. Dragging that moves the view, and dragging its edges zooms. */
export function Overview(): ReactElement {
  const strip = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const lifetime = new AbortController();
    if (strip.current) run(strip.current, lifetime.signal);
    return () => lifetime.abort();
  }, []);
  return (
    <div ref={strip} className="overview" role="img" aria-label="Overview">
      <canvas />
      <div />
    </div>
  );
}

function run(strip: HTMLElement, signal: AbortSignal): void {
  const [canvas, marker] = [strip.children[0] as HTMLCanvasElement, strip.children[1] as HTMLElement];
  let frame: Frame | null = null;
  let painted: unknown[] = [];
  const paint = (): void => {
    const series = currentSeries();
    if (!series) return;
    const { result, pending } = workspace.getState();
    const values = valuesOf(result, series);
    const whole = fullRange();
    const { dark, findings } = useView.getState();
    // At this size a preview and its result look alike, so only the result is painted.
    const inputs = [series, pending ? painted[1] : values, size.width, ...whole, dark, findings?.overview];
    if (!frame || inputs.some((input, i) => input !== painted[i])) {
      const box = { left: 0, right: size.width, top: 0, bottom: size.height };
      frame = new Frame(series, box, whole, fitValues(extentOf(values, 0, values.length - 1), []));
      const pen = new Pen(canvas, size);
      paintLine(pen, frame, values, { colour: pen.palette.original });
      paintChanges(pen, frame, values);
      findings?.overview(pen, frame);
      painted = inputs;
    }
    const [left, right] = visibleRange().map(frame.x);
    marker.style.cssText = `translate: ${left}px; width: ${Math.max(4, right - left)}px`;
    marker.className = useView.getState().range ? "" : "whole";
  };
  const size = repaintOnChange(strip, oncePerFrame(paint), signal);

  let drag: ((x: number) => Range) | null = null;
  const edgeAt = ({ offsetX, pointerType }: PointerEvent): number => {
    const radius = EDGE_PIXELS[pointerType === "touch" ? "touch" : "mouse"];
    const [left, right] = frame ? visibleRange().map(frame.x) : [0, 0];
    return right - left > 3 * radius ? [left, right].findIndex((x) => Math.abs(x - offsetX) <= radius) : -1;
  };
  const follow = (event: PointerEvent): void => {
    if (drag && frame) showRange(drag(frame.x.invert(event.offsetX)));
    else strip.style.cursor = edgeAt(event) < 0 ? "grab" : "ew-resize";
  };
  const press = (event: PointerEvent): void => {
    if (!frame || event.button !== 0) return;
    strip.setPointerCapture(event.pointerId);
    const [start, end] = visibleRange();
    const [first, last] = frame.range;
    const [at, edge, least] = [frame.x.invert(event.offsetX), edgeAt(event), (last - first) / 200];
    const grip = at >= start && at <= end ? at - start : (end - start) / 2;
    if (edge === 0) drag = (x) => [Math.max(first, Math.min(x, end - least)), end];
    else if (edge === 1) drag = (x) => [start, Math.min(last, Math.max(x, start + least))];
    else drag = (x) => [x - grip, x - grip + end - start];
    follow(event);
  };
  const release = (): void => {
    drag = null;
  };
  strip.addEventListener("pointerdown", press, { signal });
  strip.addEventListener("pointermove", follow, { signal });
  strip.addEventListener("lostpointercapture", release, { signal });
}
