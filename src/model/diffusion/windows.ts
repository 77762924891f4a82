import { clamp, lowerBound } from "../../math/vector.ts";
import { CHANNELS, type Denoiser, WINDOW } from "../networks/denoiser.ts";
import type { ConstrainedPosterior } from "../prior/constrained-posterior.ts";
import type { WindowDescriber } from "./features.ts";

/** Known rows that a window should show on each side of the free ones. */
const MARGIN = 12;
/** Larger batches are no faster, and delay a cancellation. */
const MAX_BATCH = 32;
/** The network was trained down to this noise level. */
const LEAST_ANGLE = 0.02;

/** The first rows of windows that cover all the free rows of a stretch. */
export function layWindows(rows: Int32Array, length: number, overlap: number): number[] {
  const first = Math.max(0, rows[0] - MARGIN);
  const extent = Math.min(length, rows[rows.length - 1] + 1 + MARGIN) - first;
  if (extent <= WINDOW) {
    return [clamp(first - ((WINDOW - extent) >> 1), 0, Math.max(0, length - WINDOW))];
  }
  const gaps = Math.ceil((extent - WINDOW) / (WINDOW - overlap));
  const stride = overlap === 0 ? WINDOW : (extent - WINDOW) / gaps;
  return Array.from({ length: gaps + 1 }, (_, i) => first + Math.round(i * stride)).filter(
    (start) => rows[lowerBound(rows, start)] < start + WINDOW,
  );
}

/** Where windows overlap, each counts for less towards its edge. */
export function windowWeight(offset: number): number {
  return Math.min(offset + 0.5, WINDOW - offset - 0.5) ** 2;
}

/** The network's view of free rows of any length, through overlapping windows. */
export class Windows {
  private readonly starts: number[];
  private readonly partners?: Float32Array[];

  constructor(
    private readonly posterior: ConstrainedPosterior,
    private readonly describer: WindowDescriber,
    private readonly denoiser: Denoiser,
    overlap: number,
    /** Each window's view of the linked columns, by its first row. */
    describePartners?: (start: number) => Float32Array,
  ) {
    this.starts = layWindows(posterior.rows, posterior.prior.baseline.length, overlap);
    this.partners = describePartners && this.starts.map(describePartners);
  }

  /** Each window's side input, given the stretch with its free rows at their expected values. */
  describe(expected: Float64Array): Float32Array[] {
    return this.starts.map((start) => this.describer.describe(this.posterior, expected, start));
  }

  /** The velocity of each state's free rows, with `angles` the noise level of each. All windows go in one batch. */
  async velocities(
    trajectories: readonly { state: Float64Array; sides: readonly Float32Array[] }[],
    angles: Float64Array,
  ): Promise<Float64Array[]> {
    const count = trajectories.length * this.starts.length;
    const predictions = new Float32Array(count * WINDOW);
    for (let done = 0; done < count; done += MAX_BATCH) {
      const size = Math.min(MAX_BATCH, count - done);
      const state = new Float32Array(size * WINDOW);
      const angle = new Float32Array(size * WINDOW);
      const side = new Float32Array(size * CHANNELS.length * WINDOW);
      const partners = this.partners && new Float32Array(size * this.partners[0].length);
      for (let slot = 0; slot < size; slot++) {
        const trajectory = trajectories[Math.floor((done + slot) / this.starts.length)];
        const index = (done + slot) % this.starts.length;
        side.set(trajectory.sides[index], slot * CHANNELS.length * WINDOW);
        if (this.partners) partners?.set(this.partners[index], slot * this.partners[0].length);
        this.pack(
          trajectory.state,
          angles,
          this.starts[index],
          state.subarray(slot * WINDOW),
          angle.subarray(slot * WINDOW),
        );
      }
      predictions.set(await this.denoiser({ count: size, state, angle, side, partners }), done * WINDOW);
    }
    return trajectories.map((_, trajectory) =>
      this.stitch(predictions.subarray(trajectory * this.starts.length * WINDOW)),
    );
  }

  private pack(
    values: Float64Array,
    angles: Float64Array,
    start: number,
    state: Float32Array,
    angle: Float32Array,
  ): void {
    const { rows, spreads } = this.posterior;
    let next = lowerBound(rows, start);
    for (let offset = 0; offset < WINDOW; offset++) {
      // A known row borrows the noise level of a free row near it, as in training.
      angle[offset] = Math.max(LEAST_ANGLE, angles[Math.min(next, rows.length - 1)]);
      if (rows[next] !== start + offset) continue;
      if (spreads[next] > 0) state[offset] = values[next] / spreads[next];
      next++;
    }
  }

  /** WaveStitch's overlap consistency: windows share one state, and their predictions are merged at every step. */
  private stitch(predictions: Float32Array): Float64Array {
    const { rows, spreads } = this.posterior;
    const totals = new Float64Array(rows.length);
    const weights = new Float64Array(rows.length);
    this.starts.forEach((start, index) => {
      for (let i = lowerBound(rows, start); rows[i] < start + WINDOW; i++) {
        const offset = rows[i] - start;
        const weight = windowWeight(offset);
        totals[i] += weight * predictions[index * WINDOW + offset];
        weights[i] += weight;
      }
    });
    return totals.map((total, i) => (total / weights[i]) * spreads[i] || 0);
  }
}
