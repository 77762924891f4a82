import { zipSync } from "fflate";
import type { EditList } from "../../src/edits/schema.ts";
import type { Result } from "../../src/engine/engine.ts";
import { bandLists, bandOf, variantLists } from "../../src/engine/takes.ts";
import { change, undo, useDocument } from "./document.ts";
import { notifyFailure } from "./notices.ts";
import { settled } from "./pipeline.ts";
import { currentSeries, useResults } from "./results.ts";
import { derivedName, saveAs } from "./saving.ts";
import { previewer, progressTo, settler } from "./workers.ts";

const TAKES_SHOWN = 5;

let latestBatch = 0;

export function anotherTake(): void {
  change({ seed: (useDocument.getState().list.seed ?? 0) + 1 });
}

export async function compareTakes(): Promise<void> {
  const batch = await applyEach(bandLists);
  const series = currentSeries();
  if (!batch || !series) return;
  const takes = batch.results.map((result, i) => ({
    seed: batch.lists[i].seed ?? 0,
    values: result.series.find(({ name }) => name === series.name)?.values ?? series.values,
  }));
  const band = bandOf(takes.map(({ values }) => values));
  useResults.setState({
    comparison: { edits: batch.list.edits, column: series.name, band, takes: takes.slice(0, TAKES_SHOWN) },
  });
}

export async function exportVariants(count: number): Promise<void> {
  const batch = await applyEach((list) => variantLists(list, count));
  if (!batch) return;
  const files: Record<string, Uint8Array> = {};
  for (const [i, { series }] of batch.results.entries()) {
    const written = await previewer.write(batch.lists[i], series);
    if (written.failure) return notifyFailure(written.failure, "Nothing was exported. ");
    files[derivedName(`${i + 1}`)] = written.value;
  }
  saveAs(derivedName("variants", ".zip"), zipSync(files, { level: 1 }) as Uint8Array<ArrayBuffer>);
}

/** Ends long work. An edit that is still being worked out is taken back, and Redo brings it again. */
export function cancelWork(): void {
  if (useResults.getState().pending) undo();
  else void settler.stop();
}

async function applyEach(
  listsFor: (list: EditList) => EditList[],
): Promise<{ list: EditList; lists: EditList[]; results: Result[] } | null> {
  await settled();
  const { list } = useDocument.getState();
  const lists = listsFor(list);
  const batch = ++latestBatch;
  const current = (): boolean => batch === latestBatch && useDocument.getState().list === list;
  useResults.setState({ progress: 0 });
  const { value, failure } = await settler.applyEach(
    lists,
    progressTo(({ share }) => current() && useResults.setState({ progress: share })),
  );
  if (!current()) return null;
  latestBatch++;
  useResults.setState({ progress: null });
  if (failure) notifyFailure(failure);
  return value ? { list, lists, results: value } : null;
}
