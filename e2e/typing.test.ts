import { readFileSync } from "node:fs";
import { afterAll, afterEach, expect, test } from "vitest";
import { sum } from "../src/math/vector.ts";
import { EditorPage, launch, valuesIn, WITH_CLIPBOARD } from "./harness.ts";

const { browser, address, close } = await launch();
const editor = await EditorPage.visit(browser, address, undefined, WITH_CLIPBOARD);
const { page } = editor;
afterAll(close);
afterEach(() => expect(editor.errors).toEqual([]));

const SALES = valuesIn(readFileSync("fixtures/faults/sales.csv"));
let opened = 0;
async function open(path: string, tab = "Edit") {
  await editor.open(`file-${opened++}.csv`, readFileSync(`fixtures/${path}.csv`));
  await editor.tab(tab);
}
async function paste(text: string) {
  await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  await editor.keys("Control+V");
}
async function cell(day: string) {
  await page.locator(".scroller").evaluate((element) => element.scrollTo(0, 0));
  await editor.field(day).click();
  return editor.field(day);
}

test("nothing that is typed or pasted in the table is lost or moved", async () => {
  await open("faults/sales", "Table");
  await (await cell("2024-01-02")).fill("");
  await paste("1111\n2222\n3333");
  await cell("2024-01-06");
  await paste("n/a\n44\n-\n55");
  await (await cell("2024-01-01")).fill("77");
  await page.locator(".scroller").evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await editor.field("2024-01-01").waitFor({ state: "detached" });
  expect([...(await editor.exported()).subarray(0, 10)]).toEqual([
    77,
    1111,
    2222,
    3333,
    SALES[4],
    SALES[5],
    44,
    SALES[7],
    55,
    SALES[9],
  ]);
});

test("a selection takes pasted cells, says what did not fit, and is copied", async () => {
  await open("faults/sales");
  await editor.select("2024-01-03", "2024-01-04");
  await editor.chart.focus();
  await paste("5\n6\n7\n8");
  await page.getByText("The last 2 values found no room, as the selection ends at 2024-01-04.").waitFor();
  await editor.select("2024-01-02", "2024-01-05");
  await editor.settled();
  await editor.chart.focus();
  await editor.keys("Control+C");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
    [SALES[1], 5, 6, SALES[4]].join("\n"),
  );
  await editor.select("2024-01-20", "2024-01-21");
  await editor.chart.focus();
  await editor.keys("Control+V");
  const source = { from: "2024-01-02", to: "2024-01-05" };
  expect((await editor.edits()).at(-1)).toMatchObject({ type: "copy", source, at: "2024-01-20" });
});

test("numbers and dates are typed, shown and pasted as the file spells them", async () => {
  await open("wild/german_excel");
  await editor.select("15.01.2024", "16.01.2024");
  await editor.type("Total", "1.500");
  await page.getByText("Target 1.500 · achieved 1.500").waitFor();
  expect(sum((await editor.exported()).subarray(14, 16))).toBeCloseTo(1500, 6);

  await open("faults/german", "Table");
  expect(await (await cell("2024-01-01")).inputValue()).toBe("1.410,50");
  await paste("1.300\n1,5");
  await expect.poll(() => editor.field("2024-01-01").inputValue()).toBe("1.300,00");
  expect([...(await editor.exported()).subarray(0, 2)]).toEqual([1300, 1.5]);
});

test("a month is read by its name, and a To before From is refused", async () => {
  await open("faults/sales");
  await editor.select("May 2024", "May 2024");
  expect([await editor.field("From").inputValue(), await editor.field("To").inputValue()]).toEqual([
    "2024-05-01",
    "2024-05-31",
  ]);
  await editor.type("To", "2024-04-01");
  await page.getByText("That comes before From, 2024-05-01.").waitFor();
  await editor.keys("Escape");
  expect(await editor.field("From").inputValue()).toBe("2024-05-01");
});

test("an anchor takes a typed value after a double click, and stays one when its date is changed", async () => {
  await open("faults/sales");
  const point = await editor.find(0.5);
  await editor.drag(point, 0, 40);
  await editor.settled();
  await page.mouse.dblclick(point.x, point.y + 40);
  await page.keyboard.type("900\n");
  expect(await editor.edits()).toMatchObject([{ type: "anchor", value: 900 }]);

  await open("faults/sales");
  await editor.chart.focus();
  await editor.keys("Home", "Enter");
  await editor.type("At", "2024-02-01");
  await editor.keys("Escape", "ArrowUp");
  expect(await editor.edits()).toMatchObject([{ type: "anchor", at: "2024-02-01" }]);
});

test("a double click dismisses one note, and an edit beyond the file shows its own dates", async () => {
  await open("faults/sales", "Notes");
  for (const month of ["March", "April"]) {
    await editor.type("Say it in words", `20% more in ${month} 2024`);
    await page.getByRole("article").filter({ hasText: month }).getByText("Proposes").waitFor();
  }
  await editor.button("Dismiss").first().dblclick({ delay: 80 });
  expect(await editor.edits()).toMatchObject([{ type: "note" }]);

  await open("faults/sales");
  const edits = [{ type: "lock", from: "2031-01-01", to: "2031-01-05", enabled: false }];
  await editor.choose("edits.json", JSON.stringify({ version: 2, edits }), "Load edits");
  await page.getByRole("region", { name: "Edits" }).getByText("2031-01-01").click();
  expect(await editor.field("Start").inputValue()).toBe("2031-01-01");
});

test("Ctrl+S in a field saves what was typed there", async () => {
  await open("faults/sales");
  await editor.select("2024-01-01", "2024-01-31");
  await editor.field("Total").fill("9000");
  const [download] = await Promise.all([page.waitForEvent("download"), editor.keys("Control+S")]);
  await open("faults/german");
  await editor.choose("saved.reweave", readFileSync(await download.path()));
  await editor.opened(`file-${opened - 2}.csv`);
  expect(sum((await editor.exported()).subarray(0, 31))).toBe(9000);
});

test("a reload keeps the choice of flags and an open question, and workers that die are replaced", async () => {
  await open("faults/sales");
  await editor.select("2024-03-01", "2024-03-20");
  await editor.chart.focus();
  await editor.keys("g");
  await editor.press("Add original values and flags");
  await editor.keys("Escape");
  await editor.saved();
  await page.reload();
  await page.getByText("Keep this refinement?").waitFor();
  await editor.press("Reject refinement");

  await editor.tab("Edit");
  await editor.select("2024-01-01", "2024-01-31");
  await editor.type("Total", "9000");
  for (const worker of page.workers()) void worker.evaluate("close()").catch(() => undefined);
  const exported = await editor.download("Export CSV");
  expect(`${exported}`.split("\n")[0]).toMatch(/\(flag\)/);
  expect(sum(valuesIn(exported).subarray(0, 31))).toBe(9000);
  expect(valuesIn(exported).subarray(31)).toEqual(SALES.subarray(31));
});
