import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { mkdtemp } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { type Browser, chromium, type Page } from "playwright-core";
import { pointInColour } from "../e2e/pixels.ts";
import { findChromium } from "../scripts/browsers.js";
import { serveEditor } from "../src/cli/server.ts";
import { Random } from "../src/math/random.ts";
import { earlierEdits } from "./history.ts";
import {
  countPreviews,
  framesDuring,
  mainThreadMs,
  median,
  passMs,
  peakMegabytes,
  timeFirstSteps,
  usedMegabytes,
} from "./page-probes.ts";
import type { Scores } from "./scores.ts";

const VIEWPORT = { width: 1280, height: 760 };
const FRAMES = 300;
const REDRAWS = 20;
const RESTS = 30;
const DRAGS = 500;
/** History has filled up by this many drags. */
const WARM_DRAGS = 250;
const SPIKE = 900;

const library = (name: string): string => readFileSync(createRequire(import.meta.url).resolve(name), "utf8");

/** Measures the built page in Chromium, with real pointer events. */
export async function benchPage(): Promise<Record<string, Scores>> {
  const { server, address } = await serveEditor(null, 0);
  const folder = await mkdtemp(join(tmpdir(), "reweave-page-"));
  const table: Record<string, Scores> = {};
  const parts = [
    firstScreen,
    dragging,
    draggingLate,
    draggingGroup,
    manySeries,
    redrawing,
    millionRows,
    manyDrags,
  ];
  try {
    // A browser for each part, so that none inherits another's memory.
    for (const part of parts) {
      const args = ["--enable-blink-features=ForceEagerMeasureMemory"];
      const browser = await chromium.launch({ executablePath: await findChromium(), args });
      const figures = await part({ browser, address, folder }).finally(() => browser.close());
      for (const [name, value] of Object.entries(figures)) table[name] = { measured: value };
    }
  } finally {
    server.close();
    rmSync(folder, { recursive: true });
  }
  return table;
}

interface Setting {
  readonly browser: Browser;
  readonly address: string;
  readonly folder: string;
}

/** A daily cycle with noise, a row every five minutes, and one spike three quarters of the way along. */
function writeTable(path: string, rows: number, columns: number): void {
  const random = new Random(1);
  const lines = Array.from({ length: rows }, (_, row) => {
    const level = row === 0.75 * rows ? SPIKE : 300 + 100 * Math.sin((2 * Math.PI * row) / 288);
    const cells = Array.from({ length: columns }, () => (level + 15 * random.normal()).toFixed(2));
    return [new Date(Date.UTC(2015, 0) + row * 300_000).toISOString().slice(0, 19), ...cells].join(",");
  });
  const names = Array.from({ length: columns }, (_, column) => `load ${column + 1}`);
  writeFileSync(path, `${["time", ...names].join(",")}\n${lines.join("\n")}\n`);
}

/** Monthly sales with a season and noise, as a long table: ten products in each shop, ten shops in each region. */
function writeShops(path: string, count: number, months: number): void {
  const random = new Random(1);
  const lines = Array.from({ length: count }, (_, id) => {
    const labels = [`Region ${Math.floor(id / 100)}`, `Shop ${Math.floor(id / 10)}`, `Product ${id % 10}`];
    const size = 100 + ((id * 37) % 400);
    return Array.from({ length: months }, (_, month) => {
      const units = size * (1 + 0.1 * Math.sin((Math.PI * month) / 6) + 0.05 * random.normal());
      return [
        new Date(Date.UTC(2015, month)).toISOString().slice(0, 10),
        ...labels,
        Math.round(units),
      ].join();
    }).join("\n");
  });
  writeFileSync(path, `month,region,shop,product,units\n${lines.join("\n")}\n`);
}

async function visit({ browser, address }: Setting, prepare = countPreviews): Promise<Page> {
  const page = await browser.newPage({ viewport: VIEWPORT, serviceWorkers: "block" });
  await prepare(page);
  await page.goto(address);
  await page.getByText("Model running").waitFor();
  return page;
}

