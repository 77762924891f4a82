// Whole numbers under linear ranges. HiGHS finds them in floating point, and whatever it says is checked in integers.
import type { Highs } from "highs";
import { InputError } from "../../errors.ts";

/** Null stands for no limit. */
interface Interval {
  readonly low: bigint | null;
  readonly high: bigint | null;
}

export interface Unknown extends Interval {
  /** It stays as near to this as it can, at this cost for each unit away. */
  readonly start: bigint;
  readonly cost: number;
  /** It is a multiple of this, and so are its start and its limits. */
  readonly step?: bigint;
}

/** The unknowns in `plus`, less those in `minus`, must come to a number in the interval. */
export interface Equation extends Interval {
  readonly plus: ArrayLike<number>;
  readonly minus?: ArrayLike<number>;
}

type Answer =
  | { readonly values: bigint[] }
  | {
      /** The equations that cannot hold together. */
      readonly clashing: number[];
      /** For each of them, a move that it needs at least if it is to end the clash alone. */
      readonly moves?: bigint[];
    };

export type IntegerSolver = (unknowns: readonly Unknown[], equations: readonly Equation[]) => Answer;

/** The limit of work is in steps and not in time, so that the answer is the same on any machine. */
const OPTIONS = {
  output_flag: false,
  simplex_iteration_limit: 2_000_000,
  mip_max_nodes: 2000,
  mip_rel_gap: 0.2,
};
/** A round is scaled so that no miss is larger than this, and leaves the next to mend its own error. */
const LARGEST_MISS = 100_000n;
/** A limit further off than this is left out of a round. */
const FAR = 1e9;
const MAX_ROUNDS = 12;
/** Makes whole numbers of weights whose denominators are up to 16. */
const DENOMINATOR = 720_720;

export class Undecided extends InputError {
  constructor() {
    super(
      "It is undecided whether these targets can all hold: the search reached its limit of work. Set fewer targets that cross, or give them more room.",
    );
  }
}

let loading: Promise<Highs> | undefined;

/** The solver throws Undecided where it finds neither values nor a proof that there are none. */
export async function loadIntegerSolver(): Promise<IntegerSolver> {
  // The package has one file of types for both its builds, which Node's resolution takes for the CommonJS one.
  loading ??= import("highs").then(({ default: load }) => (load as unknown as () => Promise<Highs>)());
  const highs = await loading.catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  return (unknowns, equations) => solve(highs, unknowns, equations);
}

function solve(highs: Highs, unknowns: readonly Unknown[], equations: readonly Equation[]): Answer {
  let values = unknowns.map((one) => within(one.start, one));
  let previous: bigint | undefined;
  let wasExact = false;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const sums = equations.map((one) => comesTo(one, values));
    const worst = sums.reduce((most, sum, k) => max(most, abs(within(sum, equations[k]) - sum)), 0n);
    if (worst === 0n) return { values };
    // Whole numbers are searched only once rounding has failed.
    const whole: boolean = wasExact || (previous !== undefined && 2n * worst > previous && worst < FAR);
    const fixed = equations.findIndex(
      (one, k) => one.plus.length + (one.minus?.length ?? 0) === 0 && within(sums[k], one) !== 0n,
    );
    if (fixed >= 0) return { clashing: [fixed], moves: [-within(0n, equations[fixed])] };
    const scale: number = whole ? 1 : Number(1n + worst / LARGEST_MISS);
    const { moves, ray } = roundOf(highs, { unknowns, equations, values, sums, scale, whole });
    if (moves) {
      values = values.map((value, i) => {
        const { step = 1n } = unknowns[i];
        return within(value + step * BigInt(Math.round((scale * moves[i]) / Number(step))), unknowns[i]);
      });
      [previous, wasExact] = [worst, scale === 1];
      continue;
    }
    const proof = ray && proofFrom(ray, unknowns, equations);
    if (proof) return proof;
    // Fractions would do, but no whole numbers. All in that search were small enough to be exact.
    if (whole) return { clashing: [...equations.keys()] };
    break;
  }
  throw new Undecided();
}

interface Round {
  readonly unknowns: readonly Unknown[];
  readonly equations: readonly Equation[];
  readonly values: readonly bigint[];
  readonly sums: readonly bigint[];
  readonly scale: number;
  readonly whole: boolean;
}

