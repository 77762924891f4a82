import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "playwright-core";
import sirv from "sirv";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { findChromium } from "../scripts/browsers.js";
import { serveEditor } from "../src/cli/server.ts";
import { sum } from "../src/math/vector.ts";
import { csvOf, UNITS } from "../src/workspace/files.test-support.ts";
import { DESKTOP, EditorPage, valuesIn } from "./harness.ts";

const SUB_PATH = "/some/tools/reweave/";
const SECRET = "Confidential";

/** A plain static host: no isolation headers and no policy. It notes everything that it is sent. */
const heard: { line: string; headers: string }[] = [];
const files = sirv("dist/web");
const host = createServer((request, response) => {
  const { method, url = "", headers } = request;
  heard.push({ line: `${method} ${url}`, headers: JSON.stringify(headers) });
  if (!url.startsWith(SUB_PATH)) return void response.writeHead(404).end();
  request.url = url.slice(SUB_PATH.length - 1);
  files(request, response);
});
await new Promise<void>((listening) => host.listen(0, "127.0.0.1", listening));
const { origin, href: address } = new URL(
  SUB_PATH,
  `http://127.0.0.1:${(host.address() as AddressInfo).port}`,
);

// Only a profile on disk can install an app.
const folder = mkdtempSync(join(tmpdir(), "reweave-profile-"));
const profile = await chromium.launchPersistentContext(folder, {
  ...DESKTOP,
  executablePath: await findChromium(),
  serviceWorkers: "allow",
});
afterAll(async () => {
  await profile.close();
  host.close();
  rmSync(folder, { recursive: true, maxRetries: 5 });
});

const storedForOffline = ({ page }: EditorPage) =>
  expect
    .poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state), { timeout: 100_000 })
    .toBe("activated");

/** Uses every part that is loaded on demand. */
async function work(editor: EditorPage, total: number) {
  await editor.open(`${SECRET}-${total}.csv`, csvOf(`day,${SECRET}`, UNITS));
  await editor.type("Total", `${total}`);
  await editor.button("Does it still look real?").click();
  await editor.page.locator(".main-svg").first().waitFor();
  await editor.page.getByRole("tab", { name: "Table" }).click();
  await editor.page.getByRole("table").waitFor();
  expect(sum(valuesIn(await editor.download("Excel workbook")))).toBe(total);
  await editor.download("Save project");
  await editor.press("Recent documents");
  await editor.page.getByRole("dialog").getByText(`${SECRET}-${total}.csv`).waitFor();
  await editor.keys("Escape");
  expect(await editor.status()).toContain("Model running on WASM");
  expect(editor.errors).toEqual([]);
}

/** Needs a network that is not stored ahead. The extension is taken back afterwards. */
async function forecast(editor: EditorPage) {
  await editor.tab("Forecast");
  await editor.type("Rows ahead", "7");
  expect(await editor.exported()).toHaveLength(UNITS.length + 7);
  expect(await editor.status()).toBe("Model running on WASM");
  await editor.button("Undo").click();
}

test("a static build under a sub-path sends no data, is installable, and works once its host is gone", async () => {
  const online = await EditorPage.visit(profile, address);
  const { page } = online;
  await work(online, 51_234);
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
  await storedForOffline(online);
  const weights = () => heard.flatMap(({ line }) => /(\w+)-[\w-]+\.onnx$/.exec(line)?.[1] ?? []);
  expect(new Set(weights())).toEqual(new Set(["denoiser"]));
  await forecast(online);
  expect(weights()).toContain("forecaster");
  const session = await profile.newCDPSession(page);
  expect(await session.send("Page.getInstallabilityErrors")).toEqual({ installabilityErrors: [] });

  // Every request is for one of the build's own files, by its bare name, so none has room for data.
  const own = ["", ...readdirSync("dist/web", { recursive: true, encoding: "utf8" })].map(
    (file) => `GET ${SUB_PATH}${file.replaceAll("\\", "/")}`,
  );
  const sent = [...heard.map(({ line }) => line), ...online.requests.map((line) => line.replace(origin, ""))];
  expect(sent.filter((line) => !own.includes(line) && !line.startsWith("GET blob:"))).toEqual([]);
  expect(heard.filter(({ headers }) => /cookie|content-length|Confidential/i.test(headers))).toEqual([]);
  expect(heard.length).toBeGreaterThan(10);

  // The same host under another name is another origin, which the policy must refuse.
  const before = heard.length;
  const elsewhere = `${address.replace("127.0.0.1", "localhost")}elsewhere`;
  await expect(page.evaluate((url) => fetch(url, { mode: "no-cors" }), elsewhere)).rejects.toThrow();
  await expect.poll(() => online.errors.join()).toMatch(/Content Security Policy/);
  expect(heard.slice(before).filter(({ line }) => line.endsWith("elsewhere"))).toEqual([]);

  await online.saved();
  await session.send("Network.clearBrowserCache");
  await page.close();
  host.close();
  host.closeAllConnections();
  const offline = await EditorPage.visit(profile, address);
  expect(sum(await offline.exported())).toBe(51_234);
  await work(offline, 43_210);
  await forecast(offline);
  await offline.press("US employment, monthly");
  await offline.opened("us-employment.csv");
}, 240_000);

test("the copy kept for offline use does not hide the next file that the command line serves", async () => {
  const serve = (name: string, values: Float64Array, port: number) =>
    serveEditor({ name, bytes: Buffer.from(csvOf("day,units", values)), options: {} }, port);
  const first = await serve("march.csv", UNITS, 0);
  const editor = await EditorPage.visit(profile, first.address);
  await editor.type("Total", "50000");
  await editor.saved();
  await storedForOffline(editor);
  first.server.closeAllConnections();
  await new Promise((closed) => first.server.close(closed));

  const second = await serve("april.csv", UNITS.toReversed(), Number(new URL(first.address).port));
  onTestFinished(() => void second.server.close());
  await editor.page.reload();
  await editor.opened("april.csv");
  expect(await editor.exported()).toEqual(UNITS.toReversed());
  await editor.press("Recent documents");
  await editor.page.getByRole("dialog").getByText("march.csv").click();
  await editor.opened("march.csv");
  expect(sum(await editor.exported())).toBe(50_000);
  await expect.poll(() => editor.status()).toContain("Model running");
  expect(editor.errors).toEqual([]);
});
