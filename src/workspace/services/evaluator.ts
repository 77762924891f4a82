import type { Piece } from "../../cache/cache.ts";
import type { Dataset } from "../../data/dataset.ts";
import type { Series } from "../../data/series.ts";
import { indexedAs, seriesFor } from "../../edits/placing.ts";
import type { EditList, EditOf } from "../../edits/registry.ts";
import type { Fitted } from "../../edits/replay.ts";
import type { Totals } from "../../edits/several.ts";
import { totalsAmong } from "../../edits/several.ts";
import { rowsKey } from "../../edits/terms.ts";
import { withCalendar } from "../../evaluate/calendar.ts";
import type { Dragged } from "../../evaluate/dragging.ts";
import { evaluateDragged } from "../../evaluate/dragging.ts";
import type { Frame, Result, RunOptions, Values } from "../../evaluate/evaluator.ts";
import { Evaluator } from "../../evaluate/evaluator.ts";
import type { Offer } from "../../evaluate/offers.ts";
import type { Exported, ExportOptions } from "../../export/export.ts";
import type { Table } from "../../io/table.ts";
import type { HolidaySuggestion } from "../../library/suggest-holidays.ts";
import type { Networks } from "../../model/networks/networks.ts";
import type { Backend } from "../../model/onnx/session.ts";
import type { TextDownload } from "../../model/onnx/text-download.ts";
import type { Pool } from "../../model/pool.ts";
import { inSteps } from "../../progress.ts";
import { packResult, unpackResult } from "../../project/result.ts";
import type { OtherSheets } from "../../project/sheets.ts";
import { type Attempt, attempt } from "../failure.ts";
import type { Stored } from "../scenario.ts";
import { appliedList } from "../scenario.ts";
import type { Transfer } from "../services.ts";
import type { Shape } from "./borrowed-shape.ts";
import type { HolidaySources } from "./holiday-sources.ts";
import type { Imported, NoteSource } from "./note-reading.ts";

export type ModelStatus = (
  | { state: "loading" }
  | { state: "ready"; backend: Backend }
  /** One of the extra networks failed, and the prior does its work. */
  | { state: "partial"; backend: Backend; message: string }
  | { state: "failed"; message: string }
) & {
  /** The name of the user's own denoiser, while it is in use. */
  own?: string;
  /** Whether the text encoder is at hand. */
  text?: boolean;
};

/** Where the networks come from. */
export interface ModelSource {
  networks(): Promise<Networks>;
  readonly pool?: Pool;
  useDenoiser(file: File | null): Promise<void>;
  getText(folder: readonly File[] | null, download: TextDownload): Promise<void>;
  /** Takes note of a network that failed. */
  lose(error: unknown): void;
}

export interface Progress {
  /** The number that the workspace gave its request. */
  readonly request: number;
  readonly share: number;
  readonly partial?: Values;
  /** A step of a redraw's reverse loop. Such news says nothing of the share. */
  readonly frame?: Frame;
}

/** `macros` is set for a workbook that must be named .xlsm. */
export type Written = Exported & { readonly macros: boolean };

export interface Evaluated extends Dragged {
  /** The pieces of work that it is made of, if they are final. */
  readonly pieces?: readonly Piece[];
  /** The file's series on its rows, unless the workspace has those already. */
  readonly originals?: readonly Series[];
}

interface EvaluateOptions {
  readonly dragged: number | null;
  /** Whether the list is the start of a longer one. */
  readonly partial: boolean;
  /** The `rowsKey` of the series that the workspace has. */
  readonly rows: string | null;
  /** Whether the steps of the reverse loop are sent as they are taken. */
  readonly steps?: boolean;
}

/** How long work may run before newer requests get a hearing. */
const SLICE_MS = 25;
const PROGRESS_MS = 200;

// The date parser is large, and few documents have notes.
const noteReading = () => import("./note-reading.ts");

/** An evaluator as the workspace sees it. A new request ends the one before, so the newest always wins. */
export class EvaluatorService {
  private evaluator: Promise<Evaluator> | null = null;
  private table: Promise<Table> | null = null;
  private models: ModelSource | null = null;
  private download = new AbortController();
  private onProgress: (progress: Progress) => void = () => undefined;
  private running = new AbortController();
  private lastPause = 0;
  private last: { request: number; pack: () => string } | null = null;

  constructor(
    private readonly transfer: Transfer,
    private readonly openModels: (
      forced: Backend | null,
      onStatus: (status: ModelStatus) => void,
    ) => ModelSource,
  ) {}

  listen(onProgress: (progress: Progress) => void): void {
    this.onProgress = onProgress;
  }

  /** Without this call before `open`, results come from the prior alone. */
  loadModel(forced: Backend | null, onStatus: (status: ModelStatus) => void): void {
    this.models = this.openModels(forced, onStatus);
  }

