import { sumOf } from "../data/groups.ts";
import type { Series } from "../data/series.ts";
import { switchedOff } from "../edits/list.ts";
import type { Edit, EditList } from "../edits/registry.ts";
import { kindOf } from "../edits/registry.ts";
import type { EditReport, ForecastReport, Report } from "../edits/report.ts";
import { isOfSeveral } from "../edits/several.ts";
import { columnOf, lastRegrid, severalOf } from "../edits/terms.ts";
import type { EditedSeries, Values } from "../evaluate/evaluator.ts";
import type { Refusal } from "../evaluate/state.ts";
import { FIRST_SCENARIO, PROJECT_FORMAT, type Project, type SavedScenario } from "../project/project.ts";
import type { Address, ShownGroup } from "./groups/curve.ts";
import { groupAt, groupBehind } from "./groups/curve.ts";
import type { StoredView } from "./services.ts";
import type { OpenFile, WorkspaceState } from "./state.ts";

/** One state of a scenario's edits. */
export interface Revision {
  readonly list: EditList;
  readonly stored: Stored | null;
}

/** A settled result as a project holds it. One that was `opened` outlasts undo, so no newer model changes it. */
export interface Stored {
  readonly packed: string;
  readonly refusals: readonly Refusal[];
  readonly opened?: boolean;
}

/** What one revision's list gives. */
export interface RevisionResult {
  readonly list: EditList;
  /** The file's series, with any rows that the list inserts or appends. */
  readonly originals: readonly Series[];
  readonly edited: readonly EditedSeries[];
  readonly report: Report;
  /** The edits that are not applied, because they clash or cannot be placed. */
  readonly refusals: readonly Refusal[];
  /** While an edit is dragged: the index of the limit that stops it, and whether it had to be changed to hold. */
  readonly stoppedBy?: number;
  readonly amended?: boolean;
  /** Whether it is final, as opposed to a preview. */
  readonly settled: boolean;
  /** A series as far as long work has drawn it. It is for looking at, and never exported. */
  readonly partial?: Values;
}

/** One named version of the edits: its present revision, its history and its own result. */
export interface Scenario extends Revision {
  /** Stays the same through renaming and editing, and changes when the file is read anew. */
  readonly key: symbol;
  readonly name: string;
  readonly past: readonly Revision[];
  readonly future: readonly Revision[];
  /** The revision from which the gesture in progress began. */
  readonly beforeGesture: Revision | null;
  /** That of the latest revision that could be worked out. */
  readonly result: RevisionResult;
}

const NO_EDITS: EditList = { version: 2, seed: 0, edits: [] };

export function revisionOf(list: EditList): Revision {
  return { list, stored: null };
}

export function blankScenario(originals: readonly Series[]): Scenario {
  return {
    ...revisionOf(NO_EDITS),
    key: Symbol(),
    name: FIRST_SCENARIO,
    past: [],
    future: [],
    beforeGesture: null,
    result: {
      list: NO_EDITS,
      originals,
      edited: [],
      refusals: [],
      settled: true,
      report: { changed: 0, edits: [] },
    },
  };
}

/** The part of the state that shows one of several scenarios. */
export function showing(
  scenarios: readonly Scenario[],
  active: number,
): Scenario & Pick<WorkspaceState, "others" | "active" | "whole" | "later" | "dragged"> {
  return {
    ...scenarios[active],
    whole: scenarios[active].result,
    later: 0,
    dragged: null,
    others: scenarios.toSpliced(active, 1),
    active,
  };
}

/** Every scenario in order, without a gesture that is still in progress. */
export function scenariosOf(state: WorkspaceState): Scenario[] {
  const { key, name, past, future, whole: result, others, active } = state;
  const { list, stored } = state.beforeGesture ?? state;
  return others.toSpliced(active, 0, { key, name, list, stored, past, future, result, beforeGesture: null });
}

