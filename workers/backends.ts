import modelUrl from "../models/denoiser.onnx?url";
import type { Denoiser } from "../src/diffusion/denoiser.ts";
import { ModelError } from "../src/errors.ts";
import { type Backend, blankBatch, createDenoiser } from "../src/runtime/onnx.ts";

/** The first passes of a session are several times slower than the rest. */
const WARM_UP_PASSES = 3;
const FETCH_TIMEOUT_MS = 120_000;

interface Loaded {
  readonly denoiser: Denoiser;
  /** Rejects if the GPU is lost, when a pass in flight may never return. */
  readonly lost?: Promise<never>;
}

/**
 * The model on WebGPU where there is a real adapter, and otherwise on WASM, to which it also falls back if the
 * GPU fails later. `forced` overrides the choice, and accepts a software adapter.
 */
export async function loadModel(
  forced: Backend | null,
  onBackend: (backend: Backend) => void,
): Promise<Denoiser> {
  const model = await fetchModel();
  let wasm: Promise<Denoiser> | undefined;
  const onWasm = (): Promise<Denoiser> => {
    wasm ??= warmedUp(loadWasm(model)).then(({ denoiser }) => {
      onBackend("wasm");
      return denoiser;
    });
    return wasm.catch((error) => Promise.reject(new ModelError(error)));
  };
  const gpu = (await wantsGpu(forced)) ? await warmedUp(loadGpu(model)).catch(() => null) : null;
  if (!gpu) return onWasm();
  onBackend("webgpu");
  // If WASM fails too, the next pass reports it.
  gpu.lost?.catch(onWasm).catch(() => undefined);
  return async (batch) => {
    const velocity = wasm ? null : await untilLost(gpu, gpu.denoiser(batch)).catch(() => null);
    return velocity ?? (await onWasm())(batch);
  };
}

async function fetchModel(): Promise<Uint8Array> {
  try {
    const response = await fetch(modelUrl, { signal: AbortSignal.timeout(FETCH_TIMEOUT_MS) });
    if (!response.ok) throw new Error(`its file gave status ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  } catch (error) {
    throw new ModelError(error);
  }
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

async function loadWasm(model: Uint8Array): Promise<Loaded> {
  const runtime = await import("onnxruntime-web/wasm");
  runtime.env.wasm.numThreads = 1;
  return { denoiser: await createDenoiser(runtime, model, "wasm") };
}

async function loadGpu(model: Uint8Array): Promise<Loaded> {
  const runtime = await import("onnxruntime-web/webgpu");
  runtime.env.wasm.numThreads = 1;
  const denoiser = await createDenoiser(runtime, model, "webgpu");
  const device = (await runtime.env.webgpu.device) as GPUDevice;
  return { denoiser, lost: device.lost.then(({ message }) => Promise.reject(new Error(message))) };
}

async function warmedUp(loading: Promise<Loaded>): Promise<Loaded> {
  const loaded = await loading;
  for (let pass = 0; pass < WARM_UP_PASSES; pass++) await untilLost(loaded, loaded.denoiser(blankBatch(1)));
  return loaded;
}

function untilLost<Value>({ lost }: Loaded, work: Promise<Value>): Promise<Value> {
  return lost ? Promise.race([lost, work]) : work;
}
