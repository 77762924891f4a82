import type { Tensor } from "onnxruntime-web";
import { CHANNELS, WINDOW, type WindowBatch } from "../networks/denoiser.ts";
import type { Network, NetworkName } from "../networks/networks.ts";
import { type Backend, openSession, type Runtime, type Session } from "./session.ts";

/** Failures, in loading or later, are ModelErrors that name the network. */
export async function createNetwork(
  runtime: Runtime,
  name: NetworkName,
  model: Uint8Array,
  backend: Backend,
): Promise<Network> {
  return networkOf(runtime, await openSession(runtime, name, model, backend));
}

export function networkOf(runtime: Runtime, session: Session): Network {
  return (batch) =>
    session.run(() => {
      const feeds = session.inputs.map((input): [string, Tensor] => {
        const data: unknown = Reflect.get(batch, input.name);
        if (!input.isTensor || !(data instanceof Float32Array))
          throw new Error(`it wants an unknown input, ${input.name}`);
        const shape = shapeOf(input.shape, batch.count, data.length);
        return [input.name, new runtime.Tensor("float32", data, shape)];
      });
      return Object.fromEntries(feeds);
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
