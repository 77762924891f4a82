import type { Random } from "../../src/math/random.ts";
import { extent, mean, standardDeviation } from "../../src/math/vector.ts";
import type { CorpusSeries } from "./corpus.ts";

/** Means of every few rows: the same process at a coarser step. */
export function coarsen({ values, periods, group }: CorpusSeries, random: Random): CorpusSeries {
  const factor = random.pick(
    periods[0] === 24 ? [2, 3, 4, 6, 24, 24] : periods[0] === 7 ? [7] : [2, 3, 6, 12],
  );
  const coarse = new Float64Array(Math.floor(values.length / factor));
  const year = periods[0] === 24 && factor === 24 ? [365] : [];
  return {
    group,
    frequency: null,
    values: coarse.map((_, i) => mean(values.subarray(i * factor, (i + 1) * factor))),
    periods: [
      ...periods.map((period) => Math.round(period / factor)).filter((period) => period > 1),
      ...year,
    ],
  };
}

/** Turns a real stretch into a kind of series that the corpus has too little of, or leaves it alone. */
export function vary(values: Float64Array, random: Random): Float64Array {
  const [low] = extent(values);
  const centre = mean(values);
  const spread = standardDeviation(values);
  const standard = values.map((value) => (value - centre) / spread);
  const kind = random.uniform();
  if (kind < 0.06) return values.toReversed();
  if (kind < 0.1) return values.map((value) => -value);
  if (kind < 0.18) {
    // Counts, from intermittent demand to busy streets.
    const rate = Math.exp(random.between(Math.log(0.15), Math.log(60))) / (centre - low);
    const burstiness = random.pick([0, 0, 0.2, 0.6]);
    return values.map((value) =>
      poisson((value - low) * rate * Math.exp(burstiness * random.normal()), random),
    );
  }
  if (kind < 0.25) {
    // Multiplicative swings, like pollution and epidemics.
    const strength = random.between(0.4, 1.2);
    return standard.map((value) => Math.exp(strength * Math.min(value, 4)));
  }
  if (kind < 0.28) {
    // Bursts above a floor, like rain.
    const threshold = random.between(0, 1.6);
    const roughness = random.between(0, 1);
    return standard.map((value) => Math.max(0, value - threshold) * Math.exp(roughness * random.normal()));
  }
  if (kind < 0.32) {
    // A coarse instrument.
    const step = random.between(0.05, 0.6);
    return values.map((value) => Math.round(value / spread / step));
  }
  return values;
}

function poisson(rate: number, random: Random): number {
  if (rate > 30) return Math.max(0, Math.round(rate + Math.sqrt(rate) * random.normal()));
  let count = 0;
  for (let odds = random.uniform(); odds > Math.exp(-rate); odds *= random.uniform()) count++;
  return count;
}
