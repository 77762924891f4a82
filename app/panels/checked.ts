import type { Series } from "../../src/data/series.ts";
import { placeEdit } from "../../src/edits/resolve.ts";
import type { Edit } from "../../src/edits/schema.ts";
import { isColumnEdit } from "../../src/edits/terms.ts";

/** Returns a typed edit if it can be placed on the series, and otherwise throws the InputError that says why not. */
export function checked(edit: Edit, series: Series): Edit {
  if (isColumnEdit(edit)) placeEdit(edit, series);
  return edit;
}
