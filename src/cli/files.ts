import { createReadStream } from "node:fs";
import { appendFile, chmod, readFile, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { InputError, messageOf } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { checkBytes } from "../table/size-limits.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
};

function fileError(verb: string, path: string, error: unknown): InputError {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
  return new InputError(`Cannot ${verb} ${path}: ${cause}. Check the path and try again.`);
}

export async function readInput(path: string): Promise<Uint8Array> {
  try {
    const stats = await stat(path);
    checkBytes(stats.size);
    // A pipe has no size to ask for, and may have no end.
    const bytes = await (stats.isFile()
      ? readFile(path)
      : buffer(createReadStream(path, { end: LIMITS.bytes })));
    checkBytes(bytes.length);
    return bytes;
  } catch (error) {
    throw error instanceof InputError ? error : fileError("read", path, error);
  }
}

export interface Output {
  readonly path: string;
  readonly content: Uint8Array | string;
}

/** Writes beside each target first and renames afterwards, so that a failure leaves every file as it was. */
export async function writeOutputs(outputs: readonly Output[]): Promise<void> {
  const commits: { path: string; commit: () => Promise<void> }[] = [];
  const drafts: string[] = [];
  let current = "";
  try {
    for (const { path, content } of outputs) {
      current = path;
      const existing = await stat(path).catch(() => null);
      if (existing?.isDirectory()) throw Object.assign(new Error(), { code: "EISDIR" });
      // A device or pipe must be written to, not replaced.
      if (existing && (!existing.isFile() || /^\/dev\/(std|fd\/)/.test(path))) {
        commits.push({ path, commit: () => appendFile(path, content) });
        continue;
      }
      const target = existing ? await realpath(path) : path;
      const draft = `${target}.${process.pid}-${drafts.length}.tmp`;
      drafts.push(draft);
      // Flushed, or a power cut just after the rename could leave an empty file.
      await writeFile(draft, content, { flush: true });
      if (existing) await chmod(draft, existing.mode);
      commits.push({ path, commit: () => rename(draft, target) });
    }
    for (const { path, commit } of commits) {
      current = path;
      await commit();
    }
  } catch (error) {
    await Promise.allSettled(drafts.map((draft) => rm(draft, { force: true })));
    throw fileError("write", current, error);
  }
}
