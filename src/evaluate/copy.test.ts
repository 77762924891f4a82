import { describe, expect, test } from "vitest";
import { datasetOf } from "../data/dataset.ts";
import { differences, mean, quantile, sum } from "../math/vector.ts";
import { HOUR, seriesOf, solar, weather } from "./examples.test-support.ts";
import { applied, on } from "./order.test-support.ts";

const WEEK = [0, 10, 5, 15, 30, 60, -40];
const noise = weather(280, 0.5);
const daily = (value: (row: number) => number, decimals = 0) =>
  seriesOf(
    noise.map((_, row) => value(row)),
    decimals,
    24 * HOUR,
  );
const usual = (row: number) => 500 + WEEK[row % 7] + 6 * noise[row];
const growing = daily((row) => usual(row) + 1.5 * row);
const promoted = daily((row) => usual(row) + (row >= 70 && row <= 76 ? 200 : 0));
const copy = (from: number, to: number, at: number, more = {}) => ({
  type: "copy",
  source: { from, to },
  at,
  ...more,
});
const run = (series, ...edits) => applied(datasetOf([series].flat()), edits, {});
const gain = (values, series, first, last) =>
  mean(values.slice(first, last + 1).map((value, i) => value - series.values[first + i]));
const MOVE = { as: "uplift", cut: true };

describe("values", () => {
  test("join another level without a seam, and keep their inside", async () => {
    const { values, changed, report } = await run(growing, copy(14, 69, 140));
    const steps = differences(growing.values).map(Math.abs).sort();
    for (const row of [140, 196])
      expect(Math.abs(values[row] - values[row - 1])).toBeLessThanOrEqual(quantile(steps, 0.9));
    expect(values.slice(154, 182)).toEqual(growing.values.slice(28, 56));
    expect([changed[0] >= 140, changed.at(-1) <= 195, values.every(Number.isInteger)]).toEqual([
      true,
      true,
      true,
    ]);
    expect(report[0].met).toBe(true);
  });

  test("change nothing on their own rows, and are read before they are overwritten", async () => {
    expect((await run(growing, copy(20, 60, 20))).changed).toEqual([]);
    const { values } = await run(growing, copy(20, 59, 27));
    expect(values.slice(37, 57)).toEqual(growing.values.slice(30, 50));
  });

  test("keep the nights at zero", async () => {
    const sun = solar(20);
    const { values } = await run(sun, copy(36, 107, 252));
    for (let row = 252; row < 324; row++) expect(values[row] === 0).toBe(sun.values[row - 216] === 0);
  });

  test("fill blanks, pass over the source's own, and stop at the end", async () => {
    const gappy = daily((row) => (row === 25 || row === 273 ? NaN : usual(row)));
    const { values, report } = await run(gappy, copy(14, 41, 266));
    expect([values[273], values[277]]).toEqual([gappy.values[21], gappy.values[277]]);
    expect(report[0].warning).toMatch(/14 rows of the source found no room.*1 blank cell/);
  });

  test("take the precision of their new column", async () => {
    const fine = { ...daily((row) => usual(row + 0) + 0.4, 2), name: "fine" };
    const source = { column: "fine", from: 7, to: 34 };
    const { values } = await run([daily(usual), fine], { type: "copy", column: "value", source, at: 70 });
    expect(values.slice(77, 91)).toEqual(fine.values.slice(14, 28).map(Math.round));
    await expect(
      run([daily(usual), fine], { type: "copy", column: "value", source, at: 70, cut: true }),
    ).rejects.toThrow(/within one column/);
  });

  test("stay within limits, say which, and release a total", async () => {
    const { values, report } = await run(
      growing,
      { type: "total", ...on(10, 30), value: "+1%" },
      { type: "lock", ...on(40, 42) },
      { type: "bounds", ...on(0, 100), max: 800 },
      copy(210, 265, 7),
    );
    expect(Math.max(...values.slice(0, 100))).toBe(800);
    expect(values.slice(40, 43)).toEqual(growing.values.slice(40, 43));
    expect(report).toMatchObject([{ overriddenBy: 3 }, { met: true }, { met: true }, { met: false }]);
    expect(report[3].heldBy).toBeDefined();
  });
});

describe("an uplift", () => {
  test("is added to the rows' own values", async () => {
    const { values, changed } = await run(promoted, copy(70, 76, 150, { as: "uplift" }));
    expect(changed).toEqual([150, 151, 152, 153, 154, 155, 156]);
    for (const row of changed) expect(Math.abs(gain(values, promoted, row, row) - 200)).toBeLessThan(20);
  });

  test.each([150, 73, 70])("moves to row %i with the total kept", async (at) => {
    const { values, report } = await run(promoted, copy(70, 76, at, MOVE));
    expect(sum(values)).toBe(sum(promoted.values));
    for (let row = 60; row < 170; row++)
      expect(Math.abs(values[row] - usual(row) - (row >= at && row < at + 7 ? 200 : 0))).toBeLessThan(25);
    expect(report[0].met).toBe(true);
  });

  test("leaves closed days and blanks, and says so", async () => {
    const shut = daily((row) => (row === 151 ? 0 : row === 152 ? NaN : promoted.values[row]));
    const { values, report } = await run(shut, copy(70, 76, 150, MOVE));
    expect([values[151], values[152]]).toEqual([0, NaN]);
    expect(report[0].warning).toMatch(/1 row without a value.*1 row at zero/);
  });

  test("needs rows outside its source", async () => {
    await expect(run(promoted, copy(0, 279, 5, MOVE))).rejects.toThrow(/what was usual/);
  });
});

describe("a meter", () => {
  const meter = { ...daily((row) => sum(promoted.values.subarray(0, row + 1))), kind: "cumulative" };

  test("is copied by its consumption, which carries forward", async () => {
    const { values, report } = await run(meter, copy(70, 76, 150, { as: "uplift" }));
    expect(Math.abs(gain(values, meter, 279, 279) - 1400)).toBeLessThan(100);
    expect(report[0]).toMatchObject({ met: true, warning: expect.stringMatching(/123 later readings/) });
  });

  test("makes up for it before a locked reading", async () => {
    const { values, changed } = await run(
      meter,
      { type: "lock", ...on(200) },
      copy(70, 76, 150, { as: "uplift" }),
    );
    expect([changed[0], changed.at(-1)]).toEqual([150, 199]);
    expect(Math.min(...differences(values))).toBeGreaterThan(400);
  });
});

test("angles join across north", async () => {
  const wind = { ...daily((row) => (360 + 8 * noise[row]) % 360), kind: "angle" };
  const { values } = await run(wind, copy(10, 49, 100), copy(10, 19, 200, MOVE));
  for (const value of values) expect(value >= 0 && value <= 360 && Math.abs(value - 180) > 130).toBe(true);
});
