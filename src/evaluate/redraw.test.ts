import { describe, expect, it } from "vitest";
import { datasetOf } from "../data/dataset.ts";
import { checkEditList } from "../edits/parse.ts";
import { correlation, differences, mean, minus, standardDeviation, sum } from "../math/vector.ts";
import { shippedNetworks } from "../model/onnx/node.ts";
import { Evaluator, type Frame } from "./evaluator.ts";
import { changedRows, HOUR, seriesOf, solar, weather } from "./examples.test-support.ts";

const shape = (row: number) => 500 + 150 * Math.sin((2 * Math.PI * row) / 24);
const load = seriesOf(
  weather(1200, 0.6).map((noise, row) => shape(row) + 30 * noise),
  1,
  HOUR,
);
const evaluators = new Map();
async function applied(
  edits: unknown[],
  { series = load, networks = shippedNetworks, seed = 0, onStep } = {},
) {
  const key = networks === shippedNetworks ? series : series.values;
  if (!evaluators.has(key)) evaluators.set(key, new Evaluator(datasetOf([series]), networks));
  const result = await evaluators.get(key).evaluate(checkEditList({ version: 2, seed, edits }), { onStep });
  return result.series[0].values as Float64Array;
}
const span = { from: 600, to: 695 };
const inSpan = (values: Float64Array) => values.subarray(600, 696);
const detail = (values: Float64Array) => differences(inSpan(values.map((value, row) => value - shape(row))));
const drag = { type: "anchor", at: 648, value: 560, reach: 47, redraw: 1 };

describe.each([
  ["an anchor", drag],
  ["a total", { type: "total", ...span, value: "+2%" }],
  ["an average", { type: "average", ...span, value: 510 }],
  ["a trend", { type: "trend", ...span, expression: "490 + 30 * x" }],
])("under %s", (_, edit) => {
  it("less of the old detail stays as redraw rises, and as much new takes its place", async () => {
    const kept = [];
    for (const redraw of [0, 0.3, 0.6, 1]) {
      const values = await applied([{ ...edit, redraw }]);
      kept.push(correlation(detail(values), detail(load.values)));
      const size = standardDeviation(detail(values)) / standardDeviation(detail(load.values));
      expect(Math.abs(Math.log(size))).toBeLessThan(0.35);
      expect(changedRows(load.values, values).filter((row) => row < 600 || row > 695)).toEqual([]);
    }
    expect(kept).toEqual(kept.toSorted((a, b) => b - a));
    expect(kept[0]).toBeGreaterThan(0.95);
    expect(Math.abs(kept[3])).toBeLessThan(0.3);
  });
});

it("holds the targets, locks and bounds that stand", async () => {
  const standing = [
    { type: "total", from: 576, to: 743, value: 85_000 },
    { type: "anchor", at: 630, value: 640, reach: 0 },
    { type: "lock", from: 660, to: 665 },
    { type: "bounds", from: 600, to: 659, max: 655 },
  ];
  const [before, values] = [await applied(standing), await applied([...standing, drag])];
  expect(sum(values.subarray(576, 744))).toBeCloseTo(85_000, 6);
  expect([values[630], values[648]]).toEqual([640, 560]);
  expect(Math.max(...values.subarray(600, 660))).toBeLessThanOrEqual(655);
  expect(values.subarray(660, 666)).toEqual(before.subarray(660, 666));
});

it("follows a trend that stands", async () => {
  const trend = { type: "trend", ...span, expression: "700" };
  expect(Math.abs(mean(inSpan(await applied([trend, { ...drag, value: "+0" }]))) - 700)).toBeLessThan(10);
});

it("keeps its noise through a drag, and when the reach changes", async () => {
  const takes = [];
  for (const change of [{}, { value: 565 }, { reach: 40 }])
    takes.push(await applied([{ ...drag, ...change }]));
  expect(Math.max(...minus(takes[1], takes[0]).map(Math.abs))).toBeLessThanOrEqual(5.05);
  expect(correlation(detail(takes[0]).subarray(10, 85), detail(takes[2]).subarray(10, 85))).toBeGreaterThan(
    0.9,
  );
});

it("previews the same take without a network", async () => {
  const [settled, preview] = [await applied([drag]), await applied([drag], { networks: {} })];
  expect(correlation(detail(settled), detail(preview))).toBeGreaterThan(0.85);
});

