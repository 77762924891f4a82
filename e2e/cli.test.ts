import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { get, type RequestOptions } from "node:http";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, onTestFinished, test } from "vitest";
import * as library from "../src/index.ts";
import { correlation } from "../src/math/vector.ts";
import { BIN, reweave, spawnReweave } from "./cli.test-support.ts";

const SALES = "fixtures/wild/german_excel.csv";
const folder = mkdtempSync(join(tmpdir(), "reweave-"));
afterAll(() => rmSync(folder, { recursive: true }));

let files = 0;
function fileWith(content: string, name = `${files++}.json`) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}
const listOf = (...edits: object[]) => fileWith(JSON.stringify({ version: 1, seed: 7, edits }));

const february = { column: "Umsatz (€)", from: "2024-02-01", to: "2024-02-29" };
const total = { type: "total", ...february, value: 400_000.01 };

test("inspect --json says how the file was read", async () => {
  const { stdout } = await reweave(["inspect", SALES, "--json"]);
  const expected = JSON.parse(readFileSync("fixtures/wild/expected.json", "utf8"))["german_excel.csv"];
  const { rows, first, last, columns } = expected;
  expect(JSON.parse(stdout.toString())).toMatchObject({ rows, first, last, columns });
});

test("check prints findings for people and as the library gives them, and says when there are none", async () => {
  const file = "fixtures/faults/spike_gap.csv";
  const printed = async (...args: string[]) => (await reweave(["check", ...args])).stdout.toString();
  expect(await printed(file)).toMatch(/spike +2022-02-10: 50,000.*1 spike and 1 gap in 1 of 1 column/s);
  expect(JSON.parse(await printed(file, "--json"))).toEqual(
    await library.checkTable(library.readTable(readFileSync(file))),
  );
  expect(await printed("fixtures/faults/hourly.csv")).toContain("No spikes");
  expect(await reweave(["check", file, "--sensitivity", "2"])).toMatchObject({ status: 2 });
});

test("an empty list returns the file byte for byte", async () => {
  expect((await spawnReweave(["apply", SALES, "--edits", listOf()])).stdout).toEqual(readFileSync(SALES));
});

test("a total holds in the exported digits, other lines keep their bytes, and the library agrees", async () => {
  const [out, report] = [join(folder, "out.csv"), join(folder, "report.json")];
  expect(
    await spawnReweave(["apply", SALES, "--edits", listOf(total), "-o", out, "--report", report]),
  ).toMatchObject({ status: 0, stderr: "" });
  const [before, after] = [SALES, out].map((path) => readFileSync(path, "latin1").split("\n"));
  const inFebruary = (line: string) => line.includes(".02.2024");
  expect(after.filter((line) => !inFebruary(line))).toEqual(before.filter((line) => !inFebruary(line)));
  const cents = after.filter(inFebruary).map((line) => Number(line.split(";")[1].replace(/\D/g, "")));
  expect(cents.reduce((a, b) => a + b)).toBe(40_000_001);
  expect(JSON.parse(readFileSync(report, "utf8"))).toEqual({
    changed: after.filter((line, i) => line !== before[i]).length,
    edits: [{ type: "total", target: 400_000.01, achieved: 400_000.01, met: true }],
  });
  const applied = await library.applyEdits(library.readTable(readFileSync(SALES)), {
    version: 1,
    edits: [total as library.Edit],
  });
  expect(Buffer.from(applied.bytes)).toEqual(readFileSync(out));
});

test("the same seed gives the same bytes, and variants count on from it", async () => {
  const apply = ["apply", SALES, "--edits", listOf(total, { type: "regenerate", ...february })];
  await reweave([...apply, "--variants", "2", "-o", join(folder, "take.csv")]);
  const [first, second] = [1, 2].map((number) => readFileSync(join(folder, `take-${number}.csv`)));
  expect((await spawnReweave(apply)).stdout).toEqual(first);
  expect((await reweave([...apply, "--seed", "8"])).stdout).toEqual(second);
  expect(first).not.toEqual(second);
  // Both keep February's own rhythm.
  const inFebruary = (file: Buffer) => library.readTable(file).series[0].values.subarray(31, 60);
  for (const take of [first, second])
    expect(correlation(inFebruary(take), inFebruary(readFileSync(SALES)))).toBeGreaterThan(0.7);
});

