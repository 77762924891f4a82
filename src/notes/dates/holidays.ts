import { DAY, dateAt, weekdayOf } from "../../data/calendar.ts";

/** Each name's pattern, and its midnight in a given year. */
export const HOLIDAYS: readonly (readonly [name: string, inYear: (year: number) => number])[] = [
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
  ["easter saturday", (year) => easter(year) - DAY],
  ["easter (?:sunday|day)", easter],
  ["easter monday", (year) => easter(year) + DAY],
  ["thanksgiving day|(?<=on )thanksgiving", thanksgiving],
  ["black friday", (year) => thanksgiving(year) + DAY],
  ["cyber monday", (year) => thanksgiving(year) + 4 * DAY],
];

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
