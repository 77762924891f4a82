// Days and hours that come round: "on Sundays", "weekday evenings", "except on holidays".
import { DAY, daysAfterMonday, HOUR, sinceMidnight } from "../../data/calendar.ts";
import type { When as Filter } from "../../data/calendars/when.ts";
import { WEEKDAYS } from "../../data/calendars/when.ts";
import { periodStart } from "../../data/periods.ts";
import { source } from "../words/patterns.ts";
import { hoursBetween, rankedPart, sinceMidnightOf } from "./calendar-parts.ts";
import { phraseAt } from "./date-phrases.ts";
import type { DateContext } from "./date-terms.ts";
import { CLOCK, MONTH_NAME, matchAt, RANK, rankOf, textBefore, WEEKDAY } from "./date-terms.ts";
import type { Cut } from "./dates.ts";
import { namePattern } from "./holidays.ts";
import { occurrences, partsOf } from "./when.ts";

export interface Recurrence {
  readonly cuts: readonly Cut[];
  holds(clock: number): boolean;
  readonly hasDays: boolean;
  readonly hasHours: boolean;
  /** Whether it is only hours that could as well belong to one date, as "9am–5pm" could. */
  readonly mayBeOnce: boolean;
  /** An edit's `when` that may say the same. */
  readonly filter: Filter;
  readonly needsHolidays: boolean;
  /** Set if its words cannot be put together. */
  readonly isUnclear: boolean;
}

interface Days {
  /** Whether it has the day that starts at `midnight`. */
  has(midnight: number): boolean;
  readonly filter?: Filter;
}

/** Times since midnight. The end may lie on the next day. */
interface Hours {
  readonly from: number;
  readonly to: number;
  readonly mayBeOnce?: boolean;
  /** Whether it is a word such as "evenings", which belongs to the days just before it alone. */
  readonly isNamed?: boolean;
}

type Term =
  { readonly days: Days; readonly hours?: undefined } | { readonly hours: Hours; readonly days?: undefined };
type Token = Term & Cut;

/** The hours, or else all, of the days that are among all of `days`. */
interface Group {
  days: Days[];
  hours: Hours[];
}

const PARTS: Record<string, readonly [number, number]> = {
  morning: [6, 12],
  afternoon: [12, 18],
  evening: [18, 24],
  night: [22, 30],
};
const PART = `(?:${Object.keys(PARTS).join("|")})`;
const NAME = source`(?:(?:mon|tues|wednes|thurs|fri|satur|sun)days\b|${WEEKDAY})`;
const THROUGH = "(?: ?- ?| to | through | thru | till | until )";
const AND = "(?:,? (?:and|or|plus) |, ?| ?[&/] ?)";
const NAMES = `${NAME}(?:(?:${THROUGH}|${AND}(?:on |every )?)${NAME})*`;
const LEAD =
  /(?:(?:only|just) )?(?:(?:on|at|in|during|over|for|from|between|throughout) )?(?:(?:all|the) ){0,2}$/;
