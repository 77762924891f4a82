import { InputError } from "../errors.ts";
import { lastOfEachTime } from "./absent-times.ts";
import { DAY, MINUTE, monthNumber, onDayOfMonth, sinceMidnight, weekdayOf } from "./calendar.ts";
import type { TimeAxis } from "./series.ts";
import { MONTH, spacingOf } from "./step.ts";
import { findGrid, type TimeGrid } from "./time-grid.ts";
import { futureOffsets, type Moment, skippedTimes } from "./time-zones.ts";

/** How a series' times run on. */
interface Schedule {
  /** Whether the times are on the local clock rather than instants. */
  readonly local: boolean;
  /** The time so many steps after the latest. */
  ahead(steps: number): number;
  isOpen(wall: number): boolean;
  endOf(wall: number): number;
}

/** The reader knows no later year. */
const END_OF_CALENDAR = Date.UTC(3000, 0, 1);
/** Monday, Wednesday and Friday make a cycle of three steps. */
const LONGEST_CYCLE = 7;

/** The next `count` times of a series. One with a single time takes the step of `lender`. */
export function futureTimes(time: TimeAxis, count: number, lender: TimeAxis = time): Moment[] {
  const schedule = scheduleOf(time, lender);
  if (!schedule)
    throw new InputError(
      "The file has a single time, so nothing shows its step. Add a row for the next time.",
    );
  const offsetAt = futureOffsets(time);
  // A file that has such an hour keeps standard time all year.
  const skips = skippedTimes(time);
  const isSkipped = time.instants.some(skips) ? () => false : skips;
  const moments: Moment[] = [];
  let offset = time.offsets?.at(-1) ?? 0;
  for (let steps = 1; moments.length < count; steps++) {
    const next = schedule.ahead(steps);
    if (!(next < END_OF_CALENDAR)) {
      throw new InputError(`The new rows would run past the year 2999. Append at most ${moments.length}.`);
    }
    offset = offsetAt(schedule.local ? next - offset * MINUTE : next);
    const instant = schedule.local ? next - offset * MINUTE : next;
    const wasSkipped = offsetAt(instant) !== offset || isSkipped(instant);
    if (!wasSkipped && schedule.isOpen(instant + offset * MINUTE)) moments.push({ instant, offset });
  }
  return moments;
}

/** The end of the period that starts at a time on the local clock. */
export function periodEnds(time: TimeAxis, lender: TimeAxis = time): Schedule["endOf"] {
  return scheduleOf(time, lender)?.endOf ?? ((wall) => wall);
}

function scheduleOf(time: TimeAxis, lender: TimeAxis): Schedule | null {
  const own = lastOfEachTime(time);
  const { instants, walls } = own.rows.length > 1 ? own : lastOfEachTime(lender);
  if (instants.length < 2) return null;
  const last = own.rows.length - 1;
  const latest = { instant: own.instants[last], wall: own.walls[last] };
  const grid = findGrid(instants, walls, time.numbering);
  if (grid) return regularSchedule(grid, walls, latest);
  return twiceMonthlySchedule(walls, latest) ?? typicalSchedule(instants, walls, latest);
}

type Latest = { readonly instant: number; readonly wall: number };

function regularSchedule(grid: TimeGrid, walls: Float64Array, latest: Latest): Schedule {
  const { ticks, step, local } = grid;
  // A last row that is a little early or late does not move the grid.
  const origin = ticks.findLast((tick, i) => (tick - ticks[i - 1]) % step === 0) ?? ticks[0];
  const passed = Math.round((grid.tickAt(local ? latest.wall : latest.instant) - origin) / step);
  return {
    local,
    ahead: (steps) => grid.timeAt(origin + (passed + steps) * step),
    isOpen: openingsOf(grid, walls),
    endOf: (wall) => grid.timeAt(grid.tickAt(wall) + step),
  };
}

/** A time is closed only if the series has passed over its like: five days without a gap show no weekend. */
function openingsOf(grid: TimeGrid, walls: Float64Array): Schedule["isOpen"] {
  if (grid.ticks.every((tick, i) => i === 0 || tick - grid.ticks[i - 1] <= grid.step)) return () => true;
  const longestGap = walls.reduce((most, wall, i) => Math.max(most, i && wall - walls[i - 1]), 0);
  const [first, last] = [walls[0], walls[walls.length - 1]];
  const days = Math.floor(last / DAY) - Math.floor(first / DAY);
  return (wall) => {
    const isSeenDay = (weekdayOf(wall) - weekdayOf(first) + 7) % 7 <= days;
    return grid.isOpen(isSeenDay ? wall : last - sinceMidnight(last) + sinceMidnight(wall), longestGap);
  };
}

/** Such as the 1st and 15th, or the 15th and the last day; null unless every time keeps to that. */
function twiceMonthlySchedule(walls: Float64Array, latest: Latest): Schedule | null {
  const dayOf = (wall: number) => new Date(wall).getUTCDate();
  const early = walls.reduce((day, wall) => Math.min(day, dayOf(wall)), 31);
  const late = walls.reduce((day, wall) => Math.max(day, dayOf(wall)), 1);
  const halfOf = (wall: number) => 2 * monthNumber(wall) + (dayOf(wall) > early ? 1 : 0);
  const timeAt = (half: number) => onDayOfMonth(half >> 1, half % 2 ? late : early) + sinceMidnight(walls[0]);
  const first = halfOf(walls[0]);
  if (walls.length < 4 || walls.some((wall, i) => wall !== timeAt(first + i))) return null;
  return {
    local: true,
    ahead: (steps) => timeAt(halfOf(latest.wall) + steps),
    isOpen: () => true,
    endOf: (wall) => timeAt(halfOf(wall) + 1),
  };
}

/** Without a grid: whole months, a short cycle of steps, or else the median step. */
function typicalSchedule(instants: Float64Array, walls: Float64Array, latest: Latest): Schedule {
  const { step } = spacingOf(instants);
  const isOpen = () => true;
  if (step % MONTH === 0) {
    const monthsOn = (wall: number, steps: number) =>
      onDayOfMonth(monthNumber(wall) + (steps * step) / MONTH, new Date(wall).getUTCDate()) +
      sinceMidnight(wall);
    return {
      local: true,
      ahead: (steps) => monthsOn(latest.wall, steps),
      isOpen,
      endOf: (wall) => monthsOn(wall, 1),
    };
  }
  const local = step >= DAY;
  const times = local ? walls : instants;
  const cycle = cycleOf(times) ?? [0, local ? spacingOf(walls).step : step];
  const length = cycle.length - 1;
  const start = local ? latest.wall : latest.instant;
  return {
    local,
    ahead: (steps) => start + Math.floor(steps / length) * cycle[length] + cycle[steps % length],
    isOpen,
    endOf: (wall) => wall + step,
  };
}

/** Where the steps repeat throughout, the times of one round, from 0 to its length. */
function cycleOf(times: Float64Array): number[] | null {
  for (let length = 2; length <= Math.min(LONGEST_CYCLE, (times.length - 1) / 2); length++) {
    const round = times[length] - times[0];
    if (times.some((time, i) => i >= length && time - times[i - length] !== round)) continue;
    const last = times.subarray(-length - 1);
    return Array.from(last, (time) => time - last[0]);
  }
  return null;
}
