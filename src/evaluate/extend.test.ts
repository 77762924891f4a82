import { describe, expect, test } from "vitest";
import type { Series } from "../data/series.ts";
import type { Edit } from "../edits/registry.ts";
import { InputError } from "../errors.ts";
import { exportResult } from "../export/export.ts";
import { readTable } from "../io/read.ts";
import { Random } from "../math/random.ts";
import { correlation, differences, mean, standardDeviation } from "../math/vector.ts";
import type { Networks } from "../model/networks/networks.ts";
import { shippedNetworks } from "../model/onnx/node.ts";
import { Evaluator } from "./evaluator.ts";
import {
  exactSum,
  HOUR,
  named,
  seriesOf,
  solar,
  together,
  traffic,
  weather,
} from "./examples.test-support.ts";

/** The series with its last rows yet to come. */
const upTo = (series: Series, steps: number): Series => ({
  ...series,
  values: series.values.slice().fill(NaN, -steps),
  appended: steps,
});
const errorOf = (guess: Float64Array, truth: Float64Array) =>
  mean(guess.map((value, i) => Math.abs(value - truth[i])));
const roads = traffic(42);

async function exported(text: string, edits: Edit[], networks: Networks = shippedNetworks) {
  const table = readTable(new TextEncoder().encode(text));
  const evaluator = new Evaluator(table, networks);
  const list = { version: 1, edits } as const;
  const result = await evaluator.evaluate(list);
  const { bytes } = exportResult(table, await evaluator.datasetFor(list), list, result, { format: "text" });
  return { text: new TextDecoder().decode(bytes), table: readTable(bytes), report: result.report };
}

