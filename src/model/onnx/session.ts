import type { InferenceSession, Tensor } from "onnxruntime-web";
import { ModelError } from "../../errors.ts";
import { CHANNELS, WINDOW, type WindowBatch } from "../networks/denoiser.ts";
import type { Network, NetworkName, Networks } from "../networks/networks.ts";

/** The part of onnxruntime-web that is used here. Each backend has its own build of it. */
export interface Runtime {
  readonly InferenceSession: typeof InferenceSession;
  readonly Tensor: typeof Tensor;
}

export type Backend = "wasm" | "webgpu";

/** A loaded model. Its failures are ModelErrors that name it. */
export interface Session {
  readonly inputs: readonly InferenceSession.ValueMetadata[];
  readonly outputs: readonly InferenceSession.ValueMetadata[];
  /** The first output. Tensors are made only when their turn comes, and do not outlive it. */
  run(makeFeeds: () => Record<string, Tensor>): Promise<Float32Array>;
  /** Frees the weights, which the garbage collector cannot reach, once the runs before it have ended. */
  release(): Promise<void>;
}

/** A build of the runtime does one thing at a time, across all its sessions, however it was imported. */
const queues = new WeakMap<Runtime["InferenceSession"], Promise<unknown>>();

export async function openSession(
  runtime: Runtime,
  name: keyof Networks,
  model: Uint8Array,
  backend: Backend,
): Promise<Session> {
  const inTurn = <Value>(work: () => Promise<Value>): Promise<Value> => {
    const result = (queues.get(runtime.InferenceSession) ?? Promise.resolve())
      .then(work)
      .catch((error) => Promise.reject(new ModelError(error, name)));
    const ended = result.catch(() => undefined);
    queues.set(runtime.InferenceSession, ended);
    return result;
  };
  const session = await inTurn(() =>
    runtime.InferenceSession.create(model, { executionProviders: [backend], logSeverityLevel: 4 }),
  );
  return {
    inputs: session.inputMetadata,
    outputs: session.outputMetadata,
    run: (makeFeeds) => inTurn(() => firstOutput(session, makeFeeds())),
    release: () => inTurn(() => session.release()),
  };
}

/** Inputs and outputs live in JavaScript's memory on either backend, so no tensor needs disposing of. */
async function firstOutput(session: InferenceSession, feeds: Record<string, Tensor>): Promise<Float32Array> {
  const [name] = session.outputNames;
  const { data } = (await session.run(feeds, [name]))[name];
  if (!(data instanceof Float32Array) || !data.every(Number.isFinite))
    throw new Error("it returned values that are not numbers");
  return data;
}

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
