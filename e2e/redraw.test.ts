import { afterAll, afterEach, beforeEach, expect, test } from "vitest";
import { changedRows } from "../src/data/spans.ts";
import { dayOf, SALES, UNITS } from "../src/workspace/files.test-support.ts";
import { EditorPage, launch } from "./harness.ts";

const { browser, address, close } = await launch();
const editor = await EditorPage.visit(browser, `${address}?backend=wasm`, (page) =>
  page.addInitScript(keepResults),
);
const { page } = editor;
afterAll(close);

let opened = 0;
beforeEach(async () => {
  await page.getByText("Model running").waitFor();
  await editor.open(`sales-${opened++}.csv`, SALES);
  await slider.press("Home");
});
afterEach(() => expect(editor.errors).toEqual([]));

const slider = page.getByRole("slider", { name: "Redraw" });

/** Runs in the page. Keeps the values of the latest result that a worker sent. */
function keepResults() {
  window.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      this.addEventListener("message", ({ data }) => {
        window.values = data.value?.value?.series?.[0]?.values ?? window.values;
      });
    }
  };
}

/** Runs in the page. Counts the different lines that are stroked in the colour of the steps. */
function countSteps() {
  const lines = new Set();
  const [{ lineTo }, { stroke }] = [Path2D.prototype, CanvasRenderingContext2D.prototype];
  const colour = getComputedStyle(document.body).getPropertyValue("--step");
  Path2D.prototype.lineTo = function (x, y) {
    this.heights = `${this.heights} ${Math.round(y)}`;
    lineTo.call(this, x, y);
  };
  CanvasRenderingContext2D.prototype.stroke = function (path) {
    if (this.strokeStyle === colour) lines.add(path.heights);
    stroke.call(this, path);
  };
  Object.assign(window, { lines });
}

test("a drag shows the loop's steps unless motion is unwelcome, and one place gives one result", async () => {
  const steps = () => page.evaluate<number>("lines.size");
  await page.evaluate(countSteps);
  await slider.press("End");
  await page.emulateMedia({ reducedMotion: "reduce" });
  const start = await editor.find(0.4);
  const restAt = async (lift: number) => {
    await page.mouse.move(start.x, start.y - lift, { steps: 3 });
    await editor.settled();
  };
  await editor.drag(start, 0, -60, false);
  await editor.settled();
  const values = () => page.evaluate<number[]>("[...values]");
  const first = await values();
  await restAt(110);
  expect(await values()).not.toEqual(first);
  await restAt(60);
  expect([await values(), await steps()]).toEqual([first, 0]);

  await page.emulateMedia({ reducedMotion: "no-preference" });
  await editor.frame();
  await page.mouse.move(start.x, start.y - 90);
  await expect.poll(steps).toBeGreaterThan(2);
  await page.mouse.up();
  const [{ at, reach, redraw }] = await editor.edits();
  const rows = changedRows(UNITS, await editor.exported());
  expect([redraw, rows.length > reach]).toEqual([1, true]);
  expect(rows.every((row) => dayOf(row - reach) <= at && at <= dayOf(row + reach))).toBe(true);
});

test("the slider redraws the last drag, a click picks a take, and the handle sets the confidence", async () => {
  const start = await editor.find(0.4);
  await editor.drag(start, 0, -100);
  const kept = await editor.exported();
  const { x, y, width, height } = await slider.boundingBox();
  await editor.drag({ x: x + 8, y: y + height / 2 }, width, 0);
  const redrawn = await editor.exported();
  await editor.button("Undo").click();
  expect([await editor.exported(), await slider.inputValue()]).toEqual([kept, "0"]);
  await editor.button("Redo").click();
  await page.getByText(", redrawn").waitFor();
  await editor.button("Take 7").waitFor();

  const curve = await editor.find(0.43);
  const isOnTake = () => editor.chart.evaluate(({ style }) => style.cursor === "pointer");
  for (let tries = 2; !(await isOnTake()) && tries < 30; tries++) {
    await page.mouse.move(curve.x, curve.y + (tries % 2 ? 3 : -3) * tries);
    await editor.frame();
  }
  await page.mouse.down();
  await page.mouse.up();
  const [{ take, at, value }, ...others] = await editor.edits();
  expect([take > 0, others]).toEqual([true, []]);
  expect(await editor.button(`Take ${take + 1}`).getAttribute("aria-pressed")).toBe("true");
  const picked = await editor.exported();
  expect(picked).not.toEqual(redrawn);

  await editor.drag({ x: start.x, y: start.y - 100 - 22 }, 0, -30);
  expect(await editor.edits()).toMatchObject([{ at, value, take, confidence: 0.5 }]);
  await editor.button("Undo").click();
  await editor.saved();
  await page.reload();
  await editor.opened(`sales-${opened - 1}.csv`);
  expect(await editor.exported()).toEqual(picked);

  await page.mouse.click(curve.x, (await editor.at(0, 0.18)).y);
  const [, day, shown] = /(.*): (.*)/.exec(await editor.chart.locator("p").textContent());
  const row = picked.findIndex((_, index) => dayOf(index) === day);
  expect(Number(shown)).toBe(picked[row]);
});
