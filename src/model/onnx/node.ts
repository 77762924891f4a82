import { randomUUID } from "node:crypto";
import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import envPaths from "env-paths";
import { InputError, ModelError, messageOf } from "../../errors.ts";
import { type Network, type NetworkName, onDemand } from "../networks/networks.ts";
import type { Host } from "./host.ts";
import { MINILM_REPOSITORY } from "./minilm.ts";
import { packageFile } from "./package-root.ts";
import type { Runtime } from "./session.ts";
import { createNetwork } from "./session.ts";
import { downloadMiniLm, type FileCache, HUB } from "./text-download.ts";

/** One thread gives the same bytes on every machine. */
export async function loadRuntime(): Promise<Runtime> {
  const runtime = await import("onnxruntime-web");
  runtime.env.wasm.numThreads = 1;
  return runtime;
}

/** A model on WASM; by default the shipped one. */
export async function loadNetwork(
  name: NetworkName,
  path: string | URL = packageFile(`models/${name}.onnx`),
): Promise<Network> {
  try {
    return await createNetwork(await loadRuntime(), name, await readFile(path), "wasm");
  } catch (error) {
    throw new ModelError(error, name);
  }
}

export const shippedNetworks = onDemand(loadNetwork);

const hubAddress = (): string => (process.env.HF_ENDPOINT || HUB).replace(/\/+$/, "");

export const nodeHost: Host = {
  shippedNetworks,
  loadRuntime,
  read: (path) =>
    readFile(path).catch((error) => {
      throw new InputError(`Cannot read ${path} (${messageOf(error)}). Check the path and try again.`);
    }),
  readFrom: (folder, path) => readFile(join(folder, path)).catch(() => null),
  fetchTextModel: (options) => downloadMiniLm(hubAddress(), diskCache(MINILM_REPOSITORY), options),
};

/** A folder within the user's cache folder. Files arrive by renaming, so another process sees all of one or none. */
export function diskCache(name: string): FileCache & { readonly folder: string } {
  const folder = join(envPaths("reweave", { suffix: "" }).cache, name);
  return {
    folder,
    read: (path) => readFile(join(folder, path)),
    async write(path, bytes) {
      const target = join(folder, path);
      const draft = `${target}.${randomUUID()}.tmp`;
      await mkdir(dirname(target), { recursive: true });
      try {
        await writeFile(draft, bytes);
        await rename(draft, target);
      } finally {
        await rm(draft, { force: true });
      }
    },
  };
}
