// Why a note must not be applied. To guess at its times would give a wrong number without a word.
import { DAY } from "../data/calendar.ts";
import type { Span } from "../data/spans.ts";
import { quoted } from "../phrases.ts";
import { type Amount, rateIn } from "./amounts/amounts.ts";
import type { Cut, NoteDates } from "./dates/dates.ts";
import type { Piece } from "./dates/pieces.ts";
import type { Recurrence } from "./dates/recurrence.ts";
import type { RowCalendar } from "./dates/row-calendar.ts";
import { findUnread } from "./dates/unread.ts";
import { CLAUSE_BREAK } from "./words/patterns.ts";

export interface Doubt {
  readonly message: string;
  /** Whether the note would surely be wrong on all of its rows, or this is a precaution. */
  readonly isSure: boolean;
}

/** All that was read from a note. */
interface Findings {
  readonly typed: string;
  /** The text without its times; and with a sign in their place, so that the rest keeps its own. */
  readonly claims: string;
  readonly rest: string;
  readonly calendar: RowCalendar | null;
  readonly among: Span | undefined;
  readonly dates: NoteDates;
  readonly recurrence: Recurrence | null;
  readonly compared: Cut | null;
  readonly amount: Amount | null;
  /** Whether it gives amounts that differ. */
  readonly isTorn: boolean;
  /** Whether its amount is taken for each of several dates, though it does not say so. */
  readonly isForEach: boolean;
  /** Whether it names hours within rows of a day or more. */
  readonly splits: boolean;
  readonly hasRows: boolean;
  /** Why its dates may not be those that were meant. */
  readonly misdating?: string;
  readonly pieces: readonly Piece[];
}

const SEEMS_AN_AMOUNT = /%|per ?cent|\b(?:closed|shut|doubl|tripl|halv|twice)/;
/** A guess would pass over these. The figures in a name such as "COVID-19" or "5G" are none. */
const UNGUESSABLE =
  /(?<![\p{L}\d]|[\p{L}\d][-.,])\d[\d.,]*(?: to \d[\d.,]*)?(?:%(?: off)?|[kmx]\b|(?![\p{L}\d]))|\b(?:open only|only open)\b/u;
/** Beside these, days and hours are not those of the amount: "open on Sundays, otherwise closed". */
const SETS_APART =
  /\b(?:open|normal|usual|unchanged|unaffected|same|even|includ\w+|incl|particularly|not|no)\b/;
const ADVICE =
  'Use words such as "3–7 March", "on Sundays" or "5–9pm", or leave them out and select the rows.';
/** Up to so many given rows may well be the holidays that a note speaks of. */
const LONGEST_BREAK = 16;

const sure = (message: string): Doubt => ({ message, isSure: true });

export function doubtAbout(findings: Findings): Doubt | null {
  return doubtOfWords(findings) ?? doubtOfRows(findings) ?? doubtOfMeaning(findings);
}

function doubtOfMeaning({ claims, amount, hasRows, misdating }: Findings): Doubt | null {
  if (misdating) return { message: misdating, isSure: false };
  const [words] = (!amount && hasRows && UNGUESSABLE.exec(claims)) || [];
  if (!words) return null;
  const message = `${quoted(words)} is not understood as an amount of the series, so the note is not applied. Say what the series does, as in "20% more" or "150 a day", or leave the figures out for a guess.`;
  return { message, isSure: false };
}

function severalAmounts({ typed }: Findings): Doubt {
  const parts = typed.split(/,? (?:and|but) |[,;] /);
  const canSplit = parts.length === 2 && parts.every((part) => SEEMS_AN_AMOUNT.test(part));
  const advice = canSplit ? `: ${quoted(parts[0])} and ${quoted(parts[1])}` : "";
  return { message: `The note gives several amounts. Write a note for each${advice}.`, isSure: false };
}

function quote(
  { typed, dates, recurrence }: Findings,
  some = [...dates.cuts, ...(recurrence?.cuts ?? [])],
): string {
  const [starts, ends] = [some.map(({ start }) => start), some.map(({ end }) => end)];
  return quoted(some.length > 0 ? typed.slice(Math.min(...starts), Math.max(...ends)).trim() : typed);
}

