import { FIELDS, type TimeField, type TimeParts } from "./time-fields.ts";
import { completeNames } from "./time-names.ts";
import type { Token } from "./time-tokens.ts";

/** A row's time, and the end of its period for cells such as 10:00-11:00 and 2023/24. */
export interface TimeRange {
  readonly start: TimeParts;
  readonly end: TimeParts;
}

export interface Example extends TimeRange {
  readonly tokens: readonly Token[];
}

/** Spells a period, taking the words, marks and zone from a time of the same shape. */
export type TimeStyle = (period: TimeRange, model: readonly Token[]) => string;

type Speller = (period: TimeRange, model: string, previous: string) => string;

interface Meaning {
  readonly field: TimeField;
  readonly of: keyof TimeRange;
}

const MEANINGS: readonly Meaning[] = (["start", "end"] as const).flatMap((of) =>
  FIELDS.map((field) => ({ field, of })),
);

/** Finds what each piece of a time stands for, from examples of one shape. Earlier examples count for more. */
export function learnTimeStyle(examples: readonly Example[]): TimeStyle {
  const { tokens } = examples[0];
  const meanings = chooseMeanings(
    tokens.map(({ kind }, index) => (kind === "digits" ? possibleMeanings(examples, index) : [])),
    tokens,
  );
  const spellers = tokens.map(({ kind }, index): Speller => {
    const meaning = meanings[index];
    if (meaning) return (period) => meaning.field.spell(period[meaning.of]);
    const isRepeat = tokens.findIndex((other) => other.kind === kind) < index;
    const of = isRepeat ? "end" : "start";
    if (kind === "month" || kind === "weekday") {
      const numberOf = (period: TimeRange) => (kind === "month" ? period[of].month - 1 : period[of].weekday);
      const seen = new Map(examples.toReversed().map((one) => [numberOf(one), one.tokens[index].text]));
      const names = completeNames(kind, seen);
      return (period) => names[numberOf(period)];
    }
    if (kind === "meridiem")
      return (period, model) => inCaseOf(model, period[of].hour % 24 < 12 ? "a" : "p") + model.slice(1);
    if (kind === "ordinal") return (_, model, previous) => inCaseOf(model, ordinalSuffix(+previous, model));
    return (_, model) => model;
  });
  return (period, model) => {
    const pieces: string[] = [];
    for (const [index, spell] of spellers.entries())
      pieces.push(spell(period, model[index].text, pieces[index - 1]));
    return pieces.join("");
  };
}

function possibleMeanings(examples: readonly Example[], index: number): readonly Meaning[] {
  const fitting = (meanings: readonly Meaning[], example: Example) =>
    meanings.filter(({ field, of }) => field.spell(example[of]) === example.tokens[index].text);
  let left = fitting(MEANINGS, examples[0]);
  for (const example of examples) {
    // An example that contradicts the nearer ones is from a part of the file in another style.
    const kept = fitting(left, example);
    if (kept.length > 0) left = kept;
  }
  return left;
}

/** Settles what the examples leave open, by what the rest of the time is like. */
function chooseMeanings(possible: readonly (readonly Meaning[])[], tokens: readonly Token[]) {
  const isCertain = (test: (field: TimeField) => boolean) =>
    possible.some((meanings) => meanings.length > 0 && meanings.every(({ field }) => test(field)));
  const dropsZeros = isCertain(({ name, padded }) => !padded && (name === "day" || name === "month"));
  const taken = new Set([
    isCertain(({ name }) => name === "week") ? "start year" : "start weekYear",
    tokens.some(({ kind }) => kind === "meridiem") ? "start hour" : "start hourOfTwelve",
    "end weekYear",
  ]);
  return possible.map((meanings): Meaning | undefined => {
    const first = meanings.find(({ field, of }) => !taken.has(`${of} ${field.name}`)) ?? meanings.at(0);
    if (!first) return undefined;
    const { name } = first.field;
    taken.add(`${first.of} ${name}`);
    if (!dropsZeros || (name !== "day" && name !== "month")) return first;
    return meanings.find(({ field, of }) => of === first.of && field.name === name && !field.padded) ?? first;
  });
}

function ordinalSuffix(number: number, model: string): string {
  if (model === "er") return number === 1 ? model : "";
  return (Math.floor(number / 10) !== 1 && ["th", "st", "nd", "rd"][number % 10]) || "th";
}

function inCaseOf(model: string, text: string): string {
  return /^\p{Lu}/u.test(model) ? text.toUpperCase() : text;
}
