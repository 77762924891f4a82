import { tallyOf } from "../math/tally.ts";
import { counted } from "../phrases.ts";
import { DAY, HOUR, MINUTE } from "./calendar.ts";

/** How a set of times is spaced, ignoring their order and repeats. */
interface Spacing {
  readonly distinct: number;
  /** The median step, in milliseconds. */
  readonly step: number;
  /** The share of steps that equal the median, counting all months as one length. */
  readonly evenness: number;
  /** The share of the span that steps of the median size account for. */
  readonly coverage: number;
}

/** What `spacingOf` counts every month as. */
export const MONTH = 30.4375 * DAY;

export function spacingOf(instants: Float64Array): Spacing {
  const sorted = ascending(instants);
  const all = new Float64Array(sorted.length);
  let count = 0;
  for (let i = 1; i < sorted.length; i++) {
    if (sorted[i] > sorted[i - 1]) all[count++] = inWholeMonths(sorted[i] - sorted[i - 1]);
  }
  const distinct = Math.min(sorted.length, count + 1);
  if (count === 0) return { distinct, step: 0, evenness: 0, coverage: 0 };
  const steps = ascending(all.subarray(0, count));
  const step = steps[(count - 1) >> 1];
  return {
    distinct,
    step,
    evenness: (steps.lastIndexOf(step) - steps.indexOf(step) + 1) / count,
    coverage: Math.min(1, (step * count) / (sorted[sorted.length - 1] - sorted[0])),
  };
}

/** The values in order and without NaN; the same array if it already is so. */
function ascending(values: Float64Array): Float64Array {
  let ordered = 1;
  while (ordered < values.length && values[ordered] >= values[ordered - 1]) ordered++;
  const sorted = ordered < values.length ? values.toSorted() : values;
  // NaN sorts last.
  return sorted.subarray(0, sorted.findLastIndex((value) => !Number.isNaN(value)) + 1);
}

/** Whether the values never fall, or never rise. NaN is passed over. */
export function isMonotonic(values: Float64Array): boolean {
  let rises = false;
  let falls = false;
  let previous = Number.NaN;
  for (let i = 0; i < values.length && !(rises && falls); i++) {
    const value = values[i];
    if (Number.isNaN(value)) continue;
    rises ||= value > previous;
    falls ||= value < previous;
    previous = value;
  }
  return !(rises && falls);
}

export function describeStep(instants: Float64Array): string {
  const { distinct, step, evenness } = spacingOf(instants);
  if (distinct < 2) return "a single time";
  if (step === DAY && distinct > 5) {
    const weekdays = tallyOf(instants.map((instant) => new Date(instant + HOUR * 12).getUTCDay()));
    if (!weekdays.has(0) && !weekdays.has(6)) return "business days";
  }
  if (evenness < 0.6) return `uneven steps of about ${describeDuration(step)}`;
  return `steps of ${describeDuration(step)}${evenness < 1 ? " with gaps" : ""}`;
}

function describeDuration(duration: number): string {
  const units = {
    year: 12 * MONTH,
    month: MONTH,
    week: 7 * DAY,
    day: DAY,
    hour: HOUR,
    minute: MINUTE,
    second: 1000,
  };
  const fitting = Object.entries(units).filter(([, size]) => duration >= size);
  const exact = fitting.find(([, size]) => duration % size === 0 && duration / size < 100);
  const [unit, size] = exact ?? fitting[0] ?? ["millisecond", 1];
  return counted(Number((duration / size).toPrecision(3)), unit);
}

function inWholeMonths(step: number): number {
  const months = Math.round(step / MONTH);
  return months > 0 && Math.abs(step - months * MONTH) < 3 * DAY ? months * MONTH : step;
}
