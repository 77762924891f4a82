import { DAY, sinceMidnight } from "../../data/calendar.ts";
import type { When as Filter } from "../../data/calendars/when.ts";
import { matching } from "../../data/calendars/when.ts";
import { periodClock } from "../../data/series.ts";
import type { Span } from "../../data/spans.ts";
import { unlessRefused } from "../../errors.ts";
import type { Recurrence } from "./recurrence.ts";
import type { RowCalendar } from "./row-calendar.ts";
import type { Interval } from "./when.ts";

/** Rows that a note names, with the time that it names where that may be less than theirs. */
export interface Stretch extends Span {
  readonly time?: Interval;
}

/** What one edit can cover. */
export interface Piece extends Span {
  readonly when?: Filter;
  /** For a row that is a week or more: how many of its days are meant, and how many it has. */
  readonly days?: readonly [number, number];
}

/** Whether some stretches start or end within a day, where each row is a day or more. */
export function splitsDays(stretches: readonly Stretch[], calendar: RowCalendar | null): boolean {
  const isWithinDay = (clock: number): boolean => Number.isFinite(clock) && sinceMidnight(clock) > 1;
  return (
    calendar !== null &&
    calendar.step >= DAY &&
    stretches.some(({ time }) => time && (isWithinDay(time.start) || isWithinDay(time.end)))
  );
}

/** The rows of the stretches that a recurrence picks, and that `only` has, in as few pieces as will say it. */
export function piecesOf(
  stretches: readonly Stretch[],
  calendar: RowCalendar | null,
  recurrence: Recurrence | null,
  given?: Filter,
): Piece[] {
  const only = given && matching(calendar?.time ?? null, given);
  const filter = (given || recurrence) && { ...recurrence?.filter, ...given };
  const mask = calendar && filter && unlessRefused(() => matching(calendar.time, filter));
  return merged(stretches).flatMap((span): Piece[] => {
    if (!calendar || (!filter && !calendar.hasLongRows)) return [span];
    const pieces: { first: number; last: number; days?: [number, number] }[] = [];
    let isFiltered = Boolean(mask);
    for (let row = span.first; row <= span.last; row++) {
      const [meant, all] = calendar.hasLongRows
        ? daysMeant(row, stretches, calendar, recurrence)
        : [Number(recurrence?.holds(periodClock(calendar.time, row)) ?? true), 1];
      const isIn = meant > 0 && (!only || only[row] === 1);
      const previous = pieces.at(-1);
      if (Number(isIn) !== mask?.[row] || (isIn && meant < all)) isFiltered = false;
      if (!isIn) continue;
      if (meant < all) pieces.push({ first: row, last: row, days: [meant, all] });
      else if (previous?.last === row - 1 && !previous.days) previous.last = row;
      else pieces.push({ first: row, last: row });
    }
    return isFiltered && filter && pieces.length > 1 ? [{ ...span, when: filter }] : pieces;
  });
}

function merged(stretches: readonly Span[]): Span[] {
  const spans: { first: number; last: number }[] = [];
  for (const { first, last } of stretches.toSorted((a, b) => a.first - b.first)) {
    const previous = spans.at(-1);
    if (previous && first <= previous.last + 1) previous.last = Math.max(previous.last, last);
    else spans.push({ first, last });
  }
  return spans;
}

function daysMeant(
  row: number,
  stretches: readonly Stretch[],
  calendar: RowCalendar,
  recurrence: Recurrence | null,
): [number, number] {
  const { start, end } = calendar.periodOf(row);
  const own = stretches.filter(({ first, last }) => first <= row && row <= last);
  let [meant, all] = [0, 0];
  for (let day = start; day < end; day += DAY, all++) {
    const isDated = own.some(({ time }) => !time || (day < time.end && day + DAY > time.start));
    meant += Number(isDated && (recurrence?.holds(day) ?? true));
  }
  return [meant, all];
}
