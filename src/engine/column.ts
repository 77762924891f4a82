import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { cover } from "../data/spans.ts";
import { type Constraint, ofType } from "../edits/constraints.ts";
import { InputError } from "../errors.ts";
import { Recent } from "../math/recent.ts";
import { clamp, countPresent, extent } from "../math/vector.ts";
import { Stretches } from "../model/prior/stretch.ts";
import { quoted } from "../phrases.ts";

export const MAX_DEFAULT_REACH = 48;
/** Readings this far below zero, against the peak, are a meter's noise at rest. */
const NOISE_BELOW_ZERO = 0.03;
const COMMON_ZEROS = 0.2;

/** What the engine knows about a series, whatever is asked of it. */
export class Column {
  /** The series without the values that a fill replaces, so that a spike cannot distort the prior. */
  readonly values: Float64Array;
  readonly stretches: Stretches;
  readonly neverNegative: boolean;
  /** Whether zero means "nothing" here, as in sales or rain, and not just a point on a scale. */
  readonly proportional: boolean;
  private readonly fits = new Recent<unknown>();

  /** `removals` are the replacing fills, and the locks that hold rows back from them. */
  constructor(
    readonly series: Series,
    removals: readonly Constraint[],
  ) {
    const { length } = series.values;
    const [removed, locked] = [
      cover(ofType(removals, "fill"), length),
      cover(ofType(removals, "lock"), length),
    ];
    this.values = series.values.map((value, row) => (removed[row] && !locked[row] ? NaN : value));
    if (countPresent(this.values) === 0) {
      throw new InputError(`${quoted(series.name)} has no values to work from. Keep at least one.`);
    }
    this.stretches = new Stretches(this.values, series.time);
    const [least, most] = extent(this.values);
    const zeros = this.values.filter((value) => value === 0).length;
    this.neverNegative = least >= 0;
    this.proportional = least >= -NOISE_BELOW_ZERO * most || zeros > COMMON_ZEROS * length;
  }

  /** What was fitted under this key lately, or else a new fit. */
  fitted<Fit>(key: string, fit: () => Fit): Fit {
    return this.fits.get(key, fit) as Fit;
  }

  /** How many rows either side an edit may move: as it says, or else about as long as the data's own swings last. */
  reachOf({ reach, first }: Span & { reach: number | null }): number {
    if (reach !== null) return Math.min(reach, this.values.length);
    const { persistence } = this.stretches.around({ first, last: first });
    return Math.min(clamp(2 * persistence, 3, MAX_DEFAULT_REACH), Math.ceil(this.values.length / 5));
  }
}
