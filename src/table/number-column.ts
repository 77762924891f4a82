import { lacksYears } from "./date-column.ts";
import { type Column, sampleTexts } from "./grid.ts";
import { findSentinels, isMissingMarker, MEANT } from "./missing.ts";
import {
  type DecimalMark,
  magnitudeOf,
  numberFrom,
  otherMark,
  powerOf,
  readDigits,
  splitNumber,
} from "./number.ts";
import { counted, listed, quoted } from "./phrases.ts";
import { looksLikeDate } from "./stamp.ts";
import type { ColumnLayout } from "./table.ts";
import { Tally } from "./tally.ts";
import { namesCounter, namesIdentifier } from "./vocabulary.ts";

/** A column's numbers in the file's order. */
export interface NumberColumn {
  readonly name: string;
  readonly values: Float64Array;
  readonly decimals: number;
  readonly layout: ColumnLayout;
}

/** Footnote signs and status letters, which leave the number before them as it is. */
const FLAG = /^(?:[*†‡]+|[([]\p{L}[)\]]|[bepr]{1,2}|[AEPR])$/u;
const FEW_WORDS = 6;

export function isFlag(unit: string): boolean {
  return FLAG.test(unit);
}

/** Whether a column is numbers with some gaps and remarks, rather than text with some numbers. */
export function holdsNumbers(column: Column, warnings: string[]): boolean {
  const sample = sampleTexts(column);
  if (sample.filter(looksLikeDate).length > sample.length / 2 || lacksYears(column)) return false;
  const words = new Set<string>();
  let numbers = 0;
  let texts = 0;
  for (let row = 0; row < column.rows && numbers <= column.rows / 2; row++) {
    const text = column.text(row);
    const parts = splitNumber(text);
    if (parts && (readDigits(parts.digits, ".") ?? readDigits(parts.digits, ","))) numbers++;
    else if (!isMissingMarker(text)) {
      texts++;
      if (words.size < FEW_WORDS) words.add(text);
    }
  }
  if (numbers > texts || (words.size < FEW_WORDS && numbers > texts / 10)) return true;
  if (
    numbers > texts / 10 ||
    (texts > 0 && [...words].every((word) => /^[-\d.,\s]+$/.test(word) && /[.,]/.test(word)))
  ) {
    warnings.push(
      `${quoted(column.name)} is not a series: most of its cells, such as ${listed([...words].slice(0, 2))}, are not numbers.`,
    );
  }
  return false;
}

/** Whether a column of numbers only labels its rows: a row counter, a station number, a postal code. */
export function isLabel(column: Column, isFirst: boolean): boolean {
  const sample = sampleTexts(column);
  if (!sample.every((text) => /^\d+$/.test(text))) return false;
  if (namesIdentifier(column.heading)) return true;
  if (sample.every((text) => text === sample[0])) return /^0\d\d/.test(sample[0] ?? "");
  if (!namesCounter(column.heading) || (column.heading === "" && !isFirst)) return false;
  let unitSteps = 0;
  let filled = 0;
  let previous = Number.NaN;
  for (let row = 0; row < column.rows; row++) {
    // Inserted rows have no number, and must not turn the counter into a series.
    const text = column.text(row);
    if (text === "") continue;
    if (Math.abs(+text - previous) === 1) unitSteps++;
    previous = +text;
    filled++;
  }
  const span = Math.abs(+sample[sample.length - 1] - +sample[0]);
  return unitSteps >= 0.9 * (filled - 1) && span >= filled / 2;
}

