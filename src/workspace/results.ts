import type { Piece } from "../cache/cache.ts";
import type { EditList } from "../edits/registry.ts";
import { rowsKey } from "../edits/terms.ts";
import type { Dragged } from "../evaluate/dragging.ts";
import type { Refusal } from "../evaluate/state.ts";
import { isRedrawn } from "../evaluate/takes.ts";
import { carriedOver } from "./comparison.ts";
import type { Context } from "./context.ts";
import type { Attempt } from "./failure.ts";
import { assumeTotals, totalsIfKnown } from "./groups/curve.ts";
import { withKinds } from "./kinds.ts";
import type { Revision, Stored } from "./scenario.ts";
import { appliedList, revisionOf, shownList } from "./scenario.ts";
import type { Evaluated } from "./services/evaluator.ts";
import type { Steps } from "./steps.ts";

/** During a drag the network waits for the pointer to rest this long, so that it never slows the preview. */
const REST_MS = 70;
/** A backend that settles a drag within two frames needs no previews. */
const KEEPING_UP_MS = 34;
/** The preview's part of the progress bar. */
const PREVIEW_SHARE = 0.1;

/**
 * Keeps a scenario's result in step with its edits: first a preview, then the settled result. While the list is
 * rewound those are of the edits that show, and the whole list follows once no gesture is in progress.
 */
