import { DAY, dateAt, weekdayOf } from "../../data/calendar.ts";
import type { TimeAxis } from "../../data/series.ts";
import { daysFrom, type When, yearly } from "./when.ts";

/** Each name's pattern, its midnight in a given year, and its days if there are several. */
export const HOLIDAYS: readonly (readonly [name: string, inYear: (year: number) => number, days?: number])[] =
  [
    ["(?:christmas|xmas) eve", (year) => dateAt(year, 12, 24)],
    ["(?:christmas|xmas) day", (year) => dateAt(year, 12, 25)],
    // "Christmas market" names no day.
    [
      "(?<=(?:on|until|till|before|after|from|to) )(?:christmas|xmas)(?! (?!to |until |and )[a-z])",
      (year) => dateAt(year, 12, 25),
    ],
    ["boxing day", (year) => dateAt(year, 12, 26)],
    ["new year'?s? eve", (year) => dateAt(year, 12, 31)],
    ["new year'?s? day", (year) => dateAt(year, 1, 1)],
    ["valentine'?s day", (year) => dateAt(year, 2, 14)],
    ["may day", (year) => dateAt(year, 5, 1)],
    ["(?<=on )hallowe'?en", (year) => dateAt(year, 10, 31)],
    ["good friday", (year) => easter(year) - 2 * DAY],
    ["(?:the )?easter weekend", (year) => easter(year) - 2 * DAY, 4],
    ["easter saturday", (year) => easter(year) - DAY],
    ["easter (?:sunday|day)", easter],
    ["easter monday", (year) => easter(year) + DAY],
    ["thanksgiving day|(?<=on )thanksgiving", thanksgiving],
    ["black friday", (year) => thanksgiving(year) + DAY],
    ["cyber monday", (year) => thanksgiving(year) + 4 * DAY],
  ];

/** The source of a pattern for a name from a calendar, in a note's plain text. */
export function namePattern(name: string): string {
  return name
    .replace(/[A-Z]/g, (letter) => letter.toLowerCase())
    .replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")
    .replace(/['‘’]/g, "'?");
}

/** The calendar's own holiday whose name stands at a place in the text. A year has its first run of days. */
export function holidayAt(
  text: string,
  at: number,
  time: TimeAxis | undefined,
): { when: When; end: number } | null {
  const days = time?.days ?? [];
  const events = new Set(time?.calendar?.events?.map(({ name }) => name));
  const names = [...new Set(days.map(({ name }) => name))].filter(
    (name) => !events.has(name) && name[0]?.toLowerCase() === text[at],
  );
  for (const name of names.sort((a, b) => b.length - a.length)) {
    const match = new RegExp(`^${namePattern(name)}(?![a-z\\d])`).exec(text.slice(at));
    if (!match) continue;
    const own = days.filter((one) => one.name === name).map(({ day }) => day * DAY);
    const when = yearly((year) => {
      const [start = NaN, ...rest] = own.filter((day) => new Date(day).getUTCFullYear() === year);
      return daysFrom(start, 1 + rest.filter((day, i) => day === start + (i + 1) * DAY).length);
    });
    return { when, end: at + match[0].length };
  }
  return null;
}

/** The fourth Thursday of November, as in the United States. */
function thanksgiving(year: number): number {
  const earliest = dateAt(year, 11, 22);
  return earliest + ((11 - weekdayOf(earliest)) % 7) * DAY;
}

/** The Sunday after the Gregorian calendar's paschal full moon. */
function easter(year: number): number {
  const [golden, century] = [year % 19, Math.floor(year / 100)];
  const drift = century - Math.floor(century / 4) - Math.floor((8 * century + 13) / 25);
  const days = (19 * golden + 15 + drift) % 30;
  const fullMoon =
    dateAt(year, 3, 21) + (days === 29 || (days === 28 && golden > 10) ? days - 1 : days) * DAY;
  return fullMoon + (7 - weekdayOf(fullMoon)) * DAY;
}
