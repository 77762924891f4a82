import type { Denoiser } from "../src/diffusion/denoiser.ts";
import type { EditList } from "../src/edits/schema.ts";
import { Editor } from "../src/engine/editor.ts";
import type { EditedSeries, Memory, Result, RunOptions } from "../src/engine/engine.ts";
import { ModelError, messageOf } from "../src/errors.ts";
import type { Backend } from "../src/runtime/onnx.ts";
import { countAbsentRows } from "../src/table/insert-rows.ts";
import { readTable } from "../src/table/read.ts";
import type { Series } from "../src/table/series.ts";
import type { ReadOptions, Table } from "../src/table/table.ts";
import { loadModel } from "./backends.ts";
import { type Attempt, attempt } from "./failure.ts";

export type ModelStatus =
  { state: "loading" } | { state: "ready"; backend: Backend } | { state: "failed"; message: string };

export interface Progress {
  readonly share: number;
  readonly partial?: EditedSeries;
}

/** How long work may run before newer requests get a hearing. */
const SLICE_MS = 25;
const PROGRESS_MS = 200;

/** The engine as the page sees it. A new request ends the one before, so the newest always wins. */
export class EditorService {
  private table: Table | null = null;
  private editor: Editor | null = null;
  private model: Promise<Denoiser | null> = Promise.resolve(null);
  private onStatus: (status: ModelStatus) => void = () => undefined;
  private running = new AbortController();
  private lastPause = 0;

  /** Until this is called, results come from the prior alone. */
  loadModel(forced: Backend | null, onStatus: (status: ModelStatus) => void): void {
    this.onStatus = onStatus;
    this.editor = null;
    this.model = loadModel(forced, (backend) => onStatus({ state: "ready", backend })).catch((error) =>
      this.dropModel(error),
    );
  }

  read(bytes: Uint8Array, options: ReadOptions): Promise<Attempt<{ table: Table; absentRows: number }>> {
    return attempt(() => {
      const table = readTable(bytes, options);
      return { table, absentRows: countAbsentRows(table) };
    });
  }

  open(table: Table): void {
    this.stop();
    this.table = table;
    this.editor = null;
  }

  stop(): void {
    this.running.abort();
  }

  seriesFor(list: EditList): Promise<Attempt<readonly Series[]>> {
    return attempt(async () => (await this.currentEditor()).tableFor(list).series);
  }

  apply(
    list: EditList,
    onProgress?: (progress: Progress) => void,
  ): Promise<Attempt<Result & { memory?: Memory }>> {
    return this.run(onProgress, async (editor, options) => ({
      ...(await editor.apply(list, options)),
      memory: (await this.model) ? editor.memoryFor(list) : undefined,
    }));
  }

  /** The result of each list in turn. */
  applyEach(
    lists: readonly EditList[],
    onProgress: (progress: Progress) => void,
  ): Promise<Attempt<Result[]>> {
    return this.run(onProgress, async (editor, options) => {
      const results: Result[] = [];
      for (const list of lists) {
        const overall: RunOptions["onProgress"] = (share) =>
          options.onProgress?.((results.length + share) / lists.length);
        results.push(await editor.apply(list, { ...options, onProgress: overall }));
      }
      return results;
    });
  }

  async adopt(list: EditList, memory: Memory): Promise<void> {
    (await this.currentEditor()).adopt(list, memory);
  }

  write(list: EditList, series: readonly EditedSeries[]): Promise<Attempt<Uint8Array<ArrayBuffer>>> {
    return attempt(async () => (await this.currentEditor()).write(list, { series }));
  }

  private run<Value>(
    onProgress: ((progress: Progress) => void) | undefined,
    work: (editor: Editor, options: RunOptions) => Promise<Value>,
  ): Promise<Attempt<Value>> {
    this.stop();
    this.running = new AbortController();
    const { signal } = this.running;
    let lastReport = performance.now();
    const options: RunOptions = {
      signal,
      onProgress: (share, partial) => {
        if (performance.now() - lastReport > PROGRESS_MS) {
          lastReport = performance.now();
          onProgress?.({ share, partial });
        }
        return this.pause();
      },
    };
    this.lastPause = performance.now();
    return attempt(async () => {
      try {
        return await work(await this.currentEditor(), options);
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
        this.model = Promise.resolve(this.dropModel(error));
        return work(await this.currentEditor(), options);
      }
    });
  }

  private async currentEditor(): Promise<Editor> {
    const denoiser = await this.model;
    if (!this.table) throw new Error("no file is open");
    this.editor ??= new Editor(
      this.table,
      denoiser &&
        (async (batch) => {
          const { signal } = this.running;
          await this.pause();
          signal.throwIfAborted();
          return denoiser(batch);
        }),
    );
    return this.editor;
  }

  private dropModel(error: unknown): null {
    this.editor = null;
    this.onStatus({ state: "failed", message: messageOf(error) });
    return null;
  }

  /** Messages only arrive between tasks, and awaiting the network does not end one. */
  private async pause(): Promise<void> {
    if (performance.now() - this.lastPause < SLICE_MS) return;
    await new Promise((resume) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resume(port1.close());
      port2.postMessage(null);
    });
    this.lastPause = performance.now();
  }
}
