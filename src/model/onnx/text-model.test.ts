import { once } from "node:events";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { MAX_TOKENS, TOKEN_WIDTH } from "../networks/encoder.ts";
import { MINILM_FILES, MINILM_REPOSITORY, MINILM_REVISION } from "./minilm.ts";
import { nodeHost } from "./node.ts";
import { realTextModel } from "./text-model.test-support.ts";
import { type TextModelOptions, textEncoderFor } from "./text-model.ts";

const REAL = await realTextModel();
const PATHS = Object.values(MINILM_FILES).map(({ path }) => path);

let folder = "";
vi.mock("env-paths", async (original) => {
  const actual = await original<typeof import("env-paths")>();
  return {
    default: (...args: Parameters<typeof actual.default>) => {
      const cache = process.env.TEST_CACHE;
      return cache ? { cache } : actual.default(...args);
    },
  };
});
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "reweave-"));
  vi.stubEnv("TEST_CACHE", folder);
  return () => rmSync(folder, { recursive: true });
});

const cached = () =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ name }) => name)
    .sort();

/** Encodes a note as a new process would. */
async function encodeAfresh(options?: TextModelOptions) {
  vi.resetModules();
  return (await (await import("./text-model.ts")).textEncoderFor(nodeHost, options))("Closed today.");
}

/** Stands in for the hub, and lists what it was asked for. */
async function mockHub(answer: (file: Buffer, response: ServerResponse) => unknown = (f, r) => r.end(f)) {
  const asked: string[] = [];
  const server = createServer(({ url = "" }, response) => {
    asked.push(url.replace(`/${MINILM_REPOSITORY}/resolve/${MINILM_REVISION}/`, ""));
    answer(readFileSync(join(REAL, asked[asked.length - 1])), response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  vi.stubEnv("HF_ENDPOINT", `http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  return asked;
}

test("the real encoder puts like notes together, and cuts long ones before the end marker", async () => {
  const encode = await textEncoderFor(nodeHost, { textModel: REAL });
  const meaning = async (text: string) => {
    const sums = new Float64Array(TOKEN_WIDTH);
    for (const [i, value] of (await encode(text)).entries()) sums[i % TOKEN_WIDTH] += value;
    const length = Math.hypot(...sums);
    return sums.map((value) => value / length);
  };
  const [closed, shut, rain] = await Promise.all(
    ["The shop is closed", "The store is shut", "Heavy rain tomorrow"].map(meaning),
  );
  const likeness = (other: Float64Array) => closed.reduce((sum, value, i) => sum + value * other[i], 0);
  expect(likeness(shut)).toBeGreaterThan(likeness(rain) + 0.4);
  expect(await encode("")).toHaveLength(2 * TOKEN_WIDTH);
  expect(await encode("rain ".repeat(500))).toEqual(await encode("rain ".repeat(MAX_TOKENS - 2)));
});

test("nothing is fetched until a note needs it; then it is cached, beside a second fetch, and mended", async () => {
  const asked = await mockHub();
  await textEncoderFor(nodeHost);
  expect(asked).toEqual([]);

  const shares: number[] = [];
  const first = encodeAfresh({ onDownload: (share) => shares.push(share) });
  await vi.waitUntil(() => shares.length > 0, { interval: 1, timeout: 30_000 });
  expect(await encodeAfresh()).toEqual(await first);
  expect([shares[0], shares.at(-1)]).toEqual([0, 1]);
  expect(cached()).toEqual(PATHS.map((path) => basename(path)));

  asked.length = 0;
  writeFileSync(join(folder, MINILM_REPOSITORY, "tokenizer.json"), "{}");
  expect(await encodeAfresh()).toEqual(await first);
  expect(asked).toEqual(["tokenizer.json"]);
});

test.each<[string, Parameters<typeof mockHub>[0], RegExp]>([
  ["a refusal", (_, response) => response.writeHead(403).end(), /status 403/],
  ["other bytes", (_, response) => response.end("<html>Sign in</html>"), /wrong checksum/],
  ["too many bytes", (file, response) => response.end(Buffer.concat([file, file])), /larger than/],
  ["a broken line", (_, response) => response.write("start", () => response.destroy()), /closed|reset/i],
])("%s is a failure of the text model, and leaves nothing in the cache", async (_, answer, cause) => {
  await mockHub(answer);
  await expect(encodeAfresh()).rejects.toMatchObject({
    name: "ModelError",
    network: "text",
    message: expect.stringMatching(cause),
  });
  expect(cached()).toEqual([]);
});

test("a signal stops a download that hangs", async () => {
  const stop = new AbortController();
  await mockHub(() => stop.abort());
  await expect(encodeAfresh({ signal: stop.signal })).rejects.toMatchObject({ name: "AbortError" });
});

test("a cache that cannot be written stops nothing", async () => {
  await mockHub();
  writeFileSync(join(folder, "Xenova"), "in the way");
  expect(await encodeAfresh()).toHaveLength(5 * TOKEN_WIDTH);
});

test("a folder may hold the files side by side, and a wrong one is refused by name", async () => {
  const asked = await mockHub();
  await expect(textEncoderFor(nodeHost, { textModel: folder })).rejects.toThrow(
    /no model_quantized.onnx.*--text-model/,
  );
  for (const path of PATHS) cpSync(join(REAL, path), join(folder, basename(path)));
  expect(await encodeAfresh({ textModel: folder })).toHaveLength(5 * TOKEN_WIDTH);
  writeFileSync(join(folder, "tokenizer.json"), "{}");
  await expect(textEncoderFor(nodeHost, { textModel: folder })).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(/tokenizer.json is damaged/),
  });
  expect(asked).toEqual([]);
});
