import type { ReactElement } from "react";
import type { ModelStatus } from "../../workers/editor-service.ts";
import { useResults } from "../state/results.ts";
import { useView, type ViewState } from "../state/view.ts";

function hintFor({ tool, span, selected }: ViewState): string {
  if (tool === "pan") return "Drag to pan. Scroll to zoom.";
  if (tool === "line") return "Drag from one end of the trend to the other. Seasons and texture stay.";
  if (tool === "sketch") return "Sketch the level that the series should follow. Seasons and texture stay.";
  if (selected !== null) return "Drag its handles or type its numbers. Delete removes it; Escape deselects.";
  if (span)
    return "Type a total or “+8%”, drag the dashed line to set the average, or drag the grip to shift the span.";
  return "Drag the curve up or down to pin a point. Drag across a span to select it. Scroll to zoom; Space and drag to pan.";
}

function describe(model: ModelStatus): string {
  if (model.state === "loading") return "Loading the model; previews work already";
  if (model.state === "ready") return `Model running on ${model.backend === "webgpu" ? "WebGPU" : "WASM"}`;
  return `Editing goes on without the model, on the fitted prior alone. ${model.message}`;
}

export function Footer(): ReactElement {
  const hint = useView(hintFor);
  const model = useResults((results) => results.model);
  return (
    <footer>
      <p className="hint">{hint}</p>
      <p role="status" className={`model ${model.state}`}>
        {describe(model)}
      </p>
    </footer>
  );
}
