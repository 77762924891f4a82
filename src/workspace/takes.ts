import { changedRows } from "../data/spans.ts";
import type { EditList } from "../edits/registry.ts";
import { isDrawn } from "../edits/terms.ts";
import type { Result } from "../evaluate/evaluator.ts";
import { bandLists, bandOf, fanLists, isRedrawn, takeOf, variantLists, withTake } from "../evaluate/takes.ts";
import { fannedEdit, isCheap, isTuning } from "./comparison.ts";
import type { Context } from "./context.ts";
import { exportName } from "./exporting.ts";
import type { History } from "./history.ts";
import type { Results } from "./results.ts";
import { appliedList, valuesOf } from "./scenario.ts";
import { type Comparison, lanesOf, type Spread } from "./state.ts";

/** Of the many takes that make the whole list's band. */
const TAKES_SHOWN = 5;

interface Batch {
  readonly list: EditList;
  readonly lists: readonly EditList[];
  readonly results: readonly Result[];
}

/** Other takes, of the subject if it redraws and else of all that is drawn: to look at, choose from and export. */
export function createTakes(context: Context, { change, undo, rewind }: History, { settled }: Results) {
  const { get, set, services } = context;
  let latestBatch = 0;

  context.store.subscribe((now, before) => {
    if (now.beforeGesture) {
      const isNewPreview = now.result !== before.result && !now.result.settled && !now.result.partial;
      if (isNewPreview && isTuning(now) && isCheap(now)) void context.background(previewFan());
      return;
    }
    const isNews = before.pending || before.beforeGesture || now.subject !== before.subject;
    if (!isNews || now.pending || now.failure || now.comparison?.settled) return;
    if (now.whole.refusals.length === 0 && isCheap(now)) void context.background(compare(true));
    else if (now.comparison) set({ comparison: null });
  });

  function setSubject(subject: number | null): void {
    const state = get();
    if (subject === state.subject) return;
    const stays = state.comparison?.of === fannedEdit({ ...state, subject });
    set({ subject, comparison: stays ? state.comparison : null });
  }

  function pickTake(take: number): void {
    change(withTake(get().list, fannedEdit(get()), take), get().later);
  }

  /** The next take, or with -1 the one before. */
  function anotherTake(by = 1): void {
    pickTake(Math.max(0, takeOf(get().list, fannedEdit(get())) + by));
  }

  async function compareTakes(): Promise<void> {
    const { comparison } = get();
    if (!comparison?.takes.length) return compare(false);
    const spreads = new Map([...comparison.spreads].map(([name, { band }]) => [name, { band, takes: [] }]));
    set({ comparison: { ...comparison, takes: [], spreads } });
  }

  /** Unasked, the whole list gets only its band. */
  async function compare(unasked: boolean): Promise<void> {
    const of = fannedEdit(get());
    const batch = await evaluateEach(
      of,
      (list) => (of === null ? bandLists(list) : fanLists(list, of)),
      unasked,
    );
    if (!batch || of !== fannedEdit(get())) return;
    const shown = of !== null ? batch.lists.length : unasked ? 0 : TAKES_SHOWN;
    set({ comparison: comparisonOf(batch, of, shown, true) });
  }

  /** While an edit is tuned, the prior's takes follow each preview, unless the next one ends them first. */
  async function previewFan(): Promise<void> {
    const [{ result, key }, of] = [get(), fannedEdit(get())];
    if (of === null || result.refusals.length > 0) return;
    const lists = fanLists(result.list, of);
    const { value: results } = await context.previewer.evaluateEach(lists, 0);
    if (results && get().key === key && isTuning(get()) && of === fannedEdit(get()))
      set({ comparison: comparisonOf({ list: result.list, lists, results }, of, lists.length, false) });
  }

  function comparisonOf(batch: Batch, of: number | null, shown: number, isFinal: boolean): Comparison {
    const lanes = lanesOf(get().result.originals, services.view.current());
    const spreads = lanes.map((lane): [string, Spread] => {
      const takes = batch.results.map(({ series }) => valuesOf({ edited: series }, lane));
      return [lane.name, { band: bandOf(takes), takes: takes.slice(0, shown) }];
    });
    const takes = batch.lists.slice(0, shown).map((list) => takeOf(list, of));
    return { list: batch.list, of, takes, settled: isFinal, spreads: new Map(spreads) };
  }

  async function exportVariants(count: number): Promise<void> {
    const batch = await evaluateEach(null, (list) => variantLists(list, count));
    if (!batch) return;
    const [one, other] = batch.results.map(({ series }) => series);
    if (other?.every(({ values }, i) => changedRows(values, one[i].values).length === 0))
      return context.notifyError(
        "Nothing was exported, as the variants would all be the same. Choose Lifelike in place of Likeliest, or regenerate a span.",
      );
    const state = get();
    const files: Record<string, Uint8Array> = {};
    let warnings: readonly string[] = [];
    for (const [i, result] of batch.results.entries()) {
      const written = await context.previewer.export(batch.lists[i], result, {
        format: "text",
        flags: state.flags,
      });
      if (written.failure) return context.notifyFailure(written.failure, "Nothing was exported. ");
      files[exportName(state, `${i + 1}`)] = written.value.bytes;
      if (warnings.length === 0) ({ warnings } = written.value);
    }
    if (warnings.length > 0) context.notify({ tone: "info", message: warnings.join(" ") });
    const { zipSync } = await import("fflate");
    const archive = zipSync(files, { level: 1 }) as Uint8Array<ArrayBuffer>;
    services.download(exportName(state, "variants", ".zip"), new Blob([archive]));
  }

  /** Ends long work. An edit that is still being worked out is taken back, and Redo brings it again. */
  function cancelWork(): void {
    if (get().pending) undo();
    else void context.settler.stop();
  }

  /** One edit's takes are of the edits that show, and the whole list's are of all. */
  async function evaluateEach(
    of: number | null,
    listsFor: (list: EditList) => EditList[],
    quietly = false,
  ): Promise<Batch | null> {
    if (!quietly && of === null) rewind(null);
    await settled();
    const { list, later, result, progress: asked } = get();
    // This would end work that was asked for.
    if (quietly && asked !== null) return null;
    const applied = appliedList(result);
    if (of === null ? later > 0 || !applied.edits.some(isDrawn) : !isRedrawn(applied.edits[of])) return null;
    const lists = listsFor(applied);
    const batch = ++latestBatch;
    const current = (): boolean => batch === latestBatch && get().list === list && get().later === later;
    const showProgress = (progress: number): void => {
      if (current() && !quietly) set({ progress });
    };
    showProgress(0);
    const { value, failure } = await context.tracked(
      (request) => context.settler.evaluateEach(lists, request),
      ({ share }) => showProgress(share),
    );
    if (!current()) return null;
    latestBatch++;
    set({ progress: null });
    if (failure) context.notifyFailure(failure);
    return value ? { list: result.list, lists, results: value } : null;
  }

  return { setSubject, pickTake, anotherTake, compareTakes, exportVariants, cancelWork };
}
