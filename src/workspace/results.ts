import type { EditList } from "../edits/registry.ts";
import { rowsKey } from "../edits/terms.ts";
import type { Result } from "../evaluate/evaluator.ts";
import type { Context } from "./context.ts";
import type { Attempt } from "./failure.ts";
import { type Revision, revisionOf } from "./scenario.ts";

/** During a drag the network waits for the pointer to rest this long, so that it never slows the preview. */
const REST_MS = 70;
/** A backend that settles a drag within two frames needs no previews. */
const KEEPING_UP_MS = 34;
/** The preview's part of the progress bar. */
const PREVIEW_SHARE = 0.1;

/** Keeps a scenario's result in step with its edits: first a preview, then the settled result. */
export function createResults(context: Context) {
  const { get, set } = context;
  /** Counts changes of revision or scenario. Only work for the latest may be shown. */
  let changes = 0;
  let latestPreview = 0;
  /** What a drag is waiting for. */
  let inFlight: "preview" | "result" | null = null;
  let keepingUp = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  /** The settled result, until it has been stored. */
  let unstored: { list: EditList; request: number } | null = null;
  let storing: Promise<void> = Promise.resolve();

  context.store.subscribe((now, before) => {
    if (now.list === before.list && now.key === before.key) return storeResult();
    changes++;
    const { comparison, result, failure } = now;
    set({
      result: result.partial ? { ...result, partial: undefined } : result,
      pending: true,
      progress: null,
      failure: now.key === before.key ? failure : null,
      comparison: comparison?.edits === now.list.edits && now.file === before.file ? comparison : null,
    });
    // A drag waits for the work in flight, or a slow preview would never appear. Anything else ends it.
    if (!inFlight || !now.beforeGesture) begin();
  });

  function begin(): void {
    clearTimeout(timer);
    if (get().beforeGesture && keepingUp) {
      inFlight = "result";
      timer = setTimeout(() => {
        keepingUp = false;
        begin();
      }, 1.5 * KEEPING_UP_MS);
      void settle();
    } else {
      inFlight = "preview";
      void context.settler.stop();
      void preview();
    }
  }

  async function preview(): Promise<void> {
    const { previewer, settler } = context;
    const { key, list, stored, beforeGesture } = get();
    const [started, turn] = [changes, ++latestPreview];
    const outcome = await context.tracked(
      (request) => (stored ? previewer.recall(list, stored.packed) : previewer.evaluate(list, request)),
      ({ share }) => !beforeGesture && started === changes && set({ progress: PREVIEW_SHARE * share }),
    );
    const rowsChange = outcome.value && rowsKey(list) !== rowsKey(get().result.list);
    const originals = rowsChange ? (await previewer.seriesFor(list)).value : undefined;
    if (latestPreview !== turn) return;
    inFlight = null;
    if (stored && outcome.failure?.kind === "input") {
      if (started === changes) set({ stored: null });
      context.notify({ tone: "info", message: `${outcome.failure.message} The edits were applied afresh.` });
      return begin();
    }

    const now = get();
    const final = stored !== null || list.edits.length === 0;
    if (started === changes || (now.beforeGesture && now.key === key)) show(list, outcome, final, originals);
    if (started !== changes) return begin();
    const pieces = outcome.value?.pieces;
    for (const evaluator of [previewer, settler]) if (pieces) void evaluator.adopt(pieces);
    if (outcome.failure || final) return set({ pending: false, progress: null });
    timer = setTimeout(() => void settle(), now.beforeGesture ? REST_MS : 0);
  }

  async function settle(): Promise<void> {
    const { list } = get();
    const [started, turn, startTime, live] = [
      changes,
      latestPreview,
      performance.now(),
      inFlight === "result",
    ];
    const { request, outcome } = await context.tracked(
      async (request) => ({ request, outcome: await context.settler.evaluate(list, request) }),
      ({ share, partial }) => {
        const progress = PREVIEW_SHARE + (1 - PREVIEW_SHARE) * share;
        if (started === changes) set({ progress, result: { ...get().result, partial } });
      },
    );
    if (turn !== latestPreview || (started !== changes && !live)) return;
    const rowsChange = outcome.value && rowsKey(list) !== rowsKey(get().result.list);
    clearTimeout(timer);
    inFlight = null;
    keepingUp = !rowsChange && performance.now() - startTime < KEEPING_UP_MS && outcome.value !== undefined;
    // Only a preview brings the new rows with it.
    if (rowsChange) return begin();
    show(list, outcome, true);
    if (started !== changes) return begin();
    if (outcome.value?.pieces) {
      void context.previewer.adopt(outcome.value.pieces);
      unstored = { list, request };
      storeResult();
    }
    set({ pending: false, progress: null });
  }

  /** After a failure the scenario's last good result stays. */
  function show(
    list: EditList,
    { value, failure }: Attempt<Result>,
    settled: boolean,
    originals = get().result.originals,
  ): void {
    if (value)
      set({
        result: { list, originals, edited: value.series, report: value.report, settled },
        failure: null,
      });
    else if (failure.kind !== "superseded") set({ failure });
  }

  function storeResult(): void {
    const { list, beforeGesture } = get();
    if (unstored?.list !== list || beforeGesture) return;
    storing = context.settler.pack(unstored.request).then((packed) => void (packed && keep(list, packed)));
    unstored = null;
  }

  /** Gives a packed result to the revision that it came from, wherever that stands by now. */
  function keep(list: EditList, packed: string): void {
    const kept = <One extends Revision>(one: One): One =>
      one.list === list ? { ...one, stored: { packed } } : one;
    // Results are large, and those of other steps can be worked out again.
    const bare = (one: Revision): Revision => (one.stored?.opened ? one : revisionOf(one.list));
    const state = get();
    const { beforeGesture, others, past, future } = state;
    set({
      stored: kept(state).stored,
      beforeGesture: beforeGesture && kept(beforeGesture),
      others: others.some((other) => other.list === list) ? others.map(kept) : others,
      past: past.map(bare),
      future: future.map(bare),
    });
  }

  /** Works the edits out afresh, after the models have changed. */
  function rework(): void {
    for (const evaluator of [context.previewer, context.settler]) void evaluator.forget();
    set({ ...revisionOf({ ...get().list }), comparison: null });
  }

  /** Resolves once the result is final, and stored in its revision. */
  async function settled(): Promise<void> {
    do {
      await new Promise<void>((resolve) => {
        if (!get().pending) return resolve();
        const unsubscribe = context.store.subscribe(({ pending }) => pending || resolve(unsubscribe()));
      });
      await storing;
    } while (get().pending);
  }

  return { rework, settled };
}

export type Results = ReturnType<typeof createResults>;
