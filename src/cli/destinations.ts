import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { InputError } from "../errors.ts";
import { targetOf } from "./files.ts";

/**
 * Refuses destinations that would overwrite one another or an input, by whatever route. The one overlap allowed
 * is -o naming the file by its own path, where `inPlace` says that the result can stand in for it.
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
    const isMeant = inPlace && flag === "-o" && isSamePath(path, file);
    if (identity === list || (identity === source && !isMeant)) {
      throw new InputError(`Writing to ${path} would destroy an input. Choose another path.`);
    }
    if (flags.has(identity)) {
      throw new InputError(`${flags.get(identity)} and ${flag} name the same file. Give each its own.`);
    }
    flags.set(identity, flag);
  }
}

export function isSamePath(one: string, other: string): boolean {
  return resolve(one) === resolve(other);
}

/** The same for any two paths to one file, present or to come; null for a device or pipe, which may be shared. */
async function identityOf(path: string): Promise<string | null> {
  const existing = await stat(path, { bigint: true }).catch(() => null);
  if (existing) return existing.isFile() ? `${existing.dev}:${existing.ino}` : null;
  const target = await targetOf(path).catch(() => resolve(path));
  // Elsewhere, disks seldom tell capitals from small letters.
  return process.platform === "linux" ? target : target.toLowerCase();
}
