import { DAY, dateAt } from "../../src/data/calendar.ts";
import { CLOCK } from "../../src/data/calendars/when.ts";
import type { TimeAxis } from "../../src/data/series.ts";
import { periodDay } from "../../src/data/series.ts";
import { rowsIn, type Subset } from "../../src/data/spans.ts";
import { InputError } from "../../src/errors.ts";
import { LIMITS } from "../../src/limits.ts";
import { quoted } from "../../src/phrases.ts";
import { typedPosition } from "../controls/typing.ts";

/** Such as "17-21", "7:30 to 9" or "5pm-9pm". */
export function typedHours(text: string): [string, string] {
  const ends = text.split(/\s*(?:[-–—]|to)\s*/i).map((end) => {
    const [, hour, minutes = "00", half] = /^(\d\d?)(?:[:.](\d\d))?\s*([ap]m)?$/i.exec(end) ?? [];
    const hours =
      half && Number(hour) <= 12 ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
    return { clock: `${String(hours).padStart(2, "0")}:${minutes}`, half };
  });
  // "5-9pm" could start in the morning or the evening.
  if (ends.length === 2 && ends.every(({ clock }) => CLOCK.test(clock)) && !ends[0].half === !ends[1].half)
    return [ends[0].clock, ends[1].clock];
  throw new InputError("Type a start and an end, such as 17-21, 7:30-9 or 5pm-9pm.");
}

const isoDate = (day: number): string => new Date(day * DAY).toISOString().slice(0, 10);

/** Dates, and runs of them such as "2024-11-29 to 2024-12-02", as ISO dates in order. */
export function typedDates(text: string): string[] {
  const days = new Set<number>();
  // A comma before a bare year is part of its date, as in "Nov 29, 2024".
  for (const item of text.split(/[;\n\t]|,(?!\s*\d{4}\s*(?:$|[,;\n\t]|to\b|–))/)) {
    if (!item.trim()) continue;
    const [first, last = first, ...rest] = item.split(/\s+(?:to|-)\s+|–/).map((end) => typedDay(end.trim()));
    if (last < first || rest.length > 0)
      throw new InputError(`${quoted(item.trim())} is no run of days. Give its first day, then its last.`);
    for (let day = first; day <= last; day++) days.add(day);
  }
  if (days.size === 0) throw new InputError("Give at least one date, such as 2024-11-29.");
  if (days.size > LIMITS.edits) throw new InputError(`An event can have ${LIMITS.edits} days at most.`);
  return [...days].sort((a, b) => a - b).map(isoDate);
}

function typedDay(text: string): number {
  const [, year, month, day] =
    /^(\d{4})-(\d\d)-(\d\d)(?:T00:00(?::00)?)?$/.exec(`${typedPosition(text, true)}`) ?? [];
  const midnight = dateAt(Number(year), Number(month), Number(day));
  if (Number.isNaN(midnight)) throw new InputError(`${quoted(text)} is not a day. Type one as 2024-11-29.`);
  return midnight / DAY;
}

/** The days on which some rows lie, on the local clock. */
export function datesOf(time: TimeAxis, rows: Subset): string[] {
  return [...new Set(rowsIn(rows).map((row) => periodDay(time, row)))].map(isoDate);
}

/** ISO dates as `typedDates` reads them, with each run of days in short. */
export function asTypedDates(dates: readonly string[]): string {
  const runs: string[][] = [];
  for (const date of dates.toSorted()) {
    const run = runs.at(-1);
    if (run && Date.parse(date) - Date.parse(run[run.length - 1]) <= DAY) run[1] = date;
    else runs.push([date]);
  }
  return runs.map((run) => run.join(" to ")).join(", ");
}
