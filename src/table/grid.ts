import { findBody, tableWidth } from "./body.ts";
import { kindOf } from "./cell-kind.ts";
import { CellShapes } from "./cell-shapes.ts";
import type { Head } from "./header.ts";
import type { Records } from "./records.ts";
import { checkCells, checkSeries } from "./size-limits.ts";

/** Where a column's cells are: down one field of many records or, with time across the page, along one record. */
export type Place =
  | { readonly records: Uint32Array; readonly field: number }
  | { readonly record: number; readonly fields: Uint32Array };

export interface Column {
  /** Unique within the table. */
  readonly name: string;
  /** The name as written; empty where there is none. */
  readonly heading: string;
  readonly place: Place;
  readonly rows: number;
  text(row: number): string;
  line(row: number): number;
  shapes(): CellShapes;
}

export function recordAt(place: Place, row: number): number {
  return "records" in place ? place.records[row] : place.record;
}

export function fieldAt(place: Place, row: number): number {
  return "records" in place ? place.field : place.fields[row];
}

export function rowsIn(place: Place): number {
  return "records" in place ? place.records.length : place.fields.length;
}

/** The table's columns, each with one cell per row of data. */
export function findColumns(records: Records, head: Head, warnings: string[]): Column[] {
  const body = findBody(records, head, warnings);
  const names = head.names ?? [];
  const periods = Uint32Array.from(names.keys()).filter((field) => isPeriod(names[field]));
  const isAcross = periods.length > Math.max(3, names.length / 2) && !head.kinds.includes("date");
  const labels = [...names.keys()].filter((field) => field < periods[0] && head.kinds[field] === "text");

  const width = tableWidth(records, body, head);
  checkCells(body.length * width);
  if (isAcross) checkSeries(body.length);

  const entries: (readonly [heading: string, place: Place])[] = isAcross
    ? [
        ["Date", { record: head.headerRecord, fields: periods }],
        ...Array.from(body, (record) => {
          const label = labels.map((field) => records.text(record, field)).filter((text) => text !== "");
          return [label.join(" / "), { record, fields: periods }] as const;
        }),
      ]
    : Array.from({ length: width }, (_, field) => [names[field] ?? "", { records: body, field }]);

  const headings = entries.map(([heading]) =>
    heading.replace(/\s+/g, (gap) => (/[\r\n]/.test(gap) ? " " : gap)).normalize("NFC"),
  );
  const unique = uniqueNames(headings.map((heading, index) => heading || `Column ${index + 1}`));
  return entries.map(([, place], index) => {
    let shapes: CellShapes | undefined;
    return {
      name: unique[index],
      heading: headings[index],
      place,
      rows: rowsIn(place),
      text: (row) => records.text(recordAt(place, row), fieldAt(place, row)),
      line: (row) => records.line(recordAt(place, row)),
      shapes: () => (shapes ??= new CellShapes(records, place)),
    };
  });
}

/** Repeats become "load (2)", "load (3)", stepping over names that the file already uses. */
export function uniqueNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const copies = new Map<string, number>();
  return names.map((name) => {
    let copy = (copies.get(name) ?? 0) + 1;
    while (copy > 1 && taken.has(`${name} (${copy})`)) copy++;
    copies.set(name, copy);
    return copy === 1 ? name : `${name} (${copy})`;
  });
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

function isPeriod(name: string): boolean {
  return /^(?:1[89]|20)\d\d$/.test(name) || kindOf(name) === "date";
}
