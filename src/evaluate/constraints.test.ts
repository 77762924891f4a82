import { describe, expect, test } from "vitest";
import { spanBetween } from "../data/positions.ts";
import type { Edit } from "../edits/registry.ts";
import {
  correlation,
  differences,
  extent,
  mean,
  movingAverage,
  standardDeviation,
  sum,
} from "../math/vector.ts";
import {
  changedRows,
  edited,
  exactSum,
  HOUR,
  model,
  seriesOf,
  solar,
  traffic,
  weather,
  wildSeries,
} from "./examples.test-support.ts";

const roads = traffic(60);
const warmth = seriesOf(
  weather(600, 0.9).map((noise, row) => 3 * noise + 4 * Math.sin((row * Math.PI) / 12)),
  2,
  HOUR,
);

describe("hard cases", () => {
  test("whole numbers sum exactly, and weeks without demand stay empty", async () => {
    const parts = wildSeries("utf16_iso_weeks.txt", "Spare parts");
    expect(sum(parts.values)).toBe(93);
    const { values } = await edited(parts, [
      { type: "total", from: 0, to: parts.values.length - 1, value: 100 },
    ]);
    expect(sum(values)).toBe(100);
    expect(values.every(Number.isInteger)).toBe(true);
    expect(sum(values.filter((_, row) => parts.values[row] === 0))).toBe(0);
    expect(values.filter((value, row) => value < parts.values[row])).toHaveLength(0);
  });

  test("a span of zeros shares a total evenly", async () => {
    const { values } = await edited(seriesOf([5, 7, 0, 0, 0, 0, 0, 0, 6, 4]), [
      { type: "total", from: 2, to: 7, value: 60 },
    ]);
    expect(sum(values.subarray(2, 8))).toBe(60);
    expect(extent(values.subarray(2, 8))[0]).toBeGreaterThanOrEqual(6);
  });

  test("a span that cancels to zero keeps its swings", async () => {
    const series = seriesOf([3, -3, 8, -8, 5, -5, 9, -9, 2, -2]);
    const { values } = await edited(series, [{ type: "total", from: 2, to: 7, value: 12 }]);
    expect(sum(values.subarray(2, 8))).toBe(12);
    expect(correlation(values, series.values)).toBeGreaterThan(0.95);
  });

  test("halving a river's March leaves nothing negative", async () => {
    const river = wildSeries("usgs_rdb.txt", "81234_00060_00003");
    const year = new Date(river.time?.instants[0] ?? 0).getUTCFullYear();
    const march = { from: `${year}-03`, to: `${year}-03` };
    const { first, last } = spanBetween(river, march.from, march.to);
    const { values } = await edited(river, [{ type: "average", ...march, value: "-50%" }]);
    const [before, after] = [river.values, values].map((all) => all.subarray(first, last + 1));
    expect(mean(after)).toBeCloseTo(mean(before) / 2, 1);
    expect(extent(after)[0]).toBeGreaterThan(extent(before)[0] / 10);
  });

  test("a total and a peak cap hold together over a year of hourly rows", async () => {
    const year = traffic(365);
    const total = Math.round(1.1 * sum(year.values));
    const { values } = await edited(year, [
      { type: "bounds", max: 4000 },
      { type: "total", from: "2023", to: "2023", value: total },
    ]);
    expect(sum(values)).toBe(total);
    expect(extent(values)[1]).toBe(4000);
    expect(correlation(values, year.values)).toBeGreaterThan(0.98);
  });

  test.each<Edit>([
    { type: "total", from: 240, to: 479, value: "+30%" },
    { type: "anchor", at: 247, value: 30, reach: 24 },
    { type: "trend", from: 240, to: 479, expression: "12 + 6*x" },
    { type: "scale", from: 250, to: 470, by: 1.3 },
  ])("raising solar output with $type leaves the nights at zero", async (edit) => {
    const panels = solar(30);
    const { values } = await edited(panels, [edit]);
    expect(sum(values)).toBeGreaterThan(sum(panels.values) + 20);
    expect(sum(values.filter((_, row) => panels.values[row] === 0))).toBe(0);
  });

  test.each([2, 14])("cutting %i days of traffic by 40% leaves every day its shape", async (days) => {
    const { values } = await edited(roads, [
      { type: "total", from: 480, to: 479 + 24 * days, value: "-40%" },
    ]);
    for (let start = 480; start < 480 + 24 * days; start += 24) {
      const [before, after] = [roads.values, values].map((all) => all.subarray(start, start + 24));
      expect(correlation(before, after)).toBeGreaterThan(0.97);
      expect(extent(after.map((value, i) => value / before[i]))[0]).toBeGreaterThan(0.35);
    }
  });

  test("a planner's quarter, week, cap and launch day are all true in whole units", async () => {
    const sales = seriesOf(
      weather(365, 0.5).map((noise, day) => 100 + 10 * noise + (day % 7 === 5 ? 40 : 0)),
      0,
      24 * HOUR,
    );
    const { values, report } = await edited(sales, [
      { type: "total", from: "2023-Q2", to: "2023-Q2", value: "+8%" },
      { type: "lock", from: "2023-W19", to: "2023-W19" },
      { type: "bounds", from: "2023-06", to: "2023-06", max: 140 },
      { type: "anchor", at: "2023-06-01", value: 139 },
    ]);
    expect(sum(values.subarray(90, 181))).toBe(Math.round(1.08 * sum(sales.values.subarray(90, 181))));
    expect(values.subarray(127, 134)).toEqual(sales.values.subarray(127, 134));
    expect(extent(values.subarray(151, 181))[1]).toBe(140);
    expect(values[151]).toBe(139);
    expect(report.edits.map(({ met }) => met)).toEqual([true, true, true, true]);
  });
});

