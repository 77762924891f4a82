import { DAY, sinceMidnight } from "../../data/calendar.ts";
import { weekdayOfDay } from "../../data/calendars/yearly-names.ts";
import { periodClock, type TimeAxis } from "../../data/series.ts";
import type { Span } from "../../data/spans.ts";
import { clamp, differences, mean, median } from "../../math/vector.ts";

const WEEK = 7;
const MOST_SLOTS = 48;
const SAMPLED_STEPS = 400;
/** With more days than this for each row, too few rows would have peers. */
const SPARSEST = 20;

/** The mean of the middle half, which one odd value in three or more does not sway. */
export function midmean(values: readonly number[]): number {
  const cut = Math.floor((values.length + 1) / 4);
  const middle = values.toSorted((a, b) => a - b).slice(cut, values.length - cut);
  return middle.reduce((total, value) => total + value, 0) / middle.length;
}

/** Some rows of a series as a table of means, with a line for each day and a slot for each time of day. Weekly rows get a line each. */
export class DayTable {
  /** The days in a line. */
  readonly days: 1 | 7;
  readonly firstDay: number;
  readonly lines: number;
  /** Each row's cell: its line times `slots`, plus its slot. */
  readonly cellOfRow: Int32Array;
  readonly cells: Float64Array;
  readonly counts: Int32Array;
  /** The lines that are no guide to what is usual. */
  readonly special: Uint8Array;

  /** Null where rows are further apart than a week, or too scattered. */
  static of(values: Float64Array, time: TimeAxis, span: Span, mostSlots = MOST_SLOTS): DayTable | null {
    const steps = differences(time.instants.subarray(span.first, span.first + SAMPLED_STEPS));
    const step = median(steps.filter((one) => one > 0));
    const days = (time.instants[span.last] - time.instants[span.first]) / DAY;
    const isWeekly = Math.round(step / DAY) === WEEK;
    if (!(isWeekly || step < 1.5 * DAY) || days > SPARSEST * (span.last - span.first)) return null;
    return new DayTable(values, time, span, isWeekly, clamp(Math.round(DAY / step), 1, mostSlots));
  }

  private constructor(
    values: Float64Array,
    time: TimeAxis,
    { first, last }: Span,
    isWeekly: boolean,
    readonly slots: number,
  ) {
    this.days = isWeekly ? WEEK : 1;
    // A week whose stamp closes it began six days before the day of its last moment.
    const back = isWeekly && time.closes ? WEEK - 1 : 0;
    const dayOf = (clock: number): number => Math.floor(clock / DAY) - back;
    this.firstDay = dayOf(periodClock(time, first));
    this.lines = this.lineOf(dayOf(periodClock(time, last))) + 1;
    this.special = new Uint8Array(this.lines);
    this.cellOfRow = new Int32Array(last - first + 1);
    this.counts = new Int32Array(this.lines * slots);
    const totals = new Float64Array(this.counts.length);
    for (let row = first; row <= last; row++) {
      const clock = periodClock(time, row);
      const line = clamp(this.lineOf(dayOf(clock)), 0, this.lines - 1);
      const cell = line * slots + Math.floor((sinceMidnight(clock) * slots) / DAY);
      this.cellOfRow[row - first] = cell;
      if (Number.isNaN(values[row])) continue;
      totals[cell] += values[row];
      this.counts[cell]++;
    }
    this.cells = totals.map((total, cell) => total / this.counts[cell]);
  }

  lineOf(day: number): number {
    return Math.floor((day - this.firstDay) / this.days);
  }

  actual(line: number): Float64Array {
    return this.cells.subarray(line * this.slots, (line + 1) * this.slots);
  }

  /** What each slot is on that weekday, by some of the nearest ordinary weeks. */
  usual(line: number, peers: number): Float64Array {
    const stride = WEEK / this.days;
    return new Float64Array(this.slots).map((_, slot) => {
      const found: number[] = [];
      const furthest = Math.max(line, this.lines - line);
      for (let away = stride; found.length < peers && away <= furthest; away += stride) {
        for (let other = line - away; other <= line + away; other += 2 * away) {
          const value = this.cells[other * this.slots + slot];
          if (this.special[other] === 0 && !Number.isNaN(value)) found.push(value);
        }
      }
      return midmean(found);
    });
  }

  /** The same for Sundays, where the rows have any. */
  atRest(line: number, peers: number, usual: Float64Array): Float64Array {
    const weekday = weekdayOfDay(this.firstDay + line);
    if (this.days > 1 || weekday === 0) return usual;
    const sundays = this.usual(weekday > 3 ? line + WEEK - weekday : line - weekday, peers);
    return sundays.map((value, slot) => (Number.isNaN(value) ? usual[slot] : value));
  }

  /** How far a line lies above what is usual: as a share of that, or else in some `unit`. NaN where that is unknown. */
  departure(line: number, peers: number, unit: number | null): number {
    const actual = this.actual(line);
    if (actual.every(Number.isNaN)) return NaN;
    const usual = this.usual(line, peers).map((value, slot) => value + 0 * actual[slot]);
    const size = unit ?? mean(usual);
    return size > 0 ? mean(actual.map((value, slot) => value - usual[slot])) / size : NaN;
  }
}
