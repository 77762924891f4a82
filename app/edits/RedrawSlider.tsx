import { type ReactElement, useSyncExternalStore } from "react";
import { ShareInput } from "../controls/fields.tsx";
import { subscribeToAll } from "../workspace.ts";
import { currentRedraw, slideRedraw } from "./redraw.ts";

export function RedrawSlider(): ReactElement {
  const redraw = useSyncExternalStore(subscribeToAll, currentRedraw);
  return (
    <div
      className={redraw > 0 ? "redraw on" : "redraw"}
      title="How much of the detail around a drag, or in a span, the model draws anew"
    >
      <span aria-hidden>Keep my detail</span>
      <ShareInput
        aria-label="Redraw"
        aria-valuetext={redraw > 0 ? `${Math.round(100 * redraw)}%` : "Keep my detail"}
        value={redraw}
        onSlide={slideRedraw}
      />
      <span aria-hidden>Redraw</span>
    </div>
  );
}
