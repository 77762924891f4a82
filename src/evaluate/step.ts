import type { WorkCache } from "../cache/cache.ts";
import { withSeries } from "../data/dataset.ts";
import { decimalsAmong } from "../data/groups.ts";
import type { SeriesKinds } from "../data/kinds/kind.ts";
import { withKind } from "../data/kinds/kind.ts";
import type { Series } from "../data/series.ts";
import { byName } from "../data/series.ts";
import { changedRows, cover, rowsIn } from "../data/spans.ts";
import { Draft } from "../edits/draft.ts";
import type { Operated, Step } from "../edits/kind.ts";
import { PHASES } from "../edits/kind.ts";
import { placeEdit, placeEdits } from "../edits/place.ts";
import { indexedAs } from "../edits/placing.ts";
import type { Edit } from "../edits/registry.ts";
import { kindOf } from "../edits/registry.ts";
import { NO_RELATIONS, relationsAmong } from "../edits/relations.ts";
import type { Outcome } from "../edits/report.ts";
import { UNMEASURED } from "../edits/report.ts";
import { isOfSeveral } from "../edits/several.ts";
import type { Kept } from "../edits/standing.ts";
import { isChange, isLimit, isTarget, Standing } from "../edits/standing.ts";
import { severalOf, versionOf } from "../edits/terms.ts";
import { gather, sum } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import type { SeriesModel } from "../model/series-model.ts";
import { modelOf } from "../model/series-model.ts";
import { footprint } from "../solve/clusters.ts";
import type { Part } from "../solve/constraints.ts";
import { measured, withRole } from "../solve/constraints.ts";
import { Drafts } from "./drafts.ts";
import { effectsOf } from "./effects.ts";
import type { Values } from "./evaluator.ts";
import type { GroupState } from "./grouping.ts";
import { Grouping, summedIn } from "./grouping.ts";
import { onNewGrid } from "./regridding.ts";
import { RelatedDrafts } from "./relations.ts";
import type { State } from "./state.ts";
import { grown, onNewRows } from "./state.ts";

/** What a step is given besides its edits. */
export interface Run extends Omit<Context, "model" | "advance" | "version"> {
  readonly seed: number;
  readonly kinds?: SeriesKinds;
  /** Hears the share of the step that is done, and a series as far as it has been drawn. */
  progress(share: number, partial?: Values): Promise<void>;
}

/**
 * Solves some edits, given by their indexes, on what the steps before have left. Throws InputError if one cannot be
 * placed, and Clash if they cannot all hold.
 */
export async function applyStep(before: State, edits: ReadonlyMap<number, Edit>, run: Run): Promise<State> {
  let state = before;
  for (const [index, edit] of edits)
    if (kindOf(edit).regrid) state = await onNewGrid(state, index, edit, run);
  const others = new Map([...edits].filter(([, edit]) => !kindOf(edit).regrid));
  return others.size > 0 ? solveStep(state, others, run) : state;
}

