// Holidays that a column of the file marks, and how they go on where it has no rows.
import { groupBy } from "../../math/vector.ts";
import { DAY } from "../calendar.ts";
import { bestPlace, holidaysIn } from "./holidays.ts";
import type { MarkedHolidays, SpecialDay } from "./settings.ts";
import { isWeekend, weekdayOfDay, yearlyNames, yearOfDay } from "./yearly-names.ts";

/** For each day that a column speaks of: its holiday's name, "" for one without a name, or null for an ordinary day. */
export type Marks = ReadonlyMap<number, string | null>;

/** A place is taken to be the column's if they agree this well. */
const LEAST_AGREEMENT = 0.6;
const LEAST_MARKS = 2;

const markedIn = (marks: Marks): number[] => [...marks.keys()].filter((day) => marks.get(day) !== null);

/** The F-score of some holidays against a column, on the days that it speaks of in their years. Columns often leave weekends unmarked. */
export function agreement(marks: Marks, days: readonly SpecialDay[], years: readonly number[]): number {
  const marked = markedIn(marks).filter((day) => years.includes(yearOfDay(day)));
  const theirs = [...new Set(days.map(({ day }) => day))].filter((day) => marks.has(day));
  const shared = theirs.filter((day) => marks.get(day) !== null).length;
  const extra = theirs.filter((day) => marks.get(day) === null && !isWeekend(day)).length;
  return shared < LEAST_MARKS ? 0 : (2 * shared) / (marked.length + shared + extra);
}

/** The country or region whose holidays a column marks, if any. */
export async function placeMarked(marks: Marks): Promise<string | undefined> {
  const best = await bestPlace(markedIn(marks), (days, years) => agreement(marks, days, years), 0.01);
  return best && best.score >= LEAST_AGREEMENT ? best.place : undefined;
}

/** The `likely` place must have been loaded. A column that marks nothing follows none. */
export function learnMarked(marks: Marks, likely: string | undefined): MarkedHolidays {
  const place = markedIn(marks).length > 0 ? likely : undefined;
  const spoken = [...marks.keys()].sort((a, b) => a - b);
  const [first, last] = [spoken[0], spoken[spoken.length - 1]];
  const weekends = markedIn(marks).some(isWeekend);
  const tells = (day: number): boolean => marks.has(day) && (weekends || !isWeekend(day));
  const names = new Map<number, string>();

  const official: SpecialDay[] = [];
  for (let year = yearOfDay(first); place && year <= yearOfDay(last); year++)
    official.push(...holidaysIn(place, year));
  const shiftFrom = (weekday: number, ...choices: number[]): number => {
    // Easter Saturday is not kept on Good Friday.
    const standsAlone = ({ day, name }: SpecialDay): boolean =>
      official.every((other) => Math.abs(other.day - day) > 2 || other.name.startsWith(name));
    const passed = official.filter(
      (one) => weekdayOfDay(one.day) === weekday && marks.get(one.day) === null && standsAlone(one),
    );
    const isBorneOut = (shift: number): boolean =>
      2 * passed.filter(({ day }) => typeof marks.get(day + shift) === "string").length >=
      Math.max(1, passed.length);
    return choices.find(isBorneOut) ?? 0;
  };
  const shifts = [shiftFrom(6, -1, 2), shiftFrom(0, 1)] as const;
  const theirs = observed(official, shifts);
  const renamed = [...groupBy(theirs, ({ name }) => name)].flatMap(
    ([name, own]): [string, string | null][] => {
      const seen = own.map(({ day }) => day).filter(tells);
      const marked = seen.filter((day) => marks.get(day) !== null);
      if (2 * marked.length <= seen.length) return seen.length > 0 ? [[name, null]] : [];
      for (const day of marked) names.set(day, marks.get(day) || name);
      return [[name, marks.get(marked[0]) || name]];
    },
  );

  const byRule = groupBy(
    spoken.filter(tells).flatMap((day) => yearlyNames(day).map((rule) => ({ day, rule }))),
    ({ rule }) => rule,
  );
  const rules: [string, string][] = [];
  for (const day of markedIn(marks)) {
    if (names.has(day)) continue;
    const daysOf = (rule: string): number[] => (byRule.get(rule) ?? []).map((one) => one.day);
    // Seen only once, a Monday is likelier to keep its weekday than its date.
    const [date, ...others] = yearlyNames(day);
    const [rule] = (weekdayOfDay(day) === 1 ? [...others, date] : [date, ...others])
      .filter((one) => daysOf(one).every((other) => marks.get(other) !== null))
      .sort((a, b) => daysOf(b).length - daysOf(a).length);
    const name = marks.get(day) || (rule ?? "Holiday");
    for (const other of rule ? daysOf(rule) : [day]) names.set(other, marks.get(other) || name);
    if (rule) rules.push([rule, name]);
  }

  const beyond: MarkedHolidays = {
    first: Infinity,
    last: -Infinity,
    days: [],
    place,
    renamed,
    rules,
    weekends,
    shifts,
  };
  const days = [
    ...[...names].map(([day, name]) => ({ day, name, holiday: true })),
    ...markedHolidays(beyond, yearOfDay(first), yearOfDay(last)).filter(
      ({ day }) => day > first && day < last && !marks.has(day),
    ),
  ];
  return { ...beyond, first, last, days };
}

/** A column's own holidays, and beyond its ends those of its place and its rules, in some years. */
export function markedHolidays(marked: MarkedHolidays, firstYear: number, lastYear: number): SpecialDay[] {
  const { first, last, place, weekends } = marked;
  const [renamed, rules] = [new Map(marked.renamed), new Map(marked.rules)];
  const found = new Map<number, string>();
  for (let year = firstYear; year <= lastYear; year++) {
    for (let day = Date.UTC(year, 0) / DAY; rules.size > 0 && yearOfDay(day) === year; day++) {
      const name = yearlyNames(day)
        .map((rule) => rules.get(rule))
        .find(Boolean);
      if (name) found.set(day, name);
    }
    for (const { day, name } of place ? observed(holidaysIn(place, year), marked.shifts) : [])
      if (renamed.get(name) !== null) found.set(day, renamed.get(name) ?? name);
  }
  const beyond = [...found].filter(([day]) => (day < first || day > last) && (weekends || !isWeekend(day)));
  return [...marked.days, ...beyond.map(([day, name]) => ({ day, name, holiday: true }))];
}

/** Holidays on the days that they are kept on. One that moves takes the place of its official substitute. */
function observed(days: readonly SpecialDay[], [saturday, sunday]: MarkedHolidays["shifts"]): SpecialDay[] {
  const kept = new Map<number, SpecialDay>();
  for (const one of days.toSorted((a, b) => Number(isWeekend(a.day)) - Number(isWeekend(b.day)))) {
    const day = one.day + (isWeekend(one.day) ? (weekdayOfDay(one.day) === 0 ? sunday : saturday) : 0);
    kept.set(day, { ...one, day });
  }
  return [...kept.values()];
}
