import type { Dataset } from "../data/dataset.ts";
import { InputError } from "../errors.ts";
import { resolveRelations } from "./relations.ts";
import { forEachEnabled, resolveEdits, seriesFor } from "./resolve.ts";
import type { EditList } from "./schema.ts";
import { appendedRows, insertsRows } from "./terms.ts";

export interface Fitted {
  readonly list: EditList;
  /** Why, for each edit that was switched off. */
  readonly skipped: string[];
}

/**
 * A list made for one file, fitted to another, such as next month's: edits whose times or columns it lacks are
 * switched off, and so are "insert" and "extend" where it can take no rows.
 */
export async function fitToFile(
  list: EditList,
  file: { datasetFor(list: EditList): Dataset },
): Promise<Fitted> {
  try {
    return await fitToDataset(list, file.datasetFor(list));
  } catch (error) {
    if (!(error instanceof InputError) || !(insertsRows(list) || appendedRows(list) > 0)) throw error;
    const kind = insertsRows(list) ? "insert" : "extend";
    const index = list.edits.findIndex(({ type, enabled }) => type === kind && enabled !== false);
    const edits = list.edits.map((edit) => (edit.type === kind ? { ...edit, enabled: false } : edit));
    const rest = await fitToFile({ ...list, edits }, file);
    return { ...rest, skipped: [`Edit ${index + 1} (${kind}): ${error.message}`, ...rest.skipped] };
  }
}

async function fitToDataset(list: EditList, { series, dayFirst }: Dataset): Promise<Fitted> {
  // The date parser is large, so only a list with notes loads it.
  const notes = list.edits.some(({ type }) => type === "note") ? await import("../notes/interpret.ts") : null;
  const skipped: string[] = [];
  const edits = list.edits.map((edit, index) => {
    try {
      resolveEdits([edit], series, index);
      resolveRelations([edit], series, index);
      forEachEnabled([edit], index, (one) => {
        if (one.type === "note") notes?.placeNote(one, seriesFor(one, series), index, dayFirst);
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
