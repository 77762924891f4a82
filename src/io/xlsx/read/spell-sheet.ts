import { InputError } from "../../../errors.ts";
import { LIMITS } from "../../../limits.ts";
import { counted } from "../../../phrases.ts";
import { cellKindOf } from "../../layout/cell-kind.ts";
import { ByteList } from "../../text/byte-list.ts";
import type { Book } from "../format/book.ts";
import { cellName } from "../format/reference.ts";
import { mergedAreas, openSheet, readRows } from "../format/sheet-rows.ts";
import { hasFormulas } from "../formulas/sheet-formulas.ts";
import { holdsNumber, spellCell } from "./spell-cell.ts";

/** A sheet's cells as fields of text. */
export interface SpelledSheet {
  readonly lines: readonly Line[];
  /** The columns that hold anything, left to right. */
  readonly columns: readonly number[];
  /** The rows and columns with a real number such as 1.204, which as text could be over a thousand. */
  readonly doubtful: { readonly rows: Set<number>; readonly columns: Set<number> };
  readonly hasFormulas: boolean;
  readonly warnings: readonly string[];
}

/** Fields are kept joined, since a string for each would take several times the memory. */
interface Line {
  readonly row: number;
  readonly columns: readonly number[];
  readonly fields: string;
}

// Control characters, which no spelled cell holds.
const BETWEEN = "\0";
const DOUBT = "\x01";
const THREE_PLACES = /^-?[1-9]\d{0,2}\.\d{3}%?$/;
const DOUBTED = new RegExp(`${DOUBT}([-\\d.]+)`, "g");

/** `standIn` is the field of a formula that has no stored result. */
export function spellSheet(
  xml: string,
  book: Book,
  onProgress: (share: number) => void,
  standIn: string,
): SpelledSheet {
  const lines: Line[] = [];
  const used = new Set<number>();
  const doubtful = { rows: new Set<number>(), columns: new Set<number>() };
  const uncomputed = new FormulaCount("without a stored result, so missing");
  const stale = new FormulaCount("whose stored result may be out of date, or a stand-in 0");
  const mergedDown = new Map(mergedAreas(xml).map(({ top, left, bottom }) => [cellName(top, left), bottom]));
  const carried = new Map<number, { field: string; bottom: number }>();
  let characters = 0;
  for (const { row, cells, end } of readRows(openSheet(xml))) {
    let entries: (readonly [column: number, field: string])[] = [];
    for (const cell of cells) {
      const { column } = cell;
      let field = spellCell(cell, book);
      if (cell.formula && field === "" && cell.type !== "str") {
        uncomputed.note(row, column);
        field = standIn;
      } else if (cell.formula && book.awaitsCalculation) stale.note(row, column);
      if (field === "") continue;
      if (THREE_PLACES.test(field) && holdsNumber(cell)) {
        doubtful.rows.add(row);
        doubtful.columns.add(column);
        field = DOUBT + field;
      } else if (mergedDown.size > 0) {
        const bottom = mergedDown.get(cellName(row, column)) ?? row;
        if (bottom > row && labelsRows(field)) carried.set(column, { field, bottom });
      }
      characters += field.length;
      entries.push([column, field]);
    }
    if (entries.length === 0) continue;
    if (carried.size > 0) {
      const fields = new Map(entries);
      for (const [column, { field, bottom }] of carried) {
        if (bottom < row) carried.delete(column);
        else if (!fields.has(column)) {
          fields.set(column, field);
          characters += field.length;
        }
      }
      entries = [...fields].sort(([a], [b]) => a - b);
    }

    let columns = lines.at(-1)?.columns ?? [];
    if (columns.length !== entries.length || entries.some(([column], i) => column !== columns[i])) {
      columns = entries.map(([column]) => column);
      for (const column of columns) used.add(column);
    }
    checkSize((lines.length + 1) * used.size, characters);
    lines.push({ row, columns, fields: entries.map(([, field]) => field).join(BETWEEN) });
    if (lines.length % 5000 === 0) onProgress(end / xml.length);
  }
  const warnings = [...uncomputed.warnings(), ...stale.warnings()];
  return {
    lines,
    columns: [...used].sort((a, b) => a - b),
    doubtful,
    hasFormulas: hasFormulas(xml),
    warnings,
  };
}

/** Formulas that share something worth one warning. */
class FormulaCount {
  private count = 0;
  private first = "";

  constructor(private readonly what: string) {}

  note(row: number, column: number): void {
    if (this.count++ === 0) this.first = cellName(row, column);
  }

  warnings(): string[] {
    if (this.count === 0) return [];
    return [
      `${counted(this.count, "formula")} ${this.what} (first in ${this.first}). Open the workbook in a spreadsheet and save it to compute them.`,
    ];
  }
}

/** A date, name or year that is merged down over rows holds for each. An amount does not. */
function labelsRows(field: string): boolean {
  return /^(?:19|20)\d\d$/.test(field) || cellKindOf(field.replaceAll('"', "")) !== "number";
}

/** A sheet has fewer rows and columns than the limits allow, but may have more cells or text. */
function checkSize(cells: number, characters: number): void {
  if (cells <= LIMITS.cells && characters <= LIMITS.bytes) return;
  const limit =
    cells > LIMITS.cells ? `${LIMITS.cells / 1e6} million cells` : `${LIMITS.bytes / 1e6} MB of text`;
  throw new InputError(`The sheet spans more than ${limit}. Split it, or drop some columns.`);
}

/** Comma-separated text with a record for each row of the sheet. `respell` is given the doubtful numbers. */
export function sheetText({ lines, columns }: SpelledSheet, respell: (digits: string) => string): Uint8Array {
  const fieldOf = new Map(columns.map((column, field) => [column, field]));
  const encoder = new TextEncoder();
  const output = new ByteList(1024);
  let pending = "";
  let row = 0;
  for (const line of lines) {
    const own = line.fields.replace(DOUBTED, (_, digits: string) => respell(digits)).split(BETWEEN);
    const fields = new Array<string>(columns.length).fill("");
    for (const [i, column] of line.columns.entries()) fields[fieldOf.get(column) ?? 0] = own[i];
    pending += `${"\n".repeat(line.row - row)}${fields.join(",")}\n`;
    row = line.row + 1;
    if (pending.length > 1e5 || line === lines.at(-1)) {
      output.append(encoder.encode(pending));
      pending = "";
    }
  }
  return output.finish();
}
