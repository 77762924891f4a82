import { afterAll, afterEach, expect, test } from "vitest";
import { distance } from "../src/evaluate/examples.test-support.ts";
import { correlation, mean, standardDeviation, sum } from "../src/math/vector.ts";
import { csvOf, dayOf, WEEK, WEEKLY } from "../src/workspace/files.test-support.ts";
import { DESKTOP, EditorPage, launch, TABLET, valuesIn } from "./harness.ts";

const { browser, address, close } = await launch();
let editor: EditorPage;
afterAll(close);
afterEach(async () => {
  await editor.page.close();
  expect(editor.errors).toEqual([]);
});

const OWN = WEEKLY.length;
const weekLike = (values: Float64Array) =>
  correlation(
    values,
    values.map((_, i) => WEEK[(OWN + i) % 7]),
  );

async function start(device = DESKTOP, values = WEEKLY) {
  editor = await EditorPage.visit(browser, address, undefined, device);
  await editor.open("visits.csv", csvOf("day,visits", values));
}

/** The grip sits just inside the lane's lower right corner. */
async function edge() {
  const corner = await editor.at(1, 1);
  return { x: corner.x - 23, y: corner.y - 52 };
}

test("dragging the edge forecasts on release, and the new rows take totals and anchors", async () => {
  await start();
  await editor.drag(await edge(), 120, 0, false);
  await expect.poll(async () => Number(await editor.field("Rows ahead").inputValue())).toBeGreaterThan(20);
  expect(await editor.page.getByRole("region", { name: "Edits" }).innerText()).toContain("None yet");
  expect(editor.models()).toEqual(["denoiser"]);
  await editor.page.mouse.up();
  await editor.settled();
  const steps = Number(await editor.field("Rows ahead").inputValue());
  const file = await editor.download("Export CSV");
  const values = valuesIn(file);
  expect(file.toString().trim().split("\n").at(-1)).toMatch(new RegExp(`^${dayOf(OWN + steps - 1)},\\d+$`));
  expect(values.subarray(0, OWN)).toEqual(WEEKLY);
  expect(weekLike(values.subarray(OWN))).toBeGreaterThan(0.8);
  expect(editor.models()).toContain("forecaster");
  await editor.page.getByText(/^In \d+ backtests? on this file/).waitFor();
  expect(await editor.violations()).toEqual([]);

  await editor.field("New values").selectOption("Likeliest");
  const likeliest = await editor.exported();
  // A take has noise, so it follows the week less closely.
  expect(weekLike(likeliest.subarray(OWN))).toBeGreaterThan(weekLike(values.subarray(OWN)));

  await editor.drag(await editor.find(0.76), 0, -50);
  await editor.tab("Edit");
  await editor.button("Close").click();
  await editor.select(dayOf(OWN), dayOf(OWN + steps - 1));
  await editor.type("Total", `${steps * 400}`);
  const [, anchor] = await editor.edits();
  const row = (Date.parse(anchor.at) - Date.parse(dayOf(0))) / 864e5;
  const planned = await editor.exported();
  expect(row).toBeGreaterThanOrEqual(OWN);
  expect([planned[row], sum(planned.subarray(OWN))]).toEqual([anchor.value, steps * 400]);
  expect(await editor.status()).toBe("Model running on WASM");

  await editor.saved();
  await editor.page.reload();
  await editor.opened("visits.csv");
  expect(await editor.exported()).toEqual(planned);
  await editor.tab("Forecast");
  await editor.page.getByText(/^In \d+ backtests? on this file/).waitFor();
});

test("a horizon can be tapped for and typed, Escape cancels a drag, and a short history says so", async () => {
  await start(TABLET, WEEKLY.subarray(0, 3));
  await editor.drag(await edge(), -60, 0, false);
  await editor.keys("Escape");
  await editor.page.mouse.up();
  await expect.poll(() => editor.field("Rows ahead").count()).toBe(0);
  const { x, y } = await edge();
  await editor.page.touchscreen.tap(x, y);
  await editor.type("Rows ahead", "4");
  await editor.page
    .getByRole("region", { name: "Edits" })
    .getByText(/too little history/)
    .waitFor();
  expect(await editor.exported()).toHaveLength(7);
  await editor.type("Rows ahead", "");
  expect(await editor.exported()).toHaveLength(3);
});

test("a pasted flat forecast gains the week's pattern, and can be rejected", async () => {
  await start();
  await editor.keys("e");
  await editor.press("Paste a forecast");
  await editor.field("One value on each line, starting after the file’s last row").fill("420\n".repeat(28));
  await editor.press("Refine these values");
  await editor.page.getByText("Keep this refinement?").waitFor();
  const refined = (await editor.exported()).subarray(OWN);
  expect(refined).toHaveLength(28);
  expect(weekLike(refined)).toBeGreaterThan(0.8);
  // The file is near 350, so the pasted level is news that must survive.
  expect(mean(refined)).toBeGreaterThan(390);
  expect(await editor.violations()).toEqual([]);
  await editor.press("Reject refinement");
  expect(await editor.edits()).toEqual([{ type: "extend", steps: 28 }]);

  const extended = await editor.exported();
  await editor.keys("g");
  await editor.page.getByText("Keep this refinement?").waitFor();
  const again = await editor.exported();
  expect(again).not.toEqual(extended);
  expect(weekLike(again.subarray(OWN))).toBeGreaterThan(0.8);
  expect(distance(again, extended, OWN)).toBeLessThan(20);
  await editor.keys("Shift+Y");
  expect(await editor.exported()).toEqual(extended);
  expect(editor.models()).toContain("refiner");
});

test("a sketch of the future is refined on release, as one step of history", async () => {
  await start();
  await editor.keys("e", "Shift+S");
  const extended = await editor.exported();
  await editor.drag(await editor.at(0.72, 0.25), 60, -10);
  await editor.press("Keep refinement");
  await editor.page.getByText("Refine a rough forecast").waitFor();
  const [, together] = await editor.edits();
  const [{ type, from, to }, refinement] = together.edits;
  expect([type, refinement]).toEqual(["trend", { type: "refine", column: "visits", from, to }]);
  const refined = await editor.exported();
  expect(refined.subarray(0, OWN)).toEqual(WEEKLY);
  expect(mean(refined.subarray(OWN))).toBeGreaterThan(mean(extended.subarray(OWN)) + 10);
  // The sketch is a straight line.
  expect(standardDeviation(refined.filter((value, row) => value !== extended[row]))).toBeGreaterThan(20);
  await editor.button("Undo").click();
  expect(await editor.edits()).toMatchObject([{ type: "extend" }]);
});
