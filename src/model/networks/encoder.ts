/** Numbers in each of MiniLM's token vectors. */
export const TOKEN_WIDTH = 384;
/** Longer texts are cut here, the two markers included. */
export const MAX_TOKENS = 48;

/** MiniLM's last layer for a text: [tokens, TOKEN_WIDTH], with the markers at both ends. */
export type TextEncoder = (text: string) => Promise<Float32Array>;
