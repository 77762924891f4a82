import { ModelError } from "../../errors.ts";
import { MAX_TOKENS, type TextEncoder, TOKEN_WIDTH } from "../networks/encoder.ts";
import { openSession, type Runtime } from "./session.ts";

/** On huggingface.co. */
export const MINILM_REPOSITORY = "Xenova/all-MiniLM-L6-v2";
/** The commit that the checksums are of, so that a later one cannot break the download. */
export const MINILM_REVISION = "751bff37182d3f1213fa05d7196b954e230abad9";

/** The networks that read notes were trained on the output of these very bytes. */
export const MINILM_FILES = {
  model: {
    path: "onnx/model_quantized.onnx",
    bytes: 22_972_370,
    sha256: "afdb6f1a0e45b715d0bb9b11772f032c399babd23bfc31fed1c170afc848bdb1",
  },
  tokenizer: {
    path: "tokenizer.json",
    bytes: 711_661,
    sha256: "da0e79933b9ed51798a3ae27893d3c5fa4a201126cef75586296df9b4d2c62a0",
  },
  tokenizerConfig: {
    path: "tokenizer_config.json",
    bytes: 366,
    sha256: "9261e7d79b44c8195c1cada2b453e55b00aeb81e907a6664974b4d7776172ab3",
  },
} as const;

export const MINILM_BYTES = Object.values(MINILM_FILES).reduce((total, { bytes }) => total + bytes, 0);

const KEPT_TEXTS = 64;

export type MiniLmFiles = Readonly<Record<keyof typeof MINILM_FILES, Uint8Array>>;

/**
 * Failures, in loading or later, are ModelErrors of the network "text". Texts go one at a time, because the model
 * quantises a batch as a whole and a text's vectors would depend on its company. Results are shared: do not
 * write to them.
 */
export async function createTextEncoder(runtime: Runtime, files: MiniLmFiles): Promise<TextEncoder> {
  const tokensOf = await loadTokenizer(files).catch((error) => Promise.reject(new ModelError(error, "text")));
  const session = await openSession(runtime, "text", files.model, "wasm");
  const encode = async (text: string): Promise<Float32Array> => {
    const tokens = tokensOf(text);
    const row = (values: BigInt64Array) => new runtime.Tensor("int64", values, [1, tokens.length]);
    const vectors = await session.run(() => ({
      input_ids: row(BigInt64Array.from(tokens, BigInt)),
      attention_mask: row(new BigInt64Array(tokens.length).fill(1n)),
      token_type_ids: row(new BigInt64Array(tokens.length)),
    }));
    if (vectors.length !== tokens.length * TOKEN_WIDTH) throw new ModelError("it is not MiniLM", "text");
    return vectors;
  };
  const latest = new Map<string, Promise<Float32Array>>();
  return (text) => {
    const vectors = latest.get(text) ?? encode(text);
    latest.delete(text);
    latest.set(text, vectors);
    if (latest.size > KEPT_TEXTS) latest.delete([...latest.keys()][0]);
    return vectors;
  };
}

async function loadTokenizer(files: MiniLmFiles): Promise<(text: string) => number[]> {
  const { Tokenizer } = await import("@huggingface/tokenizers");
  const parsed = (bytes: Uint8Array): object => JSON.parse(new TextDecoder().decode(bytes));
  const tokenizer = new Tokenizer(parsed(files.tokenizer), parsed(files.tokenizerConfig));
  return (text) => {
    const ids: number[] = tokenizer.encode(text).ids;
    return ids.length > MAX_TOKENS ? [...ids.slice(0, MAX_TOKENS - 1), ...ids.slice(-1)] : ids;
  };
}
