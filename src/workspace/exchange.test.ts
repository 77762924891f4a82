import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import { beforeEach, expect, test } from "vitest";
import { readTable } from "../io/read.ts";
import { asMacroEnabled } from "../io/xlsx/macros.ts";
import { sum } from "../math/vector.ts";
import { csvOf, SALES, total, UNITS } from "./files.test-support.ts";
import { Tab } from "./workspace.test-support.ts";

let tab: Tab;
beforeEach(async () => {
  tab = await Tab.start();
});

const valuesIn = (bytes: Uint8Array, options = {}) => readTable(bytes, options).series[0].values;
const loadEdits = (name: string, edits: object[]) =>
  tab.workspace.loadEditList(new File([JSON.stringify({ version: 1, edits })], name));

test("a workbook asks for its sheet, and is exported with the other sheet untouched", async () => {
  const workbook = readFileSync("fixtures/workbooks/two_sheets_1904.xlsx");
  const sheetOf = (bytes: Uint8Array, sheet: string) => valuesIn(bytes, { sheet });
  await tab.open("regions.xlsx", workbook);
  await tab.accept("South");
  expect(await tab.export("xlsx")).toEqual(workbook);
  await tab.add({ type: "total", from: 0, to: sheetOf(workbook, "South").length - 1, value: 500 });
  const edited = await tab.export("xlsx");
  expect(tab.downloads.at(-1).name).toBe("regions-edited.xlsx");
  expect(sum(sheetOf(edited, "South"))).toBeCloseTo(500, 6);
  expect(sheetOf(edited, "North")).toEqual(sheetOf(workbook, "North"));
  expect(await tab.exported()).toEqual(sheetOf(edited, "South"));
  expect(tab.downloads.at(-1).name).toBe("regions-edited.csv");

  await tab.workspace.reread({ sheet: "North" });
  await tab.workspace.settled();
  expect(await tab.export("xlsx")).toEqual(edited);
  expect(await tab.exported()).toEqual(sheetOf(workbook, "North"));
});

test("a CSV is exported as a workbook, and one that allows macros under the only ending that Excel opens", async () => {
  await tab.open("sales.csv", SALES);
  await tab.add(total(50_000));
  const workbook = await tab.export("xlsx");
  expect(Object.keys(unzipSync(workbook))).toContain("xl/workbook.xml");
  expect(valuesIn(workbook)).toEqual(await tab.exported());

  await tab.open("macros.xlsm", asMacroEnabled(workbook));
  await tab.add(total(40_000));
  expect(sum(valuesIn(await tab.export("xlsx")))).toBe(40_000);
  expect(tab.downloads.at(-1).name).toBe("macros-edited.xlsm");
});

test("a corrected guess keeps the edits and lasts over a reload, and a wrong correction changes nothing", async () => {
  await tab.open("coded.csv", csvOf("day,units", UNITS.with(5, 7)));
  await tab.add(total(50_000));
  await tab.workspace.reread({ missing: [7] });
  const work = await tab.export();
  const values = valuesIn(work, { missing: [7] });
  expect([values[5], sum(values)]).toEqual([NaN, 50_000]);

  await tab.workspace.reread({ missing: [7], separator: "bar" });
  expect(tab.state.notice.message).toMatch(/coded.csv was not opened/);
  await tab.reload();
  expect(tab.state.result.originals[0].values[5]).toBeNaN();
  expect(await tab.export()).toEqual(work);
});

test("edits and their history follow a column that a corrected encoding renames", async () => {
  await tab.open("renamed.csv", Buffer.from(csvOf("day,Größe", UNITS), "latin1"));
  for (const value of [40_000, 50_000]) await tab.setEdits({ ...total(value), column: "Größe" });
  await tab.workspace.reread({ encoding: "windows-1251" });
  expect(JSON.parse(`${await tab.download(tab.workspace.saveEditList)}`).edits).toMatchObject([
    { column: "GrцЯe" },
  ]);
  expect(tab.view.column).toBe("GrцЯe");
  expect(sum(await tab.exported())).toBe(50_000);
  tab.workspace.undo();
  expect(sum(await tab.exported())).toBe(40_000);
});

test("a list loads with its extension switched off where the file can take no rows", async () => {
  await tab.open("one-day.csv", "day,bolts,nuts\n2024-01-01,1,5\n");
  await loadEdits("edits.json", [
    { type: "extend", steps: 3 },
    { type: "anchor", column: "bolts", at: 0, value: 9, reach: 0 },
  ]);
  await tab.accept("Load it with 1 edit switched off");
  expect([...(await tab.exported())]).toEqual([9]);
});

test("a bad file or edit list is explained, and the open work stays", async () => {
  await tab.open("sales.csv", SALES);
  await tab.add(total(50_000));
  const work = await tab.export();
  await tab.open("photo.csv", Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 1, 2, 3));
  expect(tab.state.notice.message).toMatch(/photo.csv was not opened\. \w/);
  await loadEdits("edits.json", [{ type: "totl" }]);
  expect(tab.state.notice.message).toMatch(/edits.json was not loaded.*Did you mean "total"/);
  await loadEdits("other.json", [{ type: "lock", column: "load", from: 0, to: 1 }]);
  expect(tab.state.notice.message).toMatch(/no series "load"/);
  expect(await tab.export()).toEqual(work);

  await tab.open("either.csv", "d,v\n01/02/2024,1\n03/04/2024,2\n");
  await tab.accept(/day first/i);
  expect(tab.state.result.originals[0].time.instants[0]).toBe(Date.UTC(2024, 1, 1));
  await tab.accept("Go back to them");
  expect(await tab.export()).toEqual(work);
});

test("of two files opened in quick succession the later stays, and a cancelled one never shows", async () => {
  await Promise.all([tab.open("first.csv", SALES), tab.open("second.csv", csvOf("day,level", [1, 2, 4]))]);
  const cancelled = tab.open("third.csv", SALES);
  tab.workspace.cancelOpening();
  await cancelled;
  expect([tab.state.file.name, tab.state.opening, tab.state.notice]).toEqual(["second.csv", null, null]);
  expect([...(await tab.exported())]).toEqual([1, 2, 4]);
});
