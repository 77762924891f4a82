import type { Subset } from "../../data/spans.ts";
import { holds, rowsIn, rowsOf } from "../../data/spans.ts";
import {
  bridgeGaps,
  fitLine,
  gather,
  mean,
  movingAverage,
  quantile,
  smoothstep,
  withRows,
} from "../../math/vector.ts";
import { isEven } from "../../model/prior/timeline.ts";
import type { Level } from "../constraints.ts";
import type { Region } from "../region.ts";

/** A trend can bend about this many times across its span; anything quicker is texture. */
const BENDS = 12;

/** The rows over which "the level" is averaged: whole seasons, so that none of them counts as level. */
export function levelWidth(rows: number, periods: readonly number[]): number {
  const period = periods.findLast((one) => 2 * one <= rows) ?? periods.find((one) => one <= rows);
  if (period) return period * Math.max(1, Math.round(rows / BENDS / period));
  return Math.min(rows, Math.max(5, Math.round((1.5 * rows) / BENDS)));
}

/** The slow part of a span. Its own line is set aside first, so that a slope survives at both ends. */
export function levelOf(values: Float64Array, elapsed: Float64Array, width: number): Float64Array {
  const rough = movingAverage(values, width);
  const inner = rough.map((value, i) => (i < width / 2 - 1 || i > values.length - width / 2 ? NaN : value));
  const fitted = width < values.length / 1.5 ? inner : rough;
  const line = isEven(elapsed) ? fitLine(fitted, elapsed) : fitLine(values, elapsed);
  const swings = values.map((value, i) => value - line[i]);
  return movingAverage(movingAverage(swings, width), Math.ceil(width / 3)).map((swing, i) => swing + line[i]);
}

/** The slow part of some rows of a series, at every row of their span. `elapsed` is that of the span. */
export function levelOn(
  span: Float64Array,
  elapsed: Float64Array,
  width: number,
  { first, last, only }: Subset,
): Float64Array {
  if (!only) return levelOf(span, elapsed, width);
  const rows = rowsIn({ first, last, only }).map((row) => row - first);
  const level = levelOf(
    gather(span, rows),
    gather(elapsed, rows),
    Math.ceil((width * rows.length) / span.length),
  );
  return bridgeGaps(
    withRows(
      span.map(() => NaN),
      rows,
      level,
    ),
  );
}

/** Swaps the span's level for the curve, in place, and leaves what rides on it. */
export function followLevel(region: Region, values: Float64Array, wanted: Level): void {
  const span = rowsOf(values, wanted);
  const level = levelOn(
    span,
    rowsOf(region.elapsed, wanted),
    levelWidth(span.length, region.stretch().prior.periods),
    wanted,
  );
  const scaled =
    region.proportional && level.every((value) => value >= 0)
      ? region.version > 1
        ? 1
        : scaledShare(span, level, wanted)
      : 0;
  span.forEach((value, i) => {
    if (region.locked[wanted.first + i] || !holds(wanted, wanted.first + i)) return;
    const size = level[i] > 0 ? value / level[i] : 1;
    span[i] += wanted.confidence * (wanted.curve[i] - level[i]) * (1 + scaled * (size - 1));
  });
}

/**
 * How far version 1 scales rather than shifts. Shifting keeps the swings as they are, but would lift quiet rows off
 * zero, or push them through it.
 */
function scaledShare(span: Float64Array, level: Float64Array, { curve }: Level): number {
  if (curve.some((value) => value < 0)) return 0;
  const troughs = span.map((value, i) => Math.min(value, value + curve[i] - level[i])).sort();
  const clearance = quantile(troughs, 0.03) / mean(level) || 0;
  return smoothstep((0.4 - clearance) / 0.25);
}
