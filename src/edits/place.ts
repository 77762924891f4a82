import type { Dataset } from "../data/dataset.ts";
import type { Series } from "../data/series.ts";
import { InputError } from "../errors.ts";
import type { Operated } from "./kind.ts";
import { checkCount, editError, seriesFor } from "./placing.ts";
import type { Edit } from "./registry.ts";
import { kindOf } from "./registry.ts";
import type { Relations } from "./relations.ts";
import { NO_RELATIONS } from "./relations.ts";
import { columnOf } from "./terms.ts";

/** Runs work on one edit. An InputError gains the edit's number. */
export function inEdit<Value>({ type }: Edit, index: number, work: () => Value): Value {
  const rethrow = (error: unknown): never => {
    throw error instanceof InputError ? editError({ type, edit: index }, error.message) : error;
  };
  try {
    const value = work();
    return value instanceof Promise ? (value.catch(rethrow) as Value) : value;
  } catch (error) {
    return rethrow(error);
  }
}

/** An edit's parts on a series; none if it is of a kind that has none, or that must be read first. */
export function placeEdit(edit: Edit, series: Series, index = 0): Operated[] {
  return kindOf(edit).place?.(edit, series, index) ?? [];
}

/** What some edits ask of a dataset. */
export interface Placement {
  readonly parts: ReadonlyMap<Series, readonly Operated[]>;
  readonly relations: Relations;
}

/** Places the edits that are switched on, or throws InputError. `start` is the first one's index in its list. */
export async function placeEdits(edits: readonly Edit[], dataset: Dataset, start = 0): Promise<Placement> {
  const parts = new Map<Series, Operated[]>();
  let relations = NO_RELATIONS;
  let count = 0;
  const add = (series: Series, placed: readonly Operated[]): void => {
    count += placed.length;
    checkCount(count);
    const own = parts.get(series) ?? [];
    for (const part of placed) own.push(part);
    parts.set(series, own);
  };
  for (const [offset, edit] of edits.entries()) {
    if (edit.enabled === false) continue;
    const [kind, index] = [kindOf(edit), start + offset];
    await inEdit(edit, index, async () => {
      relations = kind.relate?.(edit, relations, dataset.series, index) ?? relations;
      if (!kind.place && !kind.read) return;
      for (const series of kind.series?.(edit, dataset.series) ?? [seriesFor(columnOf(edit), dataset.series)])
        add(
          series,
          kind.read ? await kind.read(edit, series, index, dataset) : placeEdit(edit, series, index),
        );
    });
  }
  const { ruled, whatIfs } = relations;
  for (const { members } of ruled) for (const series of members) add(series, []);
  for (const { target, drivers } of whatIfs) for (const series of [target, ...drivers]) add(series, []);
  return { parts, relations };
}
