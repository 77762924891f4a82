import { clamp, lowerBound, mean, minus } from "../../math/vector.ts";
import { CHANNELS, type Denoiser, WINDOW } from "../networks/denoiser.ts";
import type { ConstrainedPosterior } from "../prior/constrained-posterior.ts";
import type { WindowDescriber } from "./features.ts";
import type { Settings } from "./settings.ts";
import { type Pieces, type Share, StitchLoss } from "./stitch-loss.ts";

/** Known rows that a window should show on each side of the free ones. */
const MARGIN = 12;
/** Larger batches are no faster, and delay a cancellation. */
const MAX_BATCH = 32;
/** The network was trained down to this noise level. */
const LEAST_ANGLE = 0.02;
const VOLATILITY = CHANNELS.indexOf("volatility") * WINDOW;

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

interface Run {
  readonly state: Float64Array;
  readonly sides: readonly Float32Array[];
}

/** How each window's own state stood to its run's at the last noise levels, and how fast they were parting. */
interface Apart {
  readonly angles: Float64Array;
  readonly offsets: Pieces;
  readonly drifts: Pieces;
}

/** The network's view of free rows of any length, through overlapping windows. */
export class Windows {
  private readonly starts: number[];
  private readonly shares: Share[];
  private readonly partners?: Float32Array[];
  private readonly loss?: StitchLoss;
  /** By each run's state, which the loop changes in place. */
  private readonly apart = new WeakMap<Float64Array, Apart>();

  constructor(
    private readonly posterior: ConstrainedPosterior,
    private readonly describer: WindowDescriber,
    private readonly denoiser: Denoiser,
    { overlap, stitching }: Pick<Settings, "overlap" | "stitching">,
    /** Each window's view of the linked columns, by its first row. */
    describePartners?: (start: number) => Float32Array,
  ) {
    const { rows, prior } = posterior;
    this.starts = layWindows(rows, prior.baseline.length, overlap);
    this.shares = this.starts.map((start) => ({
      first: lowerBound(rows, start),
      end: lowerBound(rows, start + WINDOW),
    }));
    this.partners = describePartners && this.starts.map(describePartners);
    if (stitching === "loss" && this.starts.length > 1) this.loss = new StitchLoss(posterior, this.shares);
  }

  /** Each window's side input, given the stretch with its free rows at their expected values. */
  describe(expected: Float64Array): Float32Array[] {
    const sides = this.starts.map((start) => this.describer.describe(this.posterior, expected, start));
    lendVolatility(sides);
    return sides;
  }

  /**
   * The velocity of each state's free rows, with `angles` the noise level of each. All windows go in one batch.
   * Under the stitch loss each window has a state of its own, kept here as an offset from the run's. The run heads
   * for the weighted mean of the windows, and whatever else moves it moves them all.
   */
  async velocities(runs: readonly Run[], angles: Float64Array): Promise<Float64Array[]> {
    const offsets = runs.map(({ state }) => this.offsetsAt(state, angles));
    const states = runs.map(({ state }, run) =>
      this.cut(state).map((piece, index) => piece.map((value, i) => value + offsets[run][index][i])),
    );
    return (await this.predict(runs, states, angles)).map((own, run) => {
      const offset = this.merge(offsets[run]);
      const velocity = this.merge(own).map((value, i) =>
        angles[i] > 0 ? value - offset[i] / angles[i] : value,
      );
      const drifts = this.cut(velocity).map((piece, index) => minus(own[index], piece));
      this.apart.set(runs[run].state, { angles: angles.slice(), offsets: offsets[run], drifts });
      return velocity;
    });
  }

  /** Takes each window through the step that its run has just made, and then down the stitch loss. */
  private offsetsAt(state: Float64Array, angles: Float64Array): Pieces {
    const last = this.apart.get(state);
    // On the way up the schedule there is one series, whose one noise is sought.
    if (!this.loss || !last || angles.some((angle, i) => angle > last.angles[i]))
      return this.cut(new Float64Array(state.length));
    const steps = this.cut(minus(angles, last.angles));
    return this.loss.descend(
      last.offsets.map((piece, index) =>
        piece.map((value, i) => value + steps[index][i] * last.drifts[index][i]),
      ),
    );
  }

