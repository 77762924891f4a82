import type { EditOf } from "../../src/edits/schema.ts";
import { relatedColumns } from "../../src/edits/terms.ts";
import { showLanes } from "../state/columns.ts";
import { putEdit } from "../state/edits.ts";

/** Adds or replaces a link or a what-if, and puts its columns on the chart. */
export function relate(edit: EditOf<"link" | "whatif">, index?: number): void {
  putEdit(edit, index);
  showLanes(relatedColumns(edit));
}
