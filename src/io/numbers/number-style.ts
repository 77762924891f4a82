import { Tally, tallyOf } from "../../math/tally.ts";
import type { ColumnLayout } from "../table.ts";
import { CellShapes } from "../text/cell-shapes.ts";
import { columnAt, sampleTexts } from "../text/column.ts";
import { needsQuotes, splitCode } from "../text/fields.ts";
import { fieldAt, recordAt } from "../text/place.ts";
import type { Records } from "../text/records.ts";
import { isMissingMarker, MEANT } from "./missing.ts";
import {
  type DecimalMark,
  type Digits,
  type NumberParts,
  numberFrom,
  readDigits,
  signedByMark,
  splitNumber,
} from "./number.ts";
import { isFlag } from "./number-cell.ts";
import type { Scales } from "./scales.ts";

/** How a column writes its numbers, learnt from its cells. */
export interface NumberStyle {
  readonly mark: DecimalMark;
  readonly scales: Scales;
  /** The commonest code after a value, with its mark; empty where there are none. */
  readonly code: string;
  /** Whether marks for debit and credit give the signs. */
  readonly debitCredit: boolean;
  /** What surrounds the digits, with # in their place: "$#", "(# €)". */
  readonly positive: string;
  readonly negative: string;
  /** The thousands mark, or "". */
  readonly group: string;
  readonly indianGroups: boolean;
  /** The longest whole part written without a thousands mark; Spanish leaves four digits alone. */
  readonly ungroupedDigits: number;
  /** Digits before the mark: 0 for .5, 3 for 007. */
  readonly wholeDigits: number;
  readonly fewestPlaces: number;
  readonly usualPlaces: number;
  readonly mostPlaces: number;
  /** Whether cells end in zeros that a shortest spelling would drop. */
  readonly padded: boolean;
  /** An exponent as the column writes one, or "". */
  readonly exponent: string;
  readonly alwaysExponent: boolean;
  /** Whether numbers are in quotes even where they need none; null if all of them need quotes. */
  readonly quoted: boolean | null;
  /** A missing cell as the column spells it, quotes included; undefined if it has none. */
  readonly missing: string | undefined;
}

export interface WrittenNumber {
  readonly parts: NumberParts;
  readonly digits: Digits;
}

/** The number in a cell, unless the cell is missing or strays from the column's decimal mark. */
export function writtenNumber(
  text: string,
  { mark, scales, debitCredit, sentinels }: ColumnLayout,
): WrittenNumber | null {
  const parts = signedByMark(splitNumber(text), debitCredit);
  const digits = parts && readDigits(parts.digits, mark);
  if (!parts || !digits) return null;
  return sentinels.length > 0 &&
    parts.exponent !== MEANT &&
    sentinels.includes(numberFrom(parts, digits, scales))
    ? null
    : { parts, digits };
}

