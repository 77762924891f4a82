// Everything here runs on Chromium's software adapter, which says nothing about speed.
import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { afterAll, afterEach, expect, test } from "vitest";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { applyEdits, readTable } from "../src/index.ts";
import { mean, standardDeviation, sum } from "../src/math/vector.ts";
import { withNetworks } from "../src/model/onnx/models.ts";
import { nodeHost } from "../src/model/onnx/node.ts";
import { realTextModel } from "../src/model/onnx/text-model.test-support.ts";
import { csvOf, dayOf, WEEKLY } from "../src/workspace/files.test-support.ts";
import { EditorPage, launch, SOFTWARE_GPU, valuesIn } from "./harness.ts";

/** As docs/editor.md states them: in a network's own units, and in standard deviations of the edited column. */
const TOLERANCE = { pass: 2e-3, edit: 1e-4 };

const SHIPPED = readdirSync("models").flatMap((file) =>
  file.endsWith(".onnx") ? basename(file, ".onnx") : [],
);
const TEXT_MODEL = await realTextModel();
/** With four decimals, so that rounding hides no difference. */
const VISITS = Buffer.from(
  csvOf(
    "day,visits",
    [...WEEKLY].map((visits, day) => (visits + Math.sin(day * day)).toFixed(4)),
  ),
);
const BEFORE = valuesIn(VISITS);

const { browser, address, close } = await launch(SOFTWARE_GPU);
afterAll(close);

const editor = await EditorPage.visit(browser, `${address}?backend=webgpu`, (page) =>
  page.addInitScript(`{
    window.workers = {};
    window.Worker = class extends Worker {
      constructor(script, options) { super(script, options); workers[options.name] = this; }
    };
  }`),
);
const { page } = editor;
await page.getByRole("status").getByText("running on").waitFor();
await page.evaluate(readFileSync("node_modules/comlink/dist/umd/comlink.js", "utf8"));
// Kept for good: Comlink ends a worker's service once its proxies have been collected.
await page.evaluate("void (window.service = Comlink.wrap(workers.results))");
await inWorkers(`{
  self.dispatches = 0;
  const { dispatchWorkgroups } = GPUComputePassEncoder.prototype;
  GPUComputePassEncoder.prototype.dispatchWorkgroups = function (...sizes) {
    dispatches++;
    dispatchWorkgroups.apply(this, sizes);
  };
}`);
afterEach(() => expect(editor.errors).toEqual([]));

function inWorkers(code: string) {
  return Promise.all(page.workers().map((worker) => worker.evaluate<number>(code)));
}

/** Fails if the work started no shader, or fell back to WASM or to the prior. */
async function onGpu<Value>(work: () => Promise<Value>) {
  await inWorkers("dispatches = 0");
  const value = await work();
  expect(await editor.status()).toBe("Model running on WebGPU");
  expect(Math.max(...(await inWorkers("dispatches")))).toBeGreaterThan(0);
  return value;
}

function worstDifference(gpu: ArrayLike<number>, wasm: ArrayLike<number>) {
  expect(gpu).toHaveLength(wasm.length);
  return Math.max(...Array.from(wasm, (value, i) => Math.abs(value - gpu[i])));
}

/** Each network's inputs and its answers on WASM, in edits that call on them all. */
async function passesOnWasm() {
  const passes = new Map();
  const verbs = JSON.parse(readFileSync("fixtures/version-1/verbs.json", "utf8"));
  verbs.edits.push({ type: "note", column: "sales", text: "A festival brings huge crowds on 8–10 April" });
  await withNetworks(nodeHost, { textModel: TEXT_MODEL }, async (networks) => {
    const recorded = (name: string) => async (input) => {
      const output = await networks[name](input);
      passes.set(name, [...(passes.get(name) ?? []), structuredClone({ input, output })]);
      return output;
    };
    const evaluate = (file: Uint8Array, list, names: string[]) =>
      new Evaluator(
        readTable(file),
        Object.fromEntries(names.map((name) => [name, recorded(name)])),
      ).evaluate(list);
    // The denoiser has an edit to itself, which spares its backtests in the other two.
    const others = Object.keys(networks).filter((name) => name !== "denoiser");
    await evaluate(VISITS, { version: 2, edits: [{ type: "regenerate", from: 100, to: 147 }] }, ["denoiser"]);
    await evaluate(
      readFileSync("fixtures/wild/epoch_ms_irregular.csv"),
      { version: 2, edits: [{ type: "extend", column: "pressure_pa", steps: 8 }] },
      others,
    );
    await evaluate(readFileSync("fixtures/version-1/verbs-source.csv"), verbs, others);
  });
  return passes;
}
const PASSES = await passesOnWasm();

