/** One sample on its way through the loop. */
export interface Trajectory {
  /** The free rows' departure from the prior's mean; changed in place. */
  readonly state: Float64Array;
  /** Corrects, in place, where the sample is heading. `remaining` falls from 1 to 0 over the loop. */
  readonly guide?: (estimate: Float64Array, remaining: number) => void;
  /** Corrects the state after a step, in place. `angle` is the noise level just reached. */
  readonly blend?: (state: Float64Array, estimate: Float64Array, remaining: number, angle: number) => void;
}

/** The velocity of each trajectory at the given noise level of each row. */
export type Velocities<Kind extends Trajectory> = (
  trajectories: readonly Kind[],
  angles: Float64Array,
) => Promise<Float64Array[]>;

/** Noise levels from pure noise (π/2) to none. Steps shorten towards the end, where detail is settled. */
export function noiseSchedule(steps: number): number[] {
  return Array.from({ length: steps + 1 }, (_, step) => (Math.PI / 2) * (1 - step / steps) ** 1.3);
}

/**
 * The reverse-diffusion loop: follows the probability-flow ODE down `schedule`, or up it to recover a
 * series' noise. Row i passes through `depths[i]` times each level, which is Diffusion Forcing's noise
 * level for each point.
 */
export async function integrate<Kind extends Trajectory>(
  velocities: Velocities<Kind>,
  trajectories: readonly Kind[],
  schedule: readonly number[],
  depths: Float64Array,
  /** Hears of each step, from 1, and of the noise levels that it reached. */
  onStep?: (step: number, angles: Float64Array) => void | Promise<void>,
): Promise<void> {
  const steps = schedule.length - 1;
  for (let step = 0; step < steps; step++) {
    const [from, to] = [schedule[step], schedule[step + 1]];
    const angles = depths.map((depth) => depth * from);
    const remaining = 1 - (step + 1) / steps;
    (await velocities(trajectories, angles)).forEach((velocity, index) => {
      const { state, guide, blend } = trajectories[index];
      if (to > from) {
        for (let i = 0; i < state.length; i++) state[i] += (to - from) * depths[i] * velocity[i];
        return;
      }
      const estimate = state.map((value, i) => value - angles[i] * velocity[i]);
      guide?.(estimate, remaining);
      for (let i = 0; i < state.length; i++) state[i] += (1 - to / from) * (estimate[i] - state[i]);
      blend?.(state, estimate, remaining, to);
    });
    await onStep?.(
      step + 1,
      depths.map((depth) => depth * to),
    );
  }
}

/** Each further run of this many rows waits one more pass before it starts down the schedule. */
const PYRAMID_ROWS = 32;

/** Diffusion Forcing's pyramid: the far future is still noisy while the near future is being settled. */
export async function integratePyramid<Kind extends Trajectory>(
  velocities: Velocities<Kind>,
  trajectories: readonly Kind[],
  schedule: readonly number[],
): Promise<void> {
  const [steps, rows] = [schedule.length - 1, trajectories[0].state];
  const anglesAt = (pass: number): Float64Array =>
    rows.map((_, row) => schedule[Math.min(steps, Math.max(0, pass - Math.floor(row / PYRAMID_ROWS)))]);
  for (let pass = 0; pass < steps + Math.floor((rows.length - 1) / PYRAMID_ROWS); pass++) {
    const [from, to] = [anglesAt(pass), anglesAt(pass + 1)];
    (await velocities(trajectories, from)).forEach((velocity, index) => {
      const { state } = trajectories[index];
      for (let i = 0; i < state.length; i++) state[i] += (to[i] - from[i]) * velocity[i];
    });
  }
}
