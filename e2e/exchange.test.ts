import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import { afterAll, afterEach, expect, test } from "vitest";
import { readTable } from "../src/index.ts";
import { asMacroEnabled } from "../src/io/xlsx/macros.ts";
import { sum } from "../src/math/vector.ts";
import { csvOf, SALES, UNITS } from "./files.ts";
import { EditorPage, launch, valuesIn } from "./harness.ts";

const { browser, address, close } = await launch();
const editor = await EditorPage.visit(browser, address, undefined, {
  permissions: ["clipboard-read", "clipboard-write"],
});
const { page } = editor;
afterAll(close);
afterEach(() => expect(editor.errors).toEqual([]));

const copy = (text: string) => page.evaluate((cells) => navigator.clipboard.writeText(cells), text);
const guesses = page.getByTitle("See or correct how the file is read");

test("a workbook asks for its sheet, and is exported with the other sheet untouched", async () => {
  const workbook = readFileSync("fixtures/workbooks/two_sheets_1904.xlsx");
  const sheetOf = (bytes: Uint8Array, sheet: string) => readTable(bytes, { sheet }).series[0].values;
  await editor.choose("regions.xlsx", workbook);
  await editor.button("South").click();
  await editor.opened("regions.xlsx");
  expect(await editor.download("Excel workbook")).toEqual(workbook);
  await editor.type("Total", "500");
  const edited = await editor.download("Excel workbook");
  expect(editor.downloaded).toBe("regions-edited.xlsx");
  expect(sum(sheetOf(edited, "South"))).toBeCloseTo(500, 6);
  expect(sheetOf(edited, "North")).toEqual(sheetOf(workbook, "North"));
  expect(await editor.exported()).toEqual(sheetOf(edited, "South"));
  expect(editor.downloaded).toBe("regions-edited.csv");

  await guesses.click();
  await editor.field("Sheet").selectOption("North");
  await editor.button("Read it this way").click();
  await editor.button("Go on with those edits").waitFor();
  expect(await editor.exported()).toEqual(sheetOf(workbook, "North"));
});

test("a CSV is exported as a workbook, as copied cells and as a picture", async () => {
  await editor.open("sales.csv", SALES);
  await editor.type("Total", "50000");
  const values = await editor.exported();
  const workbook = await editor.download("Excel workbook");
  expect(Object.keys(unzipSync(workbook))).toContain("xl/workbook.xml");
  expect(valuesIn(workbook)).toEqual(values);

  await editor.press("Copy cells");
  await expect.poll(() => editor.alert()).toMatch(/^Copied/);
  const cells = await page.evaluate(() => navigator.clipboard.readText());
  expect(cells).toMatch(/^day\tunits\r?\n2023-01-01\t\d+/);
  expect(valuesIn(Buffer.from(cells))).toEqual(values);

  const picture = await editor.download("Picture of the chart");
  const seen = await page.evaluate(async (encoded) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(encoded), (c) => c.charCodeAt(0))]));
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context?.drawImage(image, 0, 0);
    const pixels = new Uint32Array(context?.getImageData(0, 0, image.width, image.height).data.buffer ?? []);
    return {
      width: image.width,
      corner: pixels[0],
      curve: pixels.filter((abgr) => abgr === 0xffe05f23).length,
    };
  }, picture.toString("base64"));
  expect([editor.downloaded, seen.width, seen.corner]).toEqual(["sales-chart.png", 2400, 0xffffffff]);
  expect(seen.curve).toBeGreaterThan(3000);
});

test("cells pasted from a spreadsheet open, by key or from the menu", async () => {
  await copy("Month\tCost\r\n2024-01\t1,200.50\r\n2024-02\t980.00\r\n2024-03\t1,010.25\r\n");
  await editor.chart.press("Control+v");
  await editor.opened("pasted.tsv");
  expect([...(await editor.exported())]).toEqual([1200.5, 980, 1010.25]);

  await copy("1,200.50\n980.00\n1,010.25\n7.00\n");
  await editor.press("Paste cells from a spreadsheet");
  await editor.opened("pasted.csv");
  expect(await editor.field("Total").inputValue()).toBe("3,197.75");
});

test("an ambiguous date is asked about, and the answer can be changed later", async () => {
  await editor.choose("either.csv", "d,v\n01/02/2024,1\n03/04/2024,2\n05/06/2024,4\n");
  await editor.button(/month first/).click();
  await editor.opened("either.csv");
  expect(await editor.field("From").inputValue()).toBe("2024-01-02");
  await guesses.click();
  expect(await editor.field("Dates").inputValue()).toBe("mdy");
  await editor.field("Dates").selectOption("dmy");
  await editor.button("Read it this way").click();
  await expect.poll(() => editor.field("From").inputValue()).toBe("2024-02-01");
});

