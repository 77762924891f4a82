import { conjugateResidual } from "../../math/iterative.ts";

/** One row's forecasts of some series and of their groups, each with the variance of its error. */
export interface Disagreement {
  readonly members: Float64Array;
  /** Zero for a member that must stay as it is. */
  readonly variances: Float64Array;
  readonly floors: Float64Array;
  readonly groups: readonly {
    readonly members: Int32Array;
    readonly value: number;
    readonly variance: number;
  }[];
}

/** A group's variance is divided by its size to this power, since its members' errors share a bias that bands do not show. */
const SIZE_POWER = 0.5;
const MOST_STEPS = 60;
const MOST_ROUNDS = 4;

/** The members' values that, with their sums, are nearest to all the forecasts by weighted least squares. */
export function reconciled(problem: Disagreement): Float64Array {
  const [members, variances] = [problem.members.slice(), problem.variances.slice()];
  const { floors, groups } = problem;
  for (let round = 1; ; round++) {
    const moves = movesOf(members, variances, groups);
    const values = members.map((value, i) => value + moves[i]);
    let isSettled = true;
    // Those that fall through their floor rest on it, and the others make up for them.
    values.forEach((value, i) => {
      if (value >= floors[i] || variances[i] === 0) return;
      [values[i], members[i], variances[i], isSettled] = [floors[i], floors[i], 0, false];
    });
    if (isSettled || round === MOST_ROUNDS) return values;
  }
}

/** Solves for a multiplier on each group, so that no matrix is formed and the cost is linear in the members. */
function movesOf(
  members: Float64Array,
  variances: Float64Array,
  groups: Disagreement["groups"],
): Float64Array {
  const over = (values: Float64Array, group: number): number => {
    const own = groups[group].members;
    let total = 0;
    for (let i = 0; i < own.length; i++) total += values[own[i]];
    return total;
  };
  const slack = Float64Array.from(groups, (group) => group.variance / group.members.length ** SIZE_POWER);
  // Scaled to a unit diagonal, groups of any size converge alike.
  const scales = slack.map((own, group) => {
    const free = over(variances, group);
    return free > 0 ? (own + free) ** -0.5 : 0;
  });
  const spread = (multipliers: Float64Array): Float64Array => {
    const moves = new Float64Array(members.length);
    groups.forEach(({ members: own }, group) => {
      const pull = scales[group] * multipliers[group];
      for (let i = 0; i < own.length; i++) moves[own[i]] += pull * variances[own[i]];
    });
    return moves;
  };
  const times = (multipliers: Float64Array): Float64Array => {
    const moves = spread(multipliers);
    return scales.map(
      (scale, group) => scale * (over(moves, group) + slack[group] * scale * multipliers[group]),
    );
  };
  const gaps = scales.map((scale, group) => scale * (groups[group].value - over(members, group)));
  return spread(conjugateResidual(times, gaps, MOST_STEPS));
}
