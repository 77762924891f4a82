import { DAY, dateAt, inOtherYear, monthNumber } from "../../data/calendar.ts";
import { isMonotonic } from "../../data/step.ts";
import { isCurrent } from "../edition.ts";
import type { ReadOptions } from "../table.ts";

/** Neighbouring rows this far apart are from different years. */
const FAR = 300 * DAY;
/** From the first row's year, the nearest that has a 29 February just where the file does. */
const MOVES = [0, -1, 1, -2, 2];

/**
 * A typical year takes each month from the year in which it was most usual. This puts them in one year, and says by
 * how many years the file's dates differ in each month. Null for other times.
 */
export function joinTypicalYear(
  written: Float64Array,
  closes: boolean,
  options: ReadOptions,
  warnings: string[],
): { wall: Float64Array; yearShifts: number[] } | null {
  const isStated = options.years === "typical";
  if (!isStated && (options.years || !isCurrent(options))) return null;
  // 24:00 on a month's last day goes with that month.
  const back = Number(closes);
  const seams = findSeams(written, back, isStated);
  if (!seams) return null;
  // A run of most of a year is one id of a long table, and so is a January that follows its own year's December.
  const isLong = (from: number, i: number) =>
    Math.abs(written[(seams[i] ?? written.length) - 1] - written[from]) > FAR;
  const yearOf = (row: number) => Math.floor(monthNumber(written[row] - back) / 12);
  if (!isStated && ([0, ...seams].some(isLong) || seams.every((row) => yearOf(row) === yearOf(row - 1))))
    return null;
  const rows = written.filter((time) => !Number.isNaN(time));
  const turn = (from: number, to: number) => (monthNumber(to - back) - monthNumber(from - back) + 12e3) % 12;
  if (turn(written[seams[0] - 1], written[seams[0]]) === 11) rows.reverse();
  const shifts = shiftsByMonth(rows.map((time) => monthNumber(time - back)));
  if (shifts.every((shift) => shift === 0)) return null;
  const hasLeapDay = rows.some((time) => new Date(time - back).toISOString().includes("-02-29"));
  const first = monthNumber(rows[0] - back);
  const february = Math.floor((first + 10) / 12);
  const move = MOVES.find((by) => Number.isNaN(dateAt(february + by, 2, 29)) !== hasLeapDay) ?? 0;
  const yearShifts = shifts.map((shift) => shift - move);
  const wall = written.map(
    (time) => inOtherYear(time - back, -yearShifts[monthNumber(time - back) % 12]) + back,
  );

  const [earliest, latest] = [Math.min, Math.max].map((pick) =>
    wall.reduce((best, time) => (Number.isNaN(time) ? best : pick(best, time)), wall[seams[0]]),
  );
  const meets = seams.some((row) => Math.abs(wall[row] - wall[row - 1]) <= DAY);
  const wanders = seams.length > 2 && rows.length > 4 * seams.length && !isMonotonic(written);
  const isOneRun = latest - earliest <= 366 * DAY || isMonotonic(wall);
  if (!isStated && !(isOneRun && (meets || wanders))) return null;
  warnings.push(
    `The months come from different years, as in a typical year, so they were placed one after another from ${Math.floor(first / 12) + move}. The file keeps its dates. To go by them, set the years to "actual".`,
  );
  return { wall, yearShifts };
}

/** The rows that start another year's month. Null if there are none, or the years change anywhere else. */
function findSeams(written: Float64Array, back: number, isStated: boolean): number[] | null {
  const seams: number[] = [];
  for (let row = 1; row < written.length; row++) {
    if (!(Math.abs(written[row] - written[row - 1]) > FAR)) continue;
    const months = Math.abs(monthNumber(written[row] - back) - monthNumber(written[row - 1] - back)) % 12;
    if (months !== 1 && months !== 11 && !isStated) return null;
    seams.push(row);
  }
  return seams.length > 0 ? seams : null;
}

/** For January to December, the years between a month's first row and its place after the first of all. */
function shiftsByMonth(months: Float64Array): number[] {
  const shifts = new Array<number>(12);
  let shift = 0;
  for (let place = months[0]; place < months[0] + 12; place++) {
    const own = months.find((month) => month % 12 === place % 12);
    if (own !== undefined) shift = (own - place) / 12;
    shifts[place % 12] = shift;
  }
  return shifts;
}
