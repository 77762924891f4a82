import type { Random } from "../../math/random.ts";
import { addScaled, clamp, extent, mean, rootMeanSquare } from "../../math/vector.ts";
import type { Perceptron } from "../networks/networks.ts";
import { BandNoise } from "./band-noise.ts";
import type { Component } from "./decompose.ts";
import { analyse, type Bands, deepestLevel, synthesise } from "./wavelet.ts";

const STEPS = 8;
const [LEAST_SIGMA, MOST_SIGMA, CURVE] = [0.002, 20, 7];
/** A redrawn band's size is brought within this share of what it was. */
const ENERGY_LEEWAY = 0.04;
const SETTLING_ROUNDS = 25;

export interface Redraw {
  /** Without gaps. */
  readonly values: Float64Array;
  /** The fitted seasonal pattern, which is left out of the bands and always stays. */
  readonly profile: Float64Array;
  /** The shortest season in rows, or 0. */
  readonly period: number;
  readonly keep: readonly Component[];
  readonly amount: number;
  readonly adaptation: number;
  readonly random: Random;
  /** Puts rows that may not take their new values right, in place. */
  readonly limit: (values: Float64Array) => void;
}

/** The component that each band of a span belongs to; none if the span is too short to have bands. */
export function bandComponents(length: number, period: number): Component[] {
  const seasonal = Math.floor(Math.log2(period));
  const levels = Math.min(
    deepestLevel(length),
    period > 0 ? seasonal : clamp(Math.floor(Math.log2(length / 12)), 1, 4),
  );
  const details = Array.from(
    { length: levels },
    (_, i): Component => (period > 0 && i + 1 >= seasonal - Number(period >= 16) ? "season" : "detail"),
  );
  return levels > 0 ? [...details, "trend"] : [];
}

/** A span's bands, measured from its pattern and from `centre`. */
export function bandsOf(values: Float64Array, profile: Float64Array, centre: number, levels: number): Bands {
  return analyse(
    values.map((value, row) => value - profile[row] - centre),
    levels,
  );
}

/** A new take in which the wavelet bands of the kept components stay as they are. */
export async function redraw(request: Redraw, network: Perceptron | undefined): Promise<Float64Array> {
  const { values, profile, period, keep, limit } = request;
  const open = bandComponents(values.length, period).map((component) => !keep.includes(component));
  const levels = open.length - 1;
  const centre = mean(values) - mean(profile);
  const original = bandsOf(values, profile, centre, levels);
  let bands = await sampleBands(request, original, open, network);
  let take = values;
  // Floors, locks and closed hours disturb the bands, so the two are met in turn.
  for (let round = 0; round < SETTLING_ROUNDS; round++) {
    const now = bandsOf(take, profile, centre, levels);
    const changes = bands.map((band, level) => {
      const [size, old] = [rootMeanSquare(band), rootMeanSquare(original[level])];
      const factor = clamp(size, (1 - ENERGY_LEEWAY) * old, (1 + ENERGY_LEEWAY) * old) / size || 0;
      return now[level].map((value, k) => (open[level] ? factor * band[k] : original[level][k]) - value);
    });
    const free = take.slice();
    addScaled(free, synthesise(changes, values.length), 1);
    take = free.slice();
    limit(take);
    if (take.every((value, row) => value === free[row])) break;
    bands = bandsOf(take, profile, centre, levels);
  }
  return take;
}

/** EADiff's sampler: Heun's steps down EDM's noise levels, each band at its own multiple of them. */
export async function sampleBands(
  { period, amount, adaptation, random }: Pick<Redraw, "period" | "amount" | "adaptation" | "random">,
  original: Bands,
  open: readonly boolean[],
  network: Perceptron | undefined,
): Promise<Bands> {
  const noise = new BandNoise(original, period, adaptation);
  const ratios = Float64Array.from(noise.sizes, (size, level) =>
    open[level] ? size / noise.scales[level] : NaN,
  );
  const [weakest] = extent(ratios);
  const most = Math.min(MOST_SIGMA, mean(ratios) * Math.tan((amount * Math.PI) / 2));
  const least = Math.min(most / 10, Math.max(LEAST_SIGMA, weakest / 20));
  const [top, bottom] = [most, least].map((sigma) => sigma ** (1 / CURVE));
  const levels = [
    ...Array.from({ length: STEPS }, (_, i) => (top + (i / (STEPS - 1)) * (bottom - top)) ** CURVE),
    0,
  ];
  const sigmasAt = (base: number): number[] =>
    noise.scales.map((scale, level) => (open[level] ? base * scale : 0));

  const slopes = async (bands: Bands, base: number): Promise<Bands> => {
    const sigmas = sigmasAt(base);
    const all: Bands = [];
    for (const [level, band] of bands.entries()) {
      const { skip, out } = noise.weights(level, sigmas[level]);
      const output = open[level]
        ? await network?.({ count: band.length, features: noise.features(bands, sigmas, level) })
        : undefined;
      all.push(band.map((value, k) => (value - skip * value - out * (output?.[k] ?? 0)) / base));
    }
    return all;
  };
  const moved = (bands: Bands, by: Bands, step: number): Bands =>
    bands.map((band, level) => band.map((value, k) => value + step * by[level][k]));

  let bands: Bands = original.map((band, level) =>
    band.map((value) => value + sigmasAt(most)[level] * random.normal()),
  );
  for (let step = 0; step < STEPS; step++) {
    const [from, to] = [levels[step], levels[step + 1]];
    const first = await slopes(bands, from);
    const trial = moved(bands, first, to - from);
    bands =
      to === 0
        ? trial
        : moved(moved(bands, first, (to - from) / 2), await slopes(trial, to), (to - from) / 2);
  }
  return bands;
}
