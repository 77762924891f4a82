import { expandEdit } from "../../src/edits/expand.ts";
import { resolveEdit } from "../../src/edits/resolve.ts";
import type { Edit } from "../../src/edits/schema.ts";
import type { Series } from "../../src/table/series.ts";

/** Returns a typed edit if it can be placed on the series, and otherwise throws the InputError that says why not. */
export function checked(edit: Edit, series: Series): Edit {
  if (edit.type !== "insert") for (const single of expandEdit(edit, series)) resolveEdit(single, 0, series);
  return edit;
}
