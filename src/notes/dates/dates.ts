import { DAY } from "../../data/calendar.ts";
import { rowsBeyond } from "../../data/overhang.ts";
import { periodStart } from "../../data/periods.ts";
import type { Series } from "../../data/series.ts";
import type { Span } from "../../data/spans.ts";
import { COUNT, countOf } from "../words/number-words.ts";
import { source } from "../words/patterns.ts";
import { findPhrases, isPeriod, type Phrase } from "./date-phrases.ts";
import { type DateContext, matchAt, textBefore } from "./date-terms.ts";
import type { Stretch } from "./pieces.ts";
import type { RowCalendar } from "./row-calendar.ts";
import {
  firstEndingAfter,
  type Interval,
  isFiner,
  joined,
  later,
  listed,
  occurrences,
  partsOf,
  reshaped,
  UNIT,
  UNIT_LENGTHS,
  type Unit,
  type When,
  within,
} from "./when.ts";

/** A piece of the text, from `start` up to `end`. */
export interface Cut {
  readonly start: number;
  readonly end: number;
  /** What takes its place. */
  readonly put?: string;
}

export interface NoteDates {
  /** Null if the text names no date, and "unclear" if its dates cannot be put together. */
  readonly stretches: readonly Stretch[] | null | "outside" | "unclear";
  readonly lasting: boolean;
  /** Whether it names days or times, and not just weeks, months or years. */
  readonly hasDays?: boolean;
  /** Whether it names a time of day and nothing else. */
  readonly isTimeOnly?: boolean;
  readonly cuts: readonly Cut[];
  /** The holidays that only give the event its name. */
  readonly names?: readonly Cut[];
}

interface Options {
  readonly isGradual: boolean;
  /** The rows that the note was given. Dates without a year are those that fall among them. */
  readonly among?: Span;
  /** Whether a date without a year is the latest, though the series has only part of it. */
  readonly takesLatest?: boolean;
}

/** A note's dates as one, which may leave a side open. */
interface Plan {
  readonly when: When;
  readonly open?: "start" | "end";
  readonly isWhole?: boolean;
}

const OPENS = /^(?:from|since|after|starting|beginning|effective|with effect|as )/;
const CLOSES = /^(?:until|till?|up |before)/;
const FOR_GOOD = new RegExp(
  source`
    \b(?:(?:and )?onwards?|for good(?! (?!from|in|on|as|after)[a-z])|permanent(?:ly)?|indefinitely
    |for ?ever|until further notice|going forward|from (?:then|here) on|and (?:after|beyond)(?! [a-z\d])
    |thereafter)\b`,
  "g",
);
const TAIL = / (?:inclusive|incl\b\.?|only\b(?! \w)|on\b(?! \w))/y;
const ROWS = new RegExp(
  source`
    \b(?:(from|after|until|between|in|on|at|for) )?rows? (\d{1,9})
    (?:( ?- ?| to | through | and )(?:row )?(\d{1,9})(?![\d%]))?\b`,
  "g",
);
const COMPARISON = new RegExp(source`
    \b(?:than|versus|vs\.?|compared (?:to|with)|against|like|same as|unlike|as (?=in |on )|(?:up|down|%)\s
    (?=on (?:last|the previous)))\s?$`);
const EVERY_YEAR = /\b(?:(?:every|each) year|annually)\b/;
const EVERY = /\b(?:every|each) $/;
const GROWS = /\b(?:grow|declin|compound|shrink|ris|fall|increas|decreas)/;
const JOINT = /^(?:,? (?:and|&|plus|as well as)(?: also| again)?|,) (?:the )?$/;
const UNREADABLE_END =
  /\b(?:to|until|till) (?:easter(?! \w{3,5}day)|(?:the )?(?:spring|summer|autumn|winter))\b/;
const MOVED = /\b(?:moved?|moves|postponed|rescheduled|pushed(?: back)?|brought forward|shifted)\b/;
const LENGTH = new RegExp(
  source`
    \b(?:(for|over|lasting|lasts|during|in) )?(the )?
    (?:(${COUNT})[- ])?(${UNIT})s?\b( (?:before|after|leading up to))?`,
  "g",
);
const VAGUE_LENGTH = new RegExp(
  String.raw`\b(?:few|several|some|half an?|\d(?:-| to | or |\.)\d\d?) ${UNIT}|\b${UNIT}s? and a half`,
);
const TURNS = Array.from({ length: 12 }, (_, turn) => turn - 1);
const TURNS_BACK = TURNS.map((turn) => -turn);
const HALF_YEAR = 183 * DAY;

