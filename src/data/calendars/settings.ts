/** What an edit list says of the calendar that its file's rows follow. */
export interface CalendarSettings {
  /** An IANA time zone. Stamps without an offset are taken to be on its clock already. */
  readonly zone?: string;
  /** An ISO 3166 country or region, whose public holidays count. */
  readonly holidays?: string;
  /** A column of the file that marks holidays. */
  readonly holidayColumn?: string;
  /** The month, from 1, in which years start. */
  readonly yearStart?: number;
  readonly stamps?: "start" | "end";
  readonly events?: readonly CalendarEvent[];
}

export interface CalendarEvent {
  readonly name: string;
  /** ISO dates. */
  readonly dates: readonly string[];
  /** Whether its days count as holidays too. */
  readonly holiday?: boolean;
}

/** A holiday, or a day of an event. One date may have several. */
export interface SpecialDay {
  /** Counted from 1 January 1970, on the local clock. */
  readonly day: number;
  readonly name: string;
  readonly holiday: boolean;
}

/** The holidays that a column marks from its `first` day to its `last`, and how they go on beyond those. */
export interface MarkedHolidays {
  readonly first: number;
  readonly last: number;
  readonly days: readonly SpecialDay[];
  /** The country or region that they match, and the column's name for each of its holidays; null for one that it ignores. */
  readonly place?: string;
  readonly renamed: readonly (readonly [string, string | null])[];
  /** The others that come every year: one of `yearlyNames`, and the holiday's name. */
  readonly rules: readonly (readonly [string, string])[];
  /** Whether it marks those that fall on a weekend. */
  readonly weekends: boolean;
  /** By how many days it moves the place's holidays that fall on a Saturday, and on a Sunday. */
  readonly shifts: readonly [number, number];
}

/** A list's calendar on one axis, with what was read from its `holidayColumn`. */
export interface AxisCalendar extends CalendarSettings {
  readonly marked?: MarkedHolidays;
}
