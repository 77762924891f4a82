import { readFile } from "node:fs/promises";
import { ModelError } from "../errors.ts";
import { type Network, type NetworkName, onDemand } from "./networks.ts";
import { createNetwork } from "./onnx.ts";
import { packageFile } from "./package-root.ts";

/** A model on WASM; by default the shipped one. One thread gives the same bytes on every machine. */
export async function loadNetwork(
  name: NetworkName,
  path: string | URL = packageFile(`models/${name}.onnx`),
): Promise<Network> {
  try {
    const runtime = await import("onnxruntime-web");
    runtime.env.wasm.numThreads = 1;
    return await createNetwork(runtime, name, await readFile(path), "wasm");
  } catch (error) {
    throw new ModelError(error, name);
  }
}

export const shippedNetworks = onDemand(loadNetwork);