export function projectOf(state: WorkspaceState, { name, options, table }: OpenFile): Project {
  const saved = (scenarios: readonly Scenario[]): SavedScenario[] =>
    scenarios.map(({ name, list, stored }) => ({
      name,
      list: appliedList({ list, refusals: stored?.refusals ?? [] }),
      result: stored?.packed ?? null,
    }));
  const project = {
    ...PROJECT_FORMAT,
    name,
    options,
    scenarios: saved(scenariosOf(state)),
    active: state.active,
  };
  if (state.otherSheets.length === 0) return project;
  return {
    ...project,
    options: { ...options, sheet: table.sheets?.shown },
    otherSheets: state.otherSheets.map(({ view, ...sheet }) => ({
      ...sheet,
      scenarios: saved(sheet.scenarios),
    })),
  };
}

/** The list with the edits that were not applied switched off, so that it replays to the same values. */
export function appliedList({ list, refusals }: Pick<RevisionResult, "list" | "refusals">): EditList {
  return switchedOff(
    list,
    refusals.map(({ edit }) => edit),
  );
}

/** The list up to the edit that is being looked at. */
export function shownList({ list, later }: Pick<WorkspaceState, "list" | "later">): EditList {
  return later > 0 ? { ...list, edits: list.edits.slice(0, -later) } : list;
}

export function seriesNamed({ originals }: RevisionResult, column: string): Series | undefined {
  return originals.find(({ name }) => name === column) ?? originals[0];
}

/** The series that edits go to. */
export function seriesShown(
  result: RevisionResult,
  { column, group }: Pick<StoredView, "column" | "group">,
): Series | undefined {
  return (group && groupAt(result.originals, group)?.series) ?? seriesNamed(result, column);
}

/** The series on whose rows an edit lies: its own, or its group's curve. */
export function seriesOfEdit(result: RevisionResult, edit: Edit): Series | undefined {
  const group = groupOfEdit(edit);
  return seriesShown(result, { column: columnOf(edit) ?? "", group });
}

/** A rule for every column is of no group: the columns may have nothing in common. */
export function groupOfEdit(edit: Edit): Address | undefined {
  const several = severalOf(edit);
  const { column, columns, where } = several;
  if (!isOfSeveral(several) || (columns === "all" && !kindOf(edit).sums)) return undefined;
  return { column, columns, where };
}

/** For each result, its values by name, and the sums of groups as far as they were asked for. */
const indexes = new WeakMap<RevisionResult["edited"], Map<string | ShownGroup, Float64Array>>();

export function valuesOf(
  { edited, partial }: Pick<RevisionResult, "edited" | "partial">,
  series: Values,
): Float64Array {
  if (partial?.name === series.name) return partial.values;
  const index =
    indexes.get(edited) ??
    new Map<string | ShownGroup, Float64Array>(edited.map(({ name, values }) => [name, values]));
  indexes.set(edited, index);
  const group = groupBehind(series);
  const known = index.get(series.name) ?? (group && index.get(group));
  if (known || !group) return known ?? series.values;
  if (group.odd) return valuesOf({ edited }, group.odd);
  const own = group.members.map((member) => valuesOf({ edited }, member));
  const isEdited = own.some((values, i) => values !== group.members[i].values);
  const values = isEdited ? sumOf(group.places, group.series.decimals, own) : series.values;
  index.set(group, values);
  return values;
}

/** How an edit fared, if the result is of a list that has it. */
export function reportOf({ list, report }: RevisionResult, edit: Edit): EditReport | undefined {
  return report.edits[list.edits.indexOf(edit)];
}

/** The band and backtest of a series' longest extension. */
export function forecastOf(result: RevisionResult, { name }: Series): ForecastReport | undefined {
  return forecastsOf(result).get(name);
}

const forecastsByReport = new WeakMap<RevisionResult["report"], Map<string, ForecastReport>>();

/** The same for every series, by name. */
export function forecastsOf({
  report,
  list,
}: Pick<RevisionResult, "report" | "list">): ReadonlyMap<string, ForecastReport> {
  let longest = forecastsByReport.get(report);
  if (longest) return longest;
  longest = new Map();
  for (const { forecasts = [] } of report.edits.slice(lastRegrid(list.edits) + 1))
    for (const one of forecasts)
      if (!one.columns && one.low.length > (longest.get(one.column)?.low.length ?? -1))
        longest.set(one.column, one);
  forecastsByReport.set(report, longest);
  return longest;
}
