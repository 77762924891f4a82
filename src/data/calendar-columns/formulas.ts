import { DAY, HOUR, isoWeekOf, MINUTE, sinceMidnight, weekdayOf } from "../calendar.ts";

/** The words, without accents, by which a heading or a prefix names each part of the calendar. */
const WORDS = {
  year: "year yr yy yyyy fy cy gj jahr geschaftsjahr annee ano anio anno jaar ar rok год 年",
  half: "half halbjahr semester semestre",
  quarter: "quarter qtr q fq quartal trimestre kwartaal kvartal квартал",
  season: "season saison jahreszeit estacion temporada stagione estacao seizoen",
  month:
    "month mnth mon mo mm monat mois mes mese maand manad maned miesiac месяц 月 period periode periodo yearmonth yyyymm",
  week: "week wk w cw kw woche kalenderwoche semaine semana settimana vecka uge uke неделя yearweek weeknum weekofyear",
  day: "day dd dom doy yday tag jour dia giorno dag день 日 dayofyear dayofmonth",
  weekday: "weekday dow wday day dayofweek dayname wochentag tag jour dia giorno dag weekdag veckodag день",
  weekend:
    "weekend wochenende weekday workday workingday working business werktag arbeitstag ouvre laborable",
  hour: "hour hr hh he stunde heure hora ora uur час",
  minute: "minute minuto minuut",
  fiscal: "fiscal financial fy fq gj geschaftsjahr exercice",
};
export type Part = keyof typeof WORDS;

const PARTS_BY_WORD = new Map<string, Part[]>();
for (const part of Object.keys(WORDS) as Part[]) {
  for (const word of WORDS[part].split(" "))
    PARTS_BY_WORD.set(word, [...(PARTS_BY_WORD.get(word) ?? []), part]);
}

