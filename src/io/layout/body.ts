import { InputError } from "../../errors.ts";
import { counted, quoted } from "../../phrases.ts";
import { isCurrent } from "../edition.ts";
import type { ReadOptions } from "../table.ts";
import type { Records } from "../text/records.ts";
import { checkRows } from "../text/size-limits.ts";
import { mayBeOddStamp } from "../time/odd-stamp.ts";
import { cellKindOf, opensComment } from "./cell-kind.ts";
import type { Head } from "./header.ts";
import { hasNumbers, isAllNames, isDataLine, isGap, opensWithClock } from "./line-kind.ts";
import { isTotalLabel } from "./vocabulary.ts";

/** The records that are rows of the table: not blank lines, comments, repeated headers, totals or footnotes. */
export function findBody(
  records: Records,
  head: Head,
  options: ReadOptions,
  warnings: string[],
): Uint32Array {
  const { kinds } = head;
  const dated = kinds.includes("date");
  const key = kinds.indexOf(dated ? "date" : "number");
  const isStamped = stampTest(records, head, options);
  let first = head.firstRecord;
  while (first - 1 > head.headerRecord && isStamped(first - 1)) first--;
  const last = lastRecord(records, head, isStamped, warnings);
  const header = head.names && records.texts(head.headerRecord).join();
  const keepsBlanks = records.separator === "" && blanksAreGaps(records, head.firstRecord, last);
  const body = new Uint32Array(last + 1 - first);
  const notes: number[] = [];
  let rows = 0;
  let blanks = 0;
  for (let record = first; record <= last; record++) {
    const opening = records.text(record, 0);
    if (opensComment(opening)) continue;
    const keyText = key === 0 ? opening : records.text(record, key);
    // Nearly every row passes one of these cheap tests.
    if (!/^-?\d[^a-z]*$/.test(keyText) && !(dated && cellKindOf(keyText) === "date")) {
      const texts = records.texts(record);
      if (texts.length === 0) {
        if (!keepsBlanks) continue;
        blanks++;
      } else if (!isDataLine(texts, kinds) && !isGap(texts) && !isStamped(record)) {
        if (texts.join() === header || texts.some(isTotalLabel)) continue;
        if (opensSecondTable(records, record, head)) {
          throw new InputError(
            `Line ${records.line(record)} starts a second table, headed ${quoted(texts.join(", "))}. Put each table in a file of its own.`,
          );
        }
        if (isNote(texts, head)) {
          notes.push(record);
          continue;
        }
      }
    }
    body[rows++] = record;
  }
  checkRows(rows);
  checkComments(records, head, warnings);
  if (blanks > 0) warnings.push(`${counted(blanks, "empty line")} among the values counted as missing.`);
  if (notes.length > 0) {
    warnings.push(
      `Left out ${counted(notes.length, "line")} of text among the rows, first on line ${records.line(notes[0])}.`,
    );
  }
  checkWidths(records, body.subarray(0, rows), head, warnings);
  checkQuotes(records, body.subarray(0, rows), head, warnings);
  return body.slice(0, rows);
}

export function tableWidth(records: Records, body: Uint32Array, head: Head): number {
  if (head.names) return Math.max(head.names.length, records.width(head.headerRecord));
  return body.reduce((width, record) => Math.max(width, records.width(record)), 0);
}

/**
 * In a table whose times pass for text, such as 2024-P01, a line with one is a row even without values. Without times,
 * so is a line of NaN under the labels of the line above.
 */
function stampTest(
  records: Records,
  { kinds, firstRecord }: Head,
  options: ReadOptions,
): (record: number) => boolean {
  const field = records
    .texts(firstRecord)
    .findIndex((text, at) => kinds[at] === "text" && mayBeOddStamp(text));
  const repeatsLabels = (record: number) =>
    record > firstRecord &&
    !kinds.includes("date") &&
    kinds.every(
      (kind, at) => records.text(record, at) === (kind === "number" ? "NaN" : records.text(record - 1, at)),
    );
  return (record) =>
    isCurrent(options) && (field >= 0 ? mayBeOddStamp(records.text(record, field)) : repeatsLabels(record));
}

function lastRecord(
  records: Records,
  head: Head,
  isStamped: (record: number) => boolean,
  warnings: string[],
): number {
  const dated = head.kinds.includes("date");
  for (let record = records.count - 1; record > head.firstRecord; record--) {
    const texts = records.texts(record);
    if (texts.length === 0 || opensComment(texts[0])) continue;
    if (dated ? isDataLine(texts, head.kinds) : opensWithClock(texts, head.kinds) || isStamped(record))
      return record;
    const label = texts.find((text) => cellKindOf(text) === "text");
    if (label !== undefined && isTotalLabel(label) && texts.indexOf(label) < 2) {
      // Among other names, "Max" may be one too.
      if (!dated && head.kinds[texts.indexOf(label)] === "text") {
        warnings.push(`Left out line ${records.line(record)}, ${quoted(label)}, as a total.`);
      }
      continue;
    }
    // A row with a faulty date stays in, so that it is reported rather than taken for a footnote.
    const numbered = hasNumbers(texts, head.kinds);
    if (dated ? numbered : isGap(texts) || (numbered && !isNote(texts, head))) return record;
  }
  return head.firstRecord;
}