/** One pass of a network, as the page's own worker loads and runs it. */
function passInPage(name: string, input: unknown) {
  return page.evaluate(
    async ([name, input]) => {
      const { models } = service;
      return [...(await (name === "text" ? models.text : models.shipped[name])(input))];
    },
    [name, input] as const,
  );
}

test.each(SHIPPED)("%s.onnx answers as on WASM", async (name) => {
  expect([...PASSES.keys()], "passesOnWasm needs an edit that calls on it").toContain(name);
  // A reverse loop starts at the most noise and ends at the least.
  const passes = [...new Set([PASSES.get(name)[0], PASSES.get(name).at(-1)])];
  const wasm = passes.flatMap(({ output }) => [...output]);
  const gpu = [];
  for (const { input } of passes) gpu.push(...(await onGpu(() => passInPage(name, input))));
  expect(Math.max(...wasm.map(Math.abs))).toBeGreaterThan(10 * TOLERANCE.pass);
  expect(worstDifference(gpu, wasm)).toBeLessThan(TOLERANCE.pass);
});

test("the text encoder, which stays on the processor, answers alike in WebGPU's build of the runtime", async () => {
  await editor.open("noted.csv", VISITS);
  await editor.tab("Notes");
  await editor.type("Say it in words", "A storm kept customers away on 3–7 March");
  await editor.field("Use a folder").setInputFiles(TEXT_MODEL);
  await page.getByText("Proposes:").waitFor();
  const { input, output } = PASSES.get("text")[0];
  expect(worstDifference(await passInPage("text", input), output)).toBeLessThan(TOLERANCE.pass);
  expect(await editor.status()).toBe("Model running on WebGPU");
});

/** The page's values, once they are seen to match what the library makes of its edits on WASM. */
async function matchingWasm(edit: () => Promise<void>) {
  const values = await onGpu(() => edit().then(() => editor.exported()));
  const { bytes } = await applyEdits(readTable(VISITS), await editor.savedEdits());
  expect(worstDifference(values, valuesIn(bytes))).toBeLessThan(TOLERANCE.edit * standardDeviation(BEFORE));
  return values;
}

test("a drag matches WASM", async () => {
  await editor.open("dragged.csv", VISITS);
  const values = await matchingWasm(async () => editor.drag(await editor.find(0.5), 0, -90));
  const [{ at, value }] = await editor.edits();
  const row = BEFORE.findIndex((_, day) => dayOf(day) === at);
  expect(values[row]).toBe(value);
  expect(value).toBeGreaterThan(BEFORE[row] + 10);
});

test("a Redraw matches WASM", async () => {
  await editor.open("redrawn.csv", VISITS);
  const total = { type: "total", from: dayOf(100), to: dayOf(127), value: 10_000, redraw: 1 };
  const values = await matchingWasm(async () => {
    await editor.choose("edits.json", JSON.stringify({ version: 2, edits: [total] }), "Load edits");
    await page.getByText("achieved").waitFor();
  });
  const [before, after] = [BEFORE, values].map((all) => all.subarray(100, 128));
  expect(sum(after)).toBeCloseTo(10_000, 6);
  // A total alone would scale the rows, and keep their noise of 9.
  const scaled = before.map((value) => (value * sum(after)) / sum(before));
  expect(mean(after.map((value, i) => Math.abs(value - scaled[i])))).toBeGreaterThan(5);
});

test("after the GPU is lost, WASM takes over, and only then is its runtime fetched", async () => {
  const runtimes = () => editor.requests.filter((request) => request.endsWith(".wasm"));
  expect(runtimes()).toHaveLength(1);
  await editor.open("lost.csv", VISITS);
  await inWorkers(`{
    const create = GPUDevice.prototype.createCommandEncoder;
    GPUDevice.prototype.createCommandEncoder = function () { this.destroy(); return create.call(this); };
  }`);
  await editor.drag(await editor.find(0.5), 0, -90);
  const file = await editor.download("Export CSV");
  expect(file).toEqual(Buffer.from((await applyEdits(readTable(VISITS), await editor.savedEdits())).bytes));
  expect(await editor.status()).toBe("Model running on WASM");
  expect(runtimes()).toHaveLength(2);
  expect(
    editor.requests.filter((line) => !line.startsWith(`GET ${address}`) && !line.includes("blob:")),
  ).toEqual([]);
});

test("a software adapter is not used unless the address asks for it", async () => {
  await page.goto(address);
  await expect.poll(() => editor.status()).toBe("Model running on WASM");
});
