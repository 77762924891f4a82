import { readFileSync } from "node:fs";
import { afterAll, afterEach, expect, test } from "vitest";
import { changedRows } from "../src/data/spans.ts";
import { applyEdits, readTable } from "../src/index.ts";
import { correlation, mean, sum } from "../src/math/vector.ts";
import { EditorPage, launch, valuesIn, WITH_CLIPBOARD } from "./harness.ts";

const { browser, address, close } = await launch();
const editor = await EditorPage.visit(browser, address, undefined, WITH_CLIPBOARD);
const { page } = editor;
afterAll(close);
afterEach(() => expect(editor.errors).toEqual([]));

const fileOf = (name: string) => readFileSync(`fixtures/faults/${name}.csv`);
const SALES = valuesIn(fileOf("sales"));
const rowOf = (day: string) => (Date.parse(`2024-${day}`) - Date.parse("2024-01-01")) / 864e5;
const days = (values: Float64Array, from: string, to: string) => values.subarray(rowOf(from), rowOf(to) + 1);
const may = (values: Float64Array) => sum(days(values, "05-01", "05-31"));

let opened = 0;
async function open(name: string) {
  await editor.open(`${name}-${opened++}.csv`, fileOf(name));
  await editor.tab("Edit");
}

const list = page.getByRole("region", { name: "Edits" });
async function story() {
  await editor.settled();
  return (await list.locator("ol strong").allInnerTexts()).map((line) => line.trim());
}
const types = async () => (await editor.edits()).map(({ type }) => type);
const shown = async (field: string) => {
  await editor.settled();
  return Number((await editor.field(field).inputValue()).replaceAll(",", ""));
};
/** The span's fields are there only while no edit is selected. */
async function select(from: string, to = from) {
  if (await editor.button("Close").count()) await editor.button("Close").click();
  await editor.select(from, to);
}
async function unfold(summary: string) {
  const details = page.locator("details", { hasText: summary });
  if ((await details.getAttribute("open")) === null) await details.locator("summary").click();
}

test("a shift starts from a dragged level, which is then overridden and no longer drawn", async () => {
  await open("sales");
  await select("2024-10");
  await editor.drag(await editor.find(0.79, "text"), 0, -60);
  const level = await shown("Average");
  await unfold("Scale, offset");
  await editor.type("Offset by", "+200");
  const values = await editor.exported();
  expect(mean(days(values, "10-01", "10-31"))).toBeCloseTo(level + 200, 1);
  expect(changedRows(SALES, values)).toHaveLength(31);
  expect((await story())[1]).toBe("2. Offset October 2024 by +200");
  await list.getByText("Overridden by edit 2 (offset).").waitFor();
  await expect(editor.find(0.79, "mark", 0.25, 0.9)).rejects.toThrow(/Nothing is drawn/);

  // The average has been built on, so dragging the level again adds an edit, which ends under the pointer.
  const line = await editor.find(0.79, "text");
  await editor.drag(line, 0, 50, false);
  await editor.settled();
  expect(Math.abs((await editor.find(0.79, "mark", 0.25, 0.9)).y - line.y - 50)).toBeLessThanOrEqual(2);
  await page.mouse.up();
  expect(await types()).toEqual(["average", "offset", "average"]);
});

test("the newer of two drawn trends is followed, and a second Regenerate is a new take", async () => {
  await open("sales");
  for (const [down, dy] of [
    [0.7, -150],
    [0.35, 150],
  ]) {
    await editor.button("Draw a trend line").click();
    await editor.drag(await editor.at(0.14, down), 210, dy);
    await editor.settled();
  }
  const [, { from, points }] = await editor.edits();
  const start = days(await editor.exported(), from.slice(5), "12-31").subarray(0, 7);
  expect(mean(start) / points[0][1]).toBeCloseTo(1, 0.7);
  await list.getByText("Overridden by edit 2 (trend).").waitFor();

  const takes: Float64Array[] = [];
  while (takes.length < 2) {
    await select("2024-08-05", "2024-08-18");
    await editor.press("Regenerate");
    takes.push(await editor.exported());
  }
  expect(changedRows(takes[0], takes[1]).length).toBeGreaterThan(10);
  const fortnight = (values: Float64Array) => days(values, "08-05", "08-18");
  for (const take of takes) expect(correlation(fortnight(take), fortnight(SALES))).toBeGreaterThan(0.7);
});

