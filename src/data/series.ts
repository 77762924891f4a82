import { DAY } from "./calendar.ts";
import type { AxisCalendar, SpecialDay } from "./calendars/settings.ts";
import type { SeriesKind } from "./kinds/kind.ts";
import type { Numbering } from "./numbering.ts";
import type { Span } from "./spans.ts";

/** When each row of a series happened, earliest first. Repeated stamps keep the file's order. */
export interface TimeAxis {
  /** Milliseconds since 1970. Times that the file gives without an offset are counted as if in UTC. */
  readonly instants: Float64Array;
  /** Each row's minutes east of UTC, or null where the file implies no offset. */
  readonly offsets: Int16Array | null;
  /** Whether each stamp is the end of its row's interval, so that midnight belongs to the day before. */
  readonly closes?: boolean;
  /** Set on days or longer rows that were made of rows whose stamps close, as those of their parts then do. */
  readonly partsClose?: boolean;
  /** Where the rows are periods of a calendar other than the civil one and ISO's weeks. */
  readonly numbering?: Numbering;
  /** In a typical year: for January to December, how many years later the file dates that month. */
  readonly yearShifts?: readonly number[];
  /** What the edit list says of its calendar, from which the next two follow. */
  readonly calendar?: AxisCalendar;
  /** Each row's minutes east of UTC in the calendar's zone. `offsets` stay those of the stamps. */
  readonly local?: Int16Array;
  /** In order of date, from a year before its first row to a year after its last. */
  readonly days?: readonly SpecialDay[];
}

/** One editable column in time order. Plain data, so that it can pass between threads. */
export interface Series {
  /** Unique within its table. */
  readonly name: string;
  /** NaN marks a missing cell. */
  readonly values: Float64Array;
  /** The column's precision: any multiple of 10^-decimals can be written, and reads back as itself. */
  readonly decimals: number;
  readonly time: TimeAxis | null;
  /** The text of each column that is the same on all its rows, by that column's name. */
  readonly labels?: Readonly<Record<string, string>>;
  /** In a long table, the column that holds its values. */
  readonly measure?: string;
  /** Of a group's sum: how many series it adds up. */
  readonly addends?: number;
  /** As the reader guessed it, or an edit list says. */
  readonly kind?: SeriesKind;
  /** Only where absent rows were inserted: for each of the other rows, ascending, its index now. */
  readonly ownRows?: Int32Array;
  /** Only where rows were appended: how many of the last rows those are. */
  readonly appended?: number;
  /** Of those, counted from the first, the ones that its latest extension is for. */
  readonly extension?: Span;
  /** Only where rows were added to a series that measures nothing: what gave them their values. */
  readonly given?: "calendar" | "constant";
  /** Only where the grid was replaced. */
  readonly laid?: Laid;
}

/** The rows that a series had when its grid was last replaced. */
export interface Laid {
  readonly instants: Float64Array;
  /** The file's own values there. */
  readonly values: Float64Array;
  /** For each, the earliest and latest time of the file that it came from; NaN if that is none of the file's. */
  readonly from: Float64Array;
  readonly to: Float64Array;
}

/** The time on the local clock at a row, as milliseconds that format correctly in UTC. */
export function wallClock(time: TimeAxis, row: number): number {
  return time.local ? time.instants[row] + time.local[row] * 60_000 : stampClock(time, row);
}

/** The same on the clock of the file's stamps, whatever zone the calendar names. */
export function stampClock(time: TimeAxis, row: number): number {
  return time.instants[row] + (time.offsets ? time.offsets[row] * 60_000 : 0);
}

/** A time on the local clock within a row's interval. It decides which day, week, month or year the row is in. */
export function periodClock(time: TimeAxis, row: number): number {
  return wallClock(time, row) - (time.closes ? 1 : 0);
}

/** The day that a row belongs to, counted from 1 January 1970. */
export function periodDay(time: TimeAxis, row: number): number {
  return Math.floor(periodClock(time, row) / DAY);
}

/** A row's offset from UTC as ISO writes it, such as "+02:00"; empty where the file implies none. */
export function isoOffset(time: TimeAxis, row: number): string {
  const offsets = time.local ?? time.offsets;
  if (!offsets) return "";
  const minutes = Math.abs(offsets[row]);
  const twoDigits = (part: number): string => String(part).padStart(2, "0");
  return `${offsets[row] < 0 ? "-" : "+"}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}

/** Whether two lists of series hold the same values at the same times. */
export function sameSeries(a: readonly Series[], b: readonly Series[]): boolean {
  const same = ({ values, time }: Series, i: number) =>
    sameNumbers(values, b[i].values) &&
    sameNumbers(time?.instants, b[i].time?.instants) &&
    sameNumbers(time?.offsets, b[i].time?.offsets);
  return a.length === b.length && a.every(same);
}

type Numbers = Float64Array | Int16Array | null | undefined;

export function sameNumbers(a: Numbers, b: Numbers): boolean {
  if (!a || !b) return !a && !b;
  return a.length === b.length && a.every((value, i) => Object.is(value, b[i]));
}

/** The first of the rows that were appended; the series' length if there are none. */
export function firstNewRow({ values, appended = 0 }: Series): number {
  return values.length - appended;
}

export function byName(a: Series, b: Series): number {
  return Number(a.name > b.name) - Number(a.name < b.name);
}

/** Keys for a series' own randomness. Columns that shared their noise would move together for no reason. */
export function nameKeys({ name }: Series): number[] {
  return Array.from(name, (letter) => letter.charCodeAt(0));
}
