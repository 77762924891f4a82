import { execSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { chromium } from "playwright-core";
import { build, preview } from "vite";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { findQuickChromium } from "../scripts/browsers.js";
import { applyEdits, type EditList, readTable } from "../src/index.ts";
import { NETWORK_NAMES } from "../src/model/networks/networks.ts";
import { MINILM_REVISION } from "../src/model/onnx/minilm.ts";
import { realTextModel } from "../src/model/onnx/text-model.test-support.ts";
import { SALES } from "../src/workspace/files.test-support.ts";
import { BIN, spawnReweave } from "./cli.test-support.ts";

const LIST: EditList = { version: 1, edits: [{ type: "regenerate", from: 50, to: 80 }] };
const folder = mkdtempSync(join(tmpdir(), "reweave-"));
const installed = join(folder, "node_modules/reweave");
const put = (name: string, content: string) => writeFileSync(join(folder, name), content);
const inNode = async (list: EditList) =>
  new TextDecoder().decode((await applyEdits(readTable(Buffer.from(SALES)), list)).bytes);
let shipped: string[];
let expected: string;

/** Installs as npm would, without its network or a second build: the files that it packs, and `dependencies` alone. */
beforeAll(async () => {
  const { scripts: _, ...manifest } = JSON.parse(readFileSync("package.json", "utf8"));
  // Some releases of npm run `prepare` even when told to ignore scripts.
  const source = join(folder, "source");
  const parts = readdirSync(".").filter((name) => !/^(\.|node_modules$)/.test(name));
  for (const name of parts) cpSync(name, join(source, name), { recursive: true });
  put("source/package.json", JSON.stringify(manifest));
  const [{ files }] = JSON.parse(execSync("npm pack --dry-run --json", { cwd: source, encoding: "utf8" }));
  shipped = files.map(({ path }: { path: string }) => path);
  for (const path of shipped) cpSync(join(source, path), join(installed, path));
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(dirname(join(folder, "node_modules", name)), { recursive: true });
    symlinkSync(resolve("node_modules", name), join(folder, "node_modules", name), "junction");
  }
  put("package.json", '{ "type": "module" }');
  put("sales.csv", SALES);
  put("edits.json", JSON.stringify(LIST));
  expected = await inNode(LIST);
});
afterAll(() => rmSync(folder, { recursive: true }));

test("the package holds each model once, with its card, and no training code or tests", () => {
  const models = NETWORK_NAMES.map((name) => `models/${name}.onnx`).sort();
  expect(shipped.filter((path) => path.endsWith(".onnx")).sort()).toEqual(models);
  const cards = models.map((path) => path.replace(/onnx$/, "md"));
  expect(shipped).toEqual(expect.arrayContaining([...cards, "schema/edit-list.schema.json", "LICENSE"]));
  expect(shipped.filter((path) => /\.test|training|fixtures|^(bench|e2e|src)\//.test(path))).toEqual([]);
});

test("installed, it runs the real model and serves the editor with every model that the page asks for", async () => {
  const bin = join(installed, BIN);
  const { stdout, stderr } = await spawnReweave(["apply", "sales.csv", "--edits", "edits.json"], {
    bin,
    cwd: folder,
  });
  expect([stdout.toString(), stderr]).toEqual([expected, ""]);

  const server = spawn(process.execPath, [bin, "sales.csv", "--port", "0", "--no-open"], { cwd: folder });
  onTestFinished(() => void server.kill());
  const address = String(await once(server.stdout, "data")).trim();
  expect(await (await fetch(address)).text()).toContain("reweave-file");
  const models = readdirSync("dist/web/assets").filter((name) => name.endsWith(".onnx"));
  expect(models).not.toEqual([]);
  for (const name of models) {
    const served = Buffer.from(await (await fetch(`${address}assets/${name}`)).arrayBuffer());
    expect(served.equals(readFileSync(`dist/web/assets/${name}`)), name).toBe(true);
  }
});

test("its types hold in a strict program that has none of Node's", () => {
  put(
    "typed.ts",
    `import { applyEdits, readTable } from "reweave";
    import type { Applied, ApplyOptions, Edit, EditList, ReadOptions, Report, Table } from "reweave";
    const table: Table = readTable(new Uint8Array(), { dates: "dmy" } satisfies ReadOptions);
    const list: EditList = { version: 1, edits: [{ type: "fill" }] };
    const options: ApplyOptions = { signal: AbortSignal.abort(), model: "own.onnx", textModel: "minilm" };
    const applied: Applied = await applyEdits(table, list, options);
    export const report: Report = applied.report;
    // @ts-expect-error
    export const edit: Edit = { type: "anchor", at: 3 };`,
  );
  const compilerOptions = { strict: true, noEmit: true, module: "NodeNext", target: "ES2022", types: [] };
  put("tsconfig.json", JSON.stringify({ compilerOptions, files: ["typed.ts"] }));
  const { status, stdout } = spawnSync(`npx tsc -p "${folder}"`, { shell: true, encoding: "utf8" });
  expect([status, stdout]).toEqual([0, ""]);
});

test("bundled into a page, the library gives the same bytes as in Node, can be stopped, and fetches the encoder once", async () => {
  put(
    "index.html",
    `<script type="module">
      import { applyEdits, readTable } from "reweave";
      globalThis.apply = async (csv, list) => {
        let fetched = 0;
        const onDownload = (share) => (fetched = share);
        const { bytes, warnings } = await applyEdits(readTable(new TextEncoder().encode(csv)), list, { onDownload });
        return { csv: new TextDecoder().decode(bytes), warnings, fetched };
      };
      globalThis.abortOnProgress = (csv, list) => {
        const stop = new AbortController();
        const options = { signal: stop.signal, onProgress: () => stop.abort("stopped") };
        return applyEdits(readTable(new TextEncoder().encode(csv)), list, options).catch((reason) => reason);
      };
    </script>`,
  );
  const config = { root: folder, configFile: false, logLevel: "error" } as const;
  await build({ ...config, build: { minify: false, reportCompressedSize: false } });
  const server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0 } });
  onTestFinished(() => server.close());
  const browser = await chromium.launch({ executablePath: await findQuickChromium() });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const copy = await realTextModel();
  await page.route("https://huggingface.co/**", (route) =>
    route.fulfill({
      path: join(copy, route.request().url().split(`/resolve/${MINILM_REVISION}/`)[1]),
      headers: { "Access-Control-Allow-Origin": "*" },
    }),
  );
  const applyAfresh = async (list: EditList) => {
    await page.goto(server.resolvedUrls?.local[0] ?? "");
    return page.evaluate(`apply(${JSON.stringify(SALES)}, ${JSON.stringify(list)})`);
  };
  expect(await applyAfresh(LIST)).toEqual({ csv: expected, warnings: [], fetched: 0 });
  expect(await page.evaluate(`abortOnProgress(${JSON.stringify(SALES)}, ${JSON.stringify(LIST)})`)).toBe(
    "stopped",
  );
  const noted: EditList = { version: 1, edits: [{ type: "note", text: "A big promotion on 3–7 March" }] };
  const csv = await inNode(noted);
  for (const fetched of [1, 0]) expect(await applyAfresh(noted)).toMatchObject({ csv, fetched });
});
