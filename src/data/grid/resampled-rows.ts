// The rows of a series at another step. Steps that do not nest, such as weeks and months, go by way of one that divides both.
import { unlessRefused } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import { findGaps } from "../absent-times.ts";
import { DAY, HOUR, MINUTE, monthNumber, onDayOfMonth } from "../calendar.ts";
import { periodStartOn } from "../periods.ts";
import { periodClock } from "../series.ts";
import type { NewRows, RowPeriods } from "./row-periods.ts";
import { rowPeriods } from "./row-periods.ts";
import type { StepSize } from "./step-size.ts";
import { WEEK } from "./step-size.ts";

/** Each old row cut into parts. Parts are listed row by row, which is time order unless times repeat. */
export interface Split extends NewRows {
  readonly from: RowPeriods;
  readonly step: StepSize;
  /** Old row `i` has the parts from `bounds[i]` up to `bounds[i + 1]`. */
  readonly bounds: Int32Array;
  /** Each part's start on the local clock, and how long it lasts. */
  readonly walls: Float64Array;
  readonly lengths: Float64Array;
  /** The part that each new row is. */
  readonly order: Int32Array;
}

/** Old rows gathered into periods. */
export interface Merge extends NewRows {
  readonly from: RowPeriods;
  /** The new rows whose periods the series covers only in part, and those that lack rows within it. */
  readonly partial: readonly number[];
  readonly gapped: readonly number[];
}

export interface Resampling extends NewRows {
  readonly split: Split | null;
  readonly merge: Merge | null;
}

/** The step to which rows must be cut so that they nest in both; null if they need no cutting. */
export function commonStep({ step: old, time }: RowPeriods, step: StepSize): StepSize | null {
  if (!old) return null;
  if (old.months && step.months) {
    const months = divisorOf(old.months, step.months);
    return months < old.months ? { months, length: (old.length / old.months) * months } : null;
  }
  // A year or quarter of numbered weeks is made of whole ones.
  if (step.months % 3 === 0 && step.months > 0 && time.numbering && !time.numbering.dated) return null;
  const [from, to] = [old, step].map(({ months, length }) => (months ? DAY : length));
  // A logger's odd step, such as seven minutes, is not worth cutting for periods far longer.
  if (from % DAY > 0 && to >= 8 * from) return null;
  const length = divisorOf(Math.round(from), to);
  return length < old.length ? { length, months: 0 } : null;
}

/** `origin` is a time in the first period, which matters for steps such as three days. */
export function resampledRows(from: RowPeriods, step: StepSize, origin: number): Resampling {
  const common = commonStep(from, step);
  const split = common && splitRows(from, common);
  if (split && common.length === step.length) return { ...split, split, merge: null };
  const merge = mergeRows(split ? rowPeriods(split.time, common) : from, step, origin);
  if (!split) return { ...merge, split, merge };
  const [first, last] = [merge.first, merge.last].map((rows) => rows.map((row) => split.first[row]));
  return { time: merge.time, first, last, split, merge };
}

function divisorOf(a: number, b: number): number {
  return b === 0 ? a : divisorOf(b, a % b);
}

/** A row of a day or more is named by its date, even where the hours that make it are stamped at their end. */
function stamping({ time, step: old, datedLast, clock }: RowPeriods, step: StepSize) {
  const didClose = Boolean(time.closes) && !datedLast;
  const partsClose = didClose || time.partsClose || time.calendar?.stamps === "end" || undefined;
  const closes = step.length < DAY ? Boolean(partsClose) : didClose && (old?.length ?? 0) >= DAY;
  const stampOf = (start: number, end: number): number =>
    closes ? end : datedLast && step.months ? clock.instantAt(clock.wallAt(end) - DAY) : start;
  return { traits: { closes, ...(partsClose && !closes && { partsClose }) }, stampOf };
}

