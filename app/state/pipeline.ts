import { proxy } from "comlink";
import { type EditList, insertsRows } from "../../src/edits/schema.ts";
import type { Result } from "../../src/engine/engine.ts";
import type { Progress } from "../../workers/editor-service.ts";
import type { Attempt } from "../../workers/failure.ts";
import { type OpenFile, useDocument } from "./document.ts";
import { unedited, useResults } from "./results.ts";
import { useView } from "./view.ts";
import { previewer, settler } from "./workers.ts";

/** During a drag the network waits for the pointer to rest this long, so that it never slows the preview. */
const REST_MS = 70;

/** Counts changes to the document. Only work for the latest may be shown. */
let revision = 0;
let previewing = false;
let restTimer: ReturnType<typeof setTimeout> | undefined;

/** Keeps the results in step with the document: first a preview, then the settled result. */
export function startPipeline(): void {
  useDocument.subscribe((now, before) => {
    if (now.file && now.file !== before.file) openInWorkers(now.file);
    if (now.list === before.list && now.file === before.file) return;
    revision++;
    clearTimeout(restTimer);
    void settler.stop();
    const { comparison, shown } = useResults.getState();
    useResults.setState({
      shown: shown.arriving ? { ...shown, arriving: undefined } : shown,
      pending: true,
      progress: null,
      comparison: comparison?.edits === now.list.edits && now.file === before.file ? comparison : null,
    });
    // A drag waits for the preview in flight, or a slow one would never appear. Anything else ends it.
    if (!previewing || !now.beforeGesture) void preview();
  });
}

/** Resolves once the result on screen is final. */
export function settled(): Promise<void> {
  return new Promise((resolve) => {
    const check = (): void => {
      if (useResults.getState().pending) return;
      unsubscribe();
      resolve();
    };
    const unsubscribe = useResults.subscribe(check);
    check();
  });
}

function openInWorkers({ table }: OpenFile): void {
  void previewer.open(table);
  void settler.open(table);
  useResults.setState({ shown: unedited(table.series), failure: null });
}

let latestPreview = 0;

async function preview(): Promise<void> {
  const { list, file, beforeGesture } = useDocument.getState();
  const started = revision;
  latestPreview = started;
  previewing = true;
  const onProgress = proxy(
    ({ share }: Progress) => started === revision && useResults.setState({ progress: share / 10 }),
  );
  const outcome = await previewer.apply(list, beforeGesture ? undefined : onProgress);
  const rowsChange = outcome.value && insertsRows(list) !== insertsRows(useResults.getState().shown.list);
  const originals = rowsChange ? (await previewer.seriesFor(list)).value : undefined;
  if (latestPreview !== started) return;
  previewing = false;

  const now = useDocument.getState();
  if (started === revision || (now.beforeGesture && now.file === file)) {
    if (originals) useView.setState({ span: null });
    show(list, outcome, originals);
  }
  if (started !== revision) return preview();
  if (outcome.failure || list.edits.length === 0) useResults.setState({ pending: false, progress: null });
  else restTimer = setTimeout(() => void settle(list), now.beforeGesture ? REST_MS : 0);
}

async function settle(list: EditList): Promise<void> {
  const started = revision;
  let running = true;
  const outcome = await settler.apply(
    list,
    proxy(({ share, partial }: Progress) => {
      if (!running || started !== revision) return;
      const { shown } = useResults.getState();
      useResults.setState({ progress: 0.1 + 0.9 * share, shown: { ...shown, arriving: partial } });
    }),
  );
  running = false;
  if (started !== revision) return;
  if (outcome.value?.memory) void previewer.adopt(list, outcome.value.memory);
  show(list, outcome);
  useResults.setState({ pending: false, progress: null });
}

/** After a failure the last good result stays. */
function show(
  list: EditList,
  { value, failure }: Attempt<Result>,
  originals = useResults.getState().shown.originals,
): void {
  if (value)
    useResults.setState({
      shown: { list, originals, edited: value.series, report: value.report },
      failure: null,
    });
  else if (failure.kind !== "superseded") useResults.setState({ failure });
}
