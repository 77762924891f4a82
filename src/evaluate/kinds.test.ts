import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { datasetOf } from "../data/dataset.ts";
import { checkEditList } from "../edits/parse.ts";
import { inspectTable } from "../io/inspect.ts";
import { readTable } from "../io/read.ts";
import { Random } from "../math/random.ts";
import { bridgeGaps, sum } from "../math/vector.ts";
import { shippedNetworks } from "../model/onnx/node.ts";
import { FILES } from "../workspace/random-edits.test-support.ts";
import { Evaluator } from "./evaluator.ts";
import { changedRows, seriesOf, weather } from "./examples.test-support.ts";
import { applied, clashOf, on } from "./order.test-support.ts";

const report = (name: string) => readTable(readFileSync(`fixtures/reports/${name}.csv`));
const falls = (values: Float64Array) => {
  const rows = [...values.keys()].filter((row) => !Number.isNaN(values[row]));
  return rows.filter((row, i) => values[row] < values[rows[i - 1]]);
};
const rounded = (value: number) => Number(value.toFixed(2));

describe("the guess", () => {
  test.each([
    ["meter_cumulative_gap", "cumulative"],
    ["meter_reset_gap", "cumulative"],
    ["wind_direction_veering", "angle"],
    ["percent_rising", "percent"],
    ["setpoint_steps", "stepped"],
    ["intermittent", "amount"],
    ["dst_local_naive", "level"],
  ])("of %s is %s", (name, kind) => {
    expect(Object.values(inspectTable(report(name)).columns)[0].kind).toBe(kind);
  });

  const kindOf = (heading: string, value: (row: number, random: Random) => number, days = 1) => {
    const random = new Random(2);
    const lines = Array.from(
      { length: 200 },
      (_, row) =>
        `${new Date(Date.UTC(2000, 0, 1 + days * row)).toISOString().slice(0, 10)},${value(row, random).toFixed(1)}`,
    );
    return readTable(new TextEncoder().encode([`date,${heading}`, ...lines].join("\n"))).series[0].kind;
  };
  const rising = (row: number, random: Random) => 100 + 2 * row + 1.5 * random.uniform();

  test("needs no heading for a meter or an angle", () => {
    expect(kindOf("x", rising)).toBe("cumulative");
    expect(kindOf("x", (_, random) => (360 + 15 * random.normal()) % 360)).toBe("angle");
  });

  test.each([
    ["a price index", "CPI", rising, 1],
    ["a slow rise by the month", "x", rising, 30],
    ["a straight line", "x", (row) => 100 + 2 * row, 1],
    ["a day of the month", "x", (row) => 1 + (row % 30), 1],
    ["a growth rate", "growth %", (row) => 50 + 40 * Math.sin(row), 1],
    ["a coarse thermometer", "x", (row) => Math.round(20 + 5 * Math.sin(row / 60)), 1],
  ])("takes %s for plain numbers", (_, heading, value, days) => {
    expect(["amount", "level"]).toContain(kindOf(heading, value, days));
  });

  test("gives way to the list, which must name a series", async () => {
    const meter = report("meter_cumulative_gap");
    const total = (kinds: object) =>
      new Evaluator(meter, {}).evaluate(
        checkEditList({ version: 2, kinds, edits: [{ type: "total", ...on(10, 11), value: 30_000 }] }),
      );
    expect(sum((await total({ meter_kwh: "level" })).series[0].values.subarray(10, 12))).toBeCloseTo(
      30_000,
      6,
    );
    await expect(total({ metre_kwh: "level" })).rejects.toThrow(/no series "metre_kwh"/);
  });
});