async function solveStep(before: State, edits: ReadonlyMap<number, Edit>, run: Run): Promise<State> {
  const [first] = edits.values();
  const [{ together }, version] = [first, versionOf(first)];
  const state = onNewRows(before, grown(before.originals, [...edits.values()], run.cache));
  const sources = new Map<Series, Series>();
  const seen = state.originals.series.map((source) => {
    const values = state.edited.get(source.name)?.values ?? source.values;
    const series = indexedAs(
      withKind(values === source.values ? source : { ...source, values }, run.kinds),
      version,
    );
    sources.set(series, source);
    return series;
  });
  const dataset = withSeries(state.originals, seen);
  const grouping = new Grouping(state.groups, seen, state.originals, run.cache);
  const { parts: placed, relations } = await placeEdits(
    edits,
    dataset,
    relationsAmong(state.relations, seen),
    grouping,
  );
  const parts = new Map(placed);
  // What stands on a sum ends with its members' own.
  for (const [index, edit] of state.groups.length > 0 ? edits : []) {
    const releases = (one: Series): boolean =>
      placed.get(one)?.some((part) => part.releases && part.edit === index) ?? false;
    for (const { series } of grouping.around(releases))
      parts.set(series, [...(parts.get(series) ?? []), ...placeEdit(edit, series, index)]);
  }

  let done = 0;
  const isCurve = (series: Series): boolean => grouping.groupWith(series) !== undefined;
  const drafts = new Drafts((series) => {
    const own = parts.get(series) ?? [];
    const advance = (rows: number, values?: Float64Array): Promise<void> => {
      done += rows;
      return run.progress(
        Math.min(1, done / work),
        values && !isCurve(series) ? { name: series.name, values } : undefined,
      );
    };
    const standing = new Standing(
      (grouping.groupWith(series) ?? state.edited.get(series.name))?.kept ?? [],
      series,
    );
    const source = version === 1 ? undefined : sources.get(series);
    // Hundreds of series may be locked or scaled at once, or only follow their group.
    const traitsOnly =
      version > 1 &&
      relations === NO_RELATIONS &&
      own.every(({ role, releases }) => role === "lock" || role === "shift" || releases);
    const model = modelFor(
      series,
      [...own, ...standing.limits],
      { source: source?.values, traitsOnly },
      run.cache,
    );
    return new Draft(
      { ...run, version, model, advance },
      own,
      standing,
      !together && edits.size > 1,
      run.seed,
    );
  }, isCurve);
  const addressed = [...parts.keys()].map(drafts.of).sort((a, b) => byName(a.series, b.series));
  const work = sum(addressed.map(rowsOfWork));

  const related = new RelatedDrafts(drafts.of, relations, dataset, state.rules, run);
  const step: Step = {
    seed: run.seed,
    kinds: run.kinds,
    totals: grouping.totals,
    linkedTo: (draft) => related.linkedTo(draft),
    summedWith: (draft) => related.summedWith(draft),
    place: (edit, series, index) => placeEdit({ ...edit, together }, series, index),
    measure,
  };
  await operate(addressed, step);
  const inOrder = addressed.filter(({ series }) => !isCurve(series));
  for (const draft of inOrder) await draft.solve();
  // Once a group's target stands, any edit may move its members.
  const hasGroups = state.groups.some(
    ({ kept, closed }) => !closed && kept.some(({ active }) => active.length > 0),
  );
  const keepsTotals = version > 1 && (hasGroups || [...edits.values()].some((edit) => isOfMany(edit, seen)));
  const loadJoint = async () => new (await import("./joint/joint-step.ts")).JointStep(drafts, grouping);
  const joint = drafts.curves.length > 0 ? await loadJoint() : undefined;
  await joint?.share();
  for (const draft of inOrder) await related.propagate(draft.series);
  if (joint || keepsTotals || related.needsSearch || state.groups.length > 0)
    await (joint ?? (await loadJoint())).hold(related, keepsTotals);

  const outcomes = new Map([...related.outcomes].map(([edit, outcome]) => [edit, [outcome]]));
  const edited = new Map(state.edited);
  const last =
    [...edits.keys()].findLast((index) => addressed.some(({ own }) => own.at(-1)?.edit === index)) ??
    [...edits.keys()][0];
  for (const draft of drafts.series) {
    const { name, values } = draft.series;
    if (!parts.has(draft.series) && changedRows(values, draft.solved).length === 0) continue;
    // A list of version 1 is a first step, and its flags name the link itself.
    if (version > 1 || before.log) blameRest(draft, edits, last);
    const kept = close(draft, parts.get(draft.series)?.length ?? 0, outcomes, last);
    edited.set(name, {
      values: draft.solved,
      causes: [...(edited.get(name)?.causes ?? []), ...draft.causes],
      kept,
    });
  }
  const groups = drafts.curves.map((draft): GroupState => {
    const { members, places } = grouping.groupWith(draft.series) as GroupState;
    const now = members.map((one) => ({ ...one, values: drafts.of(one).solved }));
    const decimals = Math.max(draft.series.decimals, decimalsAmong(now));
    const group = { series: { ...draft.series, values: draft.solved, decimals }, members: now, places };
    const kept = close(draft, parts.get(draft.series)?.length ?? 0, outcomes, last).map((entry) =>
      entry.summed || withRole([entry.part], "point", "sum").length === 0
        ? entry
        : { ...entry, summed: summedIn(group, entry.rows) },
    );
    return { ...group, kept };
  });
  const log = {
    outcomes,
    effects: effectsOf(edits, drafts, outcomes),
    originals: state.originals,
    previous: state.log,
  };
  return { ...state, edited, groups: grouping.after(groups), relations, rules: related.rules, log };
}

