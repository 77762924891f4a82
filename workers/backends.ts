import { ModelError } from "../src/errors.ts";
import type { Backend, Runtime } from "../src/model/onnx/session.ts";

/** A build of onnxruntime, and the backend that it is there for. */
export interface Place {
  readonly runtime: Runtime;
  readonly backend: Backend;
}

interface Opened<Input> {
  run(input: Input): Promise<Float32Array>;
  release?(): Promise<void>;
}

/** A model that is opened in each place when it first runs there. */
export class Portable<Input> {
  private readonly opened = new Map<Backend, Promise<Opened<Input>>>();

  constructor(private readonly open: (place: Place) => Promise<Opened<Input>>) {}

  async runIn(place: Place, input: Input): Promise<Float32Array> {
    const opening = this.opened.get(place.backend) ?? this.open(place);
    this.opened.set(place.backend, opening);
    return (await opening).run(input);
  }

  release(): void {
    for (const opening of this.opened.values()) opening.then((one) => one.release?.()).catch(() => undefined);
    this.opened.clear();
  }
}

/** WebGPU where there is a real adapter, and otherwise WASM, which also takes over if the GPU fails later. */
export class Backends {
  private gpu: (Place & { device: GPUDevice }) | null = null;
  private wasm: Promise<Place> | undefined;
  /** Ends each wait for the GPU, whose passes may never return once it is lost. */
  private readonly waiting = new Set<() => void>();

  constructor(
    /** One pass of the main network. */
    private readonly trial: (place: Place) => Promise<unknown>,
    private readonly onBackend: (backend: Backend) => void,
  ) {}

  /** `forced` overrides the choice, and accepts a software adapter. */
  async start(forced: Backend | null): Promise<void> {
    if (await wantsGpu(forced)) await this.startGpu().catch(() => this.leaveGpu());
    if (this.gpu) this.onBackend("webgpu");
    else await this.onWasm();
  }

  async run<Value>(work: (place: Place) => Promise<Value>): Promise<Value> {
    const done = this.gpu && (await this.onGpu(work(this.gpu)));
    return done ? done.value : work(await this.onWasm());
  }

  /** Null if the work fails or the GPU does. */
  private onGpu<Value>(work: Promise<Value>): Promise<{ value: Value } | null> {
    // Racing `device.lost` would keep every result for as long as the device lives.
    return new Promise((resolve) => {
      const giveUp = (): void => resolve(null);
      this.waiting.add(giveUp);
      work.then((value) => resolve({ value }), giveUp).finally(() => this.waiting.delete(giveUp));
    });
  }

  // Each backend has its own build of the runtime, and only the one in use is fetched.

  private async startGpu(): Promise<void> {
    const runtime = await import("onnxruntime-web/webgpu");
    runtime.env.wasm.numThreads = 1;
    const place: Place = { runtime, backend: "webgpu" };
    // The runtime takes a device with its first session.
    await this.trial(place);
    const device = (await runtime.env.webgpu.device) as GPUDevice;
    this.gpu = { ...place, device };
    // If WASM fails too, the next pass reports it.
    device.lost.then(() => this.onWasm()).catch(() => undefined);
    if (!(await this.onGpu(this.warmUp(place)))) this.leaveGpu();
  }

  private leaveGpu(): void {
    this.gpu?.device.destroy();
    this.gpu = null;
    for (const giveUp of this.waiting) giveUp();
  }

  private onWasm(): Promise<Place> {
    this.leaveGpu();
    this.wasm ??= this.startWasm().catch((error) => Promise.reject(new ModelError(error)));
    return this.wasm;
  }

  private async startWasm(): Promise<Place> {
    const runtime = await import("onnxruntime-web/wasm");
    runtime.env.wasm.numThreads = 1;
    const place: Place = { runtime, backend: "wasm" };
    await this.warmUp(place);
    this.onBackend("wasm");
    return place;
  }

  /** The first passes of a session are several times slower than the rest. */
  private async warmUp(place: Place): Promise<void> {
    for (let pass = 0; pass < 3; pass++) await this.trial(place);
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