describe("a meter", () => {
  const meter = report("meter_reset_gap");
  const old = meter.series[0].values;
  const [reset] = falls(old);
  const used = (values: Float64Array, from: number, to: number) => rounded(values[to] - values[from - 1]);

  test.each([
    [1, "sample"],
    [1, "likely"],
    [2, "sample"],
  ])("is filled and extended forwards, in version %i, as %s", async (version, mode) => {
    const { values, changed } = await applied(
      meter,
      [
        { type: "fill", mode },
        { type: "extend", steps: 48, mode },
      ],
      shippedNetworks,
      version,
    );
    expect(falls(values)).toEqual([reset]);
    expect(values.some(Number.isNaN)).toBe(false);
    expect(changed.filter((row) => old[row] >= 0)).toEqual([]);
    expect(
      used(values, old.length, old.length + 47) / used(old, old.length - 48, old.length - 1),
    ).toBeCloseTo(1, 0.5);
  });

  test("takes a total for consumption, carries it to the next reset, and says so", async () => {
    const { values, changed, report } = await applied(meter, [{ type: "total", ...on(48, 71), value: 20 }]);
    expect(used(values, 48, 71)).toBe(20);
    expect([changed[0] >= 48, changed.at(-1)]).toEqual([true, reset - 1]);
    expect(used(values, 72, reset - 1)).toBe(used(old, 72, reset - 1));
    expect(report[0]).toMatchObject({
      achieved: 20,
      met: true,
      warning: expect.stringContaining("carries forward"),
    });
  });

  test("in version 1 takes a total for that of its readings", async () => {
    const { total } = await applied(meter, [{ type: "total", ...on(48, 71), value: 342_000 }], {}, 1);
    expect(total(48, 71)).toBeCloseTo(342_000, 6);
  });

  test("in version 1 runs forwards beside an anchor that leaves room for it", async () => {
    const value = rounded(old[100] + 2);
    const { values, changed } = await applied(
      meter,
      [{ type: "anchor", at: 100, value, reach: 24 }],
      shippedNetworks,
      1,
    );
    expect([values[100], falls(values), changed.at(-1) <= 124]).toEqual([value, [reset], true]);
  });

  test("keeps later totals when an earlier one is set, and its locked readings", async () => {
    const { values, report } = await applied(meter, [
      { type: "total", ...on(96, 119), value: 5 },
      { type: "lock", ...on(200, 210) },
      { type: "total", ...on(48, 71), value: "+50%" },
      { type: "anchor", at: 110, value: "+0.5" },
      { type: "regenerate", ...on(40, 220) },
    ]);
    expect(report.map(({ met }) => met)).toEqual([true, true, true, true, true]);
    expect(used(values, 96, 119)).toBe(5);
    expect(used(values, 48, 71)).toBeCloseTo(1.5 * used(old, 48, 71), 1.5);
    expect(falls(values)).toEqual([reset]);
  });

  test("has one typed reading corrected alone, in a gap too", async () => {
    for (const [at, value] of [
      [50, rounded(old[50] + 0.01)],
      [292, 14331],
    ]) {
      const { values, changed } = await applied(meter, [{ type: "anchor", at, value, reach: 0 }]);
      expect([values[at], changed]).toEqual([value, [at]]);
    }
  });

  test("warns of a total that ends in a gap", async () => {
    const { report } = await applied(meter, [{ type: "total", ...on(280, 292), value: 5 }], {});
    expect(report[0].warning).toContain("no reading where the span");
  });

  test.each([0, 90_000])("takes a misreading of %d for no reset, and mends it alone", async (wrong) => {
    const file = datasetOf([{ ...meter.series[0], values: old.with(60, wrong) }]);
    const { values, changed } = await applied(file, [{ type: "total", ...on(48, 71), value: "+10" }], {});
    expect([rounded(values[71] - old[71]), values[60], changed.at(-1)]).toEqual([10, wrong, reset - 1]);
    expect((await applied(file, [{ type: "anchor", at: 60, value: old[60] }], {})).values).toEqual(old);
  });

  test("says so when a drag must reach further back, or later rows make up for a total", async () => {
    const warning = async (edits: unknown[]) => (await applied(meter, edits, {})).report.at(-1).warning;
    expect(await warning([{ type: "anchor", at: 100, value: "-20", reach: 5 }])).toContain(
      "readings before it back to",
    );
    expect(
      await warning([
        { type: "lock", ...on(150) },
        { type: "total", ...on(48, 71), value: "+5" },
      ]),
    ).toContain("make up for it");
  });

  test("drifts in step with its consumption", async () => {
    const { values, report } = await applied(meter, [{ type: "drift", ...on(100, 200), by: -10 }]);
    expect([report[0].met, rounded(values[200] - old[200]), values[100], falls(values)]).toEqual([
      true,
      -10,
      old[100],
      [reset],
    ]);
  });

  test("refuses to run backwards", async () => {
    const edits = [
      { type: "lock", ...on(60) },
      { type: "anchor", at: 50, value: 14_300 },
    ];
    const { message, nearest } = await clashOf(meter, edits);
    expect(message).toContain("never runs backwards");
    expect(nearest).toMatchObject([{ edit: 1, value: old[60] }]);
  });

  test("never runs backwards under any list, and meets what it says that it meets", async () => {
    const random = new Random(4);
    const evaluator = new Evaluator(meter, {});
    const types = [
      "anchor",
      "anchor",
      "total",
      "total",
      "average",
      "scale",
      "offset",
      "drift",
      "trend",
      "lock",
      "fill",
      "regenerate",
      "refine",
    ];
    for (let run = 0; run < Number(process.env.RUNS ?? 1) * 60; run++) {
      const edits = Array.from({ length: 4 }, () => {
        const from = random.integer(270, 420);
        const [span, type] = [on(from, from + random.integer(0, 30)), random.pick(types)];
        const level = bridgeGaps(old)[from];
        const redraw = random.pick([0, 0, 1]);
        if (type === "anchor")
          return {
            type,
            at: from,
            value: rounded(level + random.between(-3, 3)),
            reach: random.pick([0, 9]),
            redraw,
          };
        if (type === "total" || type === "average")
          return { type, ...span, value: random.pick(["+20%", "-100%", 1]), redraw };
        if (type === "trend") return { type, ...span, expression: `${level} + 4 * x` };
        return {
          type,
          ...span,
          ...(["scale", "offset", "drift"].includes(type) && { by: random.pick([0.5, 2, -1]) }),
        };
      });
      const { series, report, refusals } = await evaluator.evaluate(checkEditList({ version: 2, edits }), {
        lenient: true,
      });
      const values = series[0]?.values ?? old;
      expect(falls(values).length, JSON.stringify(edits)).toBeLessThanOrEqual(1);
      edits.forEach(({ type }, index) => {
        const { met, overriddenBy } = report.edits[index];
        const stands = overriddenBy === undefined && !refusals.some(({ edit }) => edit === index);
        if (stands && ["anchor", "total", "average", "lock"].includes(type))
          expect(met, `${index} ${JSON.stringify(edits)}`).toBe(true);
      });
    }
  });
});

