import { ModelError } from "../src/errors.ts";
import { type Network, type NetworkName, type Networks, onDemand } from "../src/runtime/networks.ts";
import { type Backend, blankBatch, createNetwork, type Runtime } from "../src/runtime/onnx.ts";

const MODEL_URLS = import.meta.glob<string>("../models/*.onnx", {
  query: "?url",
  import: "default",
  eager: true,
});
/** The first passes of a session are several times slower than the rest. */
const WARM_UP_PASSES = 3;
const FETCH_TIMEOUT_MS = 120_000;

/** Every network on one backend, with the denoiser loaded and warm. */
interface Started {
  readonly networks: Record<NetworkName, Network>;
  /** Rejects if the GPU is lost, when a pass in flight may never return. */
  readonly lost?: Promise<never>;
}

/**
 * The networks on WebGPU where there is a real adapter, and otherwise on WASM, to which they also fall back if the
 * GPU fails later. `forced` overrides the choice, and accepts a software adapter.
 */
export async function loadNetworks(
  forced: Backend | null,
  onBackend: (backend: Backend) => void,
): Promise<Networks> {
  await fetchModel("denoiser");
  let wasm: Promise<Started> | undefined;
  const onWasm = (): Promise<Started> => {
    wasm ??= startWasm().then((started) => {
      onBackend("wasm");
      return started;
    });
    return wasm.catch((error) => Promise.reject(new ModelError(error)));
  };
  const gpu = (await wantsGpu(forced)) ? await startGpu().catch(() => null) : null;
  if (!gpu) return (await onWasm()).networks;
  onBackend("webgpu");
  // If WASM fails too, the next pass reports it.
  gpu.lost?.catch(onWasm).catch(() => undefined);
  return onDemand(async (name) => {
    // A file that cannot be fetched is no fault of the GPU's.
    await fetchModel(name);
    return async (batch) => {
      const output = wasm ? null : await untilLost(gpu, gpu.networks[name](batch)).catch(() => null);
      return output ?? (await onWasm()).networks[name](batch);
    };
  });
}

const files = new Map<NetworkName, Promise<Uint8Array>>();

function fetchModel(name: NetworkName): Promise<Uint8Array> {
  const download = async (): Promise<Uint8Array> => {
    const url = MODEL_URLS[`../models/${name}.onnx`];
    const response = await fetch(url, { signal: AbortSignal.timeout(FETCH_TIMEOUT_MS) });
    if (!response.ok) throw new Error(`its file gave status ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  };
  const file = files.get(name) ?? download().catch((error) => Promise.reject(new ModelError(error, name)));
  files.set(name, file);
  return file;
}

async function wantsGpu(forced: Backend | null): Promise<boolean> {
  if (forced === "wasm") return false;
  const adapter = await navigator.gpu?.requestAdapter().catch(() => null);
  if (!adapter) return false;
  const software =
    adapter.info?.isFallbackAdapter || /swiftshader|llvmpipe/i.test(adapter.info?.architecture);
  return forced === "webgpu" || !software;
}

// Each backend has its own build of the runtime, and only the one in use is fetched.

async function startWasm(): Promise<Started> {
  const runtime = await import("onnxruntime-web/wasm");
  runtime.env.wasm.numThreads = 1;
  return warmedUp({ networks: networksOn(runtime, "wasm") });
}

async function startGpu(): Promise<Started> {
  const runtime = await import("onnxruntime-web/webgpu");
  runtime.env.wasm.numThreads = 1;
  const networks = networksOn(runtime, "webgpu");
  // The runtime takes a device with its first session.
  await networks.denoiser(blankBatch(1));
  const device = (await runtime.env.webgpu.device) as GPUDevice;
  return warmedUp({ networks, lost: device.lost.then(({ message }) => Promise.reject(new Error(message))) });
}

function networksOn(runtime: Runtime, backend: Backend): Started["networks"] {
  return onDemand(async (name) => createNetwork(runtime, name, await fetchModel(name), backend));
}

async function warmedUp(started: Started): Promise<Started> {
  for (let pass = 0; pass < WARM_UP_PASSES; pass++)
    await untilLost(started, started.networks.denoiser(blankBatch(1)));
  return started;
}

function untilLost<Value>({ lost }: Started, work: Promise<Value>): Promise<Value> {
  return lost ? Promise.race([lost, work]) : work;
}
