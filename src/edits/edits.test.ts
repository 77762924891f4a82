import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { datasetOf } from "../data/dataset.ts";
import { periodRows } from "../data/periods.ts";
import { positionOf, rowAt, spanBetween } from "../data/positions.ts";
import { InputError } from "../errors.ts";
import { Evaluator } from "../evaluate/evaluator.ts";
import { parsePastedNumbers } from "../io/numbers/pasted.ts";
import { readTable } from "../io/read.ts";
import { parseExpression } from "./expression.ts";
import { parseEditList } from "./parse.ts";

const seriesIn = (text: string) => readTable(new TextEncoder().encode(text)).series;
const [hours] = seriesIn(
  `time,load\n${Array.from({ length: 24 * 100 }, (_, i) => `${new Date(Date.UTC(2024, 0, 1, i)).toISOString().slice(0, 16)},${i % 9}`).join("\n")}`,
);
const listOf = (edit: object) => JSON.stringify({ version: 1, edits: [edit] });

describe("a bad edit list", () => {
  test.each([
    ["{", /not valid JSON/],
    ["[]", /must be an object/],
    ['{"version":3,"edits":[]}', /"version" must be 1/],
    ['{"version":1,"edit":[]}', /unknown field "edit". Did you mean "edits"/],
    [listOf({ type: "ancor" }), /Edit 1 has the unknown type "ancor". Did you mean "anchor"/],
    [listOf({ type: "constructor" }), /unknown type/],
    [listOf({ type: "anchor", at: 1, vlaue: 2 }), /Did you mean "value"/],
    [listOf({ type: "anchor", at: 1 }), /lacks the field "value"/],
    [listOf({ type: "anchor", at: 1.5, value: 2 }), /"at" must be/],
    [listOf({ type: "anchor", at: 1, value: 2, confidence: 3 }), /"confidence" must be at most 1/],
    [listOf({ type: "total", from: 0, to: 1, value: "8" }), /such as "\+8%"/],
    [listOf({ type: "trend", from: 0, to: 1 }), /either "points" or "expression"/],
    [listOf({ type: "bounds" }), /needs "min", "max" or both/],
    [listOf({ type: "extend", steps: -3 }), /"steps" must be at least 0/],
    [listOf({ type: "anchor", column: "laod", at: 1, value: 2 }), /no series "laod". Did you mean "load"/],
    [listOf({ type: "anchor", at: 2400, value: 2 }), /Edit 1 \(anchor\): Row 2400 is past the end/],
    [
      listOf({ type: "anchor", at: "2024-01-01T00:30", value: 2 }),
      /nearest: 2024-01-01T00:00 or 2024-01-01T01:00/,
    ],
    [listOf({ type: "anchor", at: "2024-02-30", value: 2 }), /not an ISO time/],
    [listOf({ type: "lock", from: 9, to: 2 }), /comes after/],
    [listOf({ type: "lock", from: "2030", to: "2031" }), /No row falls/],
    [listOf({ type: "trend", from: 0, to: 5, expression: "1/x" }), /no finite value at x = 0/],
    [
      listOf({ type: "totals", from: 0, period: "year", values: [1, 2] }),
      /Total 2 of 2 falls in a year without rows/,
    ],
  ])("%s is refused with its cause", async (json, message) => {
    const place = async () => new Evaluator(datasetOf([hours]), {}).evaluate(parseEditList(json));
    await expect(place()).rejects.toThrow(InputError);
    await expect(place()).rejects.toThrow(message);
  });
});

describe("positions", () => {
  test.each([
    ["2024-01-02", 24, 47],
    ["2024-W02", 168, 335],
    ["2024-02", 744, 1439],
    ["2024-Q1", 0, 2183],
    ["2024", 0, 2399],
    ["2024-01-01T05:00:00", 5, 5],
  ])("%s covers rows %i to %i", (position, first, last) => {
    expect(spanBetween(hours, position, position)).toEqual({ first, last });
  });

  test("selections snap to calendar periods", () => {
    const around = (["day", "week", "month", "quarter"] as const).map(
      (period) => hours.time && periodRows(hours.time, 750, period),
    );
    expect(around.map((span) => [span?.first, span?.last])).toEqual([
      [744, 767],
      [672, 839],
      [744, 1439],
      [0, 2183],
    ]);
  });

  test("every row has a position that leads back to it, across clock changes and repeats", () => {
    const [offsets] = readTable(readFileSync("fixtures/wild/dst_offsets.csv")).series;
    const [repeats] = seriesIn("date,v\n2024-01-01,1\n2024-01-02,2\n2024-01-02,3\n2024-01-03,4");
    for (const series of [offsets, repeats]) {
      const rows = [...series.values.keys()];
      expect(rows.map((row) => rowAt(series, positionOf(series, row)))).toEqual(rows);
    }
  });
});

describe("expressions", () => {
  test.each([
    ["100 + 20*x", 110],
    ["-x^2", -0.25],
    ["2^3^2", 512],
    ["2**-1", 0.5],
    ["8/-2*x", -2],
    ["3 - -x", 3.5],
    ["1e-3*x", 0.0005],
    ["1e-3^2", 0.000001],
    ["max(sin(pi*x), 0.2)", 1],
  ])("%s at x = 0.5 is %f", (text, value) => {
    expect(parseExpression(text)(0.5)).toBeCloseTo(value, 12);
  });

  test.each([
    "process.exit(1)",
    "constructor",
    "x.constructor",
    "alert(1)",
    "'a'",
    "x = 1",
    "x ? 1 : 2",
    "sin()",
    "2 x",
    "",
    "(x",
  ])("%j is refused", (text) => {
    expect(() => parseExpression(text)).toThrow(InputError);
  });
});

test("pasted totals may bring a heading, labels and blanks along", () => {
  expect(parsePastedNumbers("Month\tTotal\r\nJan\t1,200.5\r\nFeb\t\r\nMar\t900\r\n")).toEqual([
    1200.5,
    null,
    900,
  ]);
  expect(parsePastedNumbers("10\t20\t30")).toEqual([10, 20, 30]);
  expect(() => parsePastedNumbers("10\nlots")).toThrow(/"lots" is not a number/);
});
