import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readTable } from "../read.ts";
import { writeValues } from "../xlsx/samples.test-support.ts";

const GAP = Number.NaN;

/** The text after giving the first series, or each in turn, new values. */
function write(text: string, ...columns: number[][]): string {
  const table = readTable(Buffer.from(text));
  const edited = columns.map((values, index) => ({
    ...table.series[index],
    values: Float64Array.from(values),
  }));
  return Buffer.from(writeValues(table, edited)).toString();
}

/** A daily column, from its cells joined by bars. */
function daily(cells: string, separator = ";"): string {
  const rows = cells.split("|").map((cell, row) => `2024-01-${10 + row}${separator}${cell}\n`);
  return `date${separator}load\n${rows.join("")}`;
}

describe("changed cells", () => {
  it.each([
    ["1.50|2.25", [1.5, 3], "1.50|3.00"],
    ["1.5|2", [1.5, 3], "1.5|3"],
    ["1.234,50|7,00", [1234.5, -1e6], "1.234,50|-1.000.000,00"],
    ["992|1.071", [1204, 998], "1.204|998"],
    ["12,34,567|5", [1234567, 7654321], "12,34,567|76,54,321"],
    ["($5.00)|$6.00", [5, -6], "$5.00|($6.00)"],
    ["5,0 %|6,5 %", [5, -7], "5,0 %|-7,0 %"],
    ["1.50E+03|2.00E-02", [1500, 1e-9], "1.50E+03|1.00E-09"],
    ["0.5|0.25", [1e-9, 1e12], "0.000000001|1000000000000.0"],
    ["0.5|0.25", [0.5, 0.1 + 0.2], "0.5|0.30000000000000004"],
    ["950|1.2K|3M", [950, 1500, 3e6], "950|1.5K|3M"],
    ["<1|<1|4*|7", [0.5, 2, 5, 7], "<1|2|5|7"],
    ["1.0|NA|2.0|", [GAP, 3, 2, 4], "NA|3.0|2.0|4.0"],
    ["4|-9999|5|6", [4, 7, 5, GAP], "4|7|5|-9999"],
    ['"1.5"| "2.5" ', [1.5, 3.5], '"1.5"| "3.5" '],
  ])("writes %s as its column does, given %j", (before, values, after) => {
    expect(write(daily(before), values)).toBe(daily(after));
  });

  it.each([
    ["a value that looks like a missing code", "4|5|6", [4, 5, 999], "4|5|999e0"],
    ["a value that comes to look like one", "980|999|970", [4, 999, 5], "4|999e0|5"],
    ["a code that would come to look real", "4|-9999|5", [-6000, GAP, 5], "-6000||5"],
    ["thousands that lose their witness", "992|1.071", [1204, 1071], "1204|1071"],
    ["multipliers that would become a unit", "950|1.2K|3K", [GAP, 1200, 3000], "|1200|3000"],
  ])("guards %s", (_, before, values, after) => {
    expect(write(daily(before), values)).toBe(daily(after));
  });

  it("quotes a value that gains a thousands comma", () => {
    expect(write(daily('987.50|"1,001.00"', ","), [1987.5, 5])).toBe(daily('"1,987.50"|5.00', ","));
  });

  it("lengthens a row that stops short", () => {
    const text = "date,a,b\n2024-01-01,1,2\n2024-01-02\n2024-01-03,5,6\n";
    expect(write(text, [1, 3, 5], [2, 4, 6])).toBe(text.replace("-02", "-02,3,4"));
  });

  it("finds the cells of long, reversed and crosswise tables", () => {
    expect(write("site,year,load\nA,2021,6\nB,2021,8\nA,2020,5\nB,2020,7", [1, 6], [7, 2])).toBe(
      "site,year,load\nA,2021,6\nB,2021,2\nA,2020,1\nB,2020,7",
    );
    expect(write("site,2020,2021,2022,2023\nA,1,2,3,5\nB,4,5,7,9", [1, 2, 3, 0], [8, 5, 7, 9])).toBe(
      "site,2020,2021,2022,2023\nA,1,2,3,0\nB,8,5,7,9",
    );
  });

  it("keeps the row of an emptied cell where nothing else holds it", () => {
    expect(write("load\n1\n5\n3\n", [1, 5, GAP])).toBe("load\n1\n5\nNaN\n");
  });

  it("keeps a lone column of decimal commas from splitting", () => {
    expect(write("1,5\n2\n7,5\n", [1.5, 2.5, 7.5])).toBe('"1,5"\n"2,5"\n"7,5"\n');
  });

  it("refuses values that it cannot write", () => {
    const table = readTable(Buffer.from(daily("1|2")));
    expect(() => writeValues(table, [{ name: "lead", values: Float64Array.of(1, 2) }])).toThrow(/no series/);
    expect(() => write(daily("1|2"), [1])).toThrow(/has 2 rows/);
    expect(() => write(daily("1|2"), [1, 1 / 0])).toThrow(/infinite/);
    expect(() => write("n,load\n5,1\n9,4\n2,2", [1, 2, 3])).toThrow(/"n" would change how the file is read/);
  });

  it.each([
    "1.5|2|3.25|4",
    "1,125|2,5|3,375|4",
    "992|1.071|1.204|",
    "1 234,50 €|-7,00 €|n/a|0,00 €",
    "($1,005.00)|$6.00|-|$7.00",
    "1.50E+03|-9.999E+03|2.00E-02|1.00E+00",
    "950|1.2K|3M|<1",
    "007|012|-9999|100",
    ".5|.25|5.00-|1",
  ])("reopens %s to any new values", (cells) => {
    const text = daily(cells);
    const [{ values: old }] = readTable(Buffer.from(text)).series;
    const value = fc.oneof(
      fc.constantFrom(GAP, 0, 1e-9, 1e12, 1.204, 1204, -99, 999, -9999),
      fc.double({ min: -1e15, max: 1e15, noNaN: true }).map((double) => double + 0),
      fc.integer({ min: -2e6, max: 2e6 }).map((thousandths) => thousandths / 1000),
    );
    const reopens = fc.property(
      fc.array(fc.option(value, { freq: 2 }), { minLength: 4, maxLength: 4 }),
      (edits) => {
        const values = edits.map((edit, row) => edit ?? old[row]);
        fc.pre(!values.every(Number.isNaN));
        expect([...readTable(Buffer.from(write(text, values))).series[0].values]).toEqual(values);
      },
    );
    fc.assert(reopens, { seed: 3, numRuns: 40 });
  });
});
