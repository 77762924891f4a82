import type { InferenceSession, Tensor } from "onnxruntime-web";
import { CHANNELS, WINDOW, type WindowBatch } from "../diffusion/denoiser.ts";
import { ModelError } from "../errors.ts";
import type { Network, NetworkName } from "./networks.ts";

/** The part of onnxruntime-web that is used here. Each backend has its own build of it. */
export interface Runtime {
  readonly InferenceSession: typeof InferenceSession;
  readonly Tensor: typeof Tensor;
}

export type Backend = "wasm" | "webgpu";

/** A build of the runtime does one thing at a time, across all its sessions. */
const queues = new WeakMap<Runtime, Promise<unknown>>();

function inTurn<Value>(runtime: Runtime, name: NetworkName, work: () => Promise<Value>): Promise<Value> {
  const result = (queues.get(runtime) ?? Promise.resolve())
    .then(work)
    .catch((error) => Promise.reject(new ModelError(error, name)));
  queues.set(
    runtime,
    result.catch(() => undefined),
  );
  return result;
}

/** Failures, in loading or later, are ModelErrors that name the network. */
export async function createNetwork(
  runtime: Runtime,
  name: NetworkName,
  model: Uint8Array,
  backend: Backend,
): Promise<Network> {
  const session = await inTurn(runtime, name, () =>
    runtime.InferenceSession.create(model, { executionProviders: [backend], logSeverityLevel: 3 }),
  );
  return (batch) =>
    inTurn(runtime, name, async () => {
      const feeds = session.inputMetadata.map((input): [string, Tensor] => {
        const data: unknown = Reflect.get(batch, input.name);
        if (!input.isTensor || !(data instanceof Float32Array))
          throw new Error(`it wants an unknown input, ${input.name}`);
        return [
          input.name,
          new runtime.Tensor("float32", data, shapeOf(input.shape, batch.count, data.length)),
        ];
      });
      const output = (await session.run(Object.fromEntries(feeds)))[session.outputNames[0]];
      const data = output.data as Float32Array;
      if (!data.every(Number.isFinite)) throw new Error("it returned values that are not numbers");
      return data;
    });
}

/** The first axis counts the batch. One other may be open, and takes up what the rest leave. */
function shapeOf(declared: readonly (number | string)[], count: number, size: number): number[] {
  const axes = [count, ...declared.slice(1)];
  const fixed = axes.reduce<number>(
    (product, axis) => (typeof axis === "number" ? product * axis : product),
    1,
  );
  return axes.map((axis) => (typeof axis === "number" ? axis : size / fixed));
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
