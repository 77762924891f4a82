import { denseSolver } from "../../math/dense.ts";
import { addScaled, clamp, dot, lowerBound, minus, smoothstep, sum } from "../../math/vector.ts";
import { posteriorOf } from "./posterior.ts";
import type { Prior } from "./prior.ts";

/** Fewer points than this fit some other time of day whatever they are. */
export const LEAST_POINTS = 4;
/** The chance, before the points are seen, that they mean another timing. */
const CHANCE = 0.1;
/** The degrees of freedom of the points' misfit. Heavy tails keep one odd point from deciding. */
const TAILS = 10;
const LEAST_WEIGHT = 0.02;
const MOST_LAGS = 48;

/** A blend of time warps, the likeliest first. Each has, for some rows, the row whose place in the season it takes. */
export interface Retiming {
  readonly rows: Int32Array;
  readonly warps: readonly { readonly weight: number; readonly sources: Int32Array }[];
}

/**
 * Points that trace a season's shape at another time, such as a peak three hours late, mean that the whole shape
 * moves. `open` are the rows that may, `points` among them, and `most` is the share of half a season by which. Weighing
 * all lags by their evidence keeps the result from jumping as a point is dragged. Null where the timing stays.
 */
export function retimingFor(
  prior: Prior,
  values: Float64Array,
  open: Int32Array,
  points: readonly { row: number; value: number }[],
  most: number,
): Retiming | null {
  const { baseline, periods } = prior;
  const [period] = periods;
  if (!period || points.length < LEAST_POINTS) return null;
  const [first, last] = [points[0].row, points[points.length - 1].row];
  if (last - first > 2 * period || last - first < period / 3) return null;

  const posterior = posteriorOf(prior, open);
  const places = points.map(({ row }) => lowerBound(open, row));
  const expected = posterior.mean(minus(values, baseline));
  const solve = denseSolver(
    places.map((place) => {
      const column = posterior.covarianceTimes(Float64Array.from(open, (_, i) => Number(i === place)));
      return Float64Array.from(places, (other) => column[other]);
    }),
  );
  const ones = new Float64Array(points.length).fill(1);
  const level = solve(ones);
  const within = (row: number, lag: number): number => {
    const source = row + lag;
    return clamp(
      source + (source < 0 ? period : source >= values.length ? -period : 0),
      0,
      values.length - 1,
    );
  };
  // Their common level says nothing of timing, so it is left out of the misfit.
  const evidenceFor = (lag: number): number => {
    const misses = Float64Array.from(
      points,
      ({ row, value }, i) => value - baseline[within(row, lag)] - expected[places[i]],
    );
    const misfit = dot(misses, solve(misses)) - dot(misses, level) ** 2 / dot(ones, level);
    return (1 + misfit / TAILS) ** (-(TAILS + points.length - 1) / 2);
  };
  const stride = Math.ceil(period / MOST_LAGS);
  const reach = Math.floor((most * period) / 2 / stride);
  const lags = Array.from({ length: 2 * reach + 1 }, (_, i) => (i - reach) * stride);
  const weights = lags.map((lag) => evidenceFor(lag) * (lag === 0 ? 1 - CHANCE : CHANCE / lags.length));
  const total = sum(weights);
  const likely = lags
    .map((lag, i) => ({ lag, weight: weights[i] / total - LEAST_WEIGHT }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight);
  if (likely.every(({ lag }) => lag === 0)) return null;

  const [before, after] = [open[0] - 1, open[open.length - 1] + 1];
  const taper = (row: number): number =>
    smoothstep(
      Math.min(
        (row - before) / Math.max(1, first - before - period / 8),
        (after - row) / Math.max(1, after - last - period / 8),
      ),
    );
  const kept = sum(likely.map(({ weight }) => weight));
  return {
    rows: open,
    warps: likely.map(({ lag, weight }) => ({
      weight: weight / kept,
      sources: open.map((row) => within(row, Math.round(lag * taper(row)))),
    })),
  };
}

/** The retimed rows of some values, whose first is row `offset` of the prior's. */
export function retimed({ rows, warps }: Retiming, values: Float64Array, offset = 0): Float64Array {
  const blend = new Float64Array(rows.length);
  for (const { weight, sources } of warps)
    addScaled(
      blend,
      Float64Array.from(sources, (row) => values[clamp(row - offset, 0, values.length - 1)]),
      weight,
    );
  const result = values.slice();
  rows.forEach((row, i) => {
    result[row - offset] = blend[i];
  });
  return result;
}

export function retimedPrior(retiming: Retiming, prior: Prior): Prior {
  const ticks = prior.ticks.slice();
  retiming.rows.forEach((row, i) => {
    ticks[row] = prior.ticks[retiming.warps[0].sources[i]];
  });
  return {
    ...prior,
    ticks,
    baseline: retimed(retiming, prior.baseline),
    profile: retimed(retiming, prior.profile),
  };
}
