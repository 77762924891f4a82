/**
 * Writes training examples for the learned potentials, from series thinned to uneven steps.
 *
 *   tsx models/training/potential-examples.ts DATA_DIR train|validation COUNT SEED OUT
 */

import { Random } from "../../src/math/random.ts";
import { gather, rowsWhere, standardDeviation } from "../../src/math/vector.ts";
import { LOOK_AHEAD } from "../../src/model/forecast/potentials.ts";
import { unevenSeriesOf } from "../../src/model/forecast/uneven.ts";
import { fitSeasons } from "../../src/model/prior/season.ts";
import { type CorpusSeries, readSource, SPLITS, seriesPicker } from "./corpus.ts";
import { potentialRecords } from "./potential-records.ts";
import { writeRecords } from "./records.ts";

const FUTURE_ROWS = 24;

function* examplesFrom({ values, periods }: CorpusSeries, random: Random): Generator<number[][]> {
  const length = Math.min(values.length, random.pick([200, 500, 1000]));
  const stretch = values.subarray(random.integer(0, values.length - length + 1)).subarray(0, length);
  const share = random.between(0.2, 0.7);
  const ticks = rowsWhere(length, (row) => !Number.isNaN(stretch[row]) && random.chance(share));
  const now = ticks.length - FUTURE_ROWS - LOOK_AHEAD;
  const [kept, elapsed] = [gather(stretch, ticks), Float64Array.from(ticks)];
  if (now < 20 || !(standardDeviation(kept.subarray(0, now)) > 0)) return;
  const { profile } = fitSeasons(kept.slice().fill(NaN, now), { ticks, periods, elapsed });
  const plain = kept.map((value, row) => value - profile[row]);
  const { uneven, centre, scale } = unevenSeriesOf(plain.subarray(0, now), elapsed);
  const future = plain.subarray(now).map((value) => (value - centre) / scale);
  const seen = { ...uneven, times: uneven.times.subarray(0, -LOOK_AHEAD) };
  for (const record of potentialRecords(seen, [future], random)) if (Math.abs(record[1][0]) < 8) yield record;
}

const [folder, split, count, seed, out] = process.argv.slice(2);
const random = new Random(Number(seed));
const pick = seriesPicker(
  SPLITS[split as keyof typeof SPLITS].map((name) => readSource(folder, name)),
  random,
);
writeRecords(out, Number(count), () => examplesFrom(pick(), random));