async function idle(page: Page): Promise<void> {
  await page.locator('[aria-busy="false"]').waitFor({ timeout: 120_000 });
}

async function open(page: Page, path: string): Promise<void> {
  await page.getByLabel("Open file").setInputFiles(path);
  await page.locator(".file-name", { hasText: "table.csv" }).waitFor({ timeout: 120_000 });
  await idle(page);
}

async function pointAt(page: Page, across: number, down: number): Promise<{ x: number; y: number }> {
  const {
    x = 0,
    y = 0,
    width = 0,
    height = 0,
  } = (await page.getByLabel("Series editor").boundingBox()) ?? {};
  return { x: x + across * width, y: y + down * height };
}

/** Every script that is fetched until a typed edit shows, while the model is held back. */
async function firstScreen({ browser, address }: Setting): Promise<Scores> {
  const page = await browser.newPage({ viewport: VIEWPORT });
  const scripts = new Set<string>();
  page.context().on("request", (request) => request.url().endsWith(".js") && scripts.add(request.url()));
  await page.context().route("**/*.onnx", () => undefined);
  await page.goto(address);
  await page.getByLabel("Total", { exact: true }).fill("+5%");
  await page.keyboard.press("Enter");
  await page.getByText("achieved").waitFor();
  let bytes = 0;
  for (const url of scripts) bytes += gzipSync(await (await fetch(url)).arrayBuffer()).length;
  return { "First screen: gzipped script, kB": bytes / 1000 };
}

/** Drags the curve up and down, and lets go. */
async function dragFrames(page: Page, from?: { x: number; y: number }): ReturnType<typeof framesDuring> {
  const { x, y } = from ?? (await pointAt(page, 0.4, 0.76));
  await page.mouse.move(x, y);
  await page.mouse.down();
  const move = (frame: number): Promise<void> => page.mouse.move(x, y - 150 + 100 * Math.cos(frame / 15));
  for (let frame = 0; frame < 30; frame++) await move(frame);
  await idle(page);
  const drag = await framesDuring(page, FRAMES, move);
  await page.mouse.up();
  await page.close();
  return drag;
}

async function draggingLate(setting: Setting): Promise<Scores> {
  const [path, list] = ["table.csv", "edits.json"].map((name) => join(setting.folder, name));
  writeTable(path, 100_000, 1);
  writeFileSync(list, JSON.stringify({ version: 2, edits: earlierEdits(200, 100_000, 300) }));
  const page = await visit(setting);
  await open(page, path);
  await page.getByLabel("Open file").setInputFiles(list);
  await page.locator('[aria-busy="true"]').waitFor();
  await idle(page);
  const drag = await dragFrames(page);
  return {
    "Drag after 200 edits: late frames, %": drag.late,
    "Drag after 200 edits: pointer moves that got their own preview, %": drag.previewed,
  };
}

/** Drags the sum of 300 series of ten years, alone and over its members. */
async function draggingGroup(setting: Setting): Promise<Scores> {
  const path = join(setting.folder, "table.csv");
  writeShops(path, 300, 120);
  const scores: Scores = {};
  for (const name of ["Drag the sum of 300 series", "The same with its members shown"]) {
    const page = await visit(setting);
    await open(page, path);
    await page.getByRole("treeitem", { name: "All series" }).click();
    await page.getByLabel("Show members").setChecked(name.includes("members"));
    await page.waitForTimeout(500);
    const point = await page
      .getByLabel("Series editor")
      .evaluate(pointInColour, [0.4, "curve", 0, 1] as const);
    if (!point) throw new Error("The sum is not drawn.");
    const drag = await dragFrames(page, point);
    scores[`${name}: late frames, %`] = drag.late;
    scores[`${name}: pointer moves that got their own preview, %`] = drag.previewed;
    scores[`${name}: main thread for each frame, ms`] = drag.msPerStep;
  }
  return scores;
}

