import { afterAll, expect, test } from "vitest";
import { readTable, summariseTable } from "../src/index.ts";
import { SHOPS } from "../src/workspace/groups/shops.test-support.ts";
import { EditorPage, launch, WITH_CLIPBOARD } from "./harness.ts";

const { browser, address, close } = await launch();
const editor = await EditorPage.visit(browser, address, undefined, WITH_CLIPBOARD);
afterAll(close);

const figure = async (cell: string) => Number((await editor.field(cell).inputValue()).replaceAll(",", ""));

test("the planning table takes a subtotal and a pasted block, and exports what the summary gives", async () => {
  await editor.open("shops.csv", SHOPS);
  await editor.press("Planning table");
  await editor.page.getByRole("region", { name: "Planning table" }).getByLabel("Period").selectOption("year");
  const [all, south] = [await figure("All series, 2023"), await figure("South, 2023")];
  await editor.type("South, 2023", "+1000");
  await editor.settled();
  expect([await figure("All series, 2023"), await figure("South, 2023")]).toEqual([all + 1000, south + 1000]);

  // The old subtotal comes along, and must not bind.
  const block = `${await figure("All series, 2022")}\t\n9000\t9500\n`;
  await editor.page.evaluate((text) => navigator.clipboard.writeText(text), block);
  await editor.field("All series, 2022").focus();
  await editor.keys("ControlOrMeta+V");
  await expect.poll(() => figure("North, 2022")).toBe(9000);
  await editor.settled();
  expect(await figure("All series, 2023")).toBe(9500 + south + 1000);

  const exported = readTable(await editor.download("Export CSV"));
  expect(`${await editor.download("Export summary")}`).toBe(
    await summariseTable(exported, { by: ["region", "town"], period: "year" }),
  );
  await editor.press("Undo");
  await expect.poll(() => figure("All series, 2023")).toBe(all + 1000);
  expect([editor.errors, await editor.violations()]).toEqual([[], []]);
});
