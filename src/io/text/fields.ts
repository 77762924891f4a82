import type { Records } from "./records.ts";

/** A signed number with its marks and at most a currency or percent sign, which a spreadsheet takes as one. */
const PLAIN_NUMBER =
  /^ *[-+]\p{Sc}?[.,]?\d(?:[.,'’ \u00a0\u202f]?\d)*\.?(?:[eE][-+]?\d+)?(?:[ \u00a0]?[%\p{Sc}])? *$/u;
const LONGEST_NUMBER = 400;

/** Text that a spreadsheet will not run as a formula. */
export function inert(text: string): string {
  const isRisky = /^ *[\t\r]|^\s*[-=+@]/.test(text);
  return isRisky && !(text.length <= LONGEST_NUMBER && PLAIN_NUMBER.test(text)) ? `'${text}` : text;
}

/** Text as one field, in quotes where it needs them or `always`. */
export function quoteField(text: string, separator: string, always = false): string {
  const splits = separator === " " ? /^$|\s/.test(text) : separator !== "" && text.includes(separator);
  return always || splits || /["\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Whether a field is in quotes that it could do without. */
export function quotesNeedlessly(records: Records, record: number, field: number): boolean {
  return (
    records.spelling(record, field).startsWith('"') && !needsQuotes(records.text(record, field), records)
  );
}

export function needsQuotes(text: string, { separator }: Records): boolean {
  return separator !== "" && text.includes(separator);
}

/** A cell's value, and the code that follows it with its mark. */
export function splitCode(text: string, mark: string | undefined): [value: string, code: string] {
  const at = mark ? text.indexOf(mark) : -1;
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at)];
}

/** Where the list separator is not a comma, a spreadsheet starts a cell after a semicolon, tab or line break. */
export function inertThroughout(text: string): string {
  return inert(text).replace(/([;\t\r\n]"*)(?=[-=+@])/g, "$1'");
}
