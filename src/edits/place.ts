import type { Dataset } from "../data/dataset.ts";
import { groupOf } from "../data/groups.ts";
import { NoRows } from "../data/positions.ts";
import type { Series } from "../data/series.ts";
import { InputError } from "../errors.ts";
import { listed, quoted } from "../phrases.ts";
import type { Operated } from "./kind.ts";
import { checkCount, EditError, seriesFor } from "./placing.ts";
import type { Edit } from "./registry.ts";
import { kindOf } from "./registry.ts";
import type { Relations } from "./relations.ts";
import { NO_RELATIONS } from "./relations.ts";
import type { Groups } from "./several.ts";
import { checkSummable, groupName, seriesAmong, totalsAmong } from "./several.ts";
import { columnOf, severalOf, speaksOfSum, versionOf } from "./terms.ts";

/** Runs work on one edit. An InputError gains the edit's number. */
export function inEdit<Value>({ type }: Edit, index: number, work: () => Value): Value {
  const rethrow = (error: unknown): never => {
    throw error instanceof InputError && !(error instanceof EditError)
      ? new EditError({ type, edit: index }, error.message)
      : error;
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
  return kindOf(edit).place?.(edit, series, index, versionOf(edit)) ?? [];
}

/** What some edits ask of a dataset. */
export interface Placement {
  readonly parts: ReadonlyMap<Series, readonly Operated[]>;
  readonly relations: Relations;
}

/** Of several series, those that have no rows there are passed over, since ids come and go. */
async function placeOnEach(
  edit: Edit,
  index: number,
  chosen: readonly Series[],
  dataset: Dataset,
): Promise<[Series, Operated[]][]> {
  const placed: [Series, Operated[]][] = [];
  const absent: { name: string; error: NoRows }[] = [];
  for (const series of chosen) {
    try {
      placed.push([
        series,
        (await kindOf(edit).read?.(edit, series, index, dataset)) ?? placeEdit(edit, series, index),
      ]);
    } catch (error) {
      if (chosen.length === 1 || versionOf(edit) === 1 || !(error instanceof InputError)) throw error;
      if (!(error instanceof NoRows)) throw new InputError(`In ${quoted(series.name)}: ${error.message}`);
      absent.push({ name: series.name, error });
    }
  }
  if (placed.length === 0 && absent.length > 0) throw absent[0].error;
  const [, first] = placed[0] ?? [];
  if (absent.length > 0 && kindOf(edit).sums && first?.[0]) {
    const warning = `It leaves out ${listed(absent.map(({ name }) => name))}, without rows there.`;
    first[0] = { ...first[0], warning };
  }
  return placed;
}

/** Places some edits, given by their indexes, among the relations that stand. Throws EditError. */
export async function placeEdits(
  edits: ReadonlyMap<number, Edit>,
  dataset: Dataset,
  standing = NO_RELATIONS,
  groups: Groups = {
    totals: () => totalsAmong(dataset.series),
    curveOf: (members, name) => groupOf(members, name).series,
  },
): Promise<Placement> {
  const parts = new Map<Series, Operated[]>();
  let relations = standing;
  let count = 0;
  const add = (series: Series, placed: readonly Operated[]): void => {
    count += placed.length;
    checkCount(count);
    const own = parts.get(series) ?? [];
    for (const part of placed) own.push(part);
    parts.set(series, own);
  };
  for (const [index, edit] of edits) {
    const kind = kindOf(edit);
    await inEdit(edit, index, async () => {
      relations = kind.relate?.(edit, relations, dataset.series, index) ?? relations;
      if (!kind.place && !kind.read) return;
      const address = severalOf(edit);
      let chosen: readonly Series[] | undefined = seriesAmong(address, dataset.series, groups.totals);
      if (chosen?.length === 0) throw new InputError("None of its series has any value.");
      if (chosen && chosen.length > 1 && speaksOfSum(edit)) {
        const members = chosen.filter(({ values }) => !values.every(Number.isNaN));
        checkSummable(members, address);
        for (const member of members) add(member, []);
        chosen = members.length > 1 ? [groups.curveOf(members, groupName(address) ?? "")] : members;
      }
      chosen ??= kind.series?.(edit, dataset.series) ?? [seriesFor(columnOf(edit), dataset.series)];
      for (const [series, own] of await placeOnEach(edit, index, chosen, dataset)) add(series, own);
    });
  }
  const related = [
    ...relations.ruled.flatMap(({ members }) => members),
    ...relations.whatIfs.flatMap(({ target, drivers }) => [target, ...drivers]),
  ];
  if (relations !== standing || related.some((series) => parts.has(series)))
    for (const series of related) add(series, []);
  return { parts, relations };
}