  /** Each window's velocity at its own state, for each run. */
  private async predict(
    runs: readonly Run[],
    states: readonly Pieces[],
    angles: Float64Array,
  ): Promise<Pieces[]> {
    const count = runs.length * this.starts.length;
    const predictions = new Float32Array(count * WINDOW);
    for (let done = 0; done < count; done += MAX_BATCH) {
      const size = Math.min(MAX_BATCH, count - done);
      const state = new Float32Array(size * WINDOW);
      const angle = new Float32Array(size * WINDOW);
      const side = new Float32Array(size * CHANNELS.length * WINDOW);
      const partners = this.partners && new Float32Array(size * this.partners[0].length);
      for (let slot = 0; slot < size; slot++) {
        const run = Math.floor((done + slot) / this.starts.length);
        const index = (done + slot) % this.starts.length;
        side.set(runs[run].sides[index], slot * CHANNELS.length * WINDOW);
        if (this.partners) partners?.set(this.partners[index], slot * this.partners[0].length);
        this.pack(
          states[run][index],
          angles,
          index,
          state.subarray(slot * WINDOW),
          angle.subarray(slot * WINDOW),
        );
      }
      predictions.set(await this.denoiser({ count: size, state, angle, side, partners }), done * WINDOW);
    }
    return runs.map((_, run) =>
      this.starts.map((_, index) =>
        this.unpack(predictions.subarray((run * this.starts.length + index) * WINDOW), index),
      ),
    );
  }

  private pack(
    piece: Float64Array,
    angles: Float64Array,
    index: number,
    state: Float32Array,
    angle: Float32Array,
  ): void {
    const { rows, spreads } = this.posterior;
    const { first } = this.shares[index];
    let next = first;
    for (let offset = 0; offset < WINDOW; offset++) {
      // A known row borrows the noise level of a free row near it, as in training.
      angle[offset] = Math.max(LEAST_ANGLE, angles[Math.min(next, rows.length - 1)]);
      if (rows[next] !== this.starts[index] + offset) continue;
      if (spreads[next] > 0) state[offset] = piece[next - first] / spreads[next];
      next++;
    }
  }

  private unpack(prediction: Float32Array, index: number): Float64Array {
    const { rows, spreads } = this.posterior;
    const { first, end } = this.shares[index];
    return spreads
      .slice(first, end)
      .map((spread, i) => spread * prediction[rows[first + i] - this.starts[index]] || 0);
  }

  private cut(values: Float64Array): Pieces {
    return this.shares.map(({ first, end }) => values.subarray(first, end));
  }

  /** The weighted mean of the windows at each free row. */
  private merge(pieces: Pieces): Float64Array {
    const { rows } = this.posterior;
    const totals = new Float64Array(rows.length);
    const weights = new Float64Array(rows.length);
    this.shares.forEach(({ first, end }, index) => {
      for (let i = first; i < end; i++) {
        const weight = windowWeight(rows[i] - this.starts[index]);
        totals[i] += weight * pieces[index][i - first];
        weights[i] += weight;
      }
    });
    return totals.map((total, i) => total / weights[i] || 0);
  }
}

/**
 * Deep in a long gap a window has no known rows near it, and its volatility is left at exactly zero. The network never
 * met that in training, and reads it as lively: the middle of a take of rain would be twice as rough as its ends.
 * Such windows take the mean of the others.
 */
function lendVolatility(sides: readonly Float32Array[]): void {
  const measured = Float64Array.from(sides, (side) => side[VOLATILITY] || NaN);
  for (const side of sides.filter((side) => side[VOLATILITY] === 0))
    side.fill(mean(measured) || 0, VOLATILITY, VOLATILITY + WINDOW);
}