function doubtOfWords(findings: Findings): Doubt | null {
  const { claims, rest, calendar, dates, recurrence, compared, amount, isTorn } = findings;
  const unclear = (cuts: readonly Cut[] | undefined, isSure: boolean): Doubt => ({
    message: `${quote(findings, cuts && [...cuts])} is not understood, so the note is not applied. ${ADVICE}`,
    isSure,
  });
  const seemsAnAmount = SEEMS_AN_AMOUNT.test(claims);
  const unread = findUnread(rest, {
    hasAmount: amount !== null || isTorn || seemsAnAmount,
    hasRate: amount !== null && amount.kind !== "closed" && amount.kind !== "percent",
    hasDates: dates.stretches !== null,
    hasDays: dates.hasDays ?? false,
  });
  if (unread?.isSure) return unclear([unread], true);
  if (!calendar && (recurrence || dates.stretches === "unclear")) {
    const message = `The file has no time column, so ${quote(findings)} names no rows. Select them, and leave those words out.`;
    return { message, isSure: false };
  }
  if (dates.stretches === "unclear" && isTorn) return severalAmounts(findings);
  if (dates.stretches === "unclear") return unclear(unread ? [...dates.cuts, unread] : undefined, false);
  if (recurrence && (recurrence.isUnclear || standsApart(rest, recurrence.cuts)))
    return unclear(recurrence.cuts, true);
  if (recurrence && isListedWith(rest, recurrence.cuts, dates.cuts))
    return sure(`${quote(findings)} lists days that come round together with dates. Write a note for each.`);
  if (unread) return unclear([unread], false);
  if (isTorn) return severalAmounts(findings);
  const isOfOthers = /\b(?:pric|cost|rival|competitor)/.test(claims);
  return compared && !amount && seemsAnAmount && !isOfOthers ? unclear([compared], false) : null;
}

function doubtOfRows(findings: Findings): Doubt | null {
  const { typed, among, recurrence, amount, splits, hasRows, pieces } = findings;
  const times = quote(findings);
  if (recurrence?.needsHolidays) {
    const message = `${times} needs holidays, and none are known. Name a country in the calendar.`;
    return { message, isSure: !among || among.last - among.first >= LONGEST_BREAK };
  }
  if (splits && amount)
    return sure(
      `Each row covers a day or more, so ${times} cannot pick hours. Give the share of the day, as in "20% less".`,
    );
  if (hasRows && pieces.length === 0)
    return sure(`No row falls within ${times}. Change the dates or the selection.`);
  if ((amount?.kind === "extra" || amount?.kind === "average") && !fitsRows(findings))
    return sure(
      `It is unclear how the amount is shared among ${times}. Add "in total", or give it per row or as a percentage.`,
    );
  if (amount?.kind === "total" && recurrence && /\b(?:every|each)\b/i.test(typed))
    return sure(
      "It is unclear whether the total is for each of those days or for all. Give an average instead.",
    );
  return null;
}

/** "240 more a day" is 10 more an hour only if all of the day's hours are meant. */
function fitsRows({ claims, calendar, recurrence, isForEach, pieces }: Findings): boolean {
  const rate = rateIn(claims);
  if (rate !== undefined)
    return (
      !recurrence || ["row", "hour", "minute"].includes(rate) || (rate === "day" && !recurrence.hasHours)
    );
  const areDays = recurrence !== null || pieces.every(({ first, last }) => first === last);
  return !isForEach || (calendar?.step === DAY && areDays);
}

/** "Sundays and 3 March" is both, where "Sundays in March" is what they share. */
function isListedWith(rest: string, some: readonly Cut[], others: readonly Cut[]): boolean {
  const joins = (first: Cut, second: Cut): boolean =>
    first.end <= second.start &&
    /^,? ?(?:and|&|plus|or|as well as)(?: also)? ?$/.test(rest.slice(first.end, second.start));
  return some.some((one) => others.some((other) => joins(one, other) || joins(other, one)));
}

/** Whether some days or hours stand in a clause that sets them apart from the amount. */
function standsApart(rest: string, cuts: readonly Cut[]): boolean {
  const breaks = [...rest.matchAll(new RegExp(CLAUSE_BREAK, "g"))].map(({ index }) => index);
  return cuts.some(({ start }) => {
    const from = breaks.findLast((at) => at < start) ?? 0;
    const clause = rest.slice(
      from,
      breaks.find((at) => at > start),
    );
    if (SEEMS_AN_AMOUNT.test(clause) || /\d|\bno (?:sales|visitors)|(?:not|n't) open/.test(clause))
      return false;
    if (SEEMS_AN_AMOUNT.test(rest.slice(0, from)))
      return /[a-z]/.test(clause.replace(/\b(?:but|and|only|just)\b/g, ""));
    return SETS_APART.test(clause) && SEEMS_AN_AMOUNT.test(rest);
  });
}
