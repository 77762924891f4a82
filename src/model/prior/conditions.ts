import { dotAt } from "../../math/banded.ts";
import { denseSolver } from "../../math/dense.ts";
import { addScaled, dot } from "../../math/vector.ts";

/** One row of H: a weighted sum of the free rows from index `start` on. */
export interface Condition {
  readonly start: number;
  readonly weights: Float64Array;
}

/** Linear conditions Hx = y on a Gaussian with covariance Σ, and the gain ΣHᵀ(HΣHᵀ)⁺ that meets them. */
export class Conditions {
  /** The columns of ΣHᵀ. */
  private readonly responses: Float64Array[];
  private readonly solve: (gaps: ArrayLike<number>) => Float64Array;

  constructor(
    private readonly conditions: readonly Condition[],
    size: number,
    covarianceTimes: (vector: Float64Array) => Float64Array,
  ) {
    this.responses = conditions.map(({ start, weights }) => {
      const row = new Float64Array(size);
      row.set(weights, start);
      return covarianceTimes(row);
    });
    this.solve = denseSolver(this.responses.map((response) => this.measure(response)));
  }

  /** Hx */
  measure(values: Float64Array): Float64Array {
    return Float64Array.from(this.conditions, ({ start, weights }) =>
      dotAt(weights, 0, values, start, weights.length),
    );
  }

  /** x + weight·gain·(y − Hx), in place. At weight 1 the conditions hold exactly; `targets` default to zero. */
  correct(values: Float64Array, targets?: Float64Array, weight = 1): Float64Array {
    const gaps = this.measure(values).map((value, i) => (targets?.[i] ?? 0) - value);
    this.solve(gaps).forEach((amount, i) => {
      addScaled(values, this.responses[i], weight * amount);
    });
    return values;
  }

  /** How much of each free row's variance the conditions settle. */
  explainedVariances(size: number): Float64Array {
    const column = new Float64Array(this.responses.length);
    return new Float64Array(size).map((_, row) => {
      for (let i = 0; i < column.length; i++) column[i] = this.responses[i][row];
      return column.length ? dot(column, this.solve(column)) : 0;
    });
  }
}
