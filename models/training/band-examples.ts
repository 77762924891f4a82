/**
 * Writes training examples for the wavelet denoiser: a coefficient's features, then the output wanted.
 *
 *   tsx models/training/band-examples.ts DATA_DIR train|validation COUNT SEED OUT [ADAPTATION]
 *
 * An ADAPTATION of 0 gives every band the same noise.
 */

import { Random } from "../../src/math/random.ts";
import { bridgeGaps, countPresent, mean, standardDeviation } from "../../src/math/vector.ts";
import { BAND_FEATURES, BandNoise } from "../../src/model/components/band-noise.ts";
import { bandComponents, bandsOf } from "../../src/model/components/redraw.ts";
import { DEFAULT_SETTINGS } from "../../src/model/diffusion/settings.ts";
import { fitSeasons, plainCalendar } from "../../src/model/prior/season.ts";
import { vary } from "./augment.ts";
import { type CorpusSeries, readSource, SPLITS, seriesPicker } from "./corpus.ts";
import { writeRecords } from "./records.ts";

const SPANS = 4;
const COEFFICIENTS_PER_BAND = 8;
const [folder, split, count, seed, out, adaptation = DEFAULT_SETTINGS.bandAdaptation] = process.argv.slice(2);

function* examplesFrom(series: CorpusSeries, random: Random): Generator<ArrayLike<number>[]> {
  const length = Math.min(series.values.length, 1000);
  const offset = random.integer(0, series.values.length - length + 1);
  const raw = series.values.subarray(offset, offset + length);
  if (countPresent(raw) < 0.97 * length || !(standardDeviation(raw) > 0)) return;
  const whole = vary(bridgeGaps(raw), random);
  const seasons = fitSeasons(whole, plainCalendar(length, series.periods));
  const period = seasons.periods[0] ?? 0;
  for (let span = 0; span < SPANS; span++) {
    const rows = Math.min(length, random.pick([48, 100, 200, 400]));
    const first = random.integer(0, length - rows + 1);
    const [values, profile] = [whole, seasons.profile].map((all) => all.subarray(first, first + rows));
    const components = bandComponents(rows, period);
    const kept = [random.pick(components), random.pick([...components, ""])];
    const clean = bandsOf(values, profile, mean(values) - mean(profile), components.length - 1);
    const noise = new BandNoise(clean, period, Number(adaptation));
    const base = Math.exp(1.5 * random.normal() - 0.8);
    const sigmas = noise.scales.map((scale, level) => (kept.includes(components[level]) ? 0 : base * scale));
    const noisy = clean.map((band, level) => band.map((value) => value + sigmas[level] * random.normal()));
    for (const [level, band] of noisy.entries()) {
      if (sigmas[level] === 0) continue;
      const features = noise.features(noisy, sigmas, level);
      const { skip, out } = noise.weights(level, sigmas[level]);
      for (let i = 0; i < Math.min(COEFFICIENTS_PER_BAND, band.length / 2); i++) {
        const k = random.integer(0, band.length);
        yield [
          features.subarray(k * BAND_FEATURES, (k + 1) * BAND_FEATURES),
          [(clean[level][k] - skip * band[k]) / out],
        ];
      }
    }
  }
}

const random = new Random(Number(seed));
const pick = seriesPicker(
  SPLITS[split as keyof typeof SPLITS].map((name) => readSource(`${folder}`, name)),
  random,
);
writeRecords(`${out}`, Number(count), () => examplesFrom(pick(), random));
