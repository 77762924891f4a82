import { afterAll, expect, test } from "vitest";
import { correlation, extent, standardDeviation } from "../src/math/vector.ts";
import { decompose } from "../src/model/components/decompose.ts";
import { csvOf, WEEKLY } from "../src/workspace/files.test-support.ts";
import { EditorPage, launch } from "./harness.ts";

const { browser, address, close } = await launch();
afterAll(close);

const split = (values: Float64Array) =>
  decompose(values, { ticks: Int32Array.from(values.keys()), periods: [7] });
const BEFORE = split(WEEKLY);
const gain = (after: Float64Array, before: Float64Array) =>
  standardDeviation(after) / standardDeviation(before);
const furthest = (a: Float64Array, b: Float64Array) =>
  extent(a.map((value, row) => Math.abs(value - b[row])))[1];

test("each component is described, and can be changed or kept while the others are not", async () => {
  const editor = await EditorPage.visit(browser, address);
  await editor.open("visits.csv", csvOf("day,visits", WEEKLY));
  await editor.keys("c");
  await editor.page.getByText(/repeats every 7 rows/).waitFor();
  expect(await editor.violations()).toEqual([]);

  const grip = await editor.find(0.5, "curve", 0.36, 0.52);
  await editor.drag(grip, 0, -30, false);
  await expect.poll(async () => (await editor.find(0.5, "curve", 0.34, 0.52)).y).toBeLessThan(grip.y - 15);
  await editor.page.mouse.up();
  const bent = split(await editor.exported());
  expect(furthest(bent.trend, BEFORE.trend)).toBeGreaterThan(10);
  expect(furthest(bent.season, BEFORE.season)).toBeLessThan(1);
  await editor.button("Undo").click();

  await editor.type("Scale the season by", "+50%");
  const swung = split(await editor.exported());
  expect(gain(swung.season, BEFORE.season)).toBeCloseTo(1.5, 1);
  expect(gain(swung.detail, BEFORE.detail)).toBeCloseTo(1, 1);
  await editor.type("Scale the season by", "");

  await editor.settled();
  await editor.drag(await editor.find(0.5, "curve", 0.78), 0, 40);
  const calmed = split(await editor.exported());
  expect(gain(calmed.detail, BEFORE.detail)).toBeCloseTo(0.5, 0.7);
  expect(gain(calmed.season, BEFORE.season)).toBeCloseTo(1, 1);
  await editor.button("Undo").click();
  expect(editor.models()).toEqual(["denoiser"]);

  await editor.field("Keep my season").check();
  await editor.press("Regenerate the rest");
  const redrawn = split(await editor.exported());
  expect(correlation(redrawn.trend, BEFORE.trend)).toBeGreaterThan(0.98);
  expect(correlation(redrawn.season, BEFORE.season)).toBeGreaterThan(0.98);
  expect(correlation(redrawn.detail, BEFORE.detail)).toBeLessThan(0.6);
  expect(editor.errors).toEqual([]);
  expect(editor.models()).toContain("bands");
});
