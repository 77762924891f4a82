// The cycle of weights that lends a finer shape.
import { DAY, monthNumber } from "../../data/calendar.ts";
import type { RowPeriods } from "../../data/grid/row-periods.ts";
import type { StepSize } from "../../data/grid/step-size.ts";
import { WEEK } from "../../data/grid/step-size.ts";
import { periodStart } from "../../data/periods.ts";

/** What the weights of a cycle are laid on. */
export interface Cycle {
  /** Such as "a week from Monday". */
  readonly name: string;
  /** The weight for the row that starts at a time on the local clock. */
  slotAt(wall: number): number;
}

const YEAR = 365.25 * DAY;

/** How `count` weights, one for each `step`, lie on the rows that `from` is cut into. */
export function cycleOf(count: number, step: StepSize, from: RowPeriods): Cycle {
  const length = count * step.length;
  const opens = from.clock.wallAt(from.starts[0]);
  const counting = (name: string, origin: number): Cycle => ({
    name,
    slotAt(wall) {
      const steps = step.months
        ? (monthNumber(wall) - monthNumber(origin)) / step.months
        : (wall - origin) / step.length;
      return ((Math.floor(steps) % count) + count) % count;
    },
  });
  if (length === from.step?.length && length !== DAY) return counting("each old row's period", opens);
  if (length === DAY) return counting("a day from midnight", 0);
  if (DAY % length === 0) return counting("part of a day, from midnight", 0);
  if (length === WEEK) return counting("a week from Monday", periodStart(opens, "week"));
  if (Math.abs(length - YEAR) >= Math.max(DAY, step.length))
    return counting("the rows from the first on", opens);
  if (step.months) return counting("a year from January", periodStart(opens, "year"));
  return {
    name: "a year from 1 January",
    slotAt(wall) {
      const start = periodStart(wall, "year");
      const leapDay = start + 59 * DAY;
      const [isLeap, hasLeapDay] = [periodStart(wall, "year", 1) - start > YEAR, length > YEAR];
      const shift = wall < leapDay ? 0 : (Number(hasLeapDay) - Number(isLeap)) * DAY;
      return Math.min(count - 1, Math.floor((wall - start + shift) / step.length));
    },
  };
}
