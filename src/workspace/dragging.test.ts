import { beforeEach, expect, test } from "vitest";
import { changedRows } from "../data/spans.ts";
import { SALES, total } from "./files.test-support.ts";
import { FILES } from "./random-edits.test-support.ts";
import { valuesOf } from "./scenario.ts";
import { Tab } from "./workspace.test-support.ts";

let tab: Tab;
beforeEach(async () => {
  tab = await Tab.start();
  await tab.open("sales.csv", SALES);
});

function drag(value: number) {
  const { edits } = tab.state.list;
  tab.workspace.amend([...edits, { type: "anchor", at: 11, value, reach: 0 }], edits.length);
  tab.workspace.commit();
}

test("an export straight after a drag has the value at which it stopped", async () => {
  await tab.add({ type: "bounds", max: 400 });
  drag(900);
  expect((await tab.exported())[11]).toBe(400);
  expect(tab.state.list.edits[1]).toMatchObject({ value: 400 });
});

test("a drag has won over a total by the time its preview shows, so the next action cannot undo that", async () => {
  await tab.add(total(600, 10, 12));
  drag(900);
  while (tab.state.result.report.edits.length < 2) await new Promise(setImmediate);
  await tab.add({ type: "lock", from: 50, to: 60 });
  expect(tab.state.whole.refusals).toEqual([]);
  expect((await tab.exported())[11]).toBe(900);
});

test("the parts of a sum may follow it late, but the sum changes only on the edit's rows", async () => {
  await tab.open("summed.csv", FILES.summed);
  await tab.add({ type: "link", columns: ["north", "south", "both"] });
  await tab.add({ type: "drift", column: "both", from: 56, to: 59, by: 220 });
  const both = tab.state.result.originals[2];
  expect([...changedRows(both.values, valuesOf(tab.state.result, both))]).toEqual([57, 58, 59]);
});

test("a drag that a lock holds still leaves no edit and no step, until the lock is released", async () => {
  await tab.add({ type: "lock", from: 5, to: 20 });
  const { list, past } = tab.state;
  drag(900);
  await tab.workspace.settled();
  expect([tab.state.list, tab.state.past.length]).toEqual([list, past.length]);
  await tab.accept("Release it here");
  expect((await tab.exported())[11]).toBe(900);
});
