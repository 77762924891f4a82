import {
  hiddenState,
  SIMULATED_ROWS,
  type Simulator,
  settle,
  wander,
} from "../models/training/simulators.ts";
import type { Edit } from "../src/edits/registry.ts";
import { Random } from "../src/math/random.ts";
import { smoothstep } from "../src/math/vector.ts";

const noise = (carry: number, size: number, seed: number): Float64Array =>
  wander(carry, new Random(seed)).map((value) => size * value);

/** River flow from rain. Wet seasons bring more rain, and wet soil sheds more of it, sooner. */
const catchment: Simulator = (random) => {
  const wetness = hiddenState(random);
  return {
    drivers: (draws) => [wander(0.5, draws).map((value, row) => 8 * Math.max(0, value + 0.3 * wetness[row]))],
    target: ([rain], seed) => {
      const shed = rain.map((value, row) => value * (0.5 + 0.4 * wetness[row]));
      const flow = settle(shed, (row) => 0.55 + 0.15 * wetness[row]);
      return noise(0.8, 0.2, seed).map((value, row) => Math.max(0, 3 + wetness[row] + flow[row] + value));
    },
  };
};

/** Waiting time from arrivals. More staff are put on when demand is high. */
const queue: Simulator = (random) => {
  const staffing = hiddenState(random);
  return {
    drivers: (draws) => [
      wander(0.7, draws).map((value, row) => Math.max(0, 50 + 9 * value + 8 * staffing[row])),
    ],
    target: ([arrivals], seed) =>
      noise(0.3, 0.4, seed).map((value, row) =>
        Math.max(0, 2 + value + (8 * arrivals[row]) / (60 + 42 * staffing[row])),
      ),
  };
};

/** A wind farm's power from wind speed and air density. Turbines are serviced in calm spells. */
const windFarm: Simulator = (random) => {
  const running = hiddenState(random);
  return {
    drivers: (draws) => [
      wander(0.85, draws).map((value, row) => Math.max(0, 8 + 2 * value + running[row])),
      wander(0.9, draws).map((value) => 1.22 + 0.04 * value),
    ],
    target: ([wind, density], seed) =>
      noise(0.5, 2, seed).map((value, row) =>
        Math.max(
          0,
          value + 80 * density[row] * smoothstep((wind[row] - 2) / 14) * (0.62 + 0.38 * running[row]),
        ),
      ),
  };
};

/** A solar array's output from sunshine. Dry spells are both sunnier and dustier. */
const solar: Simulator = (random) => {
  const dryness = hiddenState(random);
  return {
    drivers: (draws) => [
      wander(0.6, draws).map((value, row) => Math.max(0, 500 + 160 * value + 120 * dryness[row])),
    ],
    target: ([sunshine], seed) =>
      noise(0.4, 3, seed).map((value, row) =>
        Math.max(0, value + 0.2 * sunshine[row] * (1 - sunshine[row] / 6000) * (0.65 - 0.35 * dryness[row])),
      ),
  };
};

/** Visits from advertising, whose effect lingers. More is spent when the public is receptive. */
const advertising: Simulator = (random) => {
  const mood = hiddenState(random);
  return {
    drivers: (draws) => [
      wander(0.4, draws).map((value, row) => 20 * Math.exp(0.6 * value + 0.4 * mood[row])),
    ],
    target: ([spend], seed) => {
      const awareness = settle(spend.map(Math.sqrt), () => 0.45);
      return noise(0.7, 8, seed).map(
        (value, row) => value + 300 + 40 * mood[row] + 45 * (1 + 0.7 * mood[row]) * awareness[row],
      );
    },
  };
};

/** Hospital admissions, two rows after cases. A milder strain spreads more. */
const epidemic: Simulator = (random) => {
  const mildness = hiddenState(random);
  return {
    drivers: (draws) => [
      wander(0.85, draws).map((value, row) => 1000 * Math.exp(0.35 * value + 0.4 * mildness[row])),
    ],
    target: ([cases], seed) =>
      noise(0.2, 0.06, seed).map(
        (value, row) => 10 + 0.05 * Math.exp(value - 0.8 * mildness[row]) * cases[Math.max(0, row - 2)],
      ),
  };
};

