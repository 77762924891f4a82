import { afterAll, afterEach, expect, test } from "vitest";
import { mean, sum } from "../src/math/vector.ts";
import { csvOf, SALES, UNITS } from "../src/workspace/files.test-support.ts";
import { DESKTOP, EditorPage, launch, TABLET } from "./harness.ts";

const { browser, address, close } = await launch();
let editor: EditorPage;
afterAll(close);
afterEach(async () => {
  await editor.page.close();
  expect(editor.errors).toEqual([]);
});

async function start(device: typeof DESKTOP, content = SALES) {
  editor = await EditorPage.visit(browser, address, undefined, device);
  await editor.open("sales.csv", content);
  return editor.page;
}

test("every kind of edit can be made by keyboard alone", async () => {
  const page = await start(DESKTOP, SALES.replace(/(2023-06-10),\d+/, "$1,"));
  const focused = () => page.evaluate(() => document.activeElement?.ariaLabel);
  const times = (count: number, key: string) => Array<string>(count).fill(key);
  for (let tabs = 0; tabs < 30 && (await focused()) !== "Series editor"; tabs++) await editor.keys("Tab");
  expect(await focused()).toBe("Series editor");

  await editor.keys("Home", ...times(9, "ArrowRight"), "Enter");
  await editor.keys(..."260", "Tab", "0", "Enter");
  await editor.keys(
    "Escape",
    "Escape",
    "Home",
    ...times(2, "Control+ArrowRight"),
    "ArrowUp",
    "Shift+ArrowUp",
  );
  await expect
    .poll(() => editor.chart.locator("[aria-live]").textContent())
    .toBe(`2023-01-19: ${UNITS[18] + 11}`);
  await editor.keys("Control+ArrowRight", ...times(3, "Shift+ArrowRight"), "Enter");
  await editor.keys(..."1000", ...times(4, "Tab"), ..."270", "Enter");
  await editor.keys("Escape", "End", "Shift+ArrowLeft", "k");
  await editor.keys(
    "Home",
    ...times(6, "Control+ArrowRight"),
    "Control+Shift+ArrowRight",
    "Shift+L",
    "Enter",
  );
  await page.keyboard.type("200\n");
  await editor.keys(
    "Escape",
    "Escape",
    "Home",
    ...times(10, "Control+ArrowRight"),
    "Control+Shift+ArrowRight",
  );
  await editor.keys("Shift+ArrowDown", "r", "Delete", "Control+z", "Escape", "f");

  const [download] = await Promise.all([page.waitForEvent("download"), editor.keys("Control+e")]);
  expect(download.suggestedFilename()).toBe("sales-edited.csv");
  expect(await editor.edits()).toMatchObject([
    { type: "anchor", at: "2023-01-10", value: 260 },
    { type: "anchor", at: "2023-01-19" },
    { type: "total", from: "2023-01-28", to: "2023-01-31", value: 1000 },
    { type: "bounds", max: 270 },
    { type: "lock", from: "2023-06-29", to: "2023-06-30" },
    { type: "trend", points: [["2023-02-24", 200], expect.anything()] },
    { type: "average" },
    { type: "regenerate" },
    { type: "fill" },
  ]);
  const values = await editor.exported();
  expect([values[9], sum(values.subarray(27, 31)), Number.isNaN(values[160])]).toEqual([260, 1000, false]);
  expect(mean(values.subarray(90, 100))).toBeCloseTo(mean(UNITS.subarray(90, 100)) - 10, -0.3);
});

test("the focus is never dropped when the control that has it goes away", async () => {
  const page = await start(DESKTOP);
  const lost = () => page.evaluate(() => document.activeElement === document.body);
  for (const leave of ["Close", "Delete"]) {
    await editor.button("Regenerate").press("Enter");
    await expect.poll(lost).toBe(false);
    await editor.button(leave).press("Enter");
    await expect.poll(lost).toBe(false);
  }
});

