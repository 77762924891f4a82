import { describe, expect, test } from "vitest";
import { datasetOf } from "../data/dataset.ts";
import { correlation, mean, sum } from "../math/vector.ts";
import { HOUR, seriesOf, shops, weather } from "./examples.test-support.ts";
import { applied, clashOf, faultFile, on } from "./order.test-support.ts";

const [sales, daily] = [faultFile("sales"), faultFile("daily")];
const [MAY, OCTOBER] = [on("2024-05"), on("2024-10")];
const WEEK = on("2024-05-06", "2024-05-12");
const months = (year: number) =>
  Array.from({ length: 12 }, (_, i) => `${year}-${`${i + 1}`.padStart(2, "0")}`);
const file = await applied(sales, []);

/** A steady weekly series with its rows 100 to 129 blank. */
const gappy = datasetOf([
  seriesOf(
    weather(200, 0.3).map((noise, row) =>
      row >= 100 && row < 130 ? NaN : 500 + 80 * Math.sin(row * 0.9) + 20 * noise,
    ),
    0,
    24 * HOUR,
  ),
]);

describe("each edit starts from what the last one left", () => {
  test("a shift adds to a level that was set, and releases it", async () => {
    const { cells, changed, report, remarks } = await applied(sales, [
      { type: "average", ...OCTOBER, value: 1300 },
      { type: "offset", ...OCTOBER, by: 200 },
    ]);
    expect(mean(cells("2024-10"))).toBe(1500);
    expect(changed).toHaveLength(31);
    expect(report).toMatchObject([
      { target: 1300, achieved: 1500, met: false, overriddenBy: 1 },
      { met: true },
    ]);
    expect(remarks).toEqual(["Overridden by edit 2 (offset).", undefined]);
  });

  test("the newer of two trends is followed, and so is a dip within the older", async () => {
    const line = (from, to, start, end) => ({
      type: "trend",
      from,
      to,
      points: [
        [from, start],
        [to, end],
      ],
    });
    const older = line("2024-02-01", "2024-04-30", 1000, 1500);
    const { cells, report } = await applied(sales, [older, line("2024-02-01", "2024-04-30", 1400, 900)]);
    expect(mean(cells("2024-02-01", "2024-02-14")) / 1363).toBeCloseTo(1, 1);
    expect(mean(cells("2024-04-17", "2024-04-30")) / 937).toBeCloseTo(1, 1);
    expect(report).toMatchObject([{ overriddenBy: 1 }, { met: true }]);
    const dipped = await applied(sales, [older, line("2024-03-04", "2024-03-24", 700, 700)]);
    expect(mean(dipped.cells("2024-03-04", "2024-03-24")) / 700).toBeCloseTo(1, 1);
  });

  test("a lock holds what is shown", async () => {
    const raise = { type: "total", ...MAY, value: "+20%" };
    const { cells } = await applied(sales, [
      raise,
      { type: "lock", ...WEEK },
      { type: "total", ...MAY, value: 30_000 },
    ]);
    expect(cells(WEEK.from, WEEK.to)).toEqual((await applied(sales, [raise])).cells(WEEK.from, WEEK.to));
    expect(sum(cells("2024-05"))).toBe(30_000);
  });

  test.each([
    ["+8%", 48_600],
    ["+1000", 46_000],
    ["-1000", 44_000],
  ])("%s counts from the total that is shown", async (value, expected) => {
    const { total, report } = await applied(sales, [
      { type: "total", ...MAY, value: 45_000 },
      { type: "total", ...MAY, value },
    ]);
    expect(total("2024-05")).toBe(expected);
    expect(report).toMatchObject([{ overriddenBy: 1 }, { target: expected, met: true }]);
  });

  test("an anchor and period totals take signed amounts too", async () => {
    const { total } = await applied(sales, [
      { type: "anchor", at: "2024-08-08", value: "+100" },
      { type: "totals", from: "2024-02", period: "month", values: ["+500", null, "-10%"] },
    ]);
    expect(total("2024-08-08")).toBe(file.total("2024-08-08") + 100);
    expect(total("2024-02")).toBe(file.total("2024-02") + 500);
    expect(total("2024-04")).toBe(Math.round(0.9 * file.total("2024-04")));
  });

  test("a forecast, a percentage and a lock all use mended values", async () => {
    const [series] = sales.series;
    const faulty = datasetOf([
      { ...series, values: series.values.map((value, row) => (row >= 335 ? 10 * value : value)) },
    ]);
    const later = [
      { type: "extend", steps: 14 },
      { type: "total", ...on("2024-12"), value: "+8%" },
      { type: "lock", ...on("2024-12") },
    ];
    const mended = await applied(faulty, [{ type: "scale", ...on("2024-12"), by: 0.1 }, ...later]);
    expect(mended.values).toEqual((await applied(sales, later)).values);
  });

  test("a percentage on linked forecasts counts from the forecast that is shown", async () => {
    const regions = faultFile("regions_wide");
    const before = [
      { type: "link", columns: regions.series.map(({ name }) => name) },
      { type: "extend", steps: 4 },
    ];
    const shown = (await applied(regions, before)).total("2018", "2018", "Tasmania");
    const { total } = await applied(regions, [
      ...before,
      { type: "total", column: "Tasmania", ...on("2018"), value: "+5%" },
    ]);
    expect(total("2018", "2018", "Tasmania") / shown).toBeCloseTo(1.05, 3);
  });

  test("notes are changes: the open days of a month with a closure get their 20%", async () => {
    const notes = ["closed 3-7 March 2023", "20% more in March 2023"].map((text) => ({ type: "note", text }));
    const [{ cells }, own] = await Promise.all([applied(daily, notes), applied(daily, [])]);
    expect([...cells("2023-03-03", "2023-03-07")]).toEqual([0, 0, 0, 0, 0]);
    expect(sum(cells("2023-03-08", "2023-03-31")) / own.total("2023-03-08", "2023-03-31")).toBeCloseTo(
      1.2,
      2,
    );
  });

  test("regenerating a span again is another take, and an edit elsewhere redraws nothing", async () => {
    const take = { type: "regenerate", ...MAY };
    const [once, twice] = await Promise.all([[take], [take, take]].map((edits) => applied(sales, edits)));
    const distance = (a, b) =>
      mean(a.cells("2024-05").map((value, i) => Math.abs(value - b.cells("2024-05")[i])));
    expect(distance(once, twice)).toBeGreaterThan(0.5 * distance(once, file));
    expect(distance(twice, file)).toBeLessThan(0.1 * mean(file.cells("2024-05")));
    const more = await applied(sales, [take, { type: "regenerate", ...OCTOBER }]);
    expect(more.cells("2024-05")).toEqual(once.cells("2024-05"));
  });

  test("a second extension goes on from the first, and another column's takes the rows that are there", async () => {
    const extend = (column, steps) => ({ type: "extend", column, steps });
    const { cells } = await applied(
      shops(120),
      [extend("north", 5), extend("south", 3), extend("north", 4)],
      {},
    );
    const { length } = shops(120).series[0].values;
    const forecast = (column) =>
      [...cells(length, length + 8, column)].map(Number.isFinite).lastIndexOf(true) + 1;
    expect([cells().length, forecast("north"), forecast("south")]).toEqual([length + 9, 9, 3]);
  });

  test("after an insertion an index counts the new rows, and what stood moves along", async () => {
    const edits = [
      { type: "total", column: "south", ...on(30, 39), value: 6000 },
      { type: "insert" },
      { type: "fill", column: "south" },
      { type: "anchor", column: "south", at: 38, value: 900 },
    ];
    const { cells, total, report } = await applied(shops(120), edits, {});
    expect(cells(38, 38, "south")[0]).toBe(900);
    expect(total(30, 40, "south") - total(33, 33, "south")).toBe(6000);
    expect(report.map(({ met }) => met)).toEqual([true, true, true, true]);
  });
});

