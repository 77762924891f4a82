import type { Random } from "../../math/random.ts";
import { addScaled, gather, minus, withRows } from "../../math/vector.ts";
import { type Condition, Conditions } from "./conditions.ts";
import { type Posterior, posteriorOf } from "./posterior.ts";
import type { Prior } from "./prior.ts";

/** Below this share of its variance, a row is fixed by the conditions in all but name. */
const SETTLED = 1e-7;

/**
 * The free rows of a stretch and the Gaussian that they follow under the hard conditions. Diffusion runs
 * here: its noise comes from this Gaussian, so every state already respects those conditions.
 */
export class ConstrainedPosterior {
  readonly hard: Conditions;
  /** Each free row's standard deviation; zero where the conditions leave it no room. */
  readonly spreads: Float64Array;
  private readonly unconstrained: Posterior;

  constructor(
    readonly prior: Prior,
    readonly rows: Int32Array,
    conditions: readonly Condition[] = [],
  ) {
    this.unconstrained = posteriorOf(prior, rows);
    this.hard = new Conditions(conditions, rows.length, (vector) =>
      this.unconstrained.covarianceTimes(vector),
    );
    const explained = this.hard.explainedVariances(rows.length);
    this.spreads = this.unconstrained
      .variances()
      .map((variance, i) =>
        variance - explained[i] > SETTLED * variance ? Math.sqrt(variance - explained[i]) : 0,
      );
  }

  /**
   * The stretch with its free rows at their expected values, given the other rows and the conditions' targets,
   * which by default are what `values` itself gives.
   */
  expected(values: Float64Array, targets = this.hard.measure(gather(values, this.rows))): Float64Array {
    const { baseline } = this.prior;
    const mean = this.unconstrained.mean(minus(values, baseline));
    addScaled(mean, gather(baseline, this.rows), 1);
    return withRows(values, this.rows, this.hard.correct(mean, targets));
  }

  covarianceTimes(vector: Float64Array): Float64Array {
    return this.hard.correct(this.unconstrained.covarianceTimes(vector));
  }

  noise(random: Random): Float64Array {
    return this.hard.correct(this.unconstrained.noise(random));
  }
}
