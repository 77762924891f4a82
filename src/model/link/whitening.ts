import { dotAt } from "../../math/banded.ts";
import { denseSolver } from "../../math/dense.ts";
import { bridgeGaps, countPresent, gather, rowsWhere } from "../../math/vector.ts";
import type { Seasonality } from "../prior/prior.ts";

/** A season is taken out only if its pattern rests on this many cycles. */
const MIN_CYCLES = 4;
const MAX_ORDER = 3;
const ROWS_PER_LAG = 20;

/** The mean of each point of the longest season that some rows of a stretch show often enough. */
export class SeasonalMeans {
  readonly period: number;
  private readonly slots: Int32Array;
  private readonly shares: Float64Array;

  constructor(rows: Int32Array, { ticks, periods }: Seasonality) {
    this.period = periods.findLast((period) => MIN_CYCLES * period <= rows.length) ?? 1;
    this.slots = rows.map((row) => ticks[row] % this.period);
    const counts = new Float64Array(this.period);
    for (const slot of this.slots) counts[slot]++;
    this.shares = counts.map((count) => 1 / count);
  }

  /** The means of values at those rows; NaN for a point that has none. */
  of(values: Float64Array): Float64Array {
    const totals = new Float64Array(this.period);
    for (let i = 0; i < values.length; i++) totals[this.slots[i]] += values[i];
    return totals.map((total, slot) => total * this.shares[slot]);
  }

  /** Subtracts them, in place. */
  remove(values: Float64Array): Float64Array {
    const means = this.of(values);
    for (let i = 0; i < values.length; i++) values[i] -= means[this.slots[i]];
    return values;
  }
}

/** A stretch with its gaps bridged along its usual season. */
export function bridgedBySeason(values: Float64Array, seasonality: Seasonality): Float64Array {
  const rows = rowsWhere(values.length, (row) => !Number.isNaN(values[row]));
  if (rows.length === values.length) return values;
  const seasons = new SeasonalMeans(rows, seasonality);
  const means = bridgeGaps(seasons.of(gather(values, rows)));
  const usualAt = (row: number): number => means[seasonality.ticks[row] % seasons.period];
  const swings = bridgeGaps(values.map((value, row) => value - usualAt(row)));
  return values.map((value, row) => (Number.isNaN(value) ? usualAt(row) + swings[row] : value));
}

/**
 * Keeps what is news in each row of a series: takes out what the season and the rows before would predict of
 * `model`. Any two series that drift, or that follow the clock, look related until this is done.
 */
export class Whitener {
  /** The rows that it gives values for: those where `model` and its rows just before are known. */
  readonly rows: Int32Array;
  /** How many numbers the seasonal means use up. */
  readonly period: number;
  private readonly seasons: SeasonalMeans;
  /** The weight of each row before, oldest first. */
  private readonly carries: Float64Array;

  constructor(model: Float64Array, seasonality: Seasonality) {
    const known = countPresent(model);
    const runs = new Int32Array(model.length);
    for (let row = 0, run = 0; row < model.length; row++) {
      run = Number.isNaN(model[row]) ? 0 : run + 1;
      runs[row] = run;
    }
    let order = Math.min(MAX_ORDER, Math.ceil(known / ROWS_PER_LAG));
    // Scattered gaps leave few long runs.
    while (order > 0 && runs.filter((run) => run > order).length < known / (order > 1 ? 2 : 10)) order--;
    const rows = rowsWhere(model.length, (row) => runs[row] > order);
    this.rows = rows;
    this.seasons = new SeasonalMeans(rows, seasonality);
    this.period = this.seasons.period;

    const lagged = Array.from({ length: order + 1 }, (_, i) => {
      const values = new Float64Array(rows.length);
      for (let k = 0; k < rows.length; k++) values[k] = model[rows[k] - order + i];
      return this.seasons.remove(values);
    });
    const before = lagged.slice(0, order);
    const products = lagged.map((a) => Float64Array.from(before, (b) => dotAt(a, 0, b, 0, a.length)));
    this.carries = denseSolver(products.slice(0, order))(products[order]);
  }

  apply(values: Float64Array): Float64Array {
    const { rows, carries } = this;
    const news = new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++) {
      let rest = values[rows[i]];
      for (let k = 0; k < carries.length; k++) rest -= carries[k] * values[rows[i] - carries.length + k];
      news[i] = rest;
    }
    return this.seasons.remove(news);
  }
}
