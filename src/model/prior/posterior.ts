import type { Random } from "../../math/random.ts";
import { bridgeGaps, gather, lowerBound, rowsWhere, sum, withoutRows, withRows } from "../../math/vector.ts";
import type { Autoregression } from "./autoregression.ts";
import { BandedPosterior } from "./banded-posterior.ts";
import { ChainPosterior } from "./chain-posterior.ts";
import type { Prior } from "./prior.ts";
import { isEven, slotsOf, spreadOut } from "./timeline.ts";

/** The exact Gaussian distribution of the free rows, given every other row. Vectors follow the order of `rows`. */
export interface Posterior {
  readonly rows: Int32Array;
  /** The expected free rows, given all rows as departures from their baseline. The free ones are ignored. */
  mean(departures: Float64Array): Float64Array;
  /** Σ·vector */
  covarianceTimes(vector: Float64Array): Float64Array;
  variances(): Float64Array;
  /** A draw of mean zero and covariance Σ. */
  noise(random: Random): Float64Array;
}

/** `elapsed` is the time at every row, free or not; by default, at those of the prior's own stretch. */
export function posteriorOf(prior: Prior, rows: Int32Array, elapsed = prior.elapsed): Posterior {
  if (prior.chain) return new ChainPosterior(prior.chain, elapsed, rows);
  if (isEven(elapsed) || rows.length === 0) return new BandedPosterior(prior, elapsed.length, rows);
  return acrossAbsentRows(prior, slotsOf(elapsed), rows);
}

/** Times that the file skips are free rows too, which nobody asks about. Far from `rows` a straight line will do. */
function acrossAbsentRows(model: Autoregression, slots: Int32Array, rows: Int32Array): Posterior {
  const order = model.filter.length - 1;
  const length = slots[slots.length - 1] + 1;
  const open = new Uint8Array(length);
  let done = 0;
  for (const row of rows) {
    const [from, to] = [Math.max(done, row - order), Math.min(slots.length - 1, row + order)];
    for (let near = from; near < to; near++) open.fill(1, slots[near] + 1, slots[near + 1]);
    open[slots[row]] = 1;
    done = to;
  }
  const free = rowsWhere(length, (slot) => open[slot] === 1);
  const asked = rows.map((row) => lowerBound(free, slots[row]));
  const all = new BandedPosterior(model, length, free);
  return {
    rows,
    mean: (departures) =>
      gather(all.mean(bridgeGaps(spreadOut(withoutRows(departures, rows), slots))), asked),
    covarianceTimes: (vector) =>
      gather(all.covarianceTimes(withRows(new Float64Array(free.length), asked, vector)), asked),
    variances: () => gather(all.variances(), asked),
    noise: (random) => gather(all.noise(random), asked),
  };
}

/** A random walk has no level of its own, so if every row is free the first is held for the rest to hang from. */
export function identifiableRows(prior: Prior, rows: Int32Array, length: number): Int32Array {
  const walks = prior.chain !== null || Math.abs(sum(prior.filter)) < 1e-9;
  return walks && rows.length === length ? rows.subarray(1) : rows;
}
