import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { datasetOf } from "../data/dataset.ts";
import type { Series } from "../data/series.ts";
import type { Edit } from "../edits/registry.ts";
import { ConflictError, InputError } from "../errors.ts";
import { Random } from "../math/random.ts";
import { correlation, mean } from "../math/vector.ts";
import { describeRule, findRules } from "../model/link/rules.ts";
import { shippedNetworks } from "../model/onnx/node.ts";
import { Evaluator } from "./evaluator.ts";
import { changedRows, exactSum, HOUR, named, seriesOf, together, weather } from "./examples.test-support.ts";

const ROWS = 1200;
const heat = named(
  "heat",
  weather(ROWS, 0.95, 1).map((value) => 20 + 5 * value),
  2,
);
const load = named(
  "load",
  weather(ROWS, 0.6, 2).map((noise, row) => 100 + 3 * heat.values[Math.max(0, row - 3)] + noise),
  2,
);
const stranger = named("stranger", weather(ROWS, 0.9, 3), 3);
const table = [heat, load, stranger];
const link = (...columns: Series[]): Edit => ({ type: "link", columns: columns.map(({ name }) => name) });
const warmer: Edit = { type: "offset", column: "heat", from: 500, to: 599, by: 4, reach: 0 };
const withGap = (series: Series, first = 700, end = 748): Series => ({
  ...series,
  values: series.values.slice().fill(NaN, first, end),
});
const errorOf = (values: Float64Array, truth: Series, first = 700, end = 748) =>
  mean(values.subarray(first, end).map((value, i) => Math.abs(value - truth.values[first + i])));

describe("following", () => {
  test("a linked column answers by the file's own slope and delay; others keep their values", async () => {
    const { values } = await together(table, [warmer, link(heat, load)]);
    const moved = values.load.map((value, row) => value - load.values[row]);
    expect(mean(moved.subarray(530, 600))).toBeCloseTo(12, 0);
    expect(Math.abs(moved[501])).toBeLessThan(1.5);
    expect(moved[504]).toBeGreaterThan(10);
    expect(changedRows(load.values, values.load).every((row) => row >= 500 && row < 650)).toBe(true);
    expect(values.stranger).toEqual(stranger.values);
  });

  test("a link alone changes nothing, and a linked column without a relation stays", async () => {
    expect((await together(table, [link(...table)])).report.changed).toBe(0);
    expect((await together(table, [warmer, link(...table)])).values.stranger).toEqual(stranger.values);
  });

  test("the follower's own locks and constraints hold, in any order of the list", async () => {
    const edits: Edit[] = [
      warmer,
      link(heat, load),
      { type: "lock", column: "load", from: 520, to: 529 },
      { type: "total", column: "load", from: 540, to: 559, value: 3100 },
      { type: "anchor", column: "load", at: 580, value: 150 },
      { type: "bounds", column: "load", from: 590, to: 620, max: 165 },
    ];
    const { values, report } = await together(table, edits);
    expect(report.edits.map(({ met }) => met)).toEqual(edits.map(() => true));
    expect(values.load.subarray(520, 530)).toEqual(load.values.subarray(520, 530));
    expect([exactSum(values.load, 2, 540, 559), values.load[580]]).toEqual([310_000n, 150]);
    expect(values.load[510]).toBeGreaterThan(load.values[510] + 8);
    expect((await together(table, edits.toReversed())).values).toEqual(values);
  });

  test("two columns scaled alike are not scaled twice", async () => {
    const scale = (column: string): Edit => ({
      type: "scale",
      column,
      from: 300,
      to: 399,
      by: 1.1,
      reach: 0,
    });
    const { values } = await together(table, [scale("heat"), scale("load"), link(heat, load)]);
    expect(values.load[350]).toBeCloseTo(1.1 * load.values[350], 1);
  });

  test("an engine that has run other lists gives what a fresh one gives", async () => {
    const columns = [withGap(heat, 560, 580), withGap(load), stranger];
    const evaluator = new Evaluator(datasetOf(columns), shippedNetworks);
    const fills: Edit[] = ["heat", "load"].map((column) => ({ type: "fill", column }));
    const total: Edit = { type: "total", column: "load", from: 540, to: 559, value: 3100 };
    for (const edits of [
      [total, ...fills],
      [warmer, total, fills[1], link(heat, load)],
      [{ ...warmer, by: 1 }, total, ...fills, link(heat, load)],
    ]) {
      const list = { version: 1, edits } as const;
      expect(await evaluator.evaluate(list)).toEqual(
        await new Evaluator(datasetOf(columns), shippedNetworks).evaluate(list),
      );
    }
  });

  test("ids of a long table are matched by their times", async () => {
    const hourly = { ...seriesOf(heat.values, 2, HOUR), name: "heat" };
    const whole = seriesOf(load.values, 2, HOUR);
    const time = whole.time && { instants: whole.time.instants.subarray(100), offsets: null };
    const later = { ...whole, name: "load", values: whole.values.subarray(100), time };
    const { values } = await together([hourly, later], [warmer, link(hourly, later)]);
    expect(values.load[450] - later.values[450]).toBeCloseTo(12, 0);
    expect(values.load[550]).toBe(later.values[550]);
  });
});

