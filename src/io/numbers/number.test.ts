import { describe, expect, it } from "vitest";
import { readTable } from "../read.ts";
import type { ReadOptions } from "../table.ts";
import { parseTypedNumber } from "./number.ts";

const GAP = Number.NaN;

/** A daily column, from its cells joined by semicolons. */
function read(cells: string, options?: ReadOptions) {
  const rows = cells.split(";").map((cell, row) => `2024-01-${10 + row};${cell}`);
  const { series, warnings } = readTable(Buffer.from(["date;load", ...rows].join("\n")), options);
  return { values: [...series[0].values], decimals: series[0].decimals, warnings };
}

describe("numbers in a column", () => {
  it.each([
    ["1.234,5;7", [1234.5, 7], 1],
    ["1 234,50;1\u202f000", [1234.5, 1000], 2],
    ["1'234.5;2", [1234.5, 2], 1],
    ["12,34,567;5", [1234567, 5], 0],
    ["992;1.071", [992, 1071], 0],
    ["(1,234.50);-$3.00;$-2.00;4.00-;−5", [-1234.5, -3, -2, -4, -5], 2],
    ["5.-;6.50", [5, 6.5], 2],
    ["5%;6.5%", [5, 6.5], 1],
    ["950;1.2K;3M", [950, 1200, 3e6], 0],
    ["280.5K;281K", [280.5, 281], 1],
    ["1.5e-9;2E+3;1.0D+02", [1.5e-9, 2000, 100], 10],
    ["１２．５;\u200e-5", [12.5, -5], 1],
    ["1;NA;#N/A;-;.;null;;2", [1, GAP, GAP, GAP, GAP, GAP, GAP, 2], 0],
    ["980;999;1003", [980, 999, 1003], 0],
    ["-6000;-9999;4000", [-6000, -9999, 4000], 0],
  ])("reads %s", (cells, values, decimals) => {
    expect(read(cells)).toEqual({ values, decimals, warnings: [] });
  });

  it.each([
    ["4;-9999.00;5", [4, GAP, 5], /code for a missing value/],
    ["4;9.96921e36;5", [4, GAP, 5], /code for a missing value/],
    ["4;<1;>10", [4, 0.5, 10], /limit/],
    ["4;Ice;5", [4, GAP, 5], /"Ice" on line 3/],
    ["5 kW;6 kW;1 kWh", [5, 6, GAP], /"1 kWh"/],
    ["$5;$6;£7", [5, 6, 7], /another currency/],
    ["1.5;2,5;3.5", [1.5, 2.5, 3.5], /other decimal mark/],
  ])("says what it made of %s", (cells, values, warning) => {
    expect(read(cells).values).toEqual(values);
    expect(read(cells).warnings.join()).toMatch(warning);
  });

  it.each([
    ["1,234;2,345", [1.234, 2.345], [1234, 2345]],
    ["100;99,875;101,125", [100, 99.875, 101.125], [100, 99875, 101125]],
  ])("asks about %s", (cells, comma, point) => {
    expect(() => read(cells)).toThrow(expect.objectContaining({ option: "decimal" }));
    expect(read(cells, { decimal: "comma" }).values).toEqual(comma);
    expect(read(cells, { decimal: "point" }).values).toEqual(point);
  });

  it("takes English month names as a sign that 1,172 is a count", () => {
    const table = readTable(Buffer.from("Month\tPlan\nApr-24\t1,172\nMay-24\t1,182\n"));
    expect([...table.series[0].values]).toEqual([1172, 1182]);
  });

  it("warns when one cell sets a column against the others", () => {
    const table = readTable(Buffer.from("sales;count\n1,5;1.071\n2,5;1.204\n3,5;12.5"));
    expect(table.warnings.join()).toMatch(/1\.071 in "count" was read with a decimal point/);
  });
});

it.each([
  [" 1.204 ", 1.204],
  ["1,204", 1204],
  ["1,5", 1.5],
  ["1.234,5 €", 1234.5],
  ["(12)", -12],
  ["1.1k", 1100],
  ...["", "<1", "12 apples", "1,2,3", "1e999"].map((text): [string, number] => [text, GAP]),
])("reads the typed number %j as %d", (text, value) => {
  expect(parseTypedNumber(text)).toBe(value);
});