/** The least moves from `values`, in units of `scale`; or none, with weights that may show why. */
function roundOf(highs: Highs, round: Round): { moves?: number[]; ray?: ArrayLike<number> } {
  const { unknowns, equations, values, sums, scale, whole } = round;
  const room = (limit: bigint | null, from: bigint, sign: number): number => {
    const distance = limit === null ? Infinity : (sign * Number(limit - from)) / scale;
    return distance > FAR ? highs.infinity : distance;
  };
  const sizes = unknowns.map(({ step = 1n }) => (whole ? Number(step) : 1));
  const [starts, indices, weights] = [[0], [] as number[], [] as number[]];
  // Each unknown is a move up and a move down.
  for (const { plus, minus = [] } of equations) {
    for (const [some, sign] of [
      [plus, 1],
      [minus, -1],
    ] as const) {
      for (let i = 0; i < some.length; i++) {
        indices.push(2 * some[i], 2 * some[i] + 1);
        weights.push(sign * sizes[some[i]], -sign * sizes[some[i]]);
      }
    }
    starts.push(indices.length);
  }
  const size = { numCols: 2 * unknowns.length, numRows: equations.length };
  const { modelStatus, variableType } = highs.constants;
  const data = {
    ...size,
    colCost: unknowns.flatMap(({ cost }, i) => [cost * sizes[i], cost * sizes[i]]),
    colLower: new Float64Array(size.numCols),
    colUpper: unknowns.flatMap(({ low, high }, i) => [
      room(high, values[i], 1) / sizes[i],
      room(low, values[i], -1) / sizes[i],
    ]),
    rowLower: equations.map(({ low }, k) => -room(low, sums[k], -1)),
    rowUpper: equations.map(({ high }, k) => room(high, sums[k], 1)),
    matrix: { format: "csr" as const, ...size, starts, indices, values: weights },
    ...(whole && { integrality: new Int32Array(size.numCols).fill(variableType.integer) }),
  };
  return highs.withModel(data, (model) => {
    // Presolve would leave no ray.
    model.options.set({ ...OPTIONS, presolve: whole ? "on" : "off" });
    model.run();
    const status = model.getModelStatus();
    if (status === modelStatus.infeasible) return { ray: whole ? undefined : model.getDualRay()?.values };
    if (status !== modelStatus.optimal && !(whole && model.info.get("primal_solution_status") === 2))
      throw new Undecided();
    const { colValue } = model.getSolution();
    return { moves: unknowns.map((_, i) => sizes[i] * (colValue[2 * i] - colValue[2 * i + 1])) };
  });
}

/** Farkas: with these weights the equations ask for more than the unknowns' limits allow. Null if that is not so. */
function proofFrom(
  ray: ArrayLike<number>,
  unknowns: readonly Unknown[],
  equations: readonly Equation[],
): Answer | null {
  const rough = Array.from(ray);
  const largest = rough.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);
  if (largest === 0) return null;
  for (const sign of [1, -1]) {
    const weights = rough.map((weight) => BigInt(Math.round((sign * DENOMINATOR * weight) / largest)));
    const pulls = unknowns.map(() => 0n);
    equations.forEach(({ plus, minus = [] }, k) => {
      for (let i = 0; i < plus.length; i++) pulls[plus[i]] += weights[k];
      for (let i = 0; i < minus.length; i++) pulls[minus[i]] -= weights[k];
    });
    const [allowed, negatedAsk] = [
      mostOf(pulls, unknowns),
      mostOf(
        weights.map((weight) => -weight),
        equations,
      ),
    ];
    if (allowed === null || negatedAsk === null || -negatedAsk <= allowed) continue;
    const gap = -negatedAsk - allowed;
    const clashing = [...weights.keys()].filter((k) => weights[k] !== 0n);
    return { clashing, moves: clashing.map((k) => -(gap + abs(weights[k]) - 1n) / weights[k]) };
  }
  return null;
}

/** The most that a weighted sum of numbers in these intervals can be; null if there is no limit. */
function mostOf(weights: readonly bigint[], intervals: readonly Interval[]): bigint | null {
  let most = 0n;
  for (const [i, weight] of weights.entries()) {
    if (weight === 0n) continue;
    const end = weight > 0n ? intervals[i].high : intervals[i].low;
    if (end === null) return null;
    most += weight * end;
  }
  return most;
}

/** What an equation comes to at some values of the unknowns. */
export function comesTo(
  { plus, minus = [] }: Pick<Equation, "plus" | "minus">,
  values: readonly bigint[],
): bigint {
  let sum = 0n;
  for (let i = 0; i < plus.length; i++) sum += values[plus[i]];
  for (let i = 0; i < minus.length; i++) sum -= values[minus[i]];
  return sum;
}

export function within(value: bigint, { low, high }: Interval): bigint {
  return low !== null && value < low ? low : high !== null && value > high ? high : value;
}

const abs = (value: bigint): bigint => (value < 0n ? -value : value);
const max = (a: bigint, b: bigint): bigint => (a > b ? a : b);

/** Whole numbers can leave holes in a range. Up to this many units are searched on either side of one. */
const WIDEST_HOLE = 10n ** 9n;

/** The nearest to `wanted` that some unknowns can come to under equations that do not clash. */
export function nearestSum(
  solver: IntegerSolver,
  unknowns: readonly Unknown[],
  equations: readonly Equation[],
  plus: ArrayLike<number>,
  wanted: bigint,
): bigint {
  const at = (low: bigint | null, high = low): Answer =>
    solver(unknowns, [{ plus, low, high }, ...equations]);
  for (let [sum, round] = [wanted, 0]; round < 4 * MAX_ROUNDS; round++) {
    const answer = at(sum);
    if ("values" in answer) return sum;
    if (answer.moves && answer.clashing[0] === 0) sum += answer.moves[0];
    else {
      for (let away = 1n; away <= WIDEST_HOLE; away *= 2n) {
        const near = at(sum - away, sum + away);
        if ("values" in near) return comesTo({ plus }, near.values);
      }
      break;
    }
  }
  throw new Undecided();
}
