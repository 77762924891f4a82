import { describe, expect, test } from "vitest";
import type { Edit } from "../../edits/registry.ts";
import { edited, model, seriesOf, traffic, weather } from "../../evaluate/examples.test-support.ts";
import { minus, rootMeanSquare, sum } from "../../math/vector.ts";
import { WINDOW } from "../networks/denoiser.ts";
import { ConstrainedPosterior } from "../prior/constrained-posterior.ts";
import { fitPrior } from "../prior/prior.ts";
import { plainCalendar } from "../prior/season.ts";
import { adjustMask, blendMask, combineMasks, timeWeight } from "./masks.ts";
import { integrate, noiseSchedule } from "./sampler.ts";
import { DEFAULT_SETTINGS } from "./settings.ts";
import type { Guide } from "./steering.ts";
import { steering } from "./steering.ts";
import { layWindows } from "./windows.ts";

/** The exact velocity for data that is Gaussian with this mean and spread. */
function analytic(centre: number, spread: number) {
  return async (trajectories: readonly { state: Float64Array }[], angles: Float64Array) =>
    trajectories.map(({ state }) =>
      state.map((value, i) => {
        const [cos, sin] = [Math.cos(angles[i]), Math.sin(angles[i])];
        const surprise = (value - cos * centre) / ((cos * spread) ** 2 + sin ** 2);
        return cos * sin * surprise - sin * (centre + cos * spread ** 2 * surprise);
      }),
    );
}

test("the loop carries noise to an analytic distribution, and back", async () => {
  const trajectory = { state: Float64Array.of(-1, 0, 2) };
  const depths = Float64Array.of(1, 1, 1);
  await integrate(analytic(3, 0.5), [trajectory], noiseSchedule(200), depths);
  [2.5, 3, 4].forEach((expected, i) => {
    expect(trajectory.state[i]).toBeCloseTo(expected, 1);
  });
  await integrate(analytic(3, 0.5), [trajectory], noiseSchedule(200).toReversed(), depths);
  [-1, 0, 2].forEach((expected, i) => {
    expect(trajectory.state[i]).toBeCloseTo(expected, 1);
  });
});

test("each row has its own noise level, and a clean row stays as it is", async () => {
  const trajectory = { state: Float64Array.of(0, 0, 0) };
  await integrate(analytic(3, 0.5), [trajectory], noiseSchedule(50), Float64Array.of(0, 0.3, 1));
  expect(trajectory.state[0]).toBe(0);
  expect(trajectory.state[1]).toBeGreaterThan(0.3);
  expect(trajectory.state[1]).toBeLessThan(trajectory.state[2] - 1);
});

test("the time weight runs from e^-5 to 1", () => {
  expect([timeWeight(1), timeWeight(0)]).toEqual([Math.exp(-5), 1]);
});

test("points outrank segments, which outrank the whole, and no mask exceeds 1", () => {
  const [point, segment, neither, both] = combineMasks(
    Float64Array.of(0.5, 0, 0, 1),
    Float64Array.of(0, 0.5, 0, 1),
    0.5,
  );
  expect([point > segment, segment > neither, neither > 0, both]).toEqual([true, true, true, 1]);
});

test("a mask tightens only where the estimate misses, and blends by its weight", () => {
  const mask = Float64Array.of(0.2, 0.2, 0);
  adjustMask(mask, Float64Array.of(0, 4, 4), new Float64Array(3), Float64Array.of(2, 2, 2));
  expect([...mask]).toEqual([0.2, 0.4, 0]);
  const state = new Float64Array(3);
  blendMask(state, Float64Array.of(10, 10, 10), mask, 0.5);
  expect([...state]).toEqual([1, 2, 0]);
});

test.each([30, 104, 105, 1000])("windows cover %i free rows, and overlap", (count) => {
  const rows = Int32Array.from({ length: count }, (_, i) => 200 + i);
  const starts = layWindows(rows, 1205, 32);
  expect(rows.filter((row) => !starts.some((start) => start <= row && row < start + WINDOW))).toHaveLength(0);
  expect(starts.filter((start, i) => start - starts[i - 1] > WINDOW - 32)).toEqual([]);
  expect(starts).toHaveLength({ 30: 1, 104: 1, 105: 2, 1000: 11 }[count] ?? 0);
});

