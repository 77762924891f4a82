// Finds words about time that no reader took, since to pass over them would give a wrong number.
import { source } from "../words/patterns.ts";
import { CLOCK, MONTH_NAME } from "./date-terms.ts";
import type { Cut } from "./dates.ts";

/** Stands in the text for what has been read. */
export const READ = "¦";

export interface Circumstances {
  /** Whether the note gives an amount, or seems to. */
  readonly hasAmount: boolean;
  /** Whether its amount is one for each day, week and so on. */
  readonly hasRate: boolean;
  readonly hasDates: boolean;
  /** Whether those dates are days, which leave no doubt about what the rest of the note refers to. */
  readonly hasDays: boolean;
}

const UNITS =
  "(?:minute|hour|hr|day|night|week|wk|fortnight|month|quarter|year|yr|season|term|semester|period|shift)s?";
const DAY_NAME =
  "(?:(?:mon|tues|wednes|thurs|fri|satur|sun|week|pay|work|match)day|weekend|weeknight|midweek)";
const OCCASIONS = source`
  (?:spring|summer|autumn|winter|(?<=the )fall|monsoon|holidays?|vacations?|break|christmas|xmas|easter|new year|lent
  |advent|ramadan|eid|diwali|passover|hanukkah|thanksgiving|hallowe'?en|carnival|whitsun|pentecost|ascension|lunch
  (?:time)?|breakfast|dinner|dawn|dusk|sunrise|sunset|dark|daytime|daylight|morning|afternoon|evening|night|peak times?
  |off-?peak|rush|closing|opening|(?:month|year|quarter)[- ]end)`;
const LED = String.raw`\b(?:in|at|on|over|during|until|till|before|after|around|through|throughout|from|since|by)\s`;
const FEW_WORDS = String.raw`(?:[\p{L}\d'-]+ ){0,3}`;
const EVENT =
  "(?:promo(?:tion)?|sale|campaign|festival|strike|refit|refurbishment|works|outage|event|storm|heatwave|closure)";

const words = (pattern: string): RegExp => new RegExp(String.raw`(?:${pattern})(?![\p{L}\d])`, "u");

/** These pick some days or hours out of the rest, whatever else the note says. */
const PICKING = words(source`
  \b(?:except|apart from|excluding|other than|but not|alternate|alternating|(?:every|each) (?:other|second|third|few|\d+|two|three)
  |${DAY_NAME}s|weeknights?|midweek|mornings|afternoons|evenings|(?:odd|even)(?:[- ]numbered)? ${UNITS}|fortnightly|bi-?weekly
  |(?:once|twice|times) (?:a|per) ${UNITS}|${CLOCK}|o'clock)`);
const DATE_LIKE = words(source`
  \b(?:${DAY_NAME}|(?!may|mar\b|march|jan\b|dec\b|aug\b)${MONTH_NAME}|(?:fy ?\d*|fiscal|financial year)|[qh]\d|tomorrow|yesterday|tonight
  |\d\d?(?:st|nd|rd|th)(?! [a-z]{4})|\d\d?[./]\d\d?[./]\d*|\d{4}-\d\d)
  |(?:${LED}|\b(?:than|as) )(?:may|march|mar|jan|dec|aug|(?:19|20)\d\d)
  |${LED}(?:the |a )?${FEW_WORDS}(?:${UNITS})(?! [a-z]{4})|\b(?:than|as|versus|vs) ${FEW_WORDS}${UNITS}`);
const LED_OCCASION = words(
  `${LED}(?:the )?(?:(?:early|late|mid|next|last|this|school|long)[ -]){0,2}${OCCASIONS}|\\b(?:next|last|this|all|every|each) ${OCCASIONS}`,
);
const OCCASION = words(String.raw`\b${OCCASIONS}(?! ${EVENT}| (?:market|party|fair|menu)\b)`);
const UNIT_WORD = words(source`
  (?<!\b(?:a|one|three)[ -](?=quarter))\b${UNITS}|\b(?:hourly|nightly|annually|sometimes|occasionally|often|usually|mostly|mainly|especially|early|late|later|earlier|soon|initially|(?:towards?|at|near|in) the (?:very )?(?:end|start|beginning|middle|\w+ half)|at first|thereafter|afterwards|then(?= back| normal))`);
