import { source } from "./patterns.ts";

const SMALL = (
  "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen " +
  "seventeen eighteen nineteen"
).split(" ");
const TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split(" ");
const SCALES: Record<string, number> = {
  ...{ dozen: 12, hundred: 100, thousand: 1e3, million: 1e6, billion: 1e9 },
  ...{ k: 1e3, m: 1e6, mn: 1e6, bn: 1e9 },
};
const PARTS: Record<string, number> = { half: 2, third: 3, quarter: 4, fifth: 5, tenth: 10 };

const SCALE = "(?:dozen|hundred|thousand|million|billion)";
const BELOW_HUNDRED = source`
  (?:(?:${TENS.join("|")})(?:[- ](?:${SMALL.slice(1, 10).join("|")}))?|${SMALL.join("|")})\b`;
/** The source of a pattern for a small count, such as that of days, in figures or words. */
export const COUNT = String.raw`(?:\d{1,4}|${BELOW_HUNDRED}|a couple of|an?)`;

const IN_WORDS = new RegExp(
  String.raw`\b(?:${BELOW_HUNDRED}|a(?= ${SCALE}\b))(?: ${SCALE}\b(?: (?:and )?${BELOW_HUNDRED})?){0,5}`,
  "g",
);
const SCALED = new RegExp(String.raw`(?<![\d.])(\d{1,15}(?:\.\d{1,9})?)(?: ?(${SCALE}|k|mn|bn)|(m))\b`, "g");
const FRACTION = /\b(?:(a|\d)[- ])?(half|third|quarter|fifth|tenth)s?\b|(?<![\d/])(\d)\/(\d{1,2})(?![\d/])/g;
const BEFORE_FRACTION =
  /\b(?:by|up|down|to|at|in|about|around|roughly|expect|lose|(?:drop|fall|rise|grow)s?|fell|rose) $/;
const AFTER_FRACTION = /^ (?:more|less|fewer|higher|lower|up|down|of|the|our|as|normal|usual)\b/;

/** The value of a match of `COUNT`, or of any whole number in words. */
export function countOf(words: string): number {
  if (/^\d/.test(words)) return Number(words);
  if (words === "a couple of") return 2;
  let [total, group] = [0, 0];
  for (const word of words.split(/[- ]/)) {
    if (word === "a" || word === "an") group = 1;
    else if (SMALL.includes(word)) group += SMALL.indexOf(word);
    else if (TENS.includes(word)) group += 20 + 10 * TENS.indexOf(word);
    else if (SCALES[word] >= 1000) [total, group] = [total + group * SCALES[word], 0];
    else if (word !== "and") group *= SCALES[word];
  }
  return total + group;
}

/** Lower-case text with every number as plain figures, and every share as a percentage. */
export function inFigures(text: string): string {
  return text
    .replace(/[€$£¥] ?(?=\d)|(?<=[\dkm]) ?[€$£¥]|\b(?:eur|usd|gbp) ?(?=\d)|~/g, "")
    .replace(/(?<![\d.,])[1-9]\d{0,2}\.\d{3}(?![\d%]| ?(?:[kmb%]\b|million|billion))/g, "unclear")
    .replace(/(?<![\d.,])\d{1,3}(?:([, '])\d{3})(?:\1\d{3}){0,3}(?![\d%])/g, (all) => all.replace(/\D/g, ""))
    .replace(/(?<=\d),(?=\d\d?(?!\d))/g, ".")
    .replace(/\bhalf a (?=million|billion)/g, "0.5 ")
    .replace(/\b(?:a )?quarter of a (?=million|billion)/g, "0.25 ")
    .replace(IN_WORDS, (words) => String(countOf(words)))
    .replace(/(?<=\d) and a half\b/g, ".5")
    .replace(/(?<=\d) point (?=\d)/g, ".")
    .replace(
      /(?<![\d.])(\d{1,3})(-| to )(\d{1,3})(k| thousand| million)\b/g,
      (_, low: string, link: string, high: string, scale: string) => low + scale + link + high + scale,
    )
    .replace(SCALED, (_, figures: string, scale?: string, letter?: string) =>
      String(Number((Number(figures) * SCALES[scale ?? letter ?? ""]).toPrecision(15))),
    )
    .replace(/ ?(?:%|(?<![a-z])(?:per ?cent|pct)\b)/g, "%")
    .replace(FRACTION, asPercentage);
}

/** "A quarter" is also a period and "third" a rank, so only the words around them make them shares. */
function asPercentage(
  all: string,
  count: string | undefined,
  part: string | undefined,
  above: string | undefined,
  below: string | undefined,
  at: number,
  text: string,
): string {
  const isShare =
    BEFORE_FRACTION.test(text.slice(Math.max(0, at - 10), at)) ||
    AFTER_FRACTION.test(text.slice(at + all.length, at + all.length + 10));
  if (!isShare || (part && part !== "half" && !count)) return all;
  const share = part ? (100 * countOf(count ?? "a")) / PARTS[part] : (100 * Number(above)) / Number(below);
  return share < 100 ? `${share}%` : all;
}