/** Words where the first number or date belongs, and no number where the others do. */
function isNote(texts: readonly string[], { kinds }: Head): boolean {
  if (kinds.length === 1) return false;
  if (texts.length === 1) return cellKindOf(texts[0]) === "text";
  return (
    cellKindOf(texts[0]) === "text" &&
    kinds[0] !== "text" &&
    !texts.some((text) => cellKindOf(text) === "number")
  );
}

function opensSecondTable(records: Records, record: number, { kinds }: Head): boolean {
  if (kinds.length < 2 || !isAllNames(records.texts(record), kinds)) return false;
  return (
    records.texts(record - 1).length < 2 || records.texts(record).some((text) => /^(?:date|time)/i.test(text))
  );
}

/** A spreadsheet saves an empty cell of a single column as an empty line; double spacing is not that. */
function blanksAreGaps(records: Records, first: number, last: number): boolean {
  for (let record = first; record < last; record++) {
    if (records.text(record, 0) !== "" && records.text(record + 1, 0) !== "") return true;
  }
  return false;
}

/** A first cell such as "#A12" makes a row pass for a comment. */
function checkComments(
  records: Records,
  { kinds, names, headerRecord, firstRecord }: Head,
  warnings: string[],
): void {
  if (kinds[0] === "date" || kinds[0] === "number") return;
  const { units } = records.source;
  const hidden: number[] = [];
  for (let record = names ? headerRecord + 1 : firstRecord; record < records.count; record++) {
    const start = records.start(record, 0);
    if (records.width(record) < kinds.length || !/^"?[#/]/.test(units.slice(start, start + 2))) continue;
    if (opensComment(records.text(record, 0)) && isDataLine(records.texts(record), kinds))
      hidden.push(record);
  }
  if (hidden.length === 0) return;
  warnings.push(
    `Left out ${counted(hidden.length, "comment line")} with values, first on line ${records.line(hidden[0])}. To keep such a row, remove the # or // that opens it.`,
  );
}

/** Two stray quotes, such as ditto marks, make one cell of all the rows between them. */
function checkQuotes(records: Records, body: Uint32Array, { kinds }: Head, warnings: string[]): void {
  const { separator, source } = records;
  if (separator === "" || separator === " " || records.innerBreaks.size === 0) return;
  const isRow = (cells: readonly string[]) =>
    isDataLine(cells, kinds) &&
    kinds.every((kind, field) => kind === "text" || cellKindOf(cells[field].replaceAll('"', "")) !== "text");
  const swallowing = body.find((record) => {
    if (!records.innerBreaks.has(record)) return false;
    const text = source.units.slice(records.start(record, 0), records.end(record, records.width(record) - 1));
    const lines = text.split(/[\r\n]+/).map((line) => line.split(separator).map((cell) => cell.trim()));
    return lines.every((cells) => cells.length >= kinds.length) && lines.slice(1).some(isRow);
  });
  if (swallowing === undefined) return;
  warnings.push(
    `A quote on line ${records.line(swallowing)} runs on over lines that look like rows. If they are, remove it.`,
  );
}

/** A row with too many or too few fields may have its values under the wrong names. */
function checkWidths(records: Records, body: Uint32Array, head: Head, warnings: string[]): void {
  const width = head.names ? tableWidth(records, body, head) : head.kinds.length;
  const needed = head.names?.length ?? width;
  const short: number[] = [];
  for (const record of body) {
    const fields = records.width(record);
    if (fields < needed && records.text(record, 0) !== "") short.push(record);
    if (fields <= width || (!head.names && fields === records.width(body[0]))) continue;
    if (fields === width + 1 && records.text(record, width) === "") continue;
    const texts = records.texts(record);
    const remarkOnly = texts.every((text, column) => {
      const isNumber = cellKindOf(text) === "number";
      return column >= width ? !isNumber : head.kinds[column] !== "number" || cellKindOf(text) !== "text";
    });
    if (texts.length > width && !remarkOnly) {
      throw new InputError(
        `Line ${records.line(record)} has ${texts.length} fields where the table has ${counted(width, "column")}: ${quoted(texts.join(records.separator))}. Put quotes around any value that contains the separator, or name every column.`,
      );
    }
  }
  if (short.length === 0) return;
  const line = records.line(short[0]);
  if (records.separator === " " && short[0] !== body.at(-1)) {
    throw new InputError(
      `Line ${line} has ${counted(records.width(short[0]), "field")} where the table has ${needed} columns, and spaces do not show which is absent. Write NaN in empty cells and put quotes around names with spaces, or save the file as CSV.`,
    );
  }
  warnings.push(
    `${counted(short.length, "row")} with too few fields, first on line ${line}: the last columns count as missing.`,
  );
}
