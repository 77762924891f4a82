// Dates that can be placed, but perhaps not where the writer meant them.
import { daysAfterMonday, inWords } from "../../data/calendar.ts";
import { rowsBeyond } from "../../data/overhang.ts";
import { quoted } from "../../phrases.ts";
import { WEEKDAYS } from "./calendar-parts.ts";
import { type DateContext, termAt, WEEKDAY } from "./date-terms.ts";
import type { Cut } from "./dates.ts";
import type { Stretch } from "./pieces.ts";
import type { RowCalendar } from "./row-calendar.ts";
import { occurrences } from "./when.ts";

/** With points, the day comes first everywhere. */
const IN_FIGURES = /(?<![\d/])(\d\d?)(?:\/|-(?=\d\d?-\d{4}))(\d\d?)(?:[-/]\d+)?(?!\d)/g;

function matchesIn(text: string, pattern: RegExp, cuts: readonly Cut[]): RegExpExecArray[] {
  return [...text.matchAll(pattern)].filter(({ index }) =>
    cuts.some(({ start, end }) => start <= index && index < end),
  );
}

/** Why a date such as 3/7 is ambiguous, unless another in the note puts the day first. */
export function ambiguityIn({ text }: DateContext, cuts: readonly Cut[]): string | undefined {
  const dates = matchesIn(text, IN_FIGURES, cuts);
  const open = dates.find(([, one, other]) => +one <= 12 && +other <= 12 && +one !== +other);
  if (!open || dates.some(([, one]) => +one > 12)) return undefined;
  const named = (day: string, month: string): string =>
    `${+day} ${new Date(Date.UTC(2000, +month - 1)).toLocaleString("en", { month: "long", timeZone: "UTC" })}`;
  const [words, one, other] = open;
  return `${quoted(words)} is ambiguous: it could be ${named(one, other)} or ${named(other, one)}, and the file's dates do not say which. Write the month's name.`;
}

/** Says so if a date, where it was placed, is not the weekday that stands before it. */
export function wrongWeekdayIn(
  context: DateContext,
  cuts: readonly Cut[],
  stretches: readonly Stretch[],
): string | undefined {
  const times = stretches.flatMap(({ time }) => time ?? []);
  for (const { index, 0: name } of matchesIn(context.text, new RegExp(String.raw`\b${WEEKDAY}`, "g"), cuts)) {
    const term = termAt(context, index);
    if (!term || term.when.cycle === "week") continue;
    const days = times.flatMap(({ start, end }) =>
      occurrences(term.when, start, [0, 1]).filter((one) => one.start < end && one.end > start),
    );
    if (days.length === 0 || days.some(({ start }) => WEEKDAYS[daysAfterMonday(start)] === name.slice(0, 3)))
      continue;
    const weekday = new Date(days[0].start).toLocaleString("en", { weekday: "long", timeZone: "UTC" });
    return `The note says ${quoted(context.typed.slice(index, term.end))}, but ${inWords(days[0].start)} is a ${weekday}. Correct the weekday or the date.`;
  }
  return undefined;
}

/** A warning if the series starts or ends within a note's dates. */
export function shortfallOf(stretches: readonly Stretch[], calendar: RowCalendar): string | undefined {
  const cut = stretches.find(
    ({ first, last, time }) =>
      time &&
      rowsBeyond(
        calendar.time,
        first === 0 ? time.start : Infinity,
        last === calendar.lastRow ? time.end : -Infinity,
      ) > 0,
  )?.time;
  return (
    cut &&
    `A note's dates, ${inWords(cut.start)} to ${inWords(cut.end - 1)}, run past an end of the series, so it applies to only part of them.`
  );
}
