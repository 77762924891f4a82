// Kept apart from the schema, so that the page can use them without loading its validator.
import type { ColumnEdit, Edit, EditList } from "./schema.ts";

/** Beyond this, squares of values overflow while the prior is fitted. */
export const LARGEST = 1e100;
export const PERCENT_CHANGE = /^[+-]\d{1,100}(\.\d+)?%$/;
export const LONGEST_REASON = 2000;

export function isColumnEdit(edit: Edit): edit is ColumnEdit {
  return !["insert", "link", "whatif", "note"].includes(edit.type);
}

/** How many rows the list appends: those of its longest extension. */
export function appendedRows({ edits }: EditList): number {
  return edits.reduce(
    (most, edit) => (edit.type === "extend" && edit.enabled !== false ? Math.max(most, edit.steps) : most),
    0,
  );
}

/** The same for lists that give a file the same rows. */
export function rowsKey(list: EditList): string {
  return `${insertsRows(list)} ${appendedRows(list)}`;
}

export function insertsRows({ edits }: EditList): boolean {
  return edits.some(({ type, enabled }) => type === "insert" && enabled !== false);
}

export function addsRows(list: EditList): boolean {
  return insertsRows(list) || appendedRows(list) > 0;
}

/** Whether the seed makes any difference to an edit. */
export function isDrawn(edit: Edit): boolean {
  if (edit.enabled === false) return false;
  return edit.type === "whatif"
    ? edit.view === "general"
    : ["fill", "regenerate", "extend"].includes(edit.type);
}

/** How many cells an edit's band is about, given the list's changed cells and its own figure; Infinity if it has none. */
export function cellsInBand(edit: Edit, changed: number, achieved: number): number {
  if (!isDrawn(edit)) return Infinity;
  if (edit.type === "fill") return changed;
  return edit.type === "whatif" && achieved > 0 ? achieved : Infinity;
}

/** The column that an edit names as its own, if any. */
export function columnOf(edit: Edit): string | undefined {
  return "column" in edit ? edit.column : undefined;
}

/** The columns that a link or a what-if joins; none for any other edit. */
export function relatedColumns(edit: Edit): readonly string[] {
  if (edit.type === "whatif")
    return edit.column === undefined ? edit.drivers : [edit.column, ...edit.drivers];
  return edit.type === "link" ? edit.columns : [];
}

export function withColumnsRenamed(list: EditList, rename: (column: string) => string): EditList {
  const renamed = (edit: Edit): Edit => {
    if (edit.type === "link") return { ...edit, columns: edit.columns.map(rename) };
    const own = "column" in edit && edit.column ? { ...edit, column: rename(edit.column) } : edit;
    return own.type === "whatif" ? { ...own, drivers: own.drivers.map(rename) } : own;
  };
  return { ...list, edits: list.edits.map(renamed) };
}
