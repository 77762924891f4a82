import { expect, test } from "vitest";
import { mean, standardDeviation } from "../math/vector.ts";
import { shippedNetworks } from "../model/onnx/node.ts";
import { SALES, UNITS } from "./files.test-support.ts";
import { valuesOf } from "./scenario.ts";
import { Tab } from "./workspace.test-support.ts";

const ANCHOR = { type: "anchor", at: 40, value: 500, reach: 10, redraw: 1 } as const;

async function start(networks = {}) {
  const tab = await Tab.start({ networks });
  await tab.open("sales.csv", SALES);
  return tab;
}

const onChart = ({ state: { result } }: Tab) => valuesOf(result, result.originals[0]);
const fan = (tab: Tab) => tab.state.comparison.spreads.get("units").takes;

test("a take is picked from the subject's fan in one step, which keeps the fan and the earlier edit's draw", async () => {
  const tab = await start();
  await tab.add({ type: "average", from: 120, to: 150, value: "+5%", redraw: 1 }, ANCHOR);
  expect(tab.state.comparison).toBeNull();
  tab.workspace.setSubject(1);
  await tab.workspace.settled();
  const [before, takes, { past }] = [onChart(tab), fan(tab), tab.state];
  expect(takes[0]).toEqual(before);

  tab.workspace.pickTake(3);
  const picked = await tab.exported();
  expect([picked, tab.state.past.length]).toEqual([takes[3], past.length + 1]);
  expect(fan(tab)).toBe(takes);
  expect(picked.subarray(30, 51)).not.toEqual(before.subarray(30, 51));
  expect(picked.subarray(51)).toEqual(before.subarray(51));

  tab.workspace.pickTake(6);
  tab.workspace.anotherTake();
  await tab.workspace.settled();
  expect([tab.state.comparison.takes[0], fan(tab)[0]]).toEqual([7, onChart(tab)]);
  tab.workspace.setSubject(null);
  expect(tab.state.comparison).toBeNull();
});

test("while the confidence is dragged down, the fan widens and moves away from the target", async () => {
  const tab = await start();
  await tab.add(ANCHOR);
  tab.workspace.setSubject(0);
  const landings = async (confidence: number) => {
    tab.workspace.amend([{ ...ANCHOR, confidence }], 0);
    await tab.workspace.settled();
    return Float64Array.from(fan(tab), (take) => take[40]);
  };
  const [sure, unsure] = [await landings(0.95), await landings(0.3)];
  expect(standardDeviation(unsure)).toBeGreaterThan(standardDeviation(sure));
  expect(500 - mean(unsure)).toBeGreaterThan(500 - mean(sure) + 0.4 * (500 - UNITS[40]));
  expect(tab.state.comparison.settled).toBe(false);
  tab.workspace.commit();
  await tab.workspace.settled();
  expect(tab.state.comparison.settled).toBe(true);

  tab.workspace.amend([{ ...ANCHOR, value: 600 }], 0);
  expect(tab.state.comparison).toBeNull();
});

test("an earlier edit's takes are those of the step that shows", async () => {
  const tab = await start();
  await tab.add(ANCHOR, { type: "scale", by: 2 });
  tab.workspace.rewind(0);
  tab.workspace.setSubject(0);
  await tab.workspace.settled();
  const take = fan(tab)[2];
  tab.workspace.pickTake(2);
  await tab.workspace.settled();
  expect([onChart(tab), tab.state.later]).toEqual([take, 1]);
  expect(await tab.exported()).toEqual(take.map((value) => 2 * value));
});

test("a move of a redrawing anchor gets its first step ahead of the rest, and watching changes no value", async () => {
  const [tab, unwatched] = [await start(shippedNetworks), await start(shippedNetworks)];
  const seen = [];
  tab.workspace.watchSteps((frame) => seen.push(frame));
  for (const { workspace } of [tab, unwatched]) {
    workspace.amend([ANCHOR], 0);
    await workspace.settled();
  }
  const [first, ...loop] = seen;
  expect(loop.map(({ step }) => step)).toEqual(Array.from({ length: first.steps }, (_, i) => i + 1));
  expect(first).toEqual(loop[0]);
  expect(onChart(tab)).toEqual(onChart(unwatched));
  const miss = ({ rows, estimate }) =>
    mean(estimate.map((value, i) => Math.abs(value - onChart(tab)[rows[i]])));
  expect(miss(loop.at(-1))).toBeLessThan(miss(first) / 2);
});
