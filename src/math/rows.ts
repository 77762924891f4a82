/** The rows at which two versions of a series differ. A cell that is missing in both does not. */
export function changedRows(before: Float64Array, after: Float64Array): Int32Array {
  const rows: number[] = [];
  for (let row = 0; before !== after && row < before.length; row++) {
    if (before[row] !== after[row] && !Object.is(before[row], after[row])) rows.push(row);
  }
  return Int32Array.from(rows);
}

/** Ascending rows as runs, which step over gaps of up to `slack` rows. */
export function runsOf(rows: Int32Array, slack = 0): { first: number; last: number }[] {
  const runs: { first: number; last: number }[] = [];
  for (const row of rows) {
    const run = runs.at(-1);
    if (run && row <= run.last + 1 + slack) run.last = row;
    else runs.push({ first: row, last: row });
  }
  return runs;
}

export function rowsIn({ first, last }: { first: number; last: number }): Int32Array {
  return new Int32Array(last - first + 1).map((_, i) => first + i);
}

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
