// Which days may be special, and which of them are alike.
import { DAY } from "../../data/calendar.ts";
import type { SpecialDay } from "../../data/calendars/settings.ts";
import { weekdayOfDay, yearlyNames } from "../../data/calendars/yearly-names.ts";
import type { DayTable } from "./day-table.ts";

/** One line's part in an occasion. All lines of one `name` share an effect, and the names of a `family` lend to one another. */
export interface Occasion {
  readonly line: number;
  readonly name: string;
  readonly family: string;
  /** Whether it is only near a holiday or an event, and so likelier to be ordinary. */
  readonly nearby: boolean;
}

/** The days, as 100·month + day, from and to which a year's end is slack wherever it has a holiday. */
const YEAR_END = { from: 1222, to: 103 };

/** The days of a long event after this many are alike. */
const MOST_PLACES = 4;

function monthAndDay(day: number): number {
  const date = new Date(day * DAY);
  return 100 * (date.getUTCMonth() + 1) + date.getUTCDate();
}

/** The calendar's days, then those that `recur`, then the days around the calendar's. A line takes only the first sort that it has. */
export function occasionsIn(
  table: DayTable,
  listed: readonly SpecialDay[],
  recur: (taken: ReadonlySet<number>) => Occasion[],
): Occasion[] {
  const days = underFirstNames(listed);
  const all = new Map<string, Occasion>();
  const taken = new Set<number>();
  const add = (occasions: readonly Occasion[]): void => {
    const free = occasions.filter(({ line }) => line >= 0 && line < table.lines && !taken.has(line));
    for (const one of free) {
      all.set(`${one.line} ${one.name}`, one);
      taken.add(one.line);
    }
  };
  // The second day of a holiday need not be like its first.
  const places = new Map<string, number>();
  for (const { day, name } of table.days > 1 ? [] : days)
    places.set(`${day} ${name}`, Math.min(MOST_PLACES, (places.get(`${day - 1} ${name}`) ?? 0) + 1));
  const named = days.map(({ day, name, holiday }) => ({
    line: table.lineOf(day),
    name: `${holiday ? "holiday" : "event"} ${places.get(`${day} ${name}`)} ${name}`,
    family: holiday ? "holidays" : `event ${name}`,
    nearby: false,
  }));
  const beside = (shift: number, from = named): Occasion[] =>
    from.map(({ line, name, family }) => ({
      line: line + shift,
      name: `${shift} ${name}`,
      family: `${shift} ${family}`,
      nearby: true,
    }));
  add(named);
  if (table.days > 1) {
    add([...beside(-1), ...beside(1)]);
    return [...all.values()];
  }
  const holidays = named.filter((_, i) => days[i].holiday);
  const weekday = ({ line }: Occasion): number => weekdayOfDay(table.firstDay + line);
  const isYearEnd = ({ line }: Occasion): boolean => {
    const date = monthAndDay(table.firstDay + line);
    return date >= YEAR_END.from || date <= YEAR_END.to;
  };
  const atYearEnd = holidays.filter(isYearEnd);
  add(
    Array.from({ length: 25 }, (_, i) => beside(i - 12, atYearEnd))
      .flat()
      .filter(isYearEnd)
      .map((one) => ({ ...one, name: `${monthAndDay(table.firstDay + one.line)}`, family: "year's end" })),
  );
  const bridges = [
    ...beside(-1, holidays).filter((one) => weekday(one) === 1),
    ...beside(1, holidays).filter((one) => weekday(one) === 5),
  ];
  add(bridges.map((one) => ({ ...one, name: `bridge ${one.name}`, family: "bridges" })));
  add(recur(taken));
  add([...beside(-1), ...beside(1)]);
  add([...beside(-2), ...beside(2)]);
  return [...all.values()];
}

/** A holiday that starts on the day of one that ended the year before was only renamed, and keeps its past. */
function underFirstNames(days: readonly SpecialDay[]): SpecialDay[] {
  const holidays = days.filter(({ holiday }) => holiday);
  const lasts = new Map(holidays.map(({ name, day }) => [name, day]));
  const firstNames = new Map<string, string>();
  for (const { name, day } of holidays) {
    if (firstNames.has(name)) continue;
    const [former] =
      [...lasts].find(
        ([, last]) =>
          Math.abs(day - last - 365) < 7 && yearlyNames(last).some((one) => yearlyNames(day).includes(one)),
      ) ?? [];
    firstNames.set(name, (former && firstNames.get(former)) ?? name);
  }
  return days.map((one) => (one.holiday ? { ...one, name: firstNames.get(one.name) ?? one.name } : one));
}
