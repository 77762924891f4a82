const THROUGH = "(?: (?:to|until|till|through) | ?[-–] ?)";
const DAY = String.raw`(?:week(?:day|end)s?|(?:working|business) days|(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:days?)?)\b`;
const DAYS = `(?:on |at )?${DAY}(?:(?:${THROUGH}|,? and |, )${DAY})*`;

const PARAPHRASES: readonly (readonly [pattern: string, plain: string])[] = [
  [String.raw`\b(?:open only|only open) (?=${DAYS})`, "closed except "],
  [String.raw`\bopen (${DAYS}) only\b`, "closed except $1"],
  [String.raw`\b(christmas|xmas)(?=${THROUGH}(?:\d|(?:the )?new year))`, "$1 Day"],
  [
    String.raw`(?<=(?:\d|day|eve|dec|december)${THROUGH})(?:the )?(new year)(?:['’]?s)?(?!['’s]| day| eve|\w)`,
    "$1's Day",
  ],
  // Beside a percentage, it only gives the cause.
  [String.raw`(?:^|(?<=, ))(?:a )?half[- ]days?\b(?=.*\d ?%)|(?<=\d ?%.*, )(?:a )?half[- ]days?\b`, ""],
];

/** A note with some common turns of phrase in the words that the rules know. */
export function paraphrased(text: string): string {
  return PARAPHRASES.reduce(
    (all, [pattern, plain]) => all.replace(new RegExp(pattern, "gi"), plain),
    text,
  ).trim();
}
