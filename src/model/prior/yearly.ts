import { DAY } from "../../data/calendar.ts";
import type { TimeAxis } from "../../data/series.ts";
import { lowerBound, mean, movingAverage, withoutRows } from "../../math/vector.ts";
import { findOutliers } from "./outliers.ts";
import { fitSeasons, plainCalendar } from "./season.ts";

const YEAR_DAYS = 365;
const MONTH_DAYS = 31;

/**
 * The usual level of each time of year, as a function of the row, for series with several rows a day. Their
 * stretches are far too short to show it, so it comes from the daily means of the whole series. Null where
 * there are under two years, or the years do not agree.
 */
export function fitYearly(values: Float64Array, time: TimeAxis | null): ((row: number) => number) | null {
  if (!time) return null;
  const { instants } = time;
  const days = Math.ceil((instants[instants.length - 1] - instants[0]) / DAY);
  if (days < 2 * YEAR_DAYS || values.length < 2 * days) return null;
  const startOf = (day: number): number => lowerBound(instants, instants[0] + day * DAY);
  const daily = new Float64Array(days).map((_, day) => mean(values.subarray(startOf(day), startOf(day + 1))));
  const calendar = plainCalendar(days, [YEAR_DAYS]);
  const { periods, profile } = fitSeasons(withoutRows(daily, findOutliers(daily, calendar)), calendar);
  if (periods[0] !== YEAR_DAYS) return null;
  const smooth = movingAverage(profile, MONTH_DAYS);
  return (row) => {
    const place = Math.min(days - 1, Math.max(0, (instants[row] - instants[0]) / DAY - 0.5));
    const day = Math.floor(place);
    return smooth[day] + (place - day) * (smooth[Math.ceil(place)] - smooth[day]);
  };
}
