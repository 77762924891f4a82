import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { sum } from "../math/vector.ts";
import { shippedNetworks } from "../model/onnx/node.ts";
import { csvOf, SALES, total, UNITS } from "./files.test-support.ts";
import { Tab } from "./workspace.test-support.ts";

const OTHER = csvOf("day,level", UNITS.toReversed());

async function editedTab(options = {}) {
  const tab = await Tab.start(options);
  await tab.open("sales.csv", SALES);
  await tab.add({ type: "anchor", at: "2023-02-20", value: 290 });
  await tab.add({ type: "regenerate", from: "2023-04-20", to: "2023-05-10" });
  return { tab, work: await tab.export() };
}

test("a reload and a crash lose neither edits, result nor history", async () => {
  const { tab, work } = await editedTab({ networks: shippedNetworks });
  await tab.reload();
  expect(await tab.export()).toEqual(work);

  await tab.add(total(50_000));
  const later = await tab.export();
  tab.close();
  // Without the model, its result can only have come from the store.
  const next = await Tab.start({ profile: tab.profile });
  expect(await next.export()).toEqual(later);
  for (let step = 0; step < 3; step++) next.workspace.undo();
  expect(await next.exported()).toEqual(UNITS);
  expect(await next.workspace.recents.list()).toHaveLength(1);
});

test("a gesture is stored only once it is committed, and an unedited sample never", async () => {
  const tab = await Tab.start();
  tab.workspace.amend([total(50_000)]);
  await tab.workspace.settled();
  expect(tab.profile.entries.size).toBe(0);
  tab.workspace.commit();
  tab.workspace.amend([total(60_000)]);
  await tab.workspace.settled();
  await tab.reload();
  expect(sum(await tab.exported())).toBe(50_000);
});

test("opening another file discards nothing, and a recent document can be reopened or deleted", async () => {
  const { tab, work } = await editedTab();
  const { recents } = tab.workspace;
  await tab.open("other.csv", OTHER);
  await tab.add(total(1000));
  await tab.open("sales.csv", SALES);
  expect(tab.state.list.edits).toEqual([]);
  await tab.accept("Go on with those edits");
  expect(await tab.export()).toEqual(work);

  await tab.workspace.openRecent((await recents.list()).find(({ name }) => name === "other.csv"));
  expect(sum(await tab.exported())).toBe(1000);
  await recents.remove((await recents.list()).find(({ edits }) => edits === 2));
  expect((await recents.list()).filter(({ edits }) => edits > 0)).toMatchObject([
    { name: "other.csv", edits: 1 },
  ]);
});

test("work that a full store refuses stays at hand, and is safe once it is saved as a project", async () => {
  const tab = await Tab.start();
  tab.profile.writeError = new DOMException("", "QuotaExceededError");
  await tab.open("sales.csv", SALES);
  await tab.add(total(50_000));
  expect(tab.state.saveError).toMatch(/storage is full/);
  await tab.open("other.csv", OTHER);
  await tab.accept("Go back to them");
  expect(sum(await tab.exported())).toBe(50_000);
  expect(tab.workspace.recents.hasUnsavedWork()).toBe(true);
  await tab.workspace.saveProject();
  expect(tab.workspace.recents.hasUnsavedWork()).toBe(false);
});

test("where tabs cannot claim a document, neither overwrites the other's edits", async () => {
  const { tab: first } = await editedTab();
  first.profile.claims.clear();
  const second = await Tab.start({ profile: first.profile });
  await second.add(total(52_000));
  await first.add(total(41_000));
  await Promise.all([first.reload(), second.reload()]);
  expect([sum(await first.exported()), sum(await second.exported())]).toEqual([41_000, 52_000]);
});

test("a project reopens identically without the model, and one from a newer release is refused", async () => {
  const { tab, work } = await editedTab({ networks: shippedNetworks });
  expect((await editedTab()).work).not.toEqual(work);
  tab.workspace.addScenario(false);
  await tab.add(total("+10%"));
  const second = await tab.export();
  const project = await tab.download(tab.workspace.saveProject);

  const elsewhere = await Tab.start();
  await elsewhere.open("sales.reweave", project);
  expect(elsewhere.state.file.name).toBe("sales.csv");
  expect(await elsewhere.export()).toEqual(second);
  elsewhere.workspace.switchScenario(0);
  expect(await elsewhere.export()).toEqual(work);
  await elsewhere.setEdits(total(50_000));
  elsewhere.workspace.undo();
  expect(await elsewhere.export()).toEqual(work);

  const parts = unzipSync(project);
  const newer = { ...JSON.parse(strFromU8(parts["project.json"])), version: 99 };
  await elsewhere.open(
    "newer.reweave",
    zipSync({ ...parts, "project.json": strToU8(JSON.stringify(newer)) }),
  );
  expect(elsewhere.state.notice.message).toMatch(/newer.reweave was not opened.*newer/);
  expect(await elsewhere.export()).toEqual(work);
});
