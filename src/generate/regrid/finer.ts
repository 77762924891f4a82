// A series' values on the parts that its rows are cut into.
import type { Split } from "../../data/grid/resampled-rows.ts";
import { unwrapped, wrapperFor } from "../../data/kinds/angle.ts";
import { Precision } from "../../data/precision.ts";
import type { Series } from "../../data/series.ts";
import { nameKeys } from "../../data/series.ts";
import { Random } from "../../math/random.ts";
import { extent, gather, magnitudeOf, mean, rowsWhere, sum } from "../../math/vector.ts";
import { calendarOf } from "../../model/prior/calendar.ts";
import { fitTraits } from "../../model/series-model.ts";
import { cycleOf } from "./cycle.ts";
import type { Periods } from "./denton.ts";
import { denton, rowsOfPeriod } from "./denton.ts";
import type { Sampler } from "./detail.ts";
import { drawDetail, roughnessOf } from "./detail.ts";
import { confine, roundExactly } from "./settle.ts";

/** What a series keeps of each period. A held one keeps its mean by not moving within it. */
export type Keeping = "sum" | "mean" | "held" | "readings" | "direction";

export interface Finer {
  readonly keeping: Keeping;
  readonly like?: readonly number[];
  /** Without one, the likeliest values. */
  readonly sampler?: Sampler & { readonly seed: number };
}

/** The most rows that the size of the detail is judged from. */
const JUDGED_ROWS = 4000;

export async function finerValues(series: Series, split: Split, how: Finer): Promise<Float64Array> {
  const { values, decimals } = series;
  const { keeping } = how;
  if (keeping === "held") return gather(values, split.first);
  if (keeping === "readings") return gather(await finerReadings(series, split, how), split.order);
  if (keeping !== "direction") return gather(await spread(series, split, how), split.order);
  // Far from zero, the floor there does not hold the turns back.
  const turns = unwrapped(values);
  const lift = 360 * Math.ceil(2 - extent(turns)[0] / 360);
  const lifted = { ...series, values: turns.map((angle) => angle + lift) };
  const parts = await spread(lifted, split, { keeping: "mean" });
  return gather(parts.map(wrapperFor(values, decimals)), split.order);
}

/** Each reading stays at its time, and the consumption up to the next is spread. Without a next, the meter stands still. */
async function finerReadings(series: Series, split: Split, how: Finer): Promise<Float64Array> {
  const { values, decimals } = series;
  const { bounds, from } = split;
  const precision = new Precision(decimals, magnitudeOf(values));
  const isLast = from.time.closes || from.datedLast;
  const used = values.map((reading, row) => {
    const [earlier, later] = isLast ? [row - 1, row] : [row, row + 1];
    const rise = precision.round(values[later] - values[earlier]);
    return Number.isNaN(reading) ? NaN : rise > 0 && from.ends[earlier] === from.starts[later] ? rise : 0;
  });
  const parts = await spread({ ...series, values: used }, split, { ...how, keeping: "sum" });
  values.forEach((reading, row) => {
    let units = precision.toUnits(reading) - (isLast ? precision.toUnits(used[row]) : 0);
    for (let part = bounds[row]; part < bounds[row + 1] && !Number.isNaN(reading); part++) {
      const step = precision.toUnits(parts[part]);
      const shown = isLast ? units + step : units;
      parts[part] = shown === precision.toUnits(reading) ? reading : precision.fromUnits(shown);
      units += step;
    }
  });
  return parts;
}