describe("an edit to the current value", () => {
  const fine = seriesOf(
    weather(300, 0.9).map((noise) => Math.fround(20 + noise)),
    15,
  );
  test.each([roads, warmth, fine])("changes nothing, at $decimals decimals", async (series) => {
    const span = series.values.subarray(100, 200);
    const { report } = await edited(series, [
      { type: "anchor", at: 50, value: series.values[50] },
      { type: "total", from: 100, to: 199, value: sum(span) },
      { type: "average", from: 100, to: 199, value: mean(span) },
      { type: "total", from: 210, to: 250, value: "+0%" },
      { type: "scale", from: 0, to: 20, by: 1 },
      { type: "regenerate", from: 260, to: 280, amount: 0 },
    ]);
    expect(report.changed).toBe(0);
  });

  test("and a small move changes things a little", async () => {
    const { values } = await edited(roads, [
      { type: "anchor", at: 300, value: roads.values[300] + 5, reach: 20 },
    ]);
    expect(extent(values.map((value, row) => Math.abs(value - roads.values[row])))[1]).toBeLessThanOrEqual(8);
  });
});

describe("anchors", () => {
  test.each([1, 2, 4, 16])("confidence 0.3 goes 30% of the way at %i steps", async (editSteps) => {
    const { values } = await edited(
      warmth,
      [{ type: "anchor", at: 300, value: warmth.values[300] + 10, confidence: 0.3 }],
      model,
      0,
      { editSteps },
    );
    expect(values[300] - warmth.values[300]).toBeCloseTo(3, 2);
  });

  test("neighbours follow up to the reach, and no further", async () => {
    const { values } = await edited(warmth, [
      { type: "anchor", at: 300, value: warmth.values[300] + 10, reach: 9 },
    ]);
    const rows = changedRows(warmth.values, values);
    expect([rows[0], rows.at(-1)]).toEqual([291, 309]);
    expect(values[301] - warmth.values[301]).toBeGreaterThan(6);
  });

  test("a soft anchor yields to a ceiling without an error", async () => {
    const { values, report } = await edited(roads, [
      { type: "anchor", at: 300, value: 90_000, confidence: 0.9 },
      { type: "bounds", max: 7000 },
    ]);
    expect([values[300], report.edits[0].met]).toEqual([7000, false]);
  });

  test("can be laid in bulk", async () => {
    const { values, report } = await edited(roads, [
      { type: "anchors", from: 100, to: 150, every: 24, value: 999 },
    ]);
    expect([values[100], values[124], values[148]]).toEqual([999, 999, 999]);
    expect(report.edits[0]).toMatchObject({ achieved: [999, 999, 999], met: true });
  });

  test("a negative value is allowed where it is asked for", async () => {
    expect((await edited(roads, [{ type: "anchor", at: 3, value: -50 }])).values[3]).toBe(-50);
  });

  test("keep every digit that the column shows", async () => {
    const fine = seriesOf(
      weather(100, 0.9).map((noise) => Math.fround(20 + noise)),
      15,
    );
    expect((await edited(fine, [{ type: "anchor", at: 3, value: 21.123456789012344 }])).values[3]).toBe(
      21.123456789012344,
    );
  });
});