test("changes count from what shows, and the list can be visited, changed there, and reordered", async () => {
  await open("sales");
  await select("2024-05");
  await editor.type("Total", "44000");
  await editor.type("Total", "45000");
  await editor.type("Total", "+8%");
  expect(await shown("Total")).toBe(48_600);
  await editor.type("Total", "+1000");
  await editor.type("Total", "-100");
  expect(await shown("Total")).toBe(49_500);
  await select("2024-05-06", "2024-05-12");
  const week = await shown("Total");
  await editor.press("Lock");
  expect(await shown("Total")).toBe(week);
  expect(await story()).toEqual([
    "1. Total for May 2024 set to 45,000",
    "2. Total for May 2024 +8%",
    "3. Total for May 2024 +1,000",
    "4. Total for May 2024 -100",
    "5. Lock 6–12 May 2024",
  ]);

  await editor.button(/^1\. Total/).click();
  await page.getByText("As it was after edit 1 of 5").waitFor();
  await editor.type("Value", "40000");
  await editor.type("Reason", "Budget");
  await editor.type("Flag", "plan");
  expect(await editor.violations()).toEqual([]);
  await select("2024-05");
  expect(await shown("Total")).toBe(40_000);
  await editor.type("Total", "+10000");
  expect(await shown("Total")).toBe(50_000);
  await editor.keys("Escape");
  expect(await shown("Total")).toBe(54_900);
  expect(await editor.button("Back to now").count()).toBe(0);

  await editor.button("Move edit 2").press("ArrowDown");
  expect(await shown("Total")).toBe(54_100);
  const [from, to] = await Promise.all(
    [3, 1]
      .map((number) => editor.button(`Move edit ${number}`))
      .map(async (grip) => {
        await list
          .locator("li")
          .nth(1)
          .evaluate((item) => item.scrollIntoView({ block: "center" }));
        const box = await grip.boundingBox();
        return { x: (box?.x ?? 0) + 10, y: (box?.y ?? 0) + 10 };
      }),
  );
  await editor.drag(from, 0, to.y - from.y);
  expect(await shown("Total")).toBe(44_100);
  await page.getByRole("switch", { name: /\+8% on/ }).click();
  expect(may(await editor.exported())).toBe(40_900);
  const saved = await editor.savedEdits();
  expect(saved.edits[1]).toMatchObject({ value: 40_000, reason: "Budget", flag: "plan" });
  expect((await applyEdits(readTable(fileOf("sales")), saved)).series[0].values).toEqual(
    await editor.exported(),
  );
});

test("a clash has offers that work, and taking it back removes the edit that clashes", async () => {
  await open("sales");
  await select("2024-05-06", "2024-05-10");
  await editor.press("Lock");
  await select("2024-05");
  await editor.type("Total", "+8%");
  await editor.type("Ceiling", "1200");
  await select("2024-09");
  await editor.type("Total", "+3%");
  await editor.button("1 edit not applied").waitFor();
  await list.getByText(/^Not applied: it clashes with edit/).waitFor();
  await editor.button(/^Set ceiling to/).waitFor();
  expect(await editor.violations()).toEqual([]);
  await editor.button(/^Set ceiling to/).click();
  await editor.settled();
  expect(await page.getByRole("alert").count()).toBe(0);
  expect(may(await editor.exported())).toBe(Math.round(1.08 * may(SALES)));
  await editor.button("Undo").click();
  await editor.press("Take it back");
  expect(await editor.edits()).toMatchObject([{ type: "lock" }, { value: "+8%" }, { value: "+3%" }]);
});

test("a drag says how far it reaches, takes a new reach, and stops at a limit that can be released", async () => {
  await open("sales");
  const sign = page.locator(".sign");
  await editor.drag(await editor.find(0.3), 0, -60, false);
  await sign.getByText(/^Reach 3 rows a side · [57] rows changed · total \+\d/).waitFor();
  await page.mouse.wheel(0, -100);
  await sign.getByText(/^Reach 4 rows/).waitFor();
  await editor.keys("]");
  await sign.getByText(/^Reach 5 rows/).waitFor();
  await page.mouse.up();
  expect(await editor.edits()).toMatchObject([{ type: "anchor", reach: 5 }]);

  await editor.button("Close").click();
  await editor.type("Ceiling", "1700");
  await editor.type("Ceiling", "1600");
  await editor.settled();
  await editor.drag(await editor.find(0.7), 0, -330, false);
  await sign.getByText("Stopped by edit 2 (ceiling 1,600)").waitFor();
  await page.mouse.up();
  await editor.button("Release it here").waitFor();
  expect(Math.max(...(await editor.exported()))).toBe(1600);
  await editor.press("Release it here");
  expect(Math.max(...(await editor.exported()))).toBeGreaterThan(1600);

  await select("2024-05");
  await editor.press("Release");
  await editor.field("Plain pro rata").check();
  await editor.type("Total", "+100%");
  expect(days(await editor.exported(), "05-01", "05-31")).toEqual(
    days(SALES, "05-01", "05-31").map((value) => 2 * value),
  );
  await editor.field("Plain pro rata").uncheck();
});