describe("what is pinned stays pinned", () => {
  const may = { type: "total", ...MAY, value: 40_000 };

  test("a total holds through an anchor, a ceiling and a new take, and nothing else moves", async () => {
    const { total, cells, changed, report } = await applied(sales, [
      may,
      { type: "anchor", at: "2024-05-15", value: 1000 },
      { type: "bounds", ...MAY, max: 1450 },
      { type: "regenerate", ...on("2024-05-10", "2024-05-20") },
    ]);
    expect([total("2024-05"), total("2024-05-15"), Math.max(...cells("2024-05")) <= 1450]).toEqual([
      40_000,
      1000,
      true,
    ]);
    expect(changed.filter((row) => row < 121 || row > 151)).toEqual([]);
    expect(report.filter(({ met, overriddenBy }) => !met || overriddenBy !== undefined)).toEqual([]);
  });

  test("a new take under a total moves only its own rows", async () => {
    const [before, after] = await Promise.all(
      [[may], [may, { type: "regenerate", ...WEEK }]].map((edits) => applied(sales, edits)),
    );
    expect(after.cells("2024-05-13", "2024-05-31")).toEqual(before.cells("2024-05-13", "2024-05-31"));
    expect(after.total(WEEK.from, WEEK.to)).toBe(before.total(WEEK.from, WEEK.to));
    const [drawn, own] = [after, before].map(({ cells }) => Float64Array.from(cells(WEEK.from, WEEK.to)));
    expect(drawn).not.toEqual(own);
    expect(correlation(drawn, own)).toBeGreaterThan(0.7);
  });

  test("a value in a month with a total leaves the rest of a year with a total alone", async () => {
    const standing = [{ type: "total", ...on("2024"), value: "+3%" }, may];
    const before = await applied(sales, standing);
    const after = await applied(sales, [
      ...standing,
      { type: "anchor", at: "2024-05-15", value: 2000, reach: 0 },
    ]);
    expect([after.total("2024"), after.total("2024-05")]).toEqual([before.total("2024"), 40_000]);
    expect(after.cells("2024-06", "2024-12")).toEqual(before.cells("2024-06", "2024-12"));
  });

  test("a year wins over its twelve months, which keep their shares", async () => {
    const values = months(2024).map((_, i) => 30_000 + 1000 * i);
    const { total, report } = await applied(sales, [
      { type: "totals", period: "month", values },
      { type: "total", ...on("2024"), value: "+5%" },
    ]);
    for (const [i, month] of months(2024).entries())
      expect(Math.abs(total(month) - 1.05 * values[i])).toBeLessThanOrEqual(1);
    expect(report).toMatchObject([{ overriddenBy: 1 }, { met: true }]);
  });

  test("a year holds through eleven months, and gives way to the twelfth", async () => {
    const year = { type: "total", ...on("2024"), value: 420_000 };
    const totals = months(2024).map((month) => ({ type: "total", ...on(month), value: 34_000 }));
    expect((await applied(sales, [year, ...totals.slice(0, 11)], {})).total("2024-12")).toBe(46_000);
    const { report, total } = await applied(sales, [year, ...totals], {});
    expect(report.map(({ overriddenBy }) => overriddenBy)).toEqual([12, ...totals.map(() => undefined)]);
    expect(total("2024")).toBe(408_000);
    const plural = { type: "totals", period: "month", values: totals.map(() => 34_000) };
    expect((await applied(sales, [year, plural], {})).report).toMatchObject([
      { overriddenBy: 1 },
      { met: true },
    ]);
  });

  test("a later value on a row wins, in a run of pasted values too", async () => {
    const typed = [900, 950].map((value) => ({ type: "anchor", at: 10, value, reach: 0 }));
    const { values, report } = await applied(sales, typed);
    expect(values[10]).toBe(950);
    expect(report).toMatchObject([{ target: 900, achieved: 950, overriddenBy: 1 }, { met: true }]);
    await clashOf(sales, [{ type: "together", edits: typed }]);
  });

  test("a fill changes only its cells, and an earlier total binds those that it summed", async () => {
    const total = { type: "total", ...on(90, 139), value: 12_000 };
    const [before, filled] = await Promise.all(
      [[total], [total, { type: "fill" }]].map((edits) => applied(gappy, edits)),
    );
    expect(before.report[0].warning).toMatch(/30 blank cells/);
    expect([filled.cells(0, 99), filled.cells(130, 199)]).toEqual([
      before.cells(0, 99),
      before.cells(130, 199),
    ]);
    const later = await applied(gappy, [total, { type: "fill" }, { type: "anchor", at: 99, value: 900 }]);
    expect(later.total(90, 99) + later.total(130, 139)).toBe(12_000);
    expect(later.report.map(({ met }) => met)).toEqual([true, true, true]);
  });

  test("a trend goes on guiding a new take", async () => {
    const span = on("2024-03", "2024-06");
    const { cells } = await applied(sales, [
      { type: "trend", ...span, expression: "2000" },
      { type: "regenerate", ...span },
    ]);
    expect(mean(cells("2024-03", "2024-06")) / 2000).toBeCloseTo(1, 1);
  });

  test("a soft target only guides", async () => {
    const soft = { type: "anchor", at: "2024-05-08", value: 5000, confidence: 0.5 };
    const { total, remarks } = await applied(sales, [{ type: "lock", ...WEEK }, soft]);
    expect(total("2024-05-08")).toBe(file.total("2024-05-08"));
    expect(remarks[1]).toBe("Not met: edit 1 (lock) holds its rows.");
  });

  test("a change stays within the limits, and says which held it", async () => {
    const { cells, remarks, report } = await applied(sales, [
      { type: "bounds", max: 1700 },
      { type: "scale", ...MAY, by: 3 },
    ]);
    expect(new Set(cells("2024-05"))).toEqual(new Set([1700]));
    expect([report[1].heldBy, remarks[1]]).toEqual([0, "Not met: edit 1 (limits) holds its rows."]);
  });

  test("bounds without dates cover new rows, and a lock does not", async () => {
    const extend = { type: "extend", steps: 30 };
    expect(
      Math.max(...(await applied(sales, [{ type: "bounds", max: 900 }, extend], {})).cells("2025-01")),
    ).toBe(900);
    expect(
      Math.min(...(await applied(sales, [{ type: "lock" }, extend], {})).cells("2025-01")),
    ).toBeGreaterThan(0);
  });

  test("later bounds replace earlier ones: wholly on the same rows, and side by side on some", async () => {
    const high = { type: "anchor", at: "2024-05-15", value: 2500 };
    const same = await applied(sales, [{ type: "bounds", max: 2000 }, { type: "bounds", max: 3000 }, high]);
    expect(same.report[0].overriddenBy).toBe(1);
    const limits = [
      { type: "bounds", min: 500, max: 2000 },
      { type: "bounds", ...MAY, max: 3000 },
    ];
    const some = await applied(sales, [...limits, high, { type: "scale", ...WEEK, by: 0 }]);
    expect([some.total("2024-05-15"), some.total("2024-05-08")]).toEqual([2500, 500]);
    await clashOf(sales, [...limits, { ...high, at: "2024-06-15" }]);
  });

  test("a release frees its rows, leaves the rest of a limit, and changes no value", async () => {
    const standing = [may, { type: "lock", ...MAY }];
    const released = [...standing, { type: "release", ...WEEK }];
    expect((await applied(sales, released)).values).toEqual((await applied(sales, standing)).values);
    const { total, report } = await applied(sales, [
      ...released,
      { type: "anchor", at: "2024-05-08", value: 3000, reach: 0 },
    ]);
    expect(total("2024-05")).toBeGreaterThan(41_000);
    expect(report).toMatchObject([{ overriddenBy: 2 }, { met: true }, { achieved: 2 }, { met: true }]);
    await clashOf(sales, [...released, { type: "anchor", at: "2024-05-20", value: 3000 }]);
  });

  test("a link acts on later edits, and its follower keeps its own total", async () => {
    const link = { type: "link", columns: ["north", "south"] };
    const raise = { type: "scale", column: "north", ...on(80, 90), by: 1.5 };
    const south = async (...edits) => (await applied(shops(300), edits, {})).total(80, 90, "south");
    expect(await south(raise, link)).toBe(await south());
    expect(await south(link, raise)).toBeGreaterThan(1.2 * (await south()));
    expect(await south({ type: "total", column: "south", ...on(80, 90), value: 5000 }, link, raise)).toBe(
      5000,
    );
  });
});

