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

interface CalendarEvent {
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