  /** Puts a user's denoiser in place of the shipped one, or without a file goes back. */
  useDenoiser(file: File | null): Promise<Attempt<void>> {
    return attempt(async () => this.models?.useDenoiser(file));
  }

  /** Takes the text encoder from among the files of a folder, or without any from the cache or the hub. */
  getTextModel(folder: readonly File[] | null, request: number): Promise<Attempt<void>> {
    this.stopDownload();
    this.download = new AbortController();
    const onDownload = inSteps((share) => this.onProgress({ request, share }));
    return attempt(async () => this.models?.getText(folder, { onDownload, signal: this.download.signal }));
  }

  stopDownload(): void {
    this.download.abort();
  }

  /** Forgets all finished work, so that the models as they are now do it again. */
  forget(): void {
    this.stop();
    this.evaluator &&= this.evaluator.then(({ dataset }) => this.evaluatorOf(dataset));
  }

  /** Takes the table that is waiting at `port`, and resolves once it has arrived. */
  async open(port: MessagePort): Promise<void> {
    this.stop();
    this.last = null;
    const arrival = new Promise<Table>((resolve, reject) => {
      port.onmessage = ({ data }) => resolve(data);
      port.onmessageerror = () => reject(new Error("there was too little memory for the table"));
    }).finally(() => port.close());
    this.table = arrival;
    this.evaluator = arrival.then((table) => this.evaluatorOf(table));
    await arrival;
  }

  stop(): void {
    this.running.abort();
  }

  seriesFor(list: EditList): Promise<Attempt<readonly Series[]>> {
    return attempt(async () => seriesOf(await this.currentEvaluator(), list));
  }

  fit(list: EditList): Promise<Attempt<Fitted>> {
    return attempt(async () =>
      (await import("../../edits/replay.ts")).fitToFile(
        list,
        await withCalendar(await this.currentTable(), list.calendar),
      ),
    );
  }

  placeNote(list: EditList, note: EditOf<"note">): Promise<Attempt<EditOf<"note"> | null>> {
    return attempt(async () =>
      (await noteReading()).dated(note, await (await this.currentEvaluator()).datasetFor(list)),
    );
  }

  suggestHolidays(): Promise<Attempt<HolidaySuggestion>> {
    return attempt(async () =>
      (await import("../../library/suggest-holidays.ts")).suggestHolidays(await this.currentTable()),
    );
  }

  holidaySources(country: string): Promise<Attempt<HolidaySources>> {
    return attempt(async () =>
      (await import("./holiday-sources.ts")).holidaySources(await this.currentTable(), country),
    );
  }

  /** What `like` needs to resample a list's result in the shape of another file's `column`, or else of its first. */
  shapeOf(list: EditList, step: string, file: Blob, column: string): Promise<Attempt<Shape>> {
    return attempt(async () => {
      const dataset = await (await this.currentEvaluator()).datasetFor(list);
      return (await import("./borrowed-shape.ts")).borrowShape(dataset, step, file, column);
    });
  }

  totals(): Promise<Attempt<Totals>> {
    return attempt(async () => totalsAmong((await this.currentTable()).series));
  }

  textColumns(): Promise<Attempt<string[]>> {
    return attempt(async () => (await noteReading()).textColumnsOf(await this.currentTable()));
  }

  importNotes(list: EditList, column: string, source: NoteSource): Promise<Attempt<Imported>> {
    return attempt(async () => {
      const series = seriesFor(column, (await (await this.currentEvaluator()).datasetFor(list)).series);
      return (await noteReading()).importNotes(await this.currentTable(), series, source);
    });
  }

  async evaluate(
    list: EditList,
    request: number,
    { dragged, partial, rows, steps }: EvaluateOptions,
  ): Promise<Attempt<Evaluated>> {
    const outcome = await this.run(request, async (evaluator, options): Promise<Evaluated> => {
      const onStep = steps
        ? (frame: Frame): void => this.onProgress({ request, share: 0, frame })
        : undefined;
      const evaluate = (tried: EditList): Promise<Result> =>
        evaluator.evaluate(tried, { ...options, onStep, partial, lenient: true });
      const result =
        dragged === null
          ? { ...(await evaluate(list)), changes: [] }
          : await evaluateDragged(evaluate, list, dragged);
      const applied = appliedList({ list, refusals: result.refusals });
      const originals = (await evaluator.datasetFor(applied)).series;
      const shown =
        rowsKey(applied) === rows ? result : { ...result, originals: await seriesOf(evaluator, applied) };
      if (!this.models) return shown;
      const { pieces } = evaluator.cache;
      this.last = { request, pack: () => packResult(result, pieces, originals) };
      return { ...shown, pieces };
    });
    if (outcome.failure) return outcome;
    // The evaluator may keep these arrays, so it is copies that are given away.
    const series = outcome.value.series.map((one) => ({ ...one, values: one.values.slice() }));
    return this.transfer(
      { value: { ...outcome.value, series } },
      series.map(({ values }) => values.buffer),
    );
  }

