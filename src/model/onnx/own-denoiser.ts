import type { InferenceSession } from "onnxruntime-web";
import { InputError, ModelError } from "../../errors.ts";
import { CHANNELS, type Denoiser, WINDOW } from "../networks/denoiser.ts";
import { type Backend, blankBatch, networkOf, openSession, type Runtime, type Session } from "./session.ts";

/** Each tensor's axes after the first, which counts windows. */
const INPUTS: Record<string, number[]> = {
  state: [WINDOW],
  angle: [WINDOW],
  side: [CHANNELS.length, WINDOW],
};
const OUTPUT = "velocity";
/** Two sizes of batch, since an exporter can fix the size inside the graph and still declare it open. */
const TRIAL_COUNTS = [1, 3];

export interface OwnDenoiser {
  readonly denoiser: Denoiser;
  release(): Promise<void>;
}

/** Loads a user's file once it has passed a trial run. Otherwise throws an InputError that says what is wrong. */
export async function openDenoiser(
  runtime: Runtime,
  file: { readonly name: string; readonly bytes: Uint8Array },
  backend: Backend = "wasm",
): Promise<OwnDenoiser> {
  const refusal = (fault: string): InputError =>
    new InputError(
      `${file.name} is not a denoiser for Reweave: ${fault}. Use a file from "npm run fine-tune", or see docs/own-model.md.`,
    );
  const session = await openSession(runtime, "denoiser", file.bytes, backend).catch(() => {
    throw refusal("it is not a whole ONNX model that onnxruntime can load");
  });
  const denoiser = networkOf(runtime, session);
  const fault = declaredFault(session) ?? (await trialFault(denoiser));
  if (!fault) return { denoiser, release: session.release };
  await session.release();
  throw refusal(fault);
}

function declaredFault({ inputs, outputs }: Session): string | undefined {
  const names = inputs.map(({ name }) => name);
  const wanted = Object.keys(INPUTS);
  if (names.length !== wanted.length || !wanted.every((name) => names.includes(name)))
    return `its inputs are [${names.join(", ")}], and must be [${wanted.join(", ")}]`;
  if (outputs[0]?.name !== OUTPUT) return `its first output is not named ${OUTPUT}`;
  return inputs.map((input) => tensorFault(input, INPUTS[input.name])).find(Boolean);
}

function tensorFault(tensor: InferenceSession.ValueMetadata, axes: readonly number[]): string | undefined {
  const wanted = `must be float32 [any, ${axes.join(", ")}]`;
  if (!tensor.isTensor) return `${tensor.name} ${wanted}`;
  const shape = tensor.shape.map((axis) => (typeof axis === "number" ? axis : "any"));
  const fits = tensor.type === "float32" && `${shape}` === `any,${axes}`;
  return fits ? undefined : `${tensor.name} is ${tensor.type} [${shape.join(", ")}], and ${wanted}`;
}

async function trialFault(denoiser: Denoiser): Promise<string | undefined> {
  for (const count of TRIAL_COUNTS) {
    try {
      const { length } = await denoiser(blankBatch(count));
      if (length !== count * WINDOW) return `${OUTPUT} must hold ${WINDOW} numbers for each window`;
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      return "a trial run failed or gave values that are not finite float32 numbers";
    }
  }
  return undefined;
}
