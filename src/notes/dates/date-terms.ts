import { DAY, dateAt, MINUTE, monthNamed, weekdayOf } from "../../data/calendar.ts";
import { yearAt } from "../../data/numbering.ts";
import type { Period } from "../../data/periods.ts";
import { periodStart, periodStartOn } from "../../data/periods.ts";
import { periodClock } from "../../data/series.ts";
import { parseZone } from "../../data/time-zones.ts";
import { COUNT, countOf } from "../words/number-words.ts";
import { source } from "../words/patterns.ts";
import {
  dayOfMonth,
  hoursBetween,
  inYear,
  months,
  namedDay,
  numberedWeek,
  partOfDay,
  partOfYear,
  rankedPart,
  thirdOf,
  timeOfDay,
  WEEKDAYS,
} from "./calendar-parts.ts";
import { HOLIDAYS, holidayAt } from "./holidays.ts";
import type { RowCalendar } from "./row-calendar.ts";
import {
  daysFrom,
  type Interval,
  later,
  NEVER,
  once,
  reshaped,
  UNIT,
  type Unit,
  type When,
  within,
  yearly,
} from "./when.ts";

export interface DateContext {
  /** The note in lower case. */
  readonly text: string;
  /** The note as typed, with each character in the same place. */
  readonly typed: string;
  readonly calendar: RowCalendar | null;
  readonly dayFirst: boolean;
  /** Whether the note was given rows, so that "the month" is any of theirs and not today's. */
  readonly hasRows?: boolean;
}

/** One date or time in a note, such as "3 March", "week 40" or "9am". */
export interface DateTerm {
  readonly when: When;
  readonly kind: "dayMonth" | "monthDay" | "day" | "holiday" | "week" | "period" | "clock" | "hours";
  /** Where it ends in the text. */
  readonly end: number;
  /** Whether it could as well be an ordinary word or number, as "may" and "2000" could. */
  readonly weak?: boolean;
  /** Whether "next year" after it is the next fiscal year. */
  readonly isFiscal?: boolean;
}

type Reader = (groups: string[], context: DateContext, at: number) => Omit<DateTerm, "end"> | null;

export const MONTH_NAME = source`
  (?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may
  (?! (?:be|have|not|well|also|need|rise|fall|drop)\b)|june?|july?|aug(?:ust)?|sep(?:t(?:ember)?)?|oct
  (?:ober)?|nov(?:ember)?|dec(?:ember)?)\b`;
export const WEEKDAY = String.raw`(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b`;
const RANKS = ["first", "second", "third", "fourth"];
export const RANK = `(?:${RANKS.join("|")}|1st|2nd|3rd|4th|last|final)`;
const ORDINAL_WORD = source`
    (?:(?:twenty|thirty)[- ])?(?:first|second|third|
    (?:four|fif|six|seven|eigh|nin|ten|eleven|twelf|[a-z]{3,5}teen|twentie|thirtie)th)`;
const DAY_NUMBER = String.raw`\d\d?(?:st|nd|rd|th)?`;
const COUNTED =
  "(?:more|extra|additional|fewer|less|units?|items|orders|visitors|customers|people|staff|stores|shops|new)";
/** The source of a pattern that fails where the figures before it are part of an amount or a time. */
export const NOT_AN_AMOUNT = source`
  (?![.,:]\d|(?:(?:-| to )\d{1,3})? ?(?:%|per ?cent|[ap]m\b|k\b|x\b)|\s
  (?:times|hundred|thousand|million|${UNIT}s|(?:a|per) ${UNIT})\b)`;
export const COUNTED_NEXT = new RegExp(String.raw` ${COUNTED}\b`, "y");
const AMOUNT_LEAD = new RegExp(source`
  \b(?:total|average|peak|cap|ceiling|floor|maximum|minimum) (?:of )?$|\b(?:up|down)\s(?:by |to |from )?$`);
const MERIDIEM = String.raw` ?[ap]\.?m\b`;
export const CLOCK = String.raw`(?:\d\d?(?:[:.]\d\d)?${MERIDIEM}|\d\d?:\d\d(?::\d\d)?|noon|midday|midnight)`;
const FISCAL = "(?:fy|(?:the )?(?:fiscal(?: year)?|financial year))";
const STEPS: Record<string, number> = { last: -1, previous: -1, this: 0, next: 1, coming: 1 };
export function matchAt(sticky: RegExp, text: string, at: number): RegExpExecArray | null {
  sticky.lastIndex = at;
  return sticky.exec(text);
}

