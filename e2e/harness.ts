import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import axe from "axe-core";
import {
  type Browser,
  type BrowserContext,
  type BrowserContextOptions,
  chromium,
  type Page,
} from "playwright-core";
import type { Point } from "../app/chart/frame.ts";
import { findQuickChromium } from "../scripts/browsers.js";
import { serveEditor } from "../src/cli/server.ts";
import { readTable } from "../src/index.ts";
import { pointInColour } from "./pixels.ts";

/** With these flags WebGPU runs on Chromium's software adapter. */
export const SOFTWARE_GPU = ["--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader"];

/** Storing the editor for offline use takes seconds in each profile, so only its own tests allow that. */
export const DESKTOP: BrowserContextOptions = {
  viewport: { width: 1280, height: 760 },
  serviceWorkers: "block",
};
export const TABLET: BrowserContextOptions = {
  ...DESKTOP,
  viewport: { width: 820, height: 1180 },
  hasTouch: true,
  isMobile: true,
};

export const WITH_CLIPBOARD: BrowserContextOptions = {
  permissions: ["clipboard-read", "clipboard-write"],
  reducedMotion: "reduce",
};

/** How long to wait for anything in the page, on a machine that may be busy. */
const PATIENCE_MS = 100_000;

export async function launch(flags: readonly string[] = []) {
  const args = ["--disable-background-networking", ...flags];
  const browser = await chromium.launch({ executablePath: await findQuickChromium(), args });
  const { server, address } = await serveEditor(null, 0);
  const close = async () => {
    await browser.close();
    server.close();
  };
  return { browser, address, close };
}

/** The editor, driven only through what a person can see and touch. */
export class EditorPage {
  readonly errors: string[] = [];
  readonly requests: string[] = [];
  /** The name of the latest download. */
  downloaded = "";

  private constructor(readonly page: Page) {
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => this.errors.push(error.message));
    page.on(
      "console",
      (message) => /Content Security Policy/.test(message.text()) && this.errors.push(message.text()),
    );
    page.context().on("request", (request) => this.requests.push(`${request.method()} ${request.url()}`));
  }

  static async visit(
    browser: Browser | BrowserContext,
    url: string,
    prepare?: (page: Page) => Promise<unknown>,
    options: BrowserContextOptions = {},
  ) {
    const editor = new EditorPage(await browser.newPage({ ...DESKTOP, ...options }));
    await prepare?.(editor.page);
    await editor.page.goto(url);
    await editor.page.getByLabel("From", { exact: true }).waitFor();
    return editor;
  }

  get chart() {
    return this.page.getByLabel("Series editor");
  }

  button(name: string | RegExp) {
    return this.page.getByRole("button", { name, exact: true });
  }

  field(name: string) {
    return this.page.getByLabel(name, { exact: true });
  }

  tab(name: string) {
    return this.page.getByRole("tab", { name }).click();
  }

  /** The networks whose weights have been asked for. */
  models() {
    return [...new Set(this.requests.flatMap((line) => /\/(\w+)-[\w-]+\.onnx$/.exec(line)?.[1] ?? []))];
  }

  /** What axe-core finds serious in the page as it stands. */
  async violations() {
    await this.settled();
    if (!(await this.page.evaluate('"axe" in window'))) await this.page.evaluate(axe.source);
    const { violations } = await this.page.evaluate<axe.AxeResults>(
      'axe.run({ resultTypes: ["violations"] })',
    );
    return violations
      .filter(({ impact }) => impact === "serious" || impact === "critical")
      .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  }

  status() {
    return this.page.getByRole("status").innerText();
  }

  alert() {
    return this.page.getByRole("alert").first().innerText();
  }

  async choose(name: string, content: string | Uint8Array, input = "Open file") {
    const file = { name, mimeType: "text/plain", buffer: Buffer.from(content) };
    if (input === "Open file") return this.page.getByLabel(input).setInputFiles(file);
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.press(input)]);
    await chooser.setFiles(file);
  }

  async open(path: string, content?: string | Uint8Array) {
    await this.choose(basename(path), content ?? (await readFile(path)));
    await this.opened(basename(path));
  }

  async opened(name: string) {
    await this.page.locator(".file-name").getByText(name, { exact: true }).waitFor();
    await this.settled();
  }

  async type(name: string, text: string) {
    await this.field(name).fill(text);
    await this.field(name).press("Enter");
  }

  async select(from: string, to: string) {
    await this.type("From", from);
    await this.type("To", to);
  }

  frame() {
    return this.page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
    );
  }

  async settled() {
    await this.frame();
    await this.page.locator('[aria-busy="false"]').waitFor();
    await this.frame();
  }

  /** A point of the page, as shares of the chart's width and height. */
  async at(across: number, down: number) {
    const box = await this.chart.boundingBox();
    if (!box) throw new Error("The chart is not showing.");
    return { x: Math.round(box.x + across * box.width), y: Math.round(box.y + down * box.height) };
  }

  async find(
    across: number,
    colour: "curve" | "mark" | "text" | "limit" | "good" | "scenario-0" = "curve",
    below = 0,
    above = 1,
  ) {
    await this.frame();
    const point = await this.chart.evaluate(pointInColour, [across, colour, below, above] as const);
    if (!point) throw new Error(`Nothing is drawn in the ${colour} colour there.`);
    return point;
  }

  async drag(from: Point, dx: number, dy: number, release = true) {
    await this.page.mouse.move(from.x, from.y);
    await this.page.mouse.down();
    await this.page.mouse.move(from.x + dx, from.y + dy, { steps: 6 });
    if (release) await this.page.mouse.up();
  }

  /** Puts fingers down, moves each in a straight line, and lifts them. */
  async touch(...fingers: [from: Point, to: Point][]) {
    const session = await this.page.context().newCDPSession(this.page);
    const along = (share: number) =>
      fingers.map(([from, to], id) => ({
        id,
        x: from.x + share * (to.x - from.x),
        y: from.y + share * (to.y - from.y),
      }));
    await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: along(0) });
    // A finger rests before it lifts. Otherwise it flings, and the next tap only stops the fling.
    for (const share of [0.25, 0.5, 0.75, 1, 1, 1]) {
      await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: along(share) });
      await this.frame();
    }
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await session.detach();
  }

  async keys(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Presses a button, first opening the menu that holds it if it is in one. */
  async press(name: string) {
    const menu = this.page.locator(".popup", { has: this.page.locator(`[popover] :text-is("${name}")`) });
    if ((await menu.count()) > 0 && !(await this.page.locator(":popover-open").count())) {
      await menu.locator("> button").click();
    }
    await this.page
      .getByText(name, { exact: true })
      .or(this.button(name))
      .filter({ visible: true })
      .first()
      .click();
  }

  async saved() {
    await this.settled();
    await this.page.locator('[data-saving="false"]').waitFor();
  }

  async download(button: string) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(button)]);
    this.downloaded = download.suggestedFilename();
    return readFile(await download.path());
  }

  async savedEdits() {
    return JSON.parse((await this.download("Save edits")).toString());
  }

  async edits() {
    return (await this.savedEdits()).edits;
  }

  async exported(column = 0) {
    return valuesIn(await this.download("Export CSV"), column);
  }
}

export function valuesIn(file: Uint8Array, column = 0) {
  return readTable(file).series[column].values;
}
