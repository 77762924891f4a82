import { describe, expect, it } from "vitest";
import { readTable } from "./read.ts";
import type { ReadOptions } from "./table.ts";

const read = (text: string, options?: ReadOptions) => readTable(Buffer.from(text), options);
const columns = (text: string) =>
  Object.fromEntries(read(text).series.map(({ name, values }) => [name, [...values]]));
const ROWS = "2024-01-01,1.5,7\n2024-01-02,2.5,4\n2024-01-03,0.5,9\n";
const HEADER = "date,load,price\n";
const TABLE = HEADER + ROWS;

describe("the shape of a table", () => {
  it.each([
    ...[";", "\t", "|", "   ", " , "].map((mark) => [`separator "${mark}"`, TABLE.replaceAll(",", mark)]),
    ...["\r\n", "\r", "\r\r\n", "\n\n", ",\n"].map((end) => [
      `line end ${JSON.stringify(end)}`,
      TABLE.replaceAll("\n", end),
    ]),
    ["a declared separator", `sep=;\n${TABLE.replaceAll(",", ";")}`],
    ["quotes throughout", TABLE.replace(/[^,\n]+/g, '"$&"')],
    ["titles and comments", `Plant report,,\nPrinted 2024-02-01\n# draft, 2\n\n${TABLE}`],
    ["a header in a comment", `# ${TABLE}`],
    ["a row of units", `${HEADER},kW,EUR\n${ROWS}`],
    ["a row of field widths", `${HEADER}20d,14n,14n\n${ROWS}`],
    ["totals and footnotes", `${TABLE},,\nTotal,4.5,20\nSource: meter 12\n`],
    ["long footnotes", TABLE + "Provisional\n".repeat(200)],
    ["a repeated header", TABLE.replace("2024-01-03", `${HEADER}2024-01-03`)],
    ["newest first", HEADER + ROWS.split("\n").reverse().join("\n")],
    ["unsorted rows", `${HEADER}2024-01-02,2.5,4\n2024-01-03,0.5,9\n2024-01-01,1.5,7`],
    ["a row counter", "No,load,price\n1,1.5,7\n2,2.5,4\n3,0.5,9"],
    ["row labels outside the header", "load,price\n1,1.5,7\n2,2.5,4\n3,0.5,9"],
    [
      "paragraphs with commas",
      'note,load,price\n"up, then, down\nin May, 2024, too",1.5,7\nb,2.5,4\nc,0.5,9',
    ],
    ["remarks over two lines", 'note,load,price\n"a\nb",1.5,7\n"""c"", d",2.5,4\n5" pipe,0.5,9'],
  ])("sees through %s", (_, text) => {
    expect(columns(text)).toEqual({ load: [1.5, 2.5, 0.5], price: [7, 4, 9] });
    expect(read(text).warnings).toEqual([]);
  });

  it.each([
    ["no header", ROWS, { "Column 2": [1.5, 2.5, 0.5], "Column 3": [7, 4, 9] }],
    ["repeated names", `date,a,a\n${ROWS}`, { a: [1.5, 2.5, 0.5], "a (2)": [7, 4, 9] }],
    ["numbers as names", `date,0,1\n${ROWS}`, { 0: [1.5, 2.5, 0.5], 1: [7, 4, 9] }],
    ["one column with a gap", "load\n1,5\n2\n\n3,25\n", { load: [1.5, 2, Number.NaN, 3.25] }],
    ["a long table", "site,year,load\nA,2020,5\nA,2021,6\nB,2020,7\nB,2021,8", { A: [5, 6], B: [7, 8] }],
    [
      "time across the page",
      "site,2020,2021,2022,2023\nA,1,2,3,5\nB,4,5,7,9",
      { A: [1, 2, 3, 5], B: [4, 5, 7, 9] },
    ],
  ])("names the series of %s", (_, text, expected) => {
    expect(columns(text)).toEqual(expected);
  });

  it.each([
    ["a faulty first date", "date,v\n2024-13-45,5\n2024-01-02,3\n2024-01-03,8", /"2024-13-45" on line 2/],
    ["a faulty last date", `${TABLE}2024-02-30,1,1`, /"2024-02-30" on line 5/],
    ["a short row", `${TABLE}2024-01-04,1`, /too few fields, first on line 5/],
    ["a repeated time", `${TABLE}2024-01-03,1,1`, /1 row with the same time/],
    ["rows above the header", `${ROWS}\ndate,wind,rain\n${ROWS}`, /3 lines of data above the table/],
    ["a name that may be a total", "name,score\nAda,1\nBob,3\nMax,4", /line 4, "Max", as a total/],
    [
      "a row that passes for a comment",
      "ref,load\n#A1,5\nB2,6\nB3,8",
      /comment line with values, first on line 2/,
    ],
    ["stray quotes", 'date,note,load\n2024-01-01,",1\n2024-01-02,",2\n2024-01-03,x,3', /quote on line 2/],
  ])("warns of %s", (_, text, warning) => {
    expect(read(text).warnings.join("\n")).toMatch(warning);
  });

  it.each([
    ["", /empty/],
    [HEADER, /no column of numbers/],
    [`${TABLE}2024-01-04,1,234.5,6`, /Line 5 has 4 fields/],
    [`${TABLE + ROWS}\ndate,wind,rain\n${ROWS}`, /holds the tables/],
    [TABLE.replace(/.+/g, '"$&"'), /one quoted cell/],
  ])("refuses %j", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  it("asks whether 1,5 without a header is one column or two", () => {
    const text = "1,5\n2,25\n7,1";
    expect(() => read(text)).toThrow(expect.objectContaining({ option: "decimal" }));
    expect(read(text, { decimal: "comma" }).series).toHaveLength(1);
    expect(read(text, { decimal: "point" }).series).toHaveLength(2);
  });

  it("sums up its guesses", () => {
    expect(read("Tag;Last\n13.01.2024;1,5\n14.01.2024;2").summary).toBe(
      'UTF-8, semicolon-separated, decimal comma, time from "Tag" (day first), steps of 1 day',
    );
  });
});

it.each([
  ["one column is", (day: number) => `${day % 7}.5,`],
  ["all columns are", () => ","],
])("reads every series where %s empty until the last rows", (_, early) => {
  const rows = Array.from({ length: 2000 }, (_, day) => {
    const date = new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10);
    return `${date},${day < 1990 ? early(day) : `2.5,${day % 10}.5`}`;
  });
  const { series } = readTable(Buffer.from(["date,a,b", ...rows].join("\n")));
  expect(series.map(({ name, values }) => [name, values.length, values.at(-1)])).toEqual([
    ["a", 2000, 2.5],
    ["b", 2000, 9.5],
  ]);
});
