import { sum } from "../../math/vector.ts";
import { type TextEncoder, TOKEN_WIDTH } from "../networks/encoder.ts";
import type { PolicyNetwork } from "../networks/networks.ts";
import { OPTIONS, type Option } from "./options.ts";

/** Tokens of a note that the policy and the adapter read. */
export const READ_TOKENS = 32;

/** A text's token vectors, cut or padded with zeros: [READ_TOKENS, TOKEN_WIDTH]. */
export async function tokensOf(encoder: TextEncoder, text: string): Promise<Float32Array> {
  const tokens = new Float32Array(READ_TOKENS * TOKEN_WIDTH);
  tokens.set((await encoder(text)).subarray(0, tokens.length));
  return tokens;
}

/** The index of the policy's choice. The direction is settled first, so that doubt about the size cannot outvote it. */
export async function chooseOption(
  policy: PolicyNetwork,
  encoder: TextEncoder,
  text: string,
  series: Float32Array,
): Promise<number> {
  const chances = await policy({ count: 1, tokens: await tokensOf(encoder, text), series });
  const kindOf = ({ action, size }: Option): string => (size === 0 ? action : size > 0 ? "up" : "down");
  const chanceOf = (kind: string): number => sum(chances.filter((_, i) => kindOf(OPTIONS[i]) === kind));
  const kind = OPTIONS.map(kindOf).reduce((a, b) => (chanceOf(b) > chanceOf(a) ? b : a));
  const within = chances.map((chance, i) => (kindOf(OPTIONS[i]) === kind ? chance : -1));
  return within.indexOf(Math.max(...within));
}
