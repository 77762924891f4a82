// The earlier time that an amount counts from: "20% more than last year".
import { monthNamed } from "../../data/calendar.ts";
import { source } from "../words/patterns.ts";
import { MONTH_NAME } from "./date-terms.ts";
import type { Cut } from "./dates.ts";

export interface Reference extends Cut {
  readonly unit: "day" | "week" | "month" | "quarter" | "year";
  /** Set if the note names a year in place of the one before. */
  readonly year?: number;
  /** Set if it names a month. Without a `year`, that is the last such month before the note's own. */
  readonly month?: { readonly number: number; readonly name: string };
  /** Whether each period counts from the one before it, as in "month on month". */
  readonly chains: boolean;
}

const PERIOD = "(day|week|month|quarter|year)";
const COMPARES = source`
  (?<=(?:\b(?:than|versus|vs\.?|compared (?:to|with)|relative to|against|as|like|match(?:es|ing)?|repeats?|doubles?|twice
  |triples?|times|half|(?:level|line) with|equals?(?: to)?|(?:unchanged|flat) (?:from|on))
  |(?:%|cent|\dx|(?<!(?:st|nd|rd|th|final) )(?:half|thirds?|quarters?|fifth)|(?:up|down|by) [\d,.]+)(?: (?:up|down|higher|lower|growth|increase))?(?: (?:on|over|of|from|above|below))
  |\dx) )`;
const EARLIER = new RegExp(source`
  ${COMPARES}(?:(?:in|at|during) )?(?:the )?(?:(?:same|this) (?:time|period|days?|dates|week|month|quarter) (?:of |in )?)?
  (?:(?:last|previous|prior) ${PERIOD}|${PERIOD} before(?! \w)|(?:a|one) ${PERIOD} (?:earlier|ago|before)|(?<!% \w{2,4} |\d \w{2,4} |as |twice |double )((?:19|20)\d\d)(?![-/%\d]| [a-z]{3,}s\b))
  (?:'s)?(?![\w-])`);
const ON_ITSELF = /\b(week|month|quarter|year)[- ](?:on|over)[- ]\1\b|\by(?:oy|\/y)\b/;
const SAME_AS_YEAR = /(?<=\bsame as )(?:in )?((?:19|20)\d\d)(?![-/%\d])/;

const NAMED_MONTH = new RegExp(source`
  (?<=\b(?:than|versus|vs\.?|compared (?:to|with)|relative to|against) )(?:in )?
  ((${MONTH_NAME})(?: ((?:19|20)\d\d))?)(?! ?[-\d]| (?:to|and|of|last|this|next)\b)`);

const cutOf = ({ index, 0: words }: RegExpExecArray): Cut => ({ start: index, end: index + words.length });

/** "Compared with February". */
export function findNamedMonth(text: string): Reference | null {
  const match = NAMED_MONTH.exec(text);
  if (!match) return null;
  const [, words, name, year] = match;
  const month = { number: monthNamed(name), name: words[0].toUpperCase() + words.slice(1) };
  return {
    ...cutOf(match),
    put: "normal",
    unit: "month",
    month,
    chains: false,
    ...(year && { year: +year }),
  };
}

export function findReference(text: string): Reference | null {
  const [earlier, chained, same] = [EARLIER, ON_ITSELF, SAME_AS_YEAR].map((pattern) => pattern.exec(text));
  if (chained) return { ...cutOf(chained), unit: (chained[1] ?? "year") as "year", chains: true };
  if (same) return { ...cutOf(same), put: "normal", unit: "year", year: +same[1], chains: false };
  if (!earlier) return null;
  const [, last, before, ago, year] = earlier;
  const unit = (last ?? before ?? ago ?? "year") as "year";
  return {
    ...cutOf(earlier),
    put: "normal",
    unit,
    chains: unit === "year" && !year,
    ...(year && { year: +year }),
  };
}
