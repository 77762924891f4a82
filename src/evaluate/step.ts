import type { WorkCache } from "../cache/cache.ts";
import { withSeries } from "../data/dataset.ts";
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
import { relationsAmong } from "../edits/relations.ts";
import type { Outcome } from "../edits/report.ts";
import { UNMEASURED } from "../edits/report.ts";
import type { Kept } from "../edits/standing.ts";
import { isChange, isLimit, isTarget, Standing } from "../edits/standing.ts";
import { versionOf } from "../edits/terms.ts";
import { gather, sum } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import type { SeriesModel } from "../model/series-model.ts";
import { modelOf } from "../model/series-model.ts";
import { footprint } from "../solve/clusters.ts";
import type { Part } from "../solve/constraints.ts";
import { measured, withRole } from "../solve/constraints.ts";
import { effectsOf } from "./effects.ts";
import type { Values } from "./evaluator.ts";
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
  const { parts, relations } = await placeEdits(edits, dataset, relationsAmong(state.relations, seen));

  let done = 0;
  const drafts = [...parts].map(([series, own]) => {
    const advance = (rows: number, values?: Float64Array): Promise<void> => {
      done += rows;
      return run.progress(Math.min(1, done / work), values && { name: series.name, values });
    };
    const standing = new Standing(state.edited.get(series.name)?.kept ?? [], series);
    const source = version === 1 ? undefined : sources.get(series);
    const model = modelFor(series, [...own, ...standing.limits], source, run.cache);
    return new Draft(
      { ...run, version, model, advance },
      own,
      standing,
      !together && edits.size > 1,
      run.seed,
    );
  });
  const work = sum(drafts.map(rowsOfWork));

  const related = new RelatedDrafts(drafts, relations, dataset, state.rules, run);
  const step: Step = {
    seed: run.seed,
    linkedTo: (draft) => related.linkedTo(draft),
    summedWith: (draft) => related.summedWith(draft),
    place: (edit, series, index) => placeEdit({ ...edit, together }, series, index),
    measure,
  };
  const inOrder = drafts.toSorted((a, b) => byName(a.series, b.series));
  for (const phase of PHASES) {
    for (const draft of inOrder) {
      for (const operation of new Set(draft.parts.map((part) => part.operation)))
        if (operation?.phase === phase) await operation.run(draft.partsOf(operation), draft, step);
      draft.after[phase] = draft.values;
    }
  }
  for (const draft of inOrder) await draft.solve();
  for (const draft of inOrder) await related.propagate(draft.series);

  const outcomes = new Map([...related.outcomes].map(([edit, outcome]) => [edit, [outcome]]));
  const edited = new Map(state.edited);
  const last =
    [...edits.keys()].findLast((index) => drafts.some(({ own }) => own.at(-1)?.edit === index)) ??
    [...edits.keys()][0];
  for (const draft of drafts) {
    const { name } = draft.series;
    // A list of version 1 is a first step, and its flags name the link itself.
    if (version > 1 || before.log) blameRest(draft, edits, last);
    const kept = close(draft, parts.get(draft.series)?.length ?? 0, outcomes, last);
    edited.set(name, {
      values: draft.solved,
      causes: [...(edited.get(name)?.causes ?? []), ...draft.causes],
      kept,
    });
  }
  const log = {
    outcomes,
    effects: effectsOf(edits, drafts, outcomes),
    originals: state.originals,
    previous: state.log,
  };
  return { ...state, edited, relations, rules: related.rules, log };
}

/** In version 2 the model is of the values as they are now, but for what a single edit should not sway. */
function modelFor(
  series: Series,
  parts: readonly Operated[],
  source: Series | undefined,
  cache: WorkCache,
): SeriesModel {
  const removed = parts.filter((part) => part.operation?.removes?.(part));
  const own = parts.filter((part) => !isLimit(part));
  return modelOf(series, cache, {
    removed,
    locked: withRole(parts, "lock"),
    source: source?.values,
    edited: own,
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
