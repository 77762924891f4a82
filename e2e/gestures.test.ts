import { unzipSync } from "fflate";
import { afterAll, afterEach, beforeEach, expect, test } from "vitest";
import { distance, traffic } from "../src/evaluate/examples.test-support.ts";
import { applyEdits, readTable } from "../src/index.ts";
import { countPresent, extent, mean, sum } from "../src/math/vector.ts";
import { dayOf, UNITS as units } from "../src/workspace/files.test-support.ts";
import { EditorPage, launch, valuesIn } from "./harness.ts";

const { browser, address, close } = await launch();
const editor = await EditorPage.visit(browser, address);
const { page } = editor;
afterAll(close);

const rows = [...units].map((value, day) => `${dayOf(day)},${value},${day % 5}`);
const csvOf = (lines: string[]) => `day,units,<img src=x>\n${lines.join("\n")}\n`;

let opened = 0;
const open = (content: string) => editor.open(`file-${opened++}.csv`, content);
const exported = () => editor.exported();
const edits = () => editor.edits();

beforeEach(() => open(csvOf(rows)));
afterEach(() => expect(editor.errors).toEqual([]));

test("an anchor can be moved, given reach and confidence, switched off and deleted", async () => {
  const start = await editor.find(0.4);
  await editor.drag(start, 0, -100);
  const [first] = await edits();
  await editor.drag({ x: start.x, y: start.y - 100 }, 100, 20);
  const [moved] = await edits();
  expect([moved.at > first.at, moved.value < first.value]).toEqual([true, true]);

  await editor.type("Reach in rows", "10");
  const perRow = ((await editor.at(1, 0)).x - (await editor.at(0, 0)).x) / 200;
  await editor.drag({ x: start.x + 100 + 10 * perRow, y: start.y - 80 + 26 }, 10 * perRow, 0);
  expect(Math.abs((await edits())[0].reach - 20)).toBeLessThanOrEqual(1);

  await editor.field("Confidence").fill("0.5");
  const row = rows.findIndex((line) => line.startsWith(moved.at));
  expect(Math.abs((await exported())[row] - (units[row] + moved.value) / 2)).toBeLessThanOrEqual(0.5);
  await page.getByRole("switch").click();
  expect(await exported()).toEqual(units);
  await page.keyboard.press("Delete");
  expect(await edits()).toEqual([]);
});

test("Escape cancels a drag without a trace", async () => {
  await editor.drag(await editor.find(0.4), 0, -100, false);
  await page.keyboard.press("Escape");
  await page.mouse.up();
  expect(await editor.button("Undo").isDisabled()).toBe(true);
  expect(await exported()).toEqual(units);
});

test("after a flurry of drags and undos, only the newest result shows", async () => {
  for (const across of [0.2, 0.25, 0.6]) await editor.drag(await editor.find(across), 0, 70);
  await page.keyboard.press("Control+z");
  const list = await editor.savedEdits();
  expect(list.edits).toHaveLength(2);
  expect(await exported()).toEqual(
    (await applyEdits(readTable(Buffer.from(csvOf(rows))), list)).series[0].values,
  );
});

test("a selection snaps to a month, whose level line sets its average", async () => {
  await editor.field("Snap selections").selectOption("month");
  await editor.drag(await editor.at(0.42, 0.2), 30, 0);
  expect([await editor.field("From").inputValue(), await editor.field("To").inputValue()]).toEqual([
    "2023-03-01",
    "2023-03-31",
  ]);
  await editor.drag(await editor.find(0.45, "text"), 0, -80);
  const [average] = await edits();
  expect(average.value).toBeGreaterThan(mean(units.subarray(59, 90)) + 10);
  expect(sum((await exported()).subarray(59, 90))).toBe(Math.round(31 * average.value));

  const chip = await editor.at(0.39, 0);
  await editor.drag({ x: chip.x, y: chip.y + 101 }, 150, 0);
  expect(await edits()).toMatchObject([{ from: "2023-04-01", to: "2023-04-30" }]);
});

