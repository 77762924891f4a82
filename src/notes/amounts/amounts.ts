import { PERIODS, type Period } from "../../data/periods.ts";
import type { RowCalendar } from "../dates/row-calendar.ts";
import { UNIT, type Unit } from "../dates/when.ts";
import { around, source } from "../words/patterns.ts";
import type { Subjects } from "./subjects.ts";

export type Amount =
  | { kind: "closed" }
  /** `change` is signed: -50 for "halved". */
  | { kind: "percent"; change: number; gradual: boolean }
  /** Compound, by `change` per cent in each period. */
  | { kind: "growth"; change: number; per: Period }
  /** `by` is signed, and for every row if `each`; otherwise for the span in all. */
  | { kind: "extra"; by: number; each: boolean }
  | { kind: "total" | "average" | "peak" | "ceiling" | "floor"; value: number };

export interface AmountContext {
  readonly subjects: Subjects;
  readonly calendar: RowCalendar | null;
  readonly gradual: boolean;
}

export const GRADUAL = new RegExp(source`
    \b(?:gradual(?:ly)?|steadily|slowly|progressively|ramp(?:s|ed|ing)?|taper(?:s|ed|ing)?
    |little by little|bit by bit)\b`);

const RISE = source`
    up|(?:increas|ris|surg|improv)(?:e[sdn]?|ing)|rose|grow(?:s|n|th|ing)?|grew|
    (?:jump|climb|boost|lift|uplift|gain|bump|add)(?:s|ed|ing)?|rais(?:e[sd]?|ing)|spike[sd]?|higher|plus`;
const FALL = source`
    down|(?:decreas|declin|reduc|plung)(?:e[sd]?|ing)|reduction|drop(?:s|ped|ping)?|fall(?:s|en|ing)?
    |fell|dip(?:s|ped)?|cut(?:s|ting)?|slump(?:s|ed)?|shrink(?:s|ing)?|los(?:e|es|ing|t|s)|lower(?:s|ed)?|minus`;
const MORE = "more|extra|additional|higher|busier|above|over";
const LESS = "less|fewer|lower|quieter|below|under";
const FALLS = new RegExp(String.raw`\b(?:${FALL}|${LESS})\b|^-`);
const HEDGE =
  "(?:(?:about|around|roughly|approximately|approx|nearly|almost|some|maybe|an?|another|just|only) ){0,2}";
const FIGURE = String.raw`\d{1,15}(?:\.\d{1,16})?`;
/** A number, or a range that stands for its middle. */
const NUMBER = source`
  (?<![\w.])(?:between )?(?<low>${FIGURE})
  (?:%?(?: ?- ?| to | or |(?<=between \S{1,20}) and )(?<high>${FIGURE}))?(?!\.?\d)`;
const PLAIN = `${NUMBER}(?!%|[a-z:-]|/\\d)`;
const NOUN = "(?: (?<noun>[a-z]{2,20}))??";
const NORMAL = source`
    (?:(?:the|our|its) )?(?:normal|usual|typical|forecast|plan|baseline|expected|last (?:year|month|week)
    (?:'s)?)`;
const MOVE = source`
  \b(?:(?:ramp|go|taper|push|driv|bring)[a-z]{0,4} )?(?<move>${RISE}|${FALL})(?: (?:up|down|off))?`;
const MOVED = source`
  ${MOVE}(?: (?:in |of )?(?:the |our )?(?<noun>[a-z]{2,20}))??(?: (?:gradually|steadily|slowly|sharply))?`;
const IS = "(?: (?:of|at|is|to|be|was|will|should|must|for|=)){0,3}:? ";
const RATE = new RegExp(
  source`
    (?:\b(?:an?|per|each|every) |/ ?)(${UNIT}|row|night)\b
    |\b(daily|hourly|weekly|monthly|quarterly|yearly)\b`,
);
const GROWS = /\b(?:grow|grew|declin|shrink)/;
const CLOSED = new RegExp(source`
    \b(?:closed|clos(?:es?|ing)(?= down|\s*$| for\b)|closure|shut(?:s|ting|down)?|(?:not|won't|don't|doesn't) (?:be )?
    (?:open|opening|trading))\b`);
const NOT_A_NOUN = new RegExp(source`
    ^(?:by|of|to|at|is|be|was|will|should|must|for|about|around|roughly|nearly|almost|an|another
    |between|gradually|steadily|slowly|sharply)$`);
const NOTHING =
  /(?:\bno|(?<![\d.])\b0) ([a-z]{2,20})\s*$|\b([a-z]{2,20}) (?:will be|is|are|(?:drops?|falls?) to|at) 0\s*$/;

