import { expect, test } from "vitest";
import type { Edit } from "../edits/registry.ts";
import { ModelError } from "../errors.ts";
import { readTable } from "../io/read.ts";
import { correlation, mean, standardDeviation } from "../math/vector.ts";
import { shippedNetworks } from "../model/onnx/node.ts";
import { Evaluator } from "./evaluator.ts";
import { changedRows, exactSum, named, solar, together, weather } from "./examples.test-support.ts";

const ROWS = 1500;
/** A hidden regime raises both the price and the sales, and makes buyers three times as touchy. */
const touchy = (row: number) => Math.floor(row / 375) % 2 === 1;
const price = named(
  "price",
  weather(ROWS, 0.7, 1).map((value, row) => value + (touchy(row) ? 1 : -1)),
  3,
);
const sales = named(
  "sales",
  weather(ROWS, 0.5, 2).map(
    (noise, row) => 0.7 * noise - price.values[row] * (touchy(row) ? 3 : 1) + (touchy(row) ? 10 : -10),
  ),
  3,
);
const table = [price, sales];
const whatIf: Edit = { type: "whatif", column: "sales", drivers: ["price"] };
const dearer = (from: number): Edit => ({
  type: "offset",
  column: "price",
  from,
  to: from + 47,
  by: 1,
  reach: 0,
});
const movedAt = (values: Float64Array, from: number) =>
  values.slice(from, from + 48).map((value, i) => value - sales.values[from + i]);

test.each(["here", "general"])("unchanged drivers return the original exactly (%s)", async (view) => {
  const edits = [
    { ...whatIf, view },
    { ...dearer(500), by: 0 },
  ] as Edit[];
  expect((await together(table, edits)).report.changed).toBe(0);
});

test.each(["regression", "catsg"] as const)(
  "the target answers as its regime does, against the correlation, and never before the change (%s)",
  async (method) => {
    for (const [from, slope] of [
      [530, -3],
      [920, -1],
    ]) {
      const { values } = await together(table, [{ ...whatIf, method }, dearer(from)]);
      // One slope for the whole file would be off by 1.
      expect(Math.abs(mean(movedAt(values.sales, from)) - slope)).toBeLessThan(0.55);
      expect(changedRows(sales.values, values.sales)[0]).toBe(from);
    }
  },
);

test("what would have happened keeps the series' noise; what generally happens draws it afresh", async () => {
  const run = async (view: string, seed: number) =>
    movedAt(
      (await together(table, [{ ...whatIf, view } as Edit, dearer(530)], shippedNetworks, seed)).values.sales,
      530,
    );
  expect(await run("here", 1)).toEqual(await run("here", 2));
  // A change that takes the old noise out runs against it.
  const noise = weather(ROWS, 0.5, 2).subarray(530, 578);
  expect(Math.abs(correlation(await run("here", 1), noise))).toBeLessThan(0.3);
  const [first, second] = [await run("general", 1), await run("general", 2)];
  expect(standardDeviation(first.map((value, i) => value - second[i]))).toBeGreaterThan(0.5);
  expect(correlation(first, noise)).toBeLessThan(-0.3);
  expect(mean(first)).toBeLessThan(0);
});

test("editing the target never moves a driver, even when they are linked", async () => {
  const edits: Edit[] = [
    whatIf,
    { type: "link", columns: ["price", "sales"] },
    { type: "anchor", column: "sales", at: 500, value: 40 },
  ];
  expect((await together(table, edits)).values.price).toEqual(price.values);
});

test("the target's own constraints hold, and a chain of what-ifs passes the change on", async () => {
  const income = named(
    "income",
    weather(ROWS, 0.3, 5).map((noise, row) => 2 * sales.values[row] + 0.1 * noise),
    3,
  );
  const { values } = await together(
    [income, ...table],
    [
      { type: "whatif", column: "income", drivers: ["sales"] },
      whatIf,
      dearer(530),
      { type: "total", column: "sales", from: 530, to: 539, value: 20 },
    ],
  );
  expect(exactSum(values.sales, 3, 530, 539)).toBe(20_000n);
  expect(values.income[560] - income.values[560]).toBeCloseTo(2 * (values.sales[560] - sales.values[560]), 0);
});

test("nights stay at zero when a driver lifts the days", async () => {
  const clear = named("clear", weather(24 * 40, 0.8, 4), 3);
  const sun = solar(40);
  const power = {
    ...sun,
    name: "power",
    values: sun.values.map((value, row) => Math.round(value * (2 + Math.tanh(clear.values[row])))),
  };
  const { values } = await together(
    [{ ...clear, time: sun.time }, power],
    [
      { type: "whatif", column: "power", drivers: ["clear"] },
      { type: "offset", column: "clear", from: 480, to: 575, by: 1 },
    ],
  );
  expect(mean(values.power.subarray(480, 576))).toBeGreaterThan(1.1 * mean(power.values.subarray(480, 576)));
  expect(values.power.filter((value, row) => value !== 0 && row % 24 < 6)).toHaveLength(0);
});

test("a driver without an effect moves nothing, and the report says so", async () => {
  const flat = named("price", new Float64Array(ROWS).fill(2));
  const { values, report } = await together([flat, sales], [whatIf, dearer(500)]);
  expect(values.sales).toEqual(sales.values);
  expect(report.edits[0].warning).toContain('no response of "sales"');
});

test("a circle of drivers is refused", async () => {
  const back: Edit = { type: "whatif", column: "price", drivers: ["sales"] };
  await expect(together(table, [whatIf, back])).rejects.toThrow(
    /Edit 2 \(whatif\): "price" would drive itself/,
  );
});

test("if its network fails, the regression answers and the denoiser stays in use", async () => {
  const text = [
    "price,sales",
    ...Array.from(price.values, (value, row) => `${value},${sales.values[row]}`),
  ].join("\n");
  const lost: string[] = [];
  const networks = { ...shippedNetworks, whatif: () => Promise.reject(new ModelError("no file", "whatif")) };
  const evaluator = new Evaluator(readTable(new TextEncoder().encode(text)), networks, {
    onModelLost: ({ network }) => lost.push(network),
  });
  const edits: Edit[] = [
    { ...whatIf, method: "catsg" },
    dearer(530),
    { type: "regenerate", column: "sales", from: 100, to: 130 },
  ];
  const { series } = await evaluator.evaluate({ version: 1, edits });
  expect(lost).toEqual(["whatif"]);
  const expected = await together(table, edits, { denoiser: shippedNetworks.denoiser });
  expect(series.find(({ name }) => name === "sales")?.values).toEqual(expected.values.sales);
});
