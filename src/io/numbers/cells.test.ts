import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { withValues } from "../../data/dataset.ts";
import { AmbiguityError } from "../../errors.ts";
import { inspectTable } from "../inspect.ts";
import { readTable } from "../read.ts";
import { write } from "../write/write.ts";

const tableOf = (cells: string[], options = {}) =>
  readTable(
    new TextEncoder().encode(
      ["date,value", ...cells.map((cell, row) => `2024-01-${10 + row},"${cell}"`)].join("\n"),
    ),
    options,
  );
const valuesOf = (cells: string[], options = {}) => [...tableOf(cells, options).series[0].values];
const written = (cells: string[], values: number[]) => {
  const table = tableOf(cells);
  const bytes = write(table, withValues(table, [{ name: "value", values: Float64Array.from(values) }]));
  return new TextDecoder()
    .decode(bytes)
    .split("\n")
    .slice(1)
    .map((line) => line.slice(11).replaceAll('"', ""));
};
const report = (name: string) => inspectTable(readTable(readFileSync(`fixtures/reports/${name}`))).columns;

describe("a value with a quality code", () => {
  it("is read without it", () => {
    expect(report("noaa_isd.csv").TMP).toMatchObject({ count: 71, sum: 2026 });
    expect(valuesOf(["12.5|G", "13|G", "-2.25|B"])).toEqual([12.5, 13, -2.25]);
    expect(valuesOf(["12.5,1", "13.0,1", "14.5,4"])).toEqual([12.5, 13, 14.5]);
    expect(valuesOf(["12;192", "13;192", "14;0"])).toEqual([12, 13, 14]);
  });

  it("is found beside another, however its codes vary", () => {
    const lines = [
      "date,TMP,SLP",
      ...[1, 5, 4, 5].map((code, row) => `2024-01-1${row},"+007${row},${code}","1013${row},${code}"`),
    ];
    const { series } = readTable(new TextEncoder().encode(lines.join("\n")));
    expect(series.map(({ values }) => values[1])).toEqual([71, 10131]);
  });

  it("keeps its code through an edit, and a filled cell gets the usual one", () => {
    const cells = [
      "+0078,1",
      "+0081,5",
      "+9999,9",
      "-0004,1",
      "+0050,1",
      "+0051,1",
      "+0052,1",
      "+0053,1",
      "+0054,1",
      "+0055,1",
    ];
    const edited = written(cells, [100, -3, 20, NaN, 50, 51, 52, 53, 54, 55]);
    expect(edited.slice(0, 5)).toEqual(["+0100,1", "-0003,5", "+0020,1", "+9999,9", "+0050,1"]);
  });

  it("is asked about where it could be a decimal, and is none where decimals vary or are round", () => {
    const ending = (last: (row: number) => number) =>
      Array.from({ length: 15 }, (_, row) => `${100 + row},${last(row)}`);
    expect(() => tableOf(ending(() => 1))).toThrow(AmbiguityError);
    expect(
      valuesOf(
        ending(() => 1),
        { decimal: "point" },
      )[0],
    ).toBe(100);
    expect(
      valuesOf(
        ending(() => 1),
        { decimal: "comma" },
      )[0],
    ).toBe(100.1);
    expect(valuesOf(ending((row) => row % 10))[3]).toBe(103.3);
    expect(valuesOf(ending(() => 5))[0]).toBe(100.5);
    expect(valuesOf(["1.234,5", "2.345,5"])).toEqual([1234.5, 2345.5]);
  });
});

describe("a unit with several prefixes", () => {
  it.each([
    [
      ["932 W", "1.05 kW", "1.2 MW"],
      [932, 1050, 1_200_000],
    ],
    [
      ["950kWh", "1.25MWh", "1.5MWh"],
      [950, 1250, 1500],
    ],
    [
      ["850 ms", "1.2 s", "90 µs"],
      [0.85, 1.2, 0.00009],
    ],
    [
      ["12 MB/s", "900 kB/s", "0 B/s"],
      [12e6, 9e5, 0],
    ],
    [
      ["900 KiB", "1.2 MiB", "2 GiB"],
      [900, 1228.8, 2_097_152],
    ],
    [
      ["5 in", "3 min", "6 in"],
      [5, NaN, 6],
    ],
  ])("reads %j in one", (cells, values) => {
    expect(valuesOf(cells)).toEqual(values);
  });

  it("reads a dashboard's export whole", () => {
    expect(report("grafana_units.csv").Power).toMatchObject({ count: 72, sum: 68738 });
  });

  it("writes each cell in its own", () => {
    expect(written(["932 W", "1.05 kW", "", "940 W"], [1001, 987, 950, 940])).toEqual([
      "1001 W",
      "0.987 kW",
      "950 W",
      "940 W",
    ]);
  });

  it("writes a binary multiple in the smallest", () => {
    expect(written(["900 KiB", "1.5 MiB", "2 MiB"], [900, 1500, 2048])).toEqual([
      "900 KiB",
      "1500 KiB",
      "2 MiB",
    ]);
  });

  it("writes the others in the bare unit if its last cell is removed", () => {
    expect(written(["932 W", "1.05 kW", "1.1 kW"], [NaN, 1050, 1100])).toEqual(["", "1050 W", "1100 W"]);
  });
});

it("reads all of Korean, as browsers do", () => {
  const { series } = readTable(readFileSync("fixtures/faults/korean.csv"));
  expect(series.map(({ name }) => name)).toEqual(["똠양꿍 판매량", "뷁 수량"]);
});
