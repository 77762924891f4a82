import { fieldAt, recordAt, rowCount } from "../../text/place.ts";
import { type Area, cellName, SHEET } from "../format/reference.ts";
import { ColumnMove } from "./column-move.ts";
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
  /** By each column that is added for a period, as it will be: its neighbour, which lends its styles. */
  readonly newColumns: ReadonlyMap<number, number>;
  /** For each field of the export, its column. */
  readonly columns: readonly number[];
  /** Null if neither rows nor periods are added. */
  readonly move: { readonly rows: RowMove; readonly columns: ColumnMove | null } | null;
  /** Whether a cell, as it will be, gives a row's time or part of it. */
  isTime(row: number, column: number): boolean;
  /** The addresses of the changed cells in an area. */
  within(area: Area): Generator<string>;
}

/** Null if the export lacks a row of the sheet, or does not fit on it. The rows of a new grid overwrite the old ones in turn. */
export function findChanges(
  old: TableCells,
  next: TableCells,
  oldColumns: readonly number[],
  hasNewGrid = false,
): SheetChanges | null {
  if (hasNewGrid && !canOverwrite(old, next)) return null;
  const [oldEnd, newEnd] = [old, next].map((cells) => extentOf(cells).last);
  const { oldFields, columns, newColumns, columnMove } = matchColumns(old, next, oldColumns);
  const lastColumn = columns[columns.length - 1];
  const cells: SheetChanges["cells"] = new Map();
  const places: number[] = [];
  const newRows: number[] = [];
  // A row is known by everything but its values.
  const isSame = (was: number, is: number) =>
    oldFields.every(
      (field, now) =>
        field < 0 ||
        old.value(was, field) !== undefined ||
        old.records.text(was, field) === next.records.text(is, now),
    );
  const textOf = (row: number, field: number) =>
    row < next.records.count ? next.records.text(row, field) : "";
  for (let row = 0; row < Math.max(next.records.count, hasNewGrid ? old.records.count : 0); row++) {
    const was = places.length;
    const isOld = was < old.records.count && (hasNewGrid ? row <= oldEnd || row > newEnd : isSame(was, row));
    (isOld ? places : newRows).push(row);
    const width = Math.max(
      row < next.records.count ? next.records.width(row) : 0,
      isOld ? old.records.width(was) : 0,
    );
    for (let field = 0; field < width; field++) {
      const text = textOf(row, field);
      const oldField = oldFields[field] ?? field;
      if (text === (isOld && oldField >= 0 ? old.records.text(was, oldField) : "")) continue;
      const column = columns[field] ?? lastColumn + 1 + field - columns.length;
      if (row >= SHEET.rows || column >= SHEET.columns) return null;
      const change = {
        text,
        value: row < next.records.count ? next.value(row, field) : undefined,
        isAdded: column > lastColumn,
      };
      cells.set(row, (cells.get(row) ?? new Map()).set(column, change));
    }
  }
  const last = places.length - 1;
  if (places.length < old.records.count || places[last] >= SHEET.rows) return null;
  const { place } = old.table.layout.columns[0];
  const holdsSeries = (row: number) => old.value(row, fieldAt(place, 0)) !== undefined;
  const rowMove = new RowMove(places, extentOf(old), extentOf(next), holdsSeries);
  return {
    cells,
    newRows,
    newColumns,
    columns,
    move: newRows.length > 0 || columnMove ? { rows: rowMove, columns: columnMove } : null,
    isTime: (row, column) => next.time(row, columns.indexOf(column)) !== undefined,
    *within({ top, left, bottom, right }) {
      for (let row = top; row <= Math.min(bottom, Math.max(old.records.count, next.records.count)); row++) {
        for (const column of cells.get(row)?.keys() ?? []) {
          if (column >= left && column <= right) yield cellName(row, column);
        }
      }
    },
  };
}

/** The columns must stay as they are, and rows that are left over must have nothing below them. */
function canOverwrite(old: TableCells, next: TableCells): boolean {
  const keysOf = ({ table: { layout } }: TableCells): string =>
    JSON.stringify(layout.time.columns.map(({ place }) => "records" in place && place.field));
  const [before, after] = [extentOf(old), extentOf(next)];
  const hasFooter = before.last < old.records.count - 1;
  const isAlike = keysOf(old) === keysOf(next) && before.first === after.first && !old.table.layout.parts;
  return isAlike && (after.last >= before.last || !hasFooter);
}

/** With time across the page, finds the new periods by their headings. `oldFields` has -1 for each. */
function matchColumns(old: TableCells, next: TableCells, oldColumns: readonly number[]) {
  const { layout, reading } = old.table;
  const { place } = layout.columns[0];
  const newColumns = new Map<number, number>();
  const headingsOf = ({ records }: TableCells) => records.texts(records.recordOnLine(reading.header));
  const [before, now] = "records" in place ? [[], []] : [headingsOf(old), headingsOf(next)];
  if (now.length <= before.length)
    return { oldFields: [...oldColumns.keys()], columns: oldColumns, newColumns, columnMove: null };
  const oldFields: number[] = [];
  const after: number[] = [];
  for (let field = 0, was = 0; field < now.length || was < oldColumns.length; field++) {
    const isOld = field >= now.length || now[field] === before[was];
    if (!isOld) after.push(oldColumns[was - 1] ?? oldColumns[0] - 1);
    oldFields.push(isOld ? was++ : -1);
  }
  const periods = new Set("records" in place ? [] : ("cells" in place ? place.cells : place).fields);
  const columnMove = new ColumnMove(after, oldColumns[Math.min(...periods)]);
  const columns: number[] = [];
  for (const field of oldFields)
    columns.push(
      field < 0 ? (columns.at(-1) ?? oldColumns[0] - 1) + 1 : columnMove.column(oldColumns[field]),
    );
  let model = oldFields.findIndex((field) => periods.has(field));
  for (const [index, field] of oldFields.entries()) {
    if (periods.has(field)) model = index;
    if (field < 0) newColumns.set(columns[index], columns[model]);
  }
  return { oldFields, columns, newColumns, columnMove };
}

function extentOf({ table }: TableCells): Extent {
  const { columns } = table.layout;
  const [{ place: top }, { place: bottom }] = [columns[0], columns[columns.length - 1]];
  return { first: recordAt(top, 0), last: recordAt(bottom, rowCount(bottom) - 1) };
}