/** The rows that a note names. */
export function readDates(
  context: DateContext,
  series: Series,
  { isGradual, among, takesLatest }: Options,
): NoteDates {
  const { text, calendar } = context;
  const forGood = [...text.matchAll(FOR_GOOD)];
  const cuts: Cut[] = forGood.filter(([words]) => !words.startsWith("permanent")).map(cutOf);
  const rows = [...text.matchAll(ROWS)];
  if (rows.length > 0)
    return {
      ...readRows(rows, series, forGood.length > 0),
      hasDays: true,
      cuts: [...cuts, ...rows.map(cutOf)],
    };

  const found = findPhrases(context).filter(({ start }) => !COMPARISON.test(textBefore(text, start)));
  const isDated = found.some((one) => one.kind !== "holiday" && (!isPeriod(one) || one.kind === "week"));
  const isListed = (one: Phrase, i: number): boolean =>
    [
      [found[i - 1], one],
      [one, found[i + 1]],
    ].some(
      ([a, b]) =>
        a && b && / and |&/.test(text.slice(a.end, b.start)) && JOINT.test(text.slice(a.end, b.start)),
    );
  // In "Black Friday sale, 25–30 November" the holiday is only the event's name.
  const names = found.filter(
    (one, i) =>
      isDated && one.kind === "holiday" && !one.isRange && /^(?:for.*)?$/.test(one.lead) && !isListed(one, i),
  );
  const phrases = found.filter((one) => !names.includes(one));
  for (const [i, { start, end }] of phrases.entries()) {
    const from = i > 0 && JOINT.test(text.slice(phrases[i - 1].end, start)) ? phrases[i - 1].end : start;
    cuts.push({ start: from, end: end + (matchAt(TAIL, text, end)?.[0].length ?? 0) });
  }
  const length = [...text.matchAll(LENGTH)].find((match) => isLength(match, phrases, text));
  if (length && (phrases.length > 0 || lastsAsLong(length, among, calendar))) cuts.push(cutOf(length));
  if (phrases.length === 0) return { stretches: null, lasting: forGood.length > 0, cuts };

  const isUnclear =
    UNREADABLE_END.test(text) ||
    VAGUE_LENGTH.test(text) ||
    (MOVED.test(text) && phrases[0].lead === "from" && phrases[0].isRange);
  const plan = isUnclear ? null : planOf(phrases, length, context, isGradual);
  const lasting = plan?.open === "end" || (forGood.length > 0 && plan?.open !== "start");
  if (!plan || !calendar) return { stretches: "unclear", lasting, cuts };

  const every = plan.when.cycle === "year" && !lasting && !plan.open && everyYearIn(text, phrases[0]);
  const rowsMeant = among ?? (every ? { first: 0, last: calendar.lastRow } : undefined);
  const opened: Plan = lasting ? { ...plan, open: "end" } : plan;
  return {
    stretches: rowsMeant ? placeAmong(opened, calendar, rowsMeant) : place(opened, calendar, takesLatest),
    lasting,
    hasDays: !plan.open && phrases.some((one) => !isPeriod(one) || one.kind === "week"),
    isTimeOnly: plan.when.cycle === "day",
    cuts: every ? [...cuts, every] : cuts,
    names,
  };
}

/** The words that make a date one of every year. */
function everyYearIn(text: string, { start }: Phrase): Cut | null {
  const [every, yearly] = [EVERY.exec(text.slice(0, start)), EVERY_YEAR.exec(text)];
  return every ? cutOf(every) : yearly && !GROWS.test(text) ? cutOf(yearly) : null;
}

/** Whether "for two weeks" only repeats how long the given rows are. */
function lastsAsLong(
  length: RegExpExecArray,
  among: Span | undefined,
  calendar: RowCalendar | null,
): boolean {
  if (!among || !calendar || length[5]) return false;
  const [{ start }, { end }] = [calendar.periodOf(among.first), calendar.periodOf(among.last)];
  return Math.abs(later(start, countOf(length[3]), length[4] as Unit) - end) <= (end - start) / 10;
}

function cutOf(match: RegExpExecArray): Cut {
  return { start: match.index, end: match.index + match[0].length };
}

/** Rows count from 0 and pass over inserted ones, as in an edit list. */
function readRows(matches: RegExpExecArray[], series: Series, forGood: boolean): Omit<NoteDates, "cuts"> {
  const [, lead, from, link, to] = matches[0];
  const lasting = forGood || (!to && (lead === "from" || lead === "after"));
  const first = lead === "until" ? 0 : +from + Number(lead === "after");
  const last = lasting ? Number.POSITIVE_INFINITY : +(to ?? from);
  const isList = link === " and " && lead !== "between" && last !== first + 1;
  if (matches.length > 1 || isList || last < first) return { stretches: "unclear", lasting };
  const count = (series.ownRows ?? series.values).length;
  if (first >= count) return { stretches: "outside", lasting };
  const rowOf = (index: number) =>
    index < count ? (series.ownRows?.[index] ?? index) : series.values.length - 1;
  return { stretches: [{ first: rowOf(first), last: rowOf(last) }], lasting };
}