describe("drawing", () => {
  const fill: Edit = { type: "fill", column: "load", mode: "likely" };

  test("neighbours fill a lost sensor, and are not changed by it", async () => {
    const columns = [heat, withGap(load), stranger];
    const [alone, linked] = [
      await together(columns, [fill]),
      await together(columns, [fill, link(...table)]),
    ];
    expect(errorOf(linked.values.load, load)).toBeLessThan(0.3 * errorOf(alone.values.load, load));
    expect(linked.values.heat).toEqual(heat.values);
  });

  test("the order of the columns does not matter", async () => {
    const twin = named(
      "twin",
      load.values.map((value, row) => value + 3 * stranger.values[row]),
      2,
    );
    const columns = [heat, withGap(load), twin];
    const results = [columns, columns.toReversed()].map((order) => together(order, [fill, link(...order)]));
    expect((await results[0]).values).toEqual((await results[1]).values);
  });

  test.each([
    ["unrelated", stranger],
    ["constant", named("flat", new Float64Array(ROWS).fill(3))],
    ["nearly empty", withGap({ ...heat, name: "sparse" }, 3, ROWS)],
    ["missing at the same time", withGap(heat)],
  ])("a companion that is %s leaves the fill as it was", async (_, companion) => {
    const columns = [withGap(load), companion];
    expect((await together(columns, [fill, link(...columns)])).values).toEqual(
      (await together(columns, [fill])).values,
    );
  });

  test("columns that share a gap are filled with one story", async () => {
    const columns = [withGap(heat, 700, 800), withGap(load, 700, 800)];
    const fills = columns.map(({ name }): Edit => ({ type: "fill", column: name }));
    const { values } = await together(columns, [...fills, link(...columns)]);
    expect(correlation(values.heat.subarray(700, 797), values.load.subarray(703, 800))).toBeGreaterThan(0.9);
  });

  test.each([1, 2, 3])("new takes keep the correlation between columns (seed %i)", async (seed) => {
    const loose = named(
      "loose",
      weather(ROWS, 0.9, 9).map((noise, row) => 50 + heat.values[row] + 4 * noise),
      2,
    );
    const takes = [heat, loose].map(
      ({ name }): Edit => ({ type: "regenerate", column: name, from: 300, to: 359 }),
    );
    const span = (values: Float64Array) => values.subarray(300, 360);
    for (const edits of [takes, takes.slice(1)]) {
      const { values } = await together([heat, loose], [...edits, link(heat, loose)], shippedNetworks, seed);
      const before = correlation(span(heat.values), span(loose.values));
      expect(Math.abs(correlation(span(values.heat), span(values.loose)) - before)).toBeLessThan(0.1);
      expect(errorOf(values.loose, loose, 300, 360)).toBeGreaterThan(0.8);
    }
  });
});

