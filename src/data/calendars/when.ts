import { InputError } from "../../errors.ts";
import { capitalised, formatList, quoted } from "../../phrases.ts";
import { suggestName } from "../../suggest-name.ts";
import { DAY, daysAfterMonday, HOUR, MINUTE, sinceMidnight } from "../calendar.ts";
import { NoRows } from "../positions.ts";
import type { TimeAxis } from "../series.ts";
import { periodClock } from "../series.ts";
import type { Span, Subset } from "../spans.ts";
import { spacingOf } from "../step.ts";

export const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"] as const;
type Weekday = (typeof WEEKDAYS)[number];
/** A time of day, up to 24:00. */
export const CLOCK = /^(([01]?\d|2[0-3]):[0-5]\d|24:00)$/;

/** The rows that match all of this, on the local clock. */
export interface When {
  readonly weekdays?: readonly Weekday[];
  /** With its start and without its end. It may pass midnight. */
  readonly hours?: readonly [string, string];
  /** From 1. */
  readonly months?: readonly number[];
  readonly holidays?: boolean;
  /** The name of an event, or of a holiday. */
  readonly event?: string;
}

const masks = new WeakMap<TimeAxis, Map<string, Uint8Array>>();
const KEPT_MASKS = 64;
const SAMPLED_ROWS = 2000;

/** The rows of a span that match. Throws InputError if there are none. */
export function selected(
  time: TimeAxis | null,
  { first, last }: Span,
  when?: When,
): Subset & { when?: When } {
  if (!when || Object.values(when).every((one) => one === undefined)) return { first, last };
  const only = matching(time, when);
  const start = only.indexOf(1, first);
  if (start < 0 || start > last)
    throw new NoRows(`No row of the span falls ${whenInWords(when)}. Widen the span or "when".`);
  return { first, last, only, when };
}

/** 1 on each row that matches. Throws InputError where the rows or the calendar cannot tell. */
export function matching(time: TimeAxis | null, when: When): Uint8Array {
  if (!time) throw new InputError('The file has no time column, so "when" cannot pick rows.');
  const known = masks.get(time) ?? new Map<string, Uint8Array>();
  const key = JSON.stringify(when);
  const mask = known.get(key) ?? maskOf(time, when);
  if (known.size >= KEPT_MASKS) known.clear();
  masks.set(time, known.set(key, mask));
  return mask;
}

function maskOf(time: TimeAxis, when: When): Uint8Array {
  checkStep(time, when);
  const isDay = dayTest(time, when);
  const [from, to] = when.hours?.map(sinceStartOfDay) ?? [0, DAY];
  if (from === to) throw new InputError('"hours" starts where it ends. Give two different times.');
  const mask = new Uint8Array(time.instants.length);
  let [day, matches] = [NaN, false];
  for (let row = 0; row < mask.length; row++) {
    const clock = periodClock(time, row);
    if (Math.floor(clock / DAY) !== day) {
      day = Math.floor(clock / DAY);
      matches = isDay(day);
    }
    const at = sinceMidnight(clock);
    mask[row] = Number(matches && (from < to ? at >= from && at < to : at >= from || at < to));
  }
  return mask;
}

function dayTest({ calendar, days = [] }: TimeAxis, when: When): (day: number) => boolean {
  const { weekdays, months, holidays, event } = when;
  const off = new Set(days.filter(({ holiday }) => holiday).map(({ day }) => day));
  if (holidays !== undefined && off.size === 0 && !calendar?.holidays)
    throw new InputError(
      '"when" asks about holidays, but none are known. Name a country in the calendar, as in "calendar": { "holidays": "DE" }.',
    );
  const isNamed = ({ name }: { name: string }): boolean => name.toLowerCase() === event?.toLowerCase();
  const named = new Set(days.filter(isNamed).map(({ day }) => day));
  if (event !== undefined && named.size === 0) {
    const names = [...new Set(days.map(({ name }) => name))];
    const hint = names.length > 0 ? suggestName(event, names) : 'Add it to the calendar\'s "events".';
    throw new InputError(`The calendar has no event ${quoted(event)}. ${hint}`);
  }
  return (day) =>
    (weekdays?.includes(WEEKDAYS[daysAfterMonday(day * DAY)]) ?? true) &&
    (months?.includes(new Date(day * DAY).getUTCMonth() + 1) ?? true) &&
    (holidays === undefined || off.has(day) === holidays) &&
    (event === undefined || named.has(day));
}

/** A month that starts on a Sunday is no Sunday. */
function checkStep({ instants }: TimeAxis, { hours, weekdays, holidays, event, months }: When): void {
  const { step } = spacingOf(instants.subarray(0, SAMPLED_ROWS));
  const [field, unit] =
    hours && step > 23 * HOUR
      ? ["hours", "a day or more"]
      : step >= 6 * DAY && (weekdays || event !== undefined || holidays !== undefined)
        ? [weekdays ? "weekdays" : event === undefined ? "holidays" : "event", "a week or more"]
        : months && step > 45 * DAY
          ? ["months", "over a month"]
          : [];
  if (field && instants.length > 1)
    throw new InputError(`Each row covers ${unit}, so "${field}" cannot pick among them. Resample first.`);
}

function sinceStartOfDay(clock: string): number {
  const [hours, minutes] = clock.split(":").map(Number);
  return hours * HOUR + minutes * MINUTE;
}

/** Such as "on weekdays, 17:00–21:00, in Jun and Jul". */
export function whenInWords({ weekdays, hours, months, holidays, event }: When): string {
  const chosen = WEEKDAYS.filter((day) => weekdays?.includes(day));
  const groups: Record<string, string> = { "mon,tue,wed,thu,fri": "weekdays", "sat,sun": "weekends" };
  const monthName = (month: number): string =>
    new Date(Date.UTC(2001, month - 1)).toLocaleDateString("en", { month: "short", timeZone: "UTC" });

  return [
    event !== undefined && `on ${event}`,
    weekdays && `on ${groups[chosen.join()] ?? formatList(chosen.map(capitalised))}`,
    hours?.join("–"),
    months && `in ${formatList(months.map(monthName))}`,
    holidays !== undefined && (holidays ? "on holidays" : "not on holidays"),
  ]
    .filter(Boolean)
    .join(", ");
}