/** "For a week" and "three-day" are lengths; "50 more a day" and "the next two weeks" are not. */
function isLength(match: RegExpExecArray, phrases: readonly Phrase[], text: string): boolean {
  const [, lead, the, count, , side] = match;
  const { start, end } = cutOf(match);
  if (side) return phrases.some((phrase) => phrase.start > start && phrase.start <= end + 1);
  if (!count || phrases.some((phrase) => phrase.start < end && phrase.end > start)) return false;
  if (matchAt(/ (?:a|per|each|earlier|later|late|early|ago|old|notice)\b|'/y, text, end)) return false;
  return /^an?$/.test(count) ? Boolean(lead) && lead !== "in" : !the || Boolean(lead);
}

function planOf(
  phrases: readonly Phrase[],
  length: RegExpExecArray | undefined,
  { text, calendar }: DateContext,
  isGradual: boolean,
): Plan | null {
  const isList = phrases.every(
    (one, i) =>
      (i === 0 || JOINT.test(text.slice(phrases[i - 1].end, one.start))) &&
      (one.isRange || !(OPENS.test(one.lead) || CLOSES.test(one.lead))),
  );
  // "On Monday, 3 March" is no list, and nor is "in March, on 3 March".
  const isAlike = phrases.every(
    (one) =>
      one.when.cycle !== "day" &&
      (text.slice(phrases[0].end, phrases[1]?.start) !== ", " ||
        (one.when.cycle === phrases[0].when.cycle && isPeriod(one) === isPeriod(phrases[0]))),
  );
  if (phrases.length > 1 && !length && isList && isAlike)
    return { when: phrases.map(({ when }) => when).reduce(listed), isWhole: phrases.every(isPeriod) };
  if (phrases.length === 2 && !length) return pairedPlan(phrases[0], phrases[1], text);
  if (phrases.length !== 1) return null;
  const [phrase] = phrases;
  const { lead, when, isRange } = phrase;
  const isWhole = isPeriod(phrase);
  if (isRange && !length?.[5] && (!length || phrase.kind !== "hours")) return { when, isWhole };
  if (length) return measuredPlan(phrase, length, calendar?.step ?? DAY);
  if (lead === "after") return { when: reshaped(when, ({ end }) => instant(end)), open: "end", isWhole };
  if (lead === "before") return { when: justBefore(when), open: "start" };
  if (OPENS.test(lead)) return { when, open: "end", isWhole };
  const closes = CLOSES.test(lead) || (lead === "through" && !isWhole) || (lead === "by" && isGradual);
  return closes ? { when, open: "start" } : { when, isWhole };
}

function instant(start: number): Interval {
  return { start, end: start + 1 };
}

function justBefore(when: When): When {
  return reshaped(when, ({ start }) => instant(start - 1));
}

function measuredPlan(phrase: Phrase, length: RegExpExecArray, step: number): Plan | null {
  const [, lead, the, count = "1", unit, side] = length;
  const shift = (clock: number, sign: number) => later(clock, sign * countOf(count), unit as Unit);
  const runs = (from: (interval: Interval) => number, sign: number): Plan => ({
    when: reshaped(phrase.when, (interval) => {
      const [edge, other] = [from(interval), shift(from(interval), sign)];
      return { start: Math.min(edge, other), end: Math.max(edge, other) };
    }),
  });
  if (side) {
    // "Two days after" may be a date or a length.
    if (!lead && !the) return null;
    return side === " after" ? runs(({ end }) => end, 1) : runs(({ start }) => start, -1);
  }
  if (CLOSES.test(phrase.lead)) return runs(({ end }) => end, -1);
  if (phrase.lead === "after") return runs(({ end }) => end, 1);
  // "Two weeks in June" and "two hours on 3 May" do not say which.
  const isLoose = isPeriod(phrase) || (step < DAY && (unit === "hour" || unit === "minute"));
  const [{ start, end } = instant(0)] = occurrences(phrase.when, 0, [0]);
  if (isLoose && !OPENS.test(phrase.lead) && shift(start, 1) < end) return null;
  return { ...runs(({ start }) => start, 1), isWhole: isPeriod(phrase) };
}

/** Two dates make one span where the second ends the first, or one narrows the other. */
function pairedPlan(first: Phrase, second: Phrase, text: string): Plan | null {
  const between = text.slice(first.end, second.start);
  if (!first.isRange && !second.isRange) {
    if (/\b(?:re-?open(?:s|ing|ed)?|back(?: to normal)?|resum(?:es?|ing)|open again) $/.test(between))
      return { when: joined(first.when, justBefore(second.when)) };
    if (
      /^(?:until|till?|through|up )/.test(second.lead) ||
      /\b(?:end(?:s|ing)?|finish(?:es|ing)?) $/.test(between)
    )
      return { when: joined(first.when, second.when) };
  }
  const [inner, outer] = isFiner(first.when, second.when) ? [first, second] : [second, first];
  const narrows = inner.when.cycle === "day" || (isPeriod(outer) && outer.lead === "in");
  const isOpen = !inner.isRange && (OPENS.test(inner.lead) || CLOSES.test(inner.lead));
  if (!narrows || isOpen || !isFiner(inner.when, outer.when)) return null;
  return { when: within(inner.when, outer.when) };
}

/** Of a date's occurrences, the soonest that reaches appended rows, or else the latest in the series, whole if one is. */
function place(
  { when, open, isWhole }: Plan,
  calendar: RowCalendar,
  takesLatest = false,
): NoteDates["stretches"] {
  const { today, todayRow, lastRow } = calendar;
  const finish = calendar.periodOf(lastRow).end;
  // A list is taken in a year that has all of its dates.
  const isInside = ({ parts = [] }: Interval): boolean =>
    parts.every(({ start, end }) => start < finish && end > calendar.periodOf(0).start);
  const rowsIn = (interval: Interval) => (isInside(interval) ? calendar.rowsIn(interval, isWhole) : null);
  const now = calendar.periodOf(todayRow).end;
  // "Two weeks from Monday" means the coming Monday, though the last one's would reach the forecast too.
  const earliest = when.cycle === "week" ? periodStart(today, "day") : Number.NEGATIVE_INFINITY;
  const ahead = occurrences(when, today, TURNS).filter(({ start }) => start >= earliest);
  const behind = occurrences(when, now, TURNS_BACK);
  const next = firstEndingAfter(when, now);
  // "Until 5 May" covers a forecast that stops just short of that day.
  const endsSoon = open === "start" && todayRow < lastRow && next.start < now + HALF_YEAR;
  const wantsAll = !takesLatest && !open && when.cycle === "year";
  const chosen = endsSoon
    ? next
    : (ahead.find((one) => (rowsIn(one)?.last ?? -1) > todayRow) ??
      behind.find((one) => wantsAll && rowsIn(one) && rowsBeyond(calendar.time, one.start, one.end) === 0) ??
      behind.find(rowsIn) ??
      ahead.find(({ end }) => end > now) ??
      behind[0]);
  if (!chosen) return "unclear";
  if (!open) return isInside(chosen) ? stretchesOf(partsOf(chosen), calendar, isWhole) : "outside";
  const start = open !== "start" ? chosen.start : chosen.end > now ? now : calendar.periodOf(0).start;
  return stretchesOf([{ start, end: open === "end" ? finish : chosen.end }], calendar, isWhole);
}

/** Every occurrence among some rows, as far as it lies among them. */
function placeAmong(
  { when, open, isWhole }: Plan,
  calendar: RowCalendar,
  among: Span,
): NoteDates["stretches"] {
  const [{ start }, { end }] = [calendar.periodOf(among.first), calendar.periodOf(among.last)];
  const count = when.cycle === "once" ? 0 : Math.ceil((end - start) / UNIT_LENGTHS[when.cycle]);
  const all = occurrences(
    when,
    start,
    Array.from({ length: count + 9 }, (_, turn) => turn - 4),
  );
  if (all.length === 0) return "unclear";
  const met = all.filter((one) => one.start < end && one.end > start);
  const [opening, closing] = [
    met[0] ?? all.findLast((one) => one.start < end) ?? all[0],
    met.at(-1) ?? all.find((one) => one.end > start) ?? all[0],
  ];
  const intervals =
    open === "end"
      ? [{ start: opening.start, end }]
      : open
        ? [{ start, end: closing.end }]
        : met.flatMap(partsOf);
  const stretches = stretchesOf(intervals, calendar, isWhole);
  const inside = stretches === "outside" ? [] : stretches.flatMap((one) => narrowed(one, among));
  return inside.length > 0 ? inside : "outside";
}

export function narrowed(stretch: Stretch, { first, last }: Span): Stretch[] {
  const rows = { first: Math.max(first, stretch.first), last: Math.min(last, stretch.last) };
  return rows.first <= rows.last ? [{ ...stretch, ...rows }] : [];
}

function stretchesOf(
  intervals: readonly Interval[],
  calendar: RowCalendar,
  isWhole?: boolean,
): Stretch[] | "outside" {
  const stretches = intervals.flatMap((time) => {
    const rows = time.start < time.end && calendar.rowsIn(time, isWhole);
    return rows ? { ...rows, time: calendar.takesWholeRows(isWhole) ? undefined : time } : [];
  });
  return stretches.length > 0 ? stretches : "outside";
}