async function watchLongTasks(page: Page): Promise<() => Promise<number>> {
  await page.evaluate(`window.longest = 0;
    new PerformanceObserver((list) => list.getEntries().forEach((task) => { longest = Math.max(longest, task.duration); }))
      .observe({ type: "longtask" })`);
  return () => page.evaluate<number>("[longest, (longest = 0)][0]");
}

/** Opens 10,000 series, searches their tree, scrolls it with every branch open, and selects them all. */
async function manySeries(setting: Setting): Promise<Scores> {
  const path = join(setting.folder, "table.csv");
  writeShops(path, 10_000, 36);
  const page = await visit(setting);
  const longestTask = await watchLongTasks(page);
  const started = performance.now();
  await open(page, path);
  await page.getByRole("tree").hover();
  const [seconds, opening] = [(performance.now() - started) / 1000, await longestTask()];
  const search = page.getByLabel("Find a column");
  await search.pressSequentially("shop 12 product 3", { delay: 100 });
  await search.fill("shop");
  const searching = await longestTask();
  const scroll = await framesDuring(page, FRAMES, () => page.mouse.wheel(0, 100));
  await longestTask();
  await page.getByRole("tree").press("Home");
  await page.getByText("10,000 series", { exact: true }).waitFor();
  return {
    "Open 10,000 series: seconds": seconds,
    "Open 10,000 series: longest main-thread task, ms": opening,
    "Search them: longest main-thread task, ms (0 is under 50)": searching,
    "Scroll their tree: late frames, %": scroll.late,
    "Select them all: longest main-thread task, ms": await longestTask(),
  };
}

async function dragging(setting: Setting): Promise<Scores> {
  const path = join(setting.folder, "table.csv");
  writeTable(path, 100_000, 1);
  const page = await visit(setting);
  await open(page, path);
  const drag = await dragFrames(page);

  const peer = await setting.browser.newPage({ viewport: VIEWPORT });
  await peer.setContent('<div id="plot" style="width: 968px; height: 620px"></div>');
  await peer.addScriptTag({ content: library("plotly.js-basic-dist-min") });
  await peer.evaluate(`const rows = ${JSON.stringify(readFileSync(path, "utf8"))}.trim().split("\\n").slice(1).map((line) => line.split(","));
    const x = Float64Array.from(rows, ([time]) => Date.parse(time + "Z")), y = Float64Array.from(rows, (row) => +row[1]);
    window.redraw = async (lift) => {
      await Plotly.react("plot", [{ x, y: y.with(40000, lift), mode: "lines", line: { width: 1 } }], { xaxis: { type: "date" } });
      await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    };`);
  for (const lift of [500, 501, 502]) await peer.evaluate(`redraw(${lift})`);
  const before = await mainThreadMs(peer);
  for (let redraw = 0; redraw < REDRAWS; redraw++) await peer.evaluate(`redraw(${510 + redraw})`);
  const plotly = ((await mainThreadMs(peer)) - before) / REDRAWS;
  return {
    "Drag, 100,000 rows: late frames, %": drag.late,
    "Drag: pointer moves that got their own preview, %": drag.previewed,
    "Drag: main thread for each frame, ms": drag.msPerStep,
    "Plotly.react ÷ our frame": plotly / drag.msPerStep,
  };
}

/** Drags an anchor of the first sample under Redraw, over 49 rows, with a rest after every few moves. */
async function redrawing(setting: Setting): Promise<Scores> {
  const page = await visit(setting, timeFirstSteps);
  await idle(page);
  await page.getByRole("slider", { name: "Redraw" }).press("End");
  const { x, y } = await pointAt(page, 0.3, 0.64);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x, y - 40, { steps: 4 });
  await page.getByText("Reach 24 rows").waitFor();
  const waits: [arrived: number, painted: number][] = [];
  for (let rest = 0; rest < RESTS; rest++) {
    for (let move = 1; move <= 8; move++) {
      void page.mouse.move(x, y - 40 - 4 * (rest % 2 ? 8 - move : move) - 3 * rest);
      await new Promise((resume) => setTimeout(resume, 1000 / 60));
    }
    await new Promise((resume) => setTimeout(resume, 700));
    waits.push(await page.evaluate("[arrived - rested, painted - rested]"));
  }
  await page.mouse.up();
  await page.getByRole("button", { name: "Take 7" }).waitFor();
  const pass = await passMs(page);
  const [arrived, painted] = [0, 1].map((moment) => median(waits.map((wait) => wait[moment])));
  return {
    "Redraw: one network pass, ms": pass,
    "Redraw: from rest to the first step's arrival ÷ a pass": arrived / pass,
    "Redraw: from rest to the first painted step ÷ a pass": painted / pass,
  };
}

