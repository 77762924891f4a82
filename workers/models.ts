import { InputError, ModelError, messageOf } from "../src/errors.ts";
import type { TextEncoder } from "../src/model/networks/encoder.ts";
import { type Network, type NetworkName, type Networks, onDemand } from "../src/model/networks/networks.ts";
import { createTextEncoder, type MiniLmFiles } from "../src/model/onnx/minilm.ts";
import { type Backend, blankBatch, networkOf, openSession } from "../src/model/onnx/session.ts";
import type { TextDownload } from "../src/model/onnx/text-download.ts";
import type { Pool } from "../src/model/pool.ts";
import type { ModelSource, ModelStatus } from "../src/workspace/services/evaluator.ts";
import { Backends, Portable } from "./backends.ts";
import { pagePool } from "./pool.ts";
import { cachedTextFiles, fetchTextFiles, isTextCached, textFilesAmong } from "./text-files.ts";

const MODEL_URLS = import.meta.glob<string>("../models/*.onnx", {
  query: "?url",
  import: "default",
  eager: true,
});
const FETCH_TIMEOUT_MS = 120_000;
/** Far more than a denoiser that is quick enough for dragging, and far less than the runtime's memory. */
const LARGEST_OWN_BYTES = 200e6;

type Batch = Parameters<Network>[0];

/** The shipped networks, the text encoder and a user's denoiser, all on one runtime. */
export class Models implements ModelSource {
  private readonly backends: Backends;
  private readonly started: Promise<unknown>;
  private readonly shipped: Record<NetworkName, Network>;
  private own: { name: string; model: Portable<Batch> } | null = null;
  private text: TextEncoder | undefined;
  private backend: Backend | null = null;
  /** Why the denoiser failed, and why an extra network did. */
  private failure: string | null = null;
  private shortfall: string | null = null;

  constructor(
    forced: Backend | null,
    private readonly onStatus: (status: ModelStatus) => void,
  ) {
    const denoiser = shippedModel("denoiser");
    this.backends = new Backends(
      async (place) => (await denoiser).runIn(place, blankBatch(1)),
      (backend) => {
        this.backend = backend;
        this.report();
      },
    );
    // A file that cannot be fetched is no fault of the GPU's, so it is waited for first.
    this.shipped = onDemand(async (name) =>
      this.running(await (name === "denoiser" ? denoiser : shippedModel(name))),
    );
    this.started = Promise.all([
      denoiser.then(() => this.backends.start(forced)).catch((error) => this.lose(error)),
      isTextCached().then((cached) => cached && this.takeText(cachedTextFiles)),
    ]);
  }

  async networks(): Promise<Networks> {
    await this.started;
    const { shipped, own, text, failure } = this;
    if (failure) return {};
    return { ...shipped, ...(own && { denoiser: this.running(own.model) }), ...(text && { text }) };
  }

  /** Helpers have the shipped networks on WASM, and must give the bytes that this worker would. */
  readonly pool: Pool = (count) =>
    this.backend === "wasm" && !this.own && !this.failure ? pagePool(count) : [];

  /** Throws InputError for a file that is no denoiser, and then changes nothing. */
  async useDenoiser(file: File | null): Promise<void> {
    await this.usable();
    const own = file && { name: file.name, model: portable("denoiser", await this.vetted(file)) };
    this.own?.model.release();
    this.own = own;
    this.failure = null;
    this.report();
  }

  async getText(folder: readonly File[] | null, download: TextDownload): Promise<void> {
    await this.usable();
    if (this.text) return;
    const files = await (folder ? textFilesAmong(folder) : fetchTextFiles(download));
    this.takeText(async () => files);
    // Asked for now, the networks that build on it are kept for use offline too.
    await Promise.allSettled([shippedModel("policy"), shippedModel("adapter")]);
  }

  lose(error: unknown): void {
    const network = error instanceof ModelError ? error.network : "denoiser";
    // The page offers to fetch the encoder again.
    if (network === "text") this.text = undefined;
    else if (network === "denoiser") this.failure = messageOf(error);
    else this.shortfall ??= messageOf(error);
    this.report();
  }

  private async usable(): Promise<void> {
    await this.started;
    if (!this.backend) throw new InputError(`${this.failure} Reload the page and try again.`);
  }

  private async vetted(file: File): Promise<Uint8Array> {
    if (file.size > LARGEST_OWN_BYTES)
      throw new InputError(
        `${file.name} is larger than ${LARGEST_OWN_BYTES / 1e6} MB, too large for the page.`,
      );
    const { openDenoiser } = await import("../src/model/onnx/own-denoiser.ts");
    const bytes = new Uint8Array(await file.arrayBuffer());
    // Tried on the processor, so that a wrong file is not taken for a failing GPU.
    const runtime = await this.backends.run(async (place) => place.runtime);
    await (await openDenoiser(runtime, { name: file.name, bytes }, "wasm")).release();
    return bytes;
  }

  private takeText(read: () => Promise<MiniLmFiles>): void {
    let reading: Promise<MiniLmFiles> | undefined;
    const files = (): Promise<MiniLmFiles> => (reading ??= read());
    const encode = this.running(
      new Portable<string>(async ({ runtime }) => ({ run: await createTextEncoder(runtime, await files()) })),
    );
    this.text = (words) => files().then(() => encode(words));
    this.report();
  }

  private running<Input>(model: Portable<Input>): (input: Input) => Promise<Float32Array> {
    return (input) => this.backends.run((place) => model.runIn(place, input));
  }

  private report(): void {
    const { backend, failure, shortfall } = this;
    const extras = { own: this.own?.name, text: this.text !== undefined };
    if (failure) this.onStatus({ ...extras, state: "failed", message: failure });
    else if (!backend) this.onStatus({ ...extras, state: "loading" });
    else if (shortfall) this.onStatus({ ...extras, state: "partial", backend, message: shortfall });
    else this.onStatus({ ...extras, state: "ready", backend });
  }
}

async function shippedModel(name: NetworkName): Promise<Portable<Batch>> {
  try {
    const url = MODEL_URLS[`../models/${name}.onnx`];
    const response = await fetch(url, { signal: AbortSignal.timeout(FETCH_TIMEOUT_MS) });
    if (!response.ok) throw new Error(`its file gave status ${response.status}`);
    return portable(name, new Uint8Array(await response.arrayBuffer()));
  } catch (error) {
    throw new ModelError(error, name);
  }
}

function portable(name: NetworkName, bytes: Uint8Array): Portable<Batch> {
  return new Portable(async ({ runtime, backend }) => {
    const session = await openSession(runtime, name, bytes, backend);
    return { run: networkOf(runtime, session), release: session.release };
  });
}
