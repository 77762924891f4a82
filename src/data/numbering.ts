import { bisect } from "../math/bisect.ts";
import { DAY, monthNumber, weekdayOf } from "./calendar.ts";

/** How a year is divided into numbered periods: fiscal months and quarters, weeks, or 4-4-5 periods. */
export type Numbering = {
  /** The month, from 1, at whose start the year turns. A year has the name of the calendar year in which it ends. */
  readonly yearStart: number;
  /** Set where the file gives each period's first or last day in place of its number. */
  readonly dated?: "first" | "last";
} & ({ readonly months: number } | Weeks);

interface Weeks {
  /** The periods' lengths, which repeat. */
  readonly weeks: readonly number[];
  /** On which weeks start, from 0 for Sunday. Without one, they are counted from the turn of the year. */
  readonly weekday?: number;
  /** Week 1 starts up to so many days before the turn of the year. */
  readonly lead: number;
  /** Whether the turn of the year cuts a week in two. A part before week 1 is week 0. */
  readonly isCut?: boolean;
}

export interface Numbered {
  readonly year: number;
  readonly number: number;
}

const WEEK = 7 * DAY;

export const ISO_WEEKS: Numbering = { yearStart: 1, weeks: [1], weekday: 1, lead: 3 };

export function numbersWeeks(numbering: Numbering): boolean {
  return "weeks" in numbering && numbering.weeks[0] === 1;
}

function monthOf({ yearStart }: Numbering, year: number, months = 0): number {
  return Date.UTC(yearStart > 1 ? year - 1 : year, yearStart - 1 + months);
}

function firstWeek(numbering: Numbering & Weeks, year: number): number {
  const earliest = monthOf(numbering, year) - numbering.lead * DAY;
  const { weekday = weekdayOf(earliest) } = numbering;
  return earliest + ((weekday - weekdayOf(earliest) + 7) % 7) * DAY;
}

/** The start of a year's quarter, from 1. Years of whole weeks have quarters of thirteen. */
export function quarterStart(numbering: Numbering, year: number, quarter = 1): number {
  if ("months" in numbering) return monthOf(numbering, year, 3 * (quarter - 1));
  if (numbering.isCut && quarter === 1) return monthOf(numbering, year);
  return firstWeek(numbering, year) + 13 * (quarter - 1) * WEEK;
}

/** Midnight at the start of a period, or NaN if its year has none such. */
export function numberedStart(numbering: Numbering, { year, number }: Numbered): number {
  const [opens, closes] = [quarterStart(numbering, year), quarterStart(numbering, year + 1)];
  if ("months" in numbering) {
    const start = monthOf(numbering, year, numbering.months * (number - 1));
    return start >= opens && start < closes ? start : Number.NaN;
  }
  const { weeks } = numbering;
  let before = number - 1;
  if (!numbersWeeks(numbering)) {
    for (let i = 0; i < number - 1; i++) before += weeks[i % weeks.length] - 1;
    // A 53rd week lengthens the last period.
    if (before >= 52) return Number.NaN;
  }
  const start = firstWeek(numbering, year) + before * WEEK;
  return start + WEEK > opens && start < closes ? Math.max(start, opens) : Number.NaN;
}

export function yearAt(numbering: Numbering, clock: number): number {
  let year = Math.floor(monthNumber(clock) / 12) + 2;
  while (quarterStart(numbering, year) > clock) year--;
  return year;
}

/** A year's periods in order. */
export function periodsIn(numbering: Numbering, year: number): (Numbered & { start: number })[] {
  return Array.from({ length: 55 }, (_, number) => ({
    year,
    number,
    start: numberedStart(numbering, { year, number }),
  })).filter(({ start }) => !Number.isNaN(start));
}

/** Counts periods on across the years, from the start of the year that holds `origin`. */
export class PeriodCount {
  private readonly periods: ReturnType<typeof periodsIn> = [];
  private year: number;

  constructor(
    private readonly numbering: Numbering,
    origin: number,
  ) {
    this.year = yearAt(numbering, origin);
  }

  at(index: number): Numbered & { start: number } {
    while (index >= this.periods.length && this.year < 3002)
      this.periods.push(...periodsIn(this.numbering, this.year++));
    return this.periods[index] ?? { year: Number.NaN, number: Number.NaN, start: Number.NaN };
  }

  /** The time that a row for the period has. */
  stampOf(index: number): number {
    return this.numbering.dated === "last" ? this.at(index + 1).start - DAY : this.at(index).start;
  }

  /** Of the period that holds a time. */
  indexOf(clock: number): number {
    while (this.at(Math.max(0, this.periods.length - 1)).start <= clock && this.year < 3002)
      this.at(this.periods.length);
    return bisect(0, this.periods.length, (index) => this.periods[index].start > clock) - 1;
  }
}
