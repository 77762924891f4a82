// The rows of a series on the calendar of other years.

import { groupBy } from "../../math/vector.ts";
import { DAY, HOUR, inOtherYear, monthNumber, onDayOfMonth, sinceMidnight, weekdayOf } from "../calendar.ts";
import type { SpecialDay } from "../calendars/settings.ts";
import { yearlyNames } from "../calendars/yearly-names.ts";
import { PeriodCount } from "../numbering.ts";
import { periodClock, periodDay, type TimeAxis, wallClock } from "../series.ts";
import type { NewRows, RowPeriods } from "./row-periods.ts";
import { WEEK } from "./step-size.ts";

/** Easter wanders by 35 days. A namesake further off is another year's. */
const NAMESAKE_DAYS = 45;
/** How many weeks away an ordinary day may be taken from. */
const WEEKS_AWAY = [0, 1, -1, 2, -2, 3, -3];
/** A shorter series may lack a weekday, and moves as a block. */
const FEWEST_DAYS = 14;

export interface Move extends NewRows {
  /** How many special days took the rows of their namesakes. */
  readonly matched: number;
  /** The holidays that had none. */
  readonly unmatched: readonly string[];
}

/** A new row's instant, and its old row. */
type Placed = [instant: number, row: number];

/** The year in which an axis starts. A week belongs to the year that has most of it. */
export function firstYearOf({ time, step, datedLast }: RowPeriods): number {
  const middle = step?.length === WEEK ? (datedLast || time.closes ? -3 : 3) * DAY : 0;
  return new Date(periodClock(time, 0) + middle).getUTCFullYear();
}

/** `recurring` has the `yearlyNames` of dates that count as events, though the calendar lacks them. */
export function movedRows(from: RowPeriods, years: number, recurring: ReadonlySet<string>): Move {
  const { time, step, clock } = from;
  const ends = [0, time.instants.length - 1].map((row) => inOtherYear(time.instants[row], years));
  const special = new SpecialDays(daysOf(time, recurring), daysOf(clock.axisOf(ends, {}), recurring), years);
  const isShort = time.instants[time.instants.length - 1] - time.instants[0] < FEWEST_DAYS * DAY;
  const placed = step?.months
    ? byMonths(from, years)
    : isShort || (step && step.length > DAY)
      ? byWeeks(from, years, special)
      : byDays(from, years, special);
  placed.sort((a, b) => a[0] - b[0]);
  const first = Int32Array.from(placed, ([, row]) => row);
  const instants = placed.map(([instant]) => instant);
  const { closes, partsClose, numbering } = time;
  return {
    time: clock.axisOf(instants, { closes, partsClose, numbering }),
    first,
    last: first,
    matched: [...special.matched].filter((day) => !recurring.has(special.new.get(day)?.[0].name ?? ""))
      .length,
    unmatched: [...special.unmatched],
  };
}

function daysOf({ days = [], instants }: TimeAxis, recurring: ReadonlySet<string>): SpecialDay[] {
  const all = [...days];
  const listed = new Set(days.map(({ day }) => day));
  const [first, last] = [instants[0], instants[instants.length - 1]].map((one) => Math.floor(one / DAY));
  for (let day = first - 1; recurring.size > 0 && day <= last + 1; day++) {
    const names = listed.has(day) ? [] : yearlyNames(day).filter((name) => recurring.has(name));
    all.push(...names.map((name) => ({ day, name, holiday: false })));
  }
  return all;
}