test("a whole segment can be dragged up", async () => {
  await editor.select("2023-03-01", "2023-03-31");
  await editor.drag(await editor.at(0.45, 0.78), 0, -60);
  const [{ by }] = await edits();
  expect(by).toBeGreaterThan(5);
  expect((await exported()).subarray(59, 90)).toEqual(units.subarray(59, 90).map((value) => value + by));
});

test("trends can be drawn as a line with handles, sketched and typed", async () => {
  await editor.button("Draw a trend line").click();
  const start = await editor.at(0.2, 0.4);
  await editor.drag(start, 200, 0);
  await editor.drag({ x: start.x + 200, y: start.y }, 0, -50);
  const [line] = await edits();
  expect(line.points[1][1]).toBeGreaterThan(line.points[0][1] + 5);

  await editor.button("Sketch a trend").click();
  const from = await editor.at(0.6, 0.7);
  await editor.drag(from, 120, -150, false);
  await page.mouse.move(from.x + 240, from.y, { steps: 12 });
  await page.mouse.up();
  const levels = (await edits())[1].points.map(([, level]: number[]) => level);
  expect(Math.max(...levels)).toBeGreaterThan(Math.max(levels[0], levels.at(-1)) + 20);

  await editor.type("Expression, x from 0 to 1", "alert(1)");
  expect(await editor.alert()).toMatch(/"alert" is unknown/);
  await editor.type("Expression, x from 0 to 1", "100 + 0*x");
  const typed = (await edits())[1];
  const [first, last] = [typed.from, typed.to].map((day) => rows.findIndex((row) => row.startsWith(day)));
  expect(Math.abs(mean((await exported()).subarray(first, last + 1)) - 100)).toBeLessThan(1);
});