interface Found {
  readonly number: number;
  readonly groups: Partial<Record<string, string>>;
  /**
   * The rows in the unit of time that the clause names: undefined if it names none, NaN if there is no
   * telling.
   */
  readonly rows: number | undefined;
  readonly gradual: boolean;
}

const rule = (pattern: string, read: (found: Found) => Amount | null) => [new RegExp(pattern), read] as const;
const signed = ({ number, groups }: Found) => (FALLS.test(groups.move ?? "") ? -number : number);
const percent = (change: number, { gradual }: Found): Amount | null =>
  change < -100 ? null : { kind: "percent", change, gradual };
const byPercent = (found: Found) => percent(signed(found), found);
const toPercent = (found: Found) => percent(found.number - 100, found);
const times = (found: Found) => percent(100 * found.number - 100, found);
const extra = (found: Found): Amount => ({
  kind: "extra",
  by: signed(found) / (found.rows ?? 1),
  each: found.rows !== undefined,
});
const average = ({ number, rows = 1 }: Found): Amount => ({ kind: "average", value: number / rows });
const total = (found: Found): Amount =>
  found.rows === undefined ? { kind: "total", value: found.number } : average(found);
/** A limit on a day's sum is no limit on any one of its hours. */
const limit =
  (kind: "peak" | "ceiling" | "floor") =>
  ({ number, rows = 1 }: Found): Amount | null =>
    rows === 1 ? { kind, value: number } : null;

/** The first rule that matches a clause decides it, so the more particular ones come first. */
const RULES = [
  rule(`${NUMBER}% (?:(?:of )?${NORMAL}|as (?:many|much|busy|high))(?: levels?)?`, toPercent),
  rule(`(?:(?:up to|at least) )?${NUMBER}% (?<move>${MORE}|${LESS}|${RISE}|${FALL})\\b`, byPercent),
  rule(`${MOVED}(?<!\\bup) (?:to|in) ${HEDGE}${NUMBER}%(?! off)`, (found) =>
    // "Falls to 80%" is of normal; "rises to 80%" must be of something else.
    FALLS.test(found.groups.move ?? "") === found.number < 100 ? toPercent(found) : null,
  ),
  rule(`${MOVED} (?:by |of )?${HEDGE}(?:at least |up to )?[-+]?${NUMBER}%`, byPercent),
  rule(`(?<![\\w%])(?<move>[-+]) ?${NUMBER}%`, byPercent),
  rule(
    source`
      ${NUMBER}(?: times| ?[x×])(?: (?:as (?:many|much|busy|high)|${NORMAL}|more|higher|the)|(?<=[x×]))
      (?![\w])`,
    times,
  ),
  rule(`(?:${MOVE} )?${NUMBER}[- ]?fold(?: (?:increase|rise))?`, (found) =>
    signed(found) > 0 ? times(found) : null,
  ),
  rule(
    source`
      \b(?<factor>doubl|tripl|trebl|quadrupl|halv|twice(?= as| the| our| normal| usual))(?:e[sd]?|ing)?\b
      (?: as (?:many|much|busy|high))?`,
    (found) => {
      const factor = { halv: 0.5, tripl: 3, trebl: 3, quadrupl: 4 }[found.groups.factor ?? ""] ?? 2;
      return times({ ...found, number: factor });
    },
  ),
  rule(
    source`
      (?:(?:at least|up to|total of) )?${PLAIN}${NOUN}\s
      (?<move>more|extra|additional|fewer|less|higher|lower)\b`,
    extra,
  ),
  rule(`\\b(?<move>extra|additional) ${PLAIN}`, extra),
  rule(
    source`
      \b(?:(?:cap(?:ped|s)?|ceiling|max(?:imum)?|limit(?:ed)?|capacity (?:is )?(?:capped|limited))${NOUN}
      ${IS}|at most |(?:keep|stay|remain)s?(?: it)? (?:below|under) |(?:no|not|never)\s
      (?:more than|higher than|above|over) |(?:can ?not|can't|won't|not|never)\s
      (?:exceed|(?:go|rise|be) (?:above|over))s? )${HEDGE}${PLAIN}`,
    limit("ceiling"),
  ),
  rule(
    source`
      \b(?:(?:floor(?= of| at| is)|min(?:imum)?)${NOUN}${IS}|at least |(?:keep|stay|remain)s?
      (?: it)? above |(?:no|not|never) (?:less than|fewer than|lower than|below|under) |
      (?:can ?not|can't|won't|not|never) (?:go|fall|drop|be)s? (?:below|under) )${HEDGE}${PLAIN}`,
    limit("floor"),
  ),
  rule(`${PLAIN}${NOUN} (?:at most|max(?:imum)?)\\b`, limit("ceiling")),
  rule(`${PLAIN}${NOUN} (?:at least|minimum)\\b`, limit("floor")),
  rule(`\\bpeak(?:s|ed|ing)?${NOUN}${IS}${HEDGE}${PLAIN}`, limit("peak")),
  rule(`\\b(?:averag(?:e[sd]?|ing)|avg|mean(?= of))${NOUN}${IS}${HEDGE}(?<move>-)?${PLAIN}`, (found) =>
    average({ ...found, number: signed(found) }),
  ),
  rule(`${PLAIN}${NOUN}(?: (?:a|per) ${UNIT})? on average\\b`, average),
  rule(`\\b(?:total(?:s|l?ing|l?ed)?|sums?|adds? up)${NOUN}${IS}${HEDGE}${PLAIN}`, total),
  rule(`${PLAIN}${NOUN} (?:in total|in all|altogether|total)\\b`, total),
  rule(`${MOVED} (?:by |of )?${HEDGE}${PLAIN}`, extra),
  rule(`(?<![\\w%])(?<move>[-+])${PLAIN}`, extra),
  rule(`(?:${MOVE}(?<!\\bup) to ${HEDGE})?${NUMBER}${NOUN}(?: (?:an?|per|each) | ?/ ?)${UNIT}\\b`, average),
];

