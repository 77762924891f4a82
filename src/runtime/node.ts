import { readFile } from "node:fs/promises";
import type { Denoiser } from "../diffusion/denoiser.ts";
import { ModelError } from "../errors.ts";
import { createDenoiser } from "./onnx.ts";
import { packageFile } from "./package-root.ts";

/** The shipped model on WASM. One thread gives the same bytes on every machine. */
export async function loadDenoiser(
  path: string | URL = packageFile("models/denoiser.onnx"),
): Promise<Denoiser> {
  try {
    const runtime = await import("onnxruntime-web");
    runtime.env.wasm.numThreads = 1;
    return await createDenoiser(runtime, await readFile(path), "wasm");
  } catch (error) {
    throw new ModelError(error);
  }
}

let shipped: Promise<Denoiser> | undefined;

/** Loading takes a second or so, which lists that never need the network should not pay. */
export const denoiserOnDemand: Denoiser = async (batch) => {
  shipped ??= loadDenoiser();
  return (await shipped)(batch);
};
