import type { Series } from "../../data/series.ts";
import type { Edit } from "../../edits/registry.ts";
import { kindOf } from "../../edits/registry.ts";
import { isOfSeveral } from "../../edits/several.ts";
import { columnOf, severalOf, speaksOfSum } from "../../edits/terms.ts";
import type { Address, ShownGroup } from "./curve.ts";
import { groupBehind, membersAt } from "./curve.ts";

/**
 * How an edit bears on a series, or on a group's curve. It is its `own`; or it applies to it as one `among` several;
 * or it is `related`: about a sum that takes in the series, or about some or each of the group's members.
 */
export type Bearing = "own" | "among" | "related" | null;

/** Whether an edit speaks of the sum of several series. */
export function isOfSum(edit: Edit): boolean {
  const several = severalOf(edit);
  return isOfSeveral(several) && speaksOfSum(edit);
}

export function bearingOf(edit: Edit, series: Series): Bearing {
  const [several, group] = [severalOf(edit), groupBehind(series)];
  if (!isOfSeveral(several)) {
    const column = columnOf(edit);
    if (!group) return (column ?? series.name) === series.name ? "own" : null;
    return column === undefined ? "among" : namesIn(group).has(column) ? "related" : null;
  }
  if (!group) return names(several, series) ? (isOfSum(edit) ? "related" : "among") : null;
  const theirs = membersAt(group.among, several);
  const own = namesIn(group);
  const shared = theirs.filter(({ name }) => own.has(name)).length;
  if (shared < own.size) return shared > 0 ? "related" : null;
  if (shared === theirs.length) return kindOf(edit).sums && several.each ? "related" : "own";
  return kindOf(edit).sums ? "related" : "among";
}

/** Without reading any values, so totals and calendar columns are not told from the rest. */
function names(
  { column, columns, where = {} }: Address,
  { name, labels = {}, measure = name }: Series,
): boolean {
  if (columns) return columns === "all" || columns.includes(name);
  return (
    (column ?? measure) === measure &&
    Object.entries(where).every(([label, wanted]) => [wanted].flat().includes(labels[label]))
  );
}

const memberNames = new WeakMap<ShownGroup, ReadonlySet<string>>();

export function namesIn(group: ShownGroup): ReadonlySet<string> {
  const known = memberNames.get(group) ?? new Set(group.members.map(({ name }) => name));
  memberNames.set(group, known);
  return known;
}
