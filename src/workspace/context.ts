import { createStore } from "zustand/vanilla";
import type { Piece } from "../cache/cache.ts";
import type { Attempt, Failure } from "./failure.ts";
import type { EvaluatorService, Progress } from "./services/evaluator.ts";
import type { FileService } from "./services/files.ts";
import type { Remote, Services } from "./services.ts";
import { initialState, type Notice } from "./state.ts";
import { supervised } from "./supervised.ts";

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
  /** The settled work of the result that shows, for a worker that takes the place of one that died. */
  pieces: readonly Piece[] = [];

  constructor(readonly services: Services) {
    this.previewer = this.startEvaluator("previews");
    this.settler = this.startEvaluator("results");
    void this.settler.loadModel(services.backend, (model) => this.set({ model }));
    this.store.subscribe(({ list, id, key, later, notice }, before) => {
      if ((list !== before.list || later !== before.later) && id === before.id && notice?.passing)
        this.notify(null);
      if (notice?.untilChanged && notice === before.notice && (list !== before.list || key !== before.key))
        this.notify(null);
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

  /** Runs one job in a worker that ends with it, or at once if `signal` does. If that dies, another tries once more. */
  withFiles<Value>(
    job: (files: Remote<FileService>) => Promise<Attempt<Value>>,
    signal?: AbortSignal,
    retries = 1,
  ): Promise<Attempt<Value>> {
    return new Promise((resolve) => {
      const finish = (outcome: Attempt<Value> | Promise<Attempt<Value>>): void => {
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
      const { service, end } = this.services.startFiles((cause) =>
        retries > 0 ? finish(this.withFiles(job, signal, retries - 1)) : fail(cause),
      );
      if (signal?.aborted) return cancel();
      signal?.addEventListener("abort", cancel);
      job(service).then(finish, fail);
    });
  }

  private startEvaluator(name: "previews" | "results"): Remote<EvaluatorService> {
    const evaluator = supervised(this.services.startEvaluator(name), {
      setUp: ["listen", "loadModel", "useDenoiser"],
      restore: (successor) => this.restore(successor),
    });
    void evaluator.listen((progress) => this.listeners.get(progress.request)?.(progress));
    return evaluator;
  }

  private async restore(evaluator: Remote<EvaluatorService>): Promise<void> {
    const { file } = this.get();
    if (!file) return;
    await this.withFiles(async (files) => {
      const { port1, port2 } = new MessageChannel();
      const read = await files.read(file.bytes, file.options, () => undefined, port1);
      if (read.value) await evaluator.open(port2);
      return read;
    });
    if (this.get().file === file) await evaluator.adopt(this.pieces);
  }
}
