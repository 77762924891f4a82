import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Request } from "playwright-core";
import { afterAll, afterEach, expect, test } from "vitest";
import { sum } from "../src/math/vector.ts";
import { MINILM_FILES, MINILM_REPOSITORY, MINILM_REVISION } from "../src/model/onnx/minilm.ts";
import { HUB } from "../src/model/onnx/text-download.ts";
import { realTextModel } from "../src/model/onnx/text-model.test-support.ts";
import { csvOf, SALES, UNITS } from "../src/workspace/files.test-support.ts";
import { EditorPage, launch } from "./harness.ts";

const TEXT_MODEL = await realTextModel();
const FOLDER = `${HUB}/${MINILM_REPOSITORY}/resolve/${MINILM_REVISION}/`;
const STORM = "A severe storm kept most customers away";
/** 3–7 March 2023. */
const [FIRST, END] = [61, 66];
const inMarch = (values: Float64Array) => sum(values.subarray(FIRST, END));

const { browser, address, close } = await launch();
let editor: EditorPage;
/** How the stand-in for the hub answers, and all that the page has sent to anyone. */
let hub: "serves" | "stalls" | "fails";
let sent: Request[];
const toHub = () => sent.filter((request) => request.url().startsWith(HUB));

afterAll(close);
afterEach(async () => {
  await editor.page.close();
  expect(editor.errors).toEqual([]);
});

async function start(csv: string) {
  [hub, sent] = ["serves", []];
  editor = await EditorPage.visit(browser, address, (page) =>
    page
      .context()
      .on("request", (request) => sent.push(request))
      .route(`${HUB}/**`, async (route) => {
        const headers = { "Access-Control-Allow-Origin": "*" };
        const path = join(TEXT_MODEL, route.request().url().slice(FOLDER.length));
        if (hub === "fails") await route.fulfill({ headers, status: 503 });
        if (hub === "serves") await route.fulfill({ headers, body: await readFile(path) });
      }),
  );
  await editor.open("sales.csv", csv);
}

const note = (text: string) => editor.type("Say it in words", text);
const cards = () => editor.page.getByRole("region", { name: "Notes", exact: true });

test("notes with amounts need no download, and stay as the reason once accepted or dragged", async () => {
  await start(SALES);
  const closed = "=<b>Works</b>. Closed 3–7 March";
  await editor.keys("m");
  await editor.page.keyboard.type(`${closed}\n`);
  await cards().getByText("Proposes: Closed").waitFor();
  await cards().getByText(closed).waitFor();
  expect(await editor.violations()).toEqual([]);
  await editor.press("Accept");
  expect(await editor.edits()).toMatchObject([{ type: "scale", by: 0, reason: closed }]);
  expect(inMarch(await editor.exported())).toBe(0);
  expect(`${await editor.download("Change log")}`).toContain(`,'${closed}\r\n`);
  await editor.press("Remove all edits");

  await note("Promotion, expect about 20% more");
  expect(await editor.alert()).toMatch(/^When is this\?/);
  await editor.select("2023-03-01", "2023-04-30");
  await editor.press("Add note");
  await cards().getByText("Proposes: +20%").waitFor();
  const spring = (values: Float64Array) => sum(values.subarray(59, 120)) / sum(UNITS.subarray(59, 120));
  expect(spring(await editor.exported())).toBeCloseTo(1.2, 3);
  await editor.drag(await editor.find(0.4, "mark", 0.2, 0.8), 0, -30);
  const dragged = await editor.edits();
  const reason = "Promotion, expect about 20% more";
  expect(dragged).toMatchObject([{ type: "scale", reason }]);
  expect(dragged[0].by).toBeGreaterThan(1.21);
  expect(spring(await editor.exported())).toBeCloseTo(dragged[0].by, 3);
  await editor.button("Undo").click();
  await editor.tab("Notes");
  await editor.press("Dismiss");

  await note("Closed every other Sunday in March");
  expect(await editor.alert()).toMatch(/^"every other Sunday in March" is not understood/);
  await note("The promotion on 3 March is cancelled");
  await cards().getByText("No change").waitFor();
  expect(await editor.exported()).toEqual(UNITS);
  expect(toHub()).toEqual([]);
});

test("the text model comes only after a yes, is kept, and no request carries a note", async () => {
  await start(SALES);
  await editor.tab("Notes");
  await note(`${STORM} on 3–7 March`);
  await cards().getByText("it needs the text model").waitFor();
  expect(await editor.exported()).toEqual(UNITS);
  expect(toHub()).toEqual([]);

  hub = "stalls";
  await editor.press("Fetch 24 MB");
  await expect.poll(() => toHub().length).toBe(1);
  await editor.page.getByRole("region", { name: "Text model" }).getByText("Cancel").click();
  hub = "fails";
  await editor.press("Fetch 24 MB");
  expect(await editor.alert()).toMatch(/status 503.*folder/);
  hub = "serves";
  await editor.press("Fetch 24 MB");
  await cards().getByText("Proposes:").waitFor();
  expect(inMarch(await editor.exported())).toBeLessThan(0.95 * inMarch(UNITS));
  expect(editor.requests.filter((line) => line.endsWith(".wasm"))).toHaveLength(1);

  hub = "fails";
  const fetched = toHub().length;
  await editor.saved();
  await editor.page.reload();
  await editor.opened("sales.csv");
  await editor.tab("Notes");
  await note("A festival brings huge crowds on 10–14 May");
  await cards().getByText("Proposes:").nth(1).waitFor();
  expect(toHub()).toHaveLength(fetched);

  const pinned = Object.values(MINILM_FILES).map(({ path }) => FOLDER + path);
  const abroad = sent.map((request) => request.url()).filter((url) => !url.includes(address));
  expect(new Set(abroad)).toEqual(new Set(pinned));
  const telling = (request: Request) =>
    request.method() !== "GET" || /storm|festival/i.test(request.url() + JSON.stringify(request.headers()));
  expect(sent.filter(telling)).toEqual([]);
});

test("notes from a column or a second file inform a fill, with the text model from a folder", async () => {
  const cells = [...UNITS].map((units, day) => (FIRST <= day && day < END ? `,${STORM}` : `${units},`));
  await start(csvOf("day,units,remark", cells));
  await editor.press("Fill gaps");
  const plain = await editor.exported();
  await editor.tab("Notes");
  await editor.press("Take the column remark");
  await editor.field("Use a folder").setInputFiles("fixtures/version-1");
  await editor.page.getByText(/not a copy of the text model/).waitFor();
  await editor.field("Use a folder").setInputFiles(TEXT_MODEL);
  await cards().getByText("Used to fill 2023-03-03 to 2023-03-07").waitFor();
  const informed = await editor.exported();
  expect(inMarch(informed)).toBeLessThan(inMarch(plain));

  await editor.button("Undo").click();
  const logbook = `start,end,note\n2023-03-03,2023-03-07,${STORM}\n2031-01-01,,Far off\n`;
  await editor.choose("logbook.csv", logbook, "Take a CSV of dates and notes");
  expect(await editor.alert()).toMatch(/^Took 1 new note from logbook.csv. Left out 1 note/);
  expect(await editor.exported()).toEqual(informed);
  await editor.button(/^2\. Fill/).click();
  await editor.page.getByText(`Notes used: “${STORM}”`).waitFor();
  expect(toHub()).toEqual([]);
});
