import { BandedCholesky, dotAt } from "../../math/banded.ts";
import { dot } from "../../math/vector.ts";

const ROUNDS = 6;
/** In rows' worth of data. */
const FIRST_PENALTY = 10;
/** Real rows are less independent than they count for, so penalties are raised by this factor. */
const CAUTION = 2;
/** Keeps twin columns, and an exact relation, solvable. */
const LEAST_SHARE = 1e-9;

export interface SparseFit {
  readonly weights: Float64Array;
  /** For each group of features, a χ² score for how much the fit would lose without it. */
  readonly evidence: number[];
}

/**
 * Ridge regression in which the data sets each feature's penalty (MacKay's evidence updates), so that useless
 * ones fade to nothing. `groups` numbers the features' groups from 0; `freedom` counts the independent rows.
 */
export function fitSparse(
  features: readonly Float64Array[],
  groups: readonly number[],
  target: Float64Array,
  freedom: number,
): SparseFit {
  const gram = features.map((a, i) =>
    Float64Array.from(features.slice(0, i + 1), (b) => dotAt(a, 0, b, 0, a.length)),
  );
  const pulls = Float64Array.from(features, (feature) => dot(feature, target));
  const power = dot(target, target);
  const sizes = gram.map((row, i) => row[i] || 1);
  const solve = (penalties: readonly number[]) => {
    const factor = new BandedCholesky(
      new Int32Array(features.length),
      (i, j) => gram[i][j] + (i === j ? penalties[i] : 0),
    );
    const weights = factor.solve(pulls.slice());
    return { factor, weights, misfit: Math.max(power - dot(weights, pulls), LEAST_SHARE * power) };
  };

  let penalties = sizes.map((size) => (size * FIRST_PENALTY) / freedom);
  for (let round = 0; round < ROUNDS; round++) {
    const { factor, weights, misfit } = solve(penalties);
    const doubts = factor.inverseDiagonal();
    penalties = penalties.map((penalty, i) => {
      const settled = Math.max(1 - penalty * doubts[i], LEAST_SHARE);
      const wanted = (CAUTION * settled * misfit) / freedom / weights[i] ** 2;
      return Math.min(Math.max(wanted || Infinity, LEAST_SHARE * sizes[i]), sizes[i] / LEAST_SHARE);
    });
  }
  const { weights, misfit } = solve(penalties);
  const evidence = Array.from({ length: Math.max(...groups) + 1 }, (_, group) => {
    const without = solve(
      penalties.map((penalty, i) => (groups[i] === group ? sizes[i] / LEAST_SHARE : penalty)),
    );
    return freedom * Math.log(without.misfit / misfit);
  });
  return { weights, evidence };
}