describe("totals", () => {
  const days = seriesOf(
    weather(365, 0.8).map((noise) => 200 + 20 * noise),
    0,
    24 * HOUR,
  );

  test("pasted months nest inside a year, and join without steps", async () => {
    const months = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30].map(
      (length, month) => length * (210 + 12 * month),
    );
    const { values, report } = await edited(days, [
      { type: "totals", from: "2023-01", period: "month", values: months },
      { type: "total", from: "2023", to: "2023", value: sum(months) + 10_500 },
    ]);
    expect(report.edits[0].achieved).toEqual(months);
    expect(sum(values.subarray(334))).toBe(10_500);
    const monthOf = (day: number) => new Date(Date.UTC(2023, 0, 1 + day)).getUTCMonth();
    const monthly = (all: Float64Array, day: number) =>
      sum(all.filter((_, other) => monthOf(other) === monthOf(day)));
    const largestStep = (rates: Float64Array) => extent(differences(rates).map(Math.abs))[1];
    const proRata = values.map((_, day) => monthly(values, day) / monthly(days.values, day));
    expect(largestStep(values.map((value, day) => value / days.values[day]))).toBeLessThan(
      largestStep(proRata) / 4,
    );
  });

  test("targets finer than the precision are met as nearly as it allows", async () => {
    const { report } = await edited(seriesOf([5, 5, 5, 5, 5]), [
      { type: "total", from: 0, to: 1, value: 10.4 },
      { type: "total", from: 2, to: 3, value: 10.4 },
      { type: "total", from: 0, to: 3, value: 20.8 },
      { type: "anchor", at: 4, value: 7.3 },
    ]);
    expect(report.edits.map(({ achieved }) => achieved).toSorted()).toEqual([10, 11, 21, 7]);
    expect(report.edits.every(({ met }) => met)).toBe(true);
  });

  test("missing cells stay missing and out of an average, unless filled", async () => {
    const series = seriesOf([4, 5, NaN, 6, 5, NaN, 4, 5], 1);
    const average: Edit = { type: "average", from: 0, to: 3, value: 10 };
    const { values } = await edited(series, [average]);
    expect([values[2], values[5], exactSum(values, 1, 0, 3)]).toEqual([NaN, NaN, 300n]);
    expect(exactSum((await edited(series, [average, { type: "fill" }])).values, 1, 0, 3)).toBe(400n);
  });

  test("a soft total goes its share of the way", async () => {
    const { values } = await edited(days, [
      { type: "total", from: 0, to: 29, value: sum(days.values.subarray(0, 30)) + 1000, confidence: 0.25 },
    ]);
    expect(sum(values) - sum(days.values)).toBe(250);
  });

  test("an edit that is switched off does nothing", async () => {
    expect(
      (await edited(days, [{ type: "total", from: 0, to: 29, value: 1, enabled: false }])).report.changed,
    ).toBe(0);
  });
});

describe("trends", () => {
  test.each<Partial<Edit>>([
    { expression: "20 + 30*x" },
    {
      points: [
        [100, 20],
        [399, 50],
      ],
    },
  ])("the level follows %j while season and texture stay", async (curve) => {
    const { values, report } = await edited(warmth, [
      { type: "trend", from: 100, to: 399, ...curve } as Edit,
    ]);
    const [before, after] = [warmth.values, values].map((all) => all.subarray(100, 400));
    const strays = movingAverage(after, 24).map((level, i) => level - 20 - (30 * i) / 299);
    expect(standardDeviation(strays.subarray(12, -12))).toBeLessThan(0.8);
    expect(Math.abs(mean(strays))).toBeLessThan(0.3);
    expect(correlation(differences(before), differences(after))).toBeGreaterThan(0.98);
    expect(report).toMatchObject({ changed: 300, edits: [{ met: true }] });
  });

  test("a trend that a ceiling thwarts is reported as not met", async () => {
    const { report } = await edited(warmth, [
      { type: "trend", from: 100, to: 399, expression: "50" },
      { type: "bounds", max: 20 },
    ]);
    expect(report.edits.map(({ met }) => met)).toEqual([false, true]);
  });
});