async function operate(drafts: readonly Draft[], step: Step): Promise<void> {
  for (const phase of PHASES) {
    const operations = drafts.map(
      ({ parts }) => new Set(parts.flatMap(({ operation }) => (operation?.phase === phase ? operation : []))),
    );
    for (const operation of new Set(operations.flatMap((own) => [...own])))
      await operation.prepare?.(
        drafts.filter((_, i) => operations[i].has(operation)),
        step,
      );
    for (const [i, draft] of drafts.entries()) {
      for (const operation of operations[i]) await operation.run(draft.partsOf(operation), draft, step);
      draft.after[phase] = draft.values;
    }
  }
}

/** Whether an edit speaks of the file's series as a set, so that its total columns must go on adding up. */
function isOfMany(edit: Edit, all: readonly Series[]): boolean {
  const isOfAll = kindOf(edit).isDrawn !== undefined && (kindOf(edit).series?.(edit, all)?.length ?? 0) > 1;
  return all.length > 2 && (isOfAll || isOfSeveral(severalOf(edit)));
}

/** In version 2 the model is of the values as they are now, but for what a single edit should not sway. */
function modelFor(
  series: Series,
  parts: readonly Operated[],
  options: { source?: Float64Array; traitsOnly: boolean },
  cache: WorkCache,
): SeriesModel {
  const removed = parts.filter((part) => part.operation?.removes?.(part));
  const own = parts.filter((part) => !isLimit(part));
  return modelOf(series, cache, {
    removed,
    locked: withRole(parts, "lock"),
    edited: own,
    ...options,
  });
}

/** About how many rows the draws and the solver will report progress on. */
function rowsOfWork({ own, context }: Draft): number {
  const working = own.filter((part) =>
    part.operation ? part.operation.flag && !isChange(part) : !isLimit(part),
  );
  return (
    sum(
      cover(
        working.map((part) => footprint(context, part)),
        context.model.values.length,
      ),
    ) || 1
  );
}

function measure(part: Operated, draft: Draft): Outcome {
  const outcome = draft.measures.get(part)?.() ??
    kindOf(part).measure?.(part, draft) ?? { ...UNMEASURED, met: false };
  const warnings = [part.warning, outcome.warning, draft.carriedBy(part)].filter(Boolean);
  return warnings.length > 0 ? { ...outcome, warning: warnings.join(" ") } : outcome;
}

/** Rows that moved to keep a total, or to follow a link, did so because of this step's edit. */
function blameRest(draft: Draft, edits: ReadonlyMap<number, Edit>, edit: number): void {
  const blamed = new Uint8Array(draft.solved.length);
  for (const cause of draft.causes) if (edits.has(cause.edit)) for (const row of cause.rows) blamed[row] = 1;
  draft.blame(
    edit,
    changedRows(draft.series.values, draft.solved).filter((row) => !blamed[row]),
    true,
  );
}

/** Adds a draft's outcomes to the step's, and gives what stands after it. Its first `listed` parts were not proposed. */
function close(draft: Draft, listed: number, outcomes: Map<number, Outcome[]>, last: number): Kept[] {
  const { standing, solved, own, overridden, aims } = draft;
  standing.releaseDisturbed(solved, draft.changes(), last);
  const record = (part: Part): number => {
    const all = outcomes.get(part.edit) ?? [];
    outcomes.set(part.edit, all);
    return all.push(measure(part, draft)) - 1;
  };
  for (const { part } of standing.kept) if (draft.measures.has(part)) record(part);
  const takers = own.filter(({ operation }) => operation?.absorbs);
  const added = own.flatMap((part, i): Kept[] => {
    // The solver never saw one that gave way.
    if (overridden.has(part) && isTarget(part)) aims.set(part, part.value);
    const nth = i < listed ? record(part) : -1;
    const [constraint] = withRole([part], "point", "sum", "peak", "level", "bounds", "lock");
    if (!constraint && !part.operation?.lasts?.(part, draft)) return [];
    const cells = constraint || kindOf(part).recheck ? rowsIn(part) : new Int32Array();
    const rows = part.role === "sum" ? cells.filter((row) => !Number.isNaN(solved[row])) : cells;
    const stands =
      constraint &&
      rows.length > 0 &&
      !overridden.has(part) &&
      !takers.some((one) => one.operation?.absorbs?.(one, part));
    const active = stands
      ? [
          constraint.role === "sum" || constraint.role === "peak"
            ? { ...constraint, value: aims.get(part) ?? NaN }
            : constraint,
        ]
      : [];
    return [
      {
        part,
        nth,
        rows,
        values: gather(measured(part, solved, draft.series.decimals), rows),
        active,
        overriddenBy: overridden.get(part),
      },
    ];
  });
  return [...standing.kept, ...added];
}
