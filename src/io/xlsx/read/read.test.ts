import { describe, expect, it } from "vitest";
import type { ReadOptions } from "../../table.ts";
import { formatOf } from "../format/formats.ts";
import { spellSerial } from "../format/serial.ts";
import {
  day,
  fixture,
  partOf,
  rowsXml,
  SHEET_PART,
  STYLE,
  styled,
  timesOf,
  valuesOf,
  workbookOf,
} from "../samples.test-support.ts";
import { zip } from "../zip.ts";
import { readWorkbook } from "./read.ts";

const read = (rows: (string | number)[][], options: ReadOptions = {}, tail = "") =>
  readWorkbook(workbookOf(rowsXml(rows), tail), options);
const daily = (...columns: (string | number)[][]) => [
  ["Date", ...columns.map((_, i) => "abc"[i])],
  ...columns[0].map((_, row) => [day(row), ...columns.map((column) => column[row])]),
];

describe("sheets", () => {
  it("takes the only visible table, under its title and above its total", () => {
    const table = readWorkbook(fixture("workbooks/report.xlsx"), {});
    expect(table.summary).toMatch(/^Sheet "Sales & costs", time from "Date"/);
    expect(table.workbook?.sheets).toEqual(["Notes", "Sales & costs", "Lookup"]);
    expect(
      table.series.map(({ name, values, decimals }) => [name, values[1], values.length, decimals]),
    ).toEqual([
      ["Net sales", 1100.25, 10, 2],
      ["Margin", 7.1, 10, 1],
      ["Double", 2200.5, 10, 1],
    ]);
    expect(timesOf(table)[9]).toBe("2024-03-10T00:00:00.000Z");
    // XlsxWriter does not compute formulas, and says so.
    expect(table.warnings).toEqual([expect.stringMatching(/11 formulas.*out of date.*E4/)]);
  });

  it("asks which of several, and follows the answer", () => {
    const bytes = fixture("workbooks/two_sheets_1904.xlsx");
    const choices = ["North", "South"].map((value) => ({ value, label: value }));
    expect(() => readWorkbook(bytes, {})).toThrow(expect.objectContaining({ option: "sheet", choices }));
    expect(() => readWorkbook(bytes, { sheet: "East" })).toThrow(/no sheet "East".*"North", "South"/);
    expect(timesOf(readWorkbook(bytes, { sheet: "North" }))[1]).toBe("2024-01-01T01:00:00.000Z");
    expect(timesOf(readWorkbook(bytes, { sheet: "south" }))[1]).toBe("2024-01-01T01:30:00.000Z");
  });

  it.each([
    ["content.xml", /\.ods/],
    ["xl/workbook.bin", /\.xlsb/],
    ["word/document.xml", /Word/],
    ["data.csv", /zip archive, not a workbook/],
  ])("names an archive that holds %s", (name, message) => {
    expect(() => readWorkbook(zip({ [name]: new Uint8Array(1) }), {})).toThrow(message);
  });
});

describe("numbers", () => {
  it("have the digits that a spreadsheet shows", () => {
    const table = read(
      daily(
        [0.1 + 0.2, styled(STYLE.unit, 1.5)],
        [0.07, 0.575].map((v) => styled(STYLE.percent, v)),
      ),
    );
    expect(valuesOf(table)).toEqual([
      [0.3, 1.5],
      [7, 57.5],
    ]);
    expect(table.series.map(({ decimals }) => decimals)).toEqual([1, 1]);
  });

  it.each<[string, (string | number)[][], ReadOptions, number[][]]>([
    ["beside 992", daily([992, 1.071, 1.204]), {}, [[992, 1.071, 1.204]]],
    ["under a decimal comma", daily([1.204, 2.125]), { decimal: "comma" }, [[1.204, 2.125]]],
    [
      "beside text",
      daily([1.204, 2.125], ["1,5", "2,25"]),
      {},
      [
        [1.204, 2.125],
        [1.5, 2.25],
      ],
    ],
    ["among text", daily([1.204, "1,5", "2,25"]), {}, [[1.204, 1.5, 2.25]]],
    ["alone", [[1.204], [2.125]], {}, [[1.204, 2.125]]],
    [
      "without a header",
      [
        [7, 5],
        [3, 25],
        [9, 1],
      ],
      {},
      [
        [7, 3, 9],
        [5, 25, 1],
      ],
    ],
  ])("are never guessed at %s", (_, rows, options, values) => {
    const table = read(rows, options);
    expect(valuesOf(table)).toEqual(values);
    expect(table.warnings.join()).not.toMatch(/was read as/);
  });

  it("come from stored results, and are missing for errors and uncomputed formulas", () => {
    const table = read(
      daily(["<c><f>1+1</f><v>2</v></c>", '<c t="e"><v>#DIV/0!</v></c>', "<c><f>3</f></c>", "oops", 4]),
    );
    expect(valuesOf(table)).toEqual([[2, Number.NaN, Number.NaN, Number.NaN, 4]]);
    expect(table.warnings).toEqual([
      expect.stringMatching(/1 formula.*B4/),
      expect.stringMatching(/on row 5/),
    ]);
  });
});

