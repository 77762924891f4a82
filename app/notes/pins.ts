import type { Span } from "../../src/data/spans.ts";
import type { Edit } from "../../src/edits/registry.ts";
import type { RevisionResult } from "../../src/workspace/scenario.ts";
import type { Frame, Point } from "../chart/frame.ts";
import type { Pen } from "../chart/paint/pen.ts";
import { noteReport, rowsOfEdit } from "./notes.ts";

/** A note, or the reason for an edit, on the time axis. */
export interface Pin extends Point {
  readonly index: number;
  readonly text: string;
  readonly span: Span;
  /** The gaps that it informed. */
  readonly informed: readonly Span[];
  /** Whether it has had any effect. */
  readonly used: boolean;
}

/** Above the strips of changed and missing rows. */
const RISE = 17;
const LEAST_SPACING = 8;

/** Of pins that would cover one another, the selected one shows, or else one that is used. */
export function pinsOf(
  edits: readonly Edit[],
  frame: Frame,
  result: RevisionResult,
  selected: number | null,
): Pin[] {
  const { box, series } = frame;
  const slots = new Map<number, Pin>();
  edits.forEach((edit, index) => {
    const text = edit.type === "note" ? edit.text : edit.reason;
    const span = text && edit.enabled !== false && rowsOfEdit(edit, index, series, result);
    if (!span) return;
    const [left, right] = frame.edgesOf(span);
    if (right < box.left || left > box.right) return;
    const x = (Math.max(left, box.left) + Math.min(right, box.right)) / 2;
    const report = edit.type === "note" ? noteReport(result, edit, index) : undefined;
    const informed = report?.informed ?? [];
    const used = edit.type !== "note" || informed.length + (report?.proposal?.length ?? 0) > 0;
    const slot = Math.round(x / LEAST_SPACING);
    const other = slots.get(slot);
    if (!other || index === selected || (used && !other.used && other.index !== selected))
      slots.set(slot, { x, y: box.bottom - RISE, index, text, span, informed, used });
  });
  return [...slots.values()];
}

export function paintPins(pen: Pen, frame: Frame, pins: readonly Pin[], selected: number | null): void {
  const { mark, muted, surface } = pen.palette;
  for (const { x, y, index, span, informed, used } of pins) {
    const colour = used ? mark : muted;
    if (index === selected) {
      for (const gap of informed) {
        const [left, right] = frame.edgesOf(gap);
        pen.box({ ...frame.box, left, right: Math.max(right, left + 2) }, mark, 0.12);
      }
      const [left, right] = frame.edgesOf(span);
      pen.box({ left, right, top: y - 1, bottom: y + 1 }, colour, 0.5);
    }
    const bubble = new Path2D(
      `M${x - 4} ${y - 5}h8q3 0 3 3v4q0 3 -3 3h-1l-3 4l-3 -4h-1q-3 0 -3 -3v-4q0 -3 3 -3z`,
    );
    pen.fill(bubble, used ? colour : surface);
    pen.stroke(bubble, { colour, width: index === selected ? 2.5 : 1.2 });
  }
}
