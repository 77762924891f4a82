// The mean shape of a week, and the edits that change it.
import { DAY, daysAfterMonday, HOUR, sinceMidnight } from "../../src/data/calendar.ts";
import { matching, WEEKDAYS, type When } from "../../src/data/calendars/when.ts";
import { periodClock, type Series, type TimeAxis } from "../../src/data/series.ts";
import type { Span } from "../../src/data/spans.ts";
import { capitalised } from "../../src/phrases.ts";
import { clockOf } from "./names.ts";

/** Which weekdays share one shape. */
const DAY_GROUPS = {
  workdays: [WEEKDAYS.slice(0, 5), ["sat"], ["sun"]],
  each: WEEKDAYS.map((day) => [day]),
  all: [WEEKDAYS],
} satisfies Record<string, NonNullable<When["weekdays"]>[]>;
export type Days = keyof typeof DAY_GROUPS;

/** One point of the shape: an hour on some weekdays, or with daily rows the whole of them. */
interface Slot {
  readonly days: string;
  readonly name: string;
  readonly when: When;
}

export interface Week {
  readonly slots: readonly Slot[];
  /** The slots of one day. */
  readonly perDay: number;
  /** Each row's slot, or -1 if it does not count. */
  readonly slotOf: Int16Array;
}

/** Of the rows of a span that match `within`, which names neither weekdays nor hours. */
export function weekOf(time: TimeAxis, span: Span, within: When, days: Days, hourly: boolean): Week {
  const groups: readonly NonNullable<When["weekdays"]>[] = DAY_GROUPS[days];
  const perDay = hourly ? 24 : 1;
  const slots = groups.flatMap((weekdays) => {
    const ends = new Set([weekdays[0], weekdays[weekdays.length - 1]]);
    const name = days === "all" ? "Every day" : [...ends].map(capitalised).join("–");
    return Array.from({ length: perDay }, (_, hour): Slot => {
      const hours = [clockOf(hour), clockOf(hour + 1)] as const;
      return {
        days: name,
        name: hourly ? `${name} ${hours.join("–")}` : name,
        when: { ...(days !== "all" && { weekdays }), ...(hourly && { hours }), ...within },
      };
    });
  });
  const groupOf = WEEKDAYS.map((day) => groups.findIndex((group) => group.includes(day)));
  const counts = matching(time, within);
  const slotOf = new Int16Array(counts.length).fill(-1);
  for (let row = span.first; row <= span.last; row++) {
    if (!counts[row]) continue;
    const clock = periodClock(time, row);
    const hour = hourly ? Math.floor(sinceMidnight(clock) / HOUR) : 0;
    slotOf[row] = perDay * groupOf[daysAfterMonday(clock)] + hour;
  }
  return { slots, perDay, slotOf };
}

/** Each slot's mean; NaN where it has no value. */
export function shapeOf({ slots, slotOf }: Week, values: Series["values"]): Float64Array {
  const [sums, counts] = [new Float64Array(slots.length), new Float64Array(slots.length)];
  for (let row = 0; row < slotOf.length; row++) {
    if (slotOf[row] < 0 || Number.isNaN(values[row])) continue;
    sums[slotOf[row]] += values[row];
    counts[slotOf[row]]++;
  }
  return sums.map((total, slot) => total / counts[slot]);
}

export function coversAWeek({ instants }: TimeAxis, { first, last }: Span, step: number): boolean {
  return instants[last] - instants[first] + step >= 7 * DAY;
}

/** The slots that follow one, up to `reach` hours away on the same days, and the share of its move that each makes. */
export function bumpAround({ perDay }: Week, slot: number, reach: number): { slot: number; share: number }[] {
  const hour = slot % perDay;
  return Array.from({ length: 2 * reach + 1 }, (_, i) => i - reach)
    .filter((away) => hour + away >= 0 && hour + away < perDay)
    .map((away) => ({ slot: slot + away, share: Math.cos((Math.PI * away) / (2 * (reach + 1))) ** 2 }));
}
