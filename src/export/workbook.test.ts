import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { Evaluator } from "../evaluate/evaluator.ts";
import { readTable } from "../io/read.ts";
import { fixture, partOf } from "../io/xlsx/samples.test-support.ts";
import { sum } from "../math/vector.ts";
import { exportResult } from "./export.ts";

async function exported(file, sheet, edits, format = "xlsx") {
  const table = readTable(fixture(`faults/${file}`), { sheet });
  const evaluator = new Evaluator(table, {});
  const list = { version: 2, edits };
  const result = await evaluator.evaluate(list);
  return { ...exportResult(table, await evaluator.datasetFor(list), list, result, { format }), result };
}

const set = (column, value) => ({ type: "anchor", column, at: "2024-01-01", value, reach: 0 });
const first = (file) => readTable(fixture(`faults/${file}`), { sheet: "Data" }).series[0].name;
const GROW = [
  { type: "insert" },
  { type: "fill", column: "Units" },
  { type: "extend", column: "Units", steps: 5 },
];

describe("a workbook's export", () => {
  it("has no result for a sum on another sheet, and reopens without a question", async () => {
    const { bytes, warnings } = await exported("summary_sheet.xlsx", undefined, [
      set(first("summary_sheet.xlsx"), 1100),
    ]);
    expect(partOf(bytes, "xl/worksheets/sheet2.xml")).toContain('<c r="B1"><f>SUM(Data!B2:B61)</f></c>');
    expect(warnings).toEqual([expect.stringMatching(/^1 formula on "Summary" will have no result/)]);
    expect(readTable(bytes).series[0].values[0]).toBe(1100);
    expect(() => readTable(bytes, { sheet: "Summary" })).toThrow(/without a stored result.*B1.*save it/);
  });

  it("ends manual calculation, of which reading warns", async () => {
    expect(readTable(fixture("faults/manual_calc.xlsx")).warnings[0]).toMatch(/manual calculation/);
    const { bytes, warnings } = await exported("manual_calc.xlsx", undefined, [
      set(first("manual_calc.xlsx"), 1100),
    ]);
    expect(partOf(bytes, "xl/workbook.xml")).not.toContain("manual");
    expect(warnings[0]).toMatch(/now automatic/);
    const reopened = readTable(bytes);
    expect(reopened.series[0].values[0]).toBe(1100);
    expect(reopened.warnings[0]).toMatch(/60 formulas without a stored result/);
  });

  it("keeps every sheet when rows are inserted and forecast above a total", async () => {
    const { bytes, valuesOnly, warnings } = await exported("book.xlsx", "South", GROW);
    expect(valuesOnly).toBeUndefined();
    expect(warnings.join(" ")).toMatch(/new rows lack the formula of the row above, first in D\d+\./);
    const { workbook, rows } = readTable(bytes, { sheet: "South" });
    expect([workbook.sheets, rows]).toEqual([["Summary", "North", "South", "Secret"], 127]);
    expect(partOf(bytes, "xl/worksheets/sheet3.xml")).toMatch(/r="B131"[^>]*><f>SUM\(B4:B130\)<\/f><\/c>/);
    expect(partOf(bytes)).toMatch(/SUM\(North!B4:B123\).*SUM\(South!B4:B130\)/);
    expect(partOf(bytes, "xl/charts/chart2.xml")).toContain("<c:f>South!$B$4:$B$130</c:f></c:numRef>");
    expect(partOf(bytes, "xl/charts/chart1.xml")).toBe(
      partOf(fixture("faults/book.xlsx"), "xl/charts/chart1.xml"),
    );
  });

  it.skipIf(spawnSync("soffice", ["--version"]).error)(
    "shows fresh results in LibreOffice",
    async () => {
      const exports = {
        summary: await exported("summary_sheet.xlsx", undefined, [set(first("summary_sheet.xlsx"), 1100)]),
        manual: await exported("manual_calc.xlsx", undefined, [set(first("manual_calc.xlsx"), 1100)]),
        book: await exported("book.xlsx", "South", [set("Units", 1000), ...GROW]),
      };
      const folder = mkdtempSync(join(tmpdir(), "reweave-"));
      try {
        for (const [name, { bytes }] of Object.entries(exports))
          writeFileSync(join(folder, `${name}.xlsx`), bytes);
        // Every sheet, with values as they are stored.
        const filter = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,false,false,false,-1";
        const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
        const files = Object.keys(exports).map((name) => `${name}.xlsx`);
        execFileSync("soffice", [profile, "--headless", "--convert-to", filter, ...files], {
          cwd: folder,
          stdio: "pipe",
        });
        const cells = (name) =>
          Papa.parse(readFileSync(join(folder, `${name}.csv`), "utf8"), { dynamicTyping: true }).data;
        expect(cells("summary-Summary")[0][1]).toBe(7352);
        expect(cells("manual-Summary")[0][1]).toBe(7352);
        expect(
          cells("manual-Data")
            .slice(1, 3)
            .map((row) => row[2]),
        ).toEqual([2200, 214]);
        const units = sum(exports.book.result.series[0].values);
        expect(
          cells("book-Summary")
            .slice(2, 4)
            .map((row) => row[1]),
        ).toEqual([23968, units]);
        expect(cells("book-South")[3][3]).toBe(10200);
        expect(cells("book-South")[130].slice(0, 2)).toEqual(["Total", units]);
      } finally {
        rmSync(folder, { recursive: true });
      }
    },
    180_000,
  );
});

describe("a workbook's CSV", () => {
  it("names the columns whose formulas are out of date", async () => {
    const { warnings } = await exported("book.xlsx", "North", [set("Units", 1000)], "text");
    expect(warnings).toEqual([
      expect.stringMatching(/3 formulas, in "Revenue" \(first in D4\) and "Units" \(B124\)/),
    ]);
    expect((await exported("book.xlsx", "North", [], "text")).warnings).toEqual([]);
  });

  it("keeps text as text after a semicolon, and marks UTF-8 only where it has accents", async () => {
    const { bytes } = await exported("text_cells.xlsx", undefined, [], "text");
    const text = Buffer.from(bytes).toString();
    expect(text).toMatch(/^\uFEFF.*ok;'=1\+1/s);
    expect(text).not.toMatch(/[;,]"?[=@]/);
    expect(readTable(bytes).series).toEqual(readTable(fixture("faults/text_cells.xlsx")).series);
    expect((await exported("summary_sheet.xlsx", undefined, [], "text")).bytes[0]).toBeLessThan(128);
  });
});