describe("a together", () => {
  const edits = [
    { type: "total", ...MAY, value: "+8%" },
    { type: "offset", ...WEEK, by: 300 },
    { type: "anchor", at: 20, value: 2000 },
  ];

  test("of version 1 is the old list, and its report nests", async () => {
    const [old, nested] = await Promise.all([
      applied(sales, edits, undefined, 1),
      applied(sales, [{ type: "together", version: 1, edits }]),
    ]);
    expect(nested.values).toEqual(old.values);
    expect(nested.report).toMatchObject([{ type: "together", met: false, edits: old.report }]);
  });

  test("has no order, and later indexes count it as one", async () => {
    const later = { type: "total", ...MAY, value: 1000 };
    const [one, other] = await Promise.all(
      [edits, edits.toReversed()].map((own) => applied(sales, [{ type: "together", edits: own }, later])),
    );
    expect(one.values).toEqual(other.values);
    expect(one.report[0].edits[0].overriddenBy).toBe(1);
  });

  test("is named in errors by both numbers, and may be empty but not nested", async () => {
    const bad = { type: "together", edits: [edits[0], { type: "lock", ...on("2031") }] };
    await expect(applied(sales, [edits[2], bad])).rejects.toThrow(/^Edit 2\.2 \(lock\): No row/);
    expect((await applied(sales, [{ type: "together", edits: [] }, edits[2]])).report).toMatchObject([
      { met: true },
      { type: "anchor" },
    ]);
    await expect(applied(sales, [{ type: "together", edits: [bad] }])).rejects.toThrow(/within another/);
    await expect(applied(sales, [bad], {}, 1)).rejects.toThrow(/needs "version": 2/);
  });
});

