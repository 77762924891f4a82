import type { Dataset } from "../data/dataset.ts";
import { InputError } from "../errors.ts";
import { inEdit, placeEdits } from "./place.ts";
import type { EditList } from "./registry.ts";
import { kindOf } from "./registry.ts";
import { growthOf } from "./terms.ts";

export interface Fitted {
  readonly list: EditList;
  /** Why, for each edit that was switched off. */
  readonly skipped: string[];
}

/**
 * A list made for one file, fitted to another, such as next month's: edits whose times or columns it lacks are
 * switched off, and so are those that add rows where it can take none.
 */
export async function fitToFile(list: EditList, file: Dataset): Promise<Fitted> {
  const edits = [...list.edits];
  const skipped: string[] = [];
  const fits = async (index: number, work: () => unknown): Promise<boolean> => {
    try {
      await work();
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      skipped.push(error.message);
      edits[index] = { ...edits[index], enabled: false };
      return false;
    }
  };
  let dataset = file;
  for (const [type, size] of growthOf(edits)) {
    const first = edits.findIndex((edit) => edit.type === type && edit.enabled !== false);
    const grow = (): void => {
      dataset = kindOf({ type }).grid?.grow(dataset, size) ?? dataset;
    };
    if (await fits(first, () => inEdit(edits[first], first, grow))) continue;
    for (const [index, edit] of edits.entries())
      if (edit.type === type) edits[index] = { ...edit, enabled: false };
  }
  for (const [index, edit] of edits.entries()) await fits(index, () => placeEdits([edit], dataset, index));
  return { list: { ...list, edits }, skipped };
}
