import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { readTable } from "../src/index.ts";
import { sum } from "../src/math/vector.ts";
import { realTextModel } from "../src/model/onnx/text-model.test-support.ts";
import { csvOf, SALES, UNITS } from "../src/workspace/files.test-support.ts";
import { listOf, workspace } from "./cli.test-support.ts";

const TEXT_MODEL = await realTextModel();
/** 3–7 March 2023. */
const [FIRST, END] = [61, 66];
const inMarch = (day: number) => FIRST <= day && day < END;
const totalOf = (csv: string) => sum(readTable(Buffer.from(csv)).series[0].values.subarray(FIRST, END));
const note = (text: string) => ({ type: "note", text });
const STORM = "A severe storm kept most customers away";

/** Runs `apply` on in.csv with the real encoder. */
async function apply(files: Record<string, string>, flags = "") {
  const { run, textOf } = workspace({ "in.csv": SALES, ...files });
  const ran = await run(
    `apply in.csv --edits e.json --report r.json --text-model ${TEXT_MODEL} ${flags}`.trim(),
  );
  return { ...ran, report: () => JSON.parse(textOf("r.json")).edits };
}

test("a note without an amount moves its days the right way, and no others", async () => {
  const { stdout, stderr } = await apply({ "e.json": listOf(note(`${STORM} on 3–7 March`)) });
  expect(stderr).toMatch(/^Warning: Edit 1 \(note\) states no amount[^\n]*a guess[^\n]*\n$/);
  expect(totalOf(stdout)).toBeLessThan(0.95 * totalOf(SALES));
  const others = (csv: string) => csv.split("\n").filter((_, line) => !inMarch(line - 1));
  expect(others(stdout)).toEqual(others(SALES));
});

test("notes from a second file and from a column inform a fill alike", async () => {
  const cells = [...UNITS].map((units, day) => (inMarch(day) ? `,${STORM}` : `${units},`));
  const files = {
    "in.csv": csvOf("day,units,remark", cells),
    "notes.csv": `start,end,note\n2023-03-03,2023-03-07,${STORM}\n2031-01-01,,Far off\n`,
    "e.json": listOf({ type: "fill", mode: "likely" }),
  };
  const fromFile = await apply(files, "--notes notes.csv");
  expect(fromFile.stderr).toMatch(/^Warning: notes.csv: Left out 1 note dated outside[^\n]*\n$/);
  expect(fromFile.report()[1]).toMatchObject({ type: "note", informed: [{ first: FIRST, last: END - 1 }] });
  expect((await apply(files, "--notes-column remark")).stdout).toBe(fromFile.stdout);
  expect(totalOf(fromFile.stdout)).toBeLessThan(totalOf((await apply(files)).stdout));
});

test.each([
  ["--notes in.csv", /^in.csv: The notes have no column of text/],
  ["--notes-column units", /no text column "units"/],
  ["--notes notes.csv --log notes.csv", /destroy an input/],
])("%s is refused", async (flags, message) => {
  const files = { "e.json": listOf({ type: "fill" }), "notes.csv": `day,note\n2023-03-03,${STORM}\n` };
  expect(await apply(files, flags)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test("where the encoder cannot be had, amounts still work and the warning names the way out", async () => {
  let requests = 0;
  const hub = createServer((_, response) => {
    requests++;
    response.writeHead(503).end();
  });
  await once(hub.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void hub.close());
  const closed = note("Closed 3–7 March");
  const { spawn, folder, textOf } = workspace({
    "in.csv": SALES,
    "stated.json": listOf(closed),
    "both.json": listOf(closed, note(`${STORM} on 9 May`)),
  });
  const env = {
    HF_ENDPOINT: `http://127.0.0.1:${(hub.address() as AddressInfo).port}`,
    ...Object.fromEntries(["XDG_CACHE_HOME", "HOME", "LOCALAPPDATA"].map((name) => [name, folder])),
  };
  const stated = await spawn("apply in.csv --edits stated.json", { env });
  expect([totalOf(stated.stdout), stated.stderr, requests]).toEqual([0, "", 0]);

  const both = await spawn("apply in.csv --edits both.json --report r.json", { env });
  expect(both).toMatchObject({ status: 0, stdout: stated.stdout });
  expect(both.stderr).toMatch(/^Fetching .*23.7 MB.*status 503.*--text-model/s);
  expect(JSON.parse(textOf("r.json")).edits).toMatchObject([{ met: true }, { met: false }]);
});
