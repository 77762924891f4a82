import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError, ModelError, messageOf } from "../../errors.ts";
import { type Network, type NetworkName, onDemand } from "../networks/networks.ts";
import { diskCache } from "./disk-cache.ts";
import type { Host } from "./host.ts";
import { MINILM_REPOSITORY } from "./minilm.ts";
import { createNetwork } from "./onnx.ts";
import { packageFile } from "./package-root.ts";
import type { Runtime } from "./session.ts";
import { downloadMiniLm, HUB } from "./text-download.ts";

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

export const nodeHost: Host = {
  shippedNetworks,
  loadRuntime,
  read: (path) =>
    readFile(path).catch((error) => {
      throw new InputError(`Cannot read ${path} (${messageOf(error)}). Check the path and try again.`);
    }),
  readFrom: (folder, path) => readFile(join(folder, path)).catch(() => null),
  fetchTextModel: (options) =>
    downloadMiniLm(
      (process.env.HF_ENDPOINT || HUB).replace(/\/+$/, ""),
      diskCache(MINILM_REPOSITORY),
      options,
    ),
};
