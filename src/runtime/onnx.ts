import type { InferenceSession, Tensor } from "onnxruntime-web";
import { CHANNELS, type Denoiser, WINDOW, type WindowBatch } from "../diffusion/denoiser.ts";
import { ModelError } from "../errors.ts";

/** The part of onnxruntime-web that is used here. Each backend has its own build of it. */
export interface Runtime {
  readonly InferenceSession: typeof InferenceSession;
  readonly Tensor: typeof Tensor;
}

export type Backend = "wasm" | "webgpu";

export async function createDenoiser(
  runtime: Runtime,
  model: Uint8Array,
  backend: Backend,
): Promise<Denoiser> {
  const session = await runtime.InferenceSession.create(model, {
    executionProviders: [backend],
    logSeverityLevel: 3,
  });
  // A session runs one batch at a time.
  let queue: Promise<unknown> = Promise.resolve();
  const run: Denoiser = async ({ count, state, angle, side }) => {
    const { velocity } = await session.run({
      state: new runtime.Tensor("float32", state, [count, WINDOW]),
      angle: new runtime.Tensor("float32", angle, [count, WINDOW]),
      side: new runtime.Tensor("float32", side, [count, CHANNELS.length, WINDOW]),
    });
    const data = velocity.data as Float32Array;
    if (!data.every(Number.isFinite)) throw new Error("it returned values that are not numbers");
    return data;
  };
  return (batch) => {
    const result = queue.then(() => run(batch)).catch((error) => Promise.reject(new ModelError(error)));
    queue = result.catch(() => undefined);
    return result;
  };
}

/** A batch of the right shape, for warming a backend up and timing it. */
export function blankBatch(count: number): WindowBatch {
  return {
    count,
    state: new Float32Array(count * WINDOW),
    angle: new Float32Array(count * WINDOW).fill(1),
    side: new Float32Array(count * CHANNELS.length * WINDOW),
  };
}
