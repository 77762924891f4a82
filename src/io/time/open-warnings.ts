import type { CalendarSettings } from "../../data/calendars/settings.ts";

export const NAME_THE_ZONE = "Name the time zone in the calendar to settle it.";
export const LOOKS_CLOSING = "The times run from one step after midnight to midnight";

/** The reader's warnings, without those that a list's calendar settles. */
export function openWarnings(warnings: readonly string[], { zone, stamps }: CalendarSettings = {}): string[] {
  return warnings.filter(
    (one) => !(zone && one.includes(NAME_THE_ZONE)) && !(stamps && one.includes(LOOKS_CLOSING)),
  );
}