export function learnStyle(records: Records, column: ColumnLayout): NumberStyle {
  const [positives, negatives, groups, exponents, missing] = Array.from(
    { length: 5 },
    () => new Tally<string>(),
  );
  const places = new Tally<number>();
  const quoting = new Tally<boolean>();
  const smallWholes = new Tally<number>();
  let indianGroups = false;
  let ungroupedDigits = 3;
  let shortestGrouped = Number.POSITIVE_INFINITY;
  let longestPadded = 0;
  let alwaysExponent = true;
  new CellShapes(records, column.place, column.codeMark, resemblesAny(column.sentinels)).each(
    (text, count, row) => {
      const [record, field] = [recordAt(column.place, row), fieldAt(column.place, row)];
      const written = writtenNumber(text, column);
      if (!written) {
        if (isMissingMarker(text) || writtenNumber(text, { ...column, sentinels: [] }))
          missing.add(records.spelling(record, field), count);
        return;
      }
      const { parts, digits } = written;
      if (Object.hasOwn(column.multiples ?? {}, parts.unit)) return;
      const isZero = !/[1-9]/.test(parts.digits);
      if (!isZero || column.multiples) (parts.negative ? negatives : positives).add(frameOf(parts), count);
      if (digits.group === "") ungroupedDigits = Math.max(ungroupedDigits, digits.whole.length);
      else {
        groups.add(digits.group, count);
        shortestGrouped = Math.min(shortestGrouped, digits.whole.length);
        indianGroups ||= /,\d\d,/.test(parts.digits);
      }
      if (!/^[1-9]/.test(digits.whole)) smallWholes.add(digits.whole.length, count);
      if (!/^[<>≤≥]/.test(parts.before)) places.add(digits.fraction.length, count);
      if (digits.fraction.endsWith("0")) longestPadded = Math.max(longestPadded, digits.fraction.length);
      if (parts.exponent !== "" && parts.exponent !== MEANT) exponents.add(parts.exponent, count);
      else if (!isZero) alwaysExponent = false;
      if (!needsQuotes(records.text(record, field), records))
        quoting.add(records.spelling(record, field).startsWith('"'), count);
    },
  );

  const fewestPlaces = places.size > 0 ? Math.min(...places.keys()) : 0;
  const positive = positives.commonest() ?? negatives.commonest()?.replace(/[-−–()]/g, "") ?? "#";
  return {
    mark: column.mark,
    scales: column.scales,
    code: usualCode(records, column),
    debitCredit: column.debitCredit !== null,
    positive,
    negative: negatives.commonest() ?? `-${positive.replace("+", "")}`,
    group: groups.commonest() ?? "",
    indianGroups,
    ungroupedDigits: ungroupedDigits < shortestGrouped ? ungroupedDigits : 3,
    wholeDigits: smallWholes.commonest() ?? 1,
    fewestPlaces,
    usualPlaces: places.commonest() ?? 0,
    mostPlaces: Math.max(0, ...places.keys()),
    padded: longestPadded > fewestPlaces,
    exponent: exponents.commonest() ?? "",
    alwaysExponent: alwaysExponent && exponents.size > 0,
    quoted: quoting.commonest() ?? null,
    missing: missing.commonest(),
  };
}

function usualCode(records: Records, { place, codeMark }: ColumnLayout): string {
  if (!codeMark) return "";
  const codes = sampleTexts(columnAt(records, place, "")).map((text) => splitCode(text, codeMark)[1]);
  return tallyOf(codes).commonest() ?? "";
}

export function isScaled({ scales }: NumberStyle): boolean {
  return Object.keys(scales).length > 0;
}

/** Picks the mantissas that have the digits of a missing code, wherever the decimal mark is. */
function resemblesAny(codes: readonly number[]): ((mantissa: number) => boolean) | undefined {
  if (codes.length === 0) return undefined;
  const mantissas = new Set(
    codes.flatMap((code) => {
      const digits = code.toExponential().replace(/e.*|\D/g, "");
      return Array.from({ length: 16 }, (_, zeros) => Number(`${digits}e${zeros}`));
    }),
  );
  return (mantissa) => mantissa >= 2 ** 53 || mantissas.has(mantissa);
}

/** The style without thousands marks, multipliers, debit marks or missing codes, whose meaning depends on other cells. */
export function plainStyle(style: NumberStyle): NumberStyle {
  const bare = Object.keys(style.scales).find((unit) => style.scales[unit] === 0);
  const positive = bare ? `#${style.positive.includes("# ") ? " " : ""}${bare}` : "#";
  const signs =
    isScaled(style) || style.debitCredit ? { positive, negative: `-${positive}`, scales: {} } : {};
  return {
    ...style,
    ...signs,
    group: "",
    mostPlaces: 0,
    missing: /\d/.test(style.missing ?? "") ? undefined : style.missing,
  };
}

/** A limit sign or a footnote belongs to the old value, not to the style. */
export function frameOf({ before, after, unit }: NumberParts): string {
  if (before === "" && after === "") return "#";
  return `${before.replace(/^[<>≤≥~]=?\s*/, "")}#${isFlag(unit) ? after.replace(unit, "").trimEnd() : after}`;
}
