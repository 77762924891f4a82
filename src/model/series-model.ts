import type { WorkCache } from "../cache/cache.ts";
import { sliceOf } from "../cache/hash.ts";
import type { Series, TimeAxis } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { cover, rowsOf, widen } from "../data/spans.ts";
import { InputError } from "../errors.ts";
import { countPresent, extent } from "../math/vector.ts";
import { quoted } from "../phrases.ts";
import type { Holidays } from "./holidays/learn.ts";
import { learnHolidays } from "./holidays/learn.ts";
import { contextFor } from "./prior/stretch.ts";
import { fitYearly } from "./prior/yearly.ts";

/** Readings this far below zero, against the peak, are a meter's noise at rest. */
const NOISE_BELOW_ZERO = 0.03;
const COMMON_ZEROS = 0.2;
const MOSTLY_ZEROS = 0.5;
/** Values that an edit made negative count this many rows away. */
const NEARBY = 48;

interface Traits {
  readonly neverNegative: boolean;
  /** Whether zero means "nothing" here, as in sales or rain, and not just a point on a scale. */
  readonly proportional: boolean;
  /** Whether it counts things, and most rows have none. */
  readonly intermittent: boolean;
}

/** What is known about a series as a whole, whatever is asked of it. The prior is fitted locally, to stretches of it. */
export interface SeriesModel extends Traits {
  readonly series: Series;
  /** The series without the values that are being replaced, so that a spike cannot distort the prior. */
  readonly values: Float64Array;
  /** The usual level of each row's time of year, where stretches are too short to show it. */
  readonly yearly: Float64Array | null;
  /** What holidays, events and dates that are unusual every year do to each row. */
  readonly holidays?: Holidays;
  /** What no value passes unless an edit asks for it. */
  readonly ceiling: number;
  /** The rows either side of an edit that the prior is fitted to. */
  readonly context: number;
}

interface Options {
  /** The spans whose values are being replaced, and those that keep theirs even so. */
  readonly removed?: readonly Span[];
  readonly locked?: readonly Span[];
  /**
   * The file's own values, if earlier edits have changed them. The yearly pattern and holidays are taken from these,
   * so that an edit does not sway the work on every row; and one negative value that was typed does not let all others go negative.
   */
  readonly source?: Float64Array;
  /** The spans that the model is wanted for. */
  readonly edited?: readonly Span[];
  /** Set if nothing will be asked of its prior, which spares fitting its year and its holidays. */
  readonly traitsOnly?: boolean;
}

export function modelOf(series: Series, cache: WorkCache, options: Options = {}): SeriesModel {
  const { removed = [], locked = [], edited = [], traitsOnly } = options;
  const { length } = series.values;
  let { values } = series;
  if (removed.length > 0) {
    const [gone, kept] = [cover(removed, length), cover(locked, length)];
    values = values.map((value, row) => (gone[row] && !kept[row] ? NaN : value));
  }
  if (values.every(Number.isNaN))
    throw new InputError(`${quoted(series.name)} has no values to work from. Keep at least one.`);
  const source = options.source ?? values;
  const [now, was] = [values, source].map((all) => cache.fit(fitTraits, sliceOf(all), all));
  const asWas =
    now.neverNegative ||
    edited.every((span) => !rowsOf(values, widen(span, NEARBY, length)).some((value) => value < 0));
  // A value that was blanked as a fault must not come back as its holiday's effect.
  const taught = now.present !== was.present ? cache.fit(fitKept, sliceOf(source), source, values) : source;
  return {
    series,
    values,
    yearly: traitsOnly ? null : cache.fit(fitYearlyLevels, sliceOf(source), source, series.time),
    holidays:
      isPlain(series) && !traitsOnly
        ? cache.fit(fitHolidays, sliceOf(source), taught, series.time)
        : undefined,
    neverNegative: now.neverNegative || (was.neverNegative && asWas),
    proportional: now.proportional || (was.proportional && asWas),
    intermittent: was.intermittent,
    ceiling: series.kind === "percent" ? (was.fractions ? 1 : 100) : Infinity,
    context: traitsOnly ? length : contextFor(series.time, length),
  };
}

export function fitTraits(_: Span, values: Float64Array): Traits & { fractions: boolean; present: number } {
  const [least, most] = extent(values);
  const zeros = values.filter((value) => value === 0).length;
  const proportional = least >= -NOISE_BELOW_ZERO * most || zeros > COMMON_ZEROS * values.length;
  const present = countPresent(values);
  const intermittent =
    least >= 0 && most > 0 && zeros > MOSTLY_ZEROS * present && !values.some((value) => value % 1 > 0);
  return {
    neverNegative: least >= 0,
    proportional,
    intermittent,
    present,
    fractions: most <= 1 && most > 0.2,
  };
}

/** Meters and angles are modelled through a stand-in, and a stepped series holds its level on any day. */
function isPlain({ kind, given }: Series): boolean {
  return !given && kind !== "cumulative" && kind !== "angle" && kind !== "stepped";
}

const fitKept = (_: Span, source: Float64Array, values: Float64Array) =>
  source.map((value, row) => value + 0 * values[row]);
const fitHolidays = (_: Span, values: Float64Array, time: TimeAxis | null) => learnHolidays(values, time);

function fitYearlyLevels(_: Span, values: Float64Array, time: TimeAxis | null): Float64Array | null {
  const yearly = fitYearly(values, time);
  return yearly && values.map((_, row) => yearly(row));
}
