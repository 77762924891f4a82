/** Long work is cut into blocks of at most this many rows, which keeps time linear and memory flat. */
const BLOCK_ROWS = 2048;
/** Rows further apart than this gain nothing from sharing a window. */
export const NEAR = 64;

/** Splits ascending rows wherever they lie far apart, and long runs into blocks of equal size. */
export function inBlocks(rows: Int32Array): Int32Array[] {
  const blocks: Int32Array[] = [];
  for (let from = 0, to = 0; from < rows.length; from = ++to) {
    while (rows[to + 1] - rows[to] <= NEAR) to++;
    const extent = rows[to] - rows[from] + 1;
    const size = extent / Math.ceil(extent / BLOCK_ROWS);
    const blockOf = (i: number): number => Math.floor((rows[i] - rows[from]) / size);
    for (let start = from, i = from; i <= to; i++) {
      if (i < to && blockOf(i + 1) === blockOf(i)) continue;
      blocks.push(rows.subarray(start, i + 1));
      start = i + 1;
    }
  }
  return blocks;
}
