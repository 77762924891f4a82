import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { potentialRecords } from "../models/training/potential-records.ts";
import { writeRecords } from "../models/training/records.ts";
import { Random } from "../src/math/random.ts";
import { mean, standardDeviation } from "../src/math/vector.ts";
import {
  advance,
  featuresOf,
  LOOK_AHEAD,
  messagesOf,
  rollPaths,
  startPath,
  type UnevenSeries,
} from "../src/model/forecast/potentials.ts";
import type { Perceptron } from "../src/model/networks/networks.ts";
import { loadNetwork } from "../src/model/onnx/node.ts";
import { averageScores, type Scores } from "./scores.ts";

type Pair = [number, number];

/** Each system's motion, and where its runs start. */
const SYSTEMS: Record<string, { motion: (state: Pair) => Pair; start: (random: Random) => Pair }> = {
  "Lotka–Volterra": {
    motion: ([prey, hunters]) => [prey * (1.3 - 0.9 * hunters), hunters * (0.8 * prey - 1.8)],
    start: (random) => [random.between(1, 5), random.between(0.5, 3)],
  },
  "Van der Pol": {
    motion: ([x, v]) => [v, (1 - x * x) * v - x],
    start: (random) => [random.between(-2, 2), random.between(-2, 2)],
  },
};
/** The paper's σ of 0.1 and noise of 0.3, with time counted in mean steps. */
const CHAIN = { drive: 0.01, jitter: 0, reversion: 0, noise: 0.09, scale: 1 };
const [MEAN_STEP, PAST, FUTURE, PATHS] = [0.15, 40, 40, 32];
const FOLDER = ".cache/bench";

interface Run {
  readonly uneven: UnevenSeries;
  /** Each channel's later rows, as observed and as they truly were. */
  readonly observed: Float64Array[];
  readonly truth: Float64Array[];
}

function simulate({ motion, start }: (typeof SYSTEMS)[string], random: Random): Run {
  const times = new Float64Array(PAST + FUTURE + LOOK_AHEAD);
  const channels = [times.slice(), times.slice()];
  for (let row = 0, state = start(random); row < times.length; row++) {
    const gap = random.between(0.2, 1.8);
    times[row] = (times[row - 1] ?? 0) + gap;
    for (let part = 0, step = (gap * MEAN_STEP) / 10; part < 10; part++) {
      const [a, b] = motion(state);
      const [c, d] = motion([state[0] + (step * a) / 2, state[1] + (step * b) / 2]);
      state = [state[0] + step * c, state[1] + step * d];
    }
    [channels[0][row], channels[1][row]] = state;
  }
  const noisy = channels.map((values) => values.map((value) => value + 0.3 * random.normal()));
  return {
    uneven: { chain: CHAIN, times, past: noisy.map((values) => values.subarray(0, PAST)) },
    observed: noisy.map((values) => values.subarray(PAST)),
    truth: channels.map((values) => values.subarray(PAST, PAST + FUTURE)),
  };
}

/** The non-autoregressive form sees only the history, and how far ahead each row is. */
function featuresAtOnce({ uneven }: Run): number[][] {
  const [path, { times }] = [startPath(uneven), uneven];
  return Array.from({ length: FUTURE + LOOK_AHEAD }, (_, lead) =>
    featuresOf(path, times, PAST).with(1, (times[PAST + lead] - times[PAST - 1]) / 10 - 2),
  );
}

async function pathsAtOnce(network: Perceptron, run: Run, random: Random): Promise<number[][][]> {
  const { uneven } = run;
  const means = await network({
    count: FUTURE + LOOK_AHEAD,
    features: Float32Array.from(featuresAtOnce(run).flat()),
  });
  const messages = [0, 1].map((channel) =>
    messagesOf(
      CHAIN,
      uneven.times,
      PAST,
      means.filter((_, i) => i % 2 === channel),
    ),
  );
  return Array.from({ length: PATHS }, () => {
    const path = startPath(uneven);
    for (let lead = 0; lead < FUTURE; lead++)
      advance(
        path,
        uneven,
        PAST + lead,
        messages.map((each) => each[lead]),
        () => random.normal(),
      );
    return path.positions.map((values) => values.slice(PAST));
  });
}

async function trained(records: (random: Random) => number[][][]): Promise<Perceptron> {
  mkdirSync(FOLDER, { recursive: true });
  const [examples, validation, checkpoint, model] = [
    "train.bin",
    "validation.bin",
    "run.pt",
    "model.onnx",
  ].map((name) => `${FOLDER}/oscillator-${name}`);
  const random = new Random(1);
  writeRecords(examples, 120_000, () => records(random));
  writeRecords(validation, 4000, () => records(random));
  rmSync(checkpoint, { force: true });
  const shape = records(random)[0].map(({ length }) => `${length}`);
  const options = [
    "--validation",
    validation,
    "--checkpoint",
    checkpoint,
    "--model",
    model,
    "--steps",
    "3000",
    "--shape",
    ...shape,
  ];
  execFileSync(
    process.env.PYTHON ?? "python3",
    ["-B", "models/training/train_perceptron.py", examples, ...options],
    { stdio: "pipe" },
  );
  return loadNetwork("potentials", model);
}

/** Trains both forms of the linear-SDE forecaster on each system, and scores them against the noiseless path. Needs Python. */
export async function benchOscillators(count: number): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  for (const [name, system] of Object.entries(SYSTEMS)) {
    const stepwise = await trained((random) => {
      const { uneven, observed } = simulate(system, random);
      return [...potentialRecords(uneven, observed, random)];
    });
    const atOnce = await trained((random) => {
      const run = simulate(system, random);
      return featuresAtOnce(run).map((features, lead) => [
        features,
        run.observed.map((values) => values[lead]),
      ]);
    });
    const all: Scores[] = [];
    for (let index = 0; index < count; index++) {
      const random = new Random(2, index);
      const run = simulate(system, random);
      const forms = {
        "AR-MSE": await rollPaths(stepwise, run.uneven, PATHS, random),
        MSE: await pathsAtOnce(atOnce, run, random),
      };
      const scores: Scores = {
        "last value NRMSE": errorsOf(
          [run.uneven.past.map((past) => new Array(FUTURE).fill(past[PAST - 1]))],
          run,
        ).nrmse,
      };
      for (const [form, paths] of Object.entries(forms)) {
        const { nrmse, nll } = errorsOf(paths, run);
        Object.assign(scores, { [`${form} NRMSE`]: nrmse, [`${form} NLL`]: nll });
      }
      all.push(scores);
    }
    table[name] = averageScores(all);
  }
  return table;
}

/** Of the paths' mean, in the truth's deviations; and of a normal distribution fitted to the paths at each row. */
function errorsOf(paths: number[][][], { truth }: Run): { nrmse: number; nll: number } {
  const rows = truth.flatMap((values, channel) =>
    Array.from(values, (value, lead) => {
      const drawn = Float64Array.from(paths, (path) => path[channel][lead]);
      return {
        error: mean(drawn) - value,
        spread: standardDeviation(drawn),
        scale: standardDeviation(values),
      };
    }),
  );
  const average = (measure: (row: (typeof rows)[number]) => number): number =>
    mean(Float64Array.from(rows, measure));
  return {
    nrmse: Math.sqrt(average(({ error }) => error ** 2) / average(({ scale }) => scale ** 2)),
    nll: average(({ error, spread }) => (Math.log(2 * Math.PI * spread ** 2) + (error / spread) ** 2) / 2),
  };
}
