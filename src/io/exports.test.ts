import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { withAbsentRows } from "../data/new-rows.ts";
import { inspectTable } from "./inspect.ts";
import { readTable } from "./read.ts";
import { write } from "./write/write.ts";
import { writeValues } from "./xlsx/samples.test-support.ts";

const read = (text: string) => readTable(Buffer.from(text));
const dated = (cells: string[]) =>
  `date;v\n${cells.map((cell, row) => `2024-01-1${row};${cell}`).join("\n")}`;
const lastCells = (bytes: Uint8Array) =>
  Buffer.from(bytes)
    .toString()
    .split("\n")
    .slice(1)
    .map((line) => line.split(";")[1]);

it.each([
  ["debits and credits", ["1,500.00 Dr", "1,23,456.00 Cr", "20.50 Dr"], [-1500, 123456, -20.5]],
  ["Soll and Haben", ["800,00 S", "2.000,00 H"], [-800, 2000]],
  ["an accounting zero", ["$1,200.00", "$ -", "$(5.00)"], [1200, 0, -5]],
  ["statistical flags", ["5.5", "6.3 bd", ": c", "5.1 u"], [5.5, 6.3, Number.NaN, 5.1]],
  ["one shape with other digits", ["1.25e-3", "7.75e-3", "7.75e-4"], [1.25e-3, 7.75e-3, 7.75e-4]],
  [
    "more digits than a float holds",
    ["0.30000000000000004", "0.12345678901234568"],
    [0.1 + 0.2, 0.12345678901234568],
  ],
  ["full-width digits", ["１25", "１37"], [125, 137]],
])("reads %s", (_, cells, values) => {
  expect([...read(dated(cells)).series[0].values]).toEqual(values);
});

it.each(["23:00 23:20 23:40 00:00", "8-Jan 9-Jan 10-Jan 11-Jan"])(
  "keeps the empty first and last rows of %s",
  (times) => {
    const [first, second, third, last] = times.split(" ");
    const { values, time } = read(`time;v\n${first};\n${second};1\n${third};2\n${last};`).series[0];
    expect([...values]).toEqual([Number.NaN, 1, 2, Number.NaN]);
    expect(time).not.toBeNull();
  },
);

it("writes debits and credits, and signs once only one kind is left", () => {
  const table = read(dated(["8.00 Dr", "2.00 Cr", "3.00 Dr"]));
  const write = (...values: number[]) =>
    lastCells(writeValues(table, [{ name: "v", values: Float64Array.from(values) }]));
  expect(write(4, -2.5, -3)).toEqual(["4.00 Cr", "2.50 Dr", "3.00 Dr"]);
  expect(write(-8, -2, -3)).toEqual(["-8.00", "-2.00", "-3.00"]);
});

it.each([
  ["time", "23:00 23:30 00:30 01:00", "00:00"],
  ["date", "29-Jan 30-Jan 31-Jan 2-Feb 3-Feb", "1-Feb"],
  ["date", "29012024 30012024 31012024 02022024", "01022024"],
])("inserts an absent %s among %s", (heading, times, absent) => {
  const table = read(`${heading};v\n${times.replaceAll(" ", ";1.5\n")};2`);
  expect(Buffer.from(write(table, withAbsentRows(table))).toString()).toContain(`\n${absent};`);
});

it("reads alike in any time zone and language", { timeout: 30_000 }, () => {
  const here = (path: string) => JSON.stringify(new URL(path, import.meta.url).href);
  const files = [
    "german_excel.csv",
    "dst_offsets.csv",
    "utf16_iso_weeks.txt",
    "finance_newest_first.csv",
  ].map((name) => `../../fixtures/wild/${name}`);
  const script = `
    import { readFileSync } from "node:fs";
    import { inspectTable } from ${here("inspect.ts")};
    import { readTable } from ${here("read.ts")};
    const inspect = (file) => inspectTable(readTable(readFileSync(new URL(file))));
    console.log(JSON.stringify([${files.map(here)}].map(inspect)));`;
  const env = { ...process.env, TZ: "Asia/Kathmandu", LANG: "tr_TR.UTF-8", LC_ALL: "tr_TR.UTF-8" };
  const output = execFileSync(process.execPath, ["--import", "tsx", "--input-type=module", "-e", script], {
    env,
  });
  expect(JSON.parse(output.toString())).toEqual(
    files.map((file) => inspectTable(readTable(readFileSync(new URL(file, import.meta.url))))),
  );
});
