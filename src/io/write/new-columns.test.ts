import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { withValues } from "../../data/dataset.ts";
import { withAbsentRows, withAppendedRows } from "../../data/new-rows.ts";
import { Evaluator } from "../../evaluate/evaluator.ts";
import { readTable } from "../read.ts";
import {
  day,
  partOf,
  readText,
  rowsXml,
  STYLE,
  styled,
  valuesOf,
  workbookOf,
} from "../xlsx/samples.test-support.ts";
import { writeWorkbook } from "../xlsx/write/write.ts";
import { write, writtenTable } from "./write.ts";

const read = (text) => readText(text.replaceAll("|", "\n"));
const textOf = (bytes) => new TextDecoder().decode(bytes).replaceAll("\n", "|");
const MONTHS = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec";
const twelve = (from) => Array.from({ length: 12 }, (_, i) => from + ((i * 5) % 7)).join();

/** With the absent periods and `count` more, all holding 77. */
function grown(table, count) {
  const dataset = withAppendedRows(withAbsentRows(table), count);
  return withValues(
    dataset,
    dataset.series.map(({ name, values }) => ({ name, values: values.map((value) => value || 77) })),
  );
}

// What stands in brackets is left out, and must come back.
it.each([
  ["sku,2024-01,2024-02,[2024-03,]2024-04,2024-05[,2024-06]|A,1,2,[77,]3,4[,77]|B,5,6,[77,]7,9[,77]", 1],
  [
    '"sku";"Sep 24";"Oct 24";"Nov 24";"Dec 24"[;"Jan 25"];"Total"|"A";1;2;3;5[;77];11|"Total";1;2;3;5[;];11',
    1,
  ],
  ["Plan|sku,[2025,2024,]2023,2022,2021,2020|A,[77,77,]1,2,3,5|B,[77,77,]4,2,3,5|Source: us", 2],
  [
    "sku,Jan 2024,Feb 2024,Mar 2024,Q1 2024,Apr 2024,May 2024,Jun 2024,Q2 2024[,Jul 2024]|A,1,2,3,6,4,5,7,16[,77]",
    1,
  ],
  [`Year,${MONTHS},Total|2022,${twelve(1)},50|2023,${twelve(3)},70[|2024,77,77,,,,,,,,,,,]`, 2],
  [`Year,${MONTHS}[|2024,77,,,,,,,,,,,]|2023,${twelve(1)}[|2022${",77".repeat(12)}]|2021,${twelve(3)}`, 1],
  [
    "site,Year,Q1,Q2,Q3,Q4|N,2022,1,2,3,4|N,2023,2,3,4,6[|N,2024,77,,,]|S,2022,5,2,3,4|S,2023,2,8,4,6[|S,2024,77,,,]",
    1,
  ],
  ["Quarter,2022,2023[,2024]|Q1,1,5[,77]|Q2,2,7[,]|Q3,4,6[,]|Q4,3,9[,]", 1],
  [
    "date,unit,00:00,06:00,12:00,18:00|2024-02-27,kW,1,2,3,4|2024-02-28,kW,5,3,2,1[|2024-02-29,kW,77,77,77,77|2024-03-01,kW,77,,,]",
    5,
  ],
  [",2023,,,[,2024]|sku,Q1,Q2,Q3,Q4[,Q1]|A,1,2,3,5[,77]|B,4,2,6,5[,77]", 1],
])("adds periods to %s", (text, count) => {
  const table = read(text.replace(/\[.*?\]/g, ""));
  expect(textOf(write(table, grown(table, count)))).toBe(text.replace(/[[\]]/g, ""));
});

it.each([
  ["sap_ibp_weeks.csv", ",W18 2024,W19 2024,W20 2024"],
  ["m5_wide.csv", ",d_90,d_91,d_92"],
])("gives %s its next headings", (name, end) => {
  const table = readTable(readFileSync(`fixtures/reports/${name}`));
  const [header] = textOf(write(table, withAppendedRows(table, 2))).split(/\r?\|/);
  expect(header.slice(-end.length)).toBe(end);
});