/** What a holiday's name shares with its day off in lieu, and with its name under another monarch. */
function familyOf(name: string): string {
  return name.replace(/ \((?:substitute|observed|in lieu)[^)]*\)$/i, "").replace(/\bQueen(?=['’]s)/, "King");
}

/** The holidays and events of the old years and of the new. Days count from 1970. */
class SpecialDays {
  readonly matched = new Set<number>();
  readonly unmatched = new Set<string>();
  readonly old: ReadonlySet<number>;
  readonly new: ReadonlyMap<number, SpecialDay[]>;
  private readonly byFamily: ReadonlyMap<string, SpecialDay[]>;

  constructor(
    private readonly before: readonly SpecialDay[],
    after: readonly SpecialDay[],
    private readonly years: number,
  ) {
    this.old = new Set(before.map(({ day }) => day));
    this.new = groupBy(after, ({ day }) => day);
    this.byFamily = groupBy(before, ({ name }) => familyOf(name));
  }

  /** The old day with the same date as a new one. */
  dateOf(day: number): number {
    return inOtherYear(day * DAY, -this.years) / DAY;
  }

  /** The old day of the same name, among those that `has` allows. The days of a longer feast keep their order. */
  namesakeOf(day: number, has: (old: number) => boolean): number | undefined {
    for (const { name } of this.new.get(day) ?? []) {
      const isNamed = (other: number) => this.new.get(other)?.some((one) => one.name === name);
      let nth = 0;
      while (isNamed(day - nth - 1)) nth++;
      const family = this.byFamily.get(familyOf(name)) ?? [];
      for (const named of [family.filter((one) => one.name === name), family]) {
        const days = new Set(named.map((one) => one.day));
        const firsts = [...days].filter((old) => !days.has(old - 1));
        const alike = firsts.map((old) => (days.has(old + nth) ? old + nth : old)).filter(has);
        const found = nearest(alike, this.dateOf(day));
        if (found !== undefined && Math.abs(found - this.dateOf(day)) <= NAMESAKE_DAYS) return found;
      }
    }
    return undefined;
  }

  /** For a holiday without a namesake: the nearest old holiday. */
  standInFor(day: number, has: (old: number) => boolean): number | undefined {
    const own = this.new.get(day)?.find(({ holiday }) => holiday);
    if (!own) return undefined;
    this.unmatched.add(own.name);
    const holidays = this.before.filter((one) => one.holiday && has(one.day)).map((one) => one.day);
    return nearest(holidays, this.dateOf(day));
  }
}

function nearest(days: readonly number[], to: number): number | undefined {
  return days.toSorted((a, b) => Math.abs(a - to) - Math.abs(b - to))[0];
}

function byMonths({ time, clock, datedLast }: RowPeriods, years: number): Placed[] {
  return Array.from(time.instants, (_, row) => {
    const wall = wallClock(time, row);
    const day = onDayOfMonth(monthNumber(wall) + 12 * years, datedLast ? 31 : new Date(wall).getUTCDate());
    return [clock.instantAt(day + sinceMidnight(wall)), row];
  });
}

/** Moves all rows by the same whole weeks. A week with a feast that wanders changes places with the one that gets it. */
function byWeeks(from: RowPeriods, years: number, special: SpecialDays): Placed[] {
  const { time, clock, step, starts } = from;
  const { numbering, instants } = time;
  const opens = wallClock(time, 0);
  const yearOf = (shift: number): number => new Date(periodClock(time, 0) + shift).getUTCFullYear();
  const closest = WEEK * Math.round((inOtherYear(opens, years) - opens) / WEEK);
  const shift = closest + WEEK * Math.sign(yearOf(0) + years - yearOf(closest));
  let walls = Array.from(instants, (_, row) => wallClock(time, row) + shift);
  if (numbering && "weeks" in numbering) {
    const [old, now] = [opens, opens + shift].map((wall) => new PeriodCount(numbering, wall - 60 * WEEK));
    const { year, number } = old.at(old.indexOf(opens));
    const near = now.indexOf(opens + shift);
    const start = [near, near - 1, near + 1].find(
      (index) => now.at(index).year === year + years && now.at(index).number === number,
    );
    walls = walls.map((wall) =>
      now.stampOf((start ?? near) + old.indexOf(wall - shift) - old.indexOf(opens)),
    );
  }
  const rows = [...instants.keys()];
  if (step?.length === WEEK) {
    const firstDays = Array.from(starts, (start) => Math.floor(clock.wallAt(start) / DAY));
    const rowOf = (day: number) => firstDays.findIndex((first) => first <= day && day < first + 7);
    const swapped = new Set<number>();
    for (const day of special.new.keys()) {
      const old = special.namesakeOf(day, (one) => rowOf(one) >= 0);
      if (old === undefined) continue;
      const [to, source] = [rowOf(day - (walls[0] - opens) / DAY), rowOf(old)];
      if (to < 0 || to === source || swapped.has(to) || swapped.has(source)) continue;
      if (Math.abs(old - special.dateOf(day)) < 7) continue;
      [rows[to], rows[source]] = [source, to];
      swapped.add(to).add(source);
      special.matched.add(day);
    }
  }
  return walls.flatMap((wall, i): Placed[] => {
    const times = step && step.length > HOUR ? [clock.instantAt(wall)] : clock.instantsAt(wall);
    const isSecondPass = clock.instantsAt(wallClock(time, i))[1] === instants[i];
    return isSecondPass ? [] : times.map((instant) => [instant, rows[i]]);
  });
}

/** Covers the same dates in the new years. Each day takes the rows of its namesake, or of the nearest like weekday. */
function byDays(from: RowPeriods, years: number, special: SpecialDays): Placed[] {
  const { time, clock, step } = from;
  const count = time.instants.length;
  const dayOf = (row: number): number => periodDay(time, row);
  const rowsByDay = groupBy(time.instants.keys(), dayOf);
  const weekdays = new Set(Array.from(rowsByDay.keys(), (day) => weekdayOf(day * DAY)));
  const [first, last] = [dayOf(0), dayOf(count - 1)];
  const sizeOf = (day: number): number => rowsByDay.get(day)?.length ?? 0;
  // A first or last day that is cut short serves only as such.
  const isCut = (day: number, inwards: number): boolean => !step || sizeOf(day) < sizeOf(day + 7 * inwards);
  const [cutFirst, cutLast] = [isCut(first, 1), isCut(last, -1)];
  const isWhole = (day: number): boolean => day >= first + Number(cutFirst) && day <= last - Number(cutLast);
  const isFine = !step || step.length <= HOUR;
  const ordinary = (day: number): number => {
    const date = special.dateOf(day);
    const closest = day + 7 * Math.round((date - day) / 7);
    const side = Math.sign(date - closest) || 1;
    const alike = WEEKS_AWAY.map((weeks) => closest + 7 * side * weeks).filter(isWhole);
    return alike.find((old) => !special.old.has(old)) ?? alike[0] ?? closest;
  };

  const isLastOfMonth = new Date((last + 1) * DAY).getUTCDate() === 1;
  const opens = inOtherYear(first * DAY, years) / DAY;
  const closes = inOtherYear((last + Number(isLastOfMonth)) * DAY, years) / DAY - Number(isLastOfMonth);
  const earliest = cutFirst ? wallClock(time, 0) + (opens - first) * DAY : -Infinity;
  const latest = cutLast ? wallClock(time, count - 1) + (closes - last) * DAY : Infinity;
  const placed: Placed[] = [];
  for (let day = opens; day <= closes; day++) {
    if (!weekdays.has(weekdayOf(day * DAY))) continue;
    const namesake = special.namesakeOf(day, isWhole);
    if (namesake !== undefined) special.matched.add(day);
    const source = namesake ?? special.standInFor(day, isWhole) ?? ordinary(day);
    const rows = rowsByDay.get(source) ?? [];
    for (const [old, row] of isFine
      ? onPlainClock(from, rows)
      : rows.map((one) => [wallClock(time, one), one])) {
      const wall = old + (day - source) * DAY;
      if (wall < earliest || wall > latest) continue;
      for (const instant of isFine ? clock.instantsAt(wall) : [clock.instantAt(wall)])
        placed.push([instant, row]);
    }
  }
  return placed;
}

/** A day's rows as if its clock had not changed: an hour that repeats counts once, and one that was skipped is the hour before again. */
function onPlainClock({ time, clock }: RowPeriods, rows: readonly number[]): [wall: number, row: number][] {
  return rows.flatMap((row): [number, number][] => {
    const wall = wallClock(time, row);
    if (clock.instantsAt(wall)[1] === time.instants[row]) return [];
    const walls = clock.instantsAt(wall + HOUR).length === 0 ? [wall, wall + HOUR] : [wall];
    return walls.map((one) => [one, row]);
  });
}
