import { describe, expect, test } from "vitest";
import { datasetOf } from "../data/dataset.ts";
import type { Edit, EditList } from "../edits/registry.ts";
import { correlation, differences, extent, mean, standardDeviation, sum } from "../math/vector.ts";
import { Evaluator } from "./evaluator.ts";
import {
  changedRows,
  distance,
  edited,
  HOUR,
  model,
  seriesOf,
  solar,
  traffic,
  weather,
} from "./examples.test-support.ts";
import { bandLists, bandOf, variantLists } from "./takes.ts";

const roads = traffic(60);
const withGap = (series: typeof roads, first: number, end: number) => ({
  ...series,
  values: series.values.slice().fill(NaN, first, end),
});

test("the same seed gives the same values, and another seed another take", async () => {
  const take = async (seed: number) =>
    (await edited(roads, [{ type: "regenerate", from: 500, to: 600 }], model, seed)).values;
  const [one, other] = [await take(7), await take(8)];
  expect(await take(7)).toEqual(one);
  expect(changedRows(one, other).length).toBeGreaterThan(90);
  // The series' noise is 8%, so two true takes would be about 9% apart.
  for (const values of [one, other]) {
    const apart = distance(values, roads.values, 500, 601) / mean(roads.values.subarray(500, 601));
    expect(apart).toBeGreaterThan(0.04);
    expect(apart).toBeLessThan(0.14);
  }
});

describe("on a skewed series, the network takes the result nearer the truth than the prior alone", () => {
  // The series is the exponential of a Gaussian one, in which the right answer to each edit is known.
  const MEMORY = 0.8;
  const hidden = weather(900, MEMORY);
  const shown = (value: number) => 100 * Math.exp(0.7 * value);
  const skewed = seriesOf(hidden.map(shown), 2);
  const silent = async ({ state }: { state: Float32Array }) => new Float32Array(state.length);
  const STARTS = [200, 400, 600];

  async function expectGain(error: (denoiser: typeof model, from: number) => Promise<number>) {
    const overall = async (denoiser: typeof model) =>
      sum(Float64Array.from(await Promise.all(STARTS.map((from) => error(denoiser, from)))));
    expect(await overall(model)).toBeLessThan(0.9 * (await overall(silent)));
  }

  test("around an anchor", () =>
    expectGain(async (denoiser, from) => {
      const at = hidden.findIndex((value, row) => row >= from && value >= 0.5);
      const truth = hidden.map((value, row) => shown(value + MEMORY ** Math.abs(row - at)));
      const anchor: Edit = { type: "anchor", at, value: Math.round(truth[at]), reach: 12 };
      return distance((await edited(skewed, [anchor], denoiser)).values, truth, at - 12, at + 13);
    }));

  test("under a total", () =>
    expectGain(async (denoiser, from) => {
      const truth = hidden.map((value) => shown(value + 0.4));
      const total: Edit = {
        type: "total",
        from,
        to: from + 47,
        value: Math.round(sum(truth.subarray(from, from + 48))),
      };
      return distance((await edited(skewed, [total], denoiser)).values, truth, from, from + 48);
    }));

  test("in how seldom a new take is very low", () =>
    expectGain(async (denoiser, from) => {
      const { values } = await edited(skewed, [{ type: "regenerate", from, to: from + 179 }], denoiser);
      const low = skewed.values.toSorted()[0.02 * hidden.length];
      return Math.abs(mean(values.subarray(from, from + 180).map((value) => Number(value < low))) - 0.02);
    }));
});

test.each<Edit>([{ type: "fill" }, { type: "regenerate", from: 100, to: 400 }])(
  "$type leaves solar nights at exactly zero",
  async (edit) => {
    const panels = solar(40);
    const { values, report } = await edited(withGap(panels, 480, 576), [edit]);
    expect(sum(values.filter((_, row) => panels.values[row] === 0))).toBe(0);
    expect(report.changed).toBeGreaterThan(90);
  },
);

