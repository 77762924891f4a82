import { rowsIn } from "../../data/spans.ts";
import { dotAt } from "../../math/banded.ts";
import { addScaled, bridgeGaps, extent, gather, mean, median, withoutRows } from "../../math/vector.ts";
import { bridgedBySeason } from "../link/whitening.ts";
import { findOutliers } from "../prior/outliers.ts";
import { posteriorOf } from "../prior/posterior.ts";
import { fitPrior, type Prior } from "../prior/prior.ts";
import type { Calendar } from "../prior/season.ts";

/** What is known at the moment of a forecast. Its calendar and prior run on over the rows to be forecast. */
export interface Lookback {
  /** Up to the last known row, with gaps and outliers bridged. */
  readonly values: Float64Array;
  readonly outliers: Int32Array;
  readonly horizon: number;
  readonly prior: Prior;
  /** The fitted seasons, the year's included, at past and future rows. */
  readonly season: Float64Array;
  readonly neverNegative: boolean;
}

/** What each point of a season has lately been. */
export interface Pattern {
  /** By tick, modulo the period. */
  readonly medians: Float64Array;
  /** The mean distance from that median. */
  readonly deviations: Float64Array;
  at(row: number): number;
}

/** `history` must end on a value. `calendar`, and `yearly` if given, cover it and the horizon. */
export function lookbackOf(history: Float64Array, calendar: Calendar, yearly?: Float64Array): Lookback {
  const outliers = findOutliers(history, calendar);
  const known = withoutRows(history, outliers);
  const padded = new Float64Array(calendar.ticks.length).fill(NaN);
  padded.set(known);
  const prior = fitPrior(padded, calendar, yearly);
  return {
    values: prior.periods.length > 0 ? bridgedBySeason(known, prior) : bridgeGaps(known),
    outliers,
    horizon: padded.length - known.length,
    prior,
    season: prior.profile.map((value, row) => value + (yearly?.[row] ?? 0)),
    neverNegative: extent(known)[0] >= 0,
  };
}

/** The prior's mean and standard deviation at each future row. */
export function priorForecast({ values, horizon, prior }: Lookback): {
  mean: Float64Array;
  spread: Float64Array;
} {
  const { baseline, filter, variance } = prior;
  const departures = baseline.map((usual, row) => values[row] - usual || 0);
  const rows = rowsIn({ first: values.length, last: values.length + horizon - 1 });
  if (prior.chain) {
    const posterior = posteriorOf(prior, rows);
    const mean = posterior.mean(departures);
    addScaled(mean, gather(baseline, rows), 1);
    return { mean, spread: posterior.variances().map(Math.sqrt) };
  }
  // The recursion is much quicker than the banded posterior, and gives the same for rows with nothing after them.
  const backwards = filter.subarray(1).toReversed();
  const order = backwards.length;
  const response = new Float64Array(order + horizon);
  const spread = new Float64Array(horizon);
  for (let lead = 0, power = 0; lead < horizon; lead++) {
    const row = values.length + lead;
    const reach = Math.min(order, row);
    departures[row] = -dotAt(backwards, order - reach, departures, row - reach, reach);
    response[order + lead] = lead === 0 ? 1 : -dotAt(backwards, 0, response, lead, order);
    power += response[order + lead] ** 2;
    spread[lead] = Math.sqrt(variance * power);
  }
  return { mean: Float64Array.from(rows, (row) => baseline[row] + departures[row]), spread };
}

/** The pattern of the latest few `cycles`. One cycle gives the seasonal naive forecast. */
export function latestPattern(
  { values, prior: { ticks } }: Lookback,
  period: number,
  cycles: number,
): Pattern {
  const slots = Array.from({ length: period }, (): number[] => []);
  for (let row = values.length - 1; row >= Math.max(0, values.length - (cycles + 1) * period); row--) {
    const slot = slots[ticks[row] % period];
    if (slot.length < cycles) slot.push(values[row]);
  }
  const medians = bridgeGaps(
    Float64Array.from(slots, (slot) => (slot.length > 1 ? median(slot) : (slot[0] ?? NaN))),
  );
  const deviations = medians.map(
    (middle, i) => mean(Float64Array.from(slots[i], (value) => Math.abs(value - middle))) || 0,
  );
  return { medians, deviations, at: (row) => medians[ticks[row] % period] };
}

/** The shortest season, and the longest that is a whole number of those; 1 where there is none. */
export function seasonLengths({ prior: { periods } }: Lookback): { short: number; long: number } {
  const short = periods[0] ?? 1;
  return { short, long: periods.findLast((period) => period % short === 0) ?? 1 };
}
