import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";

export const BIN: string = JSON.parse(readFileSync("package.json", "utf8")).bin.reweave;

/** Runs the built command line, or a copy of it. */
export function reweave(args: string[], { bin = BIN, cwd = ".", nodeFlags = [] as string[] } = {}) {
  return new Promise<{ status: unknown; stdout: Buffer; stderr: string }>((done) => {
    execFile(
      process.execPath,
      [...nodeFlags, resolve(bin), ...args],
      { encoding: "buffer", cwd },
      (error, stdout, stderr) =>
        done({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr: stderr.toString() }),
    );
  });
}