describe("scale, offset and drift", () => {
  test.each<[Edit, (value: number, i: number) => number]>([
    [{ type: "scale", from: 100, to: 200, by: 2, reach: 8 }, (value) => 2 * value],
    [{ type: "offset", from: 100, to: 200, by: -2, reach: 8 }, (value) => value - 2],
    [{ type: "drift", from: 100, to: 200, by: 2, reach: 8 }, (value, i) => value + i / 50],
  ])("%j is exact inside its span and eases out beside it", async (edit, expected) => {
    const { values } = await edited(warmth, [edit]);
    for (let i = 0; i <= 100; i++)
      expect(values[100 + i]).toBeCloseTo(expected(warmth.values[100 + i], i), 2);
    const share = (row: number) =>
      (values[row] - warmth.values[row]) / (expected(warmth.values[row], 100) - warmth.values[row]);
    expect(share(201)).toBeGreaterThan(0.8);
    expect(share(205)).toBeLessThan(0.6);
    expect(values[209]).toBe(warmth.values[209]);
  });

  test("undoing a sensor's jump leaves the good rows beside it alone", async () => {
    const faulty = {
      ...warmth,
      values: warmth.values.map((value, row) => (row >= 100 && row <= 200 ? value + 100 : value)),
    };
    const { values } = await edited(seriesOf(faulty.values, 2, HOUR), [
      { type: "offset", from: 100, to: 200, by: -100 },
    ]);
    expect(extent(values.map((value, row) => Math.abs(value - warmth.values[row])))[1]).toBeLessThan(4);
  });
});

describe("edits that cannot all hold", () => {
  const series = seriesOf([10, 20, 30, 40, 50, NaN, NaN, 80]);

  test("a long clash still names the last edit", async () => {
    const span = { from: 0, to: 19 };
    const edits: Edit[] = [
      { type: "anchors", ...span, every: 1, value: 2 },
      { type: "total", ...span, value: 50 },
    ];
    await expect(edited(roads, edits, null)).rejects.toThrow(
      /edit 1 \(20 anchors from .*\), edit 2 \(total of 50/,
    );
  });

  test.each<[Edit[], RegExp]>([
    [
      [
        { type: "anchor", at: 7, value: 1 },
        { type: "bounds", max: 50 },
        { type: "total", from: 0, to: 2, value: 200 },
      ],
      /"value": edit 2 \(bounds, ceiling 50\), edit 3 \(total of 200 from row 0 to row 2\)\. The nearest total that would work for edit 3 is 150\. The nearest ceiling that would work for edit 2 is 67\./,
    ],
    [
      [
        { type: "lock", from: 0, to: 3 },
        { type: "anchor", at: 1, value: 25 },
      ],
      /edit 1 \(lock.*edit 2 \(anchor.* is 20\./,
    ],
    [
      [
        { type: "lock", from: 0, to: 3 },
        { type: "bounds", max: 35 },
      ],
      /nearest ceiling that would work for edit 2 is 40\./,
    ],
    [
      [
        { type: "bounds", min: 40 },
        { type: "bounds", max: 35 },
      ],
      /edit 1 .*edit 2 .* is 40\./,
    ],
    [
      [
        { type: "anchor", at: 0, value: 90 },
        { type: "average", from: 0, to: 2, value: 10 },
      ],
      /never goes below zero.*nearest average .* is 30\./,
    ],
    [
      [
        { type: "total", from: 0, to: 1, value: 5 },
        { type: "total", from: 2, to: 3, value: 6 },
        { type: "total", from: 0, to: 3, value: 12 },
      ],
      /edit 1 .*edit 2 .*edit 3 .* is 11\./,
    ],
    [[{ type: "total", from: 5, to: 6, value: 5 }], /no values/],
  ])("are named with the nearest value that works: %#", async (edits, message) => {
    await expect(edited(series, edits, null)).rejects.toThrow(message);
  });
});