test("the network's fills of lumpy demand are nearer the truth than the prior's", async () => {
  const demand = seriesOf(weather(1200, 0.3).map((noise) => Math.max(0, 20 * (noise - 1))));
  const error = async (denoiser: typeof model | null) =>
    distance(
      (await edited(withGap(demand, 600, 690), [{ type: "fill", mode: "likely" }], denoiser)).values,
      demand.values,
      600,
      690,
    );
  expect(await error(model)).toBeLessThan(0.8 * (await error(null)));
});

test("the likeliest fill is nearer the truth than a take, and the band holds most of it", async () => {
  const evaluator = new Evaluator(datasetOf([withGap(roads, 700, 772)]), { denoiser: model });
  const list: EditList = { version: 1, edits: [{ type: "fill", mode: "likely" }] };
  const run = async (one: EditList) => (await evaluator.evaluate(one)).series[0].values;
  const takes = [];
  for (const one of bandLists(list)) takes.push(await run(one));
  const typical = mean(Float64Array.from(takes, (take) => distance(take, roads.values, 700, 772)));
  expect(distance(await run(list), roads.values, 700, 772)).toBeLessThan(0.85 * typical);
  const { low, high } = bandOf(takes);
  const inside = roads.values
    .subarray(700, 772)
    .filter((value, i) => low[700 + i] <= value && value <= high[700 + i]);
  expect(inside.length / 72).toBeGreaterThan(0.75);
  expect(distance(low, high, 700, 772)).toBeLessThan(0.5 * mean(roads.values));
  expect(changedRows(low, high)).toHaveLength(72);
});

test("a missing summer of hourly rows is filled with the warmth of other summers", async () => {
  const warmth = weather(3 * 8760, 0.95).map(
    (noise, row) => 10 + noise - 12 * Math.cos((2 * Math.PI * row) / 8760),
  );
  const [first, end] = [8760 + 2900, 8760 + 5900];
  const gappy = withGap(seriesOf(warmth, 1, HOUR), first, end);
  const { values } = await edited(gappy, [{ type: "fill", mode: "likely" }], null);
  expect(distance(values, warmth, first, end)).toBeLessThan(1.3);
});

test("a fill keeps to its span and leaves locked gaps empty", async () => {
  const { values, report } = await edited(withGap(roads, 100, 130), [
    { type: "fill", from: 0, to: 119 },
    { type: "lock", from: 100, to: 104 },
  ]);
  expect([...values.subarray(100, 130)].map(Number.isFinite)).toEqual(
    Array.from({ length: 30 }, (_, i) => i >= 5 && i < 20),
  );
  expect(report.edits[0]).toMatchObject({ target: 15, achieved: 15, met: true });
});

test("a spike is removed and filled in one edit", async () => {
  const spiked = { ...roads, values: roads.values.with(660, 9e8) };
  const { values } = await edited(spiked, [
    { type: "fill", from: 660, to: 660, replace: true, mode: "likely" },
  ]);
  expect(changedRows(spiked.values, values)).toEqual([660]);
  expect(Math.abs(values[660] / roads.values[660] - 1)).toBeLessThan(0.25);
});

test("a regeneration grows with its amount, and fades at its edges", async () => {
  const noise = seriesOf(weather(1500, 0.2), 3);
  const moved = async (amount: number, first: number, end: number) =>
    distance(
      (await edited(noise, [{ type: "regenerate", from: 500, to: 799, amount }])).values,
      noise.values,
      first,
      end,
    );
  const [light, half, whole] = [
    await moved(0.1, 530, 770),
    await moved(0.5, 530, 770),
    await moved(1, 530, 770),
  ];
  expect(light).toBeLessThan(half / 3);
  expect(half).toBeLessThan(whole / 1.4);
  expect(await moved(1, 500, 504)).toBeLessThan(whole / 4);
});

test("a whole series, longer than any window or block, regenerates with its rhythm and its step size", async () => {
  const long = traffic(110);
  const { values } = await edited(long, [{ type: "regenerate", from: 0, to: long.values.length - 1 }]);
  expect(changedRows(long.values, values).length).toBeGreaterThan(0.97 * values.length);
  expect(extent(values.filter((_, row) => row % 24 === 2))[1]).toBeLessThan(500);
  expect(standardDeviation(differences(values)) / standardDeviation(differences(long.values))).toBeCloseTo(
    1,
    1,
  );
});

