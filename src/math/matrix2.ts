/** A 2×2 matrix, row by row. */
export type Matrix2 = readonly [number, number, number, number];
export type Vector2 = readonly [number, number];

export const IDENTITY: Matrix2 = [1, 0, 0, 1];

export function plus(a: Matrix2, b: Matrix2): Matrix2 {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]];
}

export function times(a: Matrix2, b: Matrix2): Matrix2 {
  return [
    a[0] * b[0] + a[1] * b[2],
    a[0] * b[1] + a[1] * b[3],
    a[2] * b[0] + a[3] * b[2],
    a[2] * b[1] + a[3] * b[3],
  ];
}

export function transposed(a: Matrix2): Matrix2 {
  return [a[0], a[2], a[1], a[3]];
}

export function inverse(a: Matrix2): Matrix2 {
  const determinant = a[0] * a[3] - a[1] * a[2];
  return [a[3] / determinant, -a[1] / determinant, -a[2] / determinant, a[0] / determinant];
}

/** a·v + offset */
export function applied(a: Matrix2, v: Vector2, offset: Vector2 = [0, 0]): Vector2 {
  return [a[0] * v[0] + a[1] * v[1] + offset[0], a[2] * v[0] + a[3] * v[1] + offset[1]];
}

/** The lower Cholesky factor of a covariance, which may be singular. */
export function root(a: Matrix2): Matrix2 {
  const first = Math.sqrt(Math.max(0, a[0]));
  const below = first > 0 ? a[2] / first : 0;
  return [first, 0, below, Math.sqrt(Math.max(0, a[3] - below * below))];
}
