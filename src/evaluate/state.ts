import type { WorkCache } from "../cache/cache.ts";
import { byIdentity } from "../cache/hash.ts";
import type { Dataset } from "../data/dataset.ts";
import { rowsAmong } from "../data/new-rows.ts";
import type { Span } from "../data/spans.ts";
import { isSameSpan } from "../data/spans.ts";
import type { Cause } from "../edits/draft.ts";
import type { Edit } from "../edits/registry.ts";
import { kindOf } from "../edits/registry.ts";
import type { Relations } from "../edits/relations.ts";
import { NO_RELATIONS } from "../edits/relations.ts";
import type { EditReport, Outcome } from "../edits/report.ts";
import type { Kept } from "../edits/standing.ts";
import { keptOnNewRows } from "../edits/standing.ts";
import { growthOf } from "../edits/terms.ts";
import { sum, withRows } from "../math/vector.ts";
import type { Rule } from "../model/link/rules.ts";
import type { Clash, Mend } from "../solve/clash.ts";
import type { GroupState } from "./grouping.ts";

/** What the steps so far have made of one series. */
export interface SeriesState {
  readonly values: Float64Array;
  readonly causes: readonly Cause[];
  readonly kept: readonly Kept[];
}

/** An edit that could not be applied, and was passed over. */
export interface Refusal {
  /** Its index in the list. */
  readonly edit: number;
  readonly message: string;
  /** The edits that clash, itself among them; none if it could not be placed. */
  readonly clashing: readonly number[];
  /** Of those, the limits, and the targets of earlier steps. */
  readonly limits: readonly number[];
  readonly targets: readonly number[];
  /** What would end this clash, though perhaps not the next. */
  readonly mends: readonly Mend[];
}

/** The document between two steps. */
export interface State {
  /** The file's own values, with the empty rows that have been added. */
  readonly originals: Dataset;
  /** By name, each series that an edit has addressed. */
  readonly edited: ReadonlyMap<string, SeriesState>;
  readonly groups: readonly GroupState[];
  readonly relations: Relations;
  /** The rules that were found among each group of linked columns when it was formed. */
  readonly rules: ReadonlyMap<string, readonly Rule[]>;
  /** The newest step's outcomes, and the steps before it. */
  readonly log: Log | null;
  readonly refusals: readonly Refusal[];
}

export interface Log {
  readonly outcomes: ReadonlyMap<number, readonly Outcome[]>;
  /** What each of its edits did to the cells. */
  readonly effects: ReadonlyMap<number, Effect>;
  readonly originals: Dataset;
  /** For a step that replaced the grid: how things stood on the old one, with all released. */
  readonly closed?: Pick<State, "originals" | "edited">;
  readonly previous: Log | null;
}

export type Effect = Pick<EditReport, "changed" | "net" | "heldBy" | "floored">;

export function initialState(originals: Dataset): State {
  return {
    originals,
    edited: new Map(),
    groups: [],
    relations: NO_RELATIONS,
    rules: new Map(),
    log: null,
    refusals: [],
  };
}

/** The dataset with the rows that some edits add. */
export function grown(dataset: Dataset, edits: readonly Edit[], cache: WorkCache): Dataset {
  return growthOf(edits).reduce((before, own) => {
    const cells = sum(before.series.map(({ values }) => values.length));
    return cache.fit(grow, { first: 0, last: cells - 1, length: cells }, byIdentity(before), own);
  }, dataset);
}

function grow(_: Span, dataset: () => Dataset, edits: readonly Edit[]): Dataset {
  return kindOf(edits[0]).grow?.(dataset(), edits) ?? dataset();
}

/** The state on the rows of a dataset that has grown. */
export function onNewRows(state: State, originals: Dataset): State {
  if (originals === state.originals) return state;
  const edited = new Map(state.edited);
  state.originals.series.forEach((old, index) => {
    const [own, { time, values }] = [edited.get(old.name), originals.series[index]];
    if (!own || values.length === old.values.length) return;
    const moved =
      old.time && time ? rowsAmong(old.time.instants, time.instants) : Int32Array.from(old.values.keys());
    edited.set(old.name, {
      values: withRows(values, moved, own.values),
      causes: own.causes.map((cause) => ({ ...cause, rows: cause.rows.map((row) => moved[row]) })),
      kept: own.kept.map((entry) => keptOnNewRows(entry, moved, originals.series[index])),
    });
  });
  return { ...state, originals, edited };
}

/** The state with the oldest of a clash's targets, or all that it gives up, released for a later edit; null if none stands. */
export function withoutLosers(state: State, clash: Clash, edit: number): State | null {
  const keptOn = (name: string): readonly Kept[] =>
    (state.edited.get(name) ?? state.groups.find(({ series }) => series.name === name))?.kept ?? [];
  // Appended rows move nothing, so the spans still compare.
  const standing = clash.constraints.flatMap((one) =>
    keptOn(clash.columnOf(one)).filter(
      ({ part, active }) => one.kept && active.length > 0 && one.edit === part.edit && isSameSpan(one, part),
    ),
  );
  if (standing.length === 0) return null;
  standing.sort((a, b) => a.part.edit - b.part.edit || a.nth - b.nth);
  const losers = new Set(clash.winner === undefined ? standing.slice(0, 1) : standing);
  const released = <Own extends { kept: readonly Kept[] }>(own: Own): Own => ({
    ...own,
    kept: own.kept.map((entry) => (losers.has(entry) ? { ...entry, active: [], overriddenBy: edit } : entry)),
  });
  const edited = new Map([...state.edited].map(([name, own]) => [name, released(own)]));
  return { ...state, edited, groups: state.groups.map(released) };
}
