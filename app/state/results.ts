import { create } from "zustand";
import type { Series } from "../../src/data/series.ts";
import type { Edit, EditList } from "../../src/edits/schema.ts";
import type { EditedSeries } from "../../src/engine/engine.ts";
import type { ForecastReport } from "../../src/engine/forecast-report.ts";
import type { EditReport, Report } from "../../src/engine/report.ts";
import type { Band } from "../../src/engine/takes.ts";
import type { Failure } from "../../src/workspace/failure.ts";
import type { ModelStatus } from "../../workers/models.ts";
import { NO_EDITS } from "./document.ts";
import { useView, type ViewState } from "./view.ts";

/** The last result that could be worked out, and the list that it belongs to. */
export interface Shown {
  readonly list: EditList;
  /** The file's series, with any rows that the list inserts or appends. */
  readonly originals: readonly Series[];
  readonly edited: readonly EditedSeries[];
  readonly report: Report;
  /** Whether the network has had its say, as opposed to a preview. */
  readonly settled: boolean;
  /** A series as far as long work has drawn it. It is for looking at, and never exported. */
  readonly arriving?: EditedSeries;
}

/** How one column differs from take to take. */
export interface Spread {
  readonly band: Band;
  readonly takes: readonly Float64Array[];
}

/** Several takes under the same edits. */
export interface Comparison {
  readonly edits: EditList["edits"];
  /** Those of the takes that are drawn; none where only the bands are. */
  readonly seeds: readonly number[];
  readonly spreads: ReadonlyMap<string, Spread>;
}

/** Another scenario's result, to draw beside the one that is showing. */
export interface Overlay {
  readonly name: string;
  /** Its place among the scenarios, which gives it its colour. */
  readonly index: number;
  readonly originals: readonly Series[];
  readonly edited: readonly EditedSeries[];
}

export interface ResultsState {
  readonly shown: Shown;
  readonly pending: boolean;
  /** The share done of work that is taking a while. */
  readonly progress: number | null;
  /** Why the current list has no result. */
  readonly failure: Exclude<Failure, { kind: "superseded" }> | null;
  readonly model: ModelStatus;
  readonly comparison: Comparison | null;
  readonly overlays: readonly Overlay[];
}

export function unedited(originals: readonly Series[]): Shown {
  return { list: NO_EDITS, originals, edited: [], settled: true, report: { changed: 0, edits: [] } };
}

export const useResults = create<ResultsState>(() => ({
  shown: unedited([]),
  pending: false,
  progress: null,
  failure: null,
  model: { state: "loading" },
  comparison: null,
  overlays: [],
}));

export function seriesNamed({ originals }: Shown, column: string): Series | undefined {
  return originals.find(({ name }) => name === column) ?? originals[0];
}

export function valuesOf({ edited, arriving }: Shown, series: Pick<Series, "name" | "values">): Float64Array {
  if (arriving?.name === series.name) return arriving.values;
  return edited.find(({ name }) => name === series.name)?.values ?? series.values;
}

/** How an edit fared, if the result is of a list that has it. */
export function reportOf({ list, report }: Shown, edit: Edit): EditReport | undefined {
  return report.edits[list.edits.indexOf(edit)];
}

/** The band and backtest of a series' longest extension. */
export function forecastOf({ report }: Shown, { name }: Series): ForecastReport | undefined {
  return report.edits
    .flatMap(({ forecasts }) => forecasts?.filter(({ column }) => column === name) ?? [])
    .sort((a, b) => b.low.length - a.low.length)[0];
}

export function currentSeries(): Series | undefined {
  return seriesNamed(useResults.getState().shown, useView.getState().column);
}

export function useSeries(): Series | undefined {
  const column = useView((view) => view.column);
  return useResults(({ shown }) => seriesNamed(shown, column));
}

/** The series that have a lane, in the file's order. */
export function lanesOf(
  originals: readonly Series[],
  { column, lanes }: Pick<ViewState, "column" | "lanes">,
): Series[] {
  const shown = originals.filter(({ name }) => name === column || lanes.includes(name));
  return shown.length > 0 ? shown : originals.slice(0, 1);
}

export function currentLanes(): Series[] {
  return lanesOf(useResults.getState().shown.originals, useView.getState());
}