it("gives one edit another take, and leaves the others theirs", async () => {
  const far = { ...drag, at: 200 };
  const [one, other] = [await applied([far, drag]), await applied([far, { ...drag, take: 1 }])];
  expect(Math.abs(correlation(detail(one), detail(other)))).toBeLessThan(0.3);
  expect(other.subarray(0, 600)).toEqual(one.subarray(0, 600));
});

it("shows steps that close in on the result", async () => {
  const frames: Frame[] = [];
  const values = await applied([{ ...drag, take: 7 }], { onStep: (frame) => void frames.push(frame) });
  expect(frames.map(({ step }) => step)).toEqual(Array.from({ length: frames[0].steps }, (_, i) => i + 1));
  const misses = frames.map(({ rows, estimate }) =>
    mean(estimate.map((value, i) => Math.abs(value - values[rows[i]]))),
  );
  expect(misses).toEqual(misses.toSorted((a, b) => b - a));
  expect(misses.at(-1)).toBeLessThan(misses[0] / 10);
});

it.each(["+10%", "+300%", "-70%"])("leaves nights dark under a total of %s", async (value) => {
  const series = solar(40);
  const values = await applied([{ type: "total", ...span, value, redraw: 1 }], { series });
  expect(changedRows(series.values, values).filter((row) => series.values[row] === 0)).toEqual([]);
  expect(Math.min(...values)).toBe(0);
});

it.each([
  ["an anchor", { ...drag, value: 580 }, (values) => values[648], 580],
  ["an average", { type: "average", ...span, value: 525 }, (values) => mean(inSpan(values)), 525],
  ["a trend", { type: "trend", ...span, expression: "525" }, (values) => mean(inSpan(values)), 525],
])("with less confidence, takes of %s spread wider and further from it", async (_, edit, measure, target) => {
  const found = [];
  for (const confidence of [0.2, 0.6, 0.9]) {
    const takes = new Float64Array(8);
    for (const take of takes.keys())
      takes[take] = measure(await applied([{ ...edit, confidence, redraw: 1, take }]));
    found.push([standardDeviation(takes), Math.abs(mean(takes) - target)]);
  }
  for (const figure of [0, 1]) {
    expect(found[0][figure]).toBeGreaterThan(1.3 * found[1][figure]);
    expect(found[1][figure]).toBeGreaterThan(1.3 * found[2][figure]);
  }
});

describe("anchors that trace the day", () => {
  const traced = (late: number, count: number) => ({
    type: "together",
    edits: [638, 643, 648, 652, 657]
      .slice(0, count)
      .map((at) => ({ ...drag, at, value: shape(at - late), reach: 24 })),
  });
  const peaked = (row: number) => shape(row) + (row % 24 === 6 ? 200 : 0);
  const series = seriesOf(
    weather(1200, 0.6).map((noise, row) => peaked(row) + 5 * noise),
    1,
    HOUR,
  );
  /** The hour of the day's one sharp peak. */
  const peakOf = (values: Float64Array) => {
    const bends = [...differences(differences(values.subarray(635, 661)))];
    return (636 + bends.indexOf(Math.min(...bends))) % 24;
  };

  it.each([0, 4, -5])("%i hours late move its peak with them", async (late) => {
    expect(peakOf(await applied([traced(late, 5)], { series }))).toBe(6 + late);
  });

  it("leave it where it is if they are too few to tell", async () => {
    expect(peakOf(await applied([traced(4, 3)], { series }))).toBe(6);
  });
});

it.each([
  { type: "total", from: 1200, to: 1295, value: "+0", redraw: 1 },
  { type: "regenerate", from: 1200, to: 1295 },
])("a forecast's band does not follow the new detail of a $type", async (edit) => {
  const bandAfter = async (edits: unknown[]) => {
    const list = checkEditList({ version: 2, edits: [{ type: "extend", steps: 96 }, ...edits] });
    const { report } = await new Evaluator(datasetOf([load]), {}).evaluate(list);
    return Float64Array.from(report.edits[0].forecasts[0].high);
  };
  const moves = minus(await bandAfter([edit]), await bandAfter([]));
  expect(standardDeviation(differences(moves))).toBeLessThan(2);
});

it("a soft anchor on an unusual day goes its share of the way from that day's value", async () => {
  const hot = {
    ...load,
    values: load.values.map((value, row) => value + Math.round(90 * Math.exp(-(((row - 648) / 12) ** 2)))),
  };
  const takes = new Float64Array(12);
  for (const take of takes.keys())
    takes[take] = (await applied([{ ...drag, value: "+100", confidence: 0.4, take }], { series: hot }))[648];
  expect(Math.abs(mean(takes) - hot.values[648] - 40)).toBeLessThan(15);
});
