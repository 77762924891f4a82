import { addScaled, dot } from "./vector.ts";

const TOLERANCE = 1e-18;

/**
 * Solves Ax = b for a symmetric, positive semi-definite A that is only known by its product with a vector.
 * The conjugate residual method never makes the residual worse, even where no exact answer exists.
 */
export function conjugateResidual(
  times: (vector: Float64Array) => Float64Array,
  targets: Float64Array,
  maxSteps: number,
): Float64Array {
  const solution = new Float64Array(targets.length);
  const residual = targets.slice();
  let direction = residual.slice();
  let image = times(residual);
  let energy = dot(residual, image);
  const negligible = TOLERANCE * energy;
  for (let step = 0; step < maxSteps && energy > negligible; step++) {
    const length = energy / dot(image, image);
    if (!Number.isFinite(length)) break;
    addScaled(solution, direction, length);
    addScaled(residual, image, -length);
    const product = times(residual);
    const turn = dot(residual, product) / energy;
    energy *= turn;
    direction = direction.map((value, i) => residual[i] + turn * value);
    image = image.map((value, i) => product[i] + turn * value);
  }
  return solution;
}
