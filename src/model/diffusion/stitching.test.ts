import { expect, test } from "vitest";
import { rowsIn } from "../../data/spans.ts";
import { edited, model, seriesOf, weather } from "../../evaluate/examples.test-support.ts";
import { differences, extent, mean, minus, withoutRows } from "../../math/vector.ts";
import { CHANNELS, type Denoiser, WINDOW } from "../networks/denoiser.ts";
import { ConstrainedPosterior } from "../prior/constrained-posterior.ts";
import { fitPrior } from "../prior/prior.ts";
import { plainCalendar } from "../prior/season.ts";
import { describerFor } from "./draw.ts";
import { integrate, noiseSchedule } from "./sampler.ts";
import { StitchLoss } from "./stitch-loss.ts";
import { layWindows, Windows } from "./windows.ts";

const slow = weather(1600, 0.98);
const gap = rowsIn({ first: 500, last: 1099 });
const starts = layWindows(gap, slow.length, 32);
const prior = fitPrior(withoutRows(slow, gap), plainCalendar(slow.length));
const largest = (values: Float64Array) => extent(values.map(Math.abs))[1];

/** Every other window heads up and the rest down, by a standard deviation and a half over the loop. */
const quarrelling: Denoiser = async ({ state }) => state.map((_, i) => (Math.floor(i / WINDOW) % 2 ? 1 : -1));

/** Two windows of a random walk's 12 free rows, which share the middle four. */
function pair(conditions = [] as { start: number; weights: Float64Array }[]) {
  const walk = { ...prior, filter: Float64Array.of(1, -1) };
  const loss = new StitchLoss(new ConstrainedPosterior(walk, gap.subarray(0, 12), conditions), [
    { first: 0, end: 8 },
    { first: 4, end: 12 },
  ]);
  return loss.descend([new Float64Array(8), new Float64Array(8).fill(10)]).map((state) => [...state]);
}
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 6));

test("neighbours meet in the middle, and a random walk's other rows follow in a straight line", () => {
  expect(pair()).toEqual([near([1, 2, 3, 4, 5, 5, 5, 5]), near([5, 5, 5, 5, 6, 7, 8, 9])]);
});

test("a row that a condition fixes does not follow", () => {
  const [left] = pair([{ start: 2, weights: Float64Array.of(1) }]);
  expect(left).toEqual(near([0, 0, 0, 2.5, 5, 5, 5, 5]));
});

test("the gap falls where three windows overlap too", () => {
  const shares = [0, 3, 6].map((first) => ({ first, end: first + 8 }));
  const loss = new StitchLoss(new ConstrainedPosterior(prior, gap.subarray(0, 14)), shares);
  let states: readonly Float64Array[] = [0, 8, 2].map((level) => new Float64Array(8).fill(level));
  const apart = () => Math.max(...[1, 2].map((i) => largest(minus(states[i - 1].subarray(3), states[i]))));
  for (let step = 0; step < 4; step++) {
    const before = apart();
    states = loss.descend(states);
    expect(apart()).toBeLessThan(0.6 * before);
  }
});

/** What the quarrel adds to a take of the gap. */
async function quarrel(settings: object) {
  const series = seriesOf(withoutRows(slow, gap), 6);
  const take = async (denoiser: Denoiser) =>
    (await edited(series, [{ type: "fill" }], denoiser, 0, settings)).values;
  return minus(await take(quarrelling), await take(async ({ state }) => state.map(() => 0)));
}

test.each(["loss", "average"])(
  "by the %s, windows that disagree leave no jump between them",
  async (stitching) => {
    const jump = async (settings: object) =>
      largest(differences((await quarrel(settings)).subarray(550, 1050)));
    expect(await jump({ stitching })).toBeLessThan(0.15 * (await jump({ stitching, overlap: 0 })));
  },
);

test("the loss draws a window's unshared rows towards its neighbours, which averaging cannot", async () => {
  const [guided, averaged] = [await quarrel({ stitching: "loss" }), await quarrel({ stitching: "average" })];
  for (const start of starts.slice(1, -1)) {
    const kept = guided[start + WINDOW / 2] / averaged[start + WINDOW / 2];
    expect(kept).toBeGreaterThan(0);
    expect(kept).toBeLessThan(0.6);
  }
});

/** The states that the windows show the network in the last pass of a loop from zero, and where the loop ends. */
async function loop(stitching: "loss" | "average", schedule: number[], denoiser = quarrelling) {
  let shown = new Float32Array();
  const watched: Denoiser = (batch) => {
    shown = batch.state.slice();
    return denoiser(batch);
  };
  const posterior = new ConstrainedPosterior(prior, gap);
  const windows = new Windows(posterior, describerFor(prior, slow, gap), watched, { overlap: 32, stitching });
  const run = { state: new Float64Array(gap.length), sides: windows.describe(posterior.expected(slow)) };
  await integrate(windows.velocities.bind(windows), [run], schedule, new Float64Array(gap.length).fill(1));
  return { shown, end: run.state.map((value, i) => value / posterior.spreads[i]) };
}

test("windows that are pushed apart agree again before the next pass, and the take ends where they do", async () => {
  let pass = 0;
  const once: Denoiser = async (batch) => (pass++ === 0 ? quarrelling(batch) : batch.state.map(() => 0));
  const { shown, end } = await loop("loss", noiseSchedule(2), once);
  expect(largest(end)).toBeGreaterThan(0.2);
  starts.forEach((start, index) => {
    for (let row = Math.max(start, 500); row < Math.min(start + WINDOW, 1100); row++)
      expect(shown[index * WINDOW + row - start]).toBeCloseTo(end[row - 500], 5);
  });
});

test("on the way up to a series' noise, windows share one state", async () => {
  const up = noiseSchedule(4).toReversed();
  expect(await loop("loss", up)).toEqual(await loop("average", up));
});

test("windows far from any known row borrow the others' volatility, and come nearer the real roughness", async () => {
  const bursts = weather(slow.length, 0.5).map((value) => 10 * Math.max(0, value - 1.7));
  const volatilityOf = (i: number) => (i * CHANNELS.length + CHANNELS.indexOf("volatility")) * WINDOW;
  const told: number[] = [];
  const watched: Denoiser = (batch) => {
    for (let i = 0; i < batch.count; i++) told[i] = batch.side[volatilityOf(i)];
    return model(batch);
  };
  const untold: Denoiser = (batch) => {
    for (const i of [2, 3, 4]) batch.side.fill(0, volatilityOf(i), volatilityOf(i) + WINDOW);
    return model(batch);
  };
  const roughness = (of: Float64Array) => mean(differences(of).map(Math.abs));
  const excess = async (denoiser: Denoiser) => {
    const { values } = await edited(seriesOf(withoutRows(bursts, gap), 1), [{ type: "fill" }], denoiser);
    return Math.abs(roughness(values.subarray(650, 950)) - roughness(bursts));
  };
  expect(await excess(watched)).toBeLessThan(0.8 * (await excess(untold)));
  const measured = mean(Float64Array.of(...told.slice(0, 2), ...told.slice(-2)));
  expect(measured).toBeLessThan(-0.5);
  expect(told.slice(2, -2)).toEqual(near([measured, measured, measured]));
});
