import { createHash, randomUUID } from "node:crypto";
import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import envPaths from "env-paths";
import { InputError, ModelError, messageOf } from "../errors.ts";
import type { TextEncoder } from "../notes/encoder.ts";
import {
  createTextEncoder,
  MINILM_BYTES,
  MINILM_FILES,
  MINILM_REPOSITORY,
  type MiniLmFiles,
} from "../notes/minilm.ts";
import type { Progress } from "../table/progress.ts";
import { download } from "./download.ts";
import { loadRuntime } from "./node.ts";

export interface TextModelOptions {
  /** A folder with a copy of the text encoder. Without it, the encoder is fetched when a note first needs it. */
  readonly textModel?: string;
  /** Called with the share of the encoder that has been fetched, starting at 0. Not called for a cached one. */
  readonly onDownload?: Progress;
  readonly signal?: AbortSignal;
}

type PinnedFile = (typeof MINILM_FILES)[keyof MiniLmFiles];

/** Every copy has the same bytes, so one session serves the whole process. */
let shared: Promise<TextEncoder> | undefined;

/** An encoder that loads when it is first called. Throws InputError at once for a folder that holds no copy. */
export async function textEncoderFor(options: TextModelOptions = {}): Promise<TextEncoder> {
  const given = options.textModel === undefined ? null : await filesIn(options.textModel);
  const load = async (): Promise<TextEncoder> => {
    const files = given ?? (await cachedFiles(options));
    shared ??= loadRuntime().then(
      (runtime) => createTextEncoder(runtime, files),
      (error) => Promise.reject(new ModelError(error, "text")),
    );
    return shared;
  };
  let loading: Promise<TextEncoder> | undefined;
  return async (text) => {
    loading ??= shared ?? load();
    return (await loading)(text);
  };
}

async function gather(read: (file: PinnedFile) => Promise<Uint8Array>): Promise<MiniLmFiles> {
  const { model, tokenizer, tokenizerConfig } = MINILM_FILES;
  return {
    model: await read(model),
    tokenizer: await read(tokenizer),
    tokenizerConfig: await read(tokenizerConfig),
  };
}

function isIntact(file: PinnedFile, bytes: Uint8Array): boolean {
  return createHash("sha256").update(bytes).digest("hex") === file.sha256;
}

function readIfThere(path: string): Promise<Uint8Array | null> {
  return readFile(path).catch(() => null);
}

/** Laid out as on the hub, or side by side. */
function filesIn(folder: string): Promise<MiniLmFiles> {
  return gather(async (file) => {
    const name = basename(file.path);
    const bytes = (await readIfThere(join(folder, file.path))) ?? (await readIfThere(join(folder, name)));
    if (bytes && isIntact(file, bytes)) return bytes;
    const paths = Object.values(MINILM_FILES).map(({ path }) => path);
    throw new InputError(
      `${folder} is not a copy of the text encoder: ${bytes ? `its ${name} is damaged or another model's` : `it has no ${name}`}. Give --text-model a folder with ${paths.join(", ")} from huggingface.co/${MINILM_REPOSITORY}.`,
    );
  });
}

/** From the user's cache folder, into which whatever is missing or damaged is fetched. */
async function cachedFiles({ onDownload, signal }: TextModelOptions): Promise<MiniLmFiles> {
  const folder = join(envPaths("reweave", { suffix: "" }).cache, MINILM_REPOSITORY);
  const hub = (process.env.HF_ENDPOINT || "https://huggingface.co").replace(/\/+$/, "");
  let [had, isFetching] = [0, false];
  const advance = (count: number): void => {
    had += count;
    if (isFetching) onDownload?.(had / MINILM_BYTES);
  };
  try {
    return await gather(async (file) => {
      const cached = await readIfThere(join(folder, file.path));
      if (cached && isIntact(file, cached)) {
        advance(file.bytes);
        return cached;
      }
      if (!isFetching) onDownload?.(0);
      isFetching = true;
      const url = `${hub}/${MINILM_REPOSITORY}/resolve/main/${file.path}`;
      const bytes = await download(url, file.bytes, advance, signal);
      if (!isIntact(file, bytes)) throw new Error(`${file.path} has the wrong checksum`);
      await keep(join(folder, file.path), bytes);
      return bytes;
    });
  } catch (error) {
    signal?.throwIfAborted();
    const cause = `the text encoder ${MINILM_REPOSITORY} could not be fetched from ${hub}`;
    throw new ModelError(`${cause}: ${messageOf(error)}`, "text");
  }
}

/** By renaming, so that another process sees all of the file or none. A cache that refuses it stops nothing. */
async function keep(path: string, bytes: Uint8Array): Promise<void> {
  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(draft, bytes);
    await rename(draft, path);
  } catch {
    await rm(draft, { force: true }).catch(() => undefined);
  }
}
