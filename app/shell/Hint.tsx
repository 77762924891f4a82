import type { ReactElement } from "react";
import { useView, type ViewState } from "../view.ts";

function hintFor({ tool, span, selected, cursor, side, horizon, touch }: ViewState): string {
  const zooming = touch ? "Pinch to zoom." : "Scroll to zoom.";
  if (tool === "pan") return `Drag to pan. ${zooming}`;
  if (tool === "line") return "Drag from one end of the trend to the other. Your detail stays.";
  if (tool === "sketch") return "Sketch the level that the series should follow. Your detail stays.";
  if (tool === "rough") return "Sketch the forecast that you expect. It is refined when you let go.";
  if (horizon !== null) return "Let go to forecast this far.";
  if (side === "components")
    return "Drag the trend to bend it. Drag the season or the noise up or down to scale it.";
  if (side === "forecast" && !span && selected === null)
    return "Drag the arrow at the end of the series to extend it.";
  if (side === "links" && !span && cursor === null)
    return "Drag a line up or down. Whatever follows it moves in its own lane.";
  if (side === "notes" && !span)
    return selected === null
      ? "Type what you know. Drag sideways first if it has no date."
      : "Drag a note’s label to move it, or its dashed line to change how much.";
  if (side === "notes") return "A note without a date is about the selection.";
  if (selected !== null) return "Drag its handles, or type its numbers.";
  if (span) return "Type a total or “+8%”, or drag the level line to set the average.";
  if (cursor !== null) return "← → move, Shift selects, ↑ ↓ change the value, Enter types it.";
  return `Drag the line up or down. Drag sideways to select. ${zooming}`;
}

/** One line that names what can be done right now. */
export function Hint(): ReactElement {
  return <p id="hint">{useView(hintFor)}</p>;
}