export function textBefore(text: string, at: number): string {
  return text.slice(Math.max(0, at - 40), at);
}

const form = (pattern: string, read: Reader) =>
  [new RegExp(String.raw`(?:${pattern})(?![\p{L}\d])`, "uy"), read] as const;

/** Longer forms come before those that they start with. */
const FORMS = [
  form(
    String.raw`(\d{4})[-/](\d\d?)[-/](\d\d?)(?:t(\d\d:\d\d(?::\d\d)?)(?:\.\d{1,9})?(z|[-+]\d\d:\d\d)?)?`,
    ([year, month, day, clock, zone], { calendar }) => {
      const date = once(daysFrom(dateAt(+year, +month, +day)));
      if (!clock) return { kind: "day", when: date };
      const when = within(timeOfDay(clock), date);
      return { kind: "day", when: zone ? reshaped(when, (one) => onLocalClock(one, zone, calendar)) : when };
    },
  ),
  form(String.raw`(\d{4})[- ]?w(\d\d?)`, ([year, week], { calendar }) => ({
    kind: "week",
    when: inYear(numberedWeek(+week, calendar?.weeks), +year),
  })),
  form(String.raw`(\d{4})[- ]?([qh])([1-4])`, ([year, size, rank], { calendar }) => ({
    kind: "period",
    when: inYear(partOfYear(size, +rank, calendar?.fiscal), +year),
  })),
  form(
    String.raw`(?:([qh])([1-4]),? (?:of )?)?${FISCAL} ?'?(?:(?:\d\d){1,2}[-/](?=\d))?((?:\d\d){1,2})(?:[- ]([qh])([1-4]))?`,
    ([size, rank, year, lateSize = "y", lateRank = "1"], context) => ({
      kind: "period",
      when: knowsFiscal(context)
        ? inYear(partOfYear(size ?? lateSize, +(rank ?? lateRank), context.calendar?.fiscal), fullYear(year))
        : NEVER,
    }),
  ),
  form(
    `(?:the )?(last|previous|this|next|coming) (?:fy|(?:fiscal|financial) (year|quarter))`,
    ([step, period = "year"], context) => ({
      kind: "period",
      when: knowsFiscal(context) ? once(periodAround(context, period as "year", STEPS[step])) : NEVER,
    }),
  ),
  form(String.raw`(?:the )?calendar (?:year )?(\d{4})`, ([year]) => ({
    kind: "period",
    when: inYear(months(1, 12), +year),
  })),
  form(
    String.raw`((?:19|20)\d\d)-(0[1-9]|1[0-2])|(0?[1-9]|1[0-2])/((?:19|20)\d\d)`,
    ([y, m, month, year]) => ({ kind: "period", when: inYear(months(+(m ?? month), 1), +(y ?? year)) }),
  ),
  form(String.raw`(\d\d?)([-/.])(\d\d?)\2(\d{4}|(?<=[/.])\d\d)`, ([one, , other, year], context) => ({
    kind: "day",
    when: inYear(numericDay(+one, +other, context), fullYear(year)),
  })),
  form(
    source`
      (?<!\b(?:by|up|down|rated|scored) )(?!24/7)([0-3]?\d)/([0-3]?\d)
      (?!/| (?:of|more|less|fewer|higher|lower|price|off|capacity|full|stars?)\b)`,
    ([one, other], context) => ({ kind: "day", when: numericDay(+one, +other, context) }),
  ),
  form(
    source`
      (?:between (?=\S{1,8}(?: [ap]m)? and))?(${CLOCK}|\d\d?)
      (?: ?- ?| to | until | till |(?<=between \S{1,8}(?: [ap]m)?) and )(${CLOCK})`,
    ([from, to]) => ({ kind: "hours", when: hoursBetween(from, to) }),
  ),
  form(`(${CLOCK})`, ([clock]) => ({ kind: "clock", when: timeOfDay(clock) })),
  form(
    String.raw`(?:the )?(${DAY_NUMBER}|${ORDINAL_WORD})(?: of |[- ]|\. )?(${MONTH_NAME})`,
    ([day, month]) => ({ kind: "dayMonth", when: namedDay(day, month) }),
  ),
  form(
    String.raw`(${MONTH_NAME})\.? (?:the )?(${DAY_NUMBER}|${ORDINAL_WORD}(?! (?:half|week)))${NOT_AN_AMOUNT}`,
    ([month, day], { text }, at) => {
      // "June 20 extra" is a day or an amount; "in June 20 extra" is an amount.
      const counts = matchAt(COUNTED_NEXT, text, at + `${month} ${day}`.length) && /\d$/.test(day);
      if (counts && /\bin $/.test(textBefore(text, at))) return null;
      const isDay = !counts || /\bon $/.test(textBefore(text, at));
      return { kind: "monthDay", when: isDay ? namedDay(day, month) : NEVER };
    },
  ),
  ...HOLIDAYS.map(([name, midnight, days]) =>
    form(name, () => ({ kind: "holiday", when: yearly((year) => daysFrom(midnight(year), days)) })),
  ),
  form(
    source`
      (?<!\b(?:a|per|each|next|this|last) )(?:(?:iso |calendar )?weeks? ?|wk ?|[ck]?w)(\d\d?)
      ${NOT_AN_AMOUNT}`,
    ([week], { calendar }) => ({ kind: "week", when: numberedWeek(+week, calendar?.weeks) }),
  ),
  form("(q)([1-4])|(h)([12])", ([quarter, rank, half, halfRank], { calendar }) => ({
    kind: "period",
    when: partOfYear(quarter ?? half, +(rank ?? halfRank), calendar?.fiscal),
    isFiscal: true,
  })),
  form(
    `(?:the )?(${RANK}) (?:(quarter)(?<!last quarter)(?: of the year)?|half(?: of the year)?)`,
    ([rank, quarter], { calendar }) => ({
      isFiscal: true,
      kind: "period",
      when: partOfYear(quarter ? "q" : "h", rankOf(rank) || (quarter ? 4 : 2), calendar?.fiscal),
      weak: !quarter,
    }),
  ),
  form(`(${MONTH_NAME})`, ([name], { typed }, at) => {
    const isPlain = name.length > 3 && name !== "march";
    const isProper = /^Ma(?:y|rch)/.test(typed.slice(at, at + 5)) && /[a-z%\d] $/.test(textBefore(typed, at));
    return { kind: "period", when: months(monthNamed(name), 1), weak: !isPlain && !isProper };
  }),
  form(
    "(?:the )?day after tomorrow|(today|now)|(tomorrow)|(yesterday)",
    ([today, tomorrow, yesterday], context) => ({
      kind: "day",
      when: once(periodAround(context, "day", today ? 0 : tomorrow ? 1 : yesterday ? -1 : 2)),
      weak: today === "now",
    }),
  ),
  form("tonight|this (morning|afternoon|evening)", ([part = "night"], context) => ({
    kind: "day",
    when: within(partOfDay(part), once(periodAround(context, "day", 0))),
  })),
  form("(?:the )?(morning|afternoon|evening|night)", ([part]) => ({
    kind: "hours",
    when: partOfDay(part),
    weak: true,
  })),
  form(
    `(?:the )?(next|coming|last|past|previous) (?:(${COUNT}) |(?=fortnight))(${UNIT})s?`,
    ([side, count = "1", unit], { calendar }) => {
      const now = calendar?.periodOf(calendar.todayRow).end ?? 0;
      const other = later(now, (STEPS[side] > 0 ? 1 : -1) * countOf(count), unit as Unit);
      return { kind: "day", when: once({ start: Math.min(now, other), end: Math.max(now, other) }) };
    },
  ),
  form(
    `in (${COUNT}) (day|week|month|year)s?(?:'? time)?|(${COUNT}) (day|week|month|year)s? ago`,
    (groups, context) => {
      const [ahead, unit = groups[3], ago] = groups;
      const count = ahead ? countOf(ahead) : -countOf(ago);
      // "Sold out in a day" is no date.
      return /^an?$/.test(ahead)
        ? null
        : { kind: "period", when: once(periodAround(context, unit as "day", count)) };
    },
  ),
  form("(?:the )?(last|previous|this|next|coming) (week|month|quarter|year)", ([step, period], context) => ({
    kind: "period",
    when: once(periodAround(context, period as "week", STEPS[step])),
  })),
  form("(?:(last|this|next)|the) weekend", ([step], context) => {
    const weekend: When = { cycle: "week", at: (monday) => daysFrom(monday + 5 * DAY, 2) };
    const when = step ? within(weekend, once(periodAround(context, "week", STEPS[step]))) : weekend;
    return { kind: "day", when, weak: !step };
  }),
  form(`(last|this|next|coming) (${WEEKDAY})`, ([step, name], context) => {
    const today = periodAround(context, "day", 0).start;
    const ahead = (WEEKDAYS.indexOf(name.slice(0, 3)) + 8 - weekdayOf(today)) % 7;
    const days = step === "last" ? ahead - 7 : step === "this" ? ahead : ahead || 7;
    return { kind: "day", when: once(daysFrom(today + days * DAY)) };
  }),
  form(`(last|this|next) (${MONTH_NAME})`, ([step, name], context) => {
    const { start, end } = periodAround(context, step === "this" ? "year" : "month", 0, false);
    const from = step === "this" ? start : step === "next" ? end : later(start, -1, "year");
    const year = once({ start: from, end: later(from, 1, "year") });
    return { kind: "period", when: within(months(monthNamed(name), 1), year) };
  }),
  form(`(${WEEKDAY})`, ([name]) => ({
    kind: "day",
    when: { cycle: "week", at: (monday) => daysFrom(monday + WEEKDAYS.indexOf(name.slice(0, 3)) * DAY) },
    weak: !name.endsWith("day"),
  })),
  form(String.raw`(?:the )?(\d\d?)(?:st|nd|rd|th)`, ([day], { text }, at) => {
    const isRank = matchAt(
      /(?:the )?\w{3,4} (?!to |until |and |of |we |for |at |from |onward|expect)[a-z]/y,
      text,
      at,
    );
    return isRank && !matchAt(/(?:the )?\w{3,4} (?:closed|sales)/y, text, at)
      ? null
      : { kind: "day", when: dayOfMonth(+day), weak: !text.startsWith("the", at) };
  }),
  form(
    String.raw`(?:the year )?((?:1[89]|2[01])\d\d)${NOT_AN_AMOUNT}(?! ${COUNTED}\b)`,
    ([year], context, at) => {
      const before = textBefore(context.text, at);
      const isNear = isNearSeries(+year, context);
      if (!isNear && !/\b(?:in|during|throughout) $/.test(before)) return null;
      if (AMOUNT_LEAD.test(before)) return null;
      return {
        kind: "period",
        when: inYear(partOfYear("y", 1, context.calendar?.fiscal), +year),
        weak: at > 0,
      };
    },
  ),
];

