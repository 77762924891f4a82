import { messageOf } from "../../errors.ts";

/** A server that sends nothing for this long has stopped. */
const PATIENCE_MS = 60_000;

/** A file of a known size. Rejects with the cause in a few words, or with the signal's reason. */
export async function download(
  url: string,
  size: number,
  onBytes: (count: number) => void,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const stop = new AbortController();
  const waitForMore = () =>
    setTimeout(() => stop.abort(new Error("the server stopped answering")), PATIENCE_MS);
  let silence = waitForMore();
  try {
    const response = await fetch(url, {
      signal: AbortSignal.any(signal ? [signal, stop.signal] : [stop.signal]),
    });
    if (!response.ok || !response.body) throw new Error(`status ${response.status}`);
    const bytes = new Uint8Array(size);
    let received = 0;
    const reader = response.body.getReader();
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      clearTimeout(silence);
      silence = waitForMore();
      if (received + chunk.value.length > size) throw new Error("a file is larger than it should be");
      bytes.set(chunk.value, received);
      received += chunk.value.length;
      onBytes(chunk.value.length);
    }
    return bytes.subarray(0, received);
  } catch (error) {
    signal?.throwIfAborted();
    // fetch's own message is only "fetch failed".
    throw new Error(messageOf(error instanceof Error ? (error.cause ?? "") : "") || messageOf(error));
  } finally {
    clearTimeout(silence);
    stop.abort();
  }
}
