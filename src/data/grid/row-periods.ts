import { InputError } from "../../errors.ts";
import { lastOfEachTime } from "../absent-times.ts";
import { DAY, HOUR, monthNumber, onDayOfMonth, sinceMidnight } from "../calendar.ts";
import type { Dataset } from "../dataset.ts";
import { PeriodCount } from "../numbering.ts";
import type { TimeAxis } from "../series.ts";
import { periodClock, wallClock } from "../series.ts";
import { MONTH, spacingOf } from "../step.ts";
import { findGrid } from "../time-grid.ts";
import { Clock } from "./clock.ts";
import type { StepSize } from "./step-size.ts";
import { WEEK } from "./step-size.ts";

/** The stretch of time that each row of an axis stands for. */
export interface RowPeriods {
  readonly time: TimeAxis;
  readonly clock: Clock;
  /** Null where the steps are uneven, and each row is an instant. */
  readonly step: StepSize | null;
  /** Whether a period of days is stamped with its last. */
  readonly datedLast: boolean;
  /** As instants. */
  readonly starts: Float64Array;
  readonly ends: Float64Array;
}

/** The rows that take the place of an axis' own. Each comes from the old rows `first` to `last`, which may be none. */
export interface NewRows {
  readonly time: TimeAxis;
  readonly first: Int32Array;
  readonly last: Int32Array;
}

/** Each of a dataset's axes, in the order of its series. One with a single time takes the step of the longest. */
export function periodsOfAxes({ series }: Dataset): RowPeriods[] {
  const axes = [...new Set(series.map(({ time }) => time))].filter((time) => time !== null);
  if (axes.length === 0)
    throw new InputError("The file has no time column. Add a column of dates, or name the time column.");
  const longest = axes.reduce((best, one) => (one.instants.length > best.instants.length ? one : best));
  return axes.map((time) =>
    rowPeriods(time, stepOf(time.instants[0] === time.instants.at(-1) ? longest : time)),
  );
}

function stepOf(time: TimeAxis): StepSize | null {
  const { numbering } = time;
  if (numbering && "weeks" in numbering) return { length: WEEK * numbering.weeks[0], months: 0 };
  if (numbering) return { length: MONTH * numbering.months, months: numbering.months };
  const { instants, rows } = lastOfEachTime(time);
  if (rows.length < 2) return null;
  const walls = Float64Array.from(rows, (row) => wallClock(time, row));
  const { step, evenness } = spacingOf(walls);
  if (step % MONTH === 0 && evenness >= 0.5) return { length: step, months: step / MONTH };
  const grid = findGrid(instants, walls);
  return grid && { length: grid.step / 1000, months: 0 };
}

export function rowPeriods(time: TimeAxis, step: StepSize | null): RowPeriods {
  const { instants, numbering, closes } = time;
  const clock = new Clock(time);
  const isMonthEnd = (_: number, row: number) => new Date(wallClock(time, row) + 4 * DAY).getUTCDate() <= 4;
  const datedLast = step?.months ? instants.every(isMonthEnd) : numbering?.dated === "last";
  const weeks = numbering && "weeks" in numbering && new PeriodCount(numbering, periodClock(time, 0));
  const wallsOf = (row: number, { length, months }: StepSize): number[] => {
    const [wall, within] = [wallClock(time, row), periodClock(time, row)];
    if (weeks) return [0, 1].map((ahead) => weeks.at(weeks.indexOf(within) + ahead).start);
    if (months) {
      const first = monthNumber(within) - (datedLast || closes ? months - 1 : 0);
      return [onDayOfMonth(first, 1), onDayOfMonth(first + months, 1)];
    }
    if (length % DAY > 0) return closes ? [wall - length, wall] : [wall, wall + length];
    const start = within - sinceMidnight(within) - (closes ? length - DAY : 0);
    return [start, start + length];
  };
  const [starts, ends] = [instants.slice(), instants.slice()];
  for (let row = 0; step && row < instants.length; row++) {
    if (step.length > HOUR)
      [starts[row], ends[row]] = wallsOf(row, step).map((wall) => clock.instantAt(wall));
    else if (closes) starts[row] -= step.length;
    else ends[row] += step.length;
  }
  return { time, clock, step, datedLast, starts, ends };
}
