import { InputError, ModelError, messageOf } from "../src/errors.ts";
import { browserCache } from "../src/model/onnx/browser-cache.ts";
import { MINILM_FILES, MINILM_REPOSITORY, type MiniLmFiles } from "../src/model/onnx/minilm.ts";
import {
  downloadMiniLm,
  gatherMiniLm,
  HUB,
  isIntact,
  type TextDownload,
} from "../src/model/onnx/text-download.ts";

const PATHS = Object.values(MINILM_FILES).map(({ path }) => path);

export async function isTextCached(): Promise<boolean> {
  const found = await Promise.all(PATHS.map((path) => browserCache.has(path).catch(() => false)));
  return found.every(Boolean);
}

/** Never fetches, since that needs the person's yes. */
export function cachedTextFiles(): Promise<MiniLmFiles> {
  return gatherMiniLm(async (file) => {
    const bytes = await browserCache.read(file.path).catch(() => null);
    if (bytes && (await isIntact(file, bytes))) return bytes;
    throw new ModelError("the stored text model is damaged", "text");
  });
}

export function fetchTextFiles(download: TextDownload): Promise<MiniLmFiles> {
  return downloadMiniLm(HUB, browserCache, download).catch((error) => {
    if (!(error instanceof ModelError)) throw error;
    throw new InputError(`${messageOf(error)} Try again, or choose a folder that holds a copy.`);
  });
}

/** The encoder's files from among those of a folder, wherever they lie in it. They are cached as a download is. */
export function textFilesAmong(folder: readonly File[]): Promise<MiniLmFiles> {
  return gatherMiniLm(async (wanted) => {
    const name = wanted.path.slice(wanted.path.lastIndexOf("/") + 1);
    const namesakes = folder.filter((file) => file.name === name);
    for (const file of namesakes.filter(({ size }) => size === wanted.bytes)) {
      const bytes = new Uint8Array(await file.arrayBuffer());
      if (!(await isIntact(wanted, bytes))) continue;
      await browserCache.write(wanted.path, bytes).catch(() => undefined);
      return bytes;
    }
    const fault = namesakes.length > 0 ? `its ${name} is damaged or another model's` : `it has no ${name}`;
    throw new InputError(
      `That folder is not a copy of the text model: ${fault}. Choose one with ${PATHS.join(", ")} from huggingface.co/${MINILM_REPOSITORY}.`,
    );
  });
}
