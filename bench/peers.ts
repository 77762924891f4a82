import { readFileSync } from "node:fs";
import { join } from "node:path";
import { datasetOf } from "../src/data/dataset.ts";
import type { EditList } from "../src/edits/registry.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { bandLists } from "../src/evaluate/takes.ts";
import { readTable } from "../src/io/read.ts";
import { Random } from "../src/math/random.ts";
import { bridgeGaps, mean, median, standardDeviation } from "../src/math/vector.ts";
import type { Denoiser } from "../src/model/networks/denoiser.ts";
import { hidden, seasonalFill } from "./baselines.ts";
import { runPython } from "./python.ts";
import { averageScores, crps, mapScores, meanError, pointwiseMedian, type Scores } from "./scores.ts";
import { bestFillSeason } from "./seasons.ts";
import { benchSeries, casesOf, sliceRows } from "./suite.ts";

const FILES = { ETTh1: "HUFL", bike_hour: "cnt" };
const TRAINING_SHARE = 0.7;
const GAP = 48;
const PERIOD = 24;
/** The peers see this many rows after a gap. */
const PEER_CONTEXT = 48;
const FILL: EditList = { version: 1, edits: [{ type: "fill" }] };

type Answers = Record<"CSDI" | "SAITS", { takes: number[][][]; milliseconds: number }>;

/** CSDI and SAITS, trained on the start of a file, against ours, trained on none of it, on gaps in the rest. */
export async function benchPeers(
  data: string,
  count: number,
  denoiser: Denoiser,
): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  for (const [file, column] of Object.entries(FILES)) {
    const whole = benchSeries(data, file, column);
    const cut = Math.floor(TRAINING_SHARE * whole.values.length);
    const series = sliceRows(whole, cut, whole.values.length - cut);
    const subject = { label: file, series, period: PERIOD, span: GAP, shown: 2500 };
    const season = bestFillSeason(subject);
    const cases = casesOf(subject, count).filter((one) => one.last + PEER_CONTEXT < one.series.values.length);
    const peers = runPython<Answers>("imputers", file, {
      history: whole.values.subarray(0, cut),
      gap: GAP,
      cases: cases.map((one) => ({ values: one.series.values, first: one.first })),
    });
    const all: Scores[] = [];
    const times: number[] = [];
    for (const [index, one] of cases.entries()) {
      const truth = one.series.values.subarray(one.first, one.last + 1);
      const evaluator = new Evaluator(datasetOf([{ ...one.series, values: hidden(one) }]), { denoiser });
      const ours: Float64Array[] = [];
      for (const list of bandLists({ ...FILL, seed: 100 * index })) {
        const started = performance.now();
        ours.push((await evaluator.evaluate(list)).series[0].values.slice(one.first, one.last + 1));
        times.push(performance.now() - started);
      }
      const [csdi, saits] = [peers.CSDI, peers.SAITS].map(({ takes }) =>
        takes[index].map((take) => Float64Array.from(take)),
      );
      all.push({
        seasonal: meanError(seasonalFill(one, season), truth),
        "our CRPS": crps(ours, truth),
        "CSDI CRPS": crps(csdi, truth),
        "our MAE": meanError(pointwiseMedian(ours), truth),
        "CSDI MAE": meanError(pointwiseMedian(csdi), truth),
        "SAITS MAE": meanError(saits[0], truth),
      });
    }
    const { seasonal, ...means } = averageScores(all);
    table[`${file} ${column}`] = {
      ...mapScores(means, (value) => value / seasonal),
      "CSDI time ÷ ours": peers.CSDI.milliseconds / median(times),
    };
  }
  return table;
}

/** A tenth of ETTh1's last 2,880 rows missing at random, in every column. Errors are in standard deviations. */
export async function benchScattered(data: string, denoiser: Denoiser): Promise<Record<string, Scores>> {
  const random = new Random(1);
  const all: Scores[] = [];
  for (const whole of readTable(readFileSync(join(data, "bench/ETTh1.csv"))).series) {
    const series = sliceRows(whole, whole.values.length - 2880, 2880);
    const values = series.values.map((value) => (random.chance(0.1) ? NaN : value));
    const filled = await new Evaluator(datasetOf([{ ...series, values }]), { denoiser }).evaluate({
      version: 1,
      edits: [{ type: "fill", mode: "likely" }],
    });
    const error = (estimate: Float64Array): number =>
      mean(
        estimate.map((value, row) =>
          Number.isNaN(values[row]) ? Math.abs(value - series.values[row]) : NaN,
        ),
      ) / standardDeviation(whole.values);
    all.push({ "straight line": error(bridgeGaps(values)), ours: error(filled.series[0].values) });
  }
  return { ETTh1: averageScores(all) };
}
