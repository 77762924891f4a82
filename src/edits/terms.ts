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