test("correcting a guess keeps the edits, lasts over a reload, and a wrong correction changes nothing", async () => {
  const codes = "Numbers that mean missing, such as -9999; 999, or none";
  await editor.open("coded.csv", csvOf("day,units", UNITS.with(5, 7)));
  await editor.type("Total", "50000");
  await guesses.click();
  await editor.field(codes).fill("seven");
  await editor.button("Read it this way").click();
  expect(await page.getByRole("dialog").getByRole("alert").innerText()).toMatch(/Type a number/);
  await editor.field(codes).fill("7");
  await editor.button("Read it this way").click();
  await page.getByText("181 rows, 1 missing").waitFor();
  const work = await editor.download("Export CSV");
  const { values } = readTable(work, { missing: [7] }).series[0];
  expect([values[5], sum(values)]).toEqual([NaN, 50_000]);

  await guesses.click();
  await editor.field("Separator").selectOption("bar");
  await editor.button("Read it this way").click();
  await expect.poll(() => editor.alert()).toMatch(/coded.csv was not opened/);
  await editor.saved();
  await page.reload();
  await page.getByText("181 rows, 1 missing").waitFor();
  expect(await editor.download("Export CSV")).toEqual(work);
});

test("edits and their history follow a column that a corrected encoding renames", async () => {
  await editor.open("renamed.csv", Buffer.from(csvOf("day,Größe", UNITS), "latin1"));
  await editor.type("Total", "40000");
  await editor.type("Total", "50000");
  await guesses.click();
  await editor.field("Encoding").selectOption("windows-1251");
  await editor.button("Read it this way").click();
  await guesses.filter({ hasText: "1251" }).waitFor();
  expect(await editor.edits()).toMatchObject([{ column: "GrцЯe" }]);
  expect(sum(await editor.exported())).toBe(50_000);
  await editor.button("Undo").click();
  expect(sum(await editor.exported())).toBe(40_000);
});

test("hostile names stay text in the page, and never become formulas", async () => {
  const [markup, formula] = ["<img src=x onerror=alert(1)>", "=1+cmd|x"];
  const rows = [...UNITS].map((value) => `${value},${value % 17},${value % 7}`);
  await editor.open("<b>bold.csv", csvOf(`day,${markup},${formula},__proto__`, rows));
  for (const name of ["__proto__", formula, markup]) {
    await editor.button(name).click();
    await editor.type("Total", "+300%");
  }
  await editor.button("Does it still look real?").click();
  await page.locator(".main-svg").first().waitFor();
  await guesses.click();
  await page.getByRole("dialog").waitFor();
  expect(await editor.field("Edits").innerText()).toContain(markup);
  expect(await page.locator('img[src="x"], b').count()).toBe(0);
  await editor.keys("Escape");

  await editor.press("Add original values and flags");
  const [header] = (await editor.download("Export CSV")).toString().split("\n");
  expect(header).toContain(`,'${formula} (original),'${formula} (flag)`);
  expect(header).toContain("__proto__ (flag)");
  expect((await editor.download("Change log")).toString()).toContain(`\n'${formula},2023-`);
  await editor.press("Add original values and flags");
});

test("a workbook that allows macros is exported under the only ending that Excel opens", async () => {
  await editor.open("plain.csv", SALES);
  await editor.open("macros.xlsm", asMacroEnabled(await editor.download("Excel workbook")));
  await editor.type("Total", "40000");
  expect(sum(valuesIn(await editor.download("Excel workbook")))).toBe(40_000);
  expect(editor.downloaded).toBe("macros-edited.xlsm");
});

test("a list loads with its extension switched off where the file can take no rows", async () => {
  await editor.open("across.csv", "item,2024-01,2024-02,2024-03,2024-04\nbolts,1,2,3,4\nnuts,5,6,7,8\n");
  const edits = [
    { type: "extend", steps: 3 },
    { type: "anchor", column: "bolts", at: 1, value: 9, reach: 0 },
  ];
  await editor.choose("edits.json", JSON.stringify({ version: 1, edits }), "Load edits");
  await editor.press("Load it with 1 edit switched off");
  expect([...(await editor.exported())]).toEqual([1, 9, 3, 4]);
});
