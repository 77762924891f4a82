import {
  applied,
  IDENTITY,
  inverse,
  type Matrix2,
  plus,
  root,
  times,
  transposed,
  type Vector2,
} from "../../math/matrix2.ts";
import type { Random } from "../../math/random.ts";
import { type Perceptron, soften } from "../networks/networks.ts";
import { type Chain, transition, VAGUE } from "../prior/chain.ts";

/** Rows before the next that the network sees. */
const SEEN = 12;
/** A message says nothing of velocity unless later rows stand behind it. */
export const LOOK_AHEAD = 6;

/** exp(−½xᵀJx + hᵀx): all that a row and those after it say about its state. */
export interface Message {
  readonly precision: Matrix2;
  readonly pull: Vector2;
}

/** Channels observed together at uneven times. Each has its own copy of the chain. */
export interface UnevenSeries {
  readonly chain: Chain;
  /** Of the past rows, then of the future ones and LOOK_AHEAD more. */
  readonly times: Float64Array;
  /** For each channel, its past. */
  readonly past: readonly Float64Array[];
}

/** The backward sweep over rows `from` on. Precisions do not depend on the values, so zeros will do for those. */
export function messagesOf(
  chain: Chain,
  times: Float64Array,
  from: number,
  values: ArrayLike<number>,
): Message[] {
  const messages: Message[] = [];
  let later: Message = { precision: [0, 0, 0, 0], pull: [0, 0] };
  for (let row = times.length - 1; row >= from; row--) {
    const precision = plus(later.precision, [1 / chain.noise, 0, 0, 0]);
    const pull: Vector2 = [later.pull[0] + (values[row - from] ?? 0) / chain.noise, later.pull[1]];
    messages[row - from] = { precision, pull };
    const [move, spread] = transition(chain, times[row] - times[row - 1]);
    const back = timesAll(transposed(move), inverse(plus(IDENTITY, timesAll(precision, spread))));
    later = { precision: timesAll(back, precision, move), pull: applied(back, pull) };
  }
  return messages;
}

function timesAll(...matrices: Matrix2[]): Matrix2 {
  return matrices.reduce(times);
}

/** The next state, given this one and the next row's message. */
function stepped(
  chain: Chain,
  gap: number,
  state: Vector2,
  { precision, pull }: Message,
  noise: Vector2,
): Vector2 {
  const [move, spread] = transition(chain, gap);
  const gain = inverse(plus(IDENTITY, times(spread, precision)));
  const expected = applied(gain, applied(spread, pull, applied(move, state)));
  return applied(root(times(gain, spread)), noise, expected);
}

/** Kalman's estimate of the state at the last of some rows. */
function lastState(chain: Chain, at: Float64Array, values: Float64Array): Vector2 {
  let state: Vector2 = [values[0], 0];
  let doubt: Matrix2 = [VAGUE, 0, 0, 1];
  values.forEach((value, row) => {
    const [move, spread] = transition(chain, row > 0 ? at[row] - at[row - 1] : 0);
    const [guess, wide] = [applied(move, state), plus(timesAll(move, doubt, transposed(move)), spread)];
    const gain = [wide[0], wide[2]].map((share) => share / (wide[0] + chain.noise));
    state = [guess[0] + gain[0] * (value - guess[0]), guess[1] + gain[1] * (value - guess[0])];
    doubt = times([1 - gain[0], 0, -gain[1], 1], wide);
  });
  return state;
}

/** One path on its way into the future. */
export interface Path {
  /** For each channel: its past, then the positions drawn so far. */
  readonly positions: number[][];
  states: Vector2[];
}

export function startPath({ chain, times: at, past }: UnevenSeries): Path {
  return {
    positions: past.map((values) => [...values]),
    states: past.map((values) => lastState(chain, at, values)),
  };
}

/** What the network is told in order to predict the message at `row`. Values are measured from their usual level. */
export function featuresOf({ positions, states }: Path, at: Float64Array, row: number): number[] {
  const now = positions[0].length - 1;
  const earlier = Array.from({ length: SEEN }, (_, back) => Math.max(0, now - Math.round(back ** 1.3)));
  return [
    Math.log(at[row] - at[now] + 0.05),
    Math.log(at[row + 2] - at[row] + 0.05),
    ...earlier.slice(1).map((one) => Math.log1p(at[now] - at[one]) - 2),
    ...positions.flatMap((values, channel) => {
      const [position, velocity] = states[channel];
      return [position, 3 * velocity, ...earlier.map((one) => values[one] - position)].map(soften);
    }),
  ];
}

export function advance(
  path: Path,
  uneven: UnevenSeries,
  row: number,
  messages: readonly Message[],
  noise: () => number,
): void {
  const gap = uneven.times[row] - uneven.times[row - 1];
  path.states = path.states.map((state, channel) =>
    stepped(uneven.chain, gap, state, messages[channel], [noise(), noise()]),
  );
  path.states.forEach(([position], channel) => {
    path.positions[channel].push(position);
  });
}

/**
 * The linear-SDE paper's AR-MSE: the network predicts the mean of the next backward message from the states so far,
 * the chain draws one step under it, and so on. Returns the future positions of each path's channels.
 */
export async function rollPaths(
  network: Perceptron,
  uneven: UnevenSeries,
  count: number,
  random: Random,
): Promise<number[][][]> {
  const now = uneven.past[0].length;
  const precisions = messagesOf(uneven.chain, uneven.times, now, []).map(({ precision }) => precision);
  const start = startPath(uneven);
  const paths = Array.from({ length: count }, (): Path => structuredClone(start));
  for (let row = now; row < uneven.times.length - LOOK_AHEAD; row++) {
    const features = Float32Array.from(paths.flatMap((path) => featuresOf(path, uneven.times, row)));
    const outputs = await network({ count, features });
    const precision = precisions[row - now];
    paths.forEach((path, index) => {
      const messages = path.states.map(([position], channel): Message => {
        const at = 2 * (index * uneven.past.length + channel);
        return { precision, pull: applied(precision, [position + outputs[at], outputs[at + 1]]) };
      });
      advance(path, uneven, row, messages, () => random.normal());
    });
  }
  return paths.map(({ positions }) => positions.map((values) => values.slice(now)));
}
