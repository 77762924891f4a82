import { expect, test } from "vitest";
import { Random } from "../../math/random.ts";
import { valuesOf } from "../scenario.ts";
import { Tab } from "../workspace.test-support.ts";

const HOUR = 3_600_000;

/** Two columns of an hourly logger. `fault` gives a cell of the first in place of its own, or null for no row. */
function logger(month: number, fault: (row: number, value: number) => number | string | null) {
  const random = new Random(month);
  const lines = Array.from({ length: 400 }, (_, row) => {
    const [stage, heat] = [20, 50].map(
      (level) => level + 3 * Math.sin(row / 3.82) + random.between(-0.3, 0.3),
    );
    const cell = fault(row, stage);
    const time = new Date(Date.UTC(2024, month, 1) + row * HOUR).toISOString().slice(0, 16);
    return cell === null
      ? []
      : `${time},${typeof cell === "number" ? cell.toFixed(2) : cell},${heat.toFixed(2)}`;
  });
  return ["time,stage,heat", ...lines.flat()].join("\n");
}

const within = (row: number, first: number, last: number) => row >= first && row <= last;
const MAY = logger(4, (row, value) =>
  row === 50 || row === 90 ? 70 : within(row, 150, 152) || within(row, 300, 319) ? "" : value,
);

async function checked(file: string) {
  const tab = await Tab.start();
  await tab.open("logger.csv", file);
  tab.checking.open();
  await tab.checking.settled();
  return tab;
}

const openIn = (tab: Tab) => tab.checking.store.getState().columns.flatMap(({ open }) => open);
const placesIn = (tab: Tab) => openIn(tab).map(({ kind, first }) => `${kind} ${first}`);
const stageOf = ({ state: { result } }: Tab) => valuesOf(result, result.originals[0]);

test("accepting a finding is one step with its reason, and the findings follow undo and scenarios", async () => {
  const tab = await checked(MAY);
  const all = ["spike 50", "spike 90", "gap 150", "gap 300"];
  expect(placesIn(tab)).toEqual(all);
  const [spike] = openIn(tab);
  const preview = await tab.checking.preview(tab.checking.store.getState().columns[0].series, spike);
  tab.checking.accept(spike);
  tab.checking.accept(spike);
  await tab.checking.settled();
  expect(tab.state.list.edits).toMatchObject([
    { type: "remove", reason: expect.stringContaining(spike.why) },
    { type: "fill" },
  ]);
  expect(stageOf(tab)[50]).toBeCloseTo(preview.values[50], 1);
  expect(placesIn(tab)).toEqual(all.slice(1));
  tab.workspace.addScenario(false);
  await tab.checking.settled();
  expect(placesIn(tab)).toEqual(all);
  tab.workspace.switchScenario(0);
  tab.workspace.undo();
  await tab.checking.settled();
  expect([tab.state.list.edits, placesIn(tab)]).toEqual([[], all]);
});

test.each([
  ["the longest gap", 300, 150],
  ["a short gap", 150, 300],
])("accepting all spares a dismissed spike and %s, after a reload too", async (_, spared, filled) => {
  const tab = await checked(MAY);
  for (const finding of openIn(tab)) if ([90, spared].includes(finding.first)) tab.checking.dismiss(finding);
  await tab.reload();
  tab.checking.open();
  await tab.checking.settled();
  tab.checking.acceptAll();
  await tab.checking.settled();
  const stage = await tab.exported();
  expect([stage[90], stage[spared]]).toEqual([70, NaN]);
  expect([stage[50] < 25, stage[filled] < 25, placesIn(tab)]).toEqual([true, true, []]);
});

test("the rules mend the faults of next month's file", async () => {
  const tab = await checked(MAY);
  tab.checking.dismiss(openIn(tab)[0]);
  tab.checking.acceptAll();
  await tab.checking.settled();
  const list = await tab.download(tab.workspace.saveEditList);
  await tab.open(
    "june.csv",
    logger(5, (row, value) => (row === 200 ? -40 : row === 7 ? "" : value)),
  );
  await tab.checking.settled();
  expect(placesIn(tab)).toEqual(["gap 7", "spike 200"]);
  await tab.workspace.loadEditList(new File([list], "rules.json"));
  await tab.checking.settled();
  expect(placesIn(tab)).toEqual([]);
});

test("a jump is shifted back, and absent rows are inserted, but filled only where that is accepted", async () => {
  const absent = (row: number) => within(row, 30, 32) || within(row, 60, 61);
  const tab = await checked(
    logger(4, (row, value) => (absent(row) ? null : row >= 250 ? value + 30 : value)),
  );
  tab.checking.accept(openIn(tab).find(({ kind }) => kind === "jump"));
  await tab.checking.settled();
  expect(Math.max(...stageOf(tab))).toBeLessThan(25);
  tab.checking.dismiss(openIn(tab)[0]);
  tab.checking.acceptAll();
  await tab.checking.settled();
  const blank = [...stageOf(tab).keys()].filter((row) => Number.isNaN(stageOf(tab)[row]));
  expect([blank, placesIn(tab)]).toEqual([[30, 31, 32], []]);
});

test("a meter's jump is taken out up to its reset, and no further", async () => {
  const reading = (row: number) => (row < 300 ? 9000 + 5 * row + (row >= 100 ? 800 : 0) : 5 * (row - 299));
  const tab = await checked(logger(4, (row) => reading(row) + (row % 3) / 10));
  tab.workspace.setKind("stage", "cumulative");
  await tab.checking.settled();
  expect(placesIn(tab)).toEqual(["jump 100"]);
  const before = stageOf(tab);
  tab.checking.accept(openIn(tab)[0]);
  await tab.checking.settled();
  const moves = [99, 100, 299, 300, 399].map((row) => Math.round(before[row] - stageOf(tab)[row]));
  expect([moves, placesIn(tab)]).toEqual([[0, 800, 800, 0, 0], []]);
});

test("a cancelled check accepts nothing, and goes on when asked, even if its worker dies", async () => {
  const tab = await Tab.start();
  await tab.open("logger.csv", MAY);
  tab.checking.open();
  tab.checking.cancel();
  tab.checking.acceptAll();
  await tab.checking.settled();
  expect([placesIn(tab), tab.state.list.edits]).toEqual([[], []]);
  tab.checking.resume();
  tab.kill("check");
  await tab.checking.settled();
  expect(placesIn(tab)).toHaveLength(4);
});
