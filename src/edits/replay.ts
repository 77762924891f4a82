import type { Dataset } from "../data/dataset.ts";
import { withSeries } from "../data/dataset.ts";
import { numberingOf, stepsOf, switchedOff, upgraded } from "./list.ts";
import { inEdit, placeEdits } from "./place.ts";
import { EditError, indexedAs } from "./placing.ts";
import type { EditList } from "./registry.ts";
import { kindOf } from "./registry.ts";
import { growthOf, versionOf } from "./terms.ts";

export interface Fitted {
  readonly list: EditList;
  /** Why, for each edit that was switched off. */
  readonly skipped: string[];
}

/**
 * A list made for one file, fitted to another, such as next month's: edits whose times or columns it lacks are
 * switched off, and so are those that add rows where it can take none. `file` must be on the list's calendar.
 */
export async function fitToFile(list: EditList, file: Dataset): Promise<Fitted> {
  const [{ edits }, numberOf] = [upgraded(list), numberingOf(list.edits)];
  const off: number[] = [];
  const skipped: string[] = [];
  const check = async (indexes: readonly number[], work: () => unknown): Promise<void> => {
    try {
      await inEdit(edits[indexes[0]], indexes[0], async () => work());
    } catch (error) {
      if (!(error instanceof EditError)) throw error;
      skipped.push(error.worded(numberOf));
      off.push(...indexes);
    }
  };
  let dataset = file;
  for (const step of stepsOf(list)) {
    for (const index of step) {
      await check([index], async () => {
        dataset = (await kindOf(edits[index]).regrid?.plan(dataset, edits[index]))?.dataset ?? dataset;
      });
    }
    for (const own of growthOf(step.map((index) => edits[index]))) {
      await check(
        step.filter((index) => edits[index].type === own[0].type),
        () => {
          dataset = kindOf(own[0]).grow?.(dataset, own) ?? dataset;
        },
      );
    }
    const series = dataset.series.map((one) => indexedAs(one, versionOf(edits[step[0]])));
    for (const index of step.filter((one) => !kindOf(edits[one]).grow || !off.includes(one)))
      await check([index], () => placeEdits(new Map([[index, edits[index]]]), withSeries(dataset, series)));
  }
  return { list: switchedOff(list, off), skipped };
}