test("a finger drags the curve from a little way off; two fingers zoom and edit nothing", async () => {
  await start(TABLET);
  const { x, y } = await editor.find(0.5);
  await editor.touch([
    { x, y: y + 20 },
    { x, y: y - 60 },
  ]);
  const anchored = await editor.edits();
  expect(anchored).toMatchObject([{ type: "anchor" }]);
  expect(anchored[0].value).toBeGreaterThan(UNITS[90] + 10);

  const shown = async () => (await editor.page.locator(".overview > div").boundingBox())?.width ?? NaN;
  const whole = await shown();
  const finger = (side: number): Parameters<EditorPage["touch"]>[0] => [
    { x: x + 50 * side, y },
    { x: x + 200 * side, y: y - 30 },
  ];
  await editor.touch(finger(-1), finger(1));
  await expect.poll(async () => whole / (await shown())).toBeCloseTo(4, 1);
  expect(await editor.edits()).toEqual(anchored);

  const small = await editor.page
    .locator("button, select, summary, input:not([type=file])")
    .filter({ visible: true })
    .evaluateAll((controls) =>
      controls.flatMap((control) => {
        const { width, height } = control.getBoundingClientRect();
        return Math.min(width, height) < 42 ? control.outerHTML : [];
      }),
    );
  expect(small).toEqual([]);
});

test.each([
  ["no-preference", true],
  ["reduce", false],
] as const)("with motion set to %s, easing into a result is %s", async (reducedMotion, eases) => {
  let release = () => {};
  const held = new Promise<void>((resolve) => {
    release = resolve;
  });
  editor = await EditorPage.visit(
    browser,
    address,
    (page) => page.context().route("**/*.onnx", (route) => held.then(() => route.continue())),
    { reducedMotion },
  );
  const { page } = editor;
  const canvas = editor.chart.locator("canvas").first();
  const picture = () => canvas.evaluate((chart: HTMLCanvasElement) => chart.toDataURL());
  await editor.select("2015-03-01", "2015-05-01");
  await editor.button("Regenerate").click();
  await page.getByText("cells changed").filter({ hasNotText: /^0/ }).waitFor();
  // With the page's clock stopped, an easing stays at its start however slow the machine is.
  await page.evaluate(() => {
    const now = performance.now();
    performance.now = () => now;
  });
  release();
  await editor.settled();
  const first = await picture();
  await page.evaluate(() => Reflect.deleteProperty(performance, "now"));
  await editor.frame();
  expect((await picture()) !== first).toBe(eases);
});

test.each([
  ["light", DESKTOP],
  ["dark", TABLET],
] as const)(
  "axe-core finds nothing serious in any main state of the %s theme",
  async (colorScheme, device) => {
    const rows = [...UNITS].map((value, day) => `${day === 50 ? -9999 : value},${day % 7}`);
    const page = await start({ ...device, colorScheme }, csvOf("day,units,shift", rows));
    const findings: string[] = [];
    const check = async (state: string) => {
      findings.push(...(await editor.violations()).map((violation) => `${state}: ${violation}`));
    };
    await editor.button("Fill gaps").click();
    await editor.button("Compare takes").click();
    await editor.button("Take 2").waitFor();
    await check("a selected edit with takes");
    await editor.button("Close").click();
    await editor.type("Total", "+50%");
    await editor.button("Does it still look real?").click();
    await page.locator(".main-svg").first().waitFor();
    await editor.type("Ceiling", "200");
    await editor.type("Floor", "low");
    await check("a clash, a refused field and the realism panel");
    await editor.keys("Escape");
    await editor.press("Take it back");
    await editor.button("Close the comparison").click();
    await editor.press("Duplicate");
    await page.getByRole("tab", { name: "Table" }).click();
    await page.getByRole("table").waitFor();
    await editor.button(/^Scenarios/).click();
    await check("the table and scenarios");
    await editor.keys("Escape");
    await page.getByRole("tab", { name: "Edit" }).click();
    await editor.choose("either.csv", "d,v\n01/02/2024,1\n03/04/2024,2\n");
    await editor.button(/day first/).waitFor();
    await editor.button("Menu").click();
    await check("a question and the menu");
    for (const open of [
      () => editor.press("Help and shortcuts"),
      () => editor.press("Recent documents"),
      () => page.getByTitle("See or correct how the file is read").click(),
    ]) {
      await open();
      await check(await page.getByRole("dialog").getByRole("heading").first().innerText());
      await editor.keys("Escape");
    }
    expect(findings).toEqual([]);
    expect(await page.locator("html").getAttribute("data-theme")).toBe(colorScheme);
  },
);