describe("extending", () => {
  test.each([shippedNetworks, {}])(
    "beats repeating the last day, within a band that it fits",
    async (networks) => {
      const { values, report } = await together(
        [upTo(roads, 72)],
        [{ type: "extend", steps: 72, mode: "likely" }],
        networks,
      );
      const truth = roads.values.subarray(-72);
      const yesterday = truth.map((_, lead) => roads.values[roads.values.length - 96 + (lead % 24)]);
      expect(errorOf(values.value.subarray(-72), truth)).toBeLessThan(0.5 * errorOf(yesterday, truth));
      expect(values.value.subarray(0, -72)).toEqual(roads.values.subarray(0, -72));
      const [{ low, high, summary }] = report.edits[0].forecasts ?? [];
      const inside = truth.filter((value, i) => low[i] <= value && value <= high[i]).length / 72;
      expect(inside).toBeGreaterThan(0.6);
      expect(inside).toBeLessThan(0.99);
      expect(summary).toMatch(/^In \d+ backtests on this file .* \d+% less than/);
    },
  );

  const months = Array.from({ length: 60 }, (_, i) =>
    new Date(Date.UTC(2019, i + 1, 0)).toISOString().slice(0, 10),
  );
  const sales = weather(60, 0.3).map((noise, i) =>
    Math.round(80_000 + 200 * i + 15_000 * Math.sin(i * 0.5236) + 2000 * noise),
  );
  const ledger = `month,sales,staff\n${months.map((month, i) => `${month},${sales[i]},${10 + (i % 3)}\n`).join("")}`;

  test("next year totals 1.2 million with a peak in a given month, and the past keeps its bytes", async () => {
    const { text, table, report } = await exported(ledger, [
      { type: "total", column: "sales", from: "2024-01-01", to: "2024-12-31", value: 1_200_000 },
      { type: "anchor", column: "sales", at: "2024-02-29", value: 150_000 },
      { type: "extend", steps: 12 },
      { type: "lock", column: "sales", from: "2024-12-31", to: "2024-12-31" },
    ]);
    expect(text.startsWith(ledger)).toBe(true);
    expect(text).toMatch(/\n2024-02-29,150000,\d+\n2024-03-31,\d+,\d+\n/);
    expect(exactSum(table.series[0].values, 0, 60, 71)).toBe(1_200_000n);
    expect(report.edits.map(({ met }) => met)).toEqual([true, true, true, true]);
  });

  test("a named column is extended alone, and a fill leaves the new rows to it", async () => {
    const { text } = await exported(ledger, [
      { type: "extend", column: "sales", steps: 2 },
      { type: "fill", column: "staff" },
    ]);
    expect(text.slice(ledger.length)).toMatch(/^2024-01-31,\d+,\n2024-02-29,\d+,\n$/);
  });

  test("no steps change nothing", async () => {
    expect((await exported(ledger, [{ type: "extend", steps: 0 }])).text).toBe(ledger);
  });

  test.each([1, 2, 5])("%i values are repeated, with a word of warning", async (rows) => {
    const { table, report } = await exported(`n\n${[3, 9, 4, 8, 6].slice(-rows).join("\n")}\n`, [
      { type: "extend", steps: 3 },
    ]);
    expect([...table.series[0].values.subarray(rows)]).toEqual([6, 6, 6]);
    expect(report.edits[0].warning).toContain("too little history");
  });

  test.each([
    ["constant", new Float64Array(80).fill(4)],
    ["a straight line", new Float64Array(80).map((_, row) => 2 * row)],
  ])("a series that is %s stays so", async (_, values) => {
    const series = seriesOf(values);
    const result = await together([upTo(series, 10)], [{ type: "extend", steps: 10 }]);
    expect(errorOf(result.values.value.subarray(-10), series.values.subarray(-10))).toBeLessThan(0.6);
  });

  test("gaps, at the end too, stay gaps", async () => {
    const gappy = upTo(roads, 24);
    gappy.values.fill(NaN, -30).fill(NaN, 900, 920);
    const { values } = await together([gappy], [{ type: "extend", steps: 24, mode: "likely" }]);
    expect(values.value.subarray(0, -24)).toEqual(gappy.values.subarray(0, -24));
    expect(correlation(values.value.subarray(-24), roads.values.subarray(-24))).toBeGreaterThan(0.95);
  });

  test("a long take keeps its nights, its level and its liveliness", async () => {
    const sun = solar(90);
    const { values } = await together([upTo(sun, 1200)], [{ type: "extend", steps: 1200 }]);
    const [late, real] = [values.value.subarray(-480), sun.values.subarray(-480)];
    expect(late.filter((value, row) => value !== 0 && row % 24 < 6)).toHaveLength(0);
    const noonsOf = (all: Float64Array) => all.filter((_, row) => row % 24 === 12);
    expect(mean(late) / mean(real)).toBeCloseTo(1, 0);
    expect(standardDeviation(noonsOf(late)) / standardDeviation(noonsOf(real))).toBeGreaterThan(0.4);
  });

  /** Daily, with showers on a third of the days of each year's first half, and none in its second. */
  const rain = (years: number): Float64Array => {
    const random = new Random(6);
    return new Float64Array(365 * years).map((_, day) =>
      day % 365 < 182 && random.chance(0.33) ? Math.ceil(-8 * Math.log(random.uniform())) : 0,
    );
  };

  test("a take of rain keeps its total, its dry days and its dry season", async () => {
    const series = seriesOf(rain(8), 0, 24 * HOUR);
    const { values } = await together([upTo(series, 730)], [{ type: "extend", steps: 730 }]);
    const [take, real] = [values.value.subarray(-730), series.values.subarray(0, -730)];
    const wetShare = (all: Float64Array) => mean(all.map(Math.sign));
    for (const measure of [mean, wetShare])
      expect(Math.abs(measure(take) / measure(real) - 1)).toBeLessThan(0.3);
    expect(take.filter((value, day) => value > 0 && day % 365 > 215 && day % 365 < 335)).toHaveLength(0);
  });

  test("a sparse series that has ended is not revived", async () => {
    const series = seriesOf(rain(5).fill(0, 2 * 365), 0, 24 * HOUR);
    const { values } = await together([upTo(series, 365)], [{ type: "extend", steps: 365 }]);
    expect(mean(values.value.subarray(-365))).toBeLessThan(0.1 * mean(series.values.subarray(0, 730)));
  });

  test("linked columns get one future between them, and keep their sum", async () => {
    const heat = named(
      "heat",
      weather(900, 0.9, 1).map((value) => 40 + 5 * value),
    );
    const load = named(
      "load",
      weather(900, 0.3, 2).map((noise, row) => 3 * heat.values[row] + noise),
    );
    const columns = [
      heat,
      load,
      named(
        "sum",
        heat.values.map((value, row) => value + load.values[row]),
      ),
    ].map((one) => upTo(one, 60));
    const extend: Edit = { type: "extend", steps: 60 };
    const { values } = await together(columns, [extend, { type: "link", columns: ["heat", "load", "sum"] }]);
    const steps = (name: string) => differences(values[name].subarray(-60));
    expect(correlation(steps("heat"), steps("load"))).toBeGreaterThan(0.8);
    expect(values.sum).toEqual(values.heat.map((value, row) => value + values.load[row]));
  });

  test("uneven steps call on the learned potentials", async () => {
    const random = new Random(4);
    const instants = new Float64Array(200);
    for (let row = 1; row < instants.length; row++)
      instants[row] = instants[row - 1] + HOUR * random.between(0.2, 3);
    const series = { ...seriesOf(weather(200, 0.95), 3), time: { instants, offsets: null } };
    let calls = 0;
    const potentials: Networks["potentials"] = (batch) => {
      calls++;
      return shippedNetworks.potentials(batch);
    };
    const { values } = await together([upTo(series, 5)], [{ type: "extend", steps: 5, mode: "likely" }], {
      potentials,
    });
    expect(calls).toBeGreaterThan(5);
    expect(Math.abs(values.value[195] - series.values[194])).toBeLessThan(0.4);
  });
});