/** Kinds that the what-if network never trained on. The first three chose its design; the others only score it. */
export const VALIDATION: Record<string, Simulator> = { catchment, queue, "wind farm": windFarm };
export const HELD_OUT: Record<string, Simulator> = { solar, advertising, epidemic };

/** A file in which some rows of the drivers were changed, with what the target would truly have been. */
export interface Counterfactual {
  readonly drivers: readonly Float64Array[];
  readonly target: Float64Array;
  readonly edits: readonly Edit[];
  readonly first: number;
  readonly last: number;
  /** Given the drivers as edited. */
  truth(drivers: readonly Float64Array[]): Float64Array;
}

/** The first driver is raised or lowered for 48 rows. */
export function counterfactualOf(simulator: Simulator, random: Random): Counterfactual {
  const world = simulator(random);
  const [drivers, seed] = [world.drivers(random), random.integer(0, 1e9)];
  const from = random.integer(100, SIMULATED_ROWS - 148);
  const [mean, square] = [1, 2].map(
    (power) => drivers[0].reduce((total, value) => total + value ** power, 0) / SIMULATED_ROWS,
  );
  const by = random.pick([-1, 1]) * random.between(0.5, 1.2) * Math.sqrt(square - mean ** 2);
  return {
    drivers,
    target: world.target(drivers, seed),
    edits: [{ type: "offset", column: "driver 0", from, to: from + 47, by, reach: 0 }],
    first: from,
    last: from + 47,
    truth: (edited) => world.target(edited, seed),
  };
}

const RUN_ROWS = 128;
const TIME_STEP = 0.1;

/** Position and velocity of CaTSG's oscillator, (1 + at)·ẍ + 0.1·ẋ + x = 0, at each row of one run. */
function swing(growth: number, position: number, velocity: number): [number[], number[]] {
  const run: [number[], number[]] = [[], []];
  for (let step = 0, [x, v] = [position, velocity]; step < 10 * RUN_ROWS; step++) {
    if (step % 10 === 0) [run[0][step / 10], run[1][step / 10]] = [x, v];
    v -= ((TIME_STEP / 10) * (0.1 * v + x)) / (1 + (growth * step * TIME_STEP) / 10);
    x += (TIME_STEP / 10) * v;
  }
  return run;
}

/** Runs of the oscillator end to end, with the paper's ranges. One run of fast growth restarts from further out. */
export function oscillator(random: Random): Counterfactual {
  const runs = SIMULATED_ROWS / RUN_ROWS;
  const chosen = random.integer(1, runs - 1);
  const growths = Array.from({ length: runs }, (_, run) =>
    run === chosen ? random.between(0.6, 1) : random.between(0, 1),
  );
  const swings = growths.map((growth) => swing(growth, random.between(-2, 2), random.between(-1.5, 1.5)));
  const drivers = [0, 1].map((part) => Float64Array.from(swings.flatMap((run) => run[part])));
  const truth: Counterfactual["truth"] = ([x, v]) =>
    x.map(
      (_, row) =>
        -(0.1 * v[row] + x[row]) / (1 + growths[Math.floor(row / RUN_ROWS)] * (row % RUN_ROWS) * TIME_STEP),
    );
  const first = chosen * RUN_ROWS;
  const edits = swing(growths[chosen], random.between(2.2, 4), random.between(-2.5, -1)).flatMap(
    (values, part) =>
      values.map(
        (value, i): Edit => ({ type: "anchor", column: `driver ${part}`, at: first + i, value, reach: 0 }),
      ),
  );
  return { drivers, target: truth(drivers), edits, first, last: first + RUN_ROWS - 1, truth };
}