function splitRows(from: RowPeriods, step: StepSize): Split {
  const { clock, starts, ends } = from;
  const { traits, stampOf } = stamping(from, step);
  const after = (start: number): number => {
    if (step.length <= HOUR) return start + step.length;
    const wall = clock.wallAt(start);
    if (step.months) return clock.instantAt(onDayOfMonth(monthNumber(wall) + step.months, 1));
    return clock.instantAt(wall + step.length);
  };
  const [stamps, walls, lengths, parents, bounds]: number[][] = [[], [], [], [], [0]];
  starts.forEach((opens, row) => {
    const opensAt = clock.wallAt(opens);
    for (let start = opens, count = 1; start < ends[row]; count++) {
      // Counted from the period's start, so that a skipped hour shifts no later part.
      const byClock = step.length > HOUR && !step.months;
      const end = Math.min(
        ends[row],
        byClock ? clock.instantAt(opensAt + count * step.length) : after(start),
      );
      if (end > start && !(step.length <= HOUR && clock.skips(stampOf(start, end)))) {
        stamps.push(stampOf(start, end));
        walls.push(clock.wallAt(start));
        lengths.push(end - start);
        parents.push(row);
      }
      start = end;
    }
    bounds.push(stamps.length);
  });
  const order = Int32Array.from(stamps.keys());
  if (stamps.some((stamp, i) => stamp < stamps[i - 1])) order.sort((a, b) => stamps[a] - stamps[b] || a - b);
  const first = order.map((part) => parents[part]);
  const time = clock.axisOf(
    Array.from(order, (part) => stamps[part]),
    traits,
  );
  return {
    ...{ time, first, last: first, from, step, order },
    bounds: Int32Array.from(bounds),
    walls: Float64Array.from(walls),
    lengths: Float64Array.from(lengths),
  };
}

/** The start and end, as instants, of the period of `step` that holds an instant. */
function periodFinder({ time, clock }: RowPeriods, { length, months }: StepSize, origin: number) {
  const wallsAround = (wall: number): number[] => {
    const named = months === 12 ? "year" : months === 3 ? "quarter" : length === WEEK ? "week" : null;
    if (named) return [0, 1].map((ahead) => periodStartOn(time, wall, named, ahead));
    if (months) {
      const zero = monthNumber(periodStartOn(time, origin, 12 % months && months % 12 ? "month" : "year"));
      const first = zero + months * Math.floor((monthNumber(wall) - zero) / months);
      return [onDayOfMonth(first, 1), onDayOfMonth(first + months, 1)];
    }
    const zero = periodStartOn(time, origin, length % WEEK === 0 ? "week" : "day");
    const start = zero + length * Math.floor((wall - zero) / length);
    return [start, start + length];
  };
  return (instant: number): number[] => {
    const wall = clock.wallAt(instant);
    const walls = wallsAround(wall);
    // The hour that repeats is two periods.
    return walls.map((edge) => (length <= HOUR ? instant + edge - wall : clock.instantAt(edge)));
  };
}

function mergeRows(from: RowPeriods, step: StepSize, origin: number): Merge {
  const { time, clock, starts, ends } = from;
  const { traits, stampOf } = stamping(from, step);
  const around = periodFinder(from, step, origin);
  const within = (instant: number): number => instant - (time.closes ? 1 : 0);
  const periods: { start: number; end: number; first: number; last: number }[] = [];
  time.instants.forEach((instant, row) => {
    let latest = periods.at(-1);
    while (!latest || within(instant) >= latest.end) {
      // Uneven rows are wanted on a regular grid, so there a period without any gets a blank row.
      const [start, end] = around(latest && !from.step ? latest.end : within(instant));
      latest = { start, end, first: row, last: row - 1 };
      if (within(instant) < end || !clock.skips(start)) periods.push(latest);
    }
    latest.last = row;
  });
  const last = periods.length - 1;
  const gaps = from.step && unlessRefused(() => findGaps(time, LIMITS.newRows));
  const absent = (gaps ?? []).flatMap(({ moments }) => moments.map(({ instant }) => within(instant)));
  let next = 0;
  const gapped = periods.flatMap(({ start, end }, row) => {
    while (absent[next] < start) next++;
    return absent[next] < end ? [row] : [];
  });
  const slack = Math.min(MINUTE, step.length / 100);
  const isLate = starts[0] > periods[0].start + Math.max(slack, ends[0] - starts[0] - 1);
  const isEarly = ends[ends.length - 1] < periods[last].end - slack;
  return {
    time: clock.axisOf(
      periods.map(({ start, end }) => stampOf(start, end)),
      traits,
    ),
    first: Int32Array.from(periods, (one) => one.first),
    last: Int32Array.from(periods, (one) => one.last),
    from,
    partial: from.step ? [...new Set([...(isLate ? [0] : []), ...(isEarly ? [last] : [])])] : [],
    gapped,
  };
}

/** The earliest time of some axes, on the local clock. */
export function originOf(axes: readonly RowPeriods[]): number {
  return axes.reduce((least, { time }) => Math.min(least, periodClock(time, 0)), Infinity);
}
