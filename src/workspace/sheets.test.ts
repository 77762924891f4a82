import { beforeEach, expect, test } from "vitest";
import { readTable } from "../io/read.ts";
import { day, fixture, partOf, rowsXml, workbookOf } from "../io/xlsx/samples.test-support.ts";
import { Tab } from "./workspace.test-support.ts";

const set = (value) => ({ type: "anchor", column: "Units", at: "2024-01-01", value, reach: 0 });
let tab: Tab;

async function show(sheet) {
  await tab.workspace.reread({ sheet });
  await tab.workspace.settled();
}

async function firstUnits() {
  const bytes = await tab.export("xlsx");
  return ["North", "South"].map((sheet) => readTable(bytes, { sheet }).series[0].values[0]);
}

beforeEach(async () => {
  tab = await Tab.start();
  await tab.open("book.xlsx", fixture("faults/book.xlsx"));
  await tab.accept("North");
  await tab.add(set(1000));
  await show("South");
  await tab.add(set(2000));
});

test("the edits of two sheets are exported together, and a CSV says that it has one", async () => {
  expect(await firstUnits()).toEqual([1000, 2000]);
  expect(tab.state.notice.message).toContain('also has the edits of "Scenario 1" to "North"');
  expect((await tab.exported())[0]).toBe(2000);
  expect(tab.state.notice.message).toContain('without the edits to "North"');
  expect(await tab.workspace.recents.list()).toMatchObject([{ name: "book.xlsx", edits: 2 }]);
});

test("the tables of a text file are sheets, whose edits all reach its export", async () => {
  const table = (title, stamps) =>
    `${title}\nDate,Units\n${stamps.map((at, i) => `2024-${at},${i + 5}\n`).join("")}`;
  const text = `${table("Days", ["01-01", "01-02", "01-03"])}\n${table("Months", ["01-01", "02-01", "03-01"])}`;
  await tab.open("report.csv", Buffer.from(text.replace("Date,Units", "Day,Units")));
  await tab.accept("Days");
  await tab.add(set(1000));
  await show("Months");
  await tab.add(set(2000));
  await tab.reload();
  expect((await tab.export()).toString()).toBe(
    text.replace("Date,Units", "Day,Units").replace(",5", ",1000").replace(",5", ",2000"),
  );
});

test("each sheet keeps its edits, result, view and history through a reload", async () => {
  await tab.add({ type: "extend", column: "Units", steps: 3 });
  tab.view = { column: "Price", lanes: [], range: null };
  const [before, { packed }] = [await tab.export("xlsx"), tab.state.stored];
  expect(partOf(before)).toContain("SUM(South!B4:B126)");
  await show("North");
  await tab.reload();
  expect(tab.state.file.table.workbook.sheet).toBe("North");
  expect(await tab.export("xlsx")).toEqual(before);
  await show("South");
  expect([tab.state.stored.packed, tab.view.column]).toEqual([packed, "Price"]);
  expect(tab.state.result.edited[0].values).toHaveLength(123);
  tab.workspace.undo();
  tab.workspace.undo();
  expect(await firstUnits()).toEqual([1000, 198]);
  expect(await tab.workspace.recents.list()).toHaveLength(1);
});

test("a project keeps every sheet, and the next document has none of them", async () => {
  const project = await tab.download(tab.workspace.saveProject);
  tab = await Tab.start();
  await tab.open("book.reweave", project);
  expect(tab.state.otherSheets[0].scenarios[0].stored).not.toBeNull();
  expect(await firstUnits()).toEqual([1000, 2000]);
  await tab.open("book.xlsx", fixture("faults/book.xlsx"));
  await tab.accept("South");
  expect(await firstUnits()).toEqual([196, 198]);
});

test("scenarios are matched by name, which they keep in common when renamed", async () => {
  tab.workspace.renameScenario("Plan");
  expect(await firstUnits()).toEqual([1000, 2000]);
  tab.workspace.addScenario(false);
  await tab.add(set(3000));
  expect(await firstUnits()).toEqual([196, 3000]);
  expect(tab.state.notice.message).toContain('without the edits to "North", which are in other scenarios');
});

test("an edit whose result was not in when its sheet was left is exported", async () => {
  await show("North");
  const switching = tab.workspace.reread({ sheet: "South" });
  const stop = tab.workspace.subscribe(({ opening }) => {
    if (opening) return;
    stop();
    tab.workspace.change({ edits: [set(1500)] });
  });
  await switching;
  expect(tab.state.otherSheets[0].scenarios[0].stored).toBeNull();
  expect(await firstUnits()).toEqual([1500, 2000]);
});

test("the export names an edit of another sheet that cannot be applied", async () => {
  await tab.add({ ...set(5), at: "1990-01-01" });
  await show("North");
  expect(await firstUnits()).toEqual([1000, 2000]);
  expect(tab.state.notice.message).toContain('without edit 2 of "South"');
});

test("a sheet that cannot be read leaves everything as it was", async () => {
  await show("Secret");
  expect(tab.state.notice.tone).toBe("error");
  expect(await firstUnits()).toEqual([1000, 2000]);
});

test("where rows cannot move, one sheet of values is exported only when asked for", async () => {
  const rows = [0, 1, 2, 4].map((offset) => [day(offset), '<c><f>INDIRECT("D1")+5</f><v>5</v></c>']);
  await tab.open("indirect.xlsx", workbookOf(rowsXml([["day", "n"], ...rows])));
  await tab.add({ type: "insert" });
  await expect(tab.export("xlsx")).rejects.toThrow(/No download.*INDIRECT/);
  expect(readTable(await tab.download(() => tab.accept(/values only/))).rows).toBe(5);
});
