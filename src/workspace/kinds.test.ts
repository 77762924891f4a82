import { expect, test } from "vitest";
import { Tab } from "./workspace.test-support.ts";

const FILE = ["n,a", ...Array.from({ length: 40 }, (_, row) => `${row + 1},${50 + ((row * 7) % 11)}`)].join(
  "\n",
);

test("a corrected kind is one step, and outlasts reloads, scenarios, saved lists and new names", async () => {
  const tab = await Tab.start();
  await tab.open("a.csv", FILE);
  const kind = async () => {
    await tab.workspace.settled();
    return tab.state.result.originals.at(-1).kind;
  };
  const guess = await kind();
  tab.workspace.setKind("a", "angle");
  expect(await kind()).toBe("angle");
  tab.workspace.undo();
  expect(await kind()).toBe(guess);
  tab.workspace.redo();
  await tab.workspace.settled();
  await tab.reload();
  expect(await kind()).toBe("angle");
  tab.workspace.addScenario(false);
  expect(await kind()).toBe("angle");
  const list = await tab.download(tab.workspace.saveEditList);
  tab.workspace.setKind("a", guess);
  expect([await kind(), tab.state.list.kinds]).toEqual([guess, undefined]);
  await tab.workspace.loadEditList(new File([list], "edits.json"));
  expect(await kind()).toBe("angle");
  await tab.workspace.reread({ header: 0 });
  expect(await kind()).toBe("angle");
  expect(Object.keys(tab.state.list.kinds)).toEqual([tab.state.result.originals.at(-1).name]);
  expect(tab.state.list.kinds).not.toHaveProperty("a");
});

test("a meter that has edits says what they mean under another kind", async () => {
  const tab = await Tab.start();
  await tab.open("a.csv", FILE);
  await tab.add({ type: "total", column: "a", from: 1, to: 3, value: "+5%" });
  tab.workspace.setKind("a", "cumulative");
  expect(tab.state.notice.message).toContain("now speak of its consumption");
  await tab.accept("Undo the change of kind");
  expect(tab.state.list.kinds).toBeUndefined();
});
