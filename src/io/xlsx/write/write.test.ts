import { readSheet } from "read-excel-file/node";
import { describe, expect, it } from "vitest";
import { withAbsentRows } from "../../../data/new-rows.ts";
import { readTable } from "../../read.ts";
import type { Table } from "../../table.ts";
import { decodeXml, encodeXml } from "../format/xml.ts";
import { shiftFormula } from "../formulas/references.ts";
import { readWorkbook } from "../read/read.ts";
import {
  asWorkbook,
  day,
  fixture,
  partOf,
  readText,
  readWild,
  rowsXml,
  timesOf,
  valuesOf,
  wildFiles,
  withEdits,
  withFlag,
  workbookOf,
} from "../samples.test-support.ts";
import { unzip } from "../zip.ts";
import { writeWorkbook } from "./write.ts";

const cellsOf = (bytes: Uint8Array, sheet = 1) => readSheet(Buffer.from(bytes), sheet);
const contentOf = ({ series }: Table) => series.map(({ name, values, time }) => ({ name, values, time }));

describe("a table from text", () => {
  it.each(wildFiles)("%s reopens the same, and takes further edits", async (file) => {
    const table = readWild(file);
    const text = withEdits(table, 0, { 0: 42.5 });
    const { bytes, warnings } = asWorkbook(table, text);
    const reopened = readWorkbook(bytes, {});
    expect(warnings).toEqual([]);
    expect(contentOf(reopened)).toEqual(contentOf(readTable(text, table.layout.options)));
    const cells = (await cellsOf(bytes)).flat();
    expect(cells).toContain(42.5);
    expect(cells.filter((cell) => cell instanceof Date)).toHaveLength(table.rows);

    const again = writeWorkbook(reopened, withFlag(reopened, 0, 7));
    expect(again.warnings).toEqual([]);
    expect(readWorkbook(again.bytes, {}).series[0].values[0]).toBe(7);
  });

  it("has dates, numbers, empty cells and strings, and the same bytes each time", async () => {
    const table = readText("sep=;\nTag;Anteil;Notiz\n30.01.2024;12,5%;=1+1\n31.01.2024;NA;<b>_x0041_\n");
    const { bytes } = writeWorkbook(table, table);
    expect((await cellsOf(bytes)).slice(0, 2)).toEqual([
      ["Tag", "Anteil", "Notiz"],
      [new Date("2024-01-30"), 0.125, "=1+1"],
    ]);
    expect(partOf(bytes)).not.toMatch(/<f|r="B3"/);
    expect(decodeXml(readWorkbook(bytes, {}).layout.bytes)).toContain("<b>_x0041_");
    expect(writeWorkbook(table, table).bytes).toEqual(bytes);
  });

  it.each([
    "v\n1.5\n\n2.5\n4\nNaN\n",
    "a,b\n1,2\nNA,NA\n7,3\n",
    "# day v\n2024-01-01 5\n2024-01-02 7\n",
    "Date,Time,v\n01/31/2024,1:30 PM,5\n01/31/2024,2:30 PM,7\n",
    "Year,Month,v\n2023,12,5\n2024,1,7\n2024,2,6\n",
    "Year,v\n1899,5\n1900,7\n1901,6\n",
    "Country,2020,2021,2022,2023\nPeru,5,3,8,1\nChad,4,9,2,6\n",
    "t,v\n2024-01-01 00:00:00.000250,5\n2024-01-01 00:00:00.000500,7\n",
    "Date,v\n2024-01-01,5\n2024-01-02,999e0\n2024-01-03,-9999\n2024-01-04,6\n2024-01-05,7\n",
  ])("keeps %j", (text) => {
    const table = readText(text);
    expect(contentOf(readWorkbook(writeWorkbook(table, table).bytes, {}))).toEqual(contentOf(table));
  });

  it("keeps digits past the fifteenth", async () => {
    const table = readText("v,p\n0.30000000000000004,33.333333333333336%\n2,1.2345678901234567e-9%\n");
    const { bytes } = writeWorkbook(table, table);
    expect(valuesOf(readWorkbook(bytes, {}))).toEqual(valuesOf(table));
    expect((await cellsOf(bytes))[1][0]).toBe(0.1 + 0.2);
  });

  it("refuses more columns than a sheet has", () => {
    const table = readText(`Date,v\n2024-01-01,5\n2024-01-02,7\nNote${",".repeat(16_384)}\n`);
    expect(() => writeWorkbook(table, table)).toThrow(/16385 columns/);
  });
});

