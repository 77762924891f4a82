import { afterAll, beforeAll, expect, test } from "vitest";
import { EditorPage, launch } from "./harness.ts";

let app: Awaited<ReturnType<typeof launch>>;
let editor: EditorPage;

beforeAll(async () => {
  app = await launch();
  editor = await EditorPage.visit(app.browser, app.address, undefined, { reducedMotion: "reduce" });
});
afterAll(() => app.close());

test("findings are stepped through, dismissed and accepted by keyboard, and follow undo", async () => {
  const rows = Array.from({ length: 200 }, (_, row) => {
    const [a, b] = [20, 50].map((level) =>
      (level + 3 * Math.sin(row / 4) + ((row * 37) % 11) / 30).toFixed(2),
    );
    return `${row === 40 || row === 90 ? 70 : a},${row === 150 ? -30 : b}`;
  });
  await editor.open("sensor.csv", ["stage,heat", ...rows].join("\n"));
  const { page } = editor;
  const says = (text: string) => page.getByRole("region", { name: "Check" }).getByText(text).waitFor();
  await editor.press("Check for faults");
  await says("3 findings in 2 columns");
  await editor.keys("Delete", "ArrowDown");
  await says("Spike in heat");
  expect(await page.locator('nav [aria-current="true"]').innerText()).toBe("heat");
  // The finding is in the middle of the plot, which begins after the axis.
  await expect.poll(() => editor.find(0.526, "good").catch(() => null), { timeout: 30_000 }).not.toBeNull();
  expect(await editor.violations()).toEqual([]);
  await editor.keys("Enter");
  await says("1 finding in 1 column");
  await editor.keys("Control+z");
  await says("2 findings in 2 columns");
  await editor.press("Accept all");
  await says("Nothing is left to review");
  const [stage, heat] = [await editor.exported(0), await editor.exported(1)];
  expect([stage[40], stage[90] < 25, heat[150] > 45]).toEqual([70, true, true]);
  expect(editor.errors).toEqual([]);
});

test("a meter's total is what was consumed, until its kind is corrected", async () => {
  const readings = Array.from({ length: 40 }, (_, row) => 1000 + 10 * row + (row % 3));
  await editor.open("meter.csv", ["meter_reading", ...readings].join("\n"));
  await editor.field("Kind of series").selectOption("Level");
  await editor.field("Total").waitFor();
  await editor.field("Kind of series").selectOption("Meter");
  await editor.select("10", "19");
  expect(await editor.field("Total consumed").inputValue()).toBe(`${readings[19] - readings[9]}`);
  await editor.type("Total consumed", "+50");
  await editor.page.getByRole("region", { name: "Selection" }).getByText("carries forward").waitFor();
  expect((await editor.exported()).at(-1)).toBe(readings[39] + 50);
});
