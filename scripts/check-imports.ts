// Checks that imports run one way, types and dynamic imports included. Tests may import from anywhere.

import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";

/**
 * The parts of each folder, each of which may import only from those before it. Parts in brackets may also import
 * from one another. "*" stands for the folder's own files that are not named; without it they are free.
 */
const ORDER: Record<string, (string | string[])[]> = {
  ".": ["src", "workers", "app"],
  src: [
    "*",
    "math",
    "data",
    "cache",
    "io",
    "model",
    "check",
    "solve",
    "generate",
    "notes",
    "edits",
    "evaluate",
    "export",
    "project",
    "library",
    ["index.ts", "browser.ts"],
    "workspace",
    "cli",
  ],
  "src/io": [["text", "numbers", "time", "layout"], "write", "xlsx"],
  "src/model": [
    "networks",
    "holidays",
    "prior",
    "components",
    "link",
    "diffusion",
    "forecast",
    "reconcile",
    "whatif",
    "text",
    "realism",
    "onnx",
  ],
  "src/notes": ["words", "dates", "amounts", "*"],
  "src/solve": ["spread", "exact", "joint"],
};

/** Packages that a folder must run without. */
const BANNED: Record<string, RegExp> = {
  src: /^(react|react-dom|comlink|idb|zustand(?!\/vanilla))(\/|$)/,
  workers: /^(react|react-dom|zustand(?!\/vanilla))(\/|$)/,
};

const IMPORT = /\b(?:from |import |import\(\s*|new URL\(\s*)["`]([^"`\n]+)["`]/g;

/** A part's place in its folder's order; -1 if it has none. */
function rankOf(folder: string, part: string): number {
  const rank = (name: string): number => ORDER[folder].findIndex((names) => [names].flat().includes(name));
  return rank(part) < 0 && part.includes(".") ? rank("*") : rank(part);
}

function faultOf(file: string, specifier: string): string | undefined {
  const from = file.split("/");
  if (!specifier.startsWith("."))
    return BANNED[from[0]]?.test(specifier) ? `${from[0]} runs without it` : undefined;
  const to = posix.join(posix.dirname(file), specifier).split("/");
  const fork = from.findIndex((part, depth) => part !== to[depth]);
  const folder = from.slice(0, fork).join("/") || ".";
  if (!ORDER[folder] || !/\.[jt]sx?(\?|$)/.test(specifier)) return undefined;
  const unplaced = [from[fork], to[fork]].find((part) => rankOf(folder, part) < 0);
  if (unplaced?.includes(".")) return undefined;
  if (unplaced) return `${posix.join(folder, unplaced)} has no place in the order`;
  const runsBack = rankOf(folder, to[fork]) > rankOf(folder, from[fork]);
  return runsBack ? `${to[fork]} comes after ${from[fork]}` : undefined;
}

const files = ORDER["."]
  .flat()
  .flatMap((top) =>
    readdirSync(top, { recursive: true }).map((path) => `${top}/${path}`.replaceAll(sep, "/")),
  )
  .filter((file) => /\.tsx?$/.test(file) && !/\.test(-support)?\./.test(file));
for (const file of files) {
  for (const [, specifier] of readFileSync(file, "utf8").matchAll(IMPORT)) {
    const fault = faultOf(file, specifier);
    if (!fault) continue;
    console.error(`${file} imports ${specifier}, but ${fault}.`);
    process.exitCode = 1;
  }
}
if (process.exitCode) console.error("Imports run one way; scripts/check-imports.ts has the order.");
