import type { EditList } from "../../src/edits/schema.ts";
import { rowsKey } from "../../src/edits/terms.ts";
import type { Result } from "../../src/engine/engine.ts";
import type { Attempt } from "../../src/workspace/failure.ts";
import { useDocument } from "./document.ts";
import { notify } from "./notices.ts";
import { unedited, useResults } from "./results.ts";
import { dropResult, keepResult, savedResultOf } from "./saved-results.ts";
import { useView } from "./view.ts";
import { previewer, settler, tracked } from "../browser/workers.ts";

/** During a drag the network waits for the pointer to rest this long, so that it never slows the preview. */
const REST_MS = 70;
/** A backend that settles a drag within two frames needs no previews. */
const KEEPING_UP_MS = 34;
/** The preview's part of the progress bar. */
const PREVIEW_SHARE = 0.1;

/** Counts changes to the document. Only work for the latest may be shown. */
let revision = 0;
let latestPreview = 0;
/** What a drag is waiting for. */
let inFlight: "preview" | "result" | null = null;
let keepingUp = false;
let timer: ReturnType<typeof setTimeout> | undefined;
/** The settled result on screen, until it has been stored. */
let unstored: { list: EditList; request: number } | null = null;
let storing: Promise<void> = Promise.resolve();

/** Keeps the results in step with the document: first a preview, then the settled result. */
export function startPipeline(): void {
  useDocument.subscribe((now, before) => {
    if (now.file && now.file !== before.file) {
      useResults.setState({ shown: unedited(now.file.table.series), failure: null, overlays: [] });
    }
    if (now.list === before.list && now.file === before.file) return storeResult();
    revision++;
    const { comparison, shown } = useResults.getState();
    useResults.setState({
      shown: shown.arriving ? { ...shown, arriving: undefined } : shown,
      pending: true,
      progress: null,
      comparison: comparison?.edits === now.list.edits && now.file === before.file ? comparison : null,
    });
    // A drag waits for the work in flight, or a slow preview would never appear. Anything else ends it.
    if (!inFlight || !now.beforeGesture) begin();
  });
}

/** Works the edits out afresh, after the models have changed. */
export function rework(): void {
  for (const worker of [previewer, settler]) void worker.forget();
  useResults.setState({ comparison: null });
  // No stored result belongs to a new list.
  useDocument.setState(({ list }) => ({ list: { ...list } }));
}

/** Resolves once the result on screen is final, and stored. */
export async function settled(): Promise<void> {
  await new Promise<void>((resolve) => {
    const check = (): void => {
      if (useResults.getState().pending) return;
      unsubscribe();
      resolve();
    };
    const unsubscribe = useResults.subscribe(check);
    check();
  });
  await storing;
}

function begin(): void {
  clearTimeout(timer);
  const { list, beforeGesture } = useDocument.getState();
  if (beforeGesture && keepingUp) {
    inFlight = "result";
    timer = setTimeout(() => {
      keepingUp = false;
      begin();
    }, 1.5 * KEEPING_UP_MS);
    void settle(list);
  } else {
    inFlight = "preview";
    void settler.stop();
    void preview(list, beforeGesture ? null : savedResultOf(list));
  }
}

async function preview(list: EditList, saved: string | null): Promise<void> {
  const { file, beforeGesture } = useDocument.getState();
  const [started, turn] = [revision, ++latestPreview];
  const outcome = await tracked(
    async (request) => (saved ? previewer.recall(list, saved) : previewer.apply(list, request)),
    ({ share }) =>
      !beforeGesture && started === revision && useResults.setState({ progress: PREVIEW_SHARE * share }),
  );
  const rowsChange = outcome.value && rowsKey(list) !== rowsKey(useResults.getState().shown.list);
  const originals = rowsChange ? (await previewer.seriesFor(list)).value : undefined;
  if (latestPreview !== turn) return;
  inFlight = null;
  if (saved && outcome.failure?.kind === "input") {
    dropResult(list);
    notify({ tone: "info", message: `${outcome.failure.message} The edits were applied afresh.` });
    return begin();
  }

  const now = useDocument.getState();
  const final = saved !== null || list.edits.length === 0;
  if (started === revision || (now.beforeGesture && now.file === file)) {
    if (originals) useView.setState({ span: null, cursor: null });
    show(list, outcome, final, originals);
  }
  if (started !== revision) return begin();
  const memory = outcome.value?.memory;
  for (const worker of [previewer, settler]) if (memory) void worker.adopt(list, memory);
  if (outcome.failure || final) useResults.setState({ pending: false, progress: null });
  else timer = setTimeout(() => void settle(list), now.beforeGesture ? REST_MS : 0);
}

async function settle(list: EditList): Promise<void> {
  const [started, turn, startTime, live] = [
    revision,
    latestPreview,
    performance.now(),
    inFlight === "result",
  ];
  const { request, outcome } = await tracked(
    async (request) => ({ request, outcome: await settler.apply(list, request) }),
    ({ share, partial }) => {
      if (started !== revision) return;
      const { shown } = useResults.getState();
      const progress = PREVIEW_SHARE + (1 - PREVIEW_SHARE) * share;
      useResults.setState({ progress, shown: { ...shown, arriving: partial } });
    },
  );
  if (turn !== latestPreview || (started !== revision && !live)) return;
  clearTimeout(timer);
  inFlight = null;
  keepingUp = performance.now() - startTime < KEEPING_UP_MS && outcome.value !== undefined;
  show(list, outcome, true);
  if (started !== revision) return begin();
  if (outcome.value?.memory) {
    void previewer.adopt(list, outcome.value.memory);
    unstored = { list, request };
    storeResult();
  }
  useResults.setState({ pending: false, progress: null });
}

function storeResult(): void {
  const { list, beforeGesture } = useDocument.getState();
  if (unstored?.list !== list || beforeGesture) return;
  storing = settler.pack(unstored.request).then((packed) => {
    if (packed) keepResult(list, packed);
  });
  unstored = null;
}

/** After a failure the last good result stays. */
function show(
  list: EditList,
  { value, failure }: Attempt<Result>,
  isSettled: boolean,
  originals = useResults.getState().shown.originals,
): void {
  if (value) {
    const shown = { list, originals, edited: value.series, report: value.report, settled: isSettled };
    useResults.setState({ shown, failure: null });
  } else if (failure.kind !== "superseded") useResults.setState({ failure });
}
