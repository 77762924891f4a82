import { DAY, HOUR, sinceMidnight } from "../../../data/calendar.ts";
import { SERIAL_ORIGIN } from "../../time/numeric-time.ts";
import { splitStamp } from "../../time/stamp.ts";
import type { Format } from "./formats.ts";

/** The year from which a workbook counts its days. */
export type DateSystem = 1900 | 1904;

const ORIGINS = { 1900: SERIAL_ORIGIN, 1904: Date.UTC(1904, 0, 1) };
/** Spreadsheets count a 29 February 1900, which never was. */
const FALSE_LEAP_DAY = 60;
/** Milliseconds by which a column of =A1+1/24 strays from the whole second. */
const DRIFT = 5;

/** A serial number of days as an ISO date, time of day or both; null if no calendar reaches it. */
export function spellSerial(serial: number, format: Format, system: DateSystem): string | null {
  if (serial < -300_000 || serial >= 2_900_000) return null;
  const second = 1000 * Math.round((serial * DAY) / 1000);
  const exact = Math.round(serial * DAY);
  const elapsed = !format.precise && Math.abs(exact - second) <= DRIFT ? second : exact;
  const days = Math.floor(elapsed / DAY);
  const isEarly = system === 1900 && days >= 0 && days < FALSE_LEAP_DAY;
  const iso = new Date(ORIGINS[system] + elapsed + (isEarly ? DAY : 0)).toISOString();
  const clock = iso.slice(11, format.precise || elapsed % 1000 !== 0 ? 23 : 19);
  if (format.kind === "duration") {
    return elapsed < 0 ? null : String(Math.floor(elapsed / HOUR)).padStart(2, "0") + clock.slice(2);
  }
  // Times of day that were filled down run past 1, but never reach a date that anyone means.
  if (format.kind === "clock" && days >= 0 && days < 366) return elapsed === DAY ? "24:00:00" : clock;
  if (system === 1900 && days === 0) return clock;
  const date = system === 1900 && days === FALSE_LEAP_DAY ? "1900-02-29" : iso.slice(0, 10);
  return format.kind === "date" && sinceMidnight(elapsed) === 0 ? date : `${date} ${clock}${format.zone}`;
}

/** The serial of a time on the local clock; NaN before the days on which all spreadsheets agree. */
export function serialAt(wall: number, system: DateSystem): number {
  const serial = (wall - ORIGINS[system]) / DAY;
  return serial >= (system === 1900 ? FALSE_LEAP_DAY + 1 : 0) ? serial : Number.NaN;
}

/** Undoes `spellSerial`; NaN for other text. */
export function serialOf(text: string, system: DateSystem): number {
  const { date, clock } = splitStamp(text);
  if (date === "") return clock / DAY;
  return /^\d{4}-\d\d-\d\d$/.test(date) ? serialAt(Date.parse(date) + clock, system) : Number.NaN;
}
