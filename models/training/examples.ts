/**
 * Writes training examples with the engine's own prior and features.
 *
 *   tsx models/training/examples.ts DATA_DIR train|validation COUNT SEED OUT
 *
 * OUT holds int16 records of [CHANNELS + 1 + NOISES, WINDOW] in units of 1/1024: the side input, the real
 * departure from the prior's mean, and draws of the prior's noise.
 */
import { Random } from "../../src/math/random.ts";
import { bridgeGaps, countPresent, standardDeviation } from "../../src/math/vector.ts";
import { fitPrior } from "../../src/model/prior/prior.ts";
import { plainCalendar } from "../../src/model/prior/season.ts";
import { coarsen, vary } from "./augment.ts";
import { type CorpusSeries, readSource, SPLITS, seriesPicker } from "./corpus.ts";
import { writeRecords } from "./records.ts";
import { examplesIn } from "./stretch-examples.ts";

function* examplesFrom(picked: CorpusSeries, random: Random): Generator<Float32Array[]> {
  const series = picked.values.length > 3000 && random.chance(0.22) ? coarsen(picked, random) : picked;
  const wanted =
    series.periods[0] >= 288 ? 8000 : random.pick([40, 100, 300, 700, 1200, 2500, 2500, 2500, 2500]);
  const length = Math.min(series.values.length, wanted);
  const offset = random.integer(0, series.values.length - length + 1);
  const raw = series.values.subarray(offset, offset + length);
  if (length < 30 || countPresent(raw) < 0.97 * length || !(standardDeviation(raw) > 0)) return;
  const truth = vary(bridgeGaps(raw), random);
  yield* examplesIn(truth, random, (known) =>
    fitPrior(known, plainCalendar(length, random.chance(0.85) ? series.periods : [])),
  );
}

const [folder, split, count, seed, out] = process.argv.slice(2);
const random = new Random(Number(seed));
const pick = seriesPicker(
  SPLITS[split as keyof typeof SPLITS].map((name) => readSource(folder, name)),
  random,
);
writeRecords(out, Number(count), () => examplesFrom(pick(), random));