async function millionRows(setting: Setting): Promise<Scores> {
  const path = join(setting.folder, "table.csv");
  const page = await visit(setting);
  const timeToOpen = async (rows: number): Promise<number> => {
    await page
      .getByLabel("Open file")
      .setInputFiles({ name: "small.csv", mimeType: "text/csv", buffer: Buffer.from("v\n5\n3\n8\n") });
    await page.getByText("small.csv", { exact: true }).waitFor();
    writeTable(path, rows, 9);
    const started = performance.now();
    await open(page, path);
    return performance.now() - started;
  };
  const small = await timeToOpen(100_000);
  const longestTask = await watchLongTasks(page);
  const large = await timeToOpen(1_000_000);
  await page.waitForTimeout(3000);
  const longest = await longestTask();
  const peak = await peakMegabytes(setting.browser);

  // Nothing but the spike reaches the upper half of the chart.
  const spiked = await page.evaluate<boolean>(`{
    const canvas = document.querySelector(".chart canvas");
    const { data } = canvas.getContext("2d").getImageData(0, canvas.height * 0.35, canvas.width, 1);
    data.some((blue, i) => i % 4 === 2 && blue - data[i - 2] > 100);
  }`);
  const { x, y } = await pointAt(page, 0.7, 0.3);
  await page.mouse.move(x, y);
  const zoom = await framesDuring(page, FRAMES, (frame) =>
    page.mouse.wheel(0, Math.floor(frame / 75) % 2 ? 60 : -60),
  );
  await page.close();

  const peer = await setting.browser.newPage();
  await peer.setContent('<input type="file">');
  await peer.addScriptTag({ content: library("papaparse") });
  await peer.locator("input").setInputFiles(path);
  const papaparse = await peer.evaluate<number>(`(async () => {
    const started = performance.now();
    Papa.parse(await document.querySelector("input").files[0].text(), { delimiter: "," });
    return performance.now() - started;
  })()`);
  return {
    "Open 1,000,000 × 10: seconds": large / 1000,
    "Open ÷ papaparse": large / papaparse,
    "Open ÷ opening 100,000 rows": large / small,
    "Open: longest main-thread task, ms": longest,
    "Open: the tab's peak memory, MB": peak,
    "Zoom, 1,000,000 rows: late frames, %": zoom.late,
    "Zoomed out: a one-row spike shows (1 is yes)": Number(spiked),
  };
}

async function manyDrags(setting: Setting): Promise<Scores> {
  const path = join(setting.folder, "table.csv");
  writeTable(path, 100_000, 1);
  const page = await visit(setting);
  await open(page, path);
  const { x, y } = await pointAt(page, 0.4, 0.76);
  const used: number[] = [];
  let height = y;
  for (let drag = 0; drag < DRAGS; drag++) {
    await page.mouse.move(x, height);
    await page.mouse.down();
    height = y - (drag % 2 ? 60 : 120) - (drag % 13);
    await page.mouse.move(x, height, { steps: 3 });
    await page.mouse.up();
    // Most drags interrupt the one before, as a hurried person's do.
    if (drag % 10 === 9) await idle(page);
    if (drag === 9 || drag === WARM_DRAGS - 1 || drag === DRAGS - 1) used.push(await usedMegabytes(page));
  }
  return {
    "Memory after 10 drags, MB": used[0],
    [`Memory after ${WARM_DRAGS} drags, MB`]: used[1],
    [`Memory after ${DRAGS} drags, MB`]: used[2],
  };
}
