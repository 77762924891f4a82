import type { Span, Subset } from "../../data/spans.ts";
import { cover, rowsIn, rowsOf, runsIn } from "../../data/spans.ts";
import { conjugateResidual } from "../../math/iterative.ts";
import { clamp, median, sum } from "../../math/vector.ts";
import type { Region } from "../region.ts";
import type { Pin } from "./points.ts";

/** A span whose sum must differ by `change` from its sum before the edits. */
export interface SumChange extends Subset {
  readonly change: number;
  readonly kept?: boolean;
}

const MAX_ROUNDS = 40;
/** In rows, and as a share of the span. */
const NO_JOIN = 1e-4;
const SHORT_JOIN = 0.015;
const MAX_SOLVER_STEPS = 60;
/** One round shrinks a row by at most e to this power. */
const DEEPEST_CUT = 4;

/**
 * Moves the rows of each span until the sums are right and every row is within its limits. Each row moves by
 * its size times a rate that varies smoothly and fades beside fixed rows: pro rata, with soft joins. Rows
 * that reach a limit stay there, and the others make up for them.
 */
export function meetSums(
  region: Region,
  start: Float64Array,
  sums: readonly SumChange[],
  pins: readonly Pin[],
): Float64Array {
  const values = start.slice();
  if (sums.length === 0) return values;
  const open = cover(sums, values.length).map((covered, row) => (region.locked[row] ? 0 : covered));
  for (const { row } of pins) open[row] = 0;
  const join = joinLength(region, sums);
  const gapsLeft = (): Float64Array => {
    const moves = values.map((value, row) => (region.present[row] ? value - region.before[row] : 0));
    return spanSums(moves, sums).map((moved, k) => sums[k].change - moved);
  };
  const tolerance = gapsLeft().reduce((most, gap) => Math.max(most, 1e-8 * Math.abs(gap)), region.unit / 20);

  // Only if following each row's size falls short do all rows, zeros too, move alike.
  for (const proportional of region.proportional ? [true, false] : [false]) {
    const moving = open.map((isOpen, row) => isOpen & region.present[row]);
    let previous = Infinity;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const gaps = gapsLeft();
      const miss = sum(gaps.map(Math.abs));
      const settled = gaps.every((gap) => Math.abs(gap) <= tolerance);
      const sizes = sizesOf(values, moving, proportional, sums, gaps);
      const rates = settled ? null : solveRates(sizes, open, join, sums, gaps);
      let clipped = false;
      for (let row = 0; row < values.length; row++) {
        if (!moving[row]) continue;
        const move = rates ? rates[row] * sizes[row] : 0;
        const shrinks = proportional && move < 0 && values[row] > 0 && region.low[row] >= 0;
        const moved = shrinks
          ? values[row] * Math.exp(Math.max(move / values[row], -DEEPEST_CUT))
          : values[row] + move;
        values[row] = clamp(moved, region.low[row], region.high[row]);
        if (values[row] !== moved) [moving[row], clipped] = [0, true];
      }
      if (settled && !clipped) return values;
      if (!clipped && miss > 0.99 * previous) break;
      previous = clipped ? Infinity : miss;
    }
  }
  return values;
}

/** Whether three or more spans follow on one another, as period totals do. */
export function areEndToEnd(spans: readonly Span[]): boolean {
  const starts = new Set(spans.map(({ first }) => first));
  return spans.filter(({ last }) => starts.has(last + 1)).length >= 2;
}

/** Period totals blend over a whole period, a lone one over the data's own memory, and a new level over a few rows. */
function joinLength(region: Region, all: readonly SumChange[]): number {
  if (region.even) return NO_JOIN;
  const sums = all.some(({ kept }) => !kept) ? all.filter(({ kept }) => !kept) : all;
  const typical = median(sums.map(({ first, last }) => last - first + 1));
  if (region.constraints.some((one) => one.role === "sum" && one.brief)) return SHORT_JOIN * typical;
  if (areEndToEnd(sums)) return typical;
  const usual = Math.min(region.stretch().persistence, typical / 2);
  return usual * Math.min(1, (SHORT_JOIN * typical) / usual) ** region.novelty();
}

/** How far each row moves at a rate of 1. */
function sizesOf(
  values: Float64Array,
  moving: Uint8Array,
  proportional: boolean,
  sums: readonly Subset[],
  gaps: Float64Array,
): Float64Array {
  const sizes = values.map((value, row) => moving[row] * (proportional ? Math.abs(value) : 1));
  spanSums(sizes, sums).forEach((size, k) => {
    if (size > 0 || gaps[k] <= 0) return;
    // A span of zeros has no pattern to follow. Large sizes keep its rate, which neighbours feel, small.
    const rows = rowsIn(sums[k]);
    for (const row of rows) sizes[row] = (moving[row] * 100 * gaps[k]) / rows.length;
  });
  return sizes;
}

/** The rates of least Σ size·rate²/join² + Σ (step in rate)² that close the gaps. */
function solveRates(
  sizes: Float64Array,
  open: Uint8Array,
  join: number,
  sums: readonly Subset[],
  gaps: Float64Array,
): Float64Array {
  const typical = sum(sizes) / sum(open) || 1;
  const weights = sizes.map((size) => size / typical);
  const smooth = smoother(weights, open, join);
  const scales = spanSums(weights, sums).map((weight) => (weight > 0 ? weight ** -0.5 : 0));
  const runs = sums.map(runsIn);
  const ratesFor = (pulls: Float64Array): Float64Array => {
    const field = new Float64Array(sizes.length + 1);
    runs.forEach((own, k) => {
      for (const { first, last } of own) {
        field[first] += pulls[k] * scales[k];
        field[last + 1] -= pulls[k] * scales[k];
      }
    });
    for (let row = 1; row < sizes.length; row++) field[row] += field[row - 1];
    return smooth(weights.map((weight, row) => weight * field[row]));
  };
  const effectOf = (pulls: Float64Array): Float64Array =>
    spanSums(
      ratesFor(pulls).map((rate, row) => rate * weights[row]),
      sums,
    ).map((effect, k) => effect * scales[k]);
  const targets = gaps.map((gap, k) => (gap / typical) * scales[k]);
  return ratesFor(conjugateResidual(effectOf, targets, Math.min(sums.length, MAX_SOLVER_STEPS)));
}

/** Solves the tridiagonal system in place. The rate is zero on closed rows, and free at the series' ends. */
function smoother(
  weights: Float64Array,
  open: Uint8Array,
  join: number,
): (pull: Float64Array) => Float64Array {
  const { length } = weights;
  const inverses = new Float64Array(length);
  for (let row = 0; row < length; row++) {
    const neighbours = Number(row > 0) + Number(row < length - 1);
    if (open[row])
      inverses[row] = 1 / (weights[row] / join ** 2 + 1e-12 + neighbours - (inverses[row - 1] ?? 0));
  }
  return (pull) => {
    for (let row = 1; row < length; row++) pull[row] += pull[row - 1] * inverses[row - 1];
    pull[length - 1] *= inverses[length - 1];
    for (let row = length - 2; row >= 0; row--) pull[row] = (pull[row] + pull[row + 1]) * inverses[row];
    return pull;
  };
}

function spanSums(values: Float64Array, spans: readonly Subset[]): Float64Array {
  return Float64Array.from(spans, (span) => {
    const { first, last, only } = span;
    if (!only) return sum(rowsOf(values, span));
    let total = 0;
    for (let row = first; row <= last; row++) total += only[row] * values[row];
    return total;
  });
}
