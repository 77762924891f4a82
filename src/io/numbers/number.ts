import { plainText } from "../text/plain-text.ts";
import type { Scales } from "./scales.ts";
import { MAGNITUDES, powerIn } from "./scales.ts";

export type DecimalMark = "." | ",";

/** A number as written: `before + digits + exponent + after`. */
export interface NumberParts {
  /** Sign, bracket, currency and comparison, as written. */
  readonly before: string;
  /** The digits with their decimal and thousands marks. */
  readonly digits: string;
  readonly exponent: string;
  readonly after: string;
  readonly negative: boolean;
  /** What follows the number, without spaces, brackets or sign: "%", "€", "kWh", "M". */
  readonly unit: string;
}

/** Digits understood under one decimal mark. */
export interface Digits {
  readonly whole: string;
  readonly fraction: string;
  /** The thousands mark, or "" if there is none. */
  readonly group: string;
}

/** The marks that follow the amounts on a bank statement. */
export type DebitCredit = readonly [debit: string, credit: string];

export const DEBIT_CREDIT_MARKS: readonly DebitCredit[] = [
  ["Dr", "Cr"],
  ["DR", "CR"],
  ["Dr.", "Cr."],
  ["S", "H"],
];

const CURRENCY_CODES =
  "USD|EUR|GBP|CHF|JPY|CNY|RMB|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|RUB|TRY|KRW|SGD|HKD";
const CURRENCY = String.raw`(?:[A-Z]{0,3}\p{Sc}|${CURRENCY_CODES}|(?:kr|Rs|Rp|Fr)\.?|zł|Kč)`;
const BEFORE = String.raw`(?:[<>≤≥~]=?\s*)?(?:[-+−–(]\s*)?(?:${CURRENCY}\s*(?:[-+−–(]\s*)?)?`;
const DIGITS = String.raw`\d(?:[\d.,]|[\s'’](?=\d\d))*(?<![.,][.,])|[.,]\d+`;
const UNIT = String.raw`[%‰°\p{Sc}\p{L}][\p{L}\p{Sc}/°²³.]{0,7}|[*†‡]+|[([]\p{L}[)\]]`;
const NUMBER = new RegExp(
  String.raw`^(${BEFORE})(${DIGITS})([eE][-+−]?\d{1,3}|D[-+]\d\d)?(\s*([-−)])?\s*(${UNIT})?\s*(\))?)$`,
  "u",
);
const PLAIN = /^\d+(?:[.,]\d+)?$/;
/** Prices write a round amount as 5,- or 5.–, which is not a trailing minus. */
const NO_CENTS = /(?<=\d)[.,][-–—]{1,2}(?!\d)/;
/** A spreadsheet's accounting format writes zero as a dash beside the currency. */
const ZERO_DASH = /(?<=^\p{Sc}\s{0,40})-$|^-(?=\s+\p{Sc}$)/u;
const MONEY_OR_PERCENT = new RegExp(`^(?:${CURRENCY}|%|)$`, "u");
const UNGROUPED = { ".": /^(\d*)(?:\.(\d*))?$/, ",": /^(\d*)(?:,(\d+))?$/ };
// Groups of three, or the Indian grouping in twos: 12,34,567.
const GROUPED = {
  ".": /^([1-9]\d{0,2}([,\s'’])(?:\d{3}\2)*\d{3}|[1-9]\d?(,)(?:\d\d,)+\d{3})(?:\.(\d*))?$/,
  ",": /^([1-9]\d{0,2}([.\s'’])(?:\d{3}\2)*\d{3})()(?:,(\d+))?$/,
};

const LONGEST_NUMBER = 400;

export function splitNumber(text: string): NumberParts | null {
  if (text === "" || text.length > LONGEST_NUMBER) return null;
  const negative = text[0] === "-";
  const unsigned = negative ? text.slice(1) : text;
  if (PLAIN.test(unsigned)) {
    return { before: negative ? "-" : "", digits: unsigned, exponent: "", after: "", negative, unit: "" };
  }
  const match = NUMBER.exec(plainText(text).replace(NO_CENTS, "").replace(ZERO_DASH, "0"));
  if (!match) return null;
  const [, before, digits, exponent = "", after, closer, unit = "", lastCloser] = match;
  if (before.includes("(") !== (closer === ")" || lastCloser === ")")) return null;
  // 1-Jan and 3-day are not negative.
  if (closer === "-" && /^-\p{L}/u.test(after)) return null;
  return { before, digits, exponent, after, negative: /[-−–(]/.test(before) || closer !== undefined, unit };
}

export function readDigits(digits: string, mark: DecimalMark): Digits | null {
  const plain = UNGROUPED[mark].exec(digits);
  if (plain) return { whole: plain[1], fraction: plain[2] ?? "", group: "" };
  const grouped = GROUPED[mark].exec(digits);
  if (!grouped) return null;
  const group = grouped[2] ?? grouped[3];
  return { whole: grouped[1].replaceAll(group, ""), fraction: grouped[4] ?? "", group };
}

/** Whether a text is a number under either decimal mark. */
export function isNumber(text: string): boolean {
  const parts = splitNumber(text);
  return parts !== null && (readDigits(parts.digits, ".") ?? readDigits(parts.digits, ",")) !== null;
}

/** The number with its sign taken from a bank statement's mark for a debit or a credit. */
export function signedByMark(parts: NumberParts | null, debitCredit: DebitCredit | null): NumberParts | null {
  if (!parts || !debitCredit?.includes(parts.unit)) return parts;
  return { ...parts, unit: "", negative: parts.negative || parts.unit === debitCredit[0] };
}

export function markNamed(name: "comma" | "point" | undefined): DecimalMark {
  return name === "comma" ? "," : ".";
}

export function otherMark(mark: DecimalMark): DecimalMark {
  return mark === "." ? "," : ".";
}

/** Whether the digits are a number under both marks, a thousand times apart: 1,204 or 1.204. */
export function readsBothWays(digits: string): boolean {
  return /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits);
}

/** The power of ten by which the digits are multiplied. */
export function powerOf(parts: NumberParts, scales: Scales): number {
  const exponent = parts.exponent === "" ? 0 : Number(parts.exponent.slice(1).replace("−", "-"));
  return exponent + powerIn(scales, parts.unit);
}

/** Goes through decimal text, since multiplying by a power of ten would round twice. */
export function numberFrom(parts: NumberParts, digits: Digits, scales: Scales): number {
  const power = powerOf(parts, scales);
  const size = Number(`${digits.whole}.${digits.fraction}${power === 0 ? "" : `e${power}`}`);
  if (!Number.isFinite(size)) return Number.NaN;
  return parts.negative && size !== 0 ? -size : size;
}

/**
 * A number that a person typed or pasted, or NaN. Where both readings are possible, as of 1.204, `mark` is the decimal mark. */
export function parseTypedNumber(text: string, mark: DecimalMark = "."): number {
  const parts = splitNumber(text.trim());
  if (!parts || /[<>≤≥]/.test(parts.before)) return Number.NaN;
  if (!MONEY_OR_PERCENT.test(parts.unit) && powerIn(MAGNITUDES, parts.unit) === 0) return Number.NaN;
  const digits = readDigits(parts.digits, mark) ?? readDigits(parts.digits, otherMark(mark));
  return digits ? numberFrom(parts, digits, MAGNITUDES) : Number.NaN;
}
