import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
// Playwright drives only its own build of Firefox.
import puppeteer from "puppeteer-core";
import { expect, onTestFinished, test } from "vitest";
import { findProgram } from "../scripts/browsers.js";
import { serveEditor } from "../src/cli/server.ts";
import { applyEdits, readTable } from "../src/index.ts";
import { pointInColour } from "./pixels.ts";

const SALES = "fixtures/wild/german_excel.csv";
const FIREFOX = findProgram(["firefox-esr", "firefox"]);

test.runIf(FIREFOX)(
  "in Firefox, a drag, a total and a forecast give the library's bytes, and last over a reload",
  async () => {
    const downloads = mkdtempSync(join(tmpdir(), "reweave-firefox-"));
    const { server, address } = await serveEditor(null, 0);
    const browser = await puppeteer.launch({
      browser: "firefox",
      executablePath: FIREFOX,
      defaultViewport: { width: 1280, height: 760 },
      extraPrefsFirefox: { "browser.download.folderList": 2, "browser.download.dir": downloads },
    });
    onTestFinished(async () => {
      await browser.close();
      server.close();
      rmSync(downloads, { recursive: true });
    });
    const page = await browser.newPage();
    page.setDefaultTimeout(100_000);
    const errors: unknown[] = [];
    page.on("pageerror", (error) => errors.push(error));

    const shown = (text: string) => page.locator(`::-p-text(${text})`).wait();
    const settled = async () => {
      await page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");
      await page.waitForSelector('[aria-busy="false"]');
    };
    const press = (name: string) => page.locator(`button::-p-text(${name})`).click();
    const type = async (name: string, text: string) => {
      await page.locator(`::-p-aria([name="${name}"][role="textbox"])`).click({ count: 3 });
      await page.keyboard.type(text);
      await page.keyboard.press("Enter");
    };
    const drag = async (x: number, y: number, dx: number, dy: number) => {
      await page.mouse.move(x, y);
      await page.mouse.down();
      await page.mouse.move(x + dx, y + dy, { steps: 6 });
      await page.mouse.up();
    };
    const download = async (button: string) => {
      await press(button);
      const finished = () => {
        const names = readdirSync(downloads);
        return names.length === 1 && readFileSync(join(downloads, names[0])).length > 0;
      };
      await expect.poll(finished).toBe(true);
      const path = join(downloads, readdirSync(downloads)[0]);
      const bytes = readFileSync(path);
      rmSync(path);
      return bytes;
    };

    await page.goto(address);
    await shown("Model running");
    await (await page.$("input#open-file"))?.uploadFile(resolve(SALES));
    await page.waitForSelector(".file-name::-p-text(german_excel.csv)");
    await settled();
    const point = await page.$eval('[aria-label="Series editor"]', pointInColour, [
      0.2,
      "curve",
      0,
      1,
    ] as const);
    if (!point) throw new Error("The curve is not drawn.");
    await drag(point.x, point.y, 0, -90);
    await settled();
    await drag(640, 160, 200, 0);
    await type("Total", "300,000.07");
    await settled();
    await page.locator('::-p-aria([name="Forecast"][role="tab"])').click();
    await type("Rows ahead", "14");
    await settled();

    const work = await download("Export CSV");
    await page.locator("header > .popup > button").click();
    const list = JSON.parse(`${await download("Save edits")}`);
    expect(list.edits).toMatchObject([
      { type: "anchor" },
      { type: "total", value: 300_000.07 },
      { type: "extend", steps: 14 },
    ]);
    const { bytes } = await applyEdits(readTable(readFileSync(SALES)), list);
    expect(work.toString("latin1")).toBe(Buffer.from(bytes).toString("latin1"));

    await page.waitForSelector('[data-saving="false"]');
    await page.reload();
    await shown("achieved");
    expect(await download("Export CSV")).toEqual(work);
    expect(errors).toEqual([]);
  },
);