describe("an angle", () => {
  const wind = {
    ...seriesOf(weather(400, 0.8).map((noise) => (360 + Math.round(12 * noise)) % 360)),
    kind: "angle",
  };
  const offNorth = (values: Float64Array) => Math.max(...values.map((value) => Math.min(value, 360 - value)));

  test.each([
    { type: "fill", ...on(100, 130), replace: true },
    { type: "regenerate", ...on(100, 200) },
    { type: "extend", steps: 50 },
    { type: "anchor", at: 100, value: 340, reach: 10 },
    { type: "anchor", at: 100, value: 20, reach: 10, redraw: 1 },
    { type: "offset", ...on(100, 200), by: 15 },
  ])("stays near north, within one turn, under a $type", async (edit) => {
    const { values, report, changed } = await applied(datasetOf([wind]), [edit]);
    expect([report[0].met, changed.length > 5]).toEqual([true, true]);
    expect(offNorth(values)).toBeLessThan(70);
    expect(values.every((value) => value >= 0 && value < 360)).toBe(true);
  });
});

test("a percentage stays within its range, unless a target asks for more", async () => {
  const coverage = report("percent_rising");
  const most = async (edits: unknown[], version = 2) =>
    Math.max(...(await applied(coverage, edits, shippedNetworks, version)).values);
  expect(await most([{ type: "extend", steps: 12 }], 1)).toBeLessThanOrEqual(100);
  expect(await most([{ type: "average", ...on(30, 47), value: 99 }])).toBe(100);
  expect(await most([{ type: "scale", ...on(30, 47), by: 1.2 }])).toBe(100);
  expect(await most([{ type: "average", ...on(30, 47), value: 110 }])).toBeGreaterThan(110);
});

test("a stepped series keeps to its levels", async () => {
  const steps = report("setpoint_steps");
  const levels = new Set(steps.series[0].values);
  const { values } = await applied(steps, [{ type: "fill" }], shippedNetworks, 1);
  expect([...new Set(values.subarray(130, 150))]).toEqual([18.5]);
  const redrawn = await applied(steps, [
    { type: "fill" },
    { type: "regenerate" },
    { type: "extend", steps: 20 },
    { type: "anchor", at: 50, value: 30, reach: 3 },
  ]);
  expect([...redrawn.values.keys()].filter((row) => !levels.has(redrawn.values[row]))).toEqual([
    47, 48, 49, 50, 51, 52, 53,
  ]);
  expect(changedRows(values, redrawn.values.subarray(0, values.length)).length).toBeGreaterThan(7);
});

test.each([1, 2])(
  "intermittent demand meets a total with days of its usual sizes, in version %i",
  async (version) => {
    const edits = [
      { type: "extend", steps: 90 },
      { type: "total", ...on(400, 429), value: 25 },
    ];
    const { cells, total } = await applied(report("intermittent"), edits, shippedNetworks, version);
    expect(total(400, 429)).toBe(25);
    expect(Math.max(...cells(400, 429))).toBeLessThanOrEqual(6);
  },
);

test("takes an anchor on a meter whose earlier anchor has come to pass for a misreading", async () => {
  const table = readTable(Buffer.from(FILES.gaps));
  const anchors = [
    [53, 509],
    [42, 573],
    [43, 574],
  ].map(([at, value]) => ({ type: "anchor", column: "north", at, value, reach: 0 }));
  const list = checkEditList({ version: 2, kinds: { north: "cumulative" }, edits: anchors });
  const { series } = await new Evaluator(table, {}).evaluate(list);
  expect(anchors.map(({ at }) => series[0].values[at])).toEqual([509, 573, 574]);
});
