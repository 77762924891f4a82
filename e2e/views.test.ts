import { afterAll, afterEach, beforeEach, expect, test } from "vitest";
import { readTable } from "../src/io/read.ts";
import { sum } from "../src/math/vector.ts";
import { csvOf, SALES, UNITS } from "../src/workspace/files.test-support.ts";
import { SHOPS } from "../src/workspace/groups/shops.test-support.ts";
import { EditorPage, launch } from "./harness.ts";

const { browser, address, close } = await launch();
const editor = await EditorPage.visit(browser, address, undefined, {
  permissions: ["clipboard-read", "clipboard-write"],
});
const { page } = editor;
afterAll(close);

let opened = 0;
const tab = (name: string) => page.getByRole("tab", { name }).click();
beforeEach(async () => {
  await editor.open(`file-${opened++}.csv`, SALES);
  await tab("Edit");
});
afterEach(() => expect(editor.errors).toEqual([]));

test("typing and pasting in the table makes anchors, and clearing a cell removes one", async () => {
  await editor.select("2023-02-01", "2023-02-01");
  await tab("Table");
  await editor.field("2023-02-01").click();
  await page.keyboard.type("300\n310\nmany\n");
  expect(await editor.alert()).toMatch(/Type a number/);
  await editor.keys("Escape", "ArrowDown");
  await page.evaluate(() => navigator.clipboard.writeText("111\r\n\r\n113\r\n"));
  await editor.keys("Control+v");
  const typed = UNITS.with(31, 300).with(32, 310).with(34, 111).with(36, 113);
  expect(await editor.exported()).toEqual(typed);
  await editor.type("2023-02-02", "");
  expect(await editor.exported()).toEqual(typed.with(32, UNITS[32]));
});

test("period totals can be typed over, and hold with a row typed inside them", async () => {
  await tab("Table");
  await editor.field("Show").selectOption("quarter");
  await editor.type("2023 Q1", "20000");
  await editor.field("Show").selectOption("month");
  const february = sum((await editor.exported()).subarray(31, 59));
  await editor.type("2023-02", "-10%");
  await editor.field("Show").selectOption("row");
  await editor.type("2023-03-01", "260");
  const values = await editor.exported();
  expect([sum(values.subarray(0, 90)), sum(values.subarray(31, 59)), values[59]]).toEqual([
    20_000,
    Math.round(0.9 * february),
    260,
  ]);
  await editor.field("Show").selectOption("quarter");
  expect(await editor.field("2023 Q1").inputValue()).toBe("20,000");
});

test("the table of a long file holds only the rows in sight, and reaches the last", async () => {
  const values = Array.from({ length: 20_000 }, (_, row) => ((row % 97) / 10).toFixed(1));
  await editor.open("long.csv", csvOf("day,level", values));
  await tab("Table");
  await page.getByRole("table").hover();
  await page.mouse.wheel(0, 1e6);
  await expect.poll(() => page.getByRole("rowheader").last().innerText()).toBe("2077-10-03");
  expect(await page.getByRole("row").count()).toBeLessThan(40);
  expect(await editor.field("2077-09-26").inputValue()).toBe("1.0");
});

test("a scenario is duplicated, named, overlaid and switched from its menu", async () => {
  await editor.select("2023-03-01", "2023-04-30");
  await editor.type("Total", "17000");
  const high = await editor.exported();
  await editor.press("Duplicate");
  await editor.type("Total", "12000");
  await editor.button(/^Scenarios/).click();
  await editor.type("Scenario name", "Scenario 1");
  expect(await editor.alert()).toMatch(/Another scenario has that name/);
  await editor.type("Scenario name", "Low case");
  await editor.keys("Escape");

  await expect(editor.find(0.5, "scenario-0")).rejects.toThrow(/Nothing is drawn/);
  await editor.press("Overlay the others");
  await expect
    .poll(async () => (await editor.find(0.5)).y - (await editor.find(0.5, "scenario-0")).y)
    .toBeGreaterThan(100);

  await editor.button(/^Scenarios/).click();
  await page.getByRole("radio", { name: "Scenario 1" }).check();
  expect(await editor.exported()).toEqual(high);
});

