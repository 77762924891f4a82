import { afterAll, afterEach, expect, test } from "vitest";
import { readTable } from "../src/index.ts";
import { fixture } from "../src/io/xlsx/samples.test-support.ts";
import { sum } from "../src/math/vector.ts";
import { csvOf, SALES, UNITS } from "../src/workspace/files.test-support.ts";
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

test("a CSV is exported as a workbook, as copied cells and as a picture", async () => {
  await editor.open("sales.csv", SALES);
  await editor.type("Total", "50000");
  const values = await editor.exported();
  const workbook = await editor.download("Excel workbook");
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

test("two sheets of a workbook are edited, reloaded and exported as one document", async () => {
  const totalOn = async (sheet: string, total: string) => {
    await expect.poll(() => guesses.innerText()).toContain(`Sheet "${sheet}"`);
    await editor.select("2024-01-01", "2024-01-03");
    await editor.type("Total", total);
    await editor.saved();
  };
  await editor.choose("book.xlsx", fixture("faults/book.xlsx"));
  await editor.press("North");
  await editor.opened("book.xlsx");
  await totalOn("North", "900");
  await guesses.click();
  await editor.field("Sheet").selectOption("South");
  await editor.press("Read it this way");
  await totalOn("South", "300");
  await page.reload();
  await editor.opened("book.xlsx");
  const workbook = await editor.download("Excel workbook");
  const totals = ["North", "South"].map((sheet) =>
    sum(readTable(workbook, { sheet }).series[0].values.slice(0, 3)),
  );
  expect(totals).toEqual([900, 300]);
  expect(await editor.alert()).toContain('also has the edits of "Scenario 1" to "North"');
  await editor.press("Recent documents");
  await expect
    .poll(() => page.getByRole("dialog").getByRole("listitem").filter({ hasText: "book.xlsx" }).count())
    .toBe(1);
  await editor.keys("Escape");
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

test("missing codes can be corrected by hand, and a wrong one is refused in the form", async () => {
  const codes = "Numbers that mean missing, such as -9999; 999, or none";
  await editor.open("coded.csv", csvOf("day,units", UNITS.with(5, 7)));
  await guesses.click();
  await editor.field(codes).fill("seven");
  await editor.button("Read it this way").click();
  expect(await page.getByRole("dialog").getByRole("alert").innerText()).toMatch(/Type a number/);
  await editor.field(codes).fill("7");
  await editor.button("Read it this way").click();
  await page.getByText("181 rows, 1 missing").waitFor();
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
