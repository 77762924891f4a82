/** Daubechies' six taps: the shortest of his wavelets that is smooth. */
const LOW = [
  0.3326705529500826, 0.8068915093110925, 0.4598775021184915, -0.1350110200102546, -0.0854412738820267,
  0.0352262918857095,
];
const HIGH = LOW.map((_, i) => (i % 2 ? -1 : 1) * LOW[LOW.length - 1 - i]);

/**
 * Bands of detail, finest first, then the approximation. Only wavelets that lie wholly within the span are counted,
 * so they are orthonormal, and changing them fades out towards both ends and touches nothing beyond.
 */
export type Bands = Float64Array[];

const halved = (length: number): number => Math.max(0, ((length - LOW.length) >> 1) + 1);

/** How many levels leave at least two coefficients in every band. */
export function deepestLevel(length: number): number {
  return halved(length) < 2 ? 0 : 1 + deepestLevel(halved(length));
}

export function analyse(values: Float64Array, levels: number): Bands {
  if (levels === 0) return [values];
  const filtered = (taps: readonly number[]): Float64Array =>
    new Float64Array(halved(values.length)).map((_, k) =>
      taps.reduce((total, tap, i) => total + tap * values[2 * k + i], 0),
    );
  return [filtered(HIGH), ...analyse(filtered(LOW), levels - 1)];
}

/** The series of `length` rows that these coefficients alone make. */
export function synthesise([detail, ...coarser]: Bands, length: number): Float64Array {
  if (coarser.length === 0) return detail;
  const approximation = synthesise(coarser, detail.length);
  const values = new Float64Array(length);
  for (let k = 0; k < detail.length; k++) {
    for (let i = 0; i < LOW.length; i++) values[2 * k + i] += LOW[i] * approximation[k] + HIGH[i] * detail[k];
  }
  return values;
}
