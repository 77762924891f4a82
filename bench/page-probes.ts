import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import type { Browser, CDPSession, Page } from "playwright-core";
import { quantile } from "../src/math/vector.ts";
import { WINDOW } from "../src/model/networks/denoiser.ts";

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

/**
 * Has the page note when the pointer last moved, and when each new first step of the reverse loop is first painted.
 * Call it before the page loads.
 */
export async function timeFirstSteps(page: Page): Promise<void> {
  await page.addInitScript(`{
    let latest = "", unpainted = false;
    addEventListener("pointermove", ({ timeStamp }) => { window.rested = timeStamp; }, true);
    window.Worker = class extends Worker {
      constructor(...args) {
        super(...args);
        this.addEventListener("message", ({ data }) => {
          const frame = data.value?.value;
          if (frame?.step !== 1 || frame.estimate.join() === latest) return;
          [latest, unpainted, window.arrived] = [frame.estimate.join(), true, performance.now()];
        });
      }
    };
    const { stroke } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.stroke = function (path) {
      stroke.call(this, path);
      window.colour ||= getComputedStyle(document.body).getPropertyValue("--step");
      if (unpainted && this.strokeStyle === colour) [unpainted, window.painted] = [false, performance.now()];
    };
  }`);
}

/** The median time of the denoiser's pass over one window, on one thread of WASM in this page. */
export async function passMs(page: Page): Promise<number> {
  const folder = dirname(createRequire(import.meta.url).resolve("onnxruntime-web/wasm"));
  await page.route("**/runtime/*", (route) =>
    route.fulfill({ path: join(folder, basename(route.request().url())) }),
  );
  await page.route("**/timed.onnx", (route) =>
    route.fulfill({ path: join(import.meta.dirname, "../models/denoiser.onnx") }),
  );
  const times = await page.evaluate<number[]>(`(async () => {
    const { env, InferenceSession, Tensor } = await import("/runtime/ort.wasm.bundle.min.mjs");
    env.wasm.numThreads = 1;
    const session = await InferenceSession.create("/timed.onnx");
    const feeds = Object.fromEntries(session.inputMetadata.map(({ name, shape }) => {
      const axes = shape.map((axis, i) => (i === 0 ? 1 : typeof axis === "number" ? axis : ${WINDOW}));
      return [name, new Tensor(new Float32Array(axes.reduce((a, b) => a * b)).fill(0.5), axes)];
    }));
    const times = [];
    for (let pass = 0; pass < 100; pass++) {
      const started = performance.now();
      await session.run(feeds);
      times.push(performance.now() - started);
    }
    return times.slice(50);
  })()`);
  return median(times);
}

export function median(figures: readonly number[]): number {
  return quantile(Float64Array.from(figures).sort(), 0.5);
}
