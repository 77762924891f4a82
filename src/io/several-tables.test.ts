import { expect, it } from "vitest";
import { withValues } from "../data/dataset.ts";
import { withAppendedRows } from "../data/new-rows.ts";
import type { ReadOptions, Table } from "./table.ts";
import { write, writeSheets } from "./write/write.ts";
import { fixture, readText, valuesOf, withFlag } from "./xlsx/samples.test-support.ts";

const read = (lines: string, options?: ReadOptions) => readText(lines.replaceAll("|", "\n"), options);
const shown = (bytes: Uint8Array) => new TextDecoder().decode(bytes).replaceAll("\n", "|");
const namesOf = ({ series }: Table) => series.map(({ name }) => name);
const DAYS = "Date,Visits|2024-01-01,5|2024-01-02,7|2024-01-03,6";
const SALES = "Date,Sales|2024-01-01,1|2024-01-02,4|2024-01-03,2";
const MONTHS = "Month,Cost,Tax|2024-01,90,9|2024-02,80,8";

it.each([
  [`${DAYS}||${MONTHS}`, ["Visits", "Cost"]],
  [`${DAYS}|${MONTHS}`, ["Visits", "Cost"]],
  [`# Daily|${DAYS}|# Monthly|${MONTHS}`, ["Daily", "Monthly"]],
  [`Daily,,|${DAYS}|,,|Monthly,,|${MONTHS}`.replaceAll(",", ";"), ["Daily", "Monthly"]],
  [`${DAYS}||Item,Cost 2023,Tax|a,90,9|b,80,8||${MONTHS}`, ["Visits", "Cost 2023", "Cost"]],
])("%s offers its tables as sheets", (text, names) => {
  expect(() => read(text)).toThrow(
    expect.objectContaining({
      option: "sheet",
      choices: names.map((name) => ({ value: name, label: name })),
    }),
  );
  expect(valuesOf(read(text, { sheet: names[0] }))).toEqual([[5, 7, 6]]);
  expect(valuesOf(read(text, { sheet: names.at(-1) })).join()).toBe("90,80,9,8");
  expect(() => read(text, { sheet: "None" })).toThrow(/no table "None"/);
});

it.each([
  [`${DAYS}||${SALES}`, ["Visits", "Sales"]],
  [`#${DAYS}||#${SALES}`, ["Visits", "Sales"]],
  [`North|${DAYS}||South|${DAYS}`, ["North / Visits", "South / Visits"]],
  [
    "Sales|Item,2020,2021,2022,2023|a,1,5,2,4|b,3,1,7,2||Cost|Item,2020,2021,2022,2023|a,2,1,1,3|b,1,4,4,2",
    ["Sales / a", "Sales / b", "Cost / a", "Cost / b"],
  ],
])("%s reads as one table", (text, names) => {
  expect(namesOf(read(text))).toEqual(names);
});

it.each([
  `${DAYS}||Date,Visits|2024-01-04,3|2024-01-05,9`,
  `Latitude,Longitude|52.5,13.4||${DAYS}`,
  `${DAYS}||Source,Our own count`,
  DAYS.replaceAll("|", "||"),
])("%s holds one table", (text) => {
  expect([namesOf(read(text)), read(text).sheets]).toEqual([["Visits"], undefined]);
});

it("keeps tables with one header apart where their times overlap", () => {
  const text = `North|${DAYS}||South|Date,Visits|2024-01-03,1|2024-01-04,2`;
  expect(valuesOf(read(text, { sheet: "South" }))).toEqual([[1, 2]]);
});

it("opens the only table with times, and names the others", () => {
  const table = read(`${DAYS}||Country,Users|DE,5|FR,3`);
  expect([namesOf(table), table.warnings]).toEqual([
    ["Visits"],
    [expect.stringContaining('also holds "Users"')],
  ]);
});

it("adds rows and flags to each of the tables that read as one", () => {
  const table = read(`${DAYS}||${SALES}`);
  const grown = withAppendedRows(table, 1);
  const dataset = withValues(grown, [{ name: "Sales", values: Float64Array.of(1, 4, 3, 8) }]);
  expect(shown(write(table, dataset))).toBe(`${DAYS}|2024-01-04,||${SALES.replace(/2$/, "3")}|2024-01-04,8`);
  expect(shown(withFlag(table, 1, 9).layout.bytes)).toContain(
    `${DAYS}||Date,Sales,Sales (original),Sales (flag)|2024-01-01,9,1,edited|`,
  );
  const report = readText(fixture("reports/ga4_snapshot.csv").toString());
  expect(shown(write(report, withAppendedRows(report, 1))).match(/\|0028,/g)).toHaveLength(2);
});

it("writes the edits of several sheets into one file", () => {
  const sheets = ["Visits", "Cost"].map((sheet) => {
    const table = read(`${DAYS}||${MONTHS}`, { sheet });
    const grown = withAppendedRows(table, 1);
    const values = grown.series[0].values.map((value) => value || 1);
    return { table, dataset: withValues(grown, [{ name: sheet, values }]) };
  });
  expect(shown(writeSheets(sheets, []))).toBe(`${DAYS}|2024-01-04,1||${MONTHS}|2024-03,1,`);
});
