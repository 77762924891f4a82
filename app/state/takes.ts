import type { EditList } from "../../src/edits/schema.ts";
import type { Result } from "../../src/engine/engine.ts";
import { bandLists, bandOf, isDrawn, variantLists } from "../../src/engine/takes.ts";
import { change, undo, useDocument } from "./document.ts";
import { derivedName, saveAs, useExportOptions } from "./exporting.ts";
import { notifyFailure } from "./notices.ts";
import { settled } from "./pipeline.ts";
import { currentLanes, type Spread, useResults } from "./results.ts";
import { previewer, settler, tracked } from "../browser/workers.ts";

const TAKES_SHOWN = 5;
/** Up to this many changed cells, a band is cheap enough to work out unasked. */
const MAX_UNASKED_CELLS = 400;

let latestBatch = 0;

export function anotherTake(): void {
  change({ seed: (useDocument.getState().list.seed ?? 0) + 1 });
}

/** Gives small fills, and what generally happens, their bands whenever the editor falls idle. */
export function startBands(): void {
  useResults.subscribe(({ pending, failure, comparison, shown: { list, report } }, before) => {
    if (pending || !before.pending || failure || comparison) return;
    const wanted = list.edits.some((edit, index) => {
      if (!isDrawn(edit)) return false;
      if (edit.type === "fill") return report.changed <= MAX_UNASKED_CELLS;
      const moved = Number(report.edits[index].achieved);
      return edit.type === "whatif" && moved > 0 && moved <= MAX_UNASKED_CELLS;
    });
    if (wanted) void workOutBand(0);
  });
}

export function compareTakes(): void {
  const { comparison } = useResults.getState();
  if (!comparison?.seeds.length) return void workOutBand(TAKES_SHOWN);
  const spreads = new Map([...comparison.spreads].map(([name, { band }]) => [name, { band, takes: [] }]));
  useResults.setState({ comparison: { ...comparison, seeds: [], spreads } });
}

async function workOutBand(takesShown: number): Promise<void> {
  const batch = await applyEach(bandLists, takesShown === 0);
  if (!batch) return;
  const spreads = currentLanes().map(({ name, values }): [string, Spread] => {
    const takes = batch.results.map(
      ({ series }) => series.find((one) => one.name === name)?.values ?? values,
    );
    return [name, { band: bandOf(takes), takes: takes.slice(0, takesShown) }];
  });
  const seeds = batch.lists.slice(0, takesShown).map(({ seed }) => seed ?? 0);
  useResults.setState({ comparison: { edits: batch.list.edits, seeds, spreads: new Map(spreads) } });
}

export async function exportVariants(count: number): Promise<void> {
  const batch = await applyEach((list) => variantLists(list, count));
  if (!batch) return;
  const files: Record<string, Uint8Array> = {};
  for (const [i, result] of batch.results.entries()) {
    const written = await previewer.export(batch.lists[i], result, {
      format: "text",
      ...useExportOptions.getState(),
    });
    if (written.failure) return notifyFailure(written.failure, "Nothing was exported. ");
    files[derivedName(`${i + 1}`)] = written.value.bytes;
  }
  const { zipSync } = await import("fflate");
  saveAs(derivedName("variants", ".zip"), zipSync(files, { level: 1 }) as Uint8Array<ArrayBuffer>);
}

/** Ends long work. An edit that is still being worked out is taken back, and Redo brings it again. */
export function cancelWork(): void {
  if (useResults.getState().pending) undo();
  else void settler.stop();
}

async function applyEach(
  listsFor: (list: EditList) => EditList[],
  quietly = false,
): Promise<{ list: EditList; lists: EditList[]; results: Result[] } | null> {
  await settled();
  const { list } = useDocument.getState();
  if (!list.edits.some(isDrawn)) return null;
  const lists = listsFor(list);
  const batch = ++latestBatch;
  const current = (): boolean => batch === latestBatch && useDocument.getState().list === list;
  const showProgress = (progress: number): void => {
    if (current() && !quietly) useResults.setState({ progress });
  };
  showProgress(0);
  const { value, failure } = await tracked(
    async (request) => settler.applyEach(lists, request),
    ({ share }) => showProgress(share),
  );
  if (!current()) return null;
  latestBatch++;
  useResults.setState({ progress: null });
  if (failure) notifyFailure(failure);
  return value ? { list, lists, results: value } : null;
}
