import { proxy, type Remote, wrap } from "comlink";
import type { EditorService } from "../../workers/editor-service.ts";
import { notifyError } from "./notices.ts";
import { useResults } from "./results.ts";

function startWorker(): Remote<EditorService> {
  const worker = new Worker(new URL("../../workers/editor.worker.ts", import.meta.url), { type: "module" });
  worker.addEventListener("error", ({ message }) => {
    notifyError(
      `Part of the editor stopped (${message ?? "it could not be loaded"}). Save your edit list, then reload the page.`,
    );
  });
  return wrap<EditorService>(worker);
}

/** Has no network, so it is always free to answer within a frame. */
export const previewer = startWorker();
export const settler = startWorker();

export function loadModel(): void {
  const asked = new URLSearchParams(location.search).get("backend");
  void settler.loadModel(
    asked === "wasm" || asked === "webgpu" ? asked : null,
    proxy((model) => useResults.setState({ model })),
  );
}
