import { damaged } from "./xml.ts";

/** The size of a sheet. Rows and columns count from 0 here, and from 1 and A in a reference. */
export const SHEET = { rows: 1_048_576, columns: 16_384 };

export interface Area {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

export function columnName(column: number): string {
  const last = String.fromCharCode(65 + (column % 26));
  return column < 26 ? last : columnName(Math.floor(column / 26) - 1) + last;
}

export function cellName(row: number, column: number): string {
  return `${columnName(column)}${row + 1}`;
}

/** The column that a reference such as "AB12" starts with; -1 if none. */
export function columnNumber(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) {
    column = 26 * column + (reference.charCodeAt(at) & 31);
  }
  return column - 1;
}

export const AREA = /^\$?([A-Z]{1,3})\$?(\d{1,7})(?::\$?([A-Z]{1,3})\$?(\d{1,7}))?$/i;

/** Reads "B2:D9", or "B2". */
export function areaOf(reference: string): Area {
  const match = AREA.exec(reference);
  if (!match) throw damaged("a range of cells has no valid address");
  const [, left, top, right = left, bottom = top] = match;
  return { top: +top - 1, left: columnNumber(left), bottom: +bottom - 1, right: columnNumber(right) };
}
