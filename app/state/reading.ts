import { proxy, transfer } from "comlink";
import { create } from "zustand";
import type { ReadOptions } from "../../src/io/table.ts";
import type { Attempt, Failure } from "../../src/workspace/failure.ts";
import type { OpenFile, Source } from "./document.ts";
import { notify } from "./notices.ts";
import { previewer, settler, withFiles } from "../browser/workers.ts";

interface ReadingState {
  /** The file on its way in. */
  readonly opening: { readonly name: string; readonly share: number } | null;
  /** A file whose reading is being corrected by hand, and what to do with the corrections. */
  readonly correcting: {
    readonly source: Source | OpenFile;
    readonly retry: (options: ReadOptions) => void;
  } | null;
}

export const useReading = create<ReadingState>(() => ({ opening: null, correcting: null }));

let current = new AbortController();

export function cancelOpening(): void {
  current.abort();
  useReading.setState({ opening: null });
}

/** Shows that a file is being opened for as long as `work` takes. Of two in quick succession, the later one stays. */
export async function whileOpening<Value>(
  name: string,
  work: (signal: AbortSignal) => Promise<Value>,
): Promise<Value> {
  cancelOpening();
  current = new AbortController();
  const { signal } = current;
  useReading.setState({ opening: { name, share: 0 } });
  try {
    return await work(signal);
  } finally {
    if (!signal.aborted) useReading.setState({ opening: null });
  }
}

/**
 * Reads a file off the main thread. The table goes straight from the reader to the editing workers, and `show`
 * is called in the same turn in which they are told to take it, so that no request can fall between the two.
 */
export function readSource(
  source: Source,
  signal: AbortSignal,
  show: (file: OpenFile) => void,
): Promise<Attempt<null>> {
  const channels = [settler, previewer].map((worker) => ({ worker, channel: new MessageChannel() }));
  const ports = channels.map(({ channel }) => channel.port1);
  const onProgress = proxy((share: number) => {
    // Progress has a channel of its own, so the table may overtake it.
    if (signal.aborted || !useReading.getState().opening) return;
    useReading.setState({ opening: { name: source.name, share } });
  });
  const reading = new AbortController();
  const stop = (): void => reading.abort();
  signal.addEventListener("abort", stop);
  if (signal.aborted) stop();
  return withFiles(async (files) => {
    const { value: table, failure } = await files.read(
      source.bytes,
      source.options,
      transfer(ports, ports),
      onProgress,
    );
    if (failure || signal.aborted) return { failure: failure ?? { kind: "superseded" } };
    // From here on the reader must live until both workers have the table.
    signal.removeEventListener("abort", stop);
    const arrivals = channels.map(({ worker, channel }) =>
      worker.open(transfer(channel.port2, [channel.port2])),
    );
    useReading.setState({ opening: null });
    show({ ...source, table });
    await Promise.all(arrivals);
    return { value: null };
  }, reading.signal).finally(() => {
    // Does nothing to a port that went to its worker. One that did not may hold a whole table.
    for (const { channel } of channels) channel.port2.close();
  });
}

/** Says why a file was not opened, or asks what it leaves open, with a way to go on. */
export function explainRefusal(
  source: Source,
  failure: Failure,
  retry: (options: ReadOptions) => void,
): void {
  if (failure.kind === "superseded") return;
  if (failure.kind === "ambiguous") {
    const actions = failure.choices.map(({ label, value }) => ({
      label,
      run: () => retry({ ...source.options, [failure.option]: value }),
    }));
    notify({ tone: "info", message: `${source.name}: ${failure.message}`, actions });
    return;
  }
  const correct = {
    label: "Say how to read it",
    run: () => useReading.setState({ correcting: { source, retry } }),
  };
  notify({
    tone: "error",
    message: `${source.name} was not opened. ${failure.message}`,
    actions: failure.kind === "input" && source.bytes.size > 0 ? [correct] : [],
  });
}
