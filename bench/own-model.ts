import { fineTune, USUAL_STEPS } from "../models/training/own-model.ts";
import { datasetOf } from "../src/data/dataset.ts";
import type { Series } from "../src/data/series.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { Random } from "../src/math/random.ts";
import { mean } from "../src/math/vector.ts";
import type { Denoiser } from "../src/model/networks/denoiser.ts";
import { loadRuntime } from "../src/model/onnx/node.ts";
import { createNetwork } from "../src/model/onnx/session.ts";
import { hidden, straightLine } from "./baselines.ts";
import { averageScores, crps, mapScores, meanError, type Scores, withOverall } from "./scores.ts";
import { benchSeries, type Case, ETT, sliceRows } from "./suite.ts";

const FILES = { bike_hour: ["casual", "registered", "cnt"], ETTh2: ETT.columns };
/** Fine-tuning is given this share of each file's rows, and every gap lies after them. */
const SEEN = 0.75;
const GAP = 48;
const SHOWN = 2500;
const TAKES = 4;

/** Fills gaps with the shipped denoiser and with one fine-tuned on the file's past. A straight line's error is 1. */
export async function benchOwnModel(
  data: string,
  shipped: Denoiser,
  casesPerFile = 84,
): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  for (const [file, names] of Object.entries(FILES)) {
    const columns = names.map((name) => benchSeries(data, file, name));
    const seen = Math.round(SEEN * columns[0].values.length);
    const { model } = fineTune(
      columns.map((series) => sliceRows(series, 0, seen)),
      USUAL_STEPS,
    );
    const tuned = await createNetwork(await loadRuntime(), "denoiser", model, "wasm");
    const rows: Record<string, Scores> = {};
    const wins: number[] = [];
    const random = new Random(1);
    for (const series of columns) {
      const all: Scores[] = [];
      for (let seed = 0; seed < casesPerFile / columns.length; seed++)
        all.push(await score(caseAfter(series, seen, random), seed, { shipped, tuned }));
      wins.push(...all.map((scores) => Number(scores["tuned MAE"] < scores["shipped MAE"])));
      const { line, ...errors } = averageScores(all);
      rows[series.name] = mapScores(errors, (error) => error / line);
    }
    table[file] = { ...withOverall(rows, /^$/).overall, "gaps won": mean(Float64Array.from(wins)) };
  }
  return table;
}

function caseAfter(series: Series, seen: number, random: Random): Case {
  const { length } = series.values;
  const gap = random.integer(seen, length - GAP - 1);
  const start = Math.min(gap - SHOWN / 2, length - SHOWN);
  return { series: sliceRows(series, start, SHOWN), first: gap - start, last: gap - start + GAP - 1 };
}

async function score(one: Case, seed: number, denoisers: Record<string, Denoiser>): Promise<Scores> {
  const truth = one.series.values.subarray(one.first, one.last + 1);
  const scores: Scores = { line: meanError(straightLine(one), truth) };
  for (const [name, denoiser] of Object.entries(denoisers)) {
    const evaluator = new Evaluator(datasetOf([{ ...one.series, values: hidden(one) }]), { denoiser });
    const fill = async (mode: "likely" | "sample", take: number): Promise<Float64Array> => {
      const { series } = await evaluator.evaluate({
        version: 1,
        seed: TAKES * seed + take,
        edits: [{ type: "fill", mode }],
      });
      return series[0].values.slice(one.first, one.last + 1);
    };
    const takes: Float64Array[] = [];
    for (let take = 0; take < TAKES; take++) takes.push(await fill("sample", take));
    scores[`${name} MAE`] = meanError(await fill("likely", 0), truth);
    scores[`${name} CRPS`] = crps(takes, truth);
  }
  return scores;
}
