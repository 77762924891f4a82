/**
 * Writes training examples for the one-pass forecaster, and beside them OUT.words, its vocabulary.
 *
 *   tsx models/training/forecast-examples.ts DATA_DIR train|validation COUNT SEED OUT
 *
 * A record is the history, the words and the facts, then PATCHES times a patch's channels, truth and presence.
 * Future patches do not see one another, so the first few and a sample of the far ones stand for the horizon.
 */
import { writeFileSync } from "node:fs";
import { Random } from "../../src/math/random.ts";
import { VOCABULARY } from "../../src/model/components/describe.ts";
import { forecastInputs, LONGEST_LEAD, PATCH } from "../../src/model/forecast/inputs.ts";
import type { Lookback } from "../../src/model/forecast/lookback.ts";
import { type CorpusSeries, readSource, SPLITS, seriesPicker } from "./corpus.ts";
import { drawMoment } from "./histories.ts";
import { writeRecords } from "./records.ts";

const PATCHES = 6;
const NEAR_PATCHES = 3;
/** Later moments share a fit, which is the slow part, if it has this many rows behind it. */
const SHARED_FROM = 900;

function recordOf(lookback: Lookback, future: Float64Array, random: Random): Float32Array[] {
  const inputs = forecastInputs(lookback);
  const reach = Math.max(1, future.length / PATCH / NEAR_PATCHES);
  const patches = Array.from({ length: PATCHES }, (_, i) => {
    const index = i < NEAR_PATCHES ? i : Math.floor(NEAR_PATCHES * reach ** random.uniform());
    const truth = new Float32Array(2 * PATCH);
    future.subarray(index * PATCH, (index + 1) * PATCH).forEach((value, row) => {
      [truth[row], truth[PATCH + row]] = [(value - inputs.centre) / inputs.scale, 1];
    });
    return [inputs.patch(index), truth];
  });
  return [inputs.history, inputs.words, inputs.facts, ...patches.flat()];
}

function* examplesFrom(series: CorpusSeries, random: Random): Generator<Float32Array[]> {
  const moment = drawMoment(series, random.pick([128, 400, LONGEST_LEAD]), random);
  if (!moment) return;
  const { lookback, future } = moment;
  const all = new Float64Array(lookback.values.length + future.length);
  all.set(lookback.values);
  all.set(future, lookback.values.length);
  const delays =
    lookback.values.length >= SHARED_FROM ? [0, random.integer(20, 60), random.integer(70, 150)] : [0];
  for (const delay of delays.filter((rows) => rows === 0 || rows + 3 * PATCH < future.length)) {
    const later = {
      ...lookback,
      values: all.subarray(0, lookback.values.length + delay),
      horizon: lookback.horizon - delay,
    };
    yield recordOf(later, future.subarray(delay), random);
  }
}

const [folder, split, count, seed, out] = process.argv.slice(2);
const random = new Random(Number(seed));
const pick = seriesPicker(
  SPLITS[split as keyof typeof SPLITS].map((name) => readSource(folder, name)),
  random,
);
writeFileSync(`${out}.words`, VOCABULARY.join("\n"));
writeRecords(out, Number(count), () => examplesFrom(pick(), random));
