import { readFileSync } from "node:fs";
import type { Browser, CDPSession, Page } from "playwright-core";

const FRAME_MS = 1000 / 60;

const sessions = new WeakMap<Page, CDPSession>();

/** All the time that the page's main thread has spent on tasks: script, style, layout and paint. */
export async function mainThreadMs(page: Page): Promise<number> {
  const session = sessions.get(page) ?? (await page.context().newCDPSession(page));
  if (!sessions.has(page)) await session.send("Performance.enable");
  sessions.set(page, session);
  const { metrics } = await session.send("Performance.getMetrics");
  return 1000 * (metrics.find(({ name }) => name === "TaskDuration")?.value ?? NaN);
}

/** Has the page count the results that its workers send. Call it before the page loads. */
export async function countPreviews(page: Page): Promise<void> {
  await page.addInitScript(`window.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      this.addEventListener("message", ({ data }) => { if (data.value?.value?.report) window.previews++; });
    }
  }`);
}

/** Sends one input a frame, by the clock as a mouse does. A frame is late if it takes over one and a half. */
export async function framesDuring(
  page: Page,
  steps: number,
  step: (index: number) => Promise<void>,
): Promise<{ late: number; previewed: number; msPerStep: number }> {
  await page.evaluate(`window.stamps = []; window.previews = 0;
    requestAnimationFrame(function tick(now) {
      stamps.push(now);
      requestAnimationFrame(tick);
    })`);
  const [before, started] = [await mainThreadMs(page), performance.now()];
  const sent: Promise<void>[] = [];
  for (let index = 0; index < steps; index++) {
    sent.push(step(index));
    await new Promise((resume) => setTimeout(resume, started + (index + 1) * FRAME_MS - performance.now()));
  }
  await Promise.all(sent);
  const spent = (await mainThreadMs(page)) - before;
  const [stamps, previews] = await page.evaluate<[number[], number]>("[stamps, previews]");
  const late = stamps.filter((stamp, i) => stamp - stamps[i - 1] > 1.5 * FRAME_MS).length;
  return {
    late: (100 * late) / (stamps.length - 1),
    previewed: (100 * previews) / steps,
    msPerStep: spent / Math.min(steps, stamps.length),
  };
}

/** What the page and its workers hold after collecting garbage. */
export async function usedMegabytes(page: Page): Promise<number> {
  return (await page.evaluate<{ bytes: number }>("performance.measureUserAgentSpecificMemory()")).bytes / 1e6;
}

/** The most that any one tab's process has had resident. Linux only. */
export async function peakMegabytes(browser: Browser): Promise<number> {
  if (process.platform !== "linux") return NaN;
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const peakOf = (id: number): number =>
    Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))?.[1]);
  return (
    (1024 * Math.max(...processInfo.filter(({ type }) => type === "renderer").map(({ id }) => peakOf(id)))) /
    1e6
  );
}
