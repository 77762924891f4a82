// Kept apart from the schema, so that the page can use them without loading its validator.
import type { ColumnEdit, Edit, EditList } from "./schema.ts";

export const PERIODS = ["day", "week", "month", "quarter", "year"] as const;
export type Period = (typeof PERIODS)[number];

/** Beyond this, squares of values overflow while the prior is fitted. */
export const LARGEST = 1e100;
export const PERCENT_CHANGE = /^[+-]\d{1,100}(\.\d+)?%$/;
export const LONGEST_REASON = 2000;

export function isColumnEdit(edit: Edit): edit is ColumnEdit {
  return edit.type !== "insert" && edit.type !== "link" && edit.type !== "whatif";
}

export function insertsRows({ edits }: EditList): boolean {
  return edits.some(({ type, enabled }) => type === "insert" && enabled !== false);
}
