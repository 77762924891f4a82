// Days that are unusual and no fault: the calendar's, and those that the series shows to be special every year.

import { DAY } from "../data/calendar.ts";
import type { Series, TimeAxis } from "../data/series.ts";
import { bisect } from "../math/bisect.ts";
import { extent, median } from "../math/vector.ts";
import { DayTable } from "../model/holidays/day-table.ts";
import { learnHolidays } from "../model/holidays/learn.ts";
import { YEAR } from "../model/prior/calendar.ts";
import type { Leap } from "./leaps.ts";
import type { Readings } from "./readings.ts";

const WEEK = 7;
const QUARTERS = 4;
const AROUND = [-3, -2, -1, 1, 2, 3];
/** Holidays that keep to a weekday move by up to this much from year to year. */
const LEEWAY = 7 * DAY;
const OTHER_YEARS = [-2, -1, 1, 2];

/** Even on a holiday, a value this many times the other days' range beyond it is a fault. */
const ABSURD = 20;

/** A copy of a series without the calendar's holidays and events, nor the days that they or the date are known to affect. */
export function withoutSpecialDays({ values, time, kind }: Series): Float64Array {
  if (!time) return values.slice();
  const days = new Set(time.days?.map(({ day }) => day));
  const table = days.size > 0 ? DayTable.of(values, time, { first: 0, last: values.length - 1 }, 1) : null;
  const named = new Set([...days].map((day) => table?.lineOf(day)));
  const learnt = kind === "cumulative" || kind === "angle" ? undefined : learnHolidays(values, time);
  const isAffected = (row: number): boolean =>
    learnt !== undefined && (Math.abs(learnt.lifts[row]) > learnt.noise.level || learnt.rests[row] > 0.5);
  const ordinary = values.map((value, row) =>
    (table && named.has(table.cellOfRow[row])) || isAffected(row) ? NaN : value,
  );
  const [least, most] = extent(ordinary);
  const margin = ABSURD * Math.max(most - least, Math.abs(most) / 4);
  return values.map((value, row) =>
    value < least - margin || value > most + margin ? value : ordinary[row],
  );
}

/** Whether a leap among days, weeks or months is a working day that fell to a weekend's level, or comes every year. */
export function isHoliday(leap: Leap, readings: Readings, time: TimeAxis | null): boolean {
  const { values, rows, periods } = readings;
  if (!time || (leap.kind === "jump" && (leap.to === leap.from || leap.to - leap.from > 2 * WEEK)))
    return false;
  const at = (i: number): number => time.instants[rows[i]];
  if (at(values.length - 1) - at(0) < 0.9 * DAY * (values.length - 1)) return false;
  if (periods[0] === WEEK && leap.size < 0 && isLikeWeekend(leap, values)) return true;
  // A day is compared with the same weekday.
  const stride = periods[0] <= WEEK && periods[0] > QUARTERS ? periods[0] : 1;
  return OTHER_YEARS.some((years) => {
    const then = at(leap.from) + years * YEAR;
    let i = bisect(0, values.length, (other) => at(other) >= then - LEEWAY);
    for (; i < values.length && at(i) <= then + LEEWAY; i++) {
      const isSameWeekday = Math.round((at(i) - at(leap.from)) / DAY) % WEEK === 0;
      if (!isSameWeekday && Math.abs(at(i) - then) > 2 * DAY) continue;
      const around = AROUND.map((steps) => values[i + steps * stride]).filter((value) => value !== undefined);
      const share = (values[i] - median(around)) / leap.size;
      if (share > 0.7 && share < 1.6) return true;
    }
    return false;
  });
}

function isLikeWeekend({ from, to, size }: Leap, values: Float64Array): boolean {
  const weeks = [values.subarray(Math.max(0, from - WEEK), from), values.subarray(to + 1, to + 1 + WEEK)];
  const [lowest] = extent(values.subarray(from, to + 1));
  return weeks.some((week) => extent(week)[0] - lowest < -size / 4);
}
