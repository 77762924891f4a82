import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const CHROMIUMS = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
/** Chromium without its window, which opens a page in little over half the time. It cannot install an app. */
const SHELL = "chromium-headless-shell";

/**
 * The first of these that is on the PATH.
 * @param {readonly string[]} names
 * @returns {string | undefined}
 */
export function findProgram(names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/**
 * The browser for tests and benchmarks: $CHROMIUM, one on the PATH, or Playwright's own.
 * @returns {Promise<string | undefined>}
 */
export async function findChromium() {
  const { chromium } = await import("playwright-core");
  return [process.env.CHROMIUM, findProgram(CHROMIUMS), chromium.executablePath()].find(
    (path) => path && existsSync(path),
  );
}

/**
 * The same, but the headless shell if there is one and $CHROMIUM names no other.
 * @returns {Promise<string | undefined>}
 */
export async function findQuickChromium() {
  return (process.env.CHROMIUM ? undefined : findProgram([SHELL])) ?? findChromium();
}
