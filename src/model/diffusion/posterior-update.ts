import { dotAt } from "../../math/banded.ts";
import { dot, gather, minus, withRows } from "../../math/vector.ts";
import { type Condition, Conditions } from "../prior/conditions.ts";
import { ConstrainedPosterior } from "../prior/constrained-posterior.ts";
import type { Prior } from "../prior/prior.ts";
import { impute } from "../prior/stretch.ts";

/** The largest edit that counts as plausible, in standard deviations for each thing that it fixes. */
const PLAUSIBLE = 4;

/** One block of a previewed edit, on the rows of its stretch. */
export interface BlockEdit {
  readonly prior: Prior;
  /** The stretch before the edit; NaN where missing. */
  readonly values: Float64Array;
  /** What the preview adds to each row. Outside `rows` that is final. */
  readonly moves: Float64Array;
  readonly rows: Int32Array;
  /** The hard anchors among and beside the free rows. */
  readonly pins: Int32Array;
  /** Sums that must end as the preview has them. */
  readonly totals: readonly Condition[];
  /** Soft anchors and the blocks of a trend, which shift the mean but leave the noise free. */
  readonly levels: readonly Condition[];
  /** Confidence in the preview at each free row, from soft anchors and from trends. */
  readonly pointMask: Float64Array;
  readonly segmentMask: Float64Array;
}

/** How an edit shifts the posterior. */
export class PosteriorUpdate {
  readonly posterior: ConstrainedPosterior;
  readonly levels: Conditions;
  /** The stretch before the edit, with missing values imputed. */
  readonly before: Float64Array;
  /** The prior's mean under the conditions' old values, and how far the edit shifts it. */
  readonly expected: Float64Array;
  readonly shift: Float64Array;
  /** How much of the edit stays within what the data makes plausible, up to 1. */
  readonly plausibleShare: number;

  constructor(readonly edit: BlockEdit) {
    const { prior, rows, pins, totals, levels } = edit;
    this.posterior = new ConstrainedPosterior(prior, rows, totals);
    this.levels = new Conditions(levels, rows.length, (vector) => this.posterior.covarianceTimes(vector));
    this.before = impute(prior, edit.values);
    this.expected = this.posterior.expected(this.before);
    this.shift = this.shiftFor(edit.moves);
    const innovations = this.innovations(this.shift);
    const fixed = Math.max(1, pins.length + totals.length + levels.length);
    this.plausibleShare = Math.min(1, PLAUSIBLE * Math.sqrt(fixed / dot(innovations, innovations)));
  }

  /** The shift in the mean if the known rows, totals and levels change as `moves` has them. */
  shiftFor(moves: Float64Array): Float64Array {
    const { rows } = this.edit;
    const moved = this.posterior.expected(this.before.map((value, row) => value + moves[row]));
    const shift = minus(moved, this.expected);
    const levelled = this.levels.correct(gather(shift, rows), this.levels.measure(gather(moves, rows)));
    return withRows(shift, rows, levelled);
  }

  /** The innovations, in standard deviations, that it takes to produce a shift. */
  innovations(shift: Float64Array): Float64Array {
    const { prior, rows } = this.edit;
    const backwards = prior.filter.toReversed();
    const order = backwards.length - 1;
    const first = Math.max(0, rows[0] - 1);
    return new Float64Array(Math.min(shift.length, rows[rows.length - 1] + order + 2) - first).map((_, i) => {
      const skipped = Math.max(0, order - first - i);
      const total = dotAt(backwards, skipped, shift, first + i - order + skipped, order + 1 - skipped);
      return total / Math.sqrt(prior.variance);
    });
  }
}
