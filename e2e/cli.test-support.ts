import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { onTestFinished } from "vitest";

export const BIN: string = JSON.parse(readFileSync("package.json", "utf8")).bin.reweave;

/** Runs the built command line, or a copy of it. */
export function reweave(
  args: string[],
  { bin = BIN, cwd = ".", nodeFlags = [] as string[], input = "" as string | Uint8Array, env = {} } = {},
) {
  return new Promise<{ status: unknown; stdout: Buffer; stderr: string }>((done) => {
    execFile(
      process.execPath,
      [...nodeFlags, resolve(bin), ...args],
      { encoding: "buffer", cwd, env: { ...process.env, ...env } },
      (error, stdout, stderr) =>
        done({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr: stderr.toString() }),
    ).stdin?.end(input);
  });
}

export const listOf = (...edits: object[]) => JSON.stringify({ version: 1, edits });

/** A folder with these files, for the length of one test. */
export function workspace(files: Record<string, string | Uint8Array>) {
  const folder = mkdtempSync(join(tmpdir(), "reweave-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return {
    folder,
    textOf: (name: string) => readFileSync(join(folder, name), "utf8"),
    async run(line: string, options?: Parameters<typeof reweave>[1]) {
      const { stdout, ...rest } = await reweave(line.split(" "), { cwd: folder, ...options });
      return { ...rest, stdout: stdout.toString() };
    },
  };
}
