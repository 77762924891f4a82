import { clamp } from "../../math/vector.ts";

/** One way in which a column may show up in another: its mean over a run of rows, counted back from each row. */
export interface Term {
  /** The nearest row of the run; negative for a row ahead. */
  readonly lag: number;
  readonly width: number;
  /** Whether it takes the column's distance from its mean, which lets a response curve or turn like a U. */
  readonly bent: boolean;
}

const term = (lag: number, width = 1, bent = false): Term => ({ lag, width, bent });

/** Slow swings often carry over more, or less, than quick ones; the wider terms let the fit tell them apart. */
const PAST = [term(0), term(1), term(0, 5), term(0, 24), term(0, 1, true)];
const FUTURE = [term(-1), term(-4, 5), term(-23, 24)];
/**
 * Rows to come cannot be a cause, but they show the slow regime that a driver is in. Fitted beside the real terms
 * and then left out, these take the blame for whatever that regime does to the target by another route.
 */
export const CONTROLS = [term(-24, 24), term(-48, 97), term(-48, 97, true)];
export const LONGEST_LAG = 48;
/** No term looks further than this from its row. */
export const FURTHEST_REACH = LONGEST_LAG + 1;

/**
 * Which rows of another column a row may answer to. An effect comes "after" its cause; a column that follows an
 * edit may lead it or lag it, "either" way; a fill is helped by the rows all "around".
 */
export type Timing = "after" | "either" | "around";

/** `lag` is where the two columns agree best. */
export function termsFor(lag: number, timing: Timing, rows: number): Term[] {
  const usual = timing === "around" ? [...PAST, ...FUTURE] : PAST;
  const delayed = [term(lag), term(lag + Math.sign(lag)), term(lag, 1, true)].filter(
    (one) =>
      !usual.some(({ lag, width, bent }) => lag === one.lag && width === one.width && bent === one.bent),
  );
  return [...usual, ...delayed].filter(({ width }) => 8 * width < rows);
}

/** A term at each row of a column in standard units. Beyond its ends the column is taken to stay level. */
export function termValues(standard: Float64Array, { lag, width, bent }: Term): Float64Array {
  const last = standard.length - 1;
  // Straight tails keep a value far outside the data from getting a wild response.
  const source = bent ? standard.map((value) => Math.sqrt(1 + value * value)) : standard;
  const values = new Float64Array(standard.length);
  let total = 0;
  for (let back = 1; back <= width; back++) total += source[clamp(-lag - back, 0, last)];
  for (let row = 0; row <= last; row++) {
    total += source[clamp(row - lag, 0, last)] - source[clamp(row - lag - width, 0, last)];
    values[row] = total / width;
  }
  return values;
}
