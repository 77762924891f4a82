import { datasetOf } from "../src/data/dataset.ts";
import type { Series } from "../src/data/series.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { differences, mean, standardDeviation } from "../src/math/vector.ts";
import { DEFAULT_SETTINGS } from "../src/model/diffusion/settings.ts";
import { RollingOrigin } from "../src/model/forecast/forecast.ts";
import { forecastsFrom } from "../src/model/forecast/forecasters.ts";
import type { Networks } from "../src/model/networks/networks.ts";
import { hasPython, runPython } from "./python.ts";
import { averageScores, mapScores, meanError, type Scores, withOverall } from "./scores.ts";
import { bestSeason } from "./seasons.ts";
import { benchSeries, ETT, type Subject, sliceRows } from "./suite.ts";

/** A series up to a cut-off, with empty rows for the horizon, and what really followed. */
export interface CutOff {
  readonly series: Series;
  readonly history: Float64Array;
  readonly truth: Float64Array;
}

const SHARES = /cover/;

export function cutOffAt(whole: Series, cut: number, horizon: number): CutOff {
  const shown = sliceRows(whole, 0, cut + horizon);
  return {
    series: { ...shown, values: shown.values.slice().fill(NaN, cut), appended: horizon },
    history: shown.values.subarray(0, cut),
    truth: shown.values.subarray(cut),
  };
}

/** Cut-offs spread evenly over the later half of a series. */
export function cutOffsOf({ series, span }: Pick<Subject, "series" | "span">, count: number): CutOff[] {
  const [first, last] = [Math.ceil(series.values.length / 2), series.values.length - span];
  return Array.from({ length: count }, (_, i) =>
    cutOffAt(series, last - Math.floor((i * (last - first)) / count), span),
  );
}

export function seasonalNaive({ history, truth }: CutOff, period: number): Float64Array {
  return truth.map((_, lead) => history[history.length - period + (lead % period)]);
}

async function extended({ series, truth }: CutOff, networks: Networks, mode: "likely" | "sample") {
  const { series: edited, report } = await new Evaluator(datasetOf([series]), networks).evaluate({
    version: 1,
    edits: [{ type: "extend", steps: truth.length, mode }],
  });
  return { values: edited[0].values.subarray(-truth.length), band: report.edits[0].forecasts?.[0] };
}

/** Errors are relative to the seasonal naive forecast. */
export async function benchExtend(
  subjects: readonly Subject[],
  count: number,
  networks: Networks,
): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  for (const subject of subjects) {
    const cutOffs = cutOffsOf(subject, count);
    const season = bestSeason(subject, ({ series, first }, period) => {
      const trial = cutOffAt(series, first, subject.span);
      return meanError(seasonalNaive(trial, period), trial.truth);
    });
    const histories = cutOffs.map(({ history }) => history.subarray(-subject.shown));
    const job = { histories, horizon: subject.span, period: Math.max(season, subject.period) };
    const peers = hasPython() ? runPython<Record<string, number[][]>>("forecasters", "forecasters", job) : {};
    const all: Scores[] = [];
    for (const [index, one] of cutOffs.entries()) {
      const { truth, history, series } = one;
      const { values, band } = await extended(one, networks, "likely");
      const lookback = new RollingOrigin(series.values, series.time).lookbackAt(history.length, truth.length);
      const { medians } = await forecastsFrom(lookback, truth.length, networks, DEFAULT_SETTINGS);
      const rivals = {
        naive: seasonalNaive(one, season),
        "last value": medians["last value"],
        ...Object.fromEntries(
          Object.entries(peers).map(([name, each]) => [name, Float64Array.from(each[index])]),
        ),
        prior: medians.prior,
        denoiser: medians.denoiser,
        "one pass": medians["one pass"],
        ours: values,
      };
      all.push({
        ...Object.fromEntries(
          Object.entries(rivals).map(([name, guess]) => [name, guess ? meanError(guess, truth) : NaN]),
        ),
        cover: mean(truth.map((value, i) => Number(band && band.low[i] <= value && value <= band.high[i]))),
      });
    }
    const { naive, ...means } = averageScores(all);
    table[subject.label] = mapScores(means, (value, name) => (SHARES.test(name) ? value : value / naive));
  }
  return withOverall(table, SHARES);
}

/** Squared error on all of ETTh1's test period, in its training deviations, as the papers measure it. */
export async function benchEtt(
  data: string,
  count: number,
  networks: Networks,
): Promise<Record<string, Scores>> {
  const columns = ETT.columns.map((name) => benchSeries(data, "ETTh1", name));
  const table: Record<string, Scores> = {};
  for (const horizon of [96, 1024, 2048]) {
    const all: Scores[] = [];
    const cutOffs = horizon > 96 ? Math.ceil(count / 4) : count;
    for (const series of columns) {
      const scale = standardDeviation(series.values.subarray(0, ETT.trained));
      for (let i = 0; i < cutOffs; i++) {
        const one = cutOffAt(
          series,
          ETT.testFrom + Math.floor(((i + 0.5) * (ETT.testTo - ETT.testFrom - horizon)) / cutOffs),
          horizon,
        );
        const squared = (guess: Float64Array): number =>
          mean(guess.map((value, lead) => ((value - one.truth[lead]) / scale) ** 2));
        all.push({
          "seasonal naive": squared(seasonalNaive(one, 24)),
          ours: squared((await extended(one, networks, "likely")).values),
        });
      }
    }
    table[`${horizon} steps`] = averageScores(all);
  }
  return table;
}

/** The last quarter of a lifelike take of 2,048 steps, against the history's last 2,048 rows. */
export async function benchLongTakes(
  subjects: readonly Subject[],
  networks: Networks,
): Promise<Record<string, Scores>> {
  const horizon = 2048;
  const table: Record<string, Scores> = {};
  for (const { label, series } of subjects.filter(({ series }) => series.values.length > 2 * horizon)) {
    const one = cutOffAt(series, series.values.length - horizon, horizon);
    const late = (await extended(one, networks, "sample")).values.subarray(-horizon / 4);
    const before = one.history.subarray(-horizon);
    const stepOf = (values: Float64Array): number => mean(differences(values).map(Math.abs));
    table[label] = {
      spread: standardDeviation(late) / standardDeviation(before),
      steps: stepOf(late) / stepOf(before),
      "drift in deviations": Math.abs(mean(late) - mean(before)) / standardDeviation(one.history),
    };
  }
  return table;
}