it.each([
  [45292.5, "m/d/yy", 1900, "2024-01-01 12:00:00"],
  [45292.04166663, "d h", 1900, "2024-01-01 01:00:00"],
  [45292 + 0.002 / 86400, "d hh:mm:ss.000", 1900, "2024-01-01 00:00:00.002"],
  [45292, 'yyyy-mm-dd"T"hh:mm:ss"Z"', 1900, "2024-01-01 00:00:00Z"],
  [59, "[$-409]mmm\\-yy;@", 1900, "1900-02-28"],
  [61, "d", 1900, "1900-03-01"],
  [0, "d", 1904, "1904-01-01"],
  [1, "h:mm AM/PM", 1900, "24:00:00"],
  [1.5, "[h]:mm", 1900, "36:00:00"],
] as const)("spells serial %d in %s", (serial, code, system, text) => {
  expect(spellSerial(serial, formatOf(code), system)).toBe(text);
});

describe("layout", () => {
  it("reads prefixes, rich strings and CDATA", () => {
    const sheet = partOf(
      workbookOf(
        rowsXml([
          ['<c t="s"><v>0</v></c>', '<c t="b"><v>1</v></c>'],
          [5, 1],
          [3, 9],
        ]),
      ),
    );
    const bytes = workbookOf("", "", {
      [SHEET_PART]: sheet.replace(/<\/?/g, "$&x:").replace("<x:row>", "<!-- <row> -->\n<x:row >"),
      "xl/sharedStrings.xml":
        "<sst><si><r><t>a&#x26;_x000D_</t></r><r><t><![CDATA[<b>]]></t></r><rPh><t>no</t></rPh></si></sst>",
    });
    expect(readWorkbook(bytes, {}).series.map(({ name }) => name)).toEqual(["a& <b>", "TRUE"]);
  });

  it("repeats a merged date on each of its rows", () => {
    const rows = [
      ["Date", "Site", "v"],
      [day(0), "A", 1],
      ["<c/>", "B", 2],
      [day(1), "A", 3],
      ["<c/>", "B", 4],
    ];
    const table = read(rows, {}, '<mergeCells><mergeCell ref="A2:A3"/><mergeCell ref="A4:A5"/></mergeCells>');
    expect(valuesOf(table)).toEqual([
      [1, 3],
      [2, 4],
    ]);
  });

  it("passes over a stray cell in the last corner", () => {
    const stray = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>';
    expect(valuesOf(readWorkbook(workbookOf(rowsXml(daily([5, 3, 8])) + stray), {}))).toEqual([[5, 3, 8]]);
  }, 20_000);

  it("refuses a sheet that spans too many cells", () => {
    const rows = rowsXml([new Array(16_000).fill(1), ...new Array(5000).fill([1])]);
    expect(() => readWorkbook(workbookOf(rows), {})).toThrow(/million cells/);
  });

  it("keeps a string from becoming a formula in the text", () => {
    const table = read([
      ["Date", "=1+1"],
      [day(0), 5],
    ]);
    expect(table.series[0].name).toBe("=1+1");
    expect(new TextDecoder().decode(table.layout.bytes)).toBe("Date,'=1+1\n2024-01-01,5\n");
  });
});
