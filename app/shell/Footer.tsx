import { FileSearch } from "lucide-react";
import type { ReactElement } from "react";
import { counted } from "../../src/phrases.ts";
import type { ModelStatus } from "../../src/workspace/services/evaluator.ts";
import { useWorkspace, workspace } from "../workspace.ts";

function describe(model: ModelStatus): string {
  if (model.state === "loading") return "Loading the model; you can edit already";
  if (model.state === "failed")
    return `Editing goes on without the model, so new values are less lifelike. ${model.message}`;
  const running = `${model.own ? `Your model ${model.own}` : "Model"} running on ${model.backend === "webgpu" ? "WebGPU" : "WASM"}`;
  return model.state === "ready"
    ? running
    : `${running}; one part failed, so the file’s own pattern does its work`;
}

export function Footer(): ReactElement {
  const file = useWorkspace((state) => state.file);
  const model = useWorkspace((state) => state.model);
  return (
    <footer>
      {file && (
        <button
          type="button"
          className="guesses"
          title="See or correct how the file is read"
          onClick={() => workspace.setCorrecting(true)}
        >
          <FileSearch />
          <span>
            {counted(file.table.rows, "row")}; {file.table.summary}
          </span>
        </button>
      )}
      <p
        role="status"
        className={`model ${model.state}`}
        title={model.state === "partial" ? model.message : undefined}
      >
        {describe(model)}
      </p>
      {model.own && (
        <button type="button" className="link" onClick={() => void workspace.chooseDenoiser(null)}>
          Use Reweave’s model
        </button>
      )}
    </footer>
  );
}
