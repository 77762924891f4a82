import { describe, expect, it } from "vitest";
import { readTable } from "../read.ts";
import { readWorkbook } from "../xlsx/read/read.ts";
import {
  asWorkbook,
  readText,
  timesOf,
  valuesOf,
  withEdits,
  withFlag,
} from "../xlsx/samples.test-support.ts";

const read = (lines: string) => readText(lines.replaceAll("|", "\n"));
const namesIn = (lines: string) => read(lines).series.map(({ name }) => name);
const counting = (from: number, length: number, step = 1) =>
  Array.from({ length }, (_, i) => from + step * i).join();
const ROWS = "2024-01-01,1,5,2,7|2024-01-02,4,3,8,6|2024-01-03,9,2,5,1";

describe("a header of two rows", () => {
  const joined = ["North / Sales", "North / Cost", "South / Sales", "South / Cost"];

  it.each([
    ",North,,South,|Date,Sales,Cost,Sales,Cost",
    "Date,North,,South,|,Sales,Cost,Sales,Cost",
    "Region,North,North,South,South|Item,Sales,Cost,Sales,Cost|Date,,,,",
  ])("%s is joined, and takes columns of flags", (header) => {
    const table = read(`${header}|${ROWS}`);
    expect(table.series.map(({ name }) => name)).toEqual(joined);
    const flagged = withFlag(table, 2, 3).layout.bytes;
    expect(valuesOf(readTable(flagged)).slice(2)).toEqual([
      [3, 8, 5],
      [7, 6, 1],
      [2, 8, 5],
    ]);
  });

  it("is not made of a title", () => {
    expect(namesIn(`Report,,,,|Date,a,b,a,b|${ROWS}`)).toEqual(["a", "b", "a (2)", "b (2)"]);
    expect(namesIn(`Site:,Leeds,,Run:,3|Date,a,b,c,d|${ROWS}`)).toEqual(["a", "b", "c", "d"]);
  });
});

describe("a cross table", () => {
  it.each([
    ["Year,Jan,Feb,Mar,Total|2023,5,7,6,18|2024,8,9,,17", "2024-03-01T00", [5, 7, 6, 8, 9, Number.NaN]],
    [",Q1,Q2,Q3,Q4|2024,8,9,3,1|2023,5,7,6,2", "2024-10-01T00", [5, 7, 6, 2, 8, 9, 3, 1]],
    ["Jan,Feb,Mar,Year|5,7,6,2023.0|8,9,3,2024.0", "2024-03-01T00", [5, 7, 6, 8, 9, 3]],
    ["Month,2023,2024|Jan,5,8|Feb,7,9|Mar,6,3", "2024-03-01T00", [5, 7, 6, 8, 9, 3]],
    [",2023,,2024,|Item,Nov,Dec,Jan,Feb|A,5,7,6,2|B,1,4,8,3", "2024-02-01T00", [5, 7, 6, 2]],
    [
      "Date,00:00,06:00,12:00,18:00|2024-01-01,5,7,6,2|2024-01-02,1,4,8,3",
      "2024-01-02T18",
      [5, 7, 6, 2, 1, 4, 8, 3],
    ],
    [
      `Year,${counting(1, 12)}|2023,${counting(50, 12, 2)}|2024,${counting(74, 12, 2)}`,
      "2024-12-01T00",
      counting(50, 24, 2).split(",").map(Number),
    ],
  ])("%s is read in order of time, and written back", (lines, last, values) => {
    const table = read(lines);
    expect([valuesOf(table)[0], timesOf(table).at(-1)?.slice(0, 13)]).toEqual([values, last]);
    expect(table.warnings).toEqual([expect.stringMatching(/follow one another/)]);
    const edited = withEdits(table, 0, { 1: 41, 3: 42 });
    const wanted = values.with(1, 41).with(3, 42);
    expect(valuesOf(readTable(edited))[0]).toEqual(wanted);
    const book = readWorkbook(asWorkbook(table, edited).bytes, {});
    expect(valuesOf(book)[0]).toEqual(wanted);
    const patched = asWorkbook(book, withEdits(book, 0, { 0: 40 })).bytes;
    expect(valuesOf(readWorkbook(patched, {}))[0]).toEqual(wanted.with(0, 40));
  });

  it("stays as it is once the time column is named", () => {
    expect(readText("Year,Jan,Feb,Mar\n2023,5,7,6\n2024,8,9,2", { time: "Year" }).series).toHaveLength(3);
  });

  it.each([
    "Year,M1,M2,M3|2023,5,7,6|2024,8,9,2",
    "Year,Month,Q1,Q2,Q3,Q4|2024,1,5,7,6,2|2024,2,8,9,3,1",
    `Date,${counting(1, 24)}|2024-01-01 10:00,${counting(5, 24, 3)}|2024-01-01 11:00,${counting(7, 24, 2)}`,
  ])("is not seen in %s", (lines) => {
    const { rows, warnings } = read(lines);
    expect([rows, warnings]).toEqual([2, []]);
  });
});

it("gives an id that is written once to the rows below it", () => {
  const lines = "Store,Date,Sales|North,2024-01-01,5|,2024-01-02,7|South,2024-01-01,6|,2024-01-02,2";
  expect([namesIn(lines), valuesOf(read(lines))]).toEqual([
    ["North", "South"],
    [
      [5, 7],
      [6, 2],
    ],
  ]);
});

it.each([
  ["Item,Jan,Feb,Mar|A,5,7,6|B,8,9,2", /look like periods/],
  ["Row Labels,Sum|2023,18|Jan,5|Feb,7|Mar,6", /"Row Labels" mixes periods/],
  ["Date,Gold,Date,Oil|2024-01-01,5,2024-01-04,7|2024-01-02,6,2024-01-09,2", /second table/],
])("warns of %s", (lines, warning) => {
  expect(read(lines).warnings.join()).toMatch(warning);
});