test("zoomed out, a dragged anchor reaches as far as the pointer covers", async () => {
  await open("daily");
  await editor.drag(await editor.find(0.5), 0, -80, false);
  await page
    .locator(".sign")
    .getByText(/^Reach 5 rows/)
    .waitFor();
  await page.mouse.up();
  expect(await editor.edits()).toMatchObject([{ reach: 5 }]);
});

test("typed and pasted values change their own rows, and a paste is one entry", async () => {
  await open("sales");
  await select("2024-06-24");
  await editor.tab("Table");
  await editor.type("2024-06-24", "1500");
  await editor.type("2024-06-24", "+100");
  await editor.type("2024-06-25", "-8%");
  await editor.field("2024-06-26").click();
  await page.evaluate(() => navigator.clipboard.writeText("900\n".repeat(12)));
  await editor.keys("Control+v");
  const row = rowOf("06-24");
  const expected = SALES.with(row, 1600)
    .with(row + 1, Math.round(0.92 * SALES[row + 1]))
    .fill(900, row + 2, row + 14);
  expect(await editor.exported()).toEqual(expected);
  await editor.tab("Edit");
  expect((await story()).slice(2)).toEqual(["3. Value for 25 Jun 2024 -8%", "4. Pasted 12 values"]);
  await editor.button("Edits within 4").click();
  await editor.button("Remove 4.1 Value for 26 Jun 2024 set to 900").click();
  expect(await editor.exported()).toEqual(expected.with(row + 2, SALES[row + 2]));
});

