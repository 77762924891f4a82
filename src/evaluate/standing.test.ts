import { expect, test } from "vitest";
import { changedRows } from "../data/spans.ts";
import { checkEditList } from "../edits/parse.ts";
import { readTable } from "../io/read.ts";
import { Evaluator } from "./evaluator.ts";
import { shops } from "./examples.test-support.ts";
import { applied, on } from "./order.test-support.ts";

/** Row 20 of north is blank. */
const table = shops(64);
const last = table.series[0].values.length - 1;
const inNorth = (edits: object[]) => edits.map((edit) => ({ column: "north", ...edit }));
const north = (...edits: object[]) => applied(table, inNorth(edits), {});

const raisedForecast = [
  { type: "extend", steps: 14 },
  { type: "offset", from: last + 1, by: 200 },
];

test.each([
  ["a release", { type: "release", ...on(last - 2, last) }],
  ["newer bounds", { type: "bounds", ...on(last - 2, last), max: 900 }],
  ["bounds that replace them", { type: "bounds", ...on(0, last), max: 900 }],
])("bounds without an end still cover new rows after %s on the last ones", async (_, edit) => {
  const { cells } = await north({ type: "bounds", max: 450 }, edit, ...raisedForecast);
  expect(Math.max(...cells(last + 1, last + 14))).toBe(450);
});

test("a release without an end frees the rows to come too", async () => {
  const releases = [on(last - 2, last), { from: last }].map((span) => ({ type: "release", ...span }));
  const { cells } = await north({ type: "bounds", max: 450 }, ...releases, ...raisedForecast);
  expect(Math.max(...cells(last + 1, last + 14))).toBeGreaterThan(500);
});

const overGap = { type: "total", ...on(15, 25), value: 5200 };

test.each([
  ["an anchor", { type: "anchor", at: 20, value: 593, reach: 0 }, on(20)],
  ["a wider total", { type: "total", ...on(15, 30), value: 8500 }, on(15, 30)],
])("a draw keeps a total, and %s that binds a cell filled since", async (_, target, { from, to }) => {
  const draw = { type: "regenerate", ...on(15, 25) };
  const { total, report } = await north(overGap, { type: "fill" }, target, draw);
  expect([total(15, 25) - total(20), total(from, to)]).toEqual([5200, target.value]);
  expect(report[3].changed).toBeGreaterThan(5);
});

test("a ceiling on a cell that one total left out keeps the total that has it", async () => {
  const wider = { type: "total", ...on(15, 30), value: 8500 };
  const { total } = await north(overGap, { type: "fill" }, wider, {
    type: "bounds",
    ...on(20, 21),
    max: 300,
  });
  expect([total(20), total(15, 25) - total(20), total(15, 30)]).toEqual([300, 5200, 8500]);
});

test("a draw that gives most cells their old values keeps every total on them", async () => {
  const link = { type: "link", columns: ["north", "south", "both"] };
  const wider = { type: "total", ...on(18, 27), value: 5400 };
  const edits = inNorth([overGap, { type: "fill" }, wider, { type: "fill", ...on(19, 27), replace: true }]);
  const { total } = await applied(table, [link, ...edits], {});
  expect([total(15, 25) - total(20), total(18, 27)]).toEqual([5200, 5400]);
});

test("an edit that would override, but is refused, releases nothing", async () => {
  const total = { type: "total", ...on(40, 42), value: 1500 };
  const ceiling = { type: "bounds", ...on(40, 45), max: 700 };
  const edits = inNorth([total, ceiling, { type: "total", ...on(41, 45), value: 3600, override: true }]);
  const list = checkEditList({ version: 2, edits });
  const { report, refusals } = await new Evaluator(table, {}).evaluate(list, { lenient: true });
  expect(refusals.map(({ edit }) => edit)).toEqual([2]);
  expect(report.edits[0].overriddenBy).toBeUndefined();
});

test("an old list that stands after other edits answers for the rows that keep their total", async () => {
  const old = {
    type: "together",
    version: 1,
    edits: inNorth([{ type: "total", ...on(40, 41), value: 700 }]),
  };
  const total = { type: "total", column: "north", ...on(38, 48), value: "+5%" };
  const [before, after] = [await applied(table, [total], {}), await applied(table, [total, old], {})];
  expect(after.report[1].edits[0].changed).toBe(changedRows(before.values, after.values).length);
});

test("a note that is too small to show says so", async () => {
  const ones = readTable(Buffer.from("day,calls\n2023-01-01,1\n2023-01-02,1\n2023-01-03,2\n"));
  const { remarks } = await applied(ones, [{ type: "note", ...on(1), text: "5% more" }], {});
  expect(remarks[0]).toMatch(/^No effect: it is too small/);
});
