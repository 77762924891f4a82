import { randomUUID } from "node:crypto";
import { constants, createReadStream, fstatSync, renameSync, rmSync, writeFileSync } from "node:fs";
import {
  access,
  appendFile,
  chmod,
  mkdir,
  readFile,
  readlink,
  realpath,
  stat,
  writeFile,
} from "node:fs/promises";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { InputError, messageOf } from "../errors.ts";
import { checkBytes } from "../io/text/size-limits.ts";

/** In place of a path: standard input, or after -o, standard output. */
export const STANDARD = "-";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such folder",
  EEXIST: "a file has that name",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ELOOP: "its links go round in a circle",
  ENAMETOOLONG: "its name is too long",
  ENOSPC: "the disk is full",
  EDQUOT: "your share of the disk is full",
  EFBIG: "it would be larger than a file may be here",
};

function fileError(verb: string, path: string, error: unknown): InputError {
  const { code = "" } = error as NodeJS.ErrnoException;
  const cause = CAUSES[code] ?? messageOf(error);
  return new InputError(
    `Cannot ${verb} ${path}: ${cause}. ${/^E(NOSPC|DQUOT|FBIG)$/.test(code) ? "Make room, or write elsewhere" : "Check the path and try again"}.`,
  );
}

export function checkStandardInput(inputs: readonly (string | undefined)[]): void {
  if (inputs.filter((path) => path === STANDARD).length > 1)
    throw new InputError(
      'Standard input can be read only once. Give "-" for one input, and paths for the rest.',
    );
}

export async function readInput(path: string): Promise<Uint8Array> {
  try {
    if (path === STANDARD) return await readStream(process.stdin);
    const stats = await stat(path);
    checkBytes(stats.size);
    return await (stats.isFile() ? readFile(path) : readStream(createReadStream(path)));
  } catch (error) {
    throw error instanceof InputError ? error : fileError("read", path, error);
  }
}

/** A pipe has no size to ask for, and may have no end. */
async function readStream(stream: AsyncIterable<Buffer>): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkBytes(size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function makeFolder(path: string): Promise<void> {
  await mkdir(path, { recursive: true }).catch((error) => Promise.reject(fileError("make", path, error)));
}

/** The file that writing to a path would write, through any links, even one to a file that is not there yet. */
export async function targetOf(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT" || path.endsWith(sep)) throw error;
    const folder = await realpath(dirname(path));
    const link = await readlink(path).catch(() => null);
    if (link === null) return join(folder, basename(path));
    return targetOf(isAbsolute(link) ? link : folder + sep + link);
  }
}

/** Node's own stream passes over a write to a file that is cut short, and would leave it so without a word. */
export function print(content: Uint8Array | string): void {
  try {
    if (fstatSync(process.stdout.fd).isFile()) writeFileSync(process.stdout.fd, content);
    else process.stdout.write(content);
  } catch (error) {
    throw fileError("write", "to standard output", error);
  }
}

export interface Output {
  readonly path: string;
  readonly content: Uint8Array | string;
}

/** Writes beside each target first and renames afterwards, so that a failure leaves every file as it was. */
export async function writeOutputs(outputs: readonly Output[]): Promise<void> {
  type Commit = { path: string; commit: () => Promise<void> };
  const [streams, renames]: Commit[][] = [[], []];
  const drafts: string[] = [];
  let current = "";
  const removeDrafts = (): void => {
    for (const draft of drafts) rmSync(draft, { force: true });
  };
  // With its listener gone, the signal ends the process as it would have.
  const interrupt = (signal: NodeJS.Signals): void => {
    removeDrafts();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    for (const { path, content } of outputs) {
      current = path;
      const existing = await stat(path).catch(() => null);
      if (existing?.isDirectory()) throw Object.assign(new Error(), { code: "EISDIR" });
      // A device or pipe must be written to, not replaced.
      if (existing && (!existing.isFile() || /^\/dev\/(std|fd\/)/.test(path))) {
        streams.push({ path, commit: () => appendFile(path, content) });
        continue;
      }
      const target = await targetOf(path);
      // A rename would replace even a file that is protected from writing.
      if (existing) await access(target, constants.W_OK);
      const draft = join(dirname(target), `.reweave-${randomUUID()}.tmp`);
      // Made at once, so that no signal can come between its name being known and its being there.
      writeFileSync(draft, "", { flag: "wx", mode: existing?.mode });
      drafts.push(draft);
      // Flushed, or a power cut just after the rename could leave an empty file.
      await writeFile(draft, content, { flush: true, flag: "r+" });
      if (existing) await chmod(draft, existing.mode);
      renames.push({ path, commit: async () => renameSync(draft, target) });
    }
    // Writing to a device can fail where a rename hardly can, so it goes first.
    for (const { path, commit } of [...streams, ...renames]) {
      current = path;
      await commit();
    }
  } catch (error) {
    removeDrafts();
    throw fileError("write", current, error);
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