describe("refining", () => {
  const [from, to] = [roads.values.length - 48, roads.values.length - 1];
  const truth = roads.values.subarray(from);
  const refine: Edit = { type: "refine", from, to };
  const holding = (source: Float64Array): Series => {
    const values = roads.values.slice();
    values.set(source.map(Math.round), from);
    return { ...roads, values };
  };
  const flat = truth.map(() => mean(roads.values.subarray(from - 168, from)));

  test("a flat forecast gets the history's shape, and nothing else changes", async () => {
    const { values } = await together([holding(flat)], [refine]);
    expect(errorOf(values.value.subarray(from), truth)).toBeLessThan(0.5 * errorOf(flat, truth));
    expect(values.value.subarray(0, from)).toEqual(roads.values.subarray(0, from));
  });

  test("a level shift that the forecast knows of survives", async () => {
    const lastWeek = roads.values.slice(from - 168, from - 120);
    const levelOf = async (by: number) =>
      mean(
        (await together([holding(lastWeek.map((value) => value + by))], [refine])).values.value.subarray(
          from,
        ),
      );
    expect((await levelOf(1500)) - (await levelOf(0))).toBeGreaterThan(0.8 * 1500);
  });

  test("a sketch over an extension is the rough forecast, and hard constraints still hold", async () => {
    const { values, report } = await together(
      [upTo(roads, 48)],
      [
        { type: "extend", steps: 48 },
        { type: "trend", from, to, points: [[from, 5000]] },
        refine,
        { type: "anchor", at: from + 12, value: 7000 },
      ],
    );
    expect(mean(values.value.subarray(from))).toBeGreaterThan(4000);
    expect(correlation(values.value.subarray(from), truth)).toBeGreaterThan(0.6);
    expect([values.value[from + 12], report.edits[3].met]).toEqual([7000, true]);
  });

  test.each([
    [roads, { type: "refine", from: 3, to: 40 }, /too little history/],
    [upTo(roads, 48), refine, /no values in this span/],
    [roads, { type: "refine", from: 0, to: 40 }, /too little history/],
  ])("what cannot be refined is refused with its cause", async (series, edit, message) => {
    const refused = together([series], [edit as Edit]);
    await expect(refused).rejects.toThrow(InputError);
    await expect(refused).rejects.toThrow(message);
  });
});
