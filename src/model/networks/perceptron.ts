/** A small network that maps each row of features to a row of outputs. */
export type Perceptron = (batch: {
  readonly count: number;
  readonly features: Float32Array;
}) => Promise<Float32Array>;

/** Large values are squeezed, so that an outlier cannot throw a small network off. */
export function soften(value: number): number {
  return value / (1 + Math.abs(value) / 6) || 0;
}
