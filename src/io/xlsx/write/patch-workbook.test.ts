import { describe, expect, it } from "vitest";
import { withAbsentRows, withAppendedRows } from "../../../data/new-rows.ts";
import { write } from "../../write/write.ts";
import { escapeXml, unescapeXml } from "../format/xml.ts";
import { readWorkbook } from "../read/read.ts";
import {
  asWorkbook,
  day,
  partOf,
  rowsXml,
  timesOf,
  valuesOf,
  withEdits,
  workbookOf,
} from "../samples.test-support.ts";

const OTHER = "xl/worksheets/sheet2.xml";
const formula = (text, attributes = "") => `<c><f${attributes}>${escapeXml(text)}</f><v>77</v></c>`;
const links = (targets) =>
  `<Relationships>${Object.entries(targets)
    .map(([path, type]) => `<Relationship Id="${path}" Type="x/${type}" Target="/${path}"/>`)
    .join("")}</Relationships>`;
const TABLE =
  '<table displayName="Sales" ref="A1:C6"><autoFilter ref="A1:C6"/><tableColumn name="Date"/><tableColumn name="v"/><tableColumn name="w"/></table>';

/** "Data" has rows 2 to 6, and lacks the day after row 4. `formulas` go down column A of "It's". */
function book({
  formulas = [],
  names = {},
  beside = () => 1,
  below = [],
  tail = "",
  parts = {},
  days = [0, 1, 2, 4, 5],
}) {
  const rows = [
    ["Date", "v", "w"],
    ...days.map((offset, i) => [day(offset), 10 + offset, beside(i + 2)]),
    ...below,
  ];
  const defined = Object.entries(names).map(
    ([name, text]) => `<definedName name="${name}">${text}</definedName>`,
  );
  const linked = { "xl/table.xml": ["table", TABLE], ...parts };
  const bytes = workbookOf(rowsXml(rows), tail, {
    "xl/workbook.xml": `<workbook><sheets><sheet name="Data" r:id="xl/worksheets/sheet1.xml"/><sheet name="It's" r:id="${OTHER}"/></sheets><definedNames>${defined.join("")}</definedNames></workbook>`,
    "xl/_rels/workbook.xml.rels": links({
      "xl/worksheets/sheet1.xml": "worksheet",
      [OTHER]: "worksheet",
      "xl/styles.xml": "styles",
    }),
    "xl/worksheets/_rels/sheet1.xml.rels": links(
      Object.fromEntries(Object.entries(linked).map(([path, [type]]) => [path, type])),
    ),
    [OTHER]: `<worksheet><sheetData>${rowsXml(formulas.map((text) => [formula(text)]))}</sheetData></worksheet>`,
    ...Object.fromEntries(Object.entries(linked).map(([path, [, xml]]) => [path, xml])),
  });
  return readWorkbook(bytes, { sheet: "Data" });
}

const formulasOf = (xml) =>
  Array.from(xml.matchAll(/<f[^>]*>([^<]*)<\/f>/g), ([, text]) => unescapeXml(text));
/** Inserts row 5, and appends rows 8 and 9. */
const grown = (table) => asWorkbook(table, write(table, withAppendedRows(withAbsentRows(table), 2)));

