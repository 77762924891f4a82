import type { Span } from "../data/spans.ts";
import { rowsIn, rowsOf } from "../data/spans.ts";
import { bridgeGaps, countPresent, mean, withoutRows } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import { calendarOf } from "../model/prior/calendar.ts";
import { fitPrior } from "../model/prior/prior.ts";
import { impute, stretchRows } from "../model/prior/stretch.ts";
import { standIn } from "../model/stand-in.ts";

/** A gap is far longer than a backtest if it is this many times as long as the runs that were hidden. */
const FAR_LONGER = 4;
const TRIALS = 6;
/** Shorter gaps go untested, unless they are a large share of the file. */
const LEAST_ROWS = 48;
const LONGEST_TRIAL = 512;
/** A fill knows something if its error is below this share of the mean's. */
const SKILL = 0.9;

/** Why the file cannot vouch for the fill of a gap, if it cannot. */
export function doubtAbout(context: Context, gap: Span, linear: boolean): string | undefined {
  const own = standIn(context) ?? context;
  const [{ values, series }, length] = [own.model, gap.last - gap.first + 1];
  if (length < Math.min(LEAST_ROWS, Math.max(TRIALS, countPresent(values) / FAR_LONGER))) return undefined;
  const rows = Math.min(LONGEST_TRIAL, Math.ceil(length / FAR_LONGER));
  const stretch = stretchRows(values, { first: gap.first, last: gap.first }, own.model.context);
  const known = rowsOf(values, stretch);
  const whole = Array.from({ length: Math.floor(known.length / rows) }, (_, i) => ({
    first: i * rows,
    last: (i + 1) * rows - 1,
  })).filter((span) => countPresent(rowsOf(known, span)) >= 0.8 * rows);
  if (whole.length < FAR_LONGER) return `the file has too few values to test even a gap of ${rows}`;

  const stride = Math.ceil(whole.length / TRIALS);
  const hidden = Int32Array.from(
    whole.filter((_, i) => i % Math.max(2, stride) === 1).flatMap((span) => [...rowsIn(span)]),
  );
  const rest = withoutRows(known, hidden);
  const [filled, usual] = [
    linear
      ? bridgeGaps(rest)
      : impute(fitPrior(rest, calendarOf(series.time, stretch.first, rest.length)), rest),
    mean(rest),
  ];
  const errorOf = (guess: (row: number) => number): number =>
    mean(Float64Array.from(hidden, (row) => Math.abs(guess(row) - known[row])));
  return errorOf((row) => filled[row]) > SKILL * errorOf(() => usual)
    ? `in a backtest on gaps of ${rows}, such fills were hardly nearer the truth than the series' mean`
    : undefined;
}
