import { DAY, HOUR, MINUTE } from "../../data/calendar.ts";
import type { Numbering } from "../../data/numbering.ts";
import { PeriodCount } from "../../data/numbering.ts";
import { firstRowFrom, numberingFor, periodStart, periodStartOn } from "../../data/periods.ts";
import { periodClock, type Series, type TimeAxis, wallClock } from "../../data/series.ts";
import type { Span } from "../../data/spans.ts";
import { MONTH, spacingOf } from "../../data/step.ts";
import { lowerBound } from "../../math/vector.ts";
import { type Interval, later, UNIT_LENGTHS, type Unit } from "./when.ts";

const WEEK = 7 * DAY;
const SAMPLED_ROWS = 2000;

/** The interval of time that each row of a series stands for. */
export class RowCalendar {
  readonly lastRow: number;
  /** The last of the file's own rows. */
  readonly todayRow: number;
  readonly step: number;

  static of({ time, values, appended = 0 }: Series): RowCalendar | null {
    return time && values.length > 0 ? new RowCalendar(time, appended) : null;
  }

  private constructor(
    readonly time: TimeAxis,
    appended: number,
  ) {
    this.lastRow = time.instants.length - 1;
    this.todayRow = Math.max(0, this.lastRow - appended);
    const step = spacingOf(time.instants.subarray(-SAMPLED_ROWS)).step || DAY;
    // A change of the clocks makes a day an hour longer or shorter.
    this.step = Math.abs(step - DAY) <= HOUR ? DAY : step;
  }

  /** Whether a row is a week or more, so that days count pro rata. */
  get hasLongRows(): boolean {
    return this.step >= WEEK - HOUR;
  }

  /** The years and quarters of the file or the list, where they are not the civil ones. */
  get fiscal(): Numbering | undefined {
    const { numbering } = this.time;
    return numberingFor(this.time, "year") ?? (numbering?.yearStart === 1 ? undefined : numbering);
  }

  get weeks(): Numbering | undefined {
    return numberingFor(this.time, "week");
  }

  get today(): number {
    return periodClock(this.time, this.todayRow);
  }

  /** An instant on the series' local clock. */
  clockAt(instant: number): number {
    const { instants } = this.time;
    const offsets = this.time.local ?? this.time.offsets;
    return instant + (offsets?.[Math.min(this.lastRow, lowerBound(instants, instant))] ?? 0) * MINUTE;
  }

  /** Months, quarters and years are the calendar's, on whichever of their days the row is stamped. */
  periodOf(row: number): Interval {
    const clock = periodClock(this.time, row);
    const { numbering } = this.time;
    if (numbering) {
      const periods = new PeriodCount(numbering, clock);
      const index = periods.indexOf(clock);
      return { start: periods.at(index).start, end: periods.at(index + 1).start };
    }
    for (const period of ["day", "month", "quarter", "year"] as const) {
      if (this.step === UNIT_LENGTHS[period])
        return {
          start: periodStartOn(this.time, clock, period),
          end: periodStartOn(this.time, clock, period, 1),
        };
    }
    if (this.time.closes) {
      const end = wallClock(this.time, row);
      return { start: end - this.step, end };
    }
    const start = this.step > DAY ? periodStart(clock, "day") : clock;
    const months = this.step / MONTH;
    return { start, end: Number.isInteger(months) ? later(start, months, "month") : start + this.step };
  }

  /**
   * The rows whose periods meet an interval, or null. Weekly rows straddle months and may start on any weekday,
   * so whole weeks and months take only the rows stamped in them, as they do in an edit list.
   */
  rowsIn({ start, end }: Interval, isWhole = false): Span | null {
    let first = firstRowFrom(this.time, start);
    let last = firstRowFrom(this.time, end) - 1;
    if (!this.takesWholeRows(isWhole)) {
      const stampedFrom = first <= this.lastRow ? this.periodOf(first).start : Number.POSITIVE_INFINITY;
      while (stampedFrom > start && first > 0 && this.periodOf(first - 1).end > start) first--;
      while (last < this.lastRow && this.periodOf(last + 1).start < end) last++;
    }
    return first <= last ? { first, last } : null;
  }

  takesWholeRows(isWhole = false): boolean {
    return isWhole && this.step === WEEK;
  }

  /** How many rows a unit of time usually holds: 5 for a week of business days, 1/7 for a day of weeks. */
  rowsPer(unit: Unit): number {
    const length = UNIT_LENGTHS[unit];
    const probe = Math.min(length, WEEK);
    if (this.step >= probe) return length / this.step;
    const starts = firstRowFrom(this.time, periodClock(this.time, this.lastRow) - probe);
    if (starts === 0) return length / this.step;
    const counts = Array.from({ length: 15 }, (_, sample) => {
      const row = Math.floor((sample * starts) / 15);
      return firstRowFrom(this.time, periodClock(this.time, row) + probe) - row;
    }).sort((a, b) => a - b);
    return (counts[7] * length) / probe;
  }
}
