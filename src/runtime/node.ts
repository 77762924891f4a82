import { readFile } from "node:fs/promises";
import { ModelError } from "../errors.ts";
import { type Network, type NetworkName, onDemand } from "./networks.ts";
import { createNetwork, type Runtime } from "./onnx.ts";
import { packageFile } from "./package-root.ts";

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