/** The amount of the series that a clause gives, once its numbers are in figures. */
export function amountIn(clause: string, earlier: string, context: AmountContext): Amount | null {
  const { subjects, gradual } = context;

  const closed = CLOSED.exec(clause);
  if (closed && subjects.ownsClosure({ ...around(closed), earlier })) return { kind: "closed" };
  const nothing = NOTHING.exec(clause);
  if (nothing && /^(?:sale|visitor|customer|order|production|output|trade)s?$/.test(nothing[1] ?? nothing[2]))
    return subjects.ownsAmount({ ...around(nothing), earlier }) ? { kind: "closed" } : null;

  for (const [pattern, read] of RULES) {
    const match = pattern.exec(clause);
    if (!match) continue;
    const groups: Found["groups"] = match.groups ?? {};
    const { before, after } = around(match);
    const noun = groups.noun && !NOT_A_NOUN.test(groups.noun) ? groups.noun : "";
    if (noun && !subjects.isMeasure(noun)) return null;
    const rest = after.replace(RATE, " ");
    // "Per customer" is a ratio, and a second figure makes it unclear which one counts.
    if (/^ ?(?:[a-z]+ )?per\b|^ (?:to|from|or) \d/.test(rest)) return null;
    // An event may head its effect, but "the strike doubles" and "festival peaks at" are about the event.
    const subject =
      groups.factor || !/%|x|times/.test(match[0])
        ? before.replace(/\S+ $/, (word) => (subjects.isEvent(word.trim()) ? "thing " : word))
        : before;
    const isOwn = subjects.ownsAmount({
      before: subject,
      after: noun ? ` ${noun}${/^ (?:of|in|per|at) /.test(rest) ? "" : rest}` : rest,
      earlier,
    });
    if (!isOwn) return null;
    const number = (Number(groups.low) + Number(groups.high ?? groups.low)) / 2;
    if (Number(groups.high) < Number(groups.low)) return null;
    const amount = read({ number, groups, rows: rowsPerRate(clause, context), gradual });
    const per = PERIODS.find((period) => period === rateIn(after));
    // "Up 2% a month" is a rate of growth, and "10% more a day" is not.
    if (amount?.kind === "percent" && per && (per !== "day" || GROWS.test(clause)))
      return amount.change > -100 && !/\b(?:more|less|fewer|extra)\b/.test(match[0])
        ? { kind: "growth", change: amount.change, per }
        : null;
    return amount && !Object.values(amount).some(Number.isNaN) ? amount : null;
  }
  return null;
}

/** The unit of time in "a day" or "monthly". */
export function rateIn(text: string): string | undefined {
  const [, unit, adverb] = RATE.exec(text) ?? [];
  return unit ?? adverb?.replace("daily", "day").replace(/ly$/, "");
}

function rowsPerRate(clause: string, { calendar }: AmountContext): number | undefined {
  const named = rateIn(clause);
  if (named === undefined) return undefined;
  if (named === "row") return 1;
  return calendar?.rowsPer(named === "night" ? "day" : (named as Unit)) ?? Number.NaN;
}