const WEEKDAY_FIRST = new RegExp(String.raw`${WEEKDAY}\.?,? `, "y");
const YEAR_NEXT = new RegExp(
  source`
    (?:(, | of | in |[- /])((?:1[89]|2[01])\d\d)| ?'(\d\d)|,? (?:of )?(last|this|next) year)\b
    ${NOT_AN_AMOUNT}`,
  "y",
);
const SHORT_YEAR_NEXT = /[- ](\d\d)(?=$|[,;:.)](?!\d)| (?:to|until|-) (?!\d+%)| closed)/y;
const PART = new RegExp(
  source`
    (?:the )?(?:(early|mid|late)[- ]|(start|beginning|middle|end|rest) of |(end) |(${RANK})\s
    (?:(${COUNT}) )?(day|week|weekend|month|quarter|half|${WEEKDAY})s? (?:of|in)\s
    |(week (?:of|commencing|beginning|starting)|w/c|week ending|w/e|weekend of) )`,
  "y",
);
const THE_PERIOD = /the (week|month|quarter|year)\b/y;

/** The date or time that starts at a place in the text, if one does. */
export function termAt(context: DateContext, at: number): DateTerm | null {
  const weekday = matchAt(WEEKDAY_FIRST, context.text, at);
  const dated = weekday && plainTermAt(context, at + weekday[0].length);
  if (dated && ["dayMonth", "monthDay", "day"].includes(dated.kind) && dated.when.cycle !== "week")
    return { ...dated, weak: false };
  return partAt(context, at) ?? plainTermAt(context, at);
}

