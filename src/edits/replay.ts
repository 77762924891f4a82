import { InputError } from "../errors.ts";
import type { Series } from "../table/series.ts";
import { resolveRelations } from "./relations.ts";
import { resolveEdits } from "./resolve.ts";
import type { EditList } from "./schema.ts";

/**
 * A list made for one file, fitted to another, such as next month's: edits whose times or columns it lacks are
 * switched off. `skipped` says why, for each.
 */
export function fitToSeries(
  list: EditList,
  series: readonly Series[],
): { list: EditList; skipped: string[] } {
  const skipped: string[] = [];
  const edits = list.edits.map((edit, index) => {
    try {
      resolveEdits([edit], series, index);
      resolveRelations([edit], series, index);
      return edit;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      skipped.push(error.message);
      return { ...edit, enabled: false };
    }
  });
  return { list: { ...list, edits }, skipped };
}