test("a random walk that is edited from end to end keeps its level and its steps", async () => {
  const steps = weather(400, 0);
  const prices = seriesOf(
    steps.map((_, row) => 1000 + sum(steps.subarray(0, row))),
    2,
  );
  const whole = { from: 0, to: 399 };
  const regenerated = (await edited(prices, [{ type: "regenerate", ...whole }])).values;
  expect(distance(regenerated, prices.values, 0, 400)).toBeLessThan(6);
  const tilted = (await edited(prices, [{ type: "trend", ...whole, expression: "1000 + 20*x" }])).values;
  expect(correlation(differences(tilted), differences(prices.values))).toBeGreaterThan(0.95);
});

test("fills stay under a limit that the column keeps hitting", async () => {
  const humidity = seriesOf(
    weather(800, 0.9).map((noise) => Math.min(100, 92 + 10 * noise)),
    3,
    HOUR,
  );
  expect(
    extent((await edited(withGap(humidity, 300, 500), [{ type: "fill" }])).values.subarray(300, 500))[1],
  ).toBe(100);
});

test("fills keep to the column's own grid of values", async () => {
  const packs = seriesOf(
    weather(800, 0.8).map((noise) => 6 * Math.round(20 + 3 * noise)),
    0,
    HOUR,
  );
  const { values } = await edited(withGap(packs, 400, 440), [{ type: "fill" }]);
  expect(values.filter((value) => value % 6 !== 0)).toHaveLength(0);
});

test("every variant differs, and meets the constraints", async () => {
  const evaluator = new Evaluator(datasetOf([roads]), { denoiser: model });
  const edits: Edit[] = [
    { type: "regenerate", from: 200, to: 299 },
    { type: "total", from: 200, to: 299, value: 170_000 },
    { type: "anchor", at: 250, value: 2500 },
  ];
  const takes = [];
  for (const list of variantLists({ version: 1, edits }, 3))
    takes.push((await evaluator.evaluate(list)).series[0].values);
  expect(takes.map((take) => [sum(take.subarray(200, 300)), take[250]])).toEqual(
    Array(3).fill([170_000, 2500]),
  );
  expect(new Set(takes.map(String)).size).toBe(3);
  for (const take of takes)
    expect(correlation(take.subarray(200, 300), roads.values.subarray(200, 300))).toBeGreaterThan(0.9);
});

test("long work reports progress, shows what it has, and can be cancelled", async () => {
  const long = traffic(300);
  const stop = new AbortController();
  const seen: [number, number][] = [];
  const work = new Evaluator(datasetOf([long]), {}).evaluate(
    { version: 1, edits: [{ type: "regenerate", from: 0, to: 7199 }] },
    {
      signal: stop.signal,
      onProgress: (share, partial) => {
        if (seen.push([share, changedRows(long.values, partial?.values ?? long.values).length]) === 2)
          stop.abort();
      },
    },
  );
  await expect(work).rejects.toThrow(/abort/i);
  expect(seen.map(([share]) => share)).toEqual([0.25, 0.5]);
  expect(seen[1][1]).toBeGreaterThan(seen[0][1] + 1500);
});

test("an engine that has run other lists gives what a fresh one gives, and redoes only what changed", async () => {
  let passes = 0;
  const evaluator = new Evaluator(datasetOf([roads]), {
    denoiser: (batch) => {
      passes++;
      return model(batch);
    },
  });
  const edits = (value: number): Edit[] => [
    { type: "regenerate", from: 900, to: 950 },
    { type: "anchor", at: 100, value: 900 },
    { type: "anchor", at: 600, value },
  ];
  await evaluator.evaluate({ version: 1, edits: edits(500) });
  const atFirst = passes;
  expect((await evaluator.evaluate({ version: 1, edits: edits(700) })).series[0].values).toEqual(
    (await edited(roads, edits(700))).values,
  );
  expect(passes - atFirst).toBeLessThan(atFirst / 2);
});
