import type { Span } from "../../../src/data/spans.ts";
import { isCopy } from "../../../src/edits/kinds/copy.ts";
import { clamp, extent } from "../../../src/math/vector.ts";
import type { Component } from "../../../src/model/components/decompose.ts";
import type { Pin } from "../../notes/pins.ts";
import type { ConfidenceHandle } from "../confidence.ts";
import type { Frame, Point } from "../frame.ts";
import type { LevelLine, Mark } from "../marks.ts";
import { anchorPoint, proposalGrip, reachHandles, type Scene, selectionGrip, upliftGrip } from "../scene.ts";

/** What a press at some point would take hold of. */
export type Hit =
  | { kind: "anchor" | "reach" | "chip" | "trend"; mark: Mark }
  | { kind: "confidence"; handle: ConfidenceHandle }
  | { kind: "knot"; mark: Mark; knot: number }
  | { kind: "level"; mark: Mark; level: LevelLine }
  | { kind: "edge"; mark: Mark | null; span: Span; side: "first" | "last" }
  | { kind: "selectionLevel" | "segment" | "uplift"; span: Span }
  | { kind: "pin"; pin: Pin }
  | { kind: "curve"; row: number }
  | { kind: "bend" | "swing"; component: Component; row: number }
  /** The grip at the edge, and the row of the curve if that runs under it. */
  | { kind: "future"; row: number | null }
  | { kind: "empty" };

/** How near a press must be to each kind of thing, in pixels. */
const RADII = { mouse: { handle: 10, line: 6, curve: 12 }, finger: { handle: 25, line: 16, curve: 25 } };
/** A take must be this much nearer than the curve. */
const CURVE_LEAD = 1;

export function hitTest(scene: Scene, point: Point, finger = false): Hit {
  const radii = RADII[finger ? "finger" : "mouse"];
  const { frame, marks, selection, selected, component } = scene;
  if (component) {
    const row = rowOnCurve(scene, point, radii.curve);
    if (row === null) return { kind: "empty" };
    return { kind: component === "trend" ? "bend" : "swing", component, row };
  }
  const near = (handle: Point | null): boolean =>
    handle !== null && Math.hypot(handle.x - point.x, handle.y - point.y) <= radii.handle;
  const within = (span: Span): boolean => {
    const [left, right] = frame.edgesOf(span);
    return point.x >= left && point.x <= right;
  };
  const onLine = (span: Span, value: number): boolean =>
    within(span) && Math.abs(frame.y(value) - point.y) <= radii.line;
  const lineOf = (mark: Mark): Hit | null => {
    const { part } = mark;
    const level = mark.levels.find(({ value }) => onLine(part, value));
    if (level) return { kind: "level", mark, level };
    return part.role === "level" && onLine(part, part.curve[frame.rowAt(point.x) - part.first])
      ? { kind: "trend", mark }
      : null;
  };
  const chosen = marks.filter((mark) => mark.index === selected && mark.draggable);

  const { confidence: handle } = scene;
  const distanceTo = ({ x, y }: Point): number => Math.hypot(x - point.x, y - point.y);
  if (handle && distanceTo(handle) <= Math.min(0.8 * radii.handle, distanceTo(handle.target)))
    return { kind: "confidence", handle };
  for (const mark of marks.toReversed()) {
    if (near(anchorPoint(frame, mark))) return { kind: "anchor", mark };
    if (near(proposalGrip(frame, mark))) return { kind: "level", mark, level: mark.levels[0] };
    const knot = mark.knots.findIndex(({ row, value }) => near({ x: frame.xOf(row), y: frame.y(value) }));
    if (knot >= 0) return { kind: "knot", mark, knot };
  }
  if (scene.edge && near(scene.edge.grip))
    return { kind: "future", row: rowOnCurve(scene, point, radii.curve) };
  for (const mark of chosen) if (reachHandles(frame, mark).some(near)) return { kind: "reach", mark };
  const chip = scene.chips.find(
    (one) => point.x >= one.left && point.x <= one.right && point.y >= one.top && point.y <= one.bottom,
  );
  if (chip) return { kind: "chip", mark: chip.mark };
  const pin = scene.pins.find((one) => Math.hypot(one.x - point.x, one.y - point.y) <= radii.line + 2);
  if (pin) return { kind: "pin", pin };
  const [shifts, moves] = [selectionGrip(scene), upliftGrip(scene)];
  if (selection && shifts && moves && near(moves) && distanceTo(moves) < distanceTo(shifts))
    return { kind: "uplift", span: selection.span };
  if (selection && near(shifts)) return { kind: "segment", span: selection.span };
  if (selection && onLine(selection.span, selection.level))
    return { kind: "selectionLevel", span: selection.span };

  // The curve wins over the lines of edits that are not selected.
  const row = rowOnCurve(scene, point, radii.curve);
  const line = (row === null ? marks : chosen).map(lineOf).find(Boolean);
  if (line) return line;
  if (row !== null) return { kind: "curve", row };

  const resizable = [
    ...chosen
      .filter(({ part }) => part.role !== "point" && part.role !== "level" && !isCopy(part))
      .map((mark) => ({ mark, span: mark.part as Span })),
    ...(selection ? [{ mark: null, span: selection.span }] : []),
  ];
  for (const { mark, span } of resizable) {
    const edge = frame.edgesOf(span).findIndex((x) => Math.abs(x - point.x) <= radii.line);
    if (edge >= 0) return { kind: "edge", mark, span, side: edge === 0 ? "first" : "last" };
  }
  return selection && within(selection.span) ? { kind: "segment", span: selection.span } : { kind: "empty" };
}