test("relaxation takes a stale span's false swing back when its total is corrected", async () => {
  const truth = seriesOf(
    weather(900, 0.5).map((noise) => 500 + 10 * noise),
    1,
  );
  const swing = (row: number) => (row >= 400 && row < 424 ? 60 * Math.sin((Math.PI * (row - 400)) / 24) : 0);
  const stale = { ...truth, values: truth.values.map((value, row) => Math.round(value + swing(row))) };
  const total: Edit = { type: "total", from: 400, to: 447, value: sum(truth.values.subarray(400, 448)) };
  const error = async (relax: boolean) =>
    rootMeanSquare(
      minus((await edited(stale, [total], model, 0, { relax })).values, truth.values).subarray(400, 448),
    );
  expect(await error(true)).toBeLessThan(0.8 * (await error(false)));
});

test("without a redraw, masks keep a trend's detail near its preview", async () => {
  const roads = traffic(40);
  const trend: Edit = { type: "trend", from: 400, to: 495, expression: "1500 + 200 * x" };
  const previewed = (await edited(roads, [trend], null)).values;
  const stray = async (masks: boolean) =>
    rootMeanSquare(minus((await edited(roads, [trend], model, 0, { masks })).values, previewed));
  expect(await stray(true)).toBeLessThan(0.95 * (await stray(false)));
});

test("without a redraw, guidance joins a soft anchor to its neighbours", async () => {
  const smooth = seriesOf(
    weather(900, 0.97).map((noise) => 500 + 40 * noise),
    2,
  );
  const rows = [200, 300, 400, 500, 600, 700];
  const anchors = rows.map(
    (at): Edit => ({ type: "anchor", at, value: smooth.values[at] + 60, confidence: 0.5, reach: 12 }),
  );
  const kink = async (guidance: boolean) => {
    const moves = minus((await edited(smooth, anchors, model, 0, { guidance })).values, smooth.values);
    return sum(rows.map((row) => Math.abs(2 * moves[row] - moves[row - 1] - moves[row + 1])));
  };
  expect(await kink(true)).toBeLessThan(0.8 * (await kink(false)));
});

describe("steering", () => {
  const free = Int32Array.from({ length: 60 }, (_, i) => 400 + i);
  const posterior = new ConstrainedPosterior(fitPrior(weather(900, 0.95), plainCalendar(900)), free);
  const point = { first: 30, last: 30, width: 1, confidence: 0.6, wanted: Float64Array.of(5) };
  const ramp = new Float64Array(60).map((_, i) => i / 10);
  const trend = { first: 0, last: 59, width: 15, confidence: 1, wanted: ramp };
  const steered = (guide: Guide, settings = {}, steps = 5) => {
    const steer = steering([guide], posterior, steps, { ...DEFAULT_SETTINGS, ...settings });
    const states = [new Float64Array(60)];
    for (let step = 0; step < steps; step++) {
      const moves = steer(states[step], step);
      states.push(states[step].map((value, i) => value + moves[i]));
    }
    return states;
  };

  test.each([2, 5, 20])(
    "goes the confidence's share of the way in %i steps, by any of its parts",
    (steps) => {
      for (const settings of [{}, { masks: false }, { guidance: false }, { timeWeights: false }])
        expect(steered(point, settings, steps)[steps][30]).toBeCloseTo(3, 9);
    },
  );

  test("guidance carries neighbours along as far as the data's own swings last", () => {
    const [guided, masked] = [steered(point)[5], steered(point, { guidance: false })[5]];
    expect(guided[38]).toBeGreaterThan(1);
    expect(masked[38]).toBeCloseTo(0, 9);
  });

  test("the mask follows a trend between the means that guidance meets", () => {
    const wave = {
      ...trend,
      width: 10,
      wanted: ramp.map((_, i) => 3 * Math.sin((2 * Math.PI * i) / 20 + Math.PI / 2)),
    };
    const miss = (settings) => rootMeanSquare(minus(steered(wave, settings)[5], wave.wanted));
    expect(miss({})).toBeLessThan(0.5 * miss({ masks: false }));
  });

  test("time weights have guidance pull first, and the mask last", () => {
    const first = (settings) => steered(point, settings)[1][30];
    expect(first({ masks: false })).toBeGreaterThan(2 * first({ masks: false, timeWeights: false }));
    expect(first({ guidance: false })).toBeLessThan(first({ guidance: false, timeWeights: false }) / 5);
  });
});
