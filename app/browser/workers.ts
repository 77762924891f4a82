import { proxy, transfer, wrap } from "comlink";
import type { Remote, Services } from "../../src/workspace/services.ts";
import editorWorker from "../../workers/editor.worker.ts?worker&url";

/** A worker's service. `onStop` is told if the worker dies. */
export function connect<Service>(worker: Worker, onStop: (cause: string) => void): Remote<Service> {
  worker.addEventListener("error", ({ message }) => onStop(message ?? "it could not be loaded"));
  const remote = wrap<Record<string, (...args: unknown[]) => unknown>>(worker);
  const method =
    (name: string) =>
    (...args: unknown[]) =>
      remote[name](...args.map(sendable));
  return new Proxy({}, { get: (_, name: string) => method(name) }) as Remote<Service>;
}

function sendable(argument: unknown): unknown {
  if (argument instanceof MessagePort) return transfer(argument, [argument]);
  return typeof argument === "function" ? proxy(argument) : argument;
}

function startWorker(name: string): Worker {
  return new Worker(editorWorker, { type: "module", name });
}

export const startEvaluator: Services["startEvaluator"] = (name, onStop) =>
  connect(startWorker(name), onStop);

export const startFiles: Services["startFiles"] = (onStop) => {
  const worker = startWorker("files");
  return { files: connect(worker, onStop), end: () => worker.terminate() };
};
