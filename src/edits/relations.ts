import type { Series } from "../data/series.ts";

/** Columns that links join, directly or through one another, in order of name. */
export interface Group {
  readonly members: readonly Series[];
  /** Indexes into the edit list. */
  readonly edits: readonly number[];
}

export interface WhatIf {
  readonly target: Series;
  readonly drivers: readonly Series[];
  /** Fresh noise and any of the file's environments, in place of those of the edited rows. */
  readonly general: boolean;
  /** Whether the network, and not a local regression, infers the environment. */
  readonly learned: boolean;
  readonly edits: readonly number[];
}

/** What an edit list says about several columns at once. */
export interface Relations {
  /** Columns that inform and follow one another. */
  readonly linked: readonly Group[];
  /** Columns among which the file's rules are kept; each linked group lies within one. */
  readonly ruled: readonly Group[];
  /** One for each target. */
  readonly whatIfs: readonly WhatIf[];
}

export const NO_RELATIONS: Relations = { linked: [], ruled: [], whatIfs: [] };

/** A column's drivers, their drivers, and so on. */
export function upstreamOf(series: Series, whatIfs: readonly WhatIf[]): Set<Series> {
  const driversOf = (one: Series): readonly Series[] =>
    whatIfs.find(({ target }) => target === one)?.drivers ?? [];
  const upstream = new Set(driversOf(series));
  for (const driver of upstream) for (const further of driversOf(driver)) upstream.add(further);
  return upstream;
}

/** The same relations among later versions of their series. */
export function relationsAmong(relations: Relations, all: readonly Series[]): Relations {
  if (relations === NO_RELATIONS) return relations;
  const now = laterVersions(all);
  const regrouped = (groups: readonly Group[]): Group[] =>
    groups.map((group) => ({ ...group, members: group.members.map(now) }));
  const whatIfs = relations.whatIfs.map((one) => ({
    ...one,
    target: now(one.target),
    drivers: one.drivers.map(now),
  }));
  return { linked: regrouped(relations.linked), ruled: regrouped(relations.ruled), whatIfs };
}

export function laterVersions(all: readonly Series[]): (series: Series) => Series {
  const named = new Map(all.map((series) => [series.name, series]));
  return (series) => named.get(series.name) ?? series;
}
