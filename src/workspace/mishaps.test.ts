import { expect, test } from "vitest";
import { sum } from "../math/vector.ts";
import { shippedNetworks } from "../model/onnx/node.ts";
import { SALES, total } from "./files.test-support.ts";
import { Tab } from "./workspace.test-support.ts";

const nextTask = () => new Promise((resume) => setImmediate(resume));

async function withSales(options = {}) {
  const tab = await Tab.start(options);
  await tab.open("sales.csv", SALES);
  return tab;
}

const RAISES = [
  { type: "total", from: "2023-02-01", to: "2023-02-28", value: "+8%" },
  { type: "total", from: "2023-05-01", to: "2023-05-31", value: "+10%" },
] as const;
const CLASHING = [
  { type: "lock", from: "2023-05-01", to: "2023-05-31" },
  total(500, "2023-05-01", "2023-05-31"),
] as const;

test.each(["previews", "results", "files"] as const)(
  "whenever the worker for %s dies, its work is done again",
  async (name) => {
    const calm = await withSales();
    await calm.add(...RAISES);
    const work = await calm.export();
    for (let delay = 0; delay < 24; delay += 2) {
      const tab = await withSales();
      tab.workspace.change({ edits: RAISES });
      const saved = tab.download(tab.workspace.saveProject);
      for (let task = 0; task < delay; task++) await nextTask();
      tab.kill(name);
      const project = await saved;
      expect(await tab.export()).toEqual(work);
      expect(tab.state.stored).not.toBeNull();
      expect(tab.state.notice).toBeNull();
      await tab.open("sales.reweave", project);
      expect(await tab.export()).toEqual(work);
    }
  },
);

test("a worker's successor has the network, and keeps the result of the earlier edits", async () => {
  const [calm, tab] = [
    await withSales({ networks: shippedNetworks }),
    await withSales({ networks: shippedNetworks }),
  ];
  for (const one of [calm, tab]) await one.add({ type: "regenerate", from: "2023-03-01", to: "2023-03-20" });
  tab.kill("results");
  tab.kill("previews");
  for (const one of [calm, tab]) await one.add({ type: "regenerate", from: "2023-04-01", to: "2023-04-20" });
  expect(await tab.export()).toEqual(await calm.export());
});

test("a worker that keeps dying is reported, and the next command tries again", async () => {
  const tab = await withSales();
  tab.workspace.change({ edits: [total(50_000)] });
  const killing = setInterval(() => tab.kill("previews"));
  for (let death = 0; death < 3; death++) tab.kill("previews");
  await tab.workspace.settled();
  clearInterval(killing);
  expect(tab.state.failure.message).toMatch(/Part of the editor stopped/);
  await tab.setEdits(total(60_000));
  expect([tab.state.failure, sum(await tab.exported())]).toEqual([null, 60_000]);
});

test("during a clash, a reload, a project and a saved list all hold every edit that can be met", async () => {
  const tab = await withSales();
  await tab.add(...RAISES);
  const raised = await tab.export();
  await tab.add(...CLASHING);
  const project = await tab.download(tab.workspace.saveProject);
  const list = await tab.download(tab.workspace.saveEditList);
  expect(JSON.parse(`${list}`).edits.map(({ enabled }) => enabled)).toEqual([
    undefined,
    undefined,
    undefined,
    false,
  ]);

  expect(await tab.export()).toEqual(raised);
  expect(tab.state.notice.message).toBe("The export is without edit 4, which cannot be applied.");
  await tab.reload();
  expect(await tab.export()).toEqual(raised);

  const other = await Tab.start();
  await other.open("sales.reweave", project);
  expect(await other.export()).toEqual(raised);

  const fresh = await withSales();
  await fresh.workspace.loadEditList(new File([list], "edits.json"));
  expect(await fresh.export()).toEqual(raised);
});

test("the warning beside an export goes once the clash is mended", async () => {
  const tab = await withSales();
  await tab.add(...CLASHING);
  await tab.export();
  expect(tab.state.notice).not.toBeNull();
  await tab.setEdits(CLASHING[1]);
  expect(tab.state.notice).toBeNull();
});

test("a scenario with a clash exports its own numbers after a visit to another", async () => {
  const tab = await withSales();
  await tab.add(RAISES[0]);
  const first = await tab.export();
  tab.workspace.addScenario(true);
  await tab.setEdits({ ...RAISES[0], value: "-8%" });
  tab.workspace.switchScenario(0);
  await tab.add(...CLASHING);
  for (const index of [1, 0]) tab.workspace.switchScenario(index);
  expect(await tab.export()).toEqual(first);
});

test("a document that is open in another tab is not deleted", async () => {
  const first = await withSales();
  await first.add(total(50_000));
  const second = await Tab.start({ profile: first.profile });
  await second.open("other.csv", SALES.replace("units", "other"));
  const recent = (await second.workspace.recents.list()).find(({ id }) => id === first.state.id);
  expect(await second.workspace.recents.remove(recent)).toBe(false);
  await first.reload();
  expect(sum(await first.exported())).toBe(50_000);

  first.close();
  await second.workspace.recents.remove(recent);
  expect(first.profile.entries.has(recent.id)).toBe(false);
});

test("edits that are loaded over present ones are added or replace them, as the person says", async () => {
  const tab = await withSales();
  await tab.add(RAISES[0]);
  const load = () =>
    tab.workspace.loadEditList(new File([JSON.stringify({ version: 2, edits: [RAISES[1]] })], "may.json"));
  await load();
  expect(tab.state.list.edits).toEqual([RAISES[0]]);
  await tab.accept("Add");
  expect(tab.state.list.edits).toMatchObject(RAISES);
  await load();
  await tab.accept("Replace");
  expect(tab.state.list.edits).toMatchObject([RAISES[1]]);
});