test("a component's factor shows after an extension, which a new horizon puts after the cleaning", async () => {
  await open("daily");
  await editor.tab("Components");
  await editor.type("Scale the season by", "1.5");
  await editor.tab("Forecast");
  await editor.type("Rows ahead", "14");
  await editor.settled();
  await editor.tab("Components");
  expect(await editor.field("Scale the season by").inputValue()).toBe("1.5");
  await editor.type("Scale the season by", "1.6");
  const before = await editor.exported();
  await editor.select("2023-03", "2023-03");
  await editor.type("Scale the season by", "2");
  const changed = changedRows(before, await editor.exported());
  expect([changed[0], changed.at(-1)]).toEqual([424, 454]);
  await editor.tab("Edit");
  await select("2024-01-01", "2024-01-14");
  await editor.type("Total", "+5%");
  await editor.tab("Forecast");
  await editor.type("Rows ahead", "21");
  const edits = await editor.edits();
  expect(edits[0]).toEqual({ type: "scale", column: "sales", component: "season", by: 1.6 });
  expect(edits.slice(1)).toMatchObject([{ by: 2 }, { type: "extend", steps: 21 }, { type: "total" }]);
  await editor.type("Rows ahead", "3");
  await expect.poll(() => editor.alert()).toMatch(/only 3 rows of this total's span.*Edit 4 is not applied/);
});

test("accepting notes and splitting anchors that hold their rows change no value", async () => {
  await open("daily");
  await editor.tab("Notes");
  for (const text of ["closed 3-7 March 2023", "20% more in March 2023"]) {
    await editor.type("Say it in words", text);
    await list.getByText(text).waitFor();
  }
  const [own, noted] = [valuesIn(fileOf("daily")), await editor.exported()];
  expect(sum(noted.subarray(426, 431))).toBe(0);
  expect(sum(noted.subarray(431, 455)) / sum(own.subarray(431, 455))).toBeCloseTo(1.2, 2);
  await editor.press("Accept");
  await editor.settled();
  await editor.press("Accept");
  await editor.tab("Edit");
  await select("2023-03-08", "2023-03-21");
  await unfold("Anchors at an interval");
  await editor.press("Lay anchors");
  await editor.settled();
  await editor.press("Split, to drag each one");
  expect(await types()).toEqual(["scale", "scale", "anchor", "anchor"]);
  expect(await editor.exported()).toEqual(noted);
});

test("a second pasted forecast is refined for itself, and rejecting it leaves the first", async () => {
  await open("monthly");
  await editor.tab("Forecast");
  const paste = async (value: number) => {
    await unfold("Paste a forecast");
    await page.getByLabel("One value on each line").fill(`${value}\n`.repeat(12));
    await editor.press("Refine these values");
    await page.getByText("Keep this refinement?").waitFor();
    return (await editor.exported()).subarray(60);
  };
  const kept = await paste(16_000);
  await editor.press("Keep refinement");
  expect(mean(await paste(18_000)) / 18_370).toBeCloseTo(1, 1);
  expect((await story()).at(-1)).toBe("3. Refined forecast for 2025");
  await editor.press("Reject refinement");
  expect((await editor.exported()).subarray(60)).toEqual(kept);

  await editor.press("Remove all edits");
  await editor.settled();
  expect(await paste(16_000)).toEqual(kept);
  await page.getByText("To 2025-12-31", { exact: true }).waitFor();
});

test("a link goes before the edits that it should answer", async () => {
  await open("regions_wide");
  await editor.tab("Forecast");
  await editor.type("Rows ahead", "4");
  await editor.tab("Links");
  await editor.press("Link columns of your choice");
  for (const box of await page.getByRole("group", { name: "Columns to link" }).getByRole("checkbox").all())
    await box.check();
  await editor.press("Link them");
  await editor.button("Tasmania").click();
  await editor.tab("Edit");
  await editor.settled();
  await select("2018");
  const forecast = await shown("Total");
  await editor.type("Total", "+5%");
  expect((await shown("Total")) / forecast).toBeCloseTo(1.05, 3);
  expect(await types()).toEqual(["link", "extend", "total"]);
});

test("edits made with nothing selected cover the whole of another file", async () => {
  await open("logger");
  await editor.type("Ceiling", "1.5");
  await unfold("Scale, offset");
  await editor.type("Offset by", "-0.1");
  const saved = await editor.download("Save edits");
  expect(JSON.parse(`${saved}`).edits).toEqual([
    { type: "bounds", column: "stage_m", max: 1.5 },
    { type: "offset", column: "stage_m", by: -0.1 },
  ]);
  await open("logger_june");
  await editor.choose("edits.json", saved, "Load edits");
  await list.getByText("Offset the whole series by -0.1").waitFor();
  const [june, edited] = [valuesIn(fileOf("logger_june")), await editor.exported()];
  expect(changedRows(june, edited)).toHaveLength(june.filter(Number.isFinite).length);
});

test("an old project's edits can be changed, and new ones start from its stored values", async () => {
  const folder = "fixtures/version-1/own-model";
  await editor.choose("project.reweave", readFileSync(`${folder}/project.reweave`));
  await list.getByText(/From an earlier version/).waitFor();
  const stored = await editor.exported();
  await editor.tab("Edit");
  await unfold("Scale, offset");
  await editor.type("Offset by", "10");
  expect(await editor.exported()).toEqual(stored.map((value) => value + 10));
  await editor.button(/^1\.\d Anchor/).click();
  await editor.type("Value", "777");
  await editor.button("Back to now").click();
  expect(await editor.exported()).toContain(787);
  expect(await editor.edits()).toMatchObject([{ type: "together", version: 1 }, { type: "offset" }]);
});

test("a forecast says when its history has changed since, and is renewed from that", async () => {
  await open("sales");
  await editor.tab("Forecast");
  await editor.type("Rows ahead", "14");
  const before = mean((await editor.exported()).subarray(-14));
  await editor.tab("Edit");
  await select("2024-10-01", "2024-12-31");
  await editor.type("Total", "-50%");
  await list.getByText("this forecast does not start from them").waitFor();
  await editor.tab("Forecast");
  await editor.press("Renew the forecast");
  expect(await types()).toEqual(["total", "extend"]);
  expect(mean((await editor.exported()).subarray(-14))).toBeLessThan(0.8 * before);
  expect(await editor.button("Renew the forecast").count()).toBe(0);
});
