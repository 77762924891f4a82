// What resampling and moving share: a dataset whose rows are all replaced.
import type { WorkCache } from "../../cache/cache.ts";
import type { Given } from "../../data/calendar-columns/given-series.ts";
import { findGiven } from "../../data/calendar-columns/given-series.ts";
import type { Dataset } from "../../data/dataset.ts";
import { withSeries } from "../../data/dataset.ts";
import type { NewRows } from "../../data/grid/row-periods.ts";
import { rowsAmong } from "../../data/new-rows.ts";
import type { Laid, Series, TimeAxis } from "../../data/series.ts";
import { InputError } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import { grouped } from "../../phrases.ts";
import type { Sampler } from "./detail.ts";

/** What a draw on the new rows is given. */
interface Drawing extends Sampler {
  readonly seed: number;
  readonly cache: WorkCache;
}

/** A dataset's way onto other rows. Series are given by their place in it. */
export interface Regrid {
  /** The file's own values on the new rows, with nothing left to chance. */
  readonly dataset: Dataset;
  rowsOf(index: number): NewRows;
  /** A series on the new rows, from the values that earlier edits left. */
  carry(index: number, values: Float64Array, drawing: Drawing): Promise<Float64Array>;
  /** What the user should know of how those values were carried. */
  describe(values: readonly Float64Array[]): { summary: string; warnings: string[] };
}

export function givenIn({ series, shape }: Dataset): ReadonlyMap<Series, Given> {
  return shape?.givesValues ? findGiven(series) : new Map();
}

export function checkRows({ series, shape }: Dataset, rows: number, axes: number): void {
  const columns = shape?.columns ?? series.length / axes;
  const most = Math.floor(Math.min(LIMITS.newRows, LIMITS.cells / Math.min(columns, 1 + series.length)));
  if (rows > most)
    throw new InputError(
      `That makes about ${grouped(Math.round(rows))} rows, and the limit is ${grouped(most)}. Choose a longer step, or split the file.`,
    );
}

/** The dataset on new rows, each of which remembers the times of the file that it came from. */
export function onRows(
  dataset: Dataset,
  rowsOf: (index: number) => NewRows,
  contents: readonly Pick<Series, "values" | "decimals">[],
): Dataset {
  const known = new Map<NewRows, Omit<Laid, "values">>();
  const series = dataset.series.map(({ name, kind, time, laid: before }, index) => {
    const rows = rowsOf(index);
    const laid = known.get(rows) ?? laidOn(rows, time as TimeAxis, before);
    known.set(rows, laid);
    return {
      name,
      kind,
      time: rows.time,
      ...contents[index],
      laid: { ...laid, values: contents[index].values },
    };
  });
  const { columns = series.length + 1, givesValues } = dataset.shape ?? {};
  return withSeries({ ...dataset, shape: dataset.shape && { columns, givesValues } }, series);
}

function laidOn(
  { time, first, last }: NewRows,
  old: TimeAxis,
  before: Laid | undefined,
): Omit<Laid, "values"> {
  const originsOf = (end: "from" | "to"): Float64Array => {
    if (!before) return old.instants;
    const origins = new Float64Array(old.instants.length).fill(NaN);
    for (const [i, row] of rowsAmong(before.instants, old.instants).entries()) origins[row] = before[end][i];
    return origins;
  };
  const [from, to] = [originsOf("from"), originsOf("to")];
  return {
    instants: time.instants,
    from: Float64Array.from(first, (row) => from[row] ?? NaN),
    to: Float64Array.from(last, (row) => to[row] ?? NaN),
  };
}
