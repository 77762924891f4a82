import { InputError } from "../../errors.ts";
import { quoted } from "../../phrases.ts";
import { isMissingMarker } from "./missing.ts";
import type { DecimalMark } from "./number.ts";
import { parseTypedNumber } from "./number.ts";

/**
 * The numbers in a column or a row copied from a spreadsheet; null for a missing one. Of several columns the
 * last counts, so that labels may come along, and a heading is passed over.
 */
export function parsePastedNumbers(text: string, mark: DecimalMark = "."): (number | null)[] {
  const lines = text
    .replace(/\s+$/, "")
    .split(/\r\n?|\n/)
    .map((line) => line.split("\t"));
  const cells = (lines.length === 1 ? lines[0] : lines.map((line) => line[line.length - 1])).map((cell) =>
    cell.trim(),
  );
  if (/^\D+$/.test(cells[0]) && !isMissingMarker(cells[0])) cells.shift();
  const numbers = cells.map((cell) => {
    const value = parseTypedNumber(cell, mark);
    if (isMissingMarker(cell)) return null;
    if (Number.isFinite(value) && !cell.endsWith("%")) return value;
    throw new InputError(`${quoted(cell)} is not a number. Paste one number on each line.`);
  });
  if (numbers.every((value) => value === null)) throw new InputError("Paste one number on each line.");
  return numbers;
}
