import type { EditList } from "../../src/edits/schema.ts";
import type { Result } from "../../src/engine/engine.ts";
import { bandLists, bandOf, isDrawn, variantLists } from "../../src/engine/takes.ts";
import { change, undo, useDocument } from "./document.ts";
import { derivedName, saveAs, useExportOptions } from "./exporting.ts";
import { notifyFailure } from "./notices.ts";
import { settled } from "./pipeline.ts";
import { currentSeries, useResults } from "./results.ts";
import { previewer, settler, tracked } from "./workers.ts";

const TAKES_SHOWN = 5;
/** Up to this many changed cells, a fill's band is cheap enough to work out unasked. */
const MAX_UNASKED_CELLS = 400;

let latestBatch = 0;

export function anotherTake(): void {
  change({ seed: (useDocument.getState().list.seed ?? 0) + 1 });
}

/** Gives small fills their band whenever the editor falls idle. */
export function startFillBands(): void {
  useResults.subscribe(({ pending, failure, comparison, shown }, before) => {
    if (pending || !before.pending || failure || comparison || shown.report.changed > MAX_UNASKED_CELLS)
      return;
    if (shown.list.edits.some((edit) => edit.type === "fill" && isDrawn(edit))) void workOutBand(0);
  });
}

export function compareTakes(): void {
  const { comparison } = useResults.getState();
  if (comparison?.takes.length) useResults.setState({ comparison: { ...comparison, takes: [] } });
  else void workOutBand(TAKES_SHOWN);
}

async function workOutBand(takesShown: number): Promise<void> {
  const batch = await applyEach(bandLists, takesShown === 0);
  const series = currentSeries();
  if (!batch || !series) return;
  const takes = batch.results.map((result, i) => ({
    seed: batch.lists[i].seed ?? 0,
    values: result.series.find(({ name }) => name === series.name)?.values ?? series.values,
  }));
  const band = bandOf(takes.map(({ values }) => values));
  useResults.setState({
    comparison: { edits: batch.list.edits, column: series.name, band, takes: takes.slice(0, takesShown) },
  });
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
