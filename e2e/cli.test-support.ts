import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { onTestFinished, vi } from "vitest";
import { reportFailure } from "../src/cli/failure.ts";
import { program } from "../src/cli/program.ts";

export const BIN: string = JSON.parse(readFileSync("package.json", "utf8")).bin.reweave;

/** Runs the command line in this process, which spares starting Node and the models. One call at a time. */
export async function reweave(args: string[], cwd = ".") {
  const [stdout, stderr]: Buffer[][] = [[], []];
  const into = (chunks: Buffer[]) => (chunk: string | Uint8Array) => chunks.push(Buffer.from(chunk)) > 0;
  const spies = [
    vi.spyOn(process.stdout, "write").mockImplementation(into(stdout)),
    vi.spyOn(process.stderr, "write").mockImplementation(into(stderr)),
    vi.spyOn(console, "error").mockImplementation((line) => into(stderr)(`${line}\n`)),
  ];
  const home = process.cwd();
  try {
    process.chdir(cwd);
    const status = await program
      .parseAsync(args, { from: "user" })
      .then(() => process.exitCode ?? 0, reportFailure);
    return { status, stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr).toString() };
  } finally {
    process.exitCode = undefined;
    process.chdir(home);
    for (const spy of spies) spy.mockRestore();
  }
}

/** Runs the built command line, or a copy of it, for tests of the process itself. */
export function spawnReweave(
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
  const asText = ({ stdout, ...rest }) => ({ ...rest, stdout: stdout.toString() });
  return {
    folder,
    textOf: (name: string) => readFileSync(join(folder, name), "utf8"),
    run: (line: string) => reweave(line.split(" "), folder).then(asText),
    spawn: (line: string, options?: Parameters<typeof spawnReweave>[1]) =>
      spawnReweave(line.split(" "), { cwd: folder, ...options }).then(asText),
  };
}