export function createResults(
  context: Context,
  steps: Steps,
  onDragged: (list: EditList, outcome: Dragged) => boolean,
) {
  const { get, set } = context;
  /** Counts changes of revision or scenario. Only work for the latest may be shown. */
  let changes = 0;
  let latestPreview = 0;
  /** What a drag is waiting for. */
  let inFlight: "preview" | "result" | null = null;
  let keepingUp = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  /** The settled result, until it has been stored. */
  let unstored: { list: EditList; request: number; refusals: readonly Refusal[] } | null = null;
  let storing: Promise<void> = Promise.resolve();

  context.store.subscribe((now, before) => {
    const { result, failure } = now;
    const released = before.beforeGesture !== null && now.beforeGesture === null;
    // What a gesture leaves for its end: the later edits, a value that stopped at a limit, and ways out of a clash.
    const unfinished =
      released &&
      (now.later > 0 || result.stoppedBy !== undefined || result.amended || result.refusals.length > 0);
    if (now.list === before.list && now.key === before.key && now.later === before.later && !unfinished)
      return storeResult();
    changes++;
    set({
      result: result.partial ? { ...result, partial: undefined } : result,
      pending: true,
      progress: null,
      offers: [],
      failure: now.key === before.key ? failure : null,
      comparison: now.file === before.file ? carriedOver(now) : null,
    });
    // A drag waits for the work in flight, or a slow preview would never appear. Anything else ends it.
    if (!inFlight || !now.beforeGesture) begin();
    else if (inFlight === "preview") steps.peek();
  });

  function begin(): void {
    clearTimeout(timer);
    const { beforeGesture, list, dragged } = get();
    // A redraw takes many passes, however quickly the last result came.
    if (beforeGesture && keepingUp && !isRedrawn(list.edits[dragged ?? -1])) {
      inFlight = "result";
      timer = setTimeout(() => {
        keepingUp = false;
        begin();
      }, 1.5 * KEEPING_UP_MS);
      void settle(shownList(get()));
    } else {
      inFlight = "preview";
      if (!steps.peek()) void context.settler.stop();
      void preview();
    }
  }

  async function preview(): Promise<void> {
    const { previewer, settler } = context;
    const { key, later, beforeGesture, dragged } = get();
    const [list, stored] = [shownList(get()), later > 0 ? null : get().stored];
    const [started, turn] = [changes, ++latestPreview];
    const outcome = await context.tracked(
      (request) =>
        stored
          ? previewer.recall(list, stored)
          : previewer.evaluate(list, request, { dragged, partial: later > 0, rows: rowsShown() }),
      ({ share }) => !beforeGesture && started === changes && set({ progress: PREVIEW_SHARE * share }),
    );
    if (latestPreview !== turn) return;
    inFlight = null;
    if (stored && outcome.failure?.kind === "input") {
      if (started === changes) set({ stored: null });
      context.notify({ tone: "info", message: `${outcome.failure.message} The edits were applied afresh.` });
      return begin();
    }
    const now = get();
    const final = stored !== null || get().list.edits.length === 0;
    if (started === changes || (now.beforeGesture && now.key === key && now.later === later))
      show(list, outcome, final, later === 0);
    // Work that another request cut short has left the old result, which must not pass for this one.
    if (started !== changes || outcome.failure?.kind === "superseded") return begin();
    // Waiting for the networks would leave time for the next action to cut the drag short.
    if (outcome.value?.changes.length && !now.beforeGesture && onDragged(list, outcome.value)) return;
    const pieces = outcome.value?.pieces;
    if (pieces) handOut(pieces, previewer, settler);
    if (outcome.failure || final) return finish();
    timer = setTimeout(() => void settle(list), now.beforeGesture ? REST_MS : 0);
  }

  async function settle(list: EditList): Promise<void> {
    const { dragged, later } = get();
    const isWhole = list === get().list;
    const isShown = later === 0 || !isWhole;
    const [started, turn, startTime, live] = [
      changes,
      latestPreview,
      performance.now(),
      inFlight === "result",
    ];
    const showStep = isShown ? steps.follow() : null;
    const options = {
      dragged: isShown ? dragged : null,
      partial: !isWhole,
      rows: isShown ? rowsShown() : null,
      steps: showStep !== null,
    };
    const { request, outcome } = await context.tracked(
      async (request) => ({ request, outcome: await context.settler.evaluate(list, request, options) }),
      ({ share, partial, frame }) => {
        if (frame) return void (started === changes && showStep?.(frame));
        const progress = PREVIEW_SHARE + (1 - PREVIEW_SHARE) * share;
        // A series of an earlier step may have other rows.
        const fits =
          isShown &&
          partial?.values.length ===
            get().result.originals.find(({ name }) => name === partial?.name)?.values.length;
        if (started === changes) set({ progress, ...(fits && { result: { ...get().result, partial } }) });
      },
    );
    if (turn !== latestPreview || (started !== changes && !live)) return;
    clearTimeout(timer);
    inFlight = null;
    keepingUp = isShown && performance.now() - startTime < KEEPING_UP_MS && outcome.value !== undefined;
    show(list, outcome, true, isWhole, isShown);
    if (started !== changes || outcome.failure?.kind === "superseded") return begin();
    const { value } = outcome;
    if (value?.pieces) handOut(value.pieces, context.previewer);
    if (value && isShown && !get().beforeGesture && onDragged(list, value)) return;
    if (value && isWhole && value.changes.length === 0) {
      unstored = { list, request, refusals: value.refusals };
      storeResult();
    }
    const { whole, beforeGesture } = get();
    if (value && !isWhole && !beforeGesture && !(whole.list === get().list && whole.settled))
      return settle(get().list);
    finish();
  }

  function handOut(pieces: readonly Piece[], ...evaluators: Context["previewer"][]): void {
    context.pieces = pieces;
    for (const evaluator of evaluators) void evaluator.adopt(pieces);
  }

  function rowsShown(): string {
    return rowsKey(appliedList(get().result));
  }

  function finish(): void {
    const { whole, list, beforeGesture } = get();
    if (whole.list === list && whole.refusals.length > 0 && !beforeGesture)
      void context.background(findOffers(list));
    set({ pending: false, progress: null });
  }

  async function findOffers(list: EditList): Promise<void> {
    const started = changes;
    const { value } = await context.settler.offers(list);
    if (value && started === changes) set({ offers: value });
  }

  /** After a failure the scenario's last good result stays. */
  function show(
    list: EditList,
    { value, failure }: Attempt<Evaluated>,
    settled: boolean,
    isWhole: boolean,
    isShown = true,
  ): void {
    if (failure) return void (failure.kind === "superseded" || set({ failure }));
    const { series: edited, report, refusals, stoppedBy } = value;
    const known = rowsKey(appliedList({ list, refusals })) === rowsShown();
    const read = get().file?.table.series ?? [];
    const originals = withKinds((known ? get().result.originals : value.originals) ?? read, read, list.kinds);
    assumeTotals(originals, totalsIfKnown(get().result.originals));
    const result = {
      list,
      originals,
      edited,
      report,
      refusals,
      settled,
      stoppedBy,
      amended: value.changes.length > 0,
    };
    set({ ...(isShown && { result }), ...(isWhole && { whole: result }), failure: null });
  }

  function storeResult(): void {
    const { list, beforeGesture } = get();
    if (unstored?.list !== list || beforeGesture) return;
    const { request, refusals } = unstored;
    storing = context.settler.pack(request).then((packed) => {
      if (typeof packed === "string") return keep(list, { packed, refusals });
      // The worker that had the result has died.
      if (get().list !== list || get().pending || get().beforeGesture) return;
      set({ pending: true });
      void settle(list);
    });
    unstored = null;
  }

  /** Gives a packed result to the revision that it came from, wherever that stands by now. */
  function keep(list: EditList, stored: Stored): void {
    const kept = <One extends Revision>(one: One): One => (one.list === list ? { ...one, stored } : one);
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
    context.pieces = [];
    for (const evaluator of [context.previewer, context.settler]) void evaluator.forget();
    set({ ...revisionOf({ ...get().list }), comparison: null });
  }

  /** Resolves once the result is final, and stored in its revision. */
  async function settled(): Promise<void> {
    const isBusy = (): boolean => get().pending || get().tryingCalendar;
    do {
      await new Promise<void>((resolve) => {
        if (!isBusy()) return resolve();
        const unsubscribe = context.store.subscribe(() => isBusy() || resolve(unsubscribe()));
      });
      await storing;
    } while (isBusy());
  }

  return { rework, settled };
}

export type Results = ReturnType<typeof createResults>;
