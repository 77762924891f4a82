import { monthNamed } from "../../data/calendar.ts";
import { tallyOf } from "../../math/tally.ts";
import { listed } from "../../phrases.ts";
import { namesPeriod } from "../time/period-label.ts";
import { cellKindOf } from "./cell-kind.ts";
import { isTotalLabel, wordsOf } from "./vocabulary.ts";

const YEAR = String.raw`(?:fy|cy|gj)? ?(?:(?:19|20)?\d\d)`;
const withYear = (period: string) => new RegExp(`^(?:${YEAR} ?)?(?:${period})(?: ?${YEAR})?$`);
const QUARTER = "(?:quarter|qtr|quartal|trimestre|trim|kwartaal|kvartal)";
const HALF = "(?:half(?: year)?|halbjahr|hj|semest(?:er|re))";
const ORDINAL = "(?:st|nd|rd|th|er|e|o)?";

/** The months that each kind of label spans. */
const SPANS: readonly (readonly [RegExp, number])[] = [
  [withYear(`(?:f?q|t|k|${QUARTER}) ?[1-4]|[1-4]${ORDINAL} ?(?:q|${QUARTER})`), 3],
  [withYear(`(?:hy?|s|${HALF}) ?[12]|[12]${ORDINAL} ?(?:h|${HALF})`), 6],
  [
    /^(?:(?:fy|cy|gj|(?:full |fiscal )?year|annual|jahr|annee|ano|anno)(?: ?(?:20|19)?\d\d){0,2}|(?:19|20)\d\d)$/,
    12,
  ],
  [/^(?:19|20)\d\d(?:0[1-9]|1[0-2])$/, 1],
  [withYear("[pm] ?(?:0?[1-9]|1[0-3])"), 1],
];
const SUMMING =
  /(?:^| )(?:(?:grand |sub ?)?totals?|totale|totaal|sum|summe|gesamt|ergebnis|cumul|[yq]td|year to date)(?= |$)/g;

/** How many months a label spans: 1 for a month or less, Infinity for a total of no stated span, NaN for no period. */
export function spanOf(label: string): number {
  const words = wordsOf(label);
  const period = words.replace(SUMMING, "").trim();
  const span = SPANS.find(([pattern]) => pattern.test(period))?.[1];
  if (period !== words) return span && span > 1 && !/td/.test(words) ? span : Number.POSITIVE_INFINITY;
  if (span) return span;
  if (cellKindOf(label) === "date" || monthNamed(label) > 0 || namesPeriod(label)) return 1;
  return isTotalLabel(label) ? Number.POSITIVE_INFINITY : Number.NaN;
}

/** Among labels that are mostly periods of one length: that length in months, and the labels that span more. */
export function findSubtotals(labels: Iterable<string>): { span: number; subtotals: Set<string> } {
  const all = [...labels];
  const spans = new Map([...new Set(all)].map((label) => [label, spanOf(label)]));
  const tally = tallyOf(all.map((label) => spans.get(label) ?? Number.NaN));
  const span = [1, 3, 6].find((months) => tally.count(months) >= Math.max(2, 0.4 * all.length)) ?? Number.NaN;
  return { span, subtotals: new Set([...spans].flatMap(([label, own]) => (own > span ? [label] : []))) };
}

export function describeSubtotals(subtotals: ReadonlySet<string>): string {
  return `Left out ${listed([...subtotals])} as subtotals of the periods beside them. They stay in the file.`;
}
