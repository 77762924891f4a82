import { proxy, type Remote, wrap } from "comlink";
import type { EditorService, Progress } from "../../src/workspace/services/evaluator.ts";
import type { Attempt } from "../../src/workspace/failure.ts";
import type { FileService } from "../../src/workspace/services/files.ts";
import { notifyError } from "../state/notices.ts";
import { useResults } from "../state/results.ts";

function startWorker(name: string): Worker {
  return new Worker(
    new URL("../../workers/editor.worker.ts", import.meta.url),
    /* @vite-ignore */ { type: "module", name },
  );
}

const listeners = new Map<number, (progress: Progress) => void>();
let lastRequest = 0;

/** Tells the person if a worker that should last stops. */
export function watched(worker: Worker): Worker {
  worker.addEventListener("error", ({ message }) => {
    notifyError(`Part of the editor stopped (${message ?? "it could not be loaded"}). Reload the page.`);
  });
  return worker;
}

function startEditor(name: string): Remote<EditorService> {
  const service = wrap<EditorService>(watched(startWorker(name)));
  void service.listen(proxy((progress) => listeners.get(progress.request)?.(progress)));
  return service;
}

/** Has no network, so it is always free to answer within a frame. */
export const previewer = startEditor("previews");
export const settler = startEditor("results");

/** Numbers a request, and passes on its progress. A comlink proxy for each would hold a channel until collected. */
export async function tracked<Value>(
  send: (request: number) => Promise<Value>,
  onProgress: (progress: Progress) => void,
): Promise<Value> {
  const request = ++lastRequest;
  listeners.set(request, onProgress);
  return send(request).finally(() => listeners.delete(request));
}

/** Runs one job in a worker that ends with it, or at once if `signal` does. */
export function withFiles<Value>(
  job: (files: Remote<FileService>) => Promise<Attempt<Value>>,
  signal?: AbortSignal,
): Promise<Attempt<Value>> {
  const worker = startWorker("files");
  return new Promise<Attempt<Value>>((resolve) => {
    const fail = (cause: string): void =>
      resolve({
        failure: { kind: "fault", message: `The reader stopped (${cause}). Reload the page and try again.` },
      });
    if (signal?.aborted) resolve({ failure: { kind: "superseded" } });
    signal?.addEventListener("abort", () => resolve({ failure: { kind: "superseded" } }));
    worker.addEventListener("error", ({ message }) => fail(message ?? "it could not be loaded"));
    job(wrap<FileService>(worker)).then(resolve, (error) => fail(`${error}`));
  }).finally(() => worker.terminate());
}

export function loadModel(): void {
  const asked = new URLSearchParams(location.search).get("backend");
  void settler.loadModel(
    asked === "wasm" || asked === "webgpu" ? asked : null,
    proxy((model) => useResults.setState({ model })),
  );
}