  /** The first step of the reverse loop that a list still needs, and no more. Null if it needs none. */
  async firstStep(list: EditList): Promise<Attempt<Frame | null>> {
    let first: Frame | null = null;
    const outcome = await this.run(0, async (evaluator, options) => {
      const onStep = (frame: Frame): void => {
        first = frame;
        throw new DOMException("One step is enough.", "AbortError");
      };
      await evaluator.evaluate(list, { ...options, onStep, partial: true, lenient: true });
      return null;
    });
    return first ? { value: first } : outcome;
  }

  /** The result of a request as a project stores it, or null if a later one has taken its place. */
  pack(request: number): string | null {
    return this.last?.request === request ? this.last.pack() : null;
  }

  /** A stored result, or without one the prior's own answer. It disturbs no other work. */
  recall(list: EditList, stored: Stored | null): Promise<Attempt<Evaluated>> {
    return attempt(async () => {
      const evaluator = await this.currentEvaluator();
      const result = stored
        ? {
            ...(await unpackResult(stored.packed, appliedList({ list, ...stored }), evaluator.dataset)),
            refusals: stored.refusals,
          }
        : await new Evaluator(evaluator.dataset, {}).evaluate(list, { lenient: true });
      const applied = appliedList({ list, ...result });
      return {
        ...result,
        changes: [],
        originals: rowsKey(applied) ? await seriesOf(evaluator, applied) : undefined,
      };
    });
  }

  offers(list: EditList): Promise<Attempt<Offer[]>> {
    return this.run(0, (evaluator, options) => evaluator.offers(list, options));
  }

  /** The result of each list in turn. */
  evaluateEach(lists: readonly EditList[], request: number): Promise<Attempt<Result[]>> {
    return this.run(request, async (evaluator, options) => {
      const results: Result[] = [];

      const overall: RunOptions["onProgress"] = (share) =>
        options.onProgress?.((results.length + share) / lists.length);
      for (const list of lists)
        results.push(await evaluator.evaluate(list, { ...options, onProgress: overall, aside: true }));
      return results;
    });
  }

  async adopt(pieces: readonly Piece[]): Promise<void> {
    (await this.currentEvaluator()).cache.pieces = pieces;
  }

  export(
    list: EditList,
    result: Result,
    options: ExportOptions,
    others: OtherSheets = { sheets: [], scenario: "" },
  ): Promise<Attempt<Written>> {
    return attempt(async () => {
      const [evaluator, table, { exportResult }, { allowsMacros }, { editedSheets, remarksOnSheets }] =
        await Promise.all([
          this.currentEvaluator(),
          this.currentTable(),
          import("../../export/export.ts"),
          import("../../io/xlsx/macros.ts"),
          import("../../project/sheets.ts"),
        ]);
      const { sheets = [], warnings = [] } = table.sheets
        ? await editedSheets(
            (table.workbook ?? table.layout).bytes,
            others,
            (await this.models?.networks()) ?? {},
          )
        : {};
      const exported = exportResult(table, await evaluator.datasetFor(list), list, result, options, sheets);
      const isWorkbook = options.format === "xlsx";
      return {
        ...exported,
        warnings: [
          ...remarksOnSheets(
            others,
            table,
            table.workbook ? isWorkbook && !exported.valuesOnly : options.format !== "log",
          ),
          ...warnings,
          ...exported.warnings,
        ],
        macros: isWorkbook && allowsMacros(exported.bytes),
      };
    });
  }

  private run<Value>(
    request: number,
    work: (evaluator: Evaluator, options: RunOptions) => Promise<Value>,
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
          this.onProgress({ request, share, partial });
        }
        return this.pause();
      },
    };
    this.lastPause = performance.now();
    return attempt(async () => work(await this.currentEvaluator(), options));
  }

  private currentTable(): Promise<Table> {
    return this.table ?? Promise.reject(new Error("no file is open"));
  }

  private currentEvaluator(): Promise<Evaluator> {
    return this.evaluator ?? Promise.reject(new Error("no file is open"));
  }

  private async evaluatorOf(dataset: Dataset): Promise<Evaluator> {
    const networks = (await this.models?.networks()) ?? {};
    return new Evaluator(dataset, this.yielding(networks), {
      pool: this.models?.pool,
      onModelLost: (error) => this.models?.lose(error),
    });
  }

  private yielding(networks: Networks): Networks {
    const politely =
      <Input>(network: (input: Input) => Promise<Float32Array>) =>
      async (input: Input) => {
        const { signal } = this.running;
        await this.pause();
        signal.throwIfAborted();
        return network(input);
      };
    return Object.fromEntries(Object.entries(networks).map(([name, network]) => [name, politely(network)]));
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

/** The file's series on a list's rows, as an edit that is added to it will count them. */
async function seriesOf(evaluator: Evaluator, list: EditList): Promise<Series[]> {
  return (await evaluator.datasetFor(list)).series.map((series) => indexedAs(series, 2));
}