function plainTermAt(context: DateContext, at: number): DateTerm | null {
  const holiday = holidayAt(context.text, at, context.calendar?.time);
  if (holiday) return withYear({ kind: "holiday", ...holiday }, context);
  for (const [pattern, read] of FORMS) {
    const match = matchAt(pattern, context.text, at);
    const term = match && read(match.slice(1), context, at);
    if (term) return withYear({ ...term, end: at + match[0].length }, context);
  }
  return null;
}

/** A yearly date with the year that follows it, unless that is likelier an amount: "3 March, 2000 extra". */
export function withYear(term: DateTerm, context: DateContext): DateTerm {
  if (term.when.cycle !== "year") return term;
  const digits =
    term.kind === "dayMonth" || term.kind === "period"
      ? matchAt(SHORT_YEAR_NEXT, context.text, term.end)
      : null;
  if (digits && isNearSeries(fullYear(digits[1]), context))
    return { ...term, when: inYear(term.when, fullYear(digits[1])), end: term.end + 3, weak: false };
  const match = matchAt(YEAR_NEXT, context.text, term.end);
  if (!match) return term;
  const [all, gap, long, short, step] = match;
  const end = term.end + all.length;
  const { today = 0, fiscal } = context.calendar ?? {};
  const thisYear = term.isFiscal && fiscal ? yearAt(fiscal, today) : new Date(today).getUTCFullYear();
  const year = step ? thisYear + STEPS[step] : fullYear(long ?? short);
  const counts = matchAt(COUNTED_NEXT, context.text, end) || (gap === ", " && term.kind !== "monthDay");
  if (long && counts && !isNearSeries(year, context)) return term;
  return { ...term, when: inYear(term.when, year), end, weak: false };
}

