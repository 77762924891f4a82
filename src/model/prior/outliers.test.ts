import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import type { Series } from "../../data/series.ts";
import { edited, seriesOf, traffic, weather } from "../../evaluate/examples.test-support.ts";
import { readTable } from "../../io/read.ts";
import { extent } from "../../math/vector.ts";
import { findOutliers } from "./outliers.ts";
import { plainCalendar } from "./season.ts";

const steady = (changes: Record<number, number>, length = 200) =>
  weather(length, 0).map((noise, row) => changes[row] ?? 100 + 3 * noise);
const outliersOf = (values: Float64Array, periods: number[] = []) => [
  ...findOutliers(values, plainCalendar(values.length, periods)),
];
const fixture = (name: string): Series => readTable(readFileSync(`fixtures/faults/${name}.csv`)).series[0];

function expectNear(values: Float64Array, level: number) {
  const [least, most] = extent(values);
  expect(least).toBeGreaterThan(level - 15);
  expect(most).toBeLessThan(level + 15);
}

test("lone values, pairs, and those at an end or beside a gap are outliers", () => {
  expect(outliersOf(steady({ 0: 900, 199: -900 }))).toEqual([0, 199]);
  expect(outliersOf(steady({ 50: NaN, 51: -5000, 52: -4000 }))).toEqual([51, 52]);
});

test("a new level, rush hours, showers and a yearly peak are none", () => {
  expect(outliersOf(steady({ 198: 900, 199: 905 }))).toEqual([]);
  expect(outliersOf(traffic(30).values)).toEqual([]);
  expect(outliersOf(weather(2000, 0.3).map((noise) => (noise > 1.6 ? Math.exp(2 * noise) : 0)))).toEqual([]);
  const christmases = steady({ 51: 400, 103: 430 }, 140);
  expect(outliersOf(christmases, [52])).toEqual([]);
  expect(outliersOf(christmases)).toEqual([51, 103]);
});

test.each([
  ["far from", fixture("spike_gap")],
  ["beside", seriesOf(steady({ 99: 5000 }).fill(NaN, 100, 115), 1)],
])("a spike %s a gap stays, and leaves the fill at the series' level", async (_, series) => {
  const { values } = await edited(series, [{ type: "fill" }]);
  expectNear(values.subarray(100, 115), 100);
  expect(extent(values)[1]).toBe(extent(series.values)[1]);
});

test("a forecast passes over a late spike, and says so if it is the last value", async () => {
  const late = await edited(fixture("spike_late"), [{ type: "extend", steps: 20 }], null);
  expectNear(late.values.subarray(200), 100);
  expect(late.report.edits[0].warning).toBeUndefined();
  const last = await edited(seriesOf(steady({ 199: 9000 }), 1), [{ type: "extend", steps: 20 }], null);
  expectNear(last.values.subarray(200), 100);
  expect(last.report.edits[0].warning).toContain("takes it for a spike");
});

test("a forecast follows a change of level", async () => {
  const moved = steady({}).map((value, row) => value + (row >= 170 ? 100 : 0));
  const { values } = await edited(seriesOf(moved, 1), [{ type: "extend", steps: 5, mode: "likely" }], null);
  expectNear(values.subarray(200), 200);
});