/** The parts of the calendar that a heading mentions. A rate or a unit, as in "km per day" or "load (kW)", is none. */
export function partsNamed(heading: string): Set<Part> {
  const words = heading
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/(?:(?<!\p{L})(?:per|pro|par|por)(?!\p{L})|[([]).*/u, "")
    .split(/\P{L}+/u)
    .filter(Boolean);
  const telling = words.length > 1 ? words.filter((word) => !/^(?:k?w|q|mm|hr|he)$/.test(word)) : words;
  return new Set(telling.flatMap((word) => PARTS_BY_WORD.get(word) ?? []));
}

/** A row's time, taken apart. Months count from 1, and weekdays from 0 for Sunday. */
export type Stamp = ReturnType<typeof stampOf>;

/** `within` is the time on the local clock that decides the row's day. */
export function stampOf(instant: number, wall: number, within: number) {
  const date = new Date(within);
  const year = date.getUTCFullYear();
  return {
    instant,
    wall,
    year,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    dayOfYear: Math.floor((within - Date.UTC(year, 0, 1)) / DAY) + 1,
    weekday: weekdayOf(within),
    iso: isoWeekOf(within),
    clock: sinceMidnight(wall),
  };
}

export interface Formula {
  readonly part: Part | null;
  of(stamp: Stamp): number;
  /** Whether its values are too particular to be met by chance, as a year's are. */
  readonly isTelling?: boolean;
  /** Whether it is one of so many variants that some would fit any number that stays the same. */
  readonly isVariant?: boolean;
  /** Whether its column may be ahead or behind by a fixed amount. */
  readonly shifts?: boolean;
}

const plain = (part: Part, ...all: Formula["of"][]): Formula[] => all.map((of) => ({ part, of }));
const telling = (part: Part | null, ...all: Formula["of"][]): Formula[] =>
  all.map((of) => ({ part, of, isTelling: true }));

/** The year, and its parts, where it starts in a month. */
function yearFrom(start: number): Formula[] {
  const month = (stamp: Stamp) => ((stamp.month - start + 12) % 12) + 1;
  const quarter = (stamp: Stamp) => Math.ceil(month(stamp) / 3);
  const opening = (stamp: Stamp) => stamp.year - Number(stamp.month < start);
  const years = start === 1 ? [opening] : [(stamp: Stamp) => opening(stamp) + 1, opening];
  return [
    ...years.flatMap((year) => [
      ...telling("year", year),
      ...plain("year", (stamp) => year(stamp) % 100),
      ...telling("month", (stamp) => 100 * year(stamp) + month(stamp)),
      ...telling("quarter", (stamp) => 10 * year(stamp) + quarter(stamp)),
    ]),
    ...plain("month", month),
    ...plain("quarter", quarter),
    ...plain("half", (stamp) => Math.ceil(month(stamp) / 6)),
  ].map((formula) => ({ ...formula, isVariant: start > 1 }));
}

/** Weeks that start on a weekday: with week 1 holding New Year's Day, and with week 1 the first that is whole. */
function weeksFrom(first: number): Formula[] {
  const start = ({ dayOfYear, weekday }: Stamp) => dayOfYear - ((weekday - first + 7) % 7);
  return plain(
    "week",
    (stamp) => Math.floor((start(stamp) + 12) / 7),
    (stamp) => Math.floor((start(stamp) + 6) / 7),
  );
}

/** From 0 for the northern winter: by whole months, and by solstices and equinoxes. */
export const SEASONS: readonly Formula["of"][] = [
  ({ month }) => Math.floor(month / 3) % 4,
  ({ month, day }) => [321, 621, 923, 1221].filter((start) => 100 * month + day >= start).length % 4,
];

const isWeekend = ({ weekday }: Stamp) => Number(weekday % 6 === 0);
const hourOf = ({ clock }: Stamp) => Math.floor(clock / HOUR);

/** The likelier come first, since a short file fits several. */
export const FORMULAS: readonly Formula[] = [
  ...yearFrom(1),
  ...telling("year", ({ iso }) => iso.year),
  ...telling("week", ({ iso }) => 100 * iso.year + iso.week),
  ...telling("day", ({ year, month, day }) => 10_000 * year + 100 * month + day),
  ...plain("week", ({ iso }) => iso.week),
  ...[0, 1].flatMap(weeksFrom),
  ...plain("week", ({ dayOfYear }) => Math.ceil(dayOfYear / 7)),
  ...plain("week", ({ day }) => Math.ceil(day / 7)),
  ...plain("day", ({ day }) => day),
  ...plain("day", ({ dayOfYear }) => dayOfYear),
  ...[1, 0, 6].flatMap((first) =>
    [0, 1].flatMap((base) => plain("weekday", ({ weekday }) => ((weekday - first + 7) % 7) + base)),
  ),
  ...plain("weekend", isWeekend, (stamp) => 1 - isWeekend(stamp)),
  ...plain("hour", hourOf, (stamp) => hourOf(stamp) + 1),
  ...plain("minute", ({ clock }) => Math.floor(clock / MINUTE) % 60),
  ...SEASONS.flatMap((season) => plain("season", (stamp) => season(stamp) + 1, season)),
  ...[7, 4, 10, 2, 9, 3, 6, 11, 12, 5, 8].flatMap(yearFrom),
  { part: "month", of: ({ month }) => month - 1, isVariant: true },
  { part: "year", of: ({ year }) => year, shifts: true },
  ...[1000, 1].map((unit) => ({ part: null, of: ({ instant }: Stamp) => instant / unit, shifts: true })),
];

/** Parts of the time that come round again, the shorter cycles first. */
export const CYCLES: readonly { readonly parts: readonly Part[]; of(stamp: Stamp): number }[] = [
  { parts: ["hour"], of: ({ clock }) => clock },
  { parts: ["weekday", "weekend"], of: ({ weekday }) => weekday },
  { parts: ["month", "quarter", "half", "season"], of: ({ month }) => month },
  { parts: [], of: ({ day }) => day },
  { parts: [], of: ({ weekday, clock }) => weekday * DAY + clock },
  { parts: ["season"], of: ({ month, day }) => 31 * month + day },
];