const EXCEPT =
  /\b(?:except(?: for)?|apart from|excluding|other than|but not|(?<=, |\()not(?= on| in| at)|outside(?: of)?) $/;
const JOINT = new RegExp(`^(?:${AND}|,? (?:as well as|and also|nor) )$`);
/** Before these, a weekday or a weekend is one date. */
const PICKS_ONE = new RegExp(source`
  \b(?:this|next|coming|previous|other|alternate|alternating|some|most|few|several|two|three|four|five|long|easter|good
  |black|cyber|holiday|${RANK}|\d) $`);
const IN_PERIOD = new RegExp(
  source`
  \s(?:${PART}s\b|(?:${PART} )?(?:in|during|throughout) (?:${MONTH_NAME}|q[1-4]|h[12]|\d{4}|fy|the (?:month|year)))`,
  "y",
);
const BEFORE_HOURS = new RegExp(
  String.raw`,? (?:(?:from|between|at|after|before) )?(?:${CLOCK}|\d\d?(?:${THROUGH}| and )${CLOCK}|${PART})`,
  "y",
);

type Reader = (groups: string[], context: DateContext, cut: Cut, isExcepted: boolean) => Term | null;
const form = (pattern: string, read: Reader) =>
  [new RegExp(String.raw`(?:${pattern})(?![\p{L}\d])`, "uy"), read] as const;

const FORMS = [
  form(
    `(${RANK}) (day|week|weekend|${WEEKDAY}) (?:of|in) (?:every|each) (month|quarter)`,
    ([rank, unit, period]) => ({
      days: {
        has(midnight) {
          const [start, end] = [0, 1].map((ahead) => periodStart(midnight, period as "month", ahead));
          const part = rankedPart({ start, end }, rankOf(rank), 1, unit);
          return midnight >= part.start && midnight < part.end;
        },
      },
    }),
  ),
  form(
    String.raw`((?:(?:\d\d?(?:st|nd|rd|th)|first)(?:${AND}(?:the )?)?){1,8}) of (?:every|each) month`,
    ([list]) => {
      const dates = [...list.replace("first", "1").matchAll(/\d+/g)].map(Number);
      return { days: { has: (midnight) => dates.includes(new Date(midnight).getUTCDate()) } };
    },
  ),
  form(`(every |each )?(${NAMES})`, ([every, names], { text }, { start, end }, isExcepted) => {
    const isPlural = /days\b/.test(names);
    const isSeveral = /[^a-z]/.test(names);
    const isDated = matchAt(
      new RegExp(
        String.raw`,? (?:the )?(?:\d\d?(?:st|nd|rd|th)? (?:of )?${MONTH_NAME}|${MONTH_NAME} \d\d?\b)`,
        "y",
      ),
      text,
      end,
    );
    if (!every && !isPlural && isDated) return null;
    const recurs =
      every ||
      isPlural ||
      isExcepted ||
      matchAt(IN_PERIOD, text, end) ||
      (isSeveral &&
        (!/day/.test(names) ||
          matchAt(BEFORE_HOURS, text, end) ||
          /\bin \w+[,:]? .*$/.test(text.slice(0, start))));
    return recurs && !PICKS_ONE.test(textBefore(text, start))
      ? { days: onWeekdays(weekdaysIn(names)) }
      : null;
  }),
  form(
    "(every |each )?week(day|end|night)(s)?",
    ([every, part, plural], { text }, { start, end }, isExcepted) => {
      const before = textBefore(text, start);
      if (part === "night" || PICKS_ONE.test(before) || matchAt(/ of\b/y, text, end)) return null;
      const isOne = part === "end" && !every && !plural && /\b(?:the|a) $/.test(before);
      if (isOne && !isExcepted && !matchAt(IN_PERIOD, text, end)) return null;
      return { days: onWeekdays(part === "day" ? [0, 1, 2, 3, 4] : [5, 6]) };
    },
  ),
  form(
    "(?:every |each )?(?:working |business |work ?)days|(?:every|each) (?:working |business |work ?)day",
    (_, context, { start }) => {
      if (PICKS_ONE.test(textBefore(context.text, start))) return null;
      const [weekdays, off] = [onWeekdays([0, 1, 2, 3, 4]), holidaysOf(context)];
      return {
        days: {
          has: (midnight) => weekdays.has(midnight) && !off.has(midnight / DAY),
          filter: { ...weekdays.filter, ...(off.size > 0 && { holidays: false }) },
        },
      };
    },
  ),
  form(
    source`
      (?:every|each) (?:(?:public|bank|national|federal) )?holiday|(?:public|bank|national|federal) holidays|
      (?<=^|[,;:(&/] ?|\b(?:on|and|or|except|excluding|all|closed|shut|not|from|than|weekday) )holidays`,
    (_, context) => {
      const off = holidaysOf(context);
      return { days: { has: (midnight) => off.has(midnight / DAY), filter: { holidays: true } } };
    },
  ),
  form(
    source`
      (${CLOCK}|\d\d?)(?:${THROUGH}|(?<=between \S{1,8}(?: [ap]m)?) and )(${CLOCK})`,
    ([from, to], { text }, { start }) => {
      if (/^\d+$/.test(from) && new RegExp(`${MONTH_NAME} $`).test(textBefore(text, start))) return null;
      const hours = hoursBetween(from, to).at(0);
      // An hour that comes round ends before its closing time, as `when` does.
      return { hours: { from: hours.start, to: hours.end - (hours.end % 1000), mayBeOnce: true } };
    },
  ),
  form(`(after|before|from|until|till) (${CLOCK})(?!${THROUGH})`, ([side, clock]) => {
    const time = sinceMidnightOf(clock);
    const [from, to] = /after|from/.test(side) ? [time, DAY] : [0, time || DAY];
    return { hours: { from, to, mayBeOnce: !/after|before/.test(side) } };
  }),
  form(`at (${CLOCK})`, ([clock]) => ({
    hours: { from: sinceMidnightOf(clock), to: sinceMidnightOf(clock) + 1, mayBeOnce: true },
  })),
  form(
    `(every |each )?(${PART})(s)?|(overnight)`,
    ([every, part = "night", plural, overnight], { text }, { start, end }) => {
      const before = textBefore(text, start);
      if (
        PICKS_ONE.test(before) ||
        /\b(?:a|per|early|late|mid)[ -]$/.test(before) ||
        matchAt(/ of\b/y, text, end)
      )
        return null;
      const isLed = /(?:\b(?:in the|during the|at|day|weekend|mon|tue|wed|thu|fri|sat|sun|and) )$/.test(
        before,
      );
      const isHeading = matchAt(/ (?:[-+]?\d|sales|demand|load|traffic|use|usage|consumption)/y, text, end);
      if (!every && !plural && !overnight && !isLed && !isHeading) return null;
      const [from, to] = PARTS[part].map((hour) => hour * HOUR);
      return { hours: { from, to, isNamed: true, mayBeOnce: !every && !plural } };
    },
  ),
];

function holidaysOf({ calendar }: DateContext): Set<number> {
  return new Set(calendar?.time.days?.filter(({ holiday }) => holiday).map(({ day }) => day));
}

/** From 0 for Monday. */
function weekdaysIn(names: string): number[] {
  const days: number[] = [];
  for (const [, through, name] of names.matchAll(new RegExp(String.raw`(${THROUGH})?\b(${NAME})`, "g"))) {
    const day = (WEEKDAYS as readonly string[]).indexOf(name.slice(0, 3));
    while (through && (days[days.length - 1] + 1) % 7 !== day) days.push((days[days.length - 1] + 1) % 7);
    days.push(day);
  }
  return days;
}

function onWeekdays(days: readonly number[]): Days {
  return {
    has: (midnight) => days.includes(daysAfterMonday(midnight)),
    filter: { weekdays: WEEKDAYS.filter((_, day) => days.includes(day)) },
  };
}

/** One of the list's own events. Beside a date, and without "during" or the like, its name is only a name. */
function eventAt({ text, calendar }: DateContext, at: number): Token | null {
  const events = calendar?.time.calendar?.events ?? [];
  for (const { name } of events.toSorted((a, b) => b.name.length - a.name.length)) {
    const match = matchAt(
      new RegExp(String.raw`(?:every |each )?${namePattern(name)}(?: days)?(?![\p{L}\d])`, "uy"),
      text,
      at,
    );
    const before = textBefore(text, at);
    const isLed = /\b(?:on|during|over|at|in|except|and) (?:the )?$/.test(before);
    const isDated = new RegExp(String.raw`\d ?${MONTH_NAME}|${MONTH_NAME} \d\d?\b(?!%)|\d-\d\d-\d`).test(
      text,
    );
    if (!match || /\b(?:before|after|until|till|since|than) (?:the )?$/.test(before) || (!isLed && isDated))
      continue;
    const days = new Set(calendar?.time.days?.filter((one) => one.name === name).map(({ day }) => day));
    const has = (midnight: number): boolean => days.has(midnight / DAY);
    return { start: at, end: at + match[0].length, days: { has, filter: { event: name } } };
  }
  return null;
}

/** A date that is left out, in whichever year it falls. */
function exceptedAt(context: DateContext, at: number): Token | null {
  const phrase = phraseAt(context, at, "");
  if (!phrase || phrase.kind === "hours" || phrase.kind === "clock") return null;
  const has = (midnight: number): boolean =>
    occurrences(phrase.when, midnight, [-1, 0, 1])
      .flatMap(partsOf)
      .some(({ start, end }) => midnight >= start && midnight < end);
  return occurrences(phrase.when, context.calendar?.today ?? 0, [0, 1, 2, 3]).length > 0
    ? { start: at, end: phrase.end, days: { has } }
    : null;
}

function tokenAt(context: DateContext, at: number, isExcepted: boolean): Token | null {
  for (const [pattern, read] of FORMS) {
    const match = matchAt(pattern, context.text, at);
    const cut = match && { start: at, end: at + match[0].length };
    const term = cut && read(match.slice(1), context, cut, isExcepted);
    if (term) return { ...term, ...cut };
  }
  return eventAt(context, at) ?? (isExcepted ? exceptedAt(context, at) : null);
}

/** Null if the text has no such words. */
export function findRecurrence(context: DateContext): Recurrence | null {
  const { text } = context;
  const [kept, excepted]: Token[][] = [[], []];
  let done = 0;
  for (const { index } of text.matchAll(/(?<![\p{L}\d€$£#+]|\d[.,:/-])[\p{L}\d]/gu)) {
    if (index < done) continue;
    const before = text.slice(Math.max(done, index - 40), index);
    const lead = new RegExp(String.raw`\b${LEAD.source}`).exec(before)?.[0] ?? "";
    const gap = before.slice(0, before.length - lead.length);
    const except = EXCEPT.exec(`${gap}`) ?? EXCEPT.exec(before);
    const goesOn = excepted.at(-1)?.end === done && index - done <= 40 && (JOINT.test(gap) || gap === " ");
    // In "except Sundays in March" the month belongs to the whole note.
    const token = tokenAt(context, index, except !== null || (goesOn && gap !== " "));
    if (!token) continue;
    const start = except ? index - before.length + except.index : index - lead.length;
    (except || goesOn ? excepted : kept).push({ ...token, start });
    done = token.end;
  }
  const all = [...kept, ...excepted];
  if (all.length === 0) return null;
  const [wanted, unwanted] = [kept, excepted].map((tokens) => grouped(tokens, text));
  const joints = [kept, excepted].flatMap((tokens) =>
    tokens
      .slice(1)
      .flatMap(({ start }, i) =>
        JOINT.test(text.slice(tokens[i].end, start)) ? { start: tokens[i].end, end: start } : [],
      ),
  );
  const isIn = (groups: readonly Group[] | null, clock: number) => groups?.some((one) => holds(one, clock));
  return {
    cuts: [...all.map(({ start, end }) => ({ start, end })), ...joints],
    holds: (clock) => (kept.length === 0 || isIn(wanted, clock) === true) && !isIn(unwanted, clock),
    hasDays: all.some(({ days }) => days),
    hasHours: all.some(({ hours }) => hours),
    mayBeOnce: excepted.length === 0 && kept.every(({ hours }) => hours?.mayBeOnce),
    filter: filterOf(wanted ?? [], unwanted ?? []),
    needsHolidays: all.some(({ days }) => days?.filter?.holidays === true) && holidaysOf(context).size === 0,
    isUnclear: !wanted || !unwanted || all.some(({ hours }) => hours && !(hours.from < hours.to)),
  };
}

/** Null where two sets of days, or of hours, stand apart with no word to join them. */
function grouped(tokens: readonly Token[], text: string): Group[] | null {
  const groups: Group[] = [];
  for (const [i, { days, hours, start }] of tokens.entries()) {
    const [group, previous] = [groups[groups.length - 1], tokens[i - 1]];
    const gap = previous ? text.slice(previous.end, start) : "";
    // "Weekdays, 9am–5pm" is no list.
    const isListed =
      JOINT.test(gap) &&
      !(
        gap === ", " &&
        Boolean(days) !== Boolean(previous.days) &&
        (group.days.length === 0 || group.hours.length === 0)
      );
    if (!previous) groups.push({ days: days ? [days] : [], hours: hours ? [hours] : [] });
    else if (days && isListed) groups.push({ days: [days], hours: previous.days ? [...group.hours] : [] });
    else if (days && (group.days.length === 0 || (previous.days && gap === " "))) group.days.push(days);
    else if (!hours) return null;
    else if (previous.hours && isListed) group.hours.push(hours);
    // "Evenings from 5 to 9pm" says which hours are meant.
    else if (previous.hours?.isNamed && !hours.isNamed && /^ ?\(?$/.test(gap))
      group.hours[group.hours.length - 1] = hours;
    else if (isListed) groups.push({ days: [], hours: [hours] });
    else if (group.hours.length > 0) return null;
    else
      for (const one of hours.isNamed && gap === " " && !/^(?:in|at|during) /.test(text.slice(start))
        ? [group]
        : groups)
        if (one.hours.length === 0) one.hours.push(hours);
  }
  return groups;
}

/** A night belongs to the day on which it starts. */
function holds({ days, hours }: Group, clock: number): boolean {
  const time = sinceMidnight(clock);
  const isDay = (back: number): boolean => days.every(({ has }) => has(clock - time - back));
  if (hours.length === 0) return isDay(0);
  return hours.some(
    ({ from, to }) => (time >= from && time < to && isDay(0)) || (time + DAY < to && isDay(DAY)),
  );
}

/** The nearest that one `when` comes to the groups. Whoever uses it must see that it picks the same rows. */
function filterOf(wanted: readonly Group[], unwanted: readonly Group[]): Filter {
  const [own, others] = [wanted, unwanted].map((groups) =>
    groups.flatMap(({ days }) => days.flatMap(({ filter }) => filter ?? [])),
  );
  const [named, barred] = [own, others].map((filters) => filters.flatMap(({ weekdays = [] }) => weekdays));
  const weekdays = WEEKDAYS.filter(
    (day) => (named.length === 0 || named.includes(day)) && !barred.includes(day),
  );
  const [hours, closed] = [wanted[0]?.hours[0], unwanted[0]?.hours[0]];
  const ends = hours ? [hours.from, hours.to] : closed && [closed.to % DAY, closed.from || DAY];
  const clockOf = (time: number): string =>
    time === DAY ? "24:00" : new Date(time || 0).toISOString().slice(11, 16);
  const { weekdays: _, ...special }: Filter = Object.assign({}, ...own);
  return {
    ...(weekdays.length < 7 && { weekdays }),
    ...(ends && { hours: [clockOf(ends[0]), clockOf(ends[1])] as const }),
    ...special,
    ...(others.some(({ holidays }) => holidays) && { holidays: false }),
  };
}
