import { type PointerEvent, type ReactElement, useEffect, useRef } from "react";
import { extent } from "../../src/math/vector.ts";
import { currentSeries, useResults, valuesOf } from "../state/results.ts";
import { useView } from "../state/view.ts";
import { fullRange, positionsOf, showRange, visibleRange } from "./axis.ts";
import { Frame, fitValues } from "./frame.ts";
import { paintChanges } from "./paint.ts";
import { Pen } from "./pen.ts";
import { oncePerFrame, repaintOnChange } from "./repaint.ts";
import { paintLine } from "./trace.ts";

function frameOf(canvas: HTMLCanvasElement): { frame: Frame; values: Float64Array } | null {
  const series = currentSeries();
  if (!series) return null;
  const values = valuesOf(useResults.getState().shown, series);
  const box = { left: 0, right: canvas.clientWidth, top: 0, bottom: canvas.clientHeight };
  return {
    values,
    frame: new Frame(series, box, fullRange(positionsOf(series)), fitValues(series.values, [extent(values)])),
  };
}

function paint(canvas: HTMLCanvasElement): void {
  const { frame, values } = frameOf(canvas) ?? {};
  if (!frame || !values) return;
  const pen = new Pen(canvas);
  const { range } = useView.getState();
  paintLine(pen, frame, values, { colour: pen.palette.original });
  paintChanges(pen, frame, values);
  if (!range) return;
  const left = frame.x(range[0]);
  pen.box({ ...frame.box, left, right: Math.max(left + 3, frame.x(range[1])) }, pen.palette.curve, 0.16, 4);
}

/** The whole series, with the visible part marked. Pressing or dragging moves the view there. */
export function Overview(): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const element = canvas.current;
    if (!element) return;
    const lifetime = new AbortController();
    repaintOnChange(
      element,
      oncePerFrame(() => paint(element)),
      lifetime.signal,
    );
    return () => lifetime.abort();
  }, []);
  const follow = ({ currentTarget, buttons, clientX, pointerId }: PointerEvent<HTMLCanvasElement>): void => {
    const frame = buttons === 1 ? frameOf(currentTarget)?.frame : null;
    if (!frame) return;
    currentTarget.setPointerCapture(pointerId);
    const centre = frame.x.invert(clientX - currentTarget.getBoundingClientRect().left);
    const [start, end] = visibleRange(frame.series);
    showRange([centre - (end - start) / 2, centre + (end - start) / 2]);
  };
  return (
    <canvas
      ref={canvas}
      className="overview"
      aria-label="Overview"
      onPointerDown={follow}
      onPointerMove={follow}
    />
  );
}
