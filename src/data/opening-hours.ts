import { Tally } from "../math/tally.ts";
import { DAY, HOUR, sinceMidnight, weekdayOf } from "./calendar.ts";

/** Whether a series would have a row at a time on the local clock, in a gap of the given length. */
export type IsOpen = (wall: number, gap: number) => boolean;

/** A slot filled less often than this, beside the fullest, is closed: one late night opens no others. */
const RARE = 0.2;
const SHORTEST_NIGHT = 6 * HOUR;
const WEEK = 7 * DAY;

/** Learns the days of the week and the times of day at which a series has no rows by design. */
export function learnOpeningHours(walls: Float64Array, step: number): IsOpen {
  if (DAY % step !== 0) return () => true;
  // Only days and weeks that have rows are evidence: a long outage shows no habits.
  const days = firstInEach(walls, DAY);
  const weeks = firstInEach(days, WEEK).length;
  const slotOfDay = (wall: number) => Math.floor(sinceMidnight(wall) / step);
  // Over several weeks, each day shows hours of its own, such as a short Saturday.
  if (weeks >= 6) return usual(walls, (wall) => 7 * slotOfDay(wall) + weekdayOf(wall));

  const isUsualDay = usual(days, weekdayOf);
  const isUsualHour = usual(walls, slotOfDay);
  const isWeekend = (wall: number) => weekdayOf(wall) % 6 === 0;
  const hasWeekends = days.some(isWeekend);
  const spansDay = walls[walls.length - 1] - walls[0] > DAY;
  return (wall, gap) => {
    if (weeks >= 4 && !isUsualDay(wall)) return false;
    if (isWeekend(wall) && !hasWeekends && (days.length >= 5 || gap < WEEK)) return false;
    // In a short file a time of day can be absent throughout by chance, but hardly a whole night.
    const showsHours = days.length >= 4 || (spansDay && gap >= SHORTEST_NIGHT);
    return !showsHours || isUsualHour(wall);
  };
}

function firstInEach(walls: Float64Array, period: number): Float64Array {
  const firsts = [...walls.subarray(0, 1)];
  for (let i = 1; i < walls.length; i++) {
    if (Math.floor(walls[i] / period) > Math.floor(walls[i - 1] / period)) firsts.push(walls[i]);
  }
  return Float64Array.from(firsts);
}

function usual(walls: Float64Array, slotOf: (wall: number) => number): (wall: number) => boolean {
  const slots = new Tally<number>();
  for (let i = 0; i < walls.length; i++) slots.add(slotOf(walls[i]));
  const least = RARE * slots.count(slots.commonest() ?? 0);
  return (wall) => slots.count(slotOf(wall)) >= least;
}
