import { randomUUID } from "node:crypto";
import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import envPaths from "env-paths";
import type { FileCache } from "./text-download.ts";

/** A folder within the user's cache folder. Files arrive by renaming, so another process sees all of one or none. */
export function diskCache(name: string): FileCache & { readonly folder: string } {
  const folder = join(envPaths("reweave", { suffix: "" }).cache, name);
  return {
    folder,
    read: (path) => readFile(join(folder, path)),
    async write(path, bytes) {
      const target = join(folder, path);
      const draft = `${target}.${randomUUID()}.tmp`;
      await mkdir(dirname(target), { recursive: true });
      try {
        await writeFile(draft, bytes);
        await rename(draft, target);
      } finally {
        await rm(draft, { force: true });
      }
    },
  };
}
