import type { ModelError } from "../../errors.ts";
import type { Networks } from "../networks/networks.ts";
import type { Host } from "./host.ts";
import { type OwnDenoiser, openDenoiser } from "./own-denoiser.ts";
import { type TextModelOptions, textEncoderFor } from "./text-model.ts";

export interface ModelOptions extends TextModelOptions {
  /** A denoiser in place of the shipped one: an ONNX file's bytes, or its path in Node, or its address in a page. */
  readonly model?: Uint8Array | string | URL;
}

/** Runs `work` with the networks that the options ask for. Throws InputError for a wrong file or folder. */
export async function withNetworks<Value>(
  host: Host,
  options: ModelOptions,
  work: (networks: Networks) => Promise<Value>,
): Promise<Value> {
  const text = await textEncoderFor(host, options);
  const own = options.model === undefined ? null : await ownDenoiser(host, options.model);
  try {
    return await work({ ...host.shippedNetworks, text, ...(own && { denoiser: own.denoiser }) });
  } finally {
    await own?.release();
  }
}

async function ownDenoiser(host: Host, model: Uint8Array | string | URL): Promise<OwnDenoiser> {
  const file =
    typeof model === "string" || model instanceof URL
      ? { name: `${model}`, bytes: await host.read(model) }
      : { name: "The model", bytes: model };
  return openDenoiser(await host.loadRuntime(), file);
}

/** The warning for a network that failed. */
export function withoutModel({ message, network }: ModelError): string {
  return network === "text"
    ? `${message} Notes that state an amount still work. For the rest, name a folder that holds a copy with --text-model, or textModel in the library.`
    : `${message} Constraints still hold, but the result comes from the fitted prior alone.`;
}
