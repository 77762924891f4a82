import { Tally } from "../../math/tally.ts";
import { counted, listed, quoted } from "../../phrases.ts";
import { isCurrent } from "../edition.ts";
import { namesCounter, namesIdentifier } from "../layout/vocabulary.ts";
import type { ColumnLayout, ReadOptions } from "../table.ts";
import { type Column, holdsMostly, sampleTexts } from "../text/column.ts";
import { lacksYears } from "../time/date-column.ts";
import { looksLikeDate } from "../time/stamp.ts";
import { findSentinels, isMissingMarker, MEANT } from "./missing.ts";
import { DEBIT_CREDIT_MARKS, type DecimalMark, isNumber, splitNumber } from "./number.ts";
import { isFlag, type NumberReading, type Oddity, readNumberCell } from "./number-cell.ts";
import { binaryMultiples, MAGNITUDES, powerIn, prefixScales } from "./scales.ts";

/** A column's numbers in the file's order. */
export interface NumberColumn {
  readonly name: string;
  /** What follows the numbers in their cells. */
  readonly unit: string;
  readonly values: Float64Array;
  readonly decimals: number;
  readonly layout: ColumnLayout;
}

const FEW_WORDS = 6;

/** Whether a column is numbers with some gaps and remarks, rather than text with some numbers. */
export function holdsNumbers(column: Column, warnings: string[]): boolean {
  if (holdsMostly(column, looksLikeDate) || lacksYears(column)) return false;
  let numbers = 0;
  let texts = 0;
  column.shapes().each((text, count) => {
    if (isNumber(text)) numbers += count;
    else if (!isMissingMarker(text)) texts += count;
  });
  if (numbers > texts) return true;
  const words = firstWords(column);
  if (words.size < FEW_WORDS && numbers > texts / 10) return true;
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

function firstWords(column: Column): Set<string> {
  const isWord = column.shapes().byRow((text) => !isNumber(text) && !isMissingMarker(text));
  const words = new Set<string>();
  for (let row = 0; row < column.rows && words.size < FEW_WORDS; row++) {
    if (isWord(row)) words.add(column.text(row));
  }
  return words;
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

/** The values take the place of the column's mantissas, so a column can be read only once. */
export function readNumberColumn(
  column: Column,
  mark: DecimalMark,
  options: ReadOptions,
  warnings: string[],
): NumberColumn {
  const codes = options.missing ?? column.codes;
  const { unit, scales, multiples, debitCredit } = findUnit(column, options);
  const { values, places, odd } = readCells(column, { mark, unit, scales, multiples, debitCredit });
  const sentinels = codes ?? findSentinels(values);
  const isMeant = column.shapes().byRow((text) => splitNumber(text)?.exponent === MEANT);
  const isCode = new Set(sentinels);
  const coded = new OddCells(column);
  let decimals = 0;
  for (let row = 0; row < column.rows; row++) {
    if (isCode.size > 0 && isCode.has(values[row]) && !isMeant(row)) {
      values[row] = Number.NaN;
      coded.note(row);
    } else if (places[row] > decimals && !Number.isNaN(values[row])) decimals = places[row];
  }
  if (debitCredit)
    warnings.push(`${quoted(column.name)}: amounts marked ${quoted(debitCredit[0])} were read as negative.`);
  const converted = Object.keys({ ...scales, ...multiples }).filter(
    (other) => scales !== MAGNITUDES && other !== unit,
  );
  if (converted.length > 0)
    warnings.push(
      `${quoted(column.name)}: values in ${listed(converted)} were converted to ${quoted(unit)}.`,
    );
  odd.unreadable.report(warnings, "not read as a number, so missing");
  if (!codes) coded.report(warnings, "taken as a code for a missing value");
  odd.otherwiseMarked.report(warnings, "written with the other decimal mark");
  odd.limit.report(warnings, "given as a limit; below counts as half the limit, above as the limit");
  odd.foreign.report(warnings, "in another currency, read as written");
  odd.unitless.report(warnings, `without the ${quoted(unit)} of the others, read as written`);
  return {
    name: column.name,
    unit,
    values,
    decimals,
    layout: {
      place: column.place,
      codeMark: column.codeMark,
      mark,
      scales,
      multiples,
      debitCredit,
      sentinels,
      missingCode: codes === column.codes ? codes?.[0] : undefined,
    },
  };
}

function readCells(column: Column, reading: NumberReading) {
  const values = column.shapes().mantissas;
  const places = new Int16Array(column.rows);
  const odd: Record<Oddity | "foreign", OddCells> = {
    unreadable: new OddCells(column),
    otherwiseMarked: new OddCells(column),
    limit: new OddCells(column),
    unitless: new OddCells(column),
    foreign: new OddCells(column),
  };
  const cellAt = column
    .shapes()
    .byRow((text, digits) => ({ digits, cell: readNumberCell(text, reading, digits) }));
  let currency = "";
  for (let row = 0; row < values.length; row++) {
    let { digits, cell } = cellAt(row);
    if (digits === 0) values[row] = cell.value;
    else if (values[row] < 2 ** 53 && !Number.isNaN(cell.multiplier)) {
      values[row] = (values[row] * cell.multiplier) / cell.divisor;
    } else if (cell.isBare) values[row] = Number(column.text(row));
    else {
      cell = readNumberCell(column.text(row), reading, 0);
      values[row] = cell.value;
    }
    places[row] = cell.places;
    if (cell.oddities.length > 0) for (const oddity of cell.oddities) odd[oddity].note(row);
    if (cell.currency === "") continue;
    currency ||= cell.currency;
    if (cell.currency !== currency) odd.foreign.note(row);
  }
  return { values, places, odd };
}

/** The unit that follows the column's numbers. "K" on every cell is a unit; among 950 and 1.2M it multiplies. */
function findUnit(column: Column, options: ReadOptions): Omit<NumberReading, "mark"> {
  const units = new Tally<string>();
  let bare = 0;
  column.shapes().each((text, count) => {
    const parts = /\d$/.test(text) ? { unit: "", digits: text } : splitNumber(text);
    if (parts?.unit === "") bare += parts.digits === "0" ? 0 : count;
    else if (parts && !isFlag(parts.unit)) units.add(parts.unit, count);
  });
  const magnitudes = [...units.keys()].filter((unit) => powerIn(MAGNITUDES, unit) > 0);
  const isScaled = magnitudes.length > (bare > 0 ? 0 : 1);
  if (isScaled) for (const magnitude of magnitudes) units.delete(magnitude);
  // Alone, "Cr" is crore and "H" hours.
  const debitCredit = DEBIT_CREDIT_MARKS.find((marks) => marks.every((mark) => units.has(mark))) ?? null;
  for (const mark of debitCredit ?? []) units.delete(mark);
  const unit = units.commonest() ?? "";
  const prefixed =
    isCurrent(options) && !isScaled && units.count(unit) >= bare / 4 && prefixScales(unit, [...units.keys()]);
  if (prefixed) return { ...prefixed, debitCredit };
  const binary = isCurrent(options) && binaryMultiples(unit, [...units.keys()]);
  if (binary) return { ...binary, scales: {}, debitCredit };
  // A stray "12 kg" or "1O" among plain numbers does not set the column's unit.
  return {
    unit: units.count(unit) >= bare / 4 || /^\p{Sc}$/u.test(unit) ? unit : "",
    scales: isScaled ? MAGNITUDES : {},
    debitCredit,
  };
}

/** Cells that share something worth one warning. */
class OddCells {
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
