import { DAY, inWords, monthNumber, weekdayOf } from "../../data/calendar.ts";
import { type Numbering, PeriodCount } from "../../data/numbering.ts";
import { differences } from "../../math/vector.ts";
import type { ReadOptions } from "../table.ts";
import { namesEnd } from "./closing.ts";
import type { TimeColumns } from "./split-time.ts";

const WEEK = 7 * DAY;
const LENGTHS = [[4, 4, 5], [4, 5, 4], [5, 4, 4], [4], [13]];
/** The commoner first. */
const YEAR_STARTS = [1, 2, 10, 7, 4, 9, 3, 5, 6, 8, 11, 12];
/** A year ends on the weekday nearest its month's end, on the last in the month, or on the first after it. */
const LEADS = [3, 6, -1];
const FEWEST_PERIODS = 5;

/** The calendar of 52 and 53 weeks, such as 4-4-5, whose periods start or end on all of these dates. */
export function fitFiscalDates(
  { wall, columns }: TimeColumns,
  options: ReadOptions,
  warnings: string[],
): Numbering | undefined {
  const days = wholeWeeksApart(wall);
  if (!days) return undefined;
  const weekday = weekdayOf(days[0]);
  // Weeks mostly end on a Friday or Saturday.
  const sides =
    weekday >= 5 || namesEnd(columns) ? (["last", "first"] as const) : (["first", "last"] as const);
  const fits = sides
    .flatMap((dated) =>
      (options.yearStart ? [options.yearStart] : YEAR_STARTS).flatMap((yearStart) =>
        LEADS.flatMap((lead) =>
          LENGTHS.map((weeks) => ({
            yearStart,
            dated,
            lead,
            weeks,
            weekday: (weekday + Number(dated === "last")) % 7,
          })),
        ),
      ),
    )
    .flatMap((numbering) => {
      const periods = new PeriodCount(numbering, days[0]);
      if (!days.every((day) => periods.stampOf(periods.indexOf(day)) === day)) return [];
      const [first, last] = [days[0], days[days.length - 1]].map((day) => periods.indexOf(day));
      return days.length > 0.7 * (last - first + 1) ? { numbering, periods, first } : [];
    });
  // Short of a 53-week year, many fit. A file is likeliest to start with a year.
  const fit = fits.find(({ periods, first }) => periods.at(first).number === 1) ?? fits.at(0);
  if (!fit) return undefined;
  const { numbering, periods } = fit;
  warnings.push(
    `The dates were taken as the ${numbering.dated} days of periods of ${numbering.weeks.join("-")} weeks, in a year that starts on ${inWords(periods.at(0).start)}. New rows follow that calendar, with its 53-week years.${options.yearStart ? "" : " If the year starts in another month, set the year's start."}`,
  );
  return numbering;
}

/** The distinct dates in order, if they fall on one weekday at steps of four weeks or more that no simpler rule gives. */
function wholeWeeksApart(wall: Float64Array): Float64Array | null {
  const first = wall.find((time) => !Number.isNaN(time)) ?? 0;
  if (first % DAY !== 0 || wall.some((time) => Math.abs((time - first) % WEEK) > 0)) return null;
  const days = Float64Array.from(new Set(wall))
    .filter((time) => !Number.isNaN(time))
    .sort();
  const steps = differences(days).sort();
  if (days.length < FEWEST_PERIODS || steps[0] < 4 * WEEK) return null;
  if (steps.every((step) => step % steps[0] === 0)) return null;
  // Such as each month's third Friday, or its last.
  const nth = (day: number) => Math.ceil(new Date(day).getUTCDate() / 7);
  const keepsPlace =
    days.every((day) => nth(day) === nth(first)) ||
    days.every((day) => monthNumber(day + WEEK) > monthNumber(day));
  return keepsPlace && steps[0] < 13 * WEEK ? null : days;
}
