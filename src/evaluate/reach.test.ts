import { describe, expect, test } from "vitest";
import { datasetOf } from "../data/dataset.ts";
import { changedRows, cover } from "../data/spans.ts";
import { Random } from "../math/random.ts";
import { correlation, magnitudeOf, mean, standardDeviation } from "../math/vector.ts";
import { traffic } from "./examples.test-support.ts";
import { applied, faultFile, on } from "./order.test-support.ts";

const [sales, hourly] = [faultFile("sales"), faultFile("hourly")];
const [{ values: load }] = hourly.series;
const furthest = (a: Float64Array, b: Float64Array) => magnitudeOf(a.map((value, row) => value - b[row]));

describe("an edit reaches no further than people expect", () => {
  test("a typed value changes its row, an anchor a few days, and a shift its month", async () => {
    expect(
      (await applied(sales, [{ type: "anchor", at: "2024-06-24", value: 1500, reach: 0 }])).changed,
    ).toEqual([175]);
    const { changed, report } = await applied(sales, [
      { type: "anchor", at: "2024-06-24", value: 1500 },
      { type: "offset", ...on("2024-07"), by: 200 },
    ]);
    expect(report[0].reach).toBe(3);
    expect([changed[0], changed.at(-1), report[1].changed, report[1].net]).toEqual([172, 212, 31, 6200]);
  });

  test("an anchor on hourly rows stays within half a day", async () => {
    const { changed, report } = await applied(hourly, [{ type: "anchor", at: 360, value: 615 }]);
    expect(report[0].reach).toBeLessThanOrEqual(12);
    expect(changed.length).toBeGreaterThan(3);
    expect(changed.filter((row) => Math.abs(row - 360) > 12)).toEqual([]);
  });

  test("a component is scaled on its span alone", async () => {
    const { changed } = await applied(faultFile("daily"), [
      { type: "scale", ...on("2023-03"), by: 2, component: "season" },
    ]);
    expect(changed.length).toBeGreaterThan(25);
    expect(changed.filter((row) => row < 424 || row > 454)).toEqual([]);
  });

  test("a scale for each weekday evening of a year raises just those", async () => {
    const year = traffic(365);
    const evenings = Array.from({ length: 365 }, (_, day) => day)
      .filter((day) => day % 7 < 5)
      .map((day) => on(24 * day + 17, 24 * day + 19));
    const { values, report } = await applied(
      datasetOf([year]),
      evenings.map((span) => ({ type: "scale", ...span, by: 1.1 })),
    );
    const scaled = cover(
      evenings.map(({ from, to }) => ({ first: from, last: to })),
      values.length,
    );
    expect(
      furthest(
        values,
        year.values.map((value, row) => (scaled[row] ? 1.1 * value : value)),
      ),
    ).toBeLessThanOrEqual(0.5 + 1e-9);
    expect(report.filter(({ met }) => !met)).toEqual([]);
  });

  test("an offset eases evenly on both sides, wherever it is", async () => {
    const roads = traffic(20);
    for (let first = 240; first < 264; first++) {
      const { values } = await applied(
        datasetOf([roads]),
        [{ type: "offset", ...on(first, first + 2), by: 5000, reach: 3 }],
        {},
      );
      const moves = Array.from({ length: 11 }, (_, i) => values[first - 4 + i] - roads.values[first - 4 + i]);
      expect(moves).toEqual([0, 781, 2500, 4219, 5000, 5000, 5000, 4219, 2500, 781, 0]);
    }
  });
});

describe("a new level", () => {
  test.each(["-99%", "-90%", "-50%", "+100%", "+900%"])("of %s keeps the seasons' shape", async (value) => {
    const { values, report } = await applied(hourly, [{ type: "total", ...on(360, 431), value }]);
    expect(correlation(values.subarray(367, 425), load.subarray(367, 425))).toBeGreaterThan(0.95);
    expect(report[0].met).toBe(true);
  });

  test("eases in over a few rows, unless it is asked for plain pro rata", async () => {
    const total = { type: "total", ...on(360, 431), value: "+100%" };
    const { values } = await applied(hourly, [total]);
    expect(values[360] / load[360]).toBeLessThan(1.8);
    expect(values[366] / load[366]).toBeGreaterThan(1.95);
    const even = await applied(hourly, [{ ...total, spread: "even" }]);
    expect(
      furthest(
        even.cells(360, 431),
        load.subarray(360, 432).map((value) => 2 * value),
      ),
    ).toBeLessThanOrEqual(10 ** -hourly.series[0].decimals + 1e-9);
  });

  test("swings grow with a trend's level as they shrink with it", async () => {
    const small = faultFile("small_sales");
    const spread = (cells: Float64Array) => standardDeviation(cells) / mean(cells);
    const own = spread(small.series[0].values.subarray(182, 212));
    for (const level of [22, 1100]) {
      const { cells } = await applied(small, [{ type: "trend", ...on(182, 211), expression: `${level}` }]);
      expect(Math.abs(spread(cells(182, 211)) / own - 1)).toBeLessThan(0.15);
    }
  });
});

describe("the result is continuous in the target", () => {
  const edits = {
    anchor: (value) => ({ type: "anchor", at: 360, value }),
    average: (value) => ({ type: "average", ...on(360, 431), value }),
    trend: (value) => ({ type: "trend", ...on(360, 431), points: [[360, value]] }),
  };

  test.each(Object.entries(edits))("of an %s, through zero too", async (_, editOf) => {
    for (const value of [-50, -1, 0, 1, 100, 300, 400, 450, 550, 600, 700]) {
      const [here, near] = await Promise.all(
        [value + 0.01, value - 0.01].map((one) => applied(hourly, [editOf(one)])),
      );
      expect(furthest(here.values, near.values), `at ${value}`).toBeLessThan(2.5);
    }
  });

  test("an anchor just below zero takes no other row along", async () => {
    const { values } = await applied(hourly, [
      edits.anchor(-1),
      { type: "offset", ...on(100, 110), by: -5000 },
    ]);
    expect([...values.keys()].filter((row) => values[row] < 0)).toEqual([360]);
  });
});

test("the network moves no row from the preview by more than a tenth of the drag", async () => {
  let settled = 0;
  for (const dataset of [sales, hourly, datasetOf([traffic(30)])]) {
    const [{ values: own, decimals }] = dataset.series;
    const random = new Random(5);
    for (let drag = 0; drag < 12; drag++) {
      const from = random.integer(30, own.length - 80);
      const to = from + (drag % 2) * random.integer(3, 40);
      const level = mean(own.subarray(from, to + 1));
      const value = Math.round(level * random.between(0.6, 1.5));
      const edit = from === to ? { type: "anchor", at: from, value } : { type: "average", from, to, value };
      const [preview, final] = await Promise.all(
        [{}, undefined].map((networks) => applied(dataset, [edit], networks)),
      );
      expect(furthest(preview.values, final.values)).toBeLessThanOrEqual(
        Math.max(0.1 * Math.abs(value - level), 10 ** -decimals) + 1e-9,
      );
      settled += Number(changedRows(preview.values, final.values).length > 0);
    }
  }
  expect(settled).toBeGreaterThan(20);
});
