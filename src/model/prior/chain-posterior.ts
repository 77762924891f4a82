import {
  applied,
  IDENTITY,
  inverse,
  type Matrix2,
  plus,
  root,
  times,
  transposed,
  type Vector2,
} from "../../math/matrix2.ts";
import type { Random } from "../../math/random.ts";
import { gather, withRows } from "../../math/vector.ts";
import { type Chain, transition, VAGUE } from "./chain.ts";
import type { Posterior } from "./posterior.ts";

/** Given all later evidence h, a row's state is normal with mean `move`·previous + `spread`·h and that covariance. */
interface Transition {
  readonly move: Matrix2;
  readonly spread: Matrix2;
}

/**
 * The chain times a Gaussian potential exp(−½xᵀJx + hᵀx) at each known row. One backward sweep of messages turns
 * it into a chain that can be run forwards, so every answer costs time linear in the rows.
 */
export class ChainPosterior implements Posterior {
  private readonly steps: Transition[] = [];

  constructor(
    private readonly chain: Chain,
    elapsed: Float64Array,
    readonly rows: Int32Array,
  ) {
    const free = new Set(rows);
    let message: Matrix2 = [0, 0, 0, 0];
    for (let row = elapsed.length - 1; row >= 0; row--) {
      const precision = plus(message, [free.has(row) ? 0 : 1 / chain.noise, 0, 0, 0]);
      const [move, spread]: Matrix2[] =
        row > 0 ? transition(chain, elapsed[row] - elapsed[row - 1]) : [IDENTITY, [VAGUE, 0, 0, VAGUE]];
      const gain = inverse(plus(IDENTITY, times(spread, precision)));
      const step = { move: times(gain, move), spread: times(gain, spread) };
      message = times(transposed(step.move), times(precision, move));
      this.steps.push(step);
    }
    this.steps.reverse();
  }

  mean(departures: Float64Array): Float64Array {
    const evidence = departures.map((value) => value / this.chain.noise);
    return this.positionsUnder(withRows(evidence, this.rows, new Float64Array(this.rows.length)));
  }

  covarianceTimes(vector: Float64Array): Float64Array {
    const { noise, scale } = this.chain;
    return this.positionsUnder(withRows(new Float64Array(this.steps.length), this.rows, vector)).map(
      (position, i) => scale ** 2 * (position + noise * vector[i]),
    );
  }

  variances(): Float64Array {
    const { noise, scale } = this.chain;
    let covariance: Matrix2 = [0, 0, 0, 0];
    const all = Float64Array.from(this.steps, ({ move, spread }) => {
      covariance = plus(times(move, times(covariance, transposed(move))), spread);
      return scale ** 2 * (covariance[0] + noise);
    });
    return gather(all, this.rows);
  }

  noise(random: Random): Float64Array {
    const { noise, scale } = this.chain;
    const positions = this.forwards(({ spread }) =>
      applied(root(spread), [random.normal(), random.normal()]),
    );
    return positions.map((position) => scale * (position + Math.sqrt(noise) * random.normal()));
  }

  /** The expected positions, with `evidence` the h of each row's position. */
  private positionsUnder(evidence: Float64Array): Float64Array {
    const messages = new Array<Vector2>(this.steps.length);
    let message: Vector2 = [0, 0];
    for (let row = this.steps.length - 1; row >= 0; row--) {
      messages[row] = [message[0] + evidence[row], message[1]];
      message = applied(transposed(this.steps[row].move), messages[row]);
    }
    return this.forwards(({ spread }, row) => applied(spread, messages[row]));
  }

  private forwards(push: (step: Transition, row: number) => Vector2): Float64Array {
    let state: Vector2 = [0, 0];
    const positions = Float64Array.from(this.steps, (step, row) => {
      state = applied(step.move, state, push(step, row));
      return state[0];
    });
    return gather(positions, this.rows);
  }
}
