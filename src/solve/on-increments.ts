// A meter's constraints as constraints on its increments. A reading is then the sum of the increments up to it.

import { meterOf } from "../data/kinds/meter.ts";
import { Precision } from "../data/precision.ts";
import type { Series } from "../data/series.ts";
import type { Span, Subset } from "../data/spans.ts";
import { cellsOf, contains, overlaps, rowsIn, runsIn } from "../data/spans.ts";
import { magnitudeOf } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import { reachOf } from "../model/context.ts";
import type { Clash } from "./clash.ts";
import { clashIn } from "./clash.ts";
import type { Constraint, Part, Point, Redrawing, Shift, Sum } from "./constraints.ts";
import { withRole } from "./constraints.ts";

/** A trend is followed at this many readings. It yields to all that is certain, as on any series. */
const TREND_POINTS = 12;
const ALMOST_CERTAIN = 1 - 1e-9;

/** A reading that must take a value, on the span's last row. The span's increments may change for it. */
interface Reading extends Span {
  readonly source: Constraint;
  readonly value: number;
  readonly confidence: number;
}

/** Each constraint on the increments, with the one that it stands for. `plain` is the increments' context. */
export function onIncrements(
  plain: Context,
  series: Series,
  own: readonly Part[],
  kept: readonly (Point | Sum)[],
  wasUnsound: (row: number) => boolean,
): Map<Constraint, Constraint> {
  const { values, decimals } = series;
  const { increments, starts } = meterOf(values, decimals);
  const precision = new Precision(decimals, magnitudeOf(values));
  const consumed = (span: Subset): number => precision.fromUnits(precision.total(cellsOf(increments, span)));
  const startOf = (row: number): number => Math.max(0, starts.lastIndexOf(1, row));
  const [sums, trends, locks] = [
    withRole(own, "sum"),
    withRole(own, "level"),
    withRole(own, "lock").flatMap((lock) =>
      runsIn(lock).map((run) => ({ ...lock, ...run, only: undefined })),
    ),
  ];
  const points = withRole(own, "point").filter(({ first }) => !Number.isNaN(values[first]));
  for (const sum of sums)
    if (sum.value < (sum.relative ? -100 : 0)) throw backwards(series, sum, sum.relative ? null : 0);

  // A value for a blank or misread cell says what the meter read, and nothing of consumption.
  const isTyped = ({ reach, first }: Point): boolean => reach === 0 || wasUnsound(first);
  /** It goes back as far as it must to be reached without running backwards. */
  const reading = (
    source: Constraint,
    last: number,
    value: number,
    reach: number,
    confidence: number,
  ): Reading => {
    const start = startOf(last);
    const least = last > start ? values[start] : 0;
    if (value < least && confidence === 1) throw backwards(series, source, least);
    let first = Math.max(Math.min(start + 1, last), last - reach);
    while (first > start + 1 && !(values[first - 1] <= value)) first--;
    return { source, first, last, value: Math.max(value, least), confidence };
  };
  const [drifts, others] = [true, false].map((isDrift) =>
    withRole(own, "shift").filter(({ ramp }) => (ramp !== 0) === isDrift),
  );
  const asked = [
    // A meter drifts with what it counts.
    ...drifts.flatMap((one) =>
      rowsToFollow(one, values)
        .slice(-1)
        .map((row) =>
          reading(one, row, values[row] + one.ramp, Math.max(0, row - one.first - 1), ALMOST_CERTAIN),
        ),
    ),
    ...points.map((one) =>
      reading(one, one.first, one.value, isTyped(one) ? 0 : reachOf(plain, one), one.confidence),
    ),
    ...trends.flatMap((one) =>
      rowsToFollow(one, values).map((row) =>
        reading(one, row, one.curve[row - one.first], row - one.first, one.confidence * ALMOST_CERTAIN),
      ),
    ),
  ];
  const shifts = new Map(others.map((one) => [shiftOfIncrements(one, values), one]));
  const moving: Span[] = [...sums, ...shifts.keys(), ...asked];
  if (moving.length === 0) return new Map();

  const unmoved = (source: Constraint, row: number): Reading => ({
    source,
    first: row,
    last: row,
    value: values[row],
    confidence: 1,
  });
  const nextAfter = (row: number): number =>
    values.findIndex((value, other) => other > row && !Number.isNaN(value));
  const isChange = shifts.size + drifts.length + trends.length > 0;
  const pinned = [
    ...locks.flatMap((lock) => {
      const row = nextAfter(lock.first - 1);
      return row >= 0 && row <= lock.last ? unmoved(lock, row) : [];
    }),
    // A pinned reading that now passes for a misreading keeps its cell anyway.
    ...(isChange ? [] : withRole(kept, "point"))
      .filter(({ first }) => !Number.isNaN(values[first]))
      .map((one) => unmoved({ ...one, kept: true }, one.first)),
    // A typed reading is corrected alone, if the next leaves room for it.
    ...points.flatMap((one) => {
      const next = isTyped(one) ? nextAfter(one.first) : -1;
      const isAlone =
        values[next] >= one.value && !starts[next] && !points.some(({ first }) => first === next);
      return isAlone ? { ...unmoved({ ...one, redraw: 0 }, next), confidence: ALMOST_CERTAIN } : [];
    }),
  ];

  // A reading is reached by all the rows before it that move, and a sum that stands is met again by its other rows.
  const held: Sum[] = [];
  const reached = (one: Reading): Reading => {
    const start = startOf(one.last);
    const before = [...moving, ...held].filter(({ first, last }) => last >= start && first <= one.last);
    return {
      ...one,
      first: before.reduce((least, { first }) => Math.min(least, Math.max(first, start)), Infinity),
    };
  };
  const readings = (): Reading[] =>
    [...asked, ...pinned].map(reached).filter(({ first, last }) => first <= last);
  const waiting = withRole(kept, "sum").sort((a, b) => a.last - a.first - (b.last - b.first));
  for (let count = -1; count < held.length; ) {
    count = held.length;
    const spans = [...moving, ...readings()];
    for (const one of waiting) {
      const inner = held.filter((other) => contains(one, other));
      const moved = [...spans, ...held].filter((span) => overlaps(span, one));
      if (!held.includes(one) && !moved.every((span) => inner.some((other) => contains(other, span))))
        held.push(one);
    }
  }

  const sources = new Map<Constraint, Constraint>(shifts);
  const absolute = { role: "sum", mean: false, relative: false } as const;
  for (const one of sums) sources.set(one, one);
  for (const { source, value, ...span } of readings()) {
    const { type, edit, nth, redraw, take }: Part & Redrawing = source;
    const total = precision.round(consumed(span) + value - values[span.last]);
    sources.set(
      {
        ...span,
        ...absolute,
        type,
        edit,
        nth,
        redraw,
        take,
        kept: source.kept || source.role === "lock",
        value: total,
      },
      source,
    );
  }
  for (const one of held)
    sources.set({ ...one, ...absolute, value: consumed(one), kept: true }, { ...one, kept: true });
  for (const lock of locks) {
    const first = nextAfter(lock.first - 1) + 1;
    if (first > 0 && first <= lock.last) sources.set({ ...lock, first }, lock);
  }
  return sources;
}

function backwards(series: Series, constraint: Constraint, least: number | null): Clash {
  const mends = least === null ? [] : [{ constraint, field: "value" as const, value: least }];
  return clashIn(series, { constraints: [constraint], because: "backwards", mends });
}

function rowsToFollow(span: Span, values: Float64Array): number[] {
  const rows = [...rowsIn(span)].filter((row) => !Number.isNaN(values[row]));
  const stride = Math.ceil(rows.length / TREND_POINTS);
  return rows.filter((_, i) => i % stride === 0 || i === rows.length - 1);
}

/** A factor scales the consumption, and an offset comes all at once, on the first reading. */
function shiftOfIncrements(shift: Shift, values: Float64Array): Shift {
  const [first = shift.first] = rowsToFollow(shift, values);
  return shift.offset === 0
    ? { ...shift, factor: Math.max(0, shift.factor) }
    : { ...shift, first, last: first, reach: 0 };
}