describe("a table from a workbook", () => {
  const source = new Uint8Array(fixture("workbooks/report.xlsx"));
  const report = readWorkbook(source, {});
  const SALES = "xl/worksheets/sheet2.xml";

  it("is the same bytes without edits", () => {
    expect(writeWorkbook(report, report)).toEqual({ bytes: source, warnings: [] });
  });

  it("changes only the edited cells, in their style", async () => {
    const { bytes } = asWorkbook(report, withEdits(report, 1, { 0: 5.7, 1: Number.NaN, 4: 12.3 }));
    const margins = (await cellsOf(bytes, 2)).slice(3, 8).map((row) => row[3]);
    expect(margins).toEqual([0.057, null, 0.072, 0.073, 0.123]);
    const [before, after] = [unzip(source), unzip(bytes)];
    const differing = Object.keys(before).filter((name) => !Buffer.from(before[name]).equals(after[name]));
    expect(differing.filter((name) => name !== "xl/workbook.xml")).toEqual([SALES]);
    const others = (workbook: Uint8Array) =>
      partOf(workbook, SALES).replace(/<c r="D[458]"[^>]*?(?:\/>|>.*?<\/c>)| spans="[^"]*"/g, "");
    expect(others(bytes)).toBe(others(source));
  });

  it("takes added columns", async () => {
    const { bytes } = writeWorkbook(report, withFlag(report, 1, 9));
    const [, , header, first] = await cellsOf(bytes, 2);
    expect([header.slice(5), first.slice(5)]).toEqual([
      ["Margin (original)", "Margin (flag)"],
      [0.07, "edited"],
    ]);
  });

  it("takes appended rows, with real dates", async () => {
    const table = readWorkbook(fixture("workbooks/two_sheets_1904.xlsx"), { sheet: "North" });
    const text = encodeXml(`${decodeXml(table.layout.bytes)}2024-01-01 12:00:00,3.5\n`);
    const { bytes, warnings } = asWorkbook(table, text);
    expect(warnings).toEqual([]);
    expect((await cellsOf(bytes)).at(-1)).toEqual([new Date("2024-01-01T12:00Z"), 3.5]);
    expect(partOf(bytes)).toContain('<dimension ref="A1:B13"');
    expect(partOf(bytes, "xl/workbook.xml")).toContain('fullCalcOnLoad="1"');
  });

  it("moves rows down where nothing refers to them", () => {
    const table = readWorkbook(fixture("workbooks/two_sheets_1904.xlsx"), { sheet: "North" });
    const { bytes, warnings } = asWorkbook(table, withEdits(table, 0, { 5: 1.5 }, withAbsentRows(table)));
    const reopened = readWorkbook(bytes, { sheet: "North" });
    expect([warnings, reopened.workbook?.sheets]).toEqual([[], ["North", "South"]]);
    expect(valuesOf(reopened)[0].slice(4, 7)).toEqual([14.5, 1.5, 16.5]);
    expect(timesOf(reopened)[5]).toBe("2024-01-01T05:00:00.000Z");
  });

  it("says when a new value lies under a merged cell", () => {
    const rows = rowsXml([["Date", "v"], [day(0), 5], [day(1)], [day(2), 7]]);
    const table = readWorkbook(workbookOf(rows, '<mergeCells><mergeCell ref="B2:B3"/></mergeCells>'), {});
    expect(asWorkbook(table, withEdits(table, 0, { 1: 6 })).warnings).toEqual([
      expect.stringMatching(/^B3 /),
    ]);
  });

  const editFormulas = (cells: readonly string[], edits: Record<number, number>) => {
    const rows = rowsXml([
      ["Date", "v"],
      ...cells.map((cell, row) => [day(row), `<c>${cell}<v>${row + 5}</v></c>`]),
    ]);
    const table = readWorkbook(workbookOf(rows), {});
    return asWorkbook(table, withEdits(table, 0, edits));
  };

  it("keeps a shared formula when its first cell becomes a value", () => {
    const follower = '<f t="shared" si="0"/>';
    const { bytes, warnings } = editFormulas(
      ['<f t="shared" ref="B2:B4" si="0">A2-$A$2</f>', follower, follower],
      { 0: 9 },
    );
    expect(partOf(bytes).match(/<f.*?<\/f>/g)).toEqual(["<f>A3-$A$2</f>", "<f>A4-$A$2</f>"]);
    expect(warnings[0]).toMatch(/1 formula.*B2/);
    expect(
      Object.entries(unzip(bytes))
        .flatMap(([name, part]) => [name, decodeXml(part)])
        .join(),
    ).not.toMatch(/calcChain/);
    expect(partOf(bytes, "xl/workbook.xml")).toContain('</sheets><calcPr fullCalcOnLoad="1"/></workbook>');
  });

  it("drops an array formula that would overwrite an edit", () => {
    const { bytes, warnings } = editFormulas(['<f t="array" ref="B2:B4">A2:A4</f>', "", ""], { 1: 9 });
    expect(partOf(bytes)).not.toContain("<f");
    expect(warnings).toEqual([expect.stringMatching(/1 formula.*B2/)]);
  });
});

it("shifts only the relative references of a formula", () => {
  expect(shiftFormula(`LOG10(A1)+$A1+A$1&"A1"+'Q1 A1'!Z9+T1[A1]+SUM(A:B,1:2)+1E3+FY24!A1`, 2, 1)).toBe(
    `LOG10(B3)+$A3+B$1&"A1"+'Q1 A1'!AA11+T1[A1]+SUM(B:C,3:4)+1E3+FY24!B3`,
  );
});