/** "Late June", "the first week of Q3", "the week of 3 March". */
function partAt(context: DateContext, at: number): DateTerm | null {
  const match = matchAt(PART, context.text, at);
  if (!match) return null;
  const [all, stage, edge, end, rank, count, unit, week] = match;
  const current = matchAt(THE_PERIOD, context.text, at + all.length);
  const whole: DateTerm | null = current
    ? {
        kind: "period",
        when:
          context.hasRows && current[1] === "month" && edge !== "rest"
            ? { cycle: "month", at: (start) => ({ start, end: later(start, 1, "month") }) }
            : once(periodAround(context, current[1] as "week", 0)),
        end: THE_PERIOD.lastIndex,
      }
    : plainTermAt(context, at + all.length);
  if (!whole || (whole.kind === "period" || whole.kind === "week") === Boolean(week)) return null;
  const cut = (interval: Interval): Interval => {
    if (week === "weekend of") return daysFrom(periodStart(interval.start, "week") + 5 * DAY, 2);
    if (week === "week of") return daysFrom(periodStart(interval.start, "week"), 7);
    if (week) return daysFrom(/ending|w\/e/.test(week) ? interval.start - 6 * DAY : interval.start, 7);
    if (rank) return rankedPart(interval, rankOf(rank), countOf(count ?? "1"), unit);
    if (edge !== "rest") return thirdOf(interval, stage ?? edge ?? end);
    const now = context.calendar?.periodOf(context.calendar.todayRow).end ?? 0;
    return now > interval.start && now < interval.end ? { start: now, end: interval.end } : interval;
  };
  return { kind: "period", when: reshaped(whole.when, cut), end: whole.end };
}

export function rankOf(word: string): number {
  return Number.parseInt(word, 10) || RANKS.indexOf(word) + 1;
}

function periodAround({ calendar }: DateContext, period: Period, ahead: number, isFiscal = true): Interval {
  const startOf = (count: number): number =>
    calendar && isFiscal
      ? periodStartOn(calendar.time, calendar.today, period, count)
      : periodStart(calendar?.today ?? 0, period, count);
  return { start: startOf(ahead), end: startOf(ahead + 1) };
}

function knowsFiscal({ calendar }: DateContext): boolean {
  return (calendar?.fiscal ?? calendar?.time.calendar?.yearStart) !== undefined;
}

function isNearSeries(year: number, { calendar }: DateContext): boolean {
  if (!calendar) return false;
  const yearOf = (row: number) => new Date(periodClock(calendar.time, row)).getUTCFullYear();
  return year >= yearOf(0) - 5 && year <= yearOf(calendar.lastRow) + 10;
}

function fullYear(digits: string): number {
  return digits.length === 4 ? +digits : +digits + (+digits < 50 ? 2000 : 1900);
}

/** Where only one order makes a date, as in 12/25, that order holds. */
function numericDay(one: number, other: number, { dayFirst }: DateContext): When {
  const [day, month] = one > 12 || (dayFirst && other <= 12) ? [one, other] : [other, one];
  return yearly((year) => daysFrom(dateAt(year, month, day)));
}

function onLocalClock(interval: Interval, zone: string, calendar: RowCalendar | null): Interval {
  const instant = interval.start - parseZone(zone) * MINUTE;
  const start = calendar?.clockAt(instant) ?? instant;
  return { start, end: start + 1 };
}
