/**
 * The Cholesky factor L of a symmetric positive-definite matrix Q whose entries hug the diagonal.
 * Row i is stored from column `first[i]`, which never decreases, so cost is linear in size.
 */
export class BandedCholesky {
  private readonly entries: Float64Array;
  /** Entry (i, j) is at `origin[i] + j`. */
  private readonly origin: Int32Array;

  constructor(
    private readonly first: Int32Array,
    entry: (row: number, column: number) => number,
  ) {
    const origin = new Int32Array(first.length);
    let stored = 0;
    for (let i = 0; i < first.length; i++) {
      origin[i] = stored - first[i];
      stored += i - first[i] + 1;
    }
    const entries = new Float64Array(stored);
    for (let i = 0; i < first.length; i++) {
      const start = first[i];
      for (let j = start; j <= i; j++) {
        const given = entry(i, j);
        const rest = given - dotAt(entries, origin[i] + start, entries, origin[j] + start, j - start);
        // The floor keeps a nearly singular matrix, such as a pure sine's, from giving NaN.
        entries[origin[i] + j] =
          j < i ? rest / entries[origin[j] + j] : Math.sqrt(Math.max(rest, given * 1e-13));
      }
    }
    this.entries = entries;
    this.origin = origin;
  }

  /** Q⁻¹·vector */
  solve(vector: Float64Array): Float64Array {
    const { entries, origin, first } = this;
    const forward = new Float64Array(vector.length);
    for (let i = 0; i < vector.length; i++) {
      const known = dotAt(entries, origin[i] + first[i], forward, first[i], i - first[i]);
      forward[i] = (vector[i] - known) / entries[origin[i] + i];
    }
    return this.solveTransposed(forward);
  }

  /** L⁻ᵀ·vector, which turns white noise into noise of covariance Q⁻¹. */
  solveTransposed(vector: Float64Array): Float64Array {
    const { entries, origin, first } = this;
    const result = vector.slice();
    for (let i = result.length - 1; i >= 0; i--) {
      const row = origin[i];
      const value = result[i] / entries[row + i];
      result[i] = value;
      for (let j = first[i]; j < i; j++) result[j] -= entries[row + j] * value;
    }
    return result;
  }

  /** The diagonal of Q⁻¹ by Takahashi's recursion, which needs only the inverse's entries inside the band. */
  inverseDiagonal(): Float64Array {
    const { entries, origin, first } = this;
    const size = first.length;
    const width = first.reduce((widest, start, i) => Math.max(widest, i - start + 1), 1);
    // A ring of the latest rows of the inverse, each centred on its diagonal.
    const ring = new Float64Array(width * 2 * width);
    const centre = (row: number): number => (row % width) * 2 * width + width;
    const column = new Float64Array(width);
    const diagonal = new Float64Array(size);
    let last = size - 1;
    for (let i = size - 1; i >= 0; i--) {
      while (first[last] > i) last--;
      const pivot = entries[origin[i] + i];
      const below = last - i;
      for (let k = 1; k <= below; k++) column[k] = entries[origin[i + k] + i] / pivot;
      let variance = 1 / (pivot * pivot);
      for (let k = 1; k <= below; k++) {
        const covariance = -dotAt(column, 1, ring, centre(i + k) - k + 1, below);
        ring[centre(i) + k] = covariance;
        ring[centre(i + k) - k] = covariance;
        variance -= column[k] * covariance;
      }
      ring[centre(i)] = variance;
      diagonal[i] = variance;
    }
    return diagonal;
  }
}

/** The dot product of two runs of `count` numbers. Four sums let the processor overlap the additions. */
export function dotAt(a: Float64Array, fromA: number, b: Float64Array, fromB: number, count: number): number {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let k = 0;
  for (; k + 3 < count; k += 4) {
    s0 += a[fromA + k] * b[fromB + k];
    s1 += a[fromA + k + 1] * b[fromB + k + 1];
    s2 += a[fromA + k + 2] * b[fromB + k + 2];
    s3 += a[fromA + k + 3] * b[fromB + k + 3];
  }
  for (; k < count; k++) s0 += a[fromA + k] * b[fromB + k];
  return s0 + s1 + s2 + s3;
}
