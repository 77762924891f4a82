import { Random } from "../../src/math/random.ts";
import { clamp } from "../../src/math/vector.ts";

export const SIMULATED_ROWS = 1536;

/** A system whose hidden state bends both its drivers and its answer to them. Rules and hidden states are fixed. */
interface World {
  drivers(random: Random): Float64Array[];
  /** The same seed gives the same noise, so two calls make a factual and its true counterfactual. */
  target(drivers: readonly Float64Array[], seed: number): Float64Array;
}

export type Simulator = (random: Random) => World;

/** A hidden state from −1 to 1 that holds for a few hundred rows, then jumps or glides to another. */
export function hiddenState(random: Random): Float64Array {
  const state = new Float64Array(SIMULATED_ROWS);
  const pace = random.pick([1, 0.05, 0.015]);
  for (let row = 0, level = 0; row < state.length; ) {
    const [aim, end] = [random.between(-1, 1), row + random.integer(150, 500)];
    for (; row < Math.min(end, state.length); row++) {
      level += (row === 0 ? 1 : pace) * (aim - level);
      state[row] = level;
    }
  }
  return state;
}

/** Noise of variance 1 in which `carry` of each row lasts into the next. */
export function wander(carry: number, random: Random): Float64Array {
  let value = random.normal();
  return new Float64Array(SIMULATED_ROWS).map(() => {
    value = carry * value + Math.sqrt(1 - carry ** 2) * random.normal();
    return value;
  });
}

/** A store that moves `pace(row)` of the way to its input in each row. */
export function settle(inputs: Float64Array, pace: (row: number) => number): Float64Array {
  let stored = inputs[0];
  return inputs.map((input, row) => {
    stored += clamp(pace(row), 0.02, 1) * (input - stored);
    return stored;
  });
}

/** In some worlds the hidden state does nothing, so that the network learns when to leave well alone. */
const strengthOf = (random: Random): number => (random.chance(0.25) ? 0 : random.between(0.3, 1));
const noiseOf = (random: Random, size: number): ((seed: number) => Float64Array) => {
  const [carry, scale] = [random.pick([0, 0.5, 0.8, 0.95]), size * Math.exp(random.between(-3, 0.7))];
  return (seed) => wander(carry, new Random(seed)).map((value) => scale * value);
};

const filter: Simulator = (random) => {
  const [state, other, strength] = [hiddenState(random), hiddenState(random), strengthOf(random)];
  const [carry, pace, delay] = [
    random.between(0, 0.97),
    random.pick([1, 1, 0.6, 0.3]),
    random.pick([0, 0, 1, 3]),
  ];
  const [shift, offset, slowing] = [random.normal(), random.normal(), random.pick([0, 0, 0.8])];
  const gains = Array.from({ length: random.integer(1, 4) }, () => random.normal());
  const [spiky, noise] = [random.chance(0.3), noiseOf(random, Math.hypot(...gains))];
  return {
    drivers: (draws) =>
      gains.map(() =>
        wander(carry, draws).map(
          (value, row) => (spiky ? Math.max(0, value - 0.7) * 3 : value) + shift * state[row],
        ),
      ),
    target: (drivers, seed) => {
      const push = state.map(
        (hidden, row) =>
          Math.exp(1.2 * strength * hidden) *
          gains.reduce((total, gain, i) => total + gain * drivers[i][Math.max(0, row - delay)], 0),
      );
      const answer = settle(push, (row) => pace * Math.exp(slowing * strength * other[row]));
      return noise(seed).map((value, row) => value + answer[row] + offset * state[row]);
    },
  };
};

/** Heating load, where hidden occupancy follows the weather and opens the windows. */
const building: Simulator = (random) => {
  const [state, strength, noise] = [hiddenState(random), strengthOf(random), noiseOf(random, 3)];
  const [carry, pace] = [random.between(0.8, 0.98), random.between(0.2, 1)];
  return {
    drivers: (draws) => [wander(carry, draws).map((value, row) => 6 + 4 * value + 3 * state[row])],
    target: ([outside], seed) => {
      const loss = outside.map((value, row) => Math.max(0, 18 - value) * (1 + 0.8 * strength * state[row]));
      const load = settle(loss, () => pace);
      return noise(seed).map((value, row) => Math.max(0, 8 + load[row] + value));
    },
  };
};

/** Sales, where the seller charges more when hidden demand is strong and buyers care less. */
const pricing: Simulator = (random) => {
  const [state, strength, noise] = [hiddenState(random), strengthOf(random), noiseOf(random, 0.2)];
  const [carry, elasticity] = [random.between(0, 0.9), random.between(0.7, 2.5)];
  return {
    drivers: (draws) => [
      wander(carry, draws).map((value, row) => 10 * Math.exp(0.12 * value + 0.15 * state[row])),
    ],
    target: ([price], seed) =>
      noise(seed).map(
        (value, row) =>
          200 *
          Math.exp(value + 0.5 * state[row]) *
          (price[row] / 10) ** (-elasticity * (1 - 0.85 * strength * state[row])),
      ),
  };
};

/** A saturating dose, raised when a hidden tolerance is high. */
const dosing: Simulator = (random) => {
  const [state, strength, noise] = [hiddenState(random), strengthOf(random), noiseOf(random, 0.5)];
  const [carry, pace] = [random.between(0.3, 0.95), random.between(0.3, 1)];
  return {
    drivers: (draws) => [wander(carry, draws).map((value, row) => Math.exp(0.5 * value + 0.4 * state[row]))],
    target: ([dose], seed) => {
      const level = settle(dose, () => pace);
      return noise(seed).map(
        (value, row) =>
          value + state[row] - (6 * (1 - 0.8 * strength * state[row]) * level[row]) / (1.5 + level[row]),
      );
    },
  };
};

/** The what-if network learns from these alone; bench/worlds.ts has those that it is scored on. */
export const TRAINING_SIMULATORS: readonly Simulator[] = [filter, filter, filter, building, pricing, dosing];
