import { BandedCholesky } from "../../math/banded.ts";
import type { Random } from "../../math/random.ts";
import { lowerBound } from "../../math/vector.ts";
import type { Autoregression } from "./autoregression.ts";
import type { Posterior } from "./posterior.ts";

/** Keeps the precision invertible when a random walk has no known row to hang from. */
const RIDGE = 1e-11;

/** The posterior of an autoregression on evenly spaced rows, whose precision matrix is banded. */
export class BandedPosterior implements Posterior {
  private readonly factor: BandedCholesky;
  private readonly order: number;
  /** At `lag * (order + 1) + k`: the sum of filter[j]·filter[j + lag] for j up to k. */
  private readonly products: Float64Array;

  constructor(
    private readonly model: Autoregression,
    /** Rows in the whole stretch; at least twice the model's order. */
    private readonly length: number,
    readonly rows: Int32Array,
  ) {
    this.order = model.filter.length - 1;
    this.products = filterProducts(model.filter);
    this.factor = new BandedCholesky(
      rows.map((row) => lowerBound(rows, row - this.order)),
      (i, j) => this.precision(rows[j], rows[i]) * (i === j ? 1 + RIDGE : 1),
    );
  }

  mean(departures: Float64Array): Float64Array {
    const { rows, order, length } = this;
    const known = departures.slice();
    for (const row of rows) known[row] = 0;
    const pull = new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const last = Math.min(length - 1, row + order);
      for (let other = Math.max(0, row - order); other <= last; other++) {
        if (known[other] === 0) continue;
        pull[i] -= (other < row ? this.precision(other, row) : this.precision(row, other)) * known[other];
      }
    }
    return this.factor.solve(pull);
  }

  covarianceTimes(vector: Float64Array): Float64Array {
    return this.factor.solve(vector).map((value) => value * this.model.variance);
  }

  variances(): Float64Array {
    return this.factor.inverseDiagonal().map((value) => value * this.model.variance);
  }

  noise(random: Random): Float64Array {
    const size = Math.sqrt(this.model.variance);
    return this.factor.solveTransposed(random.normals(this.rows.length)).map((value) => value * size);
  }

  /** The precision between two rows for unit variance. Sums are cut short near either end of the stretch. */
  private precision(earlier: number, later: number): number {
    const lag = later - earlier;
    const terms = Math.min(earlier, this.order - lag, this.length - 1 - later);
    return this.products[lag * (this.order + 1) + terms];
  }
}

const productCache = new WeakMap<Float64Array, Float64Array>();

function filterProducts(filter: Float64Array): Float64Array {
  const cached = productCache.get(filter);
  if (cached) return cached;
  const size = filter.length;
  const products = new Float64Array(size * size);
  for (let lag = 0; lag < size; lag++) {
    let total = 0;
    for (let k = 0; k + lag < size; k++) {
      total += filter[k] * filter[k + lag];
      products[lag * size + k] = total;
    }
  }
  productCache.set(filter, products);
  return products;
}