it("extends a cross table from its last value", async () => {
  const table = read(`Year,${MONTHS}|2022,${twelve(1)}|2023,4,2,6,1,3,5,2,4,6,1,,`);
  const extended = async (...all) => {
    const list = { version: 2, seed: 1, edits: all.map((steps) => ({ type: "extend", steps })) };
    const evaluator = new Evaluator(table, {});
    const { series } = await evaluator.evaluate(list);
    return textOf(write(table, withValues(await evaluator.datasetFor(list), series)));
  };
  expect(await extended(1)).toMatch(/,6,1,\d+,$/);
  expect(await extended(1, 2)).toMatch(/,6,1,\d+,\d+\|2024,\d+,{11}$/);
});

describe("flags", () => {
  const flagged = (table, count) => {
    const dataset = grown(table, count);
    const [{ name, values }] = dataset.series;
    return writtenTable(
      table,
      dataset,
      new Map([[name, Array.from(values, (one) => (one === 77 ? "new" : ""))]]),
    );
  };

  it.each([
    [
      "sku,site,2020,2021,2022,2023|A,N,1,,3,4|B,N,5,6,7,9|",
      "sku,site,2020,2021,2022,2023,2024|A,N,1,77,3,4,77|B,N,5,6,7,9,77||A (original),N,1,,3,4,|A (flag),N,,new,,,new|",
    ],
    [
      "Year,Q1,Q2,Q3,Q4|2022,1,2,3,4|2023,2,3,4,6",
      "Year,Q1,Q2,Q3,Q4|2022,1,2,3,4|2023,2,3,4,6|2024,77,,,||2024 (original),,,,|2024 (flag),new,,,",
    ],
  ])("are lines below %s, which the reader passes over", (text, wanted) => {
    const exported = flagged(read(text), 1);
    expect(textOf(exported.layout.bytes)).toBe(wanted);
    expect(exported.series.map(({ name }) => name)).toEqual(read(text).series.map(({ name }) => name));
    expect(textOf(flagged(exported, 1).layout.bytes)).toContain("(flag 2)");
  });
});

describe("a workbook", () => {
  const formula = (text) => `<c><f>${text}</f><v>11</v></c>`;
  const book = (tail = "", total = "SUM(B2:E2)") =>
    readTable(
      workbookOf(
        rowsXml([
          ["sku", day(0), day(31), day(60), day(91), "Total"],
          ["A", 1, 2, 3, 5, formula(total)],
          ["B", ...[0.1, 0.2, 0.4, 0.3].map((share) => styled(STYLE.percent, share)), formula("$F$2/2")],
        ]),
        tail,
      ),
    );
  const exported = (table, flags) => writeWorkbook(table, writtenTable(table, grown(table, 2), flags));

  it("gains real dates and numbers before its total, whose formulas follow", () => {
    const { bytes, valuesOnly } = exported(book('<mergeCells><mergeCell ref="F5:G5"/></mergeCells>'));
    expect(valuesOnly).toBeUndefined();
    for (const piece of [
      `<c r="F1" s="${STYLE.date}"><v>45413</v></c>`,
      `<c r="G3" s="${STYLE.percent}"><v>0.77</v></c>`,
      "<f>SUM(B2:G2)</f>",
      "<f>$H$2/2</f>",
      'ref="H5:I5"',
    ])
      expect(partOf(bytes)).toContain(piece);
    expect(valuesOf(readTable(bytes))[0]).toEqual([1, 2, 3, 5, 77, 77]);
  });

  it("gains lines of flags", () => {
    const { bytes, valuesOnly } = exported(book(), new Map([["A", ["", "", "", "", "new", "new"]]]));
    expect(valuesOnly).toBeUndefined();
    expect(partOf(bytes)).toMatch(/<c r="B5"><v>1<.*A \(flag\).*<c r="G6"/);
    expect(readTable(bytes).series).toHaveLength(2);
  });

  it("says why its columns cannot move", () => {
    expect(exported(book("", 'SUM(INDIRECT("B2:E2"))')).valuesOnly).toMatch(/INDIRECT/);
  });

  it("gives new rows their labels, and real dates for their ends", () => {
    const rows = [0, 1, 2, 3].map((i) => [day(i), day(i + 1), "kWh", 7 + ((i * i) % 5)]);
    const { bytes } = exported(readTable(workbookOf(rowsXml([["from", "to", "unit", "n"], ...rows]))));
    expect(partOf(bytes)).toMatch(/<c r="B7" s="1"><v>45298<\/v><\/c><c r="C7" t="inlineStr"><is><t>kWh/);
  });
});
