import fc from "fast-check";
import { expect, test } from "vitest";
import type { Edit } from "../edits/registry.ts";
import { Random } from "../math/random.ts";
import { correlation, rootMeanSquare, standardDeviation } from "../math/vector.ts";
import { COMPONENTS, type Component, decompose } from "../model/components/decompose.ts";
import { describeComponents } from "../model/components/describe.ts";
import { seasonalityOf } from "../model/components/shifts.ts";
import { analyse, deepestLevel, synthesise } from "../model/components/wavelet.ts";
import { shippedNetworks } from "../model/onnx/node.ts";
import { changedRows, exactSum, HOUR, seriesOf, solar, together, weather } from "./examples.test-support.ts";

const ROWS = 1440;
const truth = {
  trend: new Float64Array(ROWS).map((_, row) => 100 + 0.02 * row + 3 * Math.sin(row / 90)),
  season: new Float64Array(ROWS).map(
    (_, row) => 10 * Math.sin((row * Math.PI) / 12) + 4 * Math.cos((row * Math.PI) / 4),
  ),
  detail: weather(ROWS, 0.1).map((value) => 2 * value),
};
const series = seriesOf(
  truth.trend.map((value, row) => value + truth.season[row] + truth.detail[row]),
  3,
  HOUR,
);
const cycles = seasonalityOf(series.values, series.time);
const parts = decompose(series.values, cycles);
const gap = (a: Float64Array, b: Float64Array) => rootMeanSquare(a.map((value, i) => value - b[i]));
const span = { from: 400, to: 783 };
const within = (values: Float64Array) => values.subarray(span.from, span.to + 1);

test("the components add up, are near the true ones, and are described as they are", () => {
  expect(
    gap(
      parts.trend.map((value, row) => value + parts.season[row] + parts.detail[row]),
      series.values,
    ),
  ).toBeLessThan(1e-9);
  for (const component of COMPONENTS) expect(gap(parts[component], truth[component])).toBeLessThan(1);
  const words = describeComponents(parts, cycles.periods);
  expect([words.trend[1], words.trend[2], words.season[0], words.detail[1]]).toEqual([
    "steady",
    "soaring",
    "strong",
    "random",
  ]);
});

test.each<[Component, Edit]>([
  ["season", { type: "scale", from: 0, to: ROWS - 1, by: 1.5, component: "season" }],
  ["detail", { type: "scale", from: 0, to: ROWS - 1, by: 0.5, component: "detail" }],
  ["trend", { type: "offset", from: 700, to: 700, by: 20, reach: 300, component: "trend" }],
])("changing the %s leaves the others alone", async (changed, edit) => {
  const { values, report } = await together([series], [edit]);
  const after = decompose(values.value, cycles);
  const moved = gap(after[changed], parts[changed]);
  expect(moved).toBeGreaterThan(0.8);
  for (const other of COMPONENTS.filter((one) => one !== changed))
    expect(gap(after[other], parts[other])).toBeLessThan(0.15 * moved);
  expect(report.edits[0].met).toBe(true);
});

test("wavelets within a span are orthonormal at any length", () => {
  fc.assert(
    fc.property(fc.integer({ min: 12, max: 400 }), (length) => {
      const bands = analyse(new Random(length).normals(length), deepestLevel(length));
      analyse(synthesise(bands, length), bands.length - 1).forEach((band, level) => {
        expect(gap(band, bands[level])).toBeLessThan(1e-9);
      });
    }),
    { seed: 1 },
  );
});

test.each([shippedNetworks, {}])(
  "keeping trend and season redraws the detail alone, as lively as it was",
  async (networks) => {
    const edit: Edit = { type: "regenerate", ...span, keep: ["trend", "season"] };
    const takes = [
      (await together([series], [edit], networks, 1)).values.value,
      (await together([series], [edit], networks, 2)).values.value,
    ];
    const [first, second, before] = [...takes, series.values].map((values) =>
      analyse(within(values.map((value, row) => value - truth.season[row])), 4),
    );
    for (const level of [2, 3, 4])
      expect((gap(first[level], before[level]) / rootMeanSquare(before[level])) ** 2).toBeLessThan(1e-4);
    for (const level of [0, 1]) {
      expect(Math.abs((rootMeanSquare(first[level]) / rootMeanSquare(before[level])) ** 2 - 1)).toBeLessThan(
        0.2,
      );
      expect(Math.abs(correlation(first[level], second[level]))).toBeLessThan(0.4);
    }
    expect(changedRows(series.values, takes[0]).every((row) => row >= span.from && row <= span.to)).toBe(
      true,
    );
  },
);

test("keeping the detail moves the series smoothly", async () => {
  const { values } = await together([series], [{ type: "regenerate", ...span, keep: ["detail", "season"] }]);
  const moves = within(values.value.map((value, row) => value - series.values[row]));
  expect(standardDeviation(moves)).toBeGreaterThan(0.5);
  expect(correlation(moves.subarray(1), moves.subarray(0, -1))).toBeGreaterThan(0.95);
});

test("locks, nights, gaps and totals hold in a take that keeps its trend", async () => {
  const sun = solar(40);
  sun.values.fill(NaN, 420, 424);
  const { values } = await together(
    [sun],
    [
      { type: "regenerate", ...span, keep: ["trend"] },
      { type: "lock", from: 500, to: 520 },
      { type: "total", from: 600, to: 700, value: 1000 },
    ],
  );
  const changed = changedRows(sun.values, values.value);
  expect(changed.length).toBeGreaterThan(120);
  expect(
    changed.filter((row) => row % 24 < 6 || (row >= 500 && row <= 520) || !(values.value[row] >= 0)),
  ).toEqual([]);
  expect(exactSum(values.value, 2, 600, 700)).toBe(100_000n);
});

test("keeping everything changes nothing and says so; too short a span is refused", async () => {
  const { report } = await together([series], [{ type: "regenerate", ...span, keep: [...COMPONENTS] }]);
  expect([report.changed, report.edits[0].warning]).toEqual([0, expect.stringContaining("no component but")]);
  await expect(together([series], [{ type: "regenerate", from: 5, to: 9, keep: ["trend"] }])).rejects.toThrow(
    "needs 12 rows",
  );
});
