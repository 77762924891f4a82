import { DAY, weekdayOf } from "../src/data/calendar.ts";
import { datasetOf } from "../src/data/dataset.ts";
import { parseStep } from "../src/data/grid/step-size.ts";
import { withAbsentRows } from "../src/data/new-rows.ts";
import type { Series } from "../src/data/series.ts";
import { spacingOf } from "../src/data/step.ts";
import type { EditOf } from "../src/edits/registry.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import {
  bridgeGaps,
  differences,
  magnitudeOf,
  mean,
  median,
  minus,
  rootMeanSquare,
  sum,
} from "../src/math/vector.ts";
import type { Denoiser } from "../src/model/networks/denoiser.ts";
import { denton } from "./period-totals.ts";
import type { Scores } from "./scores.ts";
import { pickRows, type Subject, sliceRows } from "./suite.ts";

interface Job {
  /** What the rows are summed to. */
  readonly name: string;
  readonly step: string;
  /** The weights in `like`. */
  readonly cycle: number;
  /** The rows in a period, and the periods that are scored. */
  readonly parts: number;
  readonly periods: number;
  opens(instant: number): boolean;
}

const JOBS: Job[] = [
  { name: "4 hours", step: "1h", parts: 4, cycle: 24, periods: 84, opens: (at) => at % DAY === 0 },
  { name: "days", step: "1h", parts: 24, cycle: 24, periods: 21, opens: (at) => at % DAY === 0 },
  { name: "weeks", step: "1d", parts: 7, cycle: 7, periods: 40, opens: (at) => weekdayOf(at) === 1 },
  {
    name: "years",
    step: "1mo",
    parts: 12,
    cycle: 12,
    periods: 15,
    opens: (at) => new Date(at).getUTCMonth() === 0,
  },
];

/** Sums each series' last periods, and restores their rows. `like` is the mean cycle of as many periods before those. */
export async function benchResample(
  subjects: readonly Subject[],
  denoiser: Denoiser,
): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  const cases = JOBS.flatMap((job) =>
    subjects
      .filter(({ series: { time } }) => time && spacingOf(time.instants).step === parseStep(job.step).length)
      .map((subject) => ({ ...subject, job })),
  );
  for (const { label, series: given, job } of cases) {
    const [whole] = withAbsentRows(datasetOf([given]), false).series;
    const series = {
      ...whole,
      values: bridgeGaps(whole.values).map((value) => +value.toFixed(whole.decimals)),
    };
    const { step, parts, cycle, periods, opens } = job;
    const rows = parts * periods;
    const first = series.time?.instants.findLastIndex(
      (at, row) => opens(at) && row + rows <= series.values.length,
    );
    if (first === undefined || first < rows) continue;
    const [earlier, truth] = [first - rows, first].map((start) => sliceRows(series, start, rows));
    const spans = Array.from({ length: periods }, (_, p) => ({
      first: p * parts,
      last: (p + 1) * parts - 1,
    }));
    const sumsOf = (values: Float64Array): number[] =>
      spans.map((one) => sum(values.subarray(one.first, one.last + 1)));
    const totals = sumsOf(truth.values).map((total) => +total.toFixed(series.decimals));
    const starts = spans.map((one) => one.first);
    const coarse: Series = { ...pickRows(truth, starts), values: Float64Array.from(totals), kind: "amount" };
    const like = Array.from({ length: cycle }, (_, slot) =>
      mean(earlier.values.filter((_, row) => row % cycle === slot)),
    );
    const restored = async (fields: Partial<EditOf<"resample">>): Promise<Float64Array> => {
      const edits = [{ type: "resample", step, ...fields } as const];
      return (await new Evaluator(datasetOf([coarse]), { denoiser }).evaluate({ version: 2, edits }))
        .series[0].values;
    };
    const lent = like.some(Boolean) ? { like } : {};
    const results = [
      await restored({ mode: "likely" }),
      await restored({ mode: "likely", ...lent }),
      await restored({}),
      await restored(lent),
    ];
    const [likely, shaped, sample, shapedSample] = results;
    // The reference may use any digits, and go below zero.
    const reference = denton(new Float64Array(rows).fill(1), spans, totals);
    const error = (values: Float64Array): number =>
      rootMeanSquare(minus(values, truth.values)) / rootMeanSquare(minus(reference, truth.values));
    const roughness = (values: Float64Array): number =>
      mean(differences(values).map(Math.abs)) / mean(differences(truth.values).map(Math.abs));
    // Where a column has more than 15 digits, sums hold to that many.
    const isMissed = (total: number, p: number): boolean =>
      Math.abs(total - totals[p]) > 0.5 * 10 ** -series.decimals + 1e-14 * magnitudeOf(totals);
    table[`${label} from ${job.name}`] = {
      "likely error": error(likely),
      "with like": error(shaped),
      "likely steps": roughness(likely),
      "sample steps": roughness(sample),
      "with like, steps": roughness(shapedSample),
      "totals missed": results.flatMap((values) => sumsOf(values).filter(isMissed)).length,
    };
  }
  const all = Object.values(table);
  const middle = Object.keys(all[0]).map((name) => [name, median(all.map((scores) => scores[name]))]);
  return { ...table, median: Object.fromEntries(middle) };
}
