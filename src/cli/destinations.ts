import { realpath, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../errors.ts";

/**
 * Refuses destinations that would overwrite one another or an input, by whatever route. The one overlap allowed
 * is -o naming the file itself, where `inPlace` says that the result can stand in for it.
 */
export async function checkDestinations(
  destinations: readonly { flag: string; path: string }[],
  { file, edits, inPlace }: { file: string; edits?: string; inPlace: boolean },
): Promise<void> {
  const [source, list] = await Promise.all([file, edits].map((path) => path && identityOf(path)));
  const flags = new Map<string, string>();
  for (const { flag, path } of destinations) {
    const identity = await identityOf(path);
    if (!identity) continue;
    if (identity === list || (identity === source && !(inPlace && flag === "-o"))) {
      throw new InputError(`Writing to ${path} would destroy an input. Choose another path.`);
    }
    if (flags.has(identity)) {
      throw new InputError(`${flags.get(identity)} and ${flag} name the same file. Give each its own.`);
    }
    flags.set(identity, flag);
  }
}

/** The same for any two paths to one file, present or to come; null for a device or pipe, which may be shared. */
async function identityOf(path: string): Promise<string | null> {
  const existing = await stat(path, { bigint: true }).catch(() => null);
  if (existing) return existing.isFile() ? `${existing.dev}:${existing.ino}` : null;
  return join(await realpath(dirname(path)).catch(() => resolve(dirname(path))), basename(path));
}
