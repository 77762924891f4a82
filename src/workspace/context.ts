import { createStore } from "zustand/vanilla";
import type { Attempt, Failure } from "./failure.ts";
import type { EvaluatorService, Progress } from "./services/evaluator.ts";
import type { FileService } from "./services/files.ts";
import type { Remote, Services } from "./services.ts";
import { initialState, type Notice } from "./state.ts";

const PASSING_NOTICE_MS = 9000;

/** What every part of a workspace shares: its state, its workers and its notices. */
export class Context {
  readonly store = createStore(initialState);
  readonly get = this.store.getState;
  readonly set = this.store.setState;
  /** Has no network, so it is always free to answer within a frame. */
  readonly previewer: Remote<EvaluatorService>;
  readonly settler: Remote<EvaluatorService>;
  /** Work that no command waits for. */
  readonly tasks = new Set<Promise<unknown>>();
  private readonly listeners = new Map<number, (progress: Progress) => void>();
  private lastRequest = 0;

  constructor(readonly services: Services) {
    this.previewer = this.startEvaluator("previews");
    this.settler = this.startEvaluator("results");
    void this.settler.loadModel(services.backend, (model) => this.set({ model }));
    this.store.subscribe(({ list, id, notice }, before) => {
      if (list !== before.list && id === before.id && notice?.passing) this.notify(null);
    });
  }

  readonly notify = (notice: Notice | null): void => {
    this.set({ notice });
    if (notice?.passing)
      setTimeout(() => this.get().notice === notice && this.notify(null), PASSING_NOTICE_MS);
  };

  readonly notifyError = (message: string): void => this.notify({ tone: "error", message });

  readonly notifyFailure = (failure: Failure, prefix = ""): void => {
    if (failure.kind !== "superseded") this.notifyError(prefix + failure.message);
  };

  readonly notifyStopped = (cause: string): void =>
    this.notifyError(`Part of the editor stopped (${cause}). Reload the page.`);

  /** Counts `work` among the tasks until it ends. */
  background<Value>(work: Promise<Value>): Promise<Value> {
    this.tasks.add(work);
    return work.finally(() => this.tasks.delete(work));
  }

  /** Numbers a request, and passes on its progress. A callback sent with each would hold a channel until collected. */
  tracked<Value>(
    send: (request: number) => Promise<Value>,
    onProgress: (progress: Progress) => void,
  ): Promise<Value> {
    const request = ++this.lastRequest;
    this.listeners.set(request, onProgress);
    return send(request).finally(() => this.listeners.delete(request));
  }

  /** Runs one job in a worker that ends with it, or at once if `signal` does. */
  withFiles<Value>(
    job: (files: Remote<FileService>) => Promise<Attempt<Value>>,
    signal?: AbortSignal,
  ): Promise<Attempt<Value>> {
    return new Promise((resolve) => {
      const finish = (outcome: Attempt<Value>): void => {
        end();
        resolve(outcome);
      };
      const fail = (cause: unknown): void =>
        finish({
          failure: {
            kind: "fault",
            message: `The reader stopped (${cause}). Reload the page and try again.`,
          },
        });
      const cancel = (): void => finish({ failure: { kind: "superseded" } });
      const { files, end } = this.services.startFiles(fail);
      if (signal?.aborted) return cancel();
      signal?.addEventListener("abort", cancel);
      job(files).then(finish, fail);
    });
  }

  private startEvaluator(name: "previews" | "results"): Remote<EvaluatorService> {
    const evaluator = this.services.startEvaluator(name, this.notifyStopped);
    void evaluator.listen((progress) => this.listeners.get(progress.request)?.(progress));
    return evaluator;
  }
}
