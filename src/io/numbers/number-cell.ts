import { isMissingMarker } from "./missing.ts";
import {
  type DebitCredit,
  type DecimalMark,
  numberFrom,
  otherMark,
  powerOf,
  readDigits,
  signedByMark,
  splitNumber,
} from "./number.ts";
import type { Scales } from "./scales.ts";
import { powerIn } from "./scales.ts";

/** The choices that one cell cannot settle, made once for its whole column. */
export interface NumberReading {
  readonly mark: DecimalMark;
  readonly unit: string;
  readonly scales: Scales;
  /** By unit, a factor that is no power of ten. Such cells are rewritten in the column's own unit. */
  readonly multiples?: Scales;
  /** Where the column has both, the marks that give its numbers their signs. */
  readonly debitCredit: DebitCredit | null;
}

export type Oddity = "unreadable" | "otherwiseMarked" | "limit" | "unitless";

/** One cell as a number. All but `value` holds for every cell of its shape. */
interface NumberCell {
  readonly value: number;
  readonly places: number;
  readonly currency: string;
  readonly oddities: readonly Oddity[];
  /** A mantissa below 2^53, times the one and divided by the other, is the value. NaN if that is not exact. */
  readonly multiplier: number;
  readonly divisor: number;
  /** Whether the language's own conversion reads the cell. */
  readonly isBare: boolean;
}

/** Footnote signs and status letters, which leave the number before them as it is. */
const FLAG = /^(?:[*†‡]+|[([]\p{L}[)\]]|[bepru]{1,2}|bd|d[epu]|[AEPR])$/u;
/** The powers of ten that a float holds exactly, so that scaling by one rounds only once. */
const EXACT_POWERS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

export function isFlag(unit: string): boolean {
  return FLAG.test(unit);
}

/** `mantissaDigits` is the number of digits that the cell's shape gathers into a mantissa. */
export function readNumberCell(
  text: string,
  { mark, unit, scales, multiples = {}, debitCredit }: NumberReading,
  mantissaDigits: number,
): NumberCell {
  const parts = signedByMark(splitNumber(text), debitCredit);
  const marked = parts && readDigits(parts.digits, mark);
  const digits = parts && (marked ?? readDigits(parts.digits, otherMark(mark)));
  const oddities: Oddity[] = digits && !marked ? ["otherwiseMarked"] : [];
  const fits = (own: string) =>
    own === "" || own === unit || isFlag(own) || Object.hasOwn({ ...scales, ...multiples }, own);
  if (!parts || !digits || !fits(parts.unit)) {
    if (!isMissingMarker(text)) oddities.push("unreadable");
    const value = Number.NaN;
    return { value, places: 0, currency: "", oddities, multiplier: value, divisor: 1, isBare: false };
  }

  const { before, after, negative } = parts;
  // Somewhere between nothing and the limit; the middle is the usual convention.
  const share = /^[<≤]/.test(before) && !negative ? 0.5 : 1;
  const multiple = powerIn(multiples, parts.unit);
  const written = share * numberFrom(parts, digits, scales);
  const value = multiple ? Number((multiple * written).toPrecision(15)) : written;
  if (/^[<>≤≥]/.test(before)) oddities.push("limit");
  if (parts.unit === "" && unit !== "" && value !== 0) oddities.push("unitless");
  if (Number.isNaN(value)) oddities.push("unreadable");
  const places = digits.fraction.length - powerOf(parts, scales);
  const isGathered = !multiple && digits.whole.length + digits.fraction.length === mantissaDigits;
  const power = (isGathered && EXACT_POWERS[Math.abs(places)]) || Number.NaN;
  const factor = negative && value !== 0 ? -1 : share;
  return {
    value,
    places,
    currency: /\p{Sc}|[A-Z]{3}/u.exec(before)?.[0] ?? "",
    oddities,
    multiplier: places > 0 && power > 0 ? factor : factor * power,
    divisor: places > 0 ? power : 1,
    isBare:
      after === "" &&
      digits.group === "" &&
      Math.abs(places) < 100 &&
      mantissaDigits < 100 &&
      Object.is(Number(text), value),
  };
}