/**
 * The place among the lane's takes of the one that a click would pick: it is nearer than the curve, and no handle is
 * there. A drag from the same point does what `hit` says.
 */
export function takeAt(scene: Scene, point: Point, hit: Hit, finger = false): number | null {
  if (!scene.comparison || !["curve", "segment", "empty"].includes(hit.kind)) return null;
  const radius = RADII[finger ? "finger" : "mouse"].line;
  let best: number | null = null;
  let least = Math.min(radius, distanceToLine(scene.frame, scene.values, point, radius) - CURVE_LEAD);
  for (const [place, take] of scene.comparison.takes.entries()) {
    const distance = distanceToLine(scene.frame, take, point, radius);
    if (distance < least) [best, least] = [place, distance];
  }
  return best;
}

/** In pixels, to the nearest piece of a line within `radius` on either side. */
function distanceToLine(frame: Frame, values: Float64Array, { x, y }: Point, radius: number): number {
  const last = Math.min(values.length - 1, frame.rowAt(x + radius) + 1);
  let least = Infinity;
  for (let row = Math.max(0, frame.rowAt(x - radius) - 1); row < last; row++) {
    const [fromX, fromY] = [frame.xOf(row) - x, frame.y(values[row]) - y];
    const [across, down] = [frame.xOf(row + 1) - x - fromX, frame.y(values[row + 1]) - y - fromY];
    const share = clamp(-(fromX * across + fromY * down) / (across ** 2 + down ** 2), 0, 1);
    const distance = Math.hypot(fromX + share * across, fromY + share * down);
    if (distance < least) least = distance;
  }
  return least;
}

/** The row that a press on the curve means, or on its envelope where many rows share a pixel; otherwise null. */
function rowOnCurve({ frame, values }: Scene, { x, y }: Point, radius: number): number | null {
  const reach = frame.pixelsPerRow < 1 ? 3 : radius / 2;
  const [first, last] = [frame.rowAt(x - reach), frame.rowAt(x + reach)];
  let best: number | null = null;
  let least = Infinity;
  for (let row = first; row <= last; row++) {
    const distance = (3 * (frame.xOf(row) - x)) ** 2 + (frame.y(values[row]) - y) ** 2;
    if (distance < least) [best, least] = [row, distance];
  }
  if (best === null) return null;
  const lineAt = (at: number): number => {
    const row = frame.rowAt(at);
    const other = frame.xOf(row) < at ? row + 1 : row - 1;
    const share = (at - frame.xOf(row)) / (frame.xOf(other) - frame.xOf(row));
    return values[row] + (share * (values[other] - values[row]) || 0);
  };
  const inside = values
    .subarray(first, last + 1)
    .filter((_, i) => Math.abs(frame.xOf(first + i) - x) <= reach);
  const [low, high] = extent(
    Float64Array.of(lineAt(x - reach), lineAt(x + reach), ...extent(inside).filter(Number.isFinite)),
  );
  return y >= frame.y(high) - radius && y <= frame.y(low) + radius ? best : null;
}

/** What a press will do, as the pointer's shape and in words. */
export const HOVER_HINTS: Record<Hit["kind"], { cursor: string; words: string }> = {
  anchor: { cursor: "move", words: "Drag to move this anchor" },
  confidence: { cursor: "ns-resize", words: "Drag to set the confidence" },
  knot: { cursor: "move", words: "Drag to bend the trend" },
  chip: { cursor: "grab", words: "Drag to move this edit in time" },
  reach: { cursor: "ew-resize", words: "Drag to set how far neighbours follow" },
  edge: { cursor: "ew-resize", words: "Drag to resize" },
  curve: { cursor: "ns-resize", words: "Drag up or down" },
  level: { cursor: "ns-resize", words: "Drag to set this level" },
  trend: { cursor: "ns-resize", words: "Drag to lift the trend" },
  selectionLevel: { cursor: "ns-resize", words: "Drag to set the average" },
  segment: { cursor: "row-resize", words: "Drag to shift the span" },
  uplift: { cursor: "grab", words: "Drag to move this uplift to other dates" },
  future: { cursor: "ew-resize", words: "Drag to extend into the future" },
  bend: { cursor: "ns-resize", words: "Drag to bend the trend alone" },
  swing: { cursor: "ns-resize", words: "Drag up for more, down for less" },
  pin: { cursor: "pointer", words: "" },
  empty: { cursor: "crosshair", words: "" },
};

/** The one row that a hit has hold of, which need not be the nearest to the pointer. */
export function rowHeld(hit: Hit): number | null {
  return hit.kind === "curve" ? hit.row : hit.kind === "anchor" ? hit.mark.part.first : null;
}
