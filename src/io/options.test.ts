import { describe, expect, it } from "vitest";
import { withAbsentRows } from "../data/new-rows.ts";
import { InputError } from "../errors.ts";
import { readTable } from "./read.ts";
import type { ReadOptions, Table } from "./table.ts";
import { reopened, writeValues } from "./xlsx/samples.test-support.ts";

const read = (text: string, options?: ReadOptions) => readTable(Buffer.from(text, "latin1"), options);
const columns = ({ series }: Table) =>
  Object.fromEntries(series.map(({ name, values }) => [name, [...values]]));
const CODED = "date,a,b\n2024-01-01,1,-1\n2024-01-02,-9999,5\n2024-01-03,3,6\n2024-01-05,4,7\n";

describe("a table's reading", () => {
  it("lists the guesses", () => {
    expect(
      read('"Werk\nNord"\n\nTag;Ort;Last\n13.01.2024;K\xf6ln;1,5\n14.01.2024;K\xf6ln;-999').reading,
    ).toEqual({
      encoding: "windows-1252",
      separator: "semicolon",
      header: 4,
      ids: "",
      decimal: "comma",
      dates: "dmy",
      time: "Tag",
      columns: ["Tag", "Ort", "Last"],
      missing: [-999],
    });
  });

  it("has no header, date order or time where the file has none", () => {
    expect(read("1.5\n2.5").reading).toMatchObject({ separator: "none", header: 0, dates: null, time: null });
    expect(read("date,v\n01/01/2020,1\n01/01/2021,2").reading.dates).toBeNull();
  });
});

describe("options", () => {
  it("set the encoding", () => {
    expect(read("\xe8as\n1\n2", { encoding: "windows-1250" }).series[0].name).toBe("čas");
  });

  it("set the separator", () => {
    expect(columns(read("a b\n1 200\n3 400", { separator: "none" }))).toEqual({ "a b": [1200, 3400] });
    expect(columns(read("a b\n1 200\n3 400", { separator: "space" }))).toEqual({ a: [1, 3], b: [200, 400] });
  });

  it("set the header", () => {
    const text = '"Two\nlines"\nload,price\nkW,EUR\n5,7\n6,9';
    expect(columns(read(text, { header: 4 }))).toEqual({ kW: [5, 6], EUR: [7, 9] });
    expect(columns(read(text, { header: 5 }))).toEqual({ 5: [6], 7: [9] });
    expect(columns(read("0;1\n5;7", { header: 0 }))).toEqual({ "Column 1": [0, 5], "Column 2": [1, 7] });
    expect(() => read(text, { header: 6 })).toThrow(/no rows of numbers below line 6/);
    expect(() => read(text, { header: 60 })).toThrow(/Line 60 holds no column names/);
  });

  it("replace the missing codes", () => {
    expect(columns(read(CODED, { missing: [] })).a).toEqual([1, -9999, 3, 4]);
    expect(columns(read(CODED, { missing: [-1] }))).toEqual({
      a: [1, -9999, 3, 4],
      b: [Number.NaN, 5, 6, 7],
    });
  });

  it("do without a time column", () => {
    const table = read("date,v\n2024-01-02,1\n2024-01-01,2", { time: "" });
    expect(table).toMatchObject({ warnings: [], series: [{ time: null }] });
    expect(columns(table)).toEqual({ v: [1, 2] });
  });

  it("hold for the export and for inserted rows", () => {
    const table = read(CODED, { missing: [-1], header: 1 });
    const written = writeValues(table, [{ name: "b", values: Float64Array.of(2, -1, Number.NaN, 7) }]);
    expect(columns(readTable(written, { missing: [-1] })).b).toEqual([2, -1, Number.NaN, 7]);
    expect(columns(reopened(table, withAbsentRows(table))).a).toEqual([1, -9999, 3, Number.NaN, 4]);
  });

  it.each<unknown>([
    null,
    "dmy",
    { encoding: "latin9" },
    { separator: "," },
    { header: -1 },
    { header: "1" },
    { dates: "ymd" },
    { decimal: "." },
    { time: 3 },
    { missing: -999 },
    { missing: [Number.NaN] },
  ])("refuse %j", (options) => {
    expect(() => read(CODED, options as ReadOptions)).toThrow(InputError);
  });
});

it("reports progress that rises to 1", () => {
  const shares: number[] = [];
  readTable(Buffer.from(`a,b\n${"1.5,2\n".repeat(60_000)}`), {}, (share) => shares.push(share));
  expect(shares.length).toBeGreaterThan(10);
  expect(shares).toEqual([...new Set(shares)].sort((a, b) => a - b));
  expect(shares.at(-1)).toBe(1);
});
