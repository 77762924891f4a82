import { expect, test } from "vitest";
import type { Edit } from "../../edits/registry.ts";
import { changedRows, edited, model, traffic } from "../../evaluate/examples.test-support.ts";
import { WINDOW } from "../networks/denoiser.ts";
import { adjustMask, blendMask, combineMasks, timeWeight } from "./masks.ts";
import { integrate, noiseSchedule } from "./sampler.ts";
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

test.each(["masks", "guidance", "relax"])("%s has an effect on the result", async (part) => {
  const roads = traffic(40);
  const edits: Edit[] = [
    { type: "total", from: 400, to: 447, value: "+4%" },
    { type: "anchor", at: 420, value: roads.values[420] + 500, confidence: 0.5 },
  ];
  const [withIt, without] = [
    await edited(roads, edits),
    await edited(roads, edits, model, 0, { [part]: false }),
  ];
  expect(changedRows(withIt.values, without.values).length).toBeGreaterThan(20);
});
