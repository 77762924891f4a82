import { changedRows } from "../data/spans.ts";
import type { EditList } from "../edits/registry.ts";
import { kindOf } from "../edits/registry.ts";
import { isDrawn } from "../edits/terms.ts";
import type { Result } from "../evaluate/evaluator.ts";
import { bandLists, bandOf, variantLists } from "../evaluate/takes.ts";
import type { Context } from "./context.ts";
import { exportName } from "./exporting.ts";
import type { History } from "./history.ts";
import type { Results } from "./results.ts";
import { appliedList } from "./scenario.ts";
import { lanesOf, type Spread } from "./state.ts";

const TAKES_SHOWN = 5;
/** Up to this many changed cells, a band is cheap enough to work out unasked. */
const MAX_UNASKED_CELLS = 400;

/** The same edits under other seeds: bands, takes to choose from, and variants to export. */
export function createTakes(context: Context, { change, undo, rewind }: History, { settled }: Results) {
  const { get, set, services } = context;
  let latestBatch = 0;

  // Small fills, and what generally happens, get their bands whenever the workspace falls idle.
  context.store.subscribe(
    ({ pending, failure, comparison, later, whole: { list, report, refusals } }, before) => {
      if (pending || !before.pending || failure || comparison || later > 0 || refusals.length > 0) return;
      const wanted = list.edits.some(
        (edit, index) =>
          isDrawn(edit) &&
          (kindOf(edit).bandCells?.(report.edits[index], report) ?? Infinity) <= MAX_UNASKED_CELLS,
      );
      if (wanted) void context.background(workOutBand(0));
    },
  );

  function anotherTake(): void {
    change({ seed: (get().list.seed ?? 0) + 1 }, get().later);
  }

  async function compareTakes(): Promise<void> {
    const { comparison } = get();
    if (!comparison?.seeds.length) return workOutBand(TAKES_SHOWN);
    const spreads = new Map([...comparison.spreads].map(([name, { band }]) => [name, { band, takes: [] }]));
    set({ comparison: { ...comparison, seeds: [], spreads } });
  }

  async function workOutBand(takesShown: number): Promise<void> {
    const batch = await evaluateEach(bandLists, takesShown === 0);
    if (!batch) return;
    const lanes = lanesOf(get().result.originals, services.view.current());
    const spreads = lanes.map(({ name, values }): [string, Spread] => {
      const takes = batch.results.map(
        ({ series }) => series.find((one) => one.name === name)?.values ?? values,
      );
      return [name, { band: bandOf(takes), takes: takes.slice(0, takesShown) }];
    });
    const seeds = batch.lists.slice(0, takesShown).map(({ seed }) => seed ?? 0);
    set({ comparison: { edits: batch.list.edits, seeds, spreads: new Map(spreads) } });
  }

  async function exportVariants(count: number): Promise<void> {
    const batch = await evaluateEach((list) => variantLists(list, count));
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

  async function evaluateEach(
    listsFor: (list: EditList) => EditList[],
    quietly = false,
  ): Promise<{ list: EditList; lists: EditList[]; results: Result[] } | null> {
    if (!quietly) rewind(null);
    await settled();
    const { list, whole } = get();
    if (!appliedList(whole).edits.some(isDrawn) || get().later > 0) return null;
    const lists = listsFor(appliedList(whole));
    const batch = ++latestBatch;
    const current = (): boolean => batch === latestBatch && get().list === list && get().later === 0;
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
    return value ? { list, lists, results: value } : null;
  }

  return { anotherTake, compareTakes, exportVariants, cancelWork };
}
