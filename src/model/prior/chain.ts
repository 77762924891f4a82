import type { Matrix2 } from "../../math/matrix2.ts";

/**
 * A position and a velocity in continuous time, observed with noise:
 *
 *   dx = (v − reversion·x) dt + √jitter dW₁,   dv = −reversion·v dt + √drive dW₂,   y = x + √noise ε.
 *
 * With no reversion or jitter this is the linear-SDE paper's prior. Time is in the series' usual steps, and values
 * in units of `scale`.
 */
export interface Chain {
  readonly drive: number;
  readonly jitter: number;
  readonly reversion: number;
  readonly noise: number;
  readonly scale: number;
}

/** The variance of the first position and velocity: wide enough to say nothing. */
export const VAGUE = 100;

const FITTED = ["drive", "jitter", "reversion", "noise"] as const;
const LEAST = { drive: 1e-14, jitter: 1e-12, reversion: 1e-7, noise: 1e-10 };
const MOST = 10;
/** A smooth start and a rough one, since the likelihood often has a peak near each. */
const STARTS = [
  { drive: 1e-3, jitter: 1e-6, reversion: 1e-2, noise: 1e-2 },
  { drive: 1e-8, jitter: 1e-1, reversion: 5e-2, noise: 1e-1 },
];
const STRIDES = [20, 4, 1.6];

/** Over a gap, the next state is normal with mean `move`·state and covariance `spread`. */
export function transition(
  { drive, jitter, reversion }: Chain,
  gap: number,
): [move: Matrix2, spread: Matrix2] {
  const decay = Math.exp(-reversion * gap);
  const z = 2 * reversion * gap;
  // mₖ is the integral of uᵏ·exp(−zu) from 0 to 1; the closed form cancels badly for small z.
  const m2 = z < 0.01 ? 1 / 3 - z / 4 + (z * z) / 10 : (2 - decay ** 2 * (2 + z * (2 + z))) / z ** 3;
  const m1 = (z * m2 + decay ** 2) / 2;
  const m0 = z * m1 + decay ** 2;
  const cross = drive * gap ** 2 * m1;
  return [
    [decay, decay * gap, 0, decay],
    [drive * gap ** 3 * m2 + jitter * gap * m0, cross, cross, drive * gap * m0],
  ];
}

/** The chain under which `departures`, in standard units, are likeliest. Missing ones are passed over. */
export function fitChain(
  departures: Float64Array,
  elapsed: Float64Array,
): { chain: Chain; likelihood: number } {
  const times = elapsed.filter((_, row) => !Number.isNaN(departures[row]));
  const values = departures.filter((value) => !Number.isNaN(value));
  const scored = (chain: Chain) => ({ chain, likelihood: logLikelihood(chain, values, times) });
  const climbs = STARTS.map((start) => {
    let best = scored({ ...start, scale: 1 });
    for (const stride of STRIDES) {
      for (const name of [...FITTED, ...FITTED]) {
        for (const factor of [stride, 1 / stride]) {
          for (let next = best.chain[name] * factor; next >= LEAST[name] && next <= MOST; next *= factor) {
            const trial = scored({ ...best.chain, [name]: next });
            if (!(trial.likelihood > best.likelihood + 0.05)) break;
            best = trial;
          }
        }
      }
    }
    return best;
  });
  return climbs.reduce((best, climb) => (climb.likelihood > best.likelihood ? climb : best));
}

/** By Kalman's filter, up to a constant. The first two values only settle the vague start. */
function logLikelihood(chain: Chain, values: Float64Array, times: Float64Array): number {
  let [x, v, xx, xv, vv, total] = [0, 0, VAGUE, 0, VAGUE, 0];
  for (let i = 0; i < values.length; i++) {
    const [move, spread] = transition(chain, i > 0 ? times[i] - times[i - 1] : 0);
    const decay = move[0];
    const carry = move[1];
    x = decay * x + carry * v;
    v *= decay;
    xx = decay * decay * xx + 2 * decay * carry * xv + carry * carry * vv + spread[0];
    xv = decay * (decay * xv + carry * vv) + spread[1];
    vv = decay * decay * vv + spread[3];
    const variance = xx + chain.noise;
    const surprise = values[i] - x;
    if (i > 1) total -= (Math.log(variance) + surprise ** 2 / variance) / 2;
    x += (xx / variance) * surprise;
    v += (xv / variance) * surprise;
    vv -= (xv * xv) / variance;
    xv *= chain.noise / variance;
    xx *= chain.noise / variance;
  }
  return total;
}
