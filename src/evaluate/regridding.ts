// The part of a step that replaces the grid.

import type { WorkCache } from "../cache/cache.ts";
import { byIdentity } from "../cache/hash.ts";
import type { Dataset } from "../data/dataset.ts";
import { withSeries } from "../data/dataset.ts";
import type { NewRows } from "../data/grid/row-periods.ts";
import type { SeriesKinds } from "../data/kinds/kind.ts";
import { withKind } from "../data/kinds/kind.ts";
import { withSharedKinds } from "../data/kinds/shared.ts";
import { Precision } from "../data/precision.ts";
import type { Span } from "../data/spans.ts";
import type { Cause } from "../edits/draft.ts";
import { inEdit } from "../edits/place.ts";
import type { Edit } from "../edits/registry.ts";
import { kindOf } from "../edits/registry.ts";
import { bare } from "../edits/terms.ts";
import type { Regrid } from "../generate/regrid/regrid.ts";
import { lowerBound, magnitudeOf, rowsWhere, sum } from "../math/vector.ts";
import { counted } from "../phrases.ts";
import type { SeriesState, State } from "./state.ts";
import type { Run } from "./step.ts";

/** How an edit that replaces the grid does so on a dataset; undefined for any other edit. */
export function regridOf(
  dataset: Dataset,
  edit: Edit,
  kinds: SeriesKinds | undefined,
  cache: WorkCache,
): Promise<Regrid> | undefined {
  if (!kindOf(edit).regrid) return undefined;
  const cells = sum(dataset.series.map(({ values }) => values.length));
  return cache.fit(
    plan,
    { first: 0, last: cells - 1, length: cells },
    byIdentity(dataset),
    bare(edit),
    kinds,
  );
}

function plan(_: Span, dataset: () => Dataset, edit: Edit, kinds: SeriesKinds | undefined) {
  const series = withSharedKinds(dataset().series).map((one) => withKind(one, kinds));
  return kindOf(edit).regrid?.plan(withSeries(dataset(), series), edit);
}

/** The state on an edit's new grid, where nothing stands any more; the same one if the edit has none. */
export async function onNewGrid(before: State, index: number, edit: Edit, run: Run): Promise<State> {
  const { flag } = kindOf(edit).regrid ?? {};
  const regrid = await inEdit(edit, index, () => regridOf(before.originals, edit, run.kinds, run.cache));
  if (!regrid || !flag) return before;
  const { series } = before.originals;
  const seen = series.map(({ name, values }) => before.edited.get(name)?.values ?? values);
  const edited = new Map<string, SeriesState>();
  let changed = 0;
  for (const [i, { name }] of series.entries()) {
    const advance = (share: number) => run.progress((i + share) / series.length);
    const values = await regrid.carry(i, seen[i], { ...run, denoiser: run.networks.denoiser, advance });
    const rows = rowsWhere(values.length, (row) => !Number.isNaN(values[row]));
    const earlier = (before.edited.get(name)?.causes ?? []).map((cause) => carried(cause, regrid.rowsOf(i)));
    edited.set(name, { values, causes: [...earlier, { edit: index, rows, flag }], kept: [] });
    changed += rows.length;
  }
  // Coarser sums add up by themselves, except where blanks rightly keep them apart.
  const { first, last } = regrid.rowsOf(0);
  if (first.every((row, i) => row === last[i])) restoreSums(before, seen, edited, regrid.dataset);

  const closed = new Map<string, SeriesState>();
  const released = new Set<number>();
  for (const [name, own] of before.edited) {
    for (const { part, active } of own.kept) if (active.length > 0) released.add(part.edit);
    const kept = own.kept.map((one) => (one.active.length > 0 ? { ...one, overriddenBy: index } : one));
    closed.set(name, { ...own, kept });
  }
  const groups = before.groups.map((group) => {
    const stood = group.kept.filter(({ active }) => active.length > 0 && !group.closed);
    for (const { part } of stood) released.add(part.edit);
    return {
      ...group,
      closed: true,
      kept: group.kept.map((one) => (stood.includes(one) ? { ...one, overriddenBy: index } : one)),
    };
  });
  const { summary, warnings } = regrid.describe(seen);
  if (released.size > 0)
    warnings.unshift(
      `This releases the limits and targets of ${counted(released.size, "earlier edit")}. Set them again after it if later edits must keep them.`,
    );
  const rows = Math.max(...regrid.dataset.series.map(({ values }) => values.length));
  const outcome = {
    target: rows,
    achieved: rows,
    met: true,
    summary,
    warning: warnings.join(" ") || undefined,
  };
  const log = {
    outcomes: new Map([[index, [outcome]]]),
    effects: new Map([[index, { changed }]]),
    originals: regrid.dataset,
    closed: { originals: before.originals, edited: closed },
    previous: before.log,
  };
  return { ...before, originals: regrid.dataset, edited, groups, log };
}

/** A cause on the new rows that come from any of its own. */
function carried(cause: Cause, { first, last }: NewRows): Cause {
  const own = cause.rows.toSorted();
  return { ...cause, rows: rowsWhere(first.length, (row) => own[lowerBound(own, first[row])] <= last[row]) };
}

/**
 * Columns are drawn and rounded one by one, so a linked total is added up again. Its own periods keep their sums or
 * means because its parts' do, which needs the rule to have held exactly and the columns to be of one kind.
 */
function restoreSums(
  { rules, originals }: State,
  seen: readonly Float64Array[],
  edited: Map<string, SeriesState>,
  now: Dataset,
): void {
  const indexOf = ({ name }: { name: string }): number =>
    originals.series.findIndex((one) => one.name === name);
  const sums = [...rules.values()].flat().filter((rule) => rule.kind === "sum");
  for (const rule of sums.sort((a, b) => a.parts.length - b.parts.length)) {
    const [total, parts] = [indexOf(rule.total), rule.parts.map(indexOf)];
    const { name, decimals, kind } = now.series[total];
    const addUp = (columns: readonly Float64Array[], own: Float64Array): Float64Array => {
      const precision = new Precision(decimals, magnitudeOf(own));
      return own.map((_, row) => precision.round(columns.reduce((all, values) => all + values[row], 0)));
    };
    const before = addUp(
      parts.map((part) => seen[part]),
      seen[total],
    );
    const isAlike = parts.every(
      (part) => now.series[part].kind === kind && now.series[part].decimals <= decimals,
    );
    const own = edited.get(name);
    if (!own || !isAlike || !before.every((value, row) => Object.is(value, seen[total][row]))) continue;
    const columns = parts.map((part) => edited.get(now.series[part].name)?.values ?? now.series[part].values);
    edited.set(name, { ...own, values: addUp(columns, own.values) });
  }
}
