import { beforeEach, expect, test, vi } from "vitest";
import { sum } from "../math/vector.ts";
import { SALES, total, UNITS } from "./files.test-support.ts";
import { valuesOf } from "./scenario.ts";
import { EvaluatorService } from "./services/evaluator.ts";
import { Tab } from "./workspace.test-support.ts";

let tab: Tab;
beforeEach(async () => {
  tab = await Tab.start();
  await tab.open("sales.csv", SALES);
});

const onChart = (result = tab.state.result) => valuesOf(result, result.originals[0]);

test("an edit is previewed and then settled, and the chart and the export hold the same values", async () => {
  const stages = new Set<boolean>();
  tab.workspace.subscribe(({ result }) => result.edited.length > 0 && stages.add(result.settled));
  await tab.add(total(50_000));
  expect([...stages]).toEqual([false, true]);
  expect(sum(onChart())).toBe(50_000);
  expect(await tab.exported()).toEqual(onChart());
});

test("a gesture is one step of history, and a cancelled one leaves no trace", async () => {
  const { amend, commit, cancelGesture, undo, redo } = tab.workspace;
  for (const value of [45_000, 48_000, 50_000]) amend([total(value)]);
  commit();
  const work = await tab.export();
  amend([total(60_000)]);
  await tab.workspace.settled();
  expect(sum(onChart())).toBe(60_000);
  cancelGesture();
  expect(await tab.export()).toEqual(work);
  undo();
  expect([await tab.exported(), tab.state.past]).toEqual([UNITS, []]);
  redo();
  expect(await tab.export()).toEqual(work);
});

test("after a flurry of changes and undos, only the newest result shows", async () => {
  for (let step = 1; step <= 12; step++) {
    tab.workspace.change({ edits: [total(40_000 + step)] });
    if (step % 3 === 0) tab.workspace.undo();
    await new Promise(setImmediate);
  }
  expect(sum(await tab.exported())).toBe(40_011);
});

test("a gesture that adds rows brings them with its result", async () => {
  // Quick results make the next gesture skip its preview.
  for (const value of [45_000, 45_001, 45_002]) await tab.setEdits(total(value));
  tab.workspace.amend([{ type: "extend", steps: 5 }]);
  tab.workspace.commit();
  await tab.workspace.settled();
  expect([tab.state.result.originals[0].values.length, onChart().length]).toEqual([186, 186]);
});

test("during a clash a scenario keeps its own last result, whichever was showing in between", async () => {
  await tab.add(total("+8%"));
  const own = await tab.exported();
  tab.workspace.addScenario(true);
  await tab.setEdits(total("-8%"));
  tab.workspace.switchScenario(0);
  await tab.add({ type: "bounds", max: 10 });
  tab.workspace.switchScenario(1);
  expect([sum(await tab.exported()), tab.state.failure]).toEqual([Math.round(0.92 * sum(UNITS)), null]);
  tab.workspace.switchScenario(0);
  expect(await tab.exported()).toEqual(own);
  expect(onChart()).toEqual(own);
  expect(tab.state.whole.refusals).toMatchObject([{ edit: 1, clashing: [0, 1] }]);
  expect(tab.state.notice.message).toMatch(/without edit 2, which cannot be applied/);
});

test("scenarios are named, duplicated, switched, overlaid, deleted and brought back", async () => {
  const { workspace } = tab;
  await tab.add(total(17_000, "2023-03-01", "2023-04-30"));
  const high = await tab.exported();
  workspace.addScenario(true);
  await tab.setEdits(total(12_000, "2023-03-01", "2023-04-30"));
  expect(() => workspace.renameScenario("Scenario 1")).toThrow(/Another scenario has that name/);
  workspace.renameScenario("Low case");
  const low = await tab.exported();
  expect([sum(low.subarray(59, 120)), tab.downloads.at(-1).name]).toEqual([
    12_000,
    "sales-Low-case-edited.csv",
  ]);

  workspace.setOverlaid(true);
  await workspace.settled();
  expect(tab.state.overlays).toMatchObject([{ name: "Scenario 1", index: 0, edited: [{ values: high }] }]);

  workspace.switchScenario(0);
  workspace.deleteScenario();
  expect(await tab.exported()).toEqual(low);
  await tab.accept("Bring it back");
  expect(await tab.exported()).toEqual(high);
  workspace.undo();
  expect(await tab.exported()).toEqual(UNITS);
  workspace.switchScenario(1);
  expect(await tab.exported()).toEqual(low);
});

test("a small fill gets its band unasked, and a take that is chosen is the one that was compared", async () => {
  await tab.add({ type: "fill", from: 40, to: 49, replace: true });
  const { band } = tab.state.comparison.spreads.get("units");
  expect(band.high[45]).toBeGreaterThan(band.low[45]);
  await tab.workspace.compareTakes();
  const { takes, spreads } = tab.state.comparison;
  tab.workspace.pickTake(takes[3]);
  expect(await tab.exported()).toEqual(spreads.get("units").takes[3]);
  expect(spreads.get("units").takes[3]).not.toEqual(spreads.get("units").takes[0]);
});

test.each([0, 1])("work that another request cuts short is done again, at stage %i", async (stage) => {
  const { evaluate } = EvaluatorService.prototype;
  let calls = 0;
  const spy = vi.spyOn(EvaluatorService.prototype, "evaluate").mockImplementation(function (...inputs) {
    const outcome = evaluate.apply(this, inputs);
    if (calls++ === stage) this.stop();
    return outcome;
  });
  await tab.add(total(50_000));
  spy.mockRestore();
  expect([sum(onChart()), tab.state.result.settled, calls > 2]).toEqual([50_000, true, true]);
});
