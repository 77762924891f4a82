/** A short name for some runs of values, which differs if any value does. */
export function digest(...runs: readonly Float64Array[]): string {
  let [a, b] = [0x811c9dc5, 0x2545f491];
  for (const values of runs) {
    const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
    for (let i = 0; i < words.length; i++) {
      // Missing values may differ in their bits.
      const word = Number.isNaN(values[i >> 1]) ? -1 : words[i];
      a = Math.imul(a ^ word, 0x01000193) ^ (a >>> 15);
      b = Math.imul(b + word, 0x85ebca6b) ^ (b >>> 13);
    }
  }
  return `${(a >>> 0).toString(36)}.${(b >>> 0).toString(36)}`;
}
