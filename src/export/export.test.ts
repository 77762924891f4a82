import Papa from "papaparse";
import { expect, it } from "vitest";
import type { Edit, EditList } from "../edits/registry.ts";
import { Evaluator } from "../evaluate/evaluator.ts";
import { shops } from "../evaluate/examples.test-support.ts";
import { readTable } from "../io/read.ts";
import type { Table } from "../io/table.ts";
import { fixture, readText, readWild, wildFiles } from "../io/xlsx/samples.test-support.ts";
import { type ExportOptions, exportResult } from "./export.ts";

async function applied(table: Table, edits: readonly Edit[]) {
  const evaluator = new Evaluator(table, {});
  const list: EditList = { version: 1, edits };
  const result = await evaluator.evaluate(list);
  const dataset = await evaluator.datasetFor(list);
  const bytesAs = (format: ExportOptions["format"]) =>
    exportResult(table, dataset, list, result, { format, flags: true }).bytes;
  const cellsAs = (format: ExportOptions["format"], delimiter = ",") =>
    Papa.parse<string[]>(new TextDecoder().decode(bytesAs(format)), { delimiter, skipEmptyLines: true }).data;
  return { result, bytesAs, cellsAs };
}

it("flags and logs each changed cell, with the edits that moved it and their reasons", async () => {
  const { cellsAs } = await applied(
    readText("day,n\n2024-01-01,-5\n2024-01-02,\n2024-01-03,6\n2024-01-04,4\n"),
    [
      { type: "anchor", at: 0, value: -7, reach: 0, reason: "Recount, by hand" },
      { type: "anchor", at: 1, value: 3, reach: 0 },
      { type: "bounds", max: 5 },
      { type: "offset", from: 0, to: 3, by: 1, enabled: false },
    ],
  );
  expect(cellsAs("text").map((cells) => cells.join("|"))).toEqual([
    "day|n|n (original)|n (flag)",
    "2024-01-01|-7|-5|edited",
    "2024-01-02|3||filled",
    "2024-01-03|5|6|edited",
    "2024-01-04|4|4|",
  ]);
  expect(cellsAs("log").map((cells) => cells.join("|"))).toEqual([
    "series|at|original|new|flag|edits|reasons",
    "n|2024-01-01|-5|-7|edited|1. anchor at 0 value -7 reach 0|Recount, by hand",
    "n|2024-01-02||3|filled|2. anchor at 1 value 3 reach 0|",
    "n|2024-01-03|6|5|edited|3. bounds max 5|",
  ]);
});

const { edits: everyEdit }: EditList = JSON.parse(fixture("version-1/edits.json").toString());

it.each([
  ["every type of edit", everyEdit],
  [
    "anchors without a reach",
    [{ type: "anchors", column: "price", from: 20, to: 80, every: 30, value: 14 }] as Edit[],
  ],
])("names a cause for each cell changed by %s", async (_, edits) => {
  const { result, cellsAs } = await applied(readTable(fixture("version-1/source.csv")), edits);
  const lines = cellsAs("log").slice(1);
  expect(lines).toHaveLength(result.report.changed);
  expect(lines.filter((cells) => cells[5] === "")).toEqual([]);
});

it.each(["=1+1", "+A1", "-A1", "@SUM(A1)", "a;=1+1"])(
  "adds no formula for a name or reason %s",
  async (text) => {
    const table = readText(`day,"${text}"\n2024-01-01,5\n2024-01-02,7\n2024-01-03,6\n`);
    const { cellsAs } = await applied(table, [{ type: "anchor", at: 1, value: 9, reach: 0, reason: text }]);
    const added = [
      ...cellsAs("text").map((cells) => cells.slice(2)),
      ...cellsAs("cells", "\t"),
      ...cellsAs("log"),
      ...cellsAs("log", ";"),
    ].flat();
    expect(added.some((cell) => cell.includes(`${text} (flag)`))).toBe(true);
    expect(added.filter((cell) => /^[-=+@]/.test(cell))).toEqual([]);
  },
);

it.each(wildFiles)("reopens %s with flags to the new values and the originals", async (file) => {
  const table = readWild(file);
  const { name: column, values } = table.series[0];
  const { result, bytesAs } = await applied(table, [
    { type: "fill", column },
    { type: "scale", column, from: 5, to: 20, by: 1.5 },
  ]);
  expect(result.report.changed).toBeGreaterThan(10);
  for (const format of ["text", "xlsx"] as const) {
    const { series } = readTable(bytesAs(format), table.layout.options);
    expect(series[0].values).toEqual(result.series[0].values);
    expect(series.find(({ name }) => name.endsWith("(original)"))?.values).toEqual(values);
  }
});

it("flags every cell that was removed and filled, even one that came out as it was", async () => {
  const lines = Array.from({ length: 120 }, (_, row) => `${row + 1},${5 + (((row * row) >> 3) % 2)}`);
  const table = readTable(new TextEncoder().encode(["day,n", ...lines].join("\n")), { time: "" });
  const { result, cellsAs } = await applied(table, [
    { type: "fill", column: "n", from: 50, to: 69, replace: true },
  ]);
  expect(result.report.changed).toBeLessThan(20);
  expect(cellsAs("text").filter((cells) => cells.at(-1) === "filled")).toHaveLength(20);
});

it("gives a second round of flags headings of its own", async () => {
  const edits: Edit[] = [{ type: "offset", column: "n", from: 0, to: 1, by: 1, reach: 0 }];
  const first = await applied(
    readTable(new TextEncoder().encode("day,n\n2024-01-01,5\n2024-01-02,7\n2024-01-03,6\n")),
    edits,
  );
  const second = await applied(readTable(first.bytesAs("text")), edits);
  expect(second.cellsAs("text")[0]).toEqual([
    "day",
    "n",
    "n (original)",
    "n (flag)",
    "n (original 2)",
    "n (flag 2)",
  ]);
});

it("names the edit that a linked column followed, and keeps that edit's own flag for its own rows", async () => {
  const dataset = shops(200);
  const edits: Edit[] = [
    { type: "link", columns: ["north", "south"] },
    { type: "offset", column: "north", from: 80, to: 90, by: 200, reason: "A fair", flag: "=fair" },
  ];
  const list: EditList = { version: 2, edits };
  const result = await new Evaluator(dataset, {}).evaluate(list);
  const textAs = (format) =>
    new TextDecoder().decode(exportResult(dataset, dataset, list, result, { format, flags: true }).bytes);
  expect(textAs("log")).toMatch(/^south,.*,edited,"1\. link .*; 2\. offset .*",A fair\r$/m);
  expect(textAs("text").match(/,'=fair/g).length).toBe(11);
});
