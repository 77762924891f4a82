import type { Position } from "../../src/data/positions.ts";
import { LARGEST, PERCENT_CHANGE } from "../../src/edits/placing.ts";
import { InputError } from "../../src/errors.ts";
import { isMissingMarker } from "../../src/io/numbers/missing.ts";
import type { DecimalMark } from "../../src/io/numbers/number.ts";
import { markNamed, parseTypedNumber } from "../../src/io/numbers/number.ts";
import { parsePastedNumbers } from "../../src/io/numbers/pasted.ts";
import { parseTypedTime } from "../../src/io/time/typed.ts";
import type { TableFacts } from "../../src/workspace/services/files.ts";
import { workspace } from "../workspace.ts";

/** The open file's decimal mark. Numbers are typed with it, and shown with it. */
function decimalMark(): DecimalMark {
  return markNamed(fileTable()?.reading.decimal);
}

function fileTable(): TableFacts | undefined {
  // Tests of the parsers run without a workspace.
  return workspace?.getState().file?.table;
}

/** A number or a change in full, as it would be typed. */
export function asTypedNumber(value: number | string | undefined): string {
  return `${value ?? ""}`.replace(".", decimalMark());
}

export function pastedNumbers(text: string): (number | null)[] {
  return parsePastedNumbers(text, decimalMark());
}

/** The last two of several pasted columns. */
export function pastedPairs(text: string): (number | null)[][] {
  const lines = text
    .replace(/[\r\n]+$/, "")
    .split(/\r\n?|\n/)
    .map((line) => line.split("\t"));
  if (lines.some((cells) => cells.length < 2 && cells[0].trim()))
    throw new InputError("Paste two columns from a spreadsheet: the totals, then the peaks.");
  const hasHeading = lines[0].slice(-2).some((cell) => /^\D+$/.test(cell) && !isMissingMarker(cell.trim()));
  const body = lines.slice(hasHeading ? 1 : 0);
  return [-2, -1].map((column) => pastedNumbers(body.map((cells) => cells.at(column) ?? "").join("\n")));
}

/** Numbers set apart by semicolons or spaces, or by commas that cannot be decimal marks. */
export function typedList(text: string, mark: DecimalMark): number[] {
  const between = mark === "." ? /[;,\s]+/ : /[;\s]+|,(?!\d)\s*/;
  return text
    .split(between)
    .filter(Boolean)
    .map((one) => typedNumberWith(one, mark));
}

export function typedNumber(text: string): number {
  return typedNumberWith(text, decimalMark());
}

function typedNumberWith(text: string, mark: DecimalMark): number {
  const value = text.endsWith("%") ? NaN : parseTypedNumber(text, mark);
  if (Math.abs(value) <= LARGEST) return value;
  throw new InputError(`Type a number, such as 1250${mark}5.`);
}

export function typedCount(text: string, least: number, most = Number.MAX_SAFE_INTEGER): number {
  const count = parseTypedNumber(text, decimalMark());
  if (Number.isInteger(count) && count >= least && count <= most) return count;
  throw new InputError(
    `Type a whole number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : " up"}.`,
  );
}

function typedPercentage(text: string): string {
  const change = text.replace(/\s/g, "").replace("−", "-").replace(",", ".");
  if (PERCENT_CHANGE.test(change)) return change;
  throw new InputError("Give the change a sign, as in +8% or -8%.");
}

/**
 * A value, or a change such as "+8%" or "+1000". A bare "-5" is a value among `negatives`, and elsewhere a change;
 * "=-5" is always the first, and "-=5" the second.
 */
export function typedAmountOrChange(text: string, negatives: boolean): number | string {
  if (text.endsWith("%")) return typedPercentage(text);
  const [, sign, equals, rest] = /^([+−-]?)\s*(=?)\s*(.*)$/s.exec(text) ?? [];
  const amount = typedNumber(rest);
  if (!sign) return amount;
  if (sign !== "+" && negatives && !equals) return 0 - amount;
  const digits = Math.abs(amount).toLocaleString("en-US", { useGrouping: false, maximumFractionDigits: 20 });
  return `${(sign === "+") === amount >= 0 ? "+" : "-"}${digits}`;
}

export function amountHint(negatives: boolean): string {
  return negatives
    ? "-5 is a value. Changes: +1000, -=1000, -8%"
    : "Changes: +1000, -1000, -8%. Below zero: =-5";
}

/** A factor, typed as 1.08 or as +8%. */
export function typedFactor(text: string): number {
  if (text.endsWith("%")) return (100 + Number.parseFloat(typedPercentage(text))) / 100;
  return typedNumber(text.replace(/^[x×*]/, ""));
}

/** A time as the chart or the file shows it, or a row number. With times in the file, four digits are a year. */
export function typedPosition(text: string, hasTimes: boolean): Position {
  const row = /^(?:row\s*)?(\d+)$/i.exec(text);
  return row && !(hasTimes && /^\d{4}$/.test(text))
    ? Number(row[1])
    : hasTimes
      ? parseTypedTime(text, fileTable()?.reading.dates ?? null, fileTable()?.series[0].time?.numbering)
      : text;
}
