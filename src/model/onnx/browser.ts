import { InputError, ModelError, messageOf } from "../../errors.ts";
import { type Network, type NetworkName, onDemand } from "../networks/networks.ts";
import { browserCache } from "./browser-cache.ts";
import type { Host } from "./host.ts";
import type { Runtime } from "./session.ts";
import { createNetwork } from "./session.ts";
import { downloadMiniLm, HUB } from "./text-download.ts";

/** One thread needs no special headers. */
async function loadRuntime(): Promise<Runtime> {
  const runtime = await import("onnxruntime-web/wasm");
  runtime.env.wasm.numThreads = 1;
  return runtime;
}

async function fetchBytes(url: string | URL): Promise<Uint8Array> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} gave status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

async function loadNetwork(name: NetworkName): Promise<Network> {
  try {
    // The path is from dist/node/model/onnx. Bundlers know this form, and copy the files that it can name.
    const url = new URL(`../../../../models/${name}.onnx`, import.meta.url);
    return await createNetwork(await loadRuntime(), name, await fetchBytes(url), "wasm");
  } catch (error) {
    throw new ModelError(error, name);
  }
}

/** For the library in someone else's page or worker. */
export const browserHost: Host = {
  shippedNetworks: onDemand(loadNetwork),
  loadRuntime,
  read: (url) =>
    fetchBytes(url).catch((error) => {
      throw new InputError(`Cannot fetch ${url} (${messageOf(error)}). Check the address and try again.`);
    }),
  readFrom: (folder, path) => fetchBytes(`${folder.replace(/\/$/, "")}/${path}`).catch(() => null),
  fetchTextModel: (options) => downloadMiniLm(HUB, browserCache, options),
};
