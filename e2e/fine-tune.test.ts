import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { readTable } from "../src/index.ts";
import { mean } from "../src/math/vector.ts";
import { csvOf, SALES, WEEKLY } from "../src/workspace/files.test-support.ts";
import { listOf, workspace } from "./cli.test-support.ts";

/** .ci/run makes the second. */
const PYTHON = process.env.PYTHON ?? [resolve(".venv/bin/python")].find(existsSync);
const GAPPY = csvOf(
  "day,visits",
  [...WEEKLY, ...WEEKLY].map((value, day) => (day % 17 === 5 ? "" : value)),
);

function fineTune(folder: string, line: string, python = PYTHON) {
  return spawnSync(`npm run --silent --prefix "${resolve(".")}" fine-tune -- ${line}`, {
    shell: true,
    cwd: folder,
    env: { ...process.env, PYTHON: python, OMP_NUM_THREADS: "1" },
    encoding: "utf8",
  });
}

test.runIf(PYTHON)(
  "fine-tuning on a file with gaps gives a model that apply uses, and its card",
  async () => {
    const { folder, run, textOf } = workspace({ "visits.csv": GAPPY, "e.json": listOf({ type: "fill" }) });
    expect(fineTune(folder, "visits.csv -o own.onnx --steps 3")).toMatchObject({ status: 0 });
    expect(textOf("own.md")).toMatch(/visits.csv.*"visits".*3 steps/s);
    expect(readFileSync(join(folder, "own.onnx")).equals(readFileSync("models/denoiser.onnx"))).toBe(false);
    const { stdout, stderr } = await run("apply visits.csv --edits e.json --model own.onnx");
    expect([stdout.match(/,\d+\n/g)?.length, stderr]).toEqual([2 * WEEKLY.length, ""]);
    // The series' noise is 9, and its week swings by 110.
    const { values } = readTable(Buffer.from(stdout)).series[0];
    const errors = values.map((value, day) => Math.abs(value - WEEKLY[day % WEEKLY.length]));
    expect(mean(errors.filter((_, day) => day % 17 === 5))).toBeLessThan(25);
  },
);

test.each([
  ["short.csv -o own.onnx", /at least 200 values/],
  ["visits.csv -o own.onnx --column visit", /Did you mean "visits"/],
  ["visits.csv -o own.onnx", /needs Python with PyTorch/],
])("%s is refused before any work", (line, message) => {
  const { folder } = workspace({ "short.csv": SALES, "visits.csv": GAPPY });
  expect(fineTune(folder, line, "absent")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
