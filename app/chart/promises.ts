import type { Hit } from "./hit.ts";

/** What a press will do, as the pointer's shape and in words. */
export const PROMISES: Record<Hit["kind"], { cursor: string; words: string }> = {
  anchor: { cursor: "move", words: "Drag to move this anchor" },
  knot: { cursor: "move", words: "Drag to bend the trend" },
  chip: { cursor: "grab", words: "Drag to move this edit in time" },
  reach: { cursor: "ew-resize", words: "Drag to set how far neighbours follow" },
  edge: { cursor: "ew-resize", words: "Drag to resize" },
  curve: { cursor: "ns-resize", words: "Drag up or down" },
  level: { cursor: "ns-resize", words: "Drag to set this level" },
  trend: { cursor: "ns-resize", words: "Drag to lift the trend" },
  selectionLevel: { cursor: "ns-resize", words: "Drag to set the average" },
  segment: { cursor: "row-resize", words: "Drag to shift the span" },
  future: { cursor: "ew-resize", words: "Drag to extend into the future" },
  bend: { cursor: "ns-resize", words: "Drag to bend the trend alone" },
  swing: { cursor: "ns-resize", words: "Drag up for more, down for less" },
  pin: { cursor: "pointer", words: "" },
  empty: { cursor: "crosshair", words: "" },
};
