import { proxy, transfer, wrap } from "comlink";
import type { CheckService } from "../../src/workspace/services/checker.ts";
import type { Remote, Services, Start } from "../../src/workspace/services.ts";
import editorWorker from "../../workers/editor.worker.ts?worker&url";

/** Starts workers from a script. */
export function starter<Service>(script: string, name = ""): Start<Service> {
  return (onStop) => {
    const worker = new Worker(script, { type: "module", name });
    const ended = new AbortController();
    const { signal } = ended;
    worker.addEventListener("error", ({ message }) => onStop(message ?? "it could not be loaded"), {
      signal,
    });
    worker.addEventListener("message", ({ data }) => {
      // The worker holds that lock until it ends.
      if (data?.lock)
        navigator.locks
          .request(data.lock, { signal }, () => signal.aborted || onStop("it ended"))
          .catch(() => undefined);
    });
    const end = (): void => {
      ended.abort();
      worker.terminate();
    };
    return { service: connect<Service>(worker), end };
  };
}

function connect<Service>(worker: Worker): Remote<Service> {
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

export const startEvaluator: Services["startEvaluator"] = (name) => starter(editorWorker, name);
export const startChecker: Start<CheckService> = starter(editorWorker, "check");
export const startFiles: Services["startFiles"] = starter(editorWorker, "files");