test("a clash is explained, is left out of the export, and offers the nearest value", async () => {
  await editor.select("2023-01-01", "2023-01-10");
  await editor.type("Ceiling", "200");
  const capped = await exported();
  await editor.type("Total", "+50%");
  await expect.poll(() => editor.alert()).toMatch(/edit 1 \(ceiling 200.*edit 2 \(total of \+50%/);
  expect(await exported()).toEqual(capped);
  await editor.button("Set total to 2000").click();
  expect([...(await exported()).subarray(0, 10)]).toEqual(Array(10).fill(200));
});

test("pasted totals, a lock and bulk anchors hold together, and the saved list loads again", async () => {
  await editor.select("2023-01-08", "2023-01-14");
  await editor.button("Lock").click();
  await editor.select("2023-02-01", "2023-02-28");
  await page.getByText("Anchors at an interval").click();
  await editor.field("All at").fill("222");
  await editor.button("Lay anchors").click();
  await editor.button("Close").click();
  await editor.type("From", "2023-01-01");
  await page.getByText("Paste period totals").click();
  await page.getByLabel("One on each line").fill("7,000\n6,500\n");
  await editor.button("Set totals").click();

  const values = await exported();
  expect([sum(values.subarray(0, 31)), sum(values.subarray(31, 59)), values[31], values[38]]).toEqual([
    7000, 6500, 222, 222,
  ]);
  expect(values.subarray(7, 14)).toEqual(units.subarray(7, 14));
  const saved = await editor.download("Save edits");
  await open(csvOf(rows));
  await editor.choose("edits.json", saved, "Load edits");
  await page.getByRole("switch").nth(2).waitFor();
  expect(await exported()).toEqual(values);
});

test("absent days are inserted and filled; takes can be redrawn, compared and exported", async () => {
  await open(csvOf(rows.filter((_, day) => day < 80 || day >= 100)));
  await editor.button("Insert 20 absent timestamps").click();
  await editor.button("Fill gaps").click();
  const first = await exported();
  expect(countPresent(first)).toBe(181);
  await page.getByText("The band holds").waitFor();
  await editor.button("Another take").click();
  const second = await exported();
  expect(second).not.toEqual(first);
  for (const take of [first, second]) expect(distance(take, units, 80, 100)).toBeLessThan(15);

  await editor.button("Compare takes").click();
  await editor.button("Take 2").click();
  const third = await exported();
  await editor.button("Take 1").click();
  await editor.type("Variants", "2");
  const variants = Object.values(unzipSync(await editor.download("Export variants")));
  expect(variants.map((variant) => valuesIn(variant))).toEqual([second, third]);
});

test("the series is resampled in another file's shape, and moved to another year", async () => {
  await open(csvOf(rows.slice(0, 28)));
  await page.getByText("Resample to another step").click();
  await editor.field("New step").selectOption("12h");
  await editor.field("Keep").selectOption("sum");
  const halves =
    "time,load\n2020-01-01 00:00,0\n2020-01-01 12:00,5\n2020-01-02 00:00,0\n2020-01-02 12:00,7\n";
  await editor
    .field("Shape from a finer file")
    .setInputFiles({ name: "a.csv", mimeType: "text/csv", buffer: Buffer.from(halves) });
  await page.getByText("A cycle of 2 weights").waitFor();
  await editor.button("Resample").click();
  expect([...(await exported())]).toEqual([...units.slice(0, 28)].flatMap((value) => [0, value]));
  await editor.button("Close").click();
  await page.getByText("Move to another year").click();
  await editor.field("First year").fill("2031");
  await editor.button("Move").click();
  expect(new TextDecoder().decode(await editor.download("Export CSV"))).toContain("\n2031-01-02 12:00,");
});

test("a spike is removed and filled in one action", async () => {
  await open(csvOf(rows.with(50, `${dayOf(50)},5000,0`)));
  await editor.select(dayOf(50), dayOf(50));
  await editor.button("Remove and fill").click();
  expect(extent(await exported())[1]).toBeLessThan(350);
});

test("zooming and panning move the view, and another column can be edited", async () => {
  const selected = async () => {
    await editor.drag(await editor.at(0.1, 0.17), 660, 0);
    const [from, to] = [await editor.field("From").inputValue(), await editor.field("To").inputValue()].map(
      Date.parse,
    );
    await page.keyboard.press("Escape");
    return { from, days: (to - from) / 86_400_000 };
  };
  const whole = await selected();
  await page.mouse.wheel(0, -700);
  await editor.frame();
  const zoomed = await selected();
  expect(zoomed.days).toBeLessThan(whole.days / 3);
  await page.keyboard.down("Space");
  await editor.drag(await editor.at(0.3, 0.5), 300, 0);
  await page.keyboard.up("Space");
  expect((await selected()).from).toBeLessThan(zoomed.from);

  await editor.button("<img src=x>").click();
  await editor.type("Total", "500");
  const file = await editor.download("Export CSV");
  expect([valuesIn(file), sum(valuesIn(file, 1))]).toEqual([units, 500]);
  expect(await page.locator('img[src="x"]').count()).toBe(0);
});

test("a dropped file opens; zoomed out its envelope can be dragged; long work can be cancelled", async () => {
  const { values } = traffic(2000);
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "long.csv"));
      return transfer;
    },
    `cars\n${values.join("\n")}\n`,
  );
  await editor.chart.dispatchEvent("drop", { dataTransfer });
  await editor.opened("long.csv");
  await editor.drag(await editor.at(0.5, 0.7), 0, -200);
  const anchored = await exported();
  expect(await edits()).toMatchObject([{ type: "anchor" }]);

  await editor.button("Close").click();
  await editor.button("Regenerate").click();
  await page.getByRole("progressbar").waitFor();
  await editor.button("Cancel").click();
  expect(await exported()).toEqual(anchored);
});

/** The opacity of each pixel of the series' canvas, up to a width. */
const ink = (width = Infinity) =>
  editor.chart.evaluateHandle((chart, most) => {
    const canvas = chart.querySelector("canvas") as HTMLCanvasElement;
    const context = canvas.getContext("2d") as CanvasRenderingContext2D;
    return context
      .getImageData(0, 0, Math.min(most, canvas.width), canvas.height)
      .data.filter((_, i) => i % 4 === 3);
  }, width);
