import { ModelError, messageOf } from "../../errors.ts";
import { sha256 } from "../../math/sha256.ts";
import type { Progress } from "../../progress.ts";
import {
  MINILM_BYTES,
  MINILM_FILES,
  MINILM_REPOSITORY,
  MINILM_REVISION,
  type MiniLmFiles,
} from "./minilm.ts";

export const HUB = "https://huggingface.co";

export interface TextDownload {
  /** Called with the share of the text encoder that has been fetched, from 0. Not called for a cached one. */
  readonly onDownload?: Progress;
  readonly signal?: AbortSignal;
}

/** Files by their path in the repository. Either call may fail, which stops nothing. */
export interface FileCache {
  read(path: string): Promise<Uint8Array | null>;
  write(path: string, bytes: Uint8Array): Promise<void>;
}

type PinnedFile = (typeof MINILM_FILES)[keyof MiniLmFiles];

/** A server that sends nothing for this long has stopped. */
const PATIENCE_MS = 60_000;

export async function gatherMiniLm(read: (file: PinnedFile) => Promise<Uint8Array>): Promise<MiniLmFiles> {
  const { model, tokenizer, tokenizerConfig } = MINILM_FILES;
  return {
    model: await read(model),
    tokenizer: await read(tokenizer),
    tokenizerConfig: await read(tokenizerConfig),
  };
}

export async function isIntact(file: PinnedFile, bytes: Uint8Array): Promise<boolean> {
  return (await sha256(new Uint8Array(bytes))) === file.sha256;
}

/** Fetches whatever the cache lacks or holds damaged. Fails with a ModelError of "text", or the signal's reason. */
export async function downloadMiniLm(
  hub: string,
  cache: FileCache,
  { onDownload, signal }: TextDownload,
): Promise<MiniLmFiles> {
  let [had, isFetching] = [0, false];
  const advance = (count: number): void => {
    had += count;
    if (isFetching) onDownload?.(had / MINILM_BYTES);
  };
  try {
    return await gatherMiniLm(async (file) => {
      const cached = await cache.read(file.path).catch(() => null);
      if (cached && (await isIntact(file, cached))) {
        advance(file.bytes);
        return cached;
      }
      if (!isFetching) onDownload?.(0);
      isFetching = true;
      const url = `${hub}/${MINILM_REPOSITORY}/resolve/${MINILM_REVISION}/${file.path}`;
      const bytes = await download(url, file.bytes, advance, signal);
      if (!(await isIntact(file, bytes))) throw new Error(`${file.path} has the wrong checksum`);
      await cache.write(file.path, bytes).catch(() => undefined);
      return bytes;
    });
  } catch (error) {
    signal?.throwIfAborted();
    const cause = `the text encoder ${MINILM_REPOSITORY} could not be fetched from ${hub}`;
    throw new ModelError(`${cause}: ${messageOf(error)}`, "text");
  }
}

/** A file of a known size. Rejects with the cause in a few words, or with the signal's reason. */
async function download(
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
