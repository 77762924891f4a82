import type { WorkCache } from "../cache/cache.ts";
import { byIdentity } from "../cache/hash.ts";
import type { Dataset } from "../data/dataset.ts";
import { withValues } from "../data/dataset.ts";
import type { Series } from "../data/series.ts";
import { byName } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { overlaps } from "../data/spans.ts";
import type { Cause } from "../edits/draft.ts";
import { Draft } from "../edits/draft.ts";
import type { Operated, Step } from "../edits/kind.ts";
import { PHASES } from "../edits/kind.ts";
import { placeEdit, placeEdits } from "../edits/place.ts";
import type { Edit } from "../edits/registry.ts";
import { kindOf } from "../edits/registry.ts";
import type { EditReport, Outcome } from "../edits/report.ts";
import { UNMEASURED } from "../edits/report.ts";
import { growthOf } from "../edits/terms.ts";
import { sum } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import { sliceOf } from "../model/context.ts";
import type { SeriesModel } from "../model/series-model.ts";
import { modelOf } from "../model/series-model.ts";
import type { Part } from "../solve/constraints.ts";
import { withRole } from "../solve/constraints.ts";
import type { Values } from "./evaluator.ts";
import { RelatedDrafts } from "./relations.ts";

/** What a step is given besides its edits. */
export interface Run extends Omit<Context, "model" | "advance"> {
  readonly seed: number;
  /** Hears the share of the step that is done, and a series as far as it has been drawn. */
  progress(share: number, partial?: Values): Promise<void>;
}

/** The document between two steps. */
export interface State {
  /** With the values as they are by now. */
  readonly dataset: Dataset;
  /** For each series that an edit has addressed, what changed its cells. */
  readonly causes: ReadonlyMap<string, readonly Cause[]>;
  /** For each edit so far. */
  readonly reports: readonly EditReport[];
}

/** Solves some edits together, in no order. Throws InputError if one cannot be placed, and ConflictError if they clash. */
export async function applyStep(state: State, edits: readonly Edit[], run: Run): Promise<State> {
  const start = state.reports.length;
  const dataset = grown(state.dataset, edits, run.cache);
  const { parts, relations } = await placeEdits(edits, dataset, start);

  let done = 0;
  const drafts = [...parts].map(([series, own]) => {
    const advance = (rows: number, values?: Float64Array): Promise<void> => {
      done += rows;
      return run.progress(Math.min(1, done / work), values && { name: series.name, values });
    };
    return new Draft({ ...run, model: modelFor(series, own, run.cache), advance }, own);
  });
  const work = sum(drafts.flatMap((draft) => draft.work).map(({ first, last }) => last - first + 1));

  const related = new RelatedDrafts(drafts, relations, dataset, run);
  const step: Step = {
    seed: run.seed,
    linkedTo: (draft) => related.linkedTo(draft),
    summedWith: (draft) => related.summedWith(draft),
    place: placeEdit,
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

  const outcomes = edits.map((_, offset) => related.outcomesOf(start + offset));
  const causes = new Map(state.causes);
  for (const draft of drafts) {
    for (const part of parts.get(draft.series) ?? []) outcomes[part.edit - start].push(measure(part, draft));
    causes.set(draft.series.name, [...(causes.get(draft.series.name) ?? []), ...draft.causes]);
  }
  return {
    dataset: withValues(
      dataset,
      drafts.map(({ series, solved }) => ({ name: series.name, values: solved })),
    ),
    causes,
    reports: [...state.reports, ...edits.map((edit, i) => reportOf(edit, outcomes[i], dataset))],
  };
}

/** The dataset with the rows that some edits add. */
export function grown(dataset: Dataset, edits: readonly Edit[], cache: WorkCache): Dataset {
  const cells = sum(dataset.series.map(({ values }) => values.length));
  const all = { first: 0, last: cells - 1, length: cells };
  return growthOf(edits).reduce(
    (before, [type, size]) => cache.fit(grow, all, byIdentity(before), type, size),
    dataset,
  );
}

function grow(_: Span, dataset: () => Dataset, type: string, size: number): Dataset {
  return kindOf({ type }).grid?.grow(dataset(), size) ?? dataset();
}

function modelFor(series: Series, parts: readonly Operated[], cache: WorkCache): SeriesModel {
  const spans = (some: readonly Span[]): Span[] => some.map(({ first, last }) => ({ first, last }));
  const removed = parts.filter((part) => part.operation?.removes?.(part));
  const locked = withRole(parts, "lock").filter((lock) => removed.some((span) => overlaps(span, lock)));
  return { ...cache.fit(fitModel, sliceOf(series.values), series, spans(removed), spans(locked)), series };
}

function fitModel(_: Span, series: Series, removed: readonly Span[], locked: readonly Span[]): SeriesModel {
  return modelOf(series, removed, locked);
}

function measure(part: Part, draft: Draft): Outcome {
  return draft.measures.get(part)?.() ?? kindOf(part).measure?.(part, draft) ?? { ...UNMEASURED, met: false };
}

function reportOf(edit: Edit, outcomes: readonly Outcome[], dataset: Dataset): EditReport {
  const { type } = edit;
  if (edit.enabled === false) return { type, ...UNMEASURED, met: false };
  return { type, ...(kindOf(edit).report?.(outcomes, dataset) ?? outcomes[0]) };
}