const CONDITION = words(source`
  \b(?:when(?:ever)?|while|unless|if|every|each(?= \w)|until|till|before|after|since|during|throughout|between(?! \d)|around(?! \d| a | half| double| twice))`);
const ON_SOMETHING = words(source`
  \bon (?!average|top|normal|usual|forecast|plan|budget|target|sale|strike|hold|offer|all |our |the (?:forecast|plan|web|usual|normal))\p{L}+`);
const STRAY_NUMBER = new RegExp(source`
  (?<![\d.,%+-])\b\d\d?(?:,| ?[-&/]| and| or| to)+ ?${READ}|${READ},? ?(?:[&/,]|and|or) (?:the )?\d\d?(?=$|[,;.](?!\d)| and | ${READ}| closed)|${READ} ?(?:or|nor) ${READ}
  |\b(?:closed|shut|from|between) (?:the )?\d\d?(?![\d%]|[.,]\d| ?(?:%|per|and \d+ ?(?:%|per)|(?:-|to) ?\d+ ?(?:%|per)))`);
/** What says nothing new about when. */
const HARMLESS = new RegExp(
  source`
    \b(?:all (?:day|week|month|year)(?: long| round)?|(?:the )?(?:whole|entire) (?:day|period|time)|for the day|every day|each day|(?<=% |% more |% less |% fewer )(?:a|per) day|daily
    |(?:open|opening|launch|inventory|training) day|this year's|after all|per row|each row|(?:this|the|selected) period)\b`,
  "g",
);
const RATE = new RegExp(String.raw`(?:\b(?:an?|per|each|every) |/ ?)${UNITS}\b|\b(?:hourly|annually)\b`, "g");

/** The first words that are left over, and whether they surely narrow the note. What was read is `READ` in `text`. */
export function findUnread(text: string, circumstances: Circumstances): (Cut & { isSure: boolean }) | null {
  const { hasAmount, hasRate, hasDates, hasDays } = circumstances;
  const blanked = (all: string, pattern: RegExp): string =>
    all.replace(pattern, (one) => "_".repeat(one.length));
  const plain = blanked(text, HARMLESS);
  const rated = hasRate || !hasAmount ? blanked(plain, RATE) : plain;
  // A selection is taken to be the event that the note speaks of.
  const rest = hasDates
    ? rated
    : blanked(rated, new RegExp(String.raw`\b(?:during|throughout) (?:the|this|our) ${EVENT}\b`, "g"));
  const tests = [
    DATE_LIKE,
    (!hasDays || hasAmount) && LED_OCCASION,
    hasAmount && STRAY_NUMBER,
    hasAmount && UNIT_WORD,
    hasAmount && !hasDays && OCCASION,
    hasAmount && (hasDays ? words(String.raw`\b(?:when(?:ever)?|unless|if|every|until|till)`) : CONDITION),
    hasAmount && !hasDays && ON_SOMETHING,
  ];
  const picking = PICKING.exec(plain);
  const match = picking ?? tests.map((test) => (test ? test.exec(rest) : null)).find(Boolean);
  if (!match) return null;
  // The quotation runs from the preposition before the words to the end of their clause.
  const before = rest.slice(0, match.index);
  const lead = new RegExp(
    String.raw`(?:${LED}|\b(?:for|than|every|between|outside|first|last) )${FEW_WORDS}$`,
    "u",
  ).exec(before);
  const end = match.index + match[0].length;
  const tail = /^(?: (?![-+]?\d+%|closed|expect)[\p{L}\d'¦-]+){0,4}/u.exec(rest.slice(end));
  return { start: lead?.index ?? match.index, end: end + (tail?.[0].length ?? 0), isSure: picking !== null };
}
