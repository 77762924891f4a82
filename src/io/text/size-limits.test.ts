import { expect, it, vi } from "vitest";
import { readTable } from "../read.ts";

vi.mock("../../limits.ts", () => ({ LIMITS: { bytes: 6e6, rows: 100, columns: 20, cells: 600 } }));

const read = (text: string) => readTable(Buffer.from(text));
const lines = (count: number, line: (row: number) => string) =>
  Array.from({ length: count }, (_, row) => line(row)).join("\n");
const grid = (rows: number, columns: number) =>
  `${"v;".repeat(columns - 1)}v\n${lines(rows, (row) => `${"1.5;".repeat(columns - 1)}${row}`)}`;
const long = (ids: number) =>
  `date,site,a,b\n${lines(2 * ids, (row) => `2024-01-0${1 + (row % 2)},S${row >> 1},1.5,2.5`)}`;

it("opens a table at the limits", () => {
  expect(read(grid(100, 6)).rows).toBe(100);
  expect(read(grid(30, 20)).series).toHaveLength(20);
  expect(read(long(10)).series).toHaveLength(20);
});

it.each([
  ["bytes", "1\n".repeat(3e6 + 1), /larger than 6 MB.*Split it/],
  ["rows", grid(101, 2), /more than 100 rows.*Split it/],
  ["blank lines", `${grid(2, 2)}${"\n".repeat(20_000)}`, /more than 100 rows.*empty lines/],
  ["columns", grid(2, 21), /more than 20 columns.*Drop some/],
  ["separators", `${grid(2, 2)}${";".repeat(100_000)}`, /more than 20 columns/],
  ["cells", grid(31, 20), /more than 600 cells.*Split it/],
  ["cells that short rows imply", `${grid(5, 20)}${"\n1.5;2".repeat(26)}`, /more than 600 cells/],
  ["series of a long table", long(11), /more than 20 series.*Keep only/],
  ["series across the page", `site,2020,2021,2022,2023\n${"A,1,5,2,7\n".repeat(21)}`, /more than 20 series/],
  ["characters in a line", `v\n1\n${"x".repeat(5e6 + 1)}`, /line is longer than 5,000,000 characters/],
])("refuses too many %s", (_, text, message) => {
  expect(() => read(text)).toThrow(message);
});