describe("changing B3", () => {
  const names = { Units: "Data!$B$2:$B$6", Twice: "2*Units", Others: "Data!$C$2:$C$6", Loop: "Loop+1" };
  it.each([
    ["Data!B3", true],
    ["SUM(data!$B:$B)", true],
    ["SUM('Data'!3:3)", true],
    ["SUM('Data:It''s'!B3)", true],
    ["A2+1", true],
    ["SUM(Twice)", true],
    ["SUM(Sales[v])", true],
    ["SUM(Sales[[#All],[Date]:[w]])", true],
    ["ROWS(Sales)", true],
    ['INDIRECT("Data!B"&3)', true],
    ["SUM(Data!B2:INDEX(Data!B6:B6,1))", true],
    ["Data!B4+B3", false],
    ["SUM(Others)+B3+Loop", false],
    ["SUM(Sales[w])", false],
    ["Sales[[#This Row],[v]]", false],
    ["[1]Data!B3", false],
    ['LEN("Data!B3")+ROW()', false],
  ])("takes the result from %s: %s", (text, isStale) => {
    const table = book({ formulas: [text, "A3", "Data!B3"], names });
    const { bytes } = asWorkbook(table, withEdits(table, 0, { 1: 99 }));
    expect(partOf(bytes, OTHER).match(/<v>/g) ?? []).toHaveLength(isStale ? 0 : 1);
  });

  it("takes it from the one cell of a shared formula that reads it, and names the series", () => {
    const table = book({ beside: (row) => formula(row === 2 ? "B2*2" : "", ' t="shared" si="0"') });
    const { bytes, warnings } = asWorkbook(table, withEdits(table, 0, { 1: 99 }));
    expect(valuesOf(readWorkbook(bytes, {}))[1]).toEqual([77, Number.NaN, 77, 77, 77]);
    expect(warnings[1]).toContain('"w" (C3)');
  });

  it("takes it from every cell of an array formula", () => {
    const table = book({ beside: (row) => (row === 2 ? formula("B2:B4*2", ' t="array" ref="C2:C4"') : 5) });
    const { bytes } = asWorkbook(table, withEdits(table, 0, { 1: 99 }));
    expect(valuesOf(readWorkbook(bytes, {}))[1]).toEqual([Number.NaN, Number.NaN, Number.NaN, 5, 5]);
  });

  it("names the table in a formula that leaves it out", () => {
    const table = book({ beside: (row) => formula(row === 2 ? "SUM([v])" : "COUNT([Date])") });
    const { bytes } = asWorkbook(table, withEdits(table, 0, { 1: 99 }));
    expect(partOf(bytes)).toMatch(/<f>SUM\(Sales\[v\]\)<\/f><\/c>.*<f>COUNT\(\[Date\]\)<\/f><v>77/);
  });

  it("keeps a time that a formula would change", () => {
    const rows = rowsXml([
      ["Date", "v"],
      [day(0), 5],
      [day(1), 1],
      ['<c s="1"><f>A3+B3</f><v>45294</v></c>', 7],
    ]);
    const table = readWorkbook(workbookOf(rows), {});
    const { bytes, warnings } = asWorkbook(table, withEdits(table, 0, { 1: 9 }));
    expect(timesOf(readWorkbook(bytes, {}))).toEqual(timesOf(table));
    expect([formulasOf(partOf(bytes)), warnings]).toEqual([
      [],
      [expect.stringMatching(/no time changes.*A4/)],
    ]);
  });
});

