import type { Position } from "../data/positions.ts";
import { spanBetween } from "../data/positions.ts";
import type { Series } from "../data/series.ts";
import { InputError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { listed, quoted } from "../phrases.ts";
import type { Part } from "../solve/constraints.ts";
import { suggestName } from "../suggest-name.ts";

/** Beyond this, squares of values overflow while the prior is fitted. */
export const LARGEST = 1e100;
export const PERCENT_CHANGE = /^[+-]\d{1,100}(\.\d+)?%$/;
export const LONGEST_REASON = 2000;

/** The series of that name, or without a name the only one. */
export function seriesFor(column: string | undefined, all: readonly Series[]): Series {
  const found = column === undefined && all.length === 1 ? all[0] : all.find(({ name }) => name === column);
  if (found) return found;
  const names = all.map(({ name }) => name);
  throw new InputError(
    column === undefined
      ? `The file has several series. Add a "column": ${listed(names)}.`
      : `The file has no series ${quoted(column)}. ${suggestName(column, names)}`,
  );
}

/** What all parts of an edit on a span have in common. */
export function partOn(
  { type, from, to }: { type: string; from?: Position; to?: Position },
  series: Series,
  edit: number,
): Omit<Part, "role"> {
  return { type, edit, ...spanBetween(series, from, to) };
}

export function checkCount(parts: number): void {
  if (parts <= LIMITS.edits) return;
  throw new InputError(
    `This makes over ${LIMITS.edits} anchors, totals and other edits, the limit. Use fewer.`,
  );
}

export function editError({ type, edit }: Pick<Part, "type" | "edit">, message: string): InputError {
  return new InputError(`Edit ${edit + 1} (${type}): ${message}`);
}