describe("rules", () => {
  const counts = (name: string, seed: number) =>
    named(
      name,
      weather(300, 0.8, seed).map((value) => 200 * Math.exp(0.4 * value)),
    );
  const [north, south, web] = [counts("north", 4), counts("south", 5), counts("web", 6)];
  const sumOf = (name: string, ...parts: Series[]) =>
    named(
      name,
      north.values.map((_, row) => parts.reduce((total, { values }) => total + values[row], 0)),
    );
  const shops = sumOf("shops", north, south);
  const sales = [north, south, shops, web, sumOf("all", shops, web)];
  const random = new Random(3);
  const close = named(
    "close",
    weather(300, 0.99, 7).map((value) => 100 + 10 * value),
    2,
  );
  const open = named(
    "open",
    close.values.map((value) => value + random.normal()),
    2,
  );
  const beyond = (pick: typeof Math.max, sign: number) =>
    close.values.map((value, row) => pick(value, open.values[row]) + sign * Math.max(0, random.normal()));
  const prices = [open, named("high", beyond(Math.max, 1), 2), named("low", beyond(Math.min, -1), 2), close];
  const expectSums = ({ north, south, shops, web, all }: Record<string, Float64Array>) => {
    expect(shops).toEqual(north.map((value, row) => value + south[row]));
    expect(all).toEqual(shops.map((value, row) => value + web[row]));
  };

  test("sums, copies and orders are found, and nothing else", () => {
    const found = (columns: Series[]) => findRules(columns).map(describeRule).sort();
    expect(found([north, south, shops, web, { ...web, name: "copy" }])).toEqual([
      "copy = web",
      "shops = north + south",
    ]);
    expect(found(sales)).toEqual(["all = shops + web", "shops = north + south"]);
    expect(found(prices)).toEqual(["close ≤ high", "low ≤ close", "low ≤ open", "open ≤ high"]);
    expect(found([...table, named("flat", new Float64Array(ROWS))])).toEqual([]);
  });

  test("a gap in a part is filled with just what the total leaves", async () => {
    const columns = [withGap(north, 100, 120), south, shops];
    const { values, report } = await together(columns, [{ type: "fill", column: "north" }, link(...columns)]);
    expect([values.north, values.south, values.shops]).toEqual([north.values, south.values, shops.values]);
    expect(report.edits[1].rules).toEqual(["shops = north + south"]);
  });

  test("without following, only the total moves with its part", async () => {
    const edits: Edit[] = [
      { type: "anchor", column: "north", at: 50, value: 900 },
      { ...link(...sales), follow: false } as Edit,
    ];
    const { values } = await together(sales, edits);
    expectSums(values);
    expect([values.south, values.web]).toEqual([south.values, web.values]);
  });

  test("nested sums hold beside every column's own constraints", async () => {
    const place = fc.record({
      column: fc.constantFrom(...sales),
      from: fc.integer({ min: 80, max: 140 }),
      rows: fc.integer({ min: 8, max: 40 }),
    });
    const kinds = ["anchor", "total", "scale", "regenerate"];
    const edit = fc
      .tuple(place, fc.constantFrom(...kinds), fc.constantFrom(0.9, 1.15))
      .map(([{ column, from, rows }, type, by]) => {
        const span = { type, column: column.name, from, to: from + rows };
        if (type === "anchor")
          return { type, column: column.name, at: from, value: Math.round(by * column.values[from]) };
        return type === "total"
          ? { ...span, value: by > 1 ? "+8%" : "-8%" }
          : type === "scale"
            ? { ...span, by }
            : span;
      }) as fc.Arbitrary<Edit & { column: string }>;
    const lists = fc.uniqueArray(edit, { minLength: 1, maxLength: 2, selector: ({ column }) => column });
    await fc.assert(
      fc.asyncProperty(lists, fc.boolean(), async (edits, follow) => {
        const { values, report } = await together(
          sales,
          [...edits, { ...link(...sales), follow } as Edit],
          {},
        );
        expectSums(values);
        expect(report.edits.filter(({ type, met }) => !met && type !== "scale")).toEqual([]);
      }),
      { seed: 1, numRuns: 150 },
    );
  });

  test("totals on every column hold if they agree, and are refused if they do not", async () => {
    const total = (column: string, value: number, to = 69): Edit => ({
      type: "total",
      column,
      from: 40,
      to,
      value,
    });
    const columns = [north, south, shops];
    const run = (...edits: Edit[]) => together(columns, [...edits, link(...columns)]);
    for (const last of [total("shops", 13_000), total("shops", 30_000, 99)]) {
      const { values, report } = await run(total("north", 7000), total("south", 6000), last);
      expect(values.shops).toEqual(values.north.map((value, row) => value + values.south[row]));
      expect(report.edits.every(({ met }) => met)).toBe(true);
    }
    const refused = run(total("north", 7000), total("south", 6000), total("shops", 14_000));
    await expect(refused).rejects.toThrow(ConflictError);
    await expect(refused).rejects.toThrow("shops = north + south");
  });

  test.each([130, 70])("a close of %i stays between the low and the high", async (value) => {
    const { values } = await together(prices, [
      { type: "anchor", column: "close", at: 150, value },
      link(...prices),
    ]);
    expect(values.close[150]).toBe(value);
    const inside = (row: number) =>
      [values.open[row], values.close[row]].every((one) => values.low[row] <= one && one <= values.high[row]);
    expect([...values.low.keys()].filter((row) => !inside(row))).toEqual([]);
  });
});

test.each([
  [{ type: "link", columns: ["heat", "laod"] }, /Edit 1 \(link\).*"load"/],
  [{ type: "link", columns: ["heat", "heat"] }, /two different columns/],
])("a bad link is refused with its cause", async (edit, message) => {
  const refused = together(table, [edit as Edit]);
  await expect(refused).rejects.toThrow(InputError);
  await expect(refused).rejects.toThrow(message);
});
