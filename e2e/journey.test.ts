import { readFileSync } from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import { serveEditor } from "../src/cli/server.ts";
import { applyEdits, readTable } from "../src/index.ts";
import { sum } from "../src/math/vector.ts";
import { EditorPage, launch, valuesIn } from "./harness.ts";

const SALES = "fixtures/wild/german_excel.csv";
const original = readFileSync(SALES);
const { browser, address, close } = await launch();
afterAll(close);

const linesOf = (bytes: Buffer) => bytes.toString("latin1").split("\n");

test("a real file is dragged, given a total, undone, redone and exported, as the library would", async () => {
  const editor = await EditorPage.visit(browser, address);
  await editor.open(SALES);
  await editor.drag(await editor.find(0.2), 0, -90);
  await editor.settled();
  const anchored = await editor.download("Export CSV");

  await editor.drag(await editor.at(0.6, 0.17), 200, 0);
  await editor.type("Total", "300,000.07");
  await editor.settled();
  const complete = await editor.download("Export CSV");
  await editor.button("Undo").click();
  expect(await editor.download("Export CSV")).toEqual(anchored);
  await editor.button("Undo").click();
  expect(await editor.download("Export CSV")).toEqual(original);
  expect(await editor.button("Undo").isDisabled()).toBe(true);
  await editor.button("Redo").click();
  await editor.button("Redo").click();
  expect(await editor.download("Export CSV")).toEqual(complete);

  const list = await editor.savedEdits();
  const [anchor, total] = list.edits;
  const [before, after] = [original, complete].map(linesOf);
  const lineOf = (date: string) =>
    before.findIndex((line) => line.startsWith(date.split("-").reverse().join(".")));
  const centsIn = (line: string) => Number(line.split(";")[1].replace(/\D/g, ""));
  expect(list.edits).toMatchObject([{ type: "anchor" }, { type: "total" }]);
  expect(centsIn(after[lineOf(anchor.at)])).toBe(Math.round(100 * anchor.value));
  expect(centsIn(after[lineOf(anchor.at)])).toBeGreaterThan(centsIn(before[lineOf(anchor.at)]) + 100_000);
  expect(sum(after.slice(lineOf(total.from), lineOf(total.to) + 1).map(centsIn))).toBe(30_000_007);
  const applied = await applyEdits(readTable(original), list);
  expect(complete).toEqual(Buffer.from(applied.bytes));
  const far = (_: string, i: number) =>
    Math.abs(i - lineOf(anchor.at)) > (applied.report.edits[0].reach ?? 0) &&
    (i < lineOf(total.from) || i > lineOf(total.to));
  expect(after.filter(far)).toEqual(before.filter(far));
  expect(after.filter(far).length).toBeGreaterThan(45);

  expect(await editor.status()).toContain("WASM");
  expect(editor.errors).toEqual([]);
  expect(
    editor.requests.filter((request) => !request.startsWith(`GET ${address}`) && !request.includes("blob:")),
  ).toEqual([]);
  expect(editor.requests.filter((request) => request.endsWith(".wasm"))).toHaveLength(1);
  await editor.page.close();
});

test("the first screen is a credited sample that can be dragged", async () => {
  const editor = await EditorPage.visit(browser, address);
  expect(await editor.page.getByRole("alert").count()).toBe(0);
  expect(await editor.page.getByLabel("File", { exact: true }).innerText()).toContain("NOAA");
  await editor.drag(await editor.find(0.5), 0, 80);
  await editor.settled();
  expect(await editor.field("Edits").innerText()).toMatch(/Anchor[\s\S]*Target ([\d.]+) · achieved \1/);
  expect(await editor.status()).toContain("WASM");
  await editor.page.close();
});

test("a file given to the server is open at once, and its edits last over a reload", async () => {
  const served = await serveEditor({ name: '<b>"$&".csv', bytes: original, options: {} }, 0);
  const editor = await EditorPage.visit(browser, served.address);
  expect(await editor.page.locator(".file-name").innerText()).toBe('<b>"$&".csv');
  expect(await editor.download("Export CSV")).toEqual(original);
  await editor.type("Total", "+5%");
  const work = await editor.download("Export CSV");
  await editor.saved();
  await editor.page.reload();
  await editor.page.getByRole("switch").waitFor();
  expect(await editor.download("Export CSV")).toEqual(work);
  await editor.page.close();
  served.server.close();
});

describe("when things go wrong", () => {
  test("the curve follows a drag before the model has loaded", async () => {
    const editor = await EditorPage.visit(browser, address, (page) =>
      page.context().route("**/*.onnx", () => undefined),
    );
    const point = await editor.find(0.3);
    await editor.drag(point, 0, -120, false);
    await expect.poll(async () => point.y - (await editor.find(0.303)).y).toBeGreaterThan(50);
    expect(await editor.chart.getAttribute("aria-busy")).toBe("true");
    expect(await editor.status()).toContain("Loading");
    await editor.page.close();
  });

  test("without a model, editing goes on and the page says so", async () => {
    const editor = await EditorPage.visit(browser, address, (page) =>
      page.context().route("**/*.onnx", (route) => route.fulfill({ body: "torn" })),
    );
    await editor.open(SALES);
    await editor.select("2024-01-10", "2024-01-19");
    await editor.type("Total", "150000");
    expect(sum(valuesIn(await editor.download("Export CSV")).subarray(9, 19))).toBeCloseTo(150_000, 6);
    expect(await editor.status()).toMatch(/without the model.*could not be used/s);
    await editor.page.close();
  });

  test("progress that arrives after the file has opened leaves it open", async () => {
    const editor = await EditorPage.visit(browser, address);
    await editor.page.evaluate(`{
      window.held = [];
      MessagePort.prototype.addEventListener = function (_, listener) {
        this.onmessage = (event) => held.push(() => listener(event));
      };
    }`);
    await editor.open(SALES);
    expect(await editor.page.evaluate("held.map((deliver) => deliver()).length")).toBeGreaterThan(0);
    await editor.frame();
    expect(await editor.chart.getAttribute("aria-busy")).toBe("false");
    await editor.page.close();
  });
});