describe("a span keeps its meaning", () => {
  test("a total of which the series has too little is refused, and version 1 warns", async () => {
    const edits = [
      { type: "extend", steps: 31 },
      { type: "total", ...on("2024"), value: 260_000 },
    ];
    await expect(applied(daily, edits, {})).rejects.toThrow(
      /Edit 2 \(total\): The series has only 31 rows .* about 8% of it/,
    );
    expect((await applied(daily, edits, {}, 1)).report[1].warning).toMatch(/only 31 rows/);
    const nine = [
      { type: "extend", steps: 9 },
      { type: "totals", from: "2024-01", period: "month", values: [20_000] },
    ];
    await expect(applied(daily, nine, {})).rejects.toThrow(/only 9 rows/);
    expect((await applied(daily, [{ type: "extend", steps: 29 }, nine[1]], {})).total("2024-01")).toBe(
      20_000,
    );
  });

  test.each([
    ["months' last days", (i) => Date.UTC(2022, i + 1, 0), 24, ["2022-Q1", "2023-Q4", "2022-01", "2023"]],
    ["months' first days", (i) => Date.UTC(2022, i, 1), 24, ["2022-Q1", "2023-Q4", "2023-12"]],
    [
      "working days",
      (i) => Date.UTC(2024, 0, 1 + 7 * Math.floor(i / 5) + (i % 5)),
      40,
      ["2024-W01", "2024-W08"],
    ],
  ])("whole periods of %s are no overhang", async (_, timeOf, rows, periods) => {
    const series = seriesOf(weather(rows, 0.3).map((noise) => 100 + 10 * noise));
    const dataset = datasetOf([
      { ...series, time: { instants: series.values.map((_, i) => timeOf(i)), offsets: null } },
    ]);
    for (const period of periods)
      expect((await applied(dataset, [{ type: "total", ...on(period), value: 700 }], {})).total(period)).toBe(
        700,
      );
  });

  test("an edit without dates covers the whole of whichever file it meets", async () => {
    for (const name of ["logger", "logger_june"]) {
      const table = faultFile(name);
      const { name: column, values: own } = table.series[0];
      const { values } = await applied(table, [{ type: "offset", column, by: 2 }], {});
      expect(values.filter((value, row) => Math.abs(value - own[row] - 2) > 1e-9)).toHaveLength(0);
    }
  });
});

test("a fill that is solved together with a lock still changes only its own cells", async () => {
  const total = { type: "total", ...on(10, 30), value: "+40" };
  const both = {
    type: "together",
    edits: [
      { type: "fill", ...on(15), replace: true },
      { type: "lock", ...on(40, 42) },
    ],
  };
  const [before, after] = [
    await applied(faultFile("daily"), [total], {}),
    await applied(faultFile("daily"), [total, both], {}),
  ];
  expect(after.values).toEqual(before.values);
});
