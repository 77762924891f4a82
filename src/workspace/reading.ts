import type { ReadOptions } from "../io/table.ts";
import type { Context } from "./context.ts";
import type { Attempt, Failure } from "./failure.ts";
import type { Notice, OpenFile, Source } from "./state.ts";

type Retry = (options: ReadOptions) => Promise<boolean>;

/**
 * Reads a file off the main thread, and says whether that worked. The table goes straight from the reader to the
 * evaluators, and `show` is called in the same turn in which they are told to take it, so that no request can fall
 * between the two.
 */
export async function readSource(
  context: Context,
  source: Source,
  signal: AbortSignal,
  { show, retry }: { show: (file: OpenFile) => void; retry: Retry },
): Promise<boolean> {
  const opened: MessageChannel[] = [];
  const onProgress = (share: number): void => {
    // Progress has a channel of its own, so the table may overtake it.
    if (!signal.aborted && context.get().opening) context.set({ opening: { name: source.name, share } });
  };
  const reading = new AbortController();
  const stop = (): void => reading.abort();
  signal.addEventListener("abort", stop);
  if (signal.aborted) stop();
  const { failure } = await context.withFiles(async (files): Promise<Attempt<null>> => {
    const channels = [context.settler, context.previewer].map((worker) => ({
      worker,
      channel: new MessageChannel(),
    }));
    opened.push(...channels.map(({ channel }) => channel));
    const ports = channels.map(({ channel }) => channel.port1);
    const { value: table, failure } = await files.read(source.bytes, source.options, onProgress, ...ports);
    if (failure || signal.aborted) return { failure: failure ?? { kind: "superseded" } };
    // From here on the reader must live until both evaluators have the table.
    signal.removeEventListener("abort", stop);
    const arrivals = channels.map(({ worker, channel }) => worker.open(channel.port2));
    context.pieces = [];
    context.set({ opening: null });
    show({ ...source, table });
    await Promise.all(arrivals);
    return { value: null };
  }, reading.signal);
  // Does nothing to a port that went to its worker. One that did not may hold a whole table.
  for (const { port2 } of opened) port2.close();
  if (failure) explainRefusal(context, source, failure, retry);
  return !failure;
}

/** Says why a file was not opened, or asks what it leaves open, with a way to go on. */
function explainRefusal({ notify, set }: Context, source: Source, failure: Failure, retry: Retry): void {
  if (failure.kind === "superseded") return;
  if (failure.kind === "ambiguous") {
    notify(questionOf(source.name, failure, (answer) => retry({ ...source.options, ...answer })));
    return;
  }
  const correct = { label: "Say how to read it", run: () => set({ correcting: { source, retry } }) };
  notify({
    tone: "error",
    message: `${source.name} was not opened. ${failure.message}`,
    actions: failure.kind === "input" && source.bytes.size > 0 ? [correct] : [],
  });
}

/** Asks how a file is meant. `retry` is given the chosen option. */
export function questionOf(
  name: string,
  { message, option, choices }: Extract<Failure, { kind: "ambiguous" }>,
  retry: (answer: ReadOptions) => unknown,
): Notice {
  const actions = choices.map(({ label, value }) => ({ label, run: () => retry({ [option]: value }) }));
  return { tone: "info", message: `${name}: ${message}`, actions };
}
