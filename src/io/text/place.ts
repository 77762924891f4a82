import type { Records } from "./records.ts";

/**
 * Where a column's cells are: down one field of many records; with time across the page, along one record; or, in
 * a cross table, each in a place of its own.
 */
export type Place =
  | { readonly records: Uint32Array; readonly field: number }
  | { readonly record: number; readonly fields: Uint32Array }
  | { readonly cells: { readonly records: Uint32Array; readonly fields: Uint32Array } };

export function recordAt(place: Place, row: number): number {
  if ("records" in place) return place.records[row];
  return "record" in place ? place.record : place.cells.records[row];
}

export function fieldAt(place: Place, row: number): number {
  if ("records" in place) return place.field;
  return ("record" in place ? place : place.cells).fields[row];
}

export function rowCount(place: Place): number {
  if ("records" in place) return place.records.length;
  return ("record" in place ? place : place.cells).fields.length;
}

export function textAt(records: Records, place: Place, row: number): string {
  return records.text(recordAt(place, row), fieldAt(place, row));
}
