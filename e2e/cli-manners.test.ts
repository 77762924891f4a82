import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { applyEdits, readTable } from "../src/index.ts";
import { constantModel } from "../src/model/onnx/models.test-support.ts";
import { SALES } from "../src/workspace/files.test-support.ts";
import { BIN, listOf, workspace } from "./cli.test-support.ts";

const SOURCE = "day,n\n2024-01-01,5\n2024-01-02,7\n2024-01-03,6\n2024-01-04,4\n";
const EDITED = SOURCE.replace(",7", ",6");
/** Needs no model, which keeps these tests quick. */
const CEILING = listOf({ type: "bounds", max: 6 }, { type: "lock", from: 0, to: 0 });
const FILES = { "a.csv": SOURCE, "b.txt": SOURCE, "e.json": CEILING };

test("--version is the package's", async () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(await workspace({}).spawn("--version")).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
});

test("the file or the edits may come from standard input, and - after -o is standard output", async () => {
  const { spawn } = workspace(FILES);
  const done = { status: 0, stdout: EDITED, stderr: "" };
  expect(await spawn("apply - --edits e.json", { input: SOURCE })).toEqual(done);
  expect(await spawn("apply a.csv --edits - -o -", { input: CEILING })).toEqual(done);
});

test("bad files among many are named, and the rest are written", async () => {
  const { run, folder, textOf } = workspace({ ...FILES, "clash.csv": SOURCE.replace(",5", ",9") });
  const { status, stderr } = await run(
    "apply clash.csv a.csv gone.csv b.txt --edits e.json --out-dir new/out --report new/{name}.json",
  );
  expect(status).toBe(2);
  expect(stderr).toMatch(/^clash.csv: .*edit 2.*\ngone.csv: Cannot read.*\n2 of 4 files failed.\n$/);
  expect(readdirSync(join(folder, "new/out"))).toEqual(["a.csv", "b.txt"]);
  expect([textOf("new/out/b.txt"), JSON.parse(textOf("new/a.json")).changed]).toEqual([EDITED, 1]);
});

test("one file's result never overwrites another file or its result", async () => {
  const { run, folder, textOf } = workspace(FILES);
  mkdirSync(join(folder, "old"));
  writeFileSync(join(folder, "old/a.csv"), SOURCE.replace(",4", ",1"));
  const twice = await run("apply a.csv old/a.csv --edits e.json --out-dir out");
  expect(twice.stderr).toMatch(/^old\/a.csv: out\/a.csv already holds the result for a.csv/);
  expect(textOf("out/a.csv")).toBe(EDITED);
  const over = await run("apply old/a.csv a.csv --edits e.json --out-dir .");
  expect(over.stderr.match(/would destroy an input/g)).toHaveLength(2);
  expect(textOf("a.csv")).toBe(SOURCE);
});

test("inspect lists the files that it could read", async () => {
  const { status, stdout } = await workspace(FILES).spawn("inspect a.csv gone.csv - --json", {
    input: SALES,
  });
  expect(status).toBe(2);
  expect(JSON.parse(stdout)).toMatchObject([
    { file: "a.csv", rows: 4 },
    { file: "-", rows: 181 },
  ]);
});

test.each([
  ["apply - --edits -", /only once/],
  ["apply a.csv b.txt --edits e.json", /--out-dir/],
  ["apply a.csv b.txt --edits e.json -o one.csv", /Put \{name\} in it/],
  ["apply a.csv b.txt --edits a.csv --out-dir out", /not valid JSON/],
  ["apply a.csv --edits e.json --model a.csv", /^a.csv is not a denoiser/],
  ["apply a.csv --edits e.json --text-model nowhere", /^nowhere is not a copy of the text encoder/],
  ["apply a.csv --edits e.json -o t.csv --variants 2 --seed 9007199254740991", /smaller --seed/],
])("%s is refused in one line", async (line, message) => {
  const { run, folder } = workspace(FILES);
  const { status, stderr } = await run(line);
  expect([status, stderr.split("\n")]).toEqual([2, [expect.stringMatching(message), ""]]);
  expect(readdirSync(folder)).toEqual(Object.keys(FILES));
});

test("variants that come out the same say so", async () => {
  const { run } = workspace({ ...FILES, "e.json": listOf({ type: "fill" }) });
  expect((await run("apply a.csv --edits e.json -o t.csv --variants 2")).stderr).toMatch(/are the same/);
});

test("--model takes the shipped denoiser's place, even for a project with a saved result", async () => {
  const { run, textOf } = workspace({
    "a.csv": SALES,
    "e.json": listOf({ type: "regenerate", from: 50, to: 80 }),
    "own.onnx": constantModel(),
  });
  const shipped = await run("apply a.csv --edits e.json --project p.reweave");
  const own = await run("apply p.reweave --model own.onnx");
  expect(own).toMatchObject({ status: 0, stderr: "" });
  expect(own.stdout).not.toBe(shipped.stdout);
  const { bytes } = await applyEdits(readTable(Buffer.from(SALES)), JSON.parse(textOf("e.json")), {
    model: constantModel(),
  });
  expect(own.stdout).toBe(Buffer.from(bytes).toString());
});

// util-linux's `script` lends a command a terminal.
test.runIf(process.platform === "linux")("a terminal gets a progress bar, which is erased", () => {
  const { folder, textOf } = workspace(FILES);
  const command = `'${process.execPath}' '${resolve(BIN)}' apply a.csv --edits e.json > out.csv`;
  const { stdout } = spawnSync("script", ["-qec", command, "/dev/null"], {
    cwd: folder,
    env: { ...process.env, TERM: "xterm" },
    encoding: "utf8",
  });
  expect(stdout).toMatch(/\[-+\] 0% a\.csv/);
  expect(stdout.endsWith("\r\u001b[K")).toBe(true);
  expect(textOf("out.csv")).toBe(EDITED);
});

test.each([
  ["> cut.csv", "to standard output"],
  ["-o cut.csv", "cut.csv"],
])("a write that is cut short is an error: %s", (destination, name) => {
  const { folder } = workspace({ "a.csv": SALES, "e.json": listOf() });
  const line = `ulimit -f 1; "${process.execPath}" "${resolve(BIN)}" apply a.csv --edits e.json ${destination}`;
  const { status, stderr } = spawnSync("sh", ["-c", line], { cwd: folder, encoding: "utf8" });
  expect([status, stderr]).toEqual([
    2,
    expect.stringContaining(`Cannot write ${name}: it would be larger than`),
  ]);
  expect(readdirSync(folder).filter((one) => one.endsWith(".tmp"))).toEqual([]);
});

test.each(["SIGINT", "SIGTERM"])("%s in mid-write leaves no litter", async (signal) => {
  const { folder } = workspace(FILES);
  // Nobody reads the pipe, so the command waits there with its other output drafted.
  spawnSync("mkfifo", ["report.json"], { cwd: folder });
  const args = [resolve(BIN), ..."apply a.csv --edits e.json -o out.csv --report report.json".split(" ")];
  const child = spawn(process.execPath, args, { cwd: folder });
  const drafts = () => readdirSync(folder).filter((one) => one.endsWith(".tmp"));
  await expect.poll(drafts).toHaveLength(1);
  child.kill(signal);
  expect(await once(child, "exit")).toEqual([null, signal]);
  expect(readdirSync(folder).sort()).toEqual([...Object.keys(FILES), "report.json"].sort());
});
