import { Tally } from "../math/tally.ts";
import { DAY, monthNumber, onDayOfMonth, sinceMidnight, weekdayOf } from "./calendar.ts";
import type { Numbering } from "./numbering.ts";
import { PeriodCount } from "./numbering.ts";
import { type IsOpen, learnOpeningHours } from "./opening-hours.ts";

/** A scale on which a series' times are evenly spaced: months, or microseconds so that steps are whole. */
export interface TimeGrid {
  /** Each time's place on the scale. */
  readonly ticks: Float64Array;
  readonly step: number;
  /** Whether the scale follows the local clock rather than the time that passes. */
  readonly local: boolean;
  readonly isOpen: IsOpen;
  tickAt(time: number): number;
  timeAt(tick: number): number;
}

/** The least shares of a regular series' steps that are the usual one, and that are multiples of it. */
const USUAL_SHARE = 0.5;
const MULTIPLE_SHARE = 0.9;

/** The regular grid under distinct, ascending times, or null if their steps are uneven. */
export function findGrid(
  instants: Float64Array,
  walls: Float64Array,
  numbering?: Numbering,
): TimeGrid | null {
  if (numbering && "weeks" in numbering) return numberedGrid(walls, numbering);
  const monthly = monthlyGrid(walls);
  if (monthly) return monthly;
  const [passing, local] = [instants, walls].map(inMicroseconds);
  const [byPassing, byClock] = [stepOf(passing), stepOf(local)];
  // Hours run on through a clock change, whereas days and six-hourly readings keep to the clock.
  const isLocal = byClock.multiples > byPassing.multiples;
  const { step, regular } = isLocal ? byClock : byPassing;
  if (!regular) return null;
  // Learnt at the first gap, which most series never have.
  let isOpen: IsOpen | undefined;
  return {
    ticks: isLocal ? local : passing,
    step,
    local: isLocal,
    isOpen: (wall, gap) => {
      isOpen ??= learnOpeningHours(walls, step / 1000);
      return isOpen(wall, gap);
    },
    tickAt: microseconds,
    timeAt: (tick) => tick / 1000,
  };
}

function microseconds(time: number): number {
  return Math.round(1000 * time);
}

function inMicroseconds(times: Float64Array): Float64Array {
  const ticks = new Float64Array(times.length);
  for (let i = 0; i < times.length; i++) ticks[i] = microseconds(times[i]);
  return ticks;
}

function monthlyGrid(walls: Float64Array): TimeGrid | null {
  if (walls.some((wall, i) => wall - walls[i - 1] < 25 * DAY)) return null;
  const ticks = walls.map(monthNumber);
  const { step, regular } = stepOf(ticks);
  if (!regular) return null;
  const latestDay = walls.reduce((day, wall) => Math.max(day, new Date(wall).getUTCDate()), 1);
  const onDay = (day: number) => (month: number) => onDayOfMonth(month, day) + sinceMidnight(walls[0]);
  const timeAt = [onDay(31), onDay(latestDay), onWorkday(onDay(31), -DAY), onWorkday(onDay(1), DAY)].find(
    (rule) => walls.every((wall, i) => wall === rule(ticks[i])),
  );
  return timeAt ? { ticks, step, local: true, isOpen: () => true, tickAt: monthNumber, timeAt } : null;
}

function numberedGrid(walls: Float64Array, numbering: Numbering): TimeGrid {
  const periods = new PeriodCount(numbering, walls[0]);
  const tickAt = (time: number) => periods.indexOf(time);
  const ticks = walls.map(tickAt);
  const { step, regular } = stepOf(ticks);
  const timeAt = (tick: number) => periods.stampOf(tick);
  return { ticks, step: regular ? step : 1, local: true, isOpen: () => true, tickAt, timeAt };
}

function onWorkday(rule: (month: number) => number, shift: number): (month: number) => number {
  return (month) => {
    let time = rule(month);
    while (weekdayOf(time) % 6 === 0) time += shift;
    return time;
  };
}

function stepOf(ticks: Float64Array): { step: number; multiples: number; regular: boolean } {
  const steps = new Tally<number>();
  for (let from = 0, to = 1; to < ticks.length; from = to++) {
    const size = ticks[to] - ticks[from];
    while (to + 1 < ticks.length && ticks[to + 1] - ticks[to] === size) to++;
    steps.add(size, to - from);
  }
  let step = 0;
  let most = 0;
  for (const [size, count] of steps) {
    if (size > 0 && (count > most || (count === most && size < step))) [step, most] = [size, count];
  }
  let multiples = 0;
  for (const [size, count] of steps) multiples += size > 0 && size % step === 0 ? count : 0;
  const all = ticks.length - 1;
  return { step, multiples, regular: most >= USUAL_SHARE * all && multiples >= MULTIPLE_SHARE * all };
}
