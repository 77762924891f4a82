import { InputError } from "../errors.ts";
import type { Series } from "../table/series.ts";
import { spanBetween } from "./positions.ts";
import { resolveRelations } from "./relations.ts";
import { forEachEnabled, resolveEdits, seriesFor } from "./resolve.ts";
import type { EditList } from "./schema.ts";
import { appendedRows, insertsRows } from "./terms.ts";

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
      forEachEnabled([edit], index, (one) => {
        if (one.type === "note") spanBetween(seriesFor(one, series), one.from, one.to);
      });
      return edit;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      skipped.push(error.message);
      return { ...edit, enabled: false };
    }
  });
  return { list: { ...list, edits }, skipped };
}

/** As `fitToSeries`, and also switches off "insert" and "extend" where the file can take no rows. */
export function fitToFile(
  list: EditList,
  file: { tableFor(list: EditList): { readonly series: readonly Series[] } },
): { list: EditList; skipped: string[] } {
  try {
    return fitToSeries(list, file.tableFor(list).series);
  } catch (error) {
    if (!(error instanceof InputError) || !(insertsRows(list) || appendedRows(list) > 0)) throw error;
    const kind = insertsRows(list) ? "insert" : "extend";
    const index = list.edits.findIndex(({ type, enabled }) => type === kind && enabled !== false);
    const edits = list.edits.map((edit) => (edit.type === kind ? { ...edit, enabled: false } : edit));
    const rest = fitToFile({ ...list, edits }, file);
    return { ...rest, skipped: [`Edit ${index + 1} (${kind}): ${error.message}`, ...rest.skipped] };
  }
}