test("the realism panel loads on demand, and warns in plain words of an edit far beyond the data", async () => {
  const loaded = () => editor.requests.some((request) => /Realism.*\.js$/.test(request));
  expect(loaded()).toBe(false);
  await editor.select("2023-03-01", "2023-03-31");
  await editor.type("Total", "+2%");
  await editor.button("Does it still look real?").click();
  const panel = page.getByRole("region", { name: "Does it still look real?" });
  await panel.getByText("stay near what your data has done").waitFor();
  await expect.poll(() => panel.locator(".scatterlayer .trace").count()).toBe(8);
  expect(loaded()).toBe(true);

  /** The middle of the edited values' distribution, as it is plotted. */
  const plottedMean = () =>
    panel
      .getByRole("img", { name: "Distribution" })
      .evaluate(({ data: [, { x, y }] }) => x.reduce((total, value, bin) => total + value * y[bin], 0));
  const calm = await plottedMean();
  await editor.type("Total", "+200%");
  const values = await editor.exported();
  await panel.getByText(`It reaches ${Math.max(...values)} at 2023-03-`).waitFor();
  expect(await panel.innerText()).toContain(`Your data never goes above ${Math.max(...UNITS)}.`);
  await expect.poll(plottedMean).toBeGreaterThan(1.2 * calm);
  await editor.button("Close the comparison").click();
});

test("a second lane can be dragged without touching the first", async () => {
  const rows = [...UNITS].map((value) => `${value},${value + 7}`);
  await editor.open("two.csv", csvOf("day,north,south", rows));
  await editor.button("Lane for south").click();
  await editor.drag(await editor.find(0.5, "curve", 0.55), 0, -50);
  expect(await editor.edits()).toMatchObject([{ type: "anchor", column: "south" }]);
  expect(await editor.exported(0)).toEqual(UNITS);
  const south = UNITS.map((value) => value + 7);
  expect(sum(await editor.exported(1))).toBeGreaterThan(sum(south) + 10);
});

test("a branch of the tree is a curve to drag, around a locked town, and stays selected through a reload", async () => {
  const branch = (name: RegExp) => page.getByRole("treeitem", { name });
  await editor.open("shops.csv", SHOPS.replace(/\d+$/, ""));
  await branch(/^Tromsø/).click();
  await editor.press("Lock");
  await page.getByRole("tree").press("ArrowUp");
  await editor.settled();
  await editor.drag(await editor.find(0.5), 0, -50);
  const edits = await editor.edits();
  expect(edits).toMatchObject([
    { type: "lock", where: { town: "Tromsø" } },
    { type: "anchor", where: { region: "North" } },
  ]);
  const [before, after] = [Buffer.from(SHOPS), await editor.download("Export CSV")].map(
    (file) => readTable(file).series,
  );
  const row = before[0].time.instants.indexOf(Date.parse(edits[1].at));
  expect(sum(after.slice(0, 6).map(({ values }) => values[row]))).toBe(edits[1].value);
  expect(after.slice(0, 3)).toEqual(before.slice(0, 3));

  // The sum of the south has no gap, but one of its series has.
  await branch(/^South/).click();
  expect(await editor.button("Fill gaps").isEnabled()).toBe(true);

  await editor.button("product").click();
  await page.getByLabel("Find a column").fill("south tea");
  await branch(/^Bari/).click();
  await branch(/^Faro/).click({ modifiers: ["ControlOrMeta"] });
  await editor.type("Ceiling", "900");
  expect((await editor.edits())[2]).toEqual({
    type: "bounds",
    where: { town: ["Bari", "Faro"], product: "tea" },
    max: 900,
  });
  expect(await editor.violations()).toEqual([]);
  await editor.saved();
  await page.reload();
  await page.getByRole("heading", { name: "Bari and Faro, tea" }).waitFor();
  await editor.button("3 product").waitFor();
});