test("absent timestamps are inserted and filled, and an index still means the file's own row", async () => {
  const gappy = fileWith(
    "day,n\n2024-01-01,5\n2024-01-02,6\n2024-01-03,5\n2024-01-06,7\n2024-01-07,6\n2024-01-08,5\n",
    "gappy.csv",
  );
  const edits = listOf({ type: "insert" }, { type: "fill" }, { type: "anchor", at: 3, value: 9, reach: 0 });
  expect((await reweave(["apply", gappy, "--edits", edits])).stdout.toString()).toMatch(
    /01-03,5\n2024-01-04,\d+\n2024-01-05,\d+\n2024-01-06,9\n/,
  );
});

test.each<[string, string[], number, RegExp]>([
  [
    "a missing file",
    ["nowhere.csv", "--edits", listOf()],
    2,
    /Cannot read nowhere.csv: there is no such file/,
  ],
  ["an unreadable file", [fileWith("just words", "words.csv"), "--edits", listOf()], 2, /number/],
  [
    "an ambiguous file",
    [fileWith("d,v\n01/02/2024,1\n03/04/2024,2\n", "either.csv"), "--edits", listOf()],
    2,
    /--dates dmy or --dates mdy/,
  ],
  ["a bad edit list", [SALES, "--edits", listOf({ ...total, type: "totl" })], 2, /Did you mean "total"/],
  ["a bad flag", [SALES, "--edits", listOf(), "--seed", "x"], 2, /whole number/],
  [
    "a report that cannot be written",
    [SALES, "--edits", listOf(), "--report", join(folder, "no/such.json")],
    2,
    /Cannot write/,
  ],
  [
    "a clash",
    [SALES, "--edits", listOf(total, { type: "bounds", ...february, max: 100 })],
    3,
    /edit 1 \(total.*edit 2 \(bounds.*nearest total/,
  ],
])("%s gives one message and its status, and leaves the output alone", async (_, args, status, message) => {
  const out = fileWith("earlier work", "kept.csv");
  const result = await spawnReweave(["apply", ...args, "-o", out]);
  expect(result.status).toBe(status);
  expect(result.stderr).toMatch(message);
  expect(result.stderr.trim().split("\n")).toHaveLength(1);
  expect(readFileSync(out, "utf8")).toBe("earlier work");
  expect(readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

test("without its model, apply warns and still meets the edits", async () => {
  const copy = join(folder, "package");
  for (const part of ["dist/node", "package.json"]) cpSync(part, join(copy, part), { recursive: true });
  symlinkSync(resolve("node_modules"), join(copy, "node_modules"), "junction");
  const report = join(folder, "without.json");
  const { status, stderr } = await spawnReweave(
    ["apply", SALES, "--edits", listOf(total), "--report", report],
    {
      bin: join(copy, BIN),
    },
  );
  expect([status, JSON.parse(readFileSync(report, "utf8")).edits[0].met]).toEqual([0, true]);
  expect(stderr).toMatch(/model could not be used.*prior alone/);
});

test("the server prints its address, and gives the file only to a loopback name", async () => {
  const server = spawn(process.execPath, [BIN, SALES, "--port", "0", "--no-open"]);
  onTestFinished(() => void server.kill());
  const address = String(await once(server.stdout, "data")).trim();
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(Buffer.from(await (await fetch(`${address}file`)).arrayBuffer())).toEqual(readFileSync(SALES));
  const statusOf = async (options: RequestOptions) =>
    (await once(get(address, { path: "/file", ...options }), "response"))[0].resume().statusCode;
  for (const host of ["other.example", "localhost.other.example", "127.0.0.1@other.example"])
    expect(await statusOf({ headers: { host } }), host).toBe(403);
  for (const path of [
    "/package.json",
    "/../../package.json",
    "/..%2f..%2fpackage.json",
    "/%",
    "/assets/",
    "/file/..",
    "/assets/own-1.onnx",
    "/models/denoiser.onnx",
  ])
    expect(await statusOf({ path }), path).toBe(404);
  expect(await statusOf({ method: "POST" })).toBe(405);
  expect(await spawnReweave(["--port", new URL(address).port, "--no-open"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/in use/),
  });
});