/** The parts of every row that has a value, with its sum or mean exact. */
async function spread(series: Series, split: Split, how: Finer): Promise<Float64Array> {
  const { values, decimals, kind } = series;
  const { from, walls, lengths, bounds: all } = split;
  const isMean = how.keeping === "mean";
  const rows = rowsWhere(values.length, (row) => !Number.isNaN(values[row]) && all[row + 1] > all[row]);
  const result = new Float64Array(walls.length).fill(NaN);
  if (rows.length === 0) return result;
  const parts = rowsWhere(walls.length, isPartOf(rows, all));
  const bounds = new Int32Array(rows.length + 1);
  for (const [i, row] of rows.entries()) bounds[i + 1] = bounds[i] + all[row + 1] - all[row];
  const sizeOf = (period: number): number => bounds[period + 1] - bounds[period];
  const periods: Periods = {
    bounds,
    totals: Float64Array.from(rows, (row, i) => values[row] * (isMean ? sizeOf(i) : 1)),
    joined: Array.from(rows, (row, i) => from.starts[row] <= from.ends[rows[i - 1]]),
  };
  const { neverNegative, proportional, fractions } = fitTraits({ first: 0, last: values.length - 1 }, values);
  const range = {
    floor: neverNegative ? 0 : -Infinity,
    ceiling: kind === "percent" && isMean ? Math.max(fractions ? 1 : 100, extent(values)[1]) : Infinity,
  };

  // Clock changes make some parts longer. Months count alike, since nothing shows that their lengths matter.
  const weights = Float64Array.from(parts, (part) =>
    isMean || split.step.months ? 1 : lengths[part] / lengths[0],
  );
  const offsets = new Float64Array(parts.length);
  if (how.like) {
    const { slotAt } = cycleOf(how.like.length, split.step, from);
    const like = Float64Array.from(how.like);
    const shape = Float64Array.from(parts, (part) => like[slotAt(walls[part])]);
    const isSigned = like.some((weight) => weight < 0);
    // Below zero a ratio would turn the shape over, so there it is added.
    const size = isSigned ? 1 : Math.abs(sum(periods.totals)) / parts.length / mean(like);
    if (isSigned || !proportional) offsets.set(shape.map((weight) => weight * size));
    else
      for (let p = 0; p < rows.length; p++) {
        const own = rowsOfPeriod(shape, periods, p);
        if (sum(own) > 0) weights.set(own, bounds[p]);
        else rowsOfPeriod(weights, periods, p).fill(mean(like));
      }
  }
  const rest = periods.totals.map((total, p) => total - sum(rowsOfPeriod(offsets, periods, p)));
  const isEven = kind === "stepped";
  const joined = isEven ? [] : periods.joined;
  let fine = denton({ bounds, totals: rest, joined }, weights).map((value, i) => value + offsets[i]);
  const isIdle = (period: number): boolean => proportional && periods.totals[period] === 0;
  const settle = (): void =>
    periods.totals.forEach((total, p) => {
      const own = rowsOfPeriod(fine, periods, p);
      if (isIdle(p)) own.fill(0);
      else confine(own, rowsOfPeriod(weights, periods, p), total, range);
    });
  settle();

  const random = how.sampler && !isEven && new Random(how.sampler.seed, ...nameKeys(series));
  if (random && how.sampler) {
    const levels = values.map((value, row) => (isMean ? value : value / (all[row + 1] - all[row])));
    const start = Math.max(rows[0], rows[rows.length - 1] + 1 - JUDGED_ROWS);
    const judged = levels.slice(start, rows[rows.length - 1] + 1);
    const roughness = roughnessOf(
      judged,
      calendarOf(from.time, start, judged.length),
      parts.length / rows.length,
    );
    if (roughness) {
      const take = await drawDetail(fine, periods, roughness, random, how.sampler);
      const usual = mean(fine);
      // Where zero means nothing, quiet rows vary less than busy ones.
      const sway = (level: number): number =>
        proportional && usual > 0 ? Math.sqrt(Math.max(0, level) / usual) : 1;
      fine = fine.map((level, i) => level + (take[i] - level) * sway(level));
      settle();
    }
  }

  const precision = new Precision(decimals, Math.max(magnitudeOf(fine), magnitudeOf(values)));
  rows.forEach((row, p) => {
    const own = rowsOfPeriod(fine, periods, p);
    roundExactly(
      own,
      { value: values[row], isMean },
      precision,
      range,
      random ? random.between(-0.5, 0.5) : 0,
    );
    result.set(own, all[row]);
  });
  return result;
}

function isPartOf(rows: Int32Array, bounds: Int32Array): (part: number) => boolean {
  const marked = new Uint8Array(bounds[bounds.length - 1]);
  for (const row of rows) marked.fill(1, bounds[row], bounds[row + 1]);
  return (part) => marked[part] === 1;
}
