import { DAY, HOUR, MINUTE, monthNumber, onDayOfMonth, sinceMidnight } from "../../data/calendar.ts";
import { periodStart } from "../../data/periods.ts";
import { MONTH } from "../../data/step.ts";

/** Wall-clock times from `start` up to, but without, `end`. NaN where the calendar has no such date. */
export interface Interval {
  readonly start: number;
  readonly end: number;
  /** Set for a list, such as "3 and 7 March", which leaves out what lies between them. */
  readonly parts?: readonly Interval[];
}

const CYCLES = ["day", "week", "month", "year", "once"] as const;

/** A date as a note gives it. "3 March" comes round every year, "Monday" every week, "March 2024" once. */
export interface When {
  readonly cycle: (typeof CYCLES)[number];
  /** The occurrence in the turn of the cycle that starts at `turn`. */
  at(turn: number): Interval;
}

export const UNIT_LENGTHS = {
  minute: MINUTE,
  hour: HOUR,
  day: DAY,
  week: 7 * DAY,
  fortnight: 14 * DAY,
  month: MONTH,
  quarter: 3 * MONTH,
  year: 12 * MONTH,
};
export type Unit = keyof typeof UNIT_LENGTHS;
/** The source of a pattern for a `Unit`. */
export const UNIT = `(?:${Object.keys(UNIT_LENGTHS).join("|")})`;

const NOWHERE: Interval = { start: Number.NaN, end: Number.NaN };
export const NEVER = once(NOWHERE);

export function once(interval: Interval): When {
  return { cycle: "once", at: () => interval };
}

export function yearly(inYear: (year: number) => Interval): When {
  return { cycle: "year", at: (turn) => inYear(new Date(turn).getUTCFullYear()) };
}

export function daysFrom(start: number, days = 1): Interval {
  return { start, end: start + days * DAY };
}

function exists({ start, end }: Interval): boolean {
  return start < end;
}

export function reshaped(when: When, change: (interval: Interval) => Interval): When {
  return { cycle: when.cycle, at: (turn) => change(when.at(turn)) };
}

export function later(clock: number, count: number, unit: Unit): number {
  const months = UNIT_LENGTHS[unit] / MONTH;
  if (months < 1) return clock + count * UNIT_LENGTHS[unit];
  const month = monthNumber(clock) + count * Math.round(months);
  return onDayOfMonth(month, new Date(clock).getUTCDate()) + sinceMidnight(clock);
}

/** The occurrences so many turns ahead of the one that holds `clock`. */
export function occurrences(when: When, clock: number, turns: readonly number[]): Interval[] {
  const { cycle } = when;
  const all = cycle === "once" ? [when.at(0)] : turns.map((turn) => when.at(periodStart(clock, cycle, turn)));
  return all.filter(exists);
}

export function firstEndingAfter(when: When, clock: number): Interval {
  return occurrences(when, clock, [-1, 0, 1]).find(({ end }) => end > clock) ?? NOWHERE;
}

export function isFiner(one: When, other: When): boolean {
  return CYCLES.indexOf(one.cycle) < CYCLES.indexOf(other.cycle);
}

export function partsOf(interval: Interval): readonly Interval[] {
  return interval.parts ?? [interval];
}

/** From one date to another. The one that says more, as "7 March" does in "3–7 March", places the other. */
export function joined(from: When, to: When): When {
  const join = (first: Interval, last: Interval): Interval =>
    first.parts || last.parts ? NOWHERE : { start: first.start, end: last.end };
  if (!isFiner(from, to)) return reshaped(from, (first) => join(first, firstEndingAfter(to, first.start)));
  return reshaped(to, (last) =>
    join(occurrences(from, last.end, [1, 0, -1]).find(({ start }) => start < last.end) ?? NOWHERE, last),
  );
}

/**
 * Two dates of a list. They share their week, month or year, unless the second follows the first closely across its
 * turn, as in "24 December and 2 January".
 */
export function listed(one: When, other: When): When {
  const isOneFiner = isFiner(one, other);
  const [placed, placing] = isOneFiner ? [one, other] : [other, one];
  const near = placed.cycle === "week" || placed.cycle === "year" ? UNIT_LENGTHS[placed.cycle] / 3 : 0;
  const list = reshaped(placing, (known) => {
    const [beside] = partsOf(known).slice(isOneFiner ? 0 : -1);
    const gapTo = ({ start, end }: Interval): number =>
      isOneFiner ? beside.start - end : start - beside.end;
    const [across] = occurrences(placed, beside.start, [isOneFiner ? -1 : 1]);
    const [same = NOWHERE] = occurrences(placed, beside.start, [0]);
    const found = across && gapTo(same) < 0 && gapTo(across) < near ? across : same;
    const parts = [...partsOf(known), ...partsOf(found)].sort((a, b) => a.start - b.start);
    const [start, end] = [parts[0].start, Math.max(...parts.map((part) => part.end))];
    if (!parts.every(exists)) return NOWHERE;
    return parts.every((part, i) => i === 0 || part.start <= parts[i - 1].end)
      ? { start, end }
      : { start, end, parts };
  });
  // Each date of a list asks twice for the rest, which would double the work for every date.
  const turns = new Map<number, Interval>();
  return {
    cycle: list.cycle,
    at(turn) {
      const interval = turns.get(turn) ?? list.at(turn);
      turns.set(turn, interval);
      return interval;
    },
  };
}

/** The one occurrence of `inner` that starts in `outer`, such as "9am" on "3 March". */
export function within(inner: When, outer: When): When {
  return reshaped(outer, ({ start, end, parts }) => {
    const inside = occurrences(inner, start, [0, 1]).filter((one) => one.start >= start && one.start < end);
    return inside.length === 1 && !parts ? inside[0] : NOWHERE;
  });
}
