import { fieldAt, recordAt, rowCount } from "../../text/place.ts";
import { type Area, cellName, SHEET } from "../format/reference.ts";
import { type Extent, RowMove } from "./row-move.ts";
import type { TableCells } from "./table-cells.ts";

/** A cell whose text in the export is not what the sheet has. */
export interface Change {
  readonly text: string;
  /** For a cell of a series, NaN if missing. */
  readonly value: number | undefined;
  /** Whether the sheet had nothing in this column. */
  readonly isAdded: boolean;
}

/** How an export differs from the sheet that it came from. */
export interface SheetChanges {
  /** By row as it will be, then by column. Rows are in order. */
  readonly cells: Map<number, Map<number, Change>>;
  /** The rows that are added, as they will be. */
  readonly newRows: readonly number[];
  /** Null if none are. */
  readonly move: RowMove | null;
  /** Whether a cell, as it will be, gives a row's time or part of it. */
  isTime(row: number, column: number): boolean;
  /** The addresses of the changed cells in an area. */
  within(area: Area): Generator<string>;
}

/** Null if the export lacks a row of the sheet, or does not fit on it. */
export function findChanges(
  old: TableCells,
  next: TableCells,
  columns: readonly number[],
): SheetChanges | null {
  const lastColumn = columns[columns.length - 1];
  const cells: SheetChanges["cells"] = new Map();
  const places: number[] = [];
  const newRows: number[] = [];
  // A row is known by everything but its values.
  const isSame = (was: number, is: number) =>
    columns.every(
      (_, field) =>
        old.value(was, field) !== undefined || old.records.text(was, field) === next.records.text(is, field),
    );
  for (let row = 0; row < next.records.count; row++) {
    const was = places.length;
    const isOld = was < old.records.count && isSame(was, row);
    (isOld ? places : newRows).push(row);
    const width = Math.max(next.records.width(row), isOld ? old.records.width(was) : 0);
    for (let field = 0; field < width; field++) {
      const text = next.records.text(row, field);
      if (text === (isOld ? old.records.text(was, field) : "")) continue;
      const column = columns[field] ?? lastColumn + 1 + field - columns.length;
      if (row >= SHEET.rows || column >= SHEET.columns) return null;
      const change = { text, value: next.value(row, field), isAdded: column > lastColumn };
      cells.set(row, (cells.get(row) ?? new Map()).set(column, change));
    }
  }
  const last = places.length - 1;
  if (places.length < old.records.count || places[last] >= SHEET.rows) return null;
  const { place } = old.table.layout.columns[0];
  const holdsSeries = (row: number) => old.value(row, fieldAt(place, 0)) !== undefined;
  return {
    cells,
    newRows,
    move: newRows.length > 0 ? new RowMove(places, extentOf(old), extentOf(next), holdsSeries) : null,
    isTime: (row, column) => next.time(row, columns.indexOf(column)) !== undefined,
    *within({ top, left, bottom, right }) {
      for (let row = top; row <= Math.min(bottom, next.records.count); row++) {
        for (const column of cells.get(row)?.keys() ?? []) {
          if (column >= left && column <= right) yield cellName(row, column);
        }
      }
    },
  };
}

function extentOf({ table }: TableCells): Extent {
  const { place } = table.layout.columns[0];
  return { first: recordAt(place, 0), last: recordAt(place, rowCount(place) - 1) };
}