describe("adding rows", () => {
  const below = [["Total", formula("SUM(B3:B6)")]];

  it.each([
    ["Data!B4+Data!$B$5+Data!B7+B5", "Data!B4+Data!$B$6+Data!B10+B5"],
    ["SUM(Data!B2:B6,Data!$B$1:$C$6,Data!2:6)", "SUM(Data!B2:B9,Data!$B$1:$C$9,Data!2:9)"],
    ["SUM(Data!B5:B6,Data!$B$2:B6)", "SUM(Data!B6:B7,Data!$B$2:B7)"],
    ["SUM(Data!B:B,Data!B2:B1048576)", "SUM(Data!B:B,Data!B2:B1048576)"],
    ['[1]Data!B6&"Data!B6"&MyData!B6', '[1]Data!B6&"Data!B6"&MyData!B6'],
  ])("turns %s into %s", (before, after) => {
    expect(formulasOf(partOf(grown(book({ formulas: [before], below })).bytes, OTHER))).toEqual([after]);
  });

  it("grows a total, and not the running totals above it", () => {
    const beside = (row) => formula(row === 2 ? "SUM(B$2:B2)/SUM(B$2:B$6)" : "", ' t="shared" si="0"');
    expect(formulasOf(partOf(grown(book({ beside, below })).bytes))).toEqual([
      ...[2, 3, 4, 6, 7].map((row) => `SUM(B$2:B${row})/SUM(B$2:B$9)`),
      "SUM(B3:B9)",
    ]);
  });

  it("moves whatever else names a cell", () => {
    const tail = (last, total) =>
      `<autoFilter ref="A1:C${last}"/><mergeCells><mergeCell ref="B${total}:C${total}"/></mergeCells>` +
      `<conditionalFormatting sqref="B2:B${last} B${total}"><cfRule><formula>B2&gt;$B$${total}</formula></cfRule></conditionalFormatting>` +
      `<dataValidations><dataValidation sqref="B${total}"><formula1>B${total}&lt;MAX($B$2:$B$${last})</formula1></dataValidation></dataValidations>` +
      `<rowBreaks><brk id="${total}"/></rowBreaks><x14:sparkline><xm:f>Data!B2:B${last}</xm:f><xm:sqref>D${total}</xm:sqref></x14:sparkline>`;
    const parts = (last, total) => ({
      "xl/table.xml": ["table", TABLE.replaceAll("C6", `C${last}`)],
      "xl/chart.xml": ["chart", `<c:f>Data!$B$2:$B$${last}</c:f>`],
      "xl/comments.xml": ["comments", `<comment ref="B${total}"><t>See B7</t></comment>`],
      "xl/note.vml": [
        "vmlDrawing",
        `<x:Anchor>7, 7, ${total}, 7, 7, 7, ${total}, 7</x:Anchor><x:Row>${total - 1}</x:Row>`,
      ],
      "xl/drawing.xml": ["drawing", `<xdr:col>7</xdr:col><xdr:row>${total}</xdr:row>`],
      "xl/pivot.xml": [
        "pivotCacheDefinition",
        `<pivotCacheDefinition refreshOnLoad="${last > 6 ? 1 : 0}"><worksheetSource ref="A1:C${last}" sheet="Data"/></pivotCacheDefinition>`,
      ],
    });
    const { bytes } = grown(
      book({ below, tail: tail(6, 7), parts: parts(6, 7), names: { Units: "Data!$B$2:$B$6" } }),
    );
    expect(partOf(bytes).split("</sheetData>")[1]).toBe(`${tail(9, 10)}</worksheet>`);
    for (const [path, [, xml]] of Object.entries(parts(9, 10))) expect(partOf(bytes, path)).toBe(xml);
    expect(partOf(bytes, "xl/workbook.xml")).toContain(">Data!$B$2:$B$9<");
  });

  it("grows ranges upwards where the newest row comes first", () => {
    const tail = '<conditionalFormatting sqref="B2:B6"><formula>B2&gt;$C$2</formula></conditionalFormatting>';
    const { bytes } = grown(book({ days: [4, 3, 2, 1, 0], formulas: ["SUM(Data!B2:B6)"], tail }));
    expect(formulasOf(partOf(bytes, OTHER))).toEqual(["SUM(Data!B2:B8)"]);
    expect(partOf(bytes)).toContain('sqref="B2:B8"><formula>B2&gt;$C$4<');
  });

  it("grows ranges where nothing lies below, whatever the formulas", () => {
    const { bytes } = grown(book({ days: [0, 1, 2, 3, 4], formulas: ["SUM(Data!B2:B6)", 'INDIRECT("B2")'] }));
    expect(formulasOf(partOf(bytes, OTHER))).toEqual(["SUM(Data!B2:B8)", 'INDIRECT("B2")']);
  });

  it.each([
    [/A1 of "It's".*INDIRECT/, { formulas: ['INDIRECT("Data!B6")'] }],
    [/several sheets/, { formulas: ["SUM('Data:It''s'!B6)"] }],
    [
      /array formula in C2:C6/,
      { beside: (row) => (row === 2 ? formula("B2:B6", ' t="array" ref="C2:C6"') : 5) },
    ],
    [/pivot table in E2:F6/, { parts: { "xl/pivot.xml": ["pivotTable", '<location ref="E2:F6"/>'] } }],
  ])("gives values only, and the reason %s", (reason, content) => {
    const { bytes, valuesOnly } = grown(book(content));
    expect(valuesOnly).toMatch(reason);
    expect(valuesOf(readWorkbook(bytes, {}))[0].slice(0, 6)).toEqual([10, 11, 12, Number.NaN, 14, 15]);
  });
});