type Ink = Awaited<ReturnType<typeof ink>>;

/** How many pixels differ by more than smoothing can explain. */
const unlike = (one: Ink, other: Ink) =>
  one.evaluate((a, b) => a.filter((alpha, i) => Math.abs(alpha - b[i]) > 140).length, other);

test("the axis stays still under a drag that leaves the chart, and makes room afterwards", async () => {
  const axis = await ink(45);
  await editor.drag(await editor.find(0.5), 0, -400, false);
  await editor.settled();
  expect(await unlike(axis, await ink(45))).toBe(0);
  await page.mouse.up();
  await editor.settled();
  expect(await unlike(axis, await ink(45))).toBeGreaterThan(20);
});

test("repainting only a strip under a drag leaves the same picture as repainting everything", async () => {
  // An easing curve would differ from frame to frame.
  await page.emulateMedia({ reducedMotion: "reduce" });
  const strayPixels = async (from: { x: number; y: number }, dx: number, dy: number) => {
    await editor.drag(from, dx, dy, false);
    await editor.settled();
    const partly = await ink();
    // One frame in sixteen is painted in full.
    for (let frame = 0; frame < 16; frame++) {
      await page.mouse.move(from.x + dx, from.y + dy);
      await editor.frame();
    }
    const stray = await unlike(partly, await ink());
    await page.mouse.up();
    return stray;
  };
  expect(await strayPixels(await editor.find(0.2), 0, -100)).toBe(0);
  expect(await strayPixels(await editor.at(0.5, 0.17), 150, 0)).toBe(0);
  expect(await strayPixels(await editor.find(0.55, "text"), 0, 90)).toBe(0);
});

test("weekends are picked and dragged, the typical week is reshaped, and a peak is typed and dragged", async () => {
  const on = (values: Float64Array, ...weekdays: number[]) =>
    values.filter((_, day) => weekdays.includes(new Date(dayOf(day)).getUTCDay()));
  await editor.press("Only at certain times");
  for (const day of ["Sat", "Sun"]) await editor.button(day).click();
  await editor.drag(await editor.at(0.3, 0.16), 0, -30);
  const when = { weekdays: ["sat", "sun"] };
  expect(await edits()).toEqual([{ type: "offset", column: "units", when, by: expect.any(Number) }]);
  await editor.press("At all times");
  expect(await editor.field("Offset by").inputValue()).toBe("");
  const before = await exported();
  expect(on(before, 1, 2, 3, 4, 5)).toEqual(on(units, 1, 2, 3, 4, 5));

  await editor.press("Typical week");
  const shape = page.getByRole("slider", { name: "Shape" });
  await shape.press("ArrowRight");
  const { x, y, width } = await shape.boundingBox();
  for (const _ of [1, 2]) await editor.drag({ x: x + 0.27 * width, y: y + 70 }, 0, -20);
  const [, tuesdays, ...more] = await edits();
  expect([tuesdays.when, more]).toEqual([{ weekdays: ["tue"] }, []]);
  const after = await exported();
  expect(mean(on(after, 2))).toBeCloseTo(tuesdays.value, 1);
  expect(on(after, 0, 1, 3, 4, 5, 6)).toEqual(on(before, 0, 1, 3, 4, 5, 6));
  expect(await editor.violations()).toEqual([]);
  await editor.press("Close the typical week");
  for (const _ of [1, 2, 3]) await editor.button("Undo").click();
  expect(await edits()).toEqual([]);

  await editor.type("Peak", "+20%");
  await editor.settled();
  await editor.drag(await editor.find(0.6, "mark", 0, 0.6), 0, 15);
  const [peak, ...others] = await edits();
  expect([peak.value, others]).toEqual([extent(await exported())[1], []]);
  expect(editor.requests.filter((line) => /date-holidays|highs/.test(line))).toEqual([]);
});
