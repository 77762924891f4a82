import { type Area, columnName, columnNumber, SHEET } from "../format/reference.ts";

/** Something that a formula refers to: an address, a defined name, a function, or a table and part of it. */
export interface Term {
  /** In lower case. None for the formula's own sheet, and two for a run of sheets. */
  readonly sheets: readonly string[];
  /** Whether it lies in another workbook. */
  readonly isExternal: boolean;
  readonly address?: string;
  /** In lower case. */
  readonly name?: string;
  readonly isCall: boolean;
  /** The brackets after a table's name. */
  readonly selector?: string;
}

const WORD = String.raw`[\p{L}\p{M}\d_.]`;
const [COLUMN, ROW] = [String.raw`\$?[A-Z]{1,3}`, String.raw`\$?\d{1,7}`];
const QUALIFIER = String.raw`'(?:[^']|'')+'|\[\d+\]${WORD}*|${WORD}+(?::${WORD}+)?`;
const ADDRESS = [`${COLUMN}${ROW}:${COLUMN}${ROW}`, COLUMN + ROW, `${COLUMN}:${COLUMN}`, `${ROW}:${ROW}`]
  .map((form) => `${form}(?!${WORD}|[(![])`)
  .join("|");
const SELECTOR = String.raw`\[(?:'.|[^[\]']|\[(?:'.|[^[\]'])*\])*\]`;
const TERM = new RegExp(
  String.raw`"[^"]*"|(?<!${WORD}|\$)(?:(${QUALIFIER})!)?` +
    String.raw`(?:(${ADDRESS})|#REF!|([\p{L}_\\]${WORD}*)(\(|${SELECTOR})?|(${SELECTOR}))`,
  "giu",
);

function termOf([, qualifier = "", address, name, after, bare]: readonly (string | undefined)[]): Term {
  const sheets = qualifier.replace(/^'|'$/g, "").replaceAll("''", "'").toLowerCase();
  return {
    sheets: sheets === "" ? [] : sheets.split(":"),
    isExternal: sheets.includes("["),
    address,
    name: name?.toLowerCase(),
    isCall: after === "(",
    selector: after === "(" ? undefined : (after ?? bare),
  };
}

export function termsOf(formula: string): Term[] {
  return Array.from(formula.matchAll(TERM), termOf);
}

/** Whether a range has an end that is worked out, as in `A1:INDEX(A:A,9)`. */
export function hasComputedRange(formula: string): boolean {
  return formula.includes(":") && formula.replace(TERM, "").includes(":");
}

export function withAddresses(formula: string, replace: (address: string, term: Term) => string): string {
  return formula.replace(TERM, (...match: string[]) => {
    const [whole, , address] = match;
    return address ? whole.slice(0, -address.length) + replace(address, termOf(match)) : whole;
  });
}

/** A formula in a table may leave out that table's name, as in `SUM([Units])`. This puts it in. */
export function withTableNamed(formula: string, table: string): string {
  return formula.replace(TERM, (...match: string[]) => {
    const { name, selector } = termOf(match);
    return selector && !name ? table + match[0] : match[0];
  });
}

/** A formula as it reads when copied down and to the right. */
export function shiftFormula(formula: string, down: number, right: number): string {
  // References wrap around the sheet's edges.
  const shift = (part: string): string => {
    if (part[0] === "$") return part;
    if (/\d/.test(part)) return String(((+part - 1 + down + SHEET.rows) % SHEET.rows) + 1);
    return columnName((columnNumber(part) + right + SHEET.columns) % SHEET.columns);
  };
  return withAddresses(formula, (address) => address.replace(/\$?(?:[A-Z]+|\d+)/gi, shift));
}

/** The cells of any address, whole rows and columns included. */
export function areaAt(address: string): Area {
  const rows = address.match(/\d+/g)?.map((row) => +row - 1) ?? [0, SHEET.rows - 1];
  const columns = address.match(/[A-Z]+/gi)?.map(columnNumber) ?? [0, SHEET.columns - 1];
  return {
    top: Math.min(...rows),
    bottom: Math.max(...rows),
    left: Math.min(...columns),
    right: Math.max(...columns),
  };
}

/** The sheets that a term lies on, given all of them in order and the formula's own. Names are in lower case. */
export function sheetsOf({ sheets, isExternal }: Term, all: readonly string[], own?: string): string[] {
  if (isExternal) return [];
  if (sheets.length === 0) return own === undefined ? [] : [own];
  const places = sheets.map((sheet) => all.indexOf(sheet));
  return places.includes(-1) ? [] : all.slice(Math.min(...places), Math.max(...places) + 1);
}
