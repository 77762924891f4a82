// Runs what the manual and --help show. docs/contributing.md says which files an example may count on.
import { execFile, spawn, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { describe, expect, onTestFinished, test } from "vitest";
import { program } from "../src/cli/program.ts";
import { weather } from "../src/evaluate/examples.test-support.ts";
import { applyEdits, type EditList, readTable } from "../src/index.ts";
import { realTextModel } from "../src/model/onnx/text-model.test-support.ts";
import { WEEK } from "../src/workspace/files.test-support.ts";
import { BIN, listOf, workspace } from "./cli.test-support.ts";

const markdownIn = (folder: string) =>
  readdirSync(folder).flatMap((name) => (name.endsWith(".md") ? `${folder}/${name}` : []));
const PAGES = ["README.md", ...markdownIn("docs"), ...markdownIn("models")];
const { scripts } = JSON.parse(readFileSync("package.json", "utf8"));

function blocksOf(page: string, language: string): string[] {
  const blocks = readFileSync(page, "utf8").matchAll(/^```(\w*)\n(.*?)^```$/gms);
  return [...blocks].filter(([, name]) => name === language).map(([, , code]) => code);
}

/** Every day of 2024 at noon, with values near 1,200 that follow the week. */
function yearOf(columns: readonly string[]): string {
  const noises = columns.map((_, i) => weather(366, 0.7, i + 1));
  const lines = Array.from({ length: 366 }, (_, day) => [
    new Date(Date.UTC(2024, 0, 1 + day, 12)).toISOString().slice(0, 16),
    ...noises.map((noise) => Math.round(1200 + WEEK[day % 7] + 30 * noise[day])),
  ]);
  return [["time", ...columns], ...lines].map((line) => `${line}\n`).join("");
}

/** A year of months for three regions in two states. */
const TRIPS = `month,Region,State,Trips\n${["Hobart and the South,Tasmania", "East Coast,Tasmania", "Canberra,ACT"].flatMap((id, i) => Array.from({ length: 12 }, (_, month) => `2017-${`${month + 1}`.padStart(2, "0")},${id},${100 * (i + 1) + ((7 * month * (i + 2)) % 23)}\n`)).join("")}`;

/** A user's folder, with the package installed. */
function userFolder(edits = listOf({ type: "regenerate", from: "2024-03-04", to: "2024-03-10" })) {
  const sales = yearOf(["sales"]);
  const { folder } = workspace({
    "sales.csv": sales,
    "north.csv": sales,
    "south.csv": sales,
    "trips.csv": TRIPS,
    "notes.csv": "date,note\n2024-03-05,A storm kept customers away\n",
    "edits.json": edits,
    "own.onnx": readFileSync("models/denoiser.onnx"),
  });
  const bin = join(folder, "node_modules/.bin");
  mkdirSync(bin, { recursive: true });
  symlinkSync(resolve("."), join(folder, "node_modules/reweave"));
  // So that `npm start` finds the dependencies in place, and installs nothing.
  symlinkSync(resolve("node_modules/.package-lock.json"), join(folder, "node_modules/.package-lock.json"));
  symlinkSync(resolve(BIN), join(bin, "reweave"));
  return { cwd: folder, env: { ...process.env, PATH: bin + delimiter + process.env.PATH } };
}

async function runCommands(lines: readonly string[], edits?: string) {
  const options = userFolder(edits);
  if (lines.some((line) => line.includes("--text-model")))
    symlinkSync(await realTextModel(), join(options.cwd, "minilm"));
  // `npm start` is typed in a clone.
  for (const name of lines.some((line) => line.startsWith("npm start")) ? readdirSync(".") : [])
    if (name !== "node_modules") symlinkSync(resolve(name), join(options.cwd, name));
  for (const line of lines) {
    if (/^(reweave|npm start --)(?! (apply|check|holidays|inspect|summary|--help|--version))/.test(line)) {
      const server = spawn("sh", ["-c", `exec ${line} --no-open --port 0`], { ...options, detached: true });
      onTestFinished(() => void process.kill(-server.pid));
      let said = "";
      for (const stream of [server.stdout, server.stderr]) stream.on("data", (text) => (said += text));
      await expect.poll(() => said, { message: line }).toMatch(/^http:/m);
    } else {
      const { stderr } = await promisify(execFile)("sh", ["-c", line], options);
      expect(stderr, line).not.toMatch(/could not be used/);
    }
  }
}

describe.each(PAGES)("%s", (page) => {
  const commands = blocksOf(page, "sh")
    .flatMap((block) => block.replaceAll("\\\n", " ").split("\n"))
    .map((line) => line.replace(/(^|\s+)#.*/, ""));
  const lists = blocksOf(page, "json").filter((block) => /^\{\s*"version"/.test(block));

  test("its links, scripts and JSON are real", () => {
    const links = readFileSync(page, "utf8").matchAll(/\]\((?!\w+:)([^)#]+)/g);
    expect(
      [...links].map(([, path]) => join(dirname(page), path)).filter((path) => !existsSync(path)),
    ).toEqual([]);
    const text = commands.join("\n");
    expect(text).not.toMatch(/npx reweave/);
    for (const [, name] of text.matchAll(/npm run ([\w-]+)/g)) expect(scripts).toHaveProperty([name]);
    for (const [path] of text.matchAll(/\b(models|bench|scripts)\/[\w/-]+\.(ts|js|py|txt)\b/g))
      expect(existsSync(path), path).toBe(true);
    for (const block of blocksOf(page, "json")) expect(() => JSON.parse(block), block).not.toThrow();
  });

  const runnable = commands.filter((line) => /(^|\| )reweave\b|^echo |^npm start -- /.test(line));
  if (runnable.length > 0)
    test("its commands run", () =>
      runCommands(runnable, lists[0]?.includes('"column') ? undefined : lists[0]));

  test.each(lists.map((json, i) => [i + 1, JSON.parse(json) as EditList] as const))(
    "its edit list %i is met",
    async (_, list) => {
      const named = list.edits.flatMap((edit) =>
        ["column", "columns", "drivers"].flatMap((key) => Reflect.get(edit, key) ?? []),
      );
      const isLong = list.edits.some((edit) => "where" in edit);
      const table = readTable(
        Buffer.from(isLong ? TRIPS : yearOf(named.length > 0 ? [...new Set(named)] : ["sales"])),
      );
      expect((await applyEdits(table, list)).report.edits.filter(({ met }) => !met)).toEqual([]);
    },
  );

  test.each(blocksOf(page, "js").map((code, i) => [i + 1, code] as const))(
    "its program %i runs",
    async (_, code) => {
      const options = userFolder();
      writeFileSync(join(options.cwd, "example.mjs"), code);
      expect((await promisify(execFile)(process.execPath, ["example.mjs"], options)).stderr).toBe("");
    },
  );
});

test("the examples in --help run, and the manual has every flag", async () => {
  const manual = readFileSync("docs/command-line.md", "utf8");
  const examples: string[] = [];
  for (const command of [program, ...program.commands]) {
    let help = "";
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    const [, lines] = /Examples:\n((?: {2}.*\n)+)/.exec(help) ?? [];
    examples.push(...lines.trim().split(/\n */));
    for (const { long } of command.options) expect(manual).toContain(long);
  }
  await runCommands(examples);
});

test.each([
  ["20.18.3", 1],
  ["21.7.0", 1],
  ["22.11.0", 1],
  ["22.12.0", 0],
  ["24.0.0", 0],
])("npm start checks Node %s first", (version, status) => {
  const pretence = `data:text/javascript,Object.defineProperty(process.versions,"node",{value:"${version}"})`;
  const run = spawnSync(process.execPath, ["--import", pretence, "scripts/ensure.js"], { encoding: "utf8" });
  expect([run.status, run.stderr.includes(`This is ${version}`)]).toEqual([status, status === 1]);
});
