// CocktailEdit's control of a sample by soft edits: guidance and a float mask, both weighted by time.

import type { Span } from "../../data/spans.ts";
import { piecesOf, rowsOf, widen } from "../../data/spans.ts";
import { addScaled, minus, movingAverage, smoothstep, sum } from "../../math/vector.ts";
import { Conditions } from "../prior/conditions.ts";
import type { ConstrainedPosterior } from "../prior/constrained-posterior.ts";
import { timeWeight } from "./masks.ts";
import type { Settings } from "./settings.ts";

/** The mask's share of the pull, and the rows over which a point's mask fades; chosen on the validation split. */
const MASK_SHARE = 0.25;
const POINT_FADE = 6;

/** A soft anchor, a soft sum or a trend: what some rows should come to, seen through a blur. */
export interface Guide extends Span {
  /** The share of the way to `wanted` that a sample goes over the whole loop. */
  readonly confidence: number;
  /** It says nothing of swings that are quicker than this many rows. */
  readonly width: number;
  readonly wanted: Float64Array;
}

/**
 * Gives the move that the guides ask of a sample at a step, from where it is heading. Pulls compound, so each leaves
 * a power of 1 − confidence of the gap, and the powers add up to 1 however many steps there are.
 */
export function steering(
  guides: readonly Guide[],
  posterior: ConstrainedPosterior,
  steps: number,
  settings: Settings,
): (estimate: Float64Array, step: number) => Float64Array {
  const { rows } = posterior;
  const weights = Array.from({ length: steps }, (_, step) =>
    settings.timeWeights ? timeWeight(1 - (step + 1) / steps) : 1,
  );
  const pieces = new Conditions(
    guides
      .flatMap(piecesOf)
      .map(({ first, last }) => ({ start: first, weights: new Float64Array(last - first + 1).fill(1) })),
    rows.length,
    (vector) => posterior.covarianceTimes(vector),
  );
  const pullOf = (guide: Guide, estimate: Float64Array, power: number): Float64Array =>
    guide.wanted.map(
      (value, i) => (1 - (1 - guide.confidence) ** power) * (value - estimate[guide.first + i]),
    );

  /** Meets each piece's mean, and moves all other rows the way that the data itself would. */
  const guidance = (estimate: Float64Array, power: number): Float64Array => {
    const targets = guides.flatMap((guide) => {
      const pull = pullOf(guide, estimate, power);
      return piecesOf({ ...guide, first: 0, last: pull.length - 1 }).map((piece) => sum(rowsOf(pull, piece)));
    });
    return pieces.correct(new Float64Array(rows.length), Float64Array.from(targets));
  };

  /** Blends row by row. A point's mask on its row alone would make a spike, and a segment's on all detail a copy. */
  const mask = (estimate: Float64Array, power: number): Float64Array => {
    const blended = estimate.slice();
    for (const guide of guides) {
      const pull = pullOf(guide, blended, power);
      if (guide.width > 1) addScaled(rowsOf(blended, guide), movingAverage(pull, guide.width), 1);
      else {
        const around = widen(guide, POINT_FADE, rows.length);
        for (let i = around.first; i <= around.last; i++)
          blended[i] += pull[0] * smoothstep(1 - Math.abs(rows[i] - rows[guide.first]) / POINT_FADE);
      }
    }
    return minus(blended, estimate);
  };

  const maskShare = settings.masks ? (settings.guidance ? MASK_SHARE : 1) : 0;
  return (estimate, step) => {
    // Guidance shapes the sample while the network can still answer it, and the mask has the last word.
    const [early, late] = [steps - 1 - step, step].map((at) => weights[at] / sum(weights));
    const moves = guidance(estimate, settings.guidance ? early * (1 - maskShare) : 0);
    addScaled(
      moves,
      mask(
        estimate.map((value, i) => value + moves[i]),
        late * maskShare,
      ),
      1,
    );
    return moves;
  };
}
