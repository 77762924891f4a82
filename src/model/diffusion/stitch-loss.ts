import { addScaled, minus, rowsWhere, withRows } from "../../math/vector.ts";
import type { ConstrainedPosterior } from "../prior/constrained-posterior.ts";
import { posteriorOf } from "../prior/posterior.ts";

/** The free rows that a window shows, as indices into them; `end` is one past the last. */
export interface Share {
  readonly first: number;
  readonly end: number;
}

/** One vector for each window, over its share of the free rows. */
export type Pieces = readonly Float64Array[];

/** At a half, two neighbours meet in the middle. */
const STEP = 0.5;

/**
 * WaveStitch's loss: the squared gap between neighbours on their overlap. Both the gap and the gradient are taken in
 * the prior's metric, so a window's other rows follow its overlaps as the data would. The plain gradient moves the
 * overlap alone, and leaves a step where it ends.
 */
export class StitchLoss {
  private readonly followers: ((move: Float64Array) => Float64Array)[];

  constructor(
    posterior: ConstrainedPosterior,
    private readonly shares: readonly Share[],
  ) {
    this.followers = shares.map((_, index) => follower(posterior, shares, index));
  }

  /** The windows' states after one step down the gradient, with the network held constant. */
  descend(states: Pieces): Pieces {
    const moves = states.map((state) => new Float64Array(state.length));
    for (let right = 1; right < states.length; right++) {
      const lag = this.shares[right].first - this.shares[right - 1].first;
      const gap = minus(states[right - 1].subarray(lag), states[right]);
      addScaled(moves[right - 1].subarray(lag), gap, -STEP);
      addScaled(moves[right].subarray(0, gap.length), gap, STEP);
    }
    return moves.map((move, index) =>
      this.followers[index](move).map((value, i) => value + states[index][i]),
    );
  }
}

/** Extends a move of a window's overlaps to the rows between them, by what the prior then expects there. */
function follower(
  { prior, rows, spreads }: ConstrainedPosterior,
  shares: readonly Share[],
  index: number,
): (move: Float64Array) => Float64Array {
  const { first, end } = shares[index];
  const [from, to] = [shares[index - 1]?.end ?? first, shares[index + 1]?.first ?? end];
  const between = rowsWhere(
    end - first,
    (i) => from <= first + i && first + i < to && spreads[first + i] > 0,
  );
  if (between.length === 0) return (move) => move;
  const shown = rows.subarray(first, end);
  const posterior = posteriorOf(
    prior,
    between.map((i) => shown[i]),
  );
  const still = new Float64Array(prior.baseline.length);
  return (move) => withRows(move, between, posterior.mean(withRows(still, shown, move)));
}
