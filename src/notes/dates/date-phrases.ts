import { source } from "../words/patterns.ts";
import { dayOfMonth, numberedWeek } from "./calendar-parts.ts";
import {
  COUNTED_NEXT,
  type DateContext,
  type DateTerm,
  matchAt,
  NOT_AN_AMOUNT,
  termAt,
  textBefore,
  withYear,
} from "./date-terms.ts";
import { isFiner, joined, listed, NEVER, within } from "./when.ts";

/** A date, or a range or list of them, with the words that lead into it. */
export interface Phrase extends DateTerm {
  /** Where it starts in the text, with its lead. */
  readonly start: number;
  readonly lead: string;
  readonly isRange: boolean;
}

/** A number that is a date only by its neighbour, as 3 is in "3–7 March". */
interface Bare {
  readonly kind: "bare";
  readonly number: number;
  readonly end: number;
}

interface Link {
  readonly item: DateTerm | Bare;
  /** The word or mark before it. */
  readonly by: string;
}

const LONGEST_LIST = 24;
const BARE = new RegExp(String.raw`(\d\d?)\b${NOT_AN_AMOUNT}(?!/)`, "y");
const LINK = / ?(-|&|\.\.) ?|,? (to|until|till|til|through to|through|thru|and) (?:the (?=\d))?|(,) ?|(\/)/y;
const BESIDE = /,? (?:(?:on|at|in|of|from) )?/y;
const LEAD = new RegExp(source`
    \b(?:(?:starting|beginning|effective|with effect|as) (?:from|on|in|of|at)|up (?:to|until)|
    (?:for |during |in )?(?:all|the whole|the month) of|starting|beginning|effective|from|since|after
    |before|until|till|til|through|throughout|between|during|over|for|all|on|in|at|by|of) $`);

/** Every date phrase in a note, in order. */
export function findPhrases(context: DateContext): Phrase[] {
  const phrases: Phrase[] = [];
  let done = 0;
  for (const { index } of context.text.matchAll(/(?<![\p{L}\d€$£#+]|\d[.,:/])[a-z\d]/gu)) {
    if (index < done) continue;
    const lead = LEAD.exec(textBefore(context.text, index))?.[0].trim() ?? "";
    const chain = phraseAt(context, index, lead);
    if (!chain || (chain.weak && !isVouchedFor(chain, lead, context))) continue;
    phrases.push({ ...chain, start: Math.max(done, lead ? index - lead.length - 1 : index), lead });
    done = chain.end;
  }
  return phrases;
}

/** Whether the words around "may", "sun" or "2000" make it a date. */
function isVouchedFor({ when, end }: DateTerm, lead: string, { text }: DateContext): boolean {
  if (matchAt(/:| onwards?\b| (?:total|average)\b/y, text, end)) return true;
  if (when.cycle === "year" && matchAt(/ [-+]? ?\d| (?:closed|sales|promo)/y, text, end)) return true;
  if (lead === "by") return when.cycle === "year";
  return lead !== "" && (when.cycle === "week" || !/^(?:at|of|over|up to)$/.test(lead));
}

/** A date with whatever narrows it: "3 March at 9am", "Monday next week". */
function narrowedAt(context: DateContext, at: number): DateTerm | null {
  let term = termAt(context, at);
  for (let joins = 0; term && joins < 2; joins++) {
    const gap = matchAt(BESIDE, context.text, term.end);
    const next = gap && termAt(context, term.end + gap[0].length);
    if (!next) break;
    const [inner, outer]: DateTerm[] = isFiner(term.when, next.when) ? [term, next] : [next, term];
    const narrows = inner.when.cycle === "day" || (inner.when.cycle !== "year" && isPeriod(outer));
    if (!narrows || !isFiner(inner.when, outer.when) || (next.weak && next.kind !== "hours")) break;
    const kind = inner.kind === "hours" ? "hours" : "day";
    term = { kind, when: within(inner.when, outer.when), end: next.end };
  }
  return term;
}

export function isPeriod({ kind }: DateTerm): boolean {
  return kind === "period" || kind === "week";
}

function itemAt(context: DateContext, at: number): DateTerm | Bare | null {
  const term = narrowedAt(context, at);
  const bare = term ? null : matchAt(BARE, context.text, at);
  if (!bare || matchAt(COUNTED_NEXT, context.text, at + bare[0].length)) return term;
  return { kind: "bare", number: +bare[1], end: at + bare[0].length };
}

function linksAt(context: DateContext, at: number): Link[] {
  const links: Link[] = [];
  let [item, by] = [itemAt(context, at), ""];
  while (item && links.length < LONGEST_LIST) {
    links.push({ item, by });
    const link = matchAt(LINK, context.text, item.end);
    by = link?.slice(1).find(Boolean) ?? "";
    item = link && itemAt(context, item.end + link[0].length);
  }
  return links;
}

export function phraseAt(
  context: DateContext,
  at: number,
  lead: string,
): (DateTerm & { isRange: boolean }) | null {
  const links = linksAt(context, at);
  const anchor = links.map(({ item }) => item).find((item) => item.kind !== "bare");
  if (!anchor) return null;
  const [{ item: opening }, second] = links;
  if (opening.kind === "bare") {
    const next = second.item.kind === "bare" ? second.item.number : dayNumberAt(context, opening.end);
    const namesDay = anchor.kind === "dayMonth" || anchor.when.cycle === "month" || anchor.kind === "hours";
    const isInOrder = opening.number < next || /^(?:and|&)$/.test(second.by);
    if (!isInOrder || !(namesDay || anchor.kind === "day")) return null;
  }
  const takesNumbers = anchor.kind === "monthDay" || anchor.kind === "week";
  const trails = ({ item, by }: Link) =>
    item.kind === "bare" ? !takesNumbers || by === "," : item.weak && by === ",";
  while (links.length > 1 && trails(links[links.length - 1])) links.pop();

  const terms = links.map(({ item }): DateTerm => {
    if (item.kind !== "bare") return item;
    const when =
      anchor.kind === "week" ? numberedWeek(item.number, context.calendar?.weeks) : dayOfMonth(item.number);
    return { kind: anchor.kind, when, end: item.end };
  });
  const ranges = [terms[0]];
  for (let i = 1; i < terms.length; i++) {
    const isList = /^(?:and|&|,|\/)$/.test(links[i].by) && (lead !== "between" || i > 1);
    const from = isList ? undefined : ranges.pop();
    ranges.push(
      from
        ? withYear({ ...from, when: joined(from.when, terms[i].when), end: terms[i].end }, context)
        : terms[i],
    );
  }
  // In "3 March, 5 and 7 April" a day has the month after it, and in "March 3, 5 and April 7" the one before.
  const whens = ranges.map(({ when }) => when);
  const all = takesNumbers ? whens.reduce(listed) : whens.reduceRight((rest, when) => listed(when, rest));
  // Hours on each of several days are not one interval.
  const repeats = terms.length > 1 && terms.some(({ kind }) => kind === "hours");
  const chain = { ...terms[0], when: repeats ? NEVER : all, end: ranges[ranges.length - 1].end };
  const isSeveral = terms.length > 1;
  return {
    ...(isSeveral ? withYear({ ...chain, weak: false }, context) : chain),
    isRange: isSeveral || anchor.kind === "hours",
  };
}

function dayNumberAt({ text }: DateContext, at: number): number {
  return Number(matchAt(/\D{1,12}(\d\d?)(?!\d)/y, text, at)?.[1]);
}
