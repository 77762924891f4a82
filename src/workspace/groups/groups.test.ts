import { beforeEach, describe, expect, test } from "vitest";
import { readTable } from "../../io/read.ts";
import { sum } from "../../math/vector.ts";
import { seriesShown, valuesOf } from "../scenario.ts";
import { Tab } from "../workspace.test-support.ts";
import { bearingOf } from "./bearing.ts";
import { groupAt } from "./curve.ts";
import { doubtsAbout } from "./doubts.ts";
import { addressAround, addressFor, defaultLabels } from "./labels.ts";
import { SHOPS } from "./shops.test-support.ts";
import { linesOf, searched, treeOf } from "./tree.ts";

const { series: ALL } = readTable(new TextEncoder().encode(SHOPS));
const having = (label, ...values) => ALL.filter(({ labels }) => values.includes(labels[label]));
const NORTH = { where: { region: "North" } };
const YEAR = { from: "2023", to: "2023" };
const yearOf = (values) => sum(values.subarray(12));

describe("the tree", () => {
  const names = (root, open = true) =>
    linesOf(root, ({ key }) => open || !key).map(({ branch }) => branch.name);

  test("goes by the labels that nest, and calls a series by the rest", () => {
    expect(defaultLabels(ALL)).toEqual(["region", "town"]);
    const root = treeOf(ALL, ["region", "town"]);
    expect(names(root).slice(0, 5)).toEqual(["All series", "North", "Tromsø", "tea", "jam"]);
    expect(names(treeOf(ALL, ["product"]), false)).toEqual(["All series", "tea", "jam", "oil"]);
  });

  test("is searched by every word, in labels that are no part of a name too", () => {
    expect(searched(ALL, "SOUTH tea").map(({ labels }) => labels.town)).toEqual(["Málaga", "Bari", "Faro"]);
    expect(searched(ALL, "malaga")).toEqual(having("town", "Málaga"));
  });
});

test("a selection is said by as few labels as will do, or else by names", () => {
  expect(addressFor(ALL, having("region", "North"))).toEqual(NORTH);
  expect(addressFor(ALL, having("town", "Oulu", "Bari"))).toEqual({ where: { town: ["Oulu", "Bari"] } });
  expect(addressFor(ALL, [ALL[0], ALL[4]])).toEqual({ columns: [ALL[0].name, ALL[4].name] });
  expect(addressAround(ALL, ALL)).toEqual({ where: {} });
});

test("an edit is a group's own however its members are named, and a member is only bound by it", () => {
  const { series, members } = groupAt(ALL, { columns: having("region", "North").map(({ name }) => name) });
  const total = { type: "total", ...NORTH, value: 1 };
  expect([series, members[0], ALL.at(-1)].map((one) => bearingOf(total, one))).toEqual([
    "own",
    "related",
    null,
  ]);
  expect([series, members[0]].map((one) => bearingOf({ ...total, each: true }, one))).toEqual([
    "related",
    "among",
  ]);
});

describe("in a workspace", () => {
  let tab: Tab;
  beforeEach(async () => {
    tab = await Tab.start();
    await tab.open("shops.csv", SHOPS);
  });
  const shown = (group) => valuesOf(tab.state.result, seriesShown(tab.state.result, { column: "", group }));
  async function exported(label, value) {
    const own = readTable(await tab.export()).series.filter(({ labels }) => labels[label] === value);
    return own[0].values.map((_, row) => sum(own.map(({ values }) => values[row])));
  }

  test("a group's curve is the sum of what is exported, and the change log names the group", async () => {
    await tab.add({ type: "total", ...NORTH, ...YEAR, value: 9000 });
    expect(shown(NORTH)).toEqual(await exported("region", "North"));
    expect(yearOf(shown(NORTH))).toBe(9000);
    expect((await tab.export("log")).toString()).toContain("1. total of North from 2023");
  });

  test("dragging a group stops at its members' limits, which can be released there", async () => {
    await tab.add({ type: "bounds", ...NORTH, each: true, max: 200 });
    tab.workspace.amend(
      [...tab.state.list.edits, { type: "anchor", ...NORTH, at: 5, value: 5000, reach: 0 }],
      1,
    );
    tab.workspace.commit();
    await tab.workspace.settled();
    expect(shown(NORTH)[5]).toBe(6 * 200);
    expect(tab.state.notice.message).toBe("Edit 1 (ceiling 200) stopped the drag.");
    await tab.accept("Release it here");
    expect(shown(NORTH)[5]).toBe(5000);
  });

  test.each([
    ["a member", { type: "total", ...YEAR, value: "+10%" }, { column: ALL[0].name }],
    ["a crossing group", { type: "total", ...YEAR, value: 9000 }, { where: { product: "tea" } }],
    [
      "pasted totals",
      { type: "totals", from: "2022", period: "year", values: [8000, 9000] },
      { column: ALL[0].name },
    ],
  ])("a total that a change releases can be kept, in one step: %s", async (_, target, address) => {
    await tab.add({ ...target, ...NORTH });
    const total = yearOf(shown(NORTH));
    await tab.add({ type: "scale", ...address, from: "2023-03", to: "2023-05", by: 1.5 });
    const [{ list }, changed] = [tab.state, await tab.exported(0)];
    expect(yearOf(shown(NORTH))).toBeGreaterThan(total);
    expect(tab.state.notice.message).toMatch(/^Edit 2 released the .* of North \(edit 1\)/);
    await tab.accept("Keep the total");
    expect(yearOf(await exported("region", "North"))).toBe(total);
    expect(await tab.exported(0)).toEqual(changed);
    expect(tab.state.notice).toBeNull();
    tab.workspace.undo();
    expect(tab.state.list).toBe(list);
  });

  test("two crossing totals that one change releases are kept together", async () => {
    const tea = { where: { product: "tea" } };
    await tab.add(...[NORTH, tea].map((group) => ({ type: "total", ...group, ...YEAR, value: 8000 })));
    await tab.add({ type: "offset", column: ALL[0].name, ...YEAR, by: 10 });
    const changed = await tab.exported(0);
    await tab.accept("Keep the total");
    expect([NORTH, tea].map((group) => yearOf(shown(group)))).toEqual([8000, 8000]);
    expect(await tab.exported(0)).toEqual(changed);
  });

  test("a change of the whole group leaves nobody to make up for it, so nothing is offered", async () => {
    await tab.add({ type: "total", ...NORTH, ...YEAR, value: 9000 });
    await tab.add({ type: "scale", ...NORTH, by: 2 });
    expect(tab.state.notice).toBeNull();
  });

  test("a sum that lacks members, or has a meter, says so", async () => {
    const doubts = () => doubtsAbout(tab.state.result, groupAt(tab.state.result.originals, NORTH));
    expect(doubts()).toEqual([]);
    await tab.add({ type: "remove", column: ALL[0].name, from: 3, to: 4 });
    expect(doubts()).toEqual([expect.stringContaining("In 2 rows the sum lacks some of the 6 series")]);
    tab.workspace.setKind(ALL[1].name, "angle");
    await tab.workspace.settled();
    expect(doubts()).toEqual([expect.stringContaining("is an angle, so these series have no sum")]);
  });

  test("the chosen labels and group outlast a reload", async () => {
    tab.view = { ...tab.view, by: ["product"], group: NORTH };
    tab.workspace.saveView();
    await tab.workspace.settled();
    tab.view = null;
    await tab.reload();
    expect(tab.view).toMatchObject({ by: ["product"], group: NORTH });
  });
});
