import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { InputError } from "../errors.ts";
import { STANDARD, targetOf } from "./files.ts";

export interface Destination {
  readonly flag: string;
  readonly path: string;
}

/** Refuses destinations that would overwrite one another or an input, by whatever route, over a whole call. */
export class DestinationGuard {
  /** The FILE that each written file came from. */
  private readonly written = new Map<string | null, string>();

  private constructor(private readonly inputs: readonly (string | null)[]) {}

  static async protecting(inputs: readonly (string | undefined)[]): Promise<DestinationGuard> {
    const paths = inputs.flatMap((path) => (path === STANDARD ? "/dev/stdin" : (path ?? [])));
    return new DestinationGuard(await Promise.all(paths.map(identityOf)));
  }

  /** The one overlap allowed is -o naming `replaceable`, an input that the result can stand in for, by its own path. */
  async check(destinations: readonly Destination[], replaceable?: string): Promise<void> {
    const flags = new Map<string, string>();
    for (const { flag, path } of destinations) {
      const identity = await identityOf(path);
      if (!identity) continue;
      if (this.written.has(identity)) {
        throw new InputError(
          `${path} already holds the result for ${this.written.get(identity)}. Rename one, or apply them apart.`,
        );
      }
      const isMeant = flag === "-o" && replaceable !== undefined && isSamePath(path, replaceable);
      if (this.inputs.filter((input) => input === identity).length > Number(isMeant)) {
        throw new InputError(`Writing to ${path} would destroy an input. Choose another path.`);
      }
      if (flags.has(identity)) {
        throw new InputError(`${flags.get(identity)} and ${flag} name the same file. Give each its own.`);
      }
      flags.set(identity, flag);
    }
  }

  async recordWritten(destinations: readonly Destination[], file: string): Promise<void> {
    for (const { path } of destinations) this.written.set(await identityOf(path), file);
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
