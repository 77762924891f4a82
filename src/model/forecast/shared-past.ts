// Takes of many series that relive the same stretches of the past, so that they rise and fall together as they did then.

import type { TimeAxis } from "../../data/series.ts";
import { dotAt } from "../../math/banded.ts";
import type { Random } from "../../math/random.ts";
import { mean } from "../../math/vector.ts";
import { calendarOf } from "../prior/calendar.ts";
import { type Lookback, priorForecast } from "./lookback.ts";

const LEAST_RECENT_ROWS = 400;
const RECENT_CYCLES = 8;
const LEAST_BLOCK_ROWS = 4;

/** For each of `steps` rows from `first` on, how many rows back its model lies: in blocks, and whole seasons back. */
export function drawLags(time: TimeAxis | null, first: number, steps: number, random: Random): number[] {
  const shown = Math.min(first, LEAST_RECENT_ROWS);
  const periods = time && shown > 1 ? calendarOf(time, first - shown, shown).periods : [];
  const recent = Math.min(first, Math.max(LEAST_RECENT_ROWS, 2 * steps, RECENT_CYCLES * (periods[0] ?? 1)));
  const season = periods.findLast((period) => 4 * period <= recent) ?? 1;
  const block = Math.min(Math.max(LEAST_BLOCK_ROWS, periods[0] ?? 1), Math.ceil(recent / 4));
  let lag = 0;
  return Array.from({ length: steps }, (_, lead) => {
    if (lead % block === 0)
      lag =
        season * random.integer(Math.ceil((lead + block) / season), Math.floor((lead + recent) / season) + 1);
    return lag;
  });
}

/** The past row that each future one relives. `lags` are for the last of them; one that reaches too far back is drawn anew. */
export function relivedRows(
  { values, horizon }: Lookback,
  lags: readonly number[],
  random: Random,
): Int32Array {
  return new Int32Array(horizon).map((_, lead) => {
    const row = values.length + lead - lags[lead - horizon + lags.length];
    return row >= 0 && row < values.length ? row : random.integer(0, values.length);
  });
}

/** The prior's continuation, driven by the surprises of some past rows. */
export function rolloutFrom(lookback: Lookback, rows: Int32Array): Float64Array {
  const { values, prior } = lookback;
  const backwards = prior.filter.toReversed();
  const order = backwards.length - 1;
  const departures = new Float64Array(order + values.length).map(
    (_, i) => values[Math.max(0, i - order)] - prior.baseline[Math.max(0, i - order)],
  );
  const surprises = values.map((_, row) => dotAt(backwards, 0, departures, row, order + 1));
  const usual = mean(surprises);
  const swings = new Float64Array(order + rows.length);
  for (const [lead, row] of rows.entries())
    swings[order + lead] = surprises[row] - usual - dotAt(backwards, 0, swings, lead, order);
  return priorForecast(lookback).mean.map((value, lead) => value + swings[order + lead]);
}
