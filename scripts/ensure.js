// Installs and builds whatever is missing; with --browser, Chromium too. It runs before any dependency exists,
// so it is plain JavaScript, typed through comments.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { findChromium } from "./browsers.js";

const MODELS = readdirSync("models").flatMap((name) => (name.endsWith(".onnx") ? join("models", name) : []));
const SOURCES = ["app", "src", "workers", "public", "index.html", "vite.config.ts", ...MODELS];
const APT_INSTALL = "DEBIAN_FRONTEND=noninteractive apt-get install -y -qq";

/** @param {string} command */
function succeeds(command) {
  return spawnSync(command, { shell: true, stdio: ["ignore", process.stderr, process.stderr] }).status === 0;
}

/** @param {string} message */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/**
 * When a file, or anything in a folder, last changed; 0 if it is missing.
 * @param {string} path
 * @returns {number}
 */
function changedAt(path) {
  if (!existsSync(path) || path.endsWith(".test.ts")) return 0;
  const stats = statSync(path);
  return stats.isDirectory()
    ? Math.max(0, ...readdirSync(path).map((name) => changedAt(join(path, name))))
    : stats.mtimeMs;
}

// Vite's own range. Beyond it the build fails with a message that does not name the cause.
const [major, minor] = process.versions.node.split(".").map(Number);
if (!((major === 20 && minor >= 19) || (major === 22 && minor >= 12) || major > 22))
  fail(
    `Reweave needs Node 20.19 or a later 20, or 22.12 or later. This is ${process.versions.node}; see nodejs.org.`,
  );

if (
  changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json") &&
  !succeeds("npm ci --include=dev")
) {
  fail("The dependencies could not be installed. See npm's message above.");
}
const built = Math.min(changedAt("dist/web/index.html"), changedAt("dist/node/cli/main.js"));
if (built < Math.max(...SOURCES.map(changedAt)) && !succeeds("npm run build"))
  fail("The build failed. See the message above.");

if (process.argv.includes("--browser") && !(await findChromium())) {
  const withApt = process.getuid?.() === 0 && existsSync("/usr/bin/apt-get");
  if (withApt)
    succeeds(`apt-get update -qq && ${APT_INSTALL} chromium && ${APT_INSTALL} chromium-headless-shell`);
  if (!(await findChromium())) succeeds("npx playwright-core install chromium");
  if (!(await findChromium()))
    fail("No browser could be installed. Install Chromium, or set CHROMIUM to its path.");
}
