import { InputError, ModelError } from "../../errors.ts";
import type { TextEncoder } from "../networks/encoder.ts";
import type { Host } from "./host.ts";
import { createTextEncoder, MINILM_FILES, MINILM_REPOSITORY, type MiniLmFiles } from "./minilm.ts";
import { gatherMiniLm, isIntact, type TextDownload } from "./text-download.ts";

export interface TextModelOptions extends TextDownload {
  /** A folder with a copy of the text encoder. Without it, the encoder is fetched when a note first needs it. */
  readonly textModel?: string;
}

/** Every copy has the same bytes, so one session serves all calls. */
let shared: Promise<TextEncoder> | undefined;

/** An encoder that loads when it is first called. Throws InputError at once for a folder that holds no copy. */
export async function textEncoderFor(host: Host, options: TextModelOptions = {}): Promise<TextEncoder> {
  const given = options.textModel === undefined ? null : await filesIn(host, options.textModel);
  const load = async (): Promise<TextEncoder> => {
    const files = given ?? (await host.fetchTextModel(options));
    shared ??= host.loadRuntime().then(
      (runtime) => createTextEncoder(runtime, files),
      (error) => Promise.reject(new ModelError(error, "text")),
    );
    return shared;
  };
  let loading: Promise<TextEncoder> | undefined;
  return async (text) => {
    loading ??= shared ?? load();
    return (await loading)(text);
  };
}

/** Laid out as on the hub, or side by side. */
function filesIn(host: Host, folder: string): Promise<MiniLmFiles> {
  return gatherMiniLm(async (file) => {
    const name = file.path.slice(file.path.lastIndexOf("/") + 1);
    let fault = `it has no ${name}`;
    for (const path of new Set([file.path, name])) {
      const bytes = await host.readFrom(folder, path);
      if (bytes && (await isIntact(file, bytes))) return bytes;
      if (bytes) fault = `its ${name} is damaged or another model's`;
    }
    const paths = Object.values(MINILM_FILES).map(({ path }) => path);
    throw new InputError(
      `${folder} is not a copy of the text encoder: ${fault}. Give --text-model a folder with ${paths.join(", ")} from huggingface.co/${MINILM_REPOSITORY}.`,
    );
  });
}
