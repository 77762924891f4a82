import { type Area, cellName, SHEET } from "../format/reference.ts";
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
  /** The first row that inserted rows push down; infinite if none is. */
  readonly firstMoved: number;
  /** Where a row of the sheet will be. */
  movedTo(row: number): number;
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
  // A row is known by everything but its values.
  const isSame = (was: number, is: number) =>
    columns.every(
      (_, field) =>
        old.value(was, field) !== undefined || old.records.text(was, field) === next.records.text(is, field),
    );
  for (let row = 0; row < next.records.count; row++) {
    const was = places.length;
    const isOld = was < old.records.count && isSame(was, row);
    if (isOld) places.push(row);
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
  const firstMoved = places.findIndex((place, row) => place !== row);
  return {
    cells,
    firstMoved: firstMoved < 0 ? Number.POSITIVE_INFINITY : firstMoved,
    movedTo: (row) => places[row] ?? row + places[last] - last,
    *within({ top, left, bottom, right }) {
      for (let row = top; row <= Math.min(bottom, next.records.count); row++) {
        for (const column of cells.get(row)?.keys() ?? []) {
          if (column >= left && column <= right) yield cellName(row, column);
        }
      }
    },
  };
}
