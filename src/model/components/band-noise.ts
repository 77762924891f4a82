import { clamp, mean, rootMeanSquare } from "../../math/vector.ts";
import { soften } from "../networks/networks.ts";
import { type Bands, synthesise } from "./wavelet.ts";

export const BAND_FEATURES = 27;

/** The bands of a span as they were, whose energies and local liveliness the editor knows. */
export class BandNoise {
  readonly sizes: number[];
  /** Each band's noise at a base level of 1. */
  readonly scales: number[];
  private readonly liveliness: Float64Array[][];

  /** `period` is the shortest season in rows, or 0. `adaptation` says how much more noise a stronger band gets. */
  constructor(original: Bands, period: number, adaptation: number) {
    const overall = rootMeanSquare(Float64Array.from(original.flatMap((band) => [...band]))) || 1;
    this.sizes = original.map((band) => Math.max(rootMeanSquare(band), 1e-4 * overall));
    const logs = Float64Array.from(this.sizes, Math.log);
    this.scales = Array.from(
      logs,
      (log) => overall * Math.exp(adaptation * Math.tanh((log - mean(logs)) / 3)),
    );
    this.liveliness = original.map((band, level) => {
      const cycle = period / 2 ** (level + 1);
      const cycles = cycle < 1.5 ? [3, 4, 5] : [1, 2, 3].map((count) => Math.round(count * cycle));
      // A coefficient's own size is left out, or the network would only have its sign to draw.
      return [[1, 2], cycles].map((distances) =>
        band.map((_, k) => {
          const around = distances.flatMap((away) => [band[k - away], band[k + away]]);
          return (
            Math.log(
              Math.sqrt(mean(Float64Array.from(around, (value) => value ** 2))) / this.sizes[level] + 0.05,
            ) || 0
          );
        }),
      );
    });
  }

  /** EDM's preconditioning: a band's clean estimate is `skip`·noisy + `out`·the network's output. */
  weights(level: number, sigma: number): { skip: number; out: number } {
    const size = this.sizes[level];
    return { skip: size ** 2 / (size ** 2 + sigma ** 2), out: (size * sigma) / Math.hypot(size, sigma) };
  }

  /** For each coefficient of a band: its neighbours, the coarser shape there, the finer band, and their noise. */
  features(bands: Bands, sigmas: readonly number[], level: number): Float32Array {
    const [band, finer] = [bands[level], bands[level - 1] ?? []];
    const isLast = level === bands.length - 1;
    const coarser = isLast ? [] : synthesise(bands.slice(level + 1), band.length);
    const coarserSigma = Math.max(0, ...sigmas.slice(level + 1));
    const size = this.sizes[level];
    const [own, fine] = [level, level - 1].map((one) => Math.hypot(this.sizes[one], sigmas[one]));
    const coarse = Math.hypot(3 * size, 2 * coarserSigma);
    const ratio = (a: number, b: number): number => clamp(Math.log(a / b), -6, 6) / 3 || 0;
    const shared = [
      ...[sigmas[level], coarserSigma].map((sigma) => ratio(sigma, size)),
      ratio(sigmas[level - 1], this.sizes[level - 1]),
      ...[level - 1, level + 1].map((one) => ratio(this.sizes[one], size)),
      Number(isLast),
    ];
    const features = new Float32Array(band.length * BAND_FEATURES);
    for (let k = 0; k < band.length; k++) {
      let at = k * BAND_FEATURES;
      for (let i = -3; i <= 3; i++) features[at++] = soften(band[k + i] / own);
      for (let i = -1; i <= 4; i++) features[at++] = soften((coarser[k + i] - coarser[k + i - 1]) / coarse);
      for (let i = 0; i < 6; i++) features[at++] = soften(finer[2 * k + i] / fine);
      for (const lively of this.liveliness[level]) features[at++] = lively[k];
      features.set(shared, at);
    }
    return features;
  }
}