/** `codes` are the numbers that stand for a missing value, where they are not to be guessed. */
export function readNumberColumn(
  column: Column,
  mark: DecimalMark,
  codes: readonly number[] | undefined,
  warnings: string[],
): NumberColumn {
  const { unit, scaled } = findUnit(column);
  const values = new Float64Array(column.rows).fill(Number.NaN);
  const places = new Int16Array(column.rows);
  const unreadable = new Oddity(column);
  const otherwiseMarked = new Oddity(column);
  const limits = new Oddity(column);
  const unitless = new Oddity(column);
  const foreign = new Oddity(column);
  let currency: string | undefined;
  for (let row = 0; row < column.rows; row++) {
    const text = column.text(row);
    const parts = splitNumber(text);
    let digits = parts && readDigits(parts.digits, mark);
    if (parts && !digits) {
      digits = readDigits(parts.digits, otherMark(mark));
      if (digits) otherwiseMarked.note(row);
    }
    const fits =
      parts &&
      (parts.unit === "" ||
        parts.unit === unit ||
        isFlag(parts.unit) ||
        (scaled && magnitudeOf(parts.unit) > 0));
    if (parts && digits && fits) {
      values[row] = numberFrom(parts, digits, scaled);
      places[row] = digits.fraction.length - powerOf(parts, scaled);
      if (parts.before !== "" && /^[<>≤≥]/.test(parts.before)) {
        limits.note(row);
        // Somewhere between nothing and the limit; the middle is the usual convention.
        if (/^[<≤]/.test(parts.before) && !parts.negative) values[row] /= 2;
      }
      const sign = parts.before.length > 0 ? /\p{Sc}|[A-Z]{3}/u.exec(parts.before)?.[0] : undefined;
      currency ??= sign;
      if (sign && sign !== currency) foreign.note(row);
      if (parts.unit === "" && unit !== "" && values[row] !== 0) unitless.note(row);
    }
    if (Number.isNaN(values[row]) && !isMissingMarker(text)) unreadable.note(row);
  }

  const sentinels = codes ?? findSentinels(values);
  const coded = new Oddity(column);
  let decimals = 0;
  for (let row = 0; row < column.rows; row++) {
    if (sentinels.includes(values[row]) && splitNumber(column.text(row))?.exponent !== MEANT) {
      values[row] = Number.NaN;
      coded.note(row);
    } else if (!Number.isNaN(values[row])) decimals = Math.max(decimals, places[row]);
  }
  unreadable.report(warnings, "not read as a number, so missing");
  if (!codes) coded.report(warnings, "taken as a code for a missing value");
  otherwiseMarked.report(warnings, "written with the other decimal mark");
  limits.report(warnings, "given as a limit; below counts as half the limit, above as the limit");
  foreign.report(warnings, "in another currency, read as written");
  unitless.report(warnings, `without the ${quoted(unit)} of the others, read as written`);
  return { name: column.name, values, decimals, layout: { place: column.place, mark, scaled, sentinels } };
}

/** The unit that follows the column's numbers. "K" on every cell is a unit; among 950 and 1.2M it multiplies. */
function findUnit(column: Column): { unit: string; scaled: boolean } {
  const units = new Tally<string>();
  let bare = 0;
  for (let row = 0; row < column.rows; row++) {
    const text = column.text(row);
    const parts = /\d$/.test(text) ? { unit: "", digits: text } : splitNumber(text);
    if (parts?.unit === "") bare += parts.digits === "0" ? 0 : 1;
    else if (parts && !isFlag(parts.unit)) units.add(parts.unit);
  }
  const magnitudes = [...units.keys()].filter((unit) => magnitudeOf(unit) > 0);
  const scaled = magnitudes.length > (bare > 0 ? 0 : 1);
  if (scaled) for (const magnitude of magnitudes) units.delete(magnitude);
  const unit = units.commonest() ?? "";
  // A stray "12 kg" or "1O" among plain numbers does not set the column's unit.
  return { unit: units.count(unit) >= bare / 4 || /^\p{Sc}$/u.test(unit) ? unit : "", scaled };
}

/** Cells that share something worth one warning. */
class Oddity {
  private count = 0;
  private first = 0;

  constructor(private readonly column: Column) {}

  note(row: number): void {
    if (this.count++ === 0) this.first = row;
  }

  report(warnings: string[], what: string): void {
    if (this.count === 0) return;
    const { column, first } = this;
    warnings.push(
      `${quoted(column.name)}: ${counted(this.count, "cell")} ${what} (first ${quoted(column.text(first))} on line ${column.line(first)}).`,
    );
  }
}
