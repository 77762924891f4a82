import { CellShapes } from "./cell-shapes.ts";
import { splitCode } from "./fields.ts";
import { type Place, recordAt, rowCount, textAt } from "./place.ts";
import type { Records } from "./records.ts";

export interface Column {
  /** Unique within the table. */
  readonly name: string;
  /** The name as written; empty where there is none. */
  readonly heading: string;
  readonly place: Place;
  readonly rows: number;
  /** Whether it cannot be a series, as where one cell serves several rows like a cross table's headings. */
  readonly isShared?: boolean;
  /** Where a format lays them down: the numbers that stand for a missing value, the one to write first. */
  readonly codes?: readonly number[];
  text(row: number): string;
  line(row: number): number;
  /** With a mark, of the cells up to it. */
  shapes(codeMark?: string): CellShapes;
  /** Set where a code follows each value, after this mark. The texts then leave it out. */
  readonly codeMark?: string;
}

export function columnAt(records: Records, place: Place, written: string): Column {
  const heading = written.replace(/\s+/g, (gap) => (/[\r\n]/.test(gap) ? " " : gap)).normalize("NFC");
  let shapes: CellShapes | undefined;
  return {
    name: heading,
    heading,
    place,
    rows: rowCount(place),
    text: (row) => textAt(records, place, row),
    line: (row) => records.line(recordAt(place, row)),
    shapes(codeMark) {
      if (codeMark) return new CellShapes(records, place, codeMark);
      shapes ??= new CellShapes(records, place);
      return shapes;
    },
  };
}

export function cutAt(column: Column, codeMark: string): Column {
  const shapes = column.shapes(codeMark);
  return {
    ...column,
    codeMark,
    text: (row) => splitCode(column.text(row), codeMark)[0],
    shapes: () => shapes,
  };
}

/** Up to `limit` of a column's cells that hold anything, spread over its length. */
export function sampleTexts(column: Column, limit = 200): string[] {
  const texts: string[] = [];
  const count = Math.min(limit, column.rows);
  for (let i = 0; i < count; i++) {
    const text = column.text(Math.floor((i * column.rows) / count));
    if (text !== "") texts.push(text);
  }
  return texts;
}

/** Whether more than half of a sample of the column's cells pass a test. */
export function holdsMostly(column: Column, test: (text: string) => boolean): boolean {
  const sample = sampleTexts(column);
  return sample.filter(test).length > sample.length / 2;
}
