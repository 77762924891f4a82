import { isWeekend, yearlyNames } from "../../data/calendars/yearly-names.ts";
import { groupBy, median, presentEnd, quantile } from "../../math/vector.ts";
import type { DayTable } from "./day-table.ts";
import type { Occasion } from "./occasions.ts";

export const PEERS = 6;
/** A date seen in n years must have been this over n deviations out in each, and never under the least. */
const BAR = { overYears: 9, least: 1.5 };
/** How many of all the dates that are tried may pass by chance. */
const FALSE_ALARMS = 0.02;
/** The share of its rows that a day must have for its mean to count. */
const WHOLE = 0.8;
const LATEST_DAYS = 8 * 365;
/** The days on each side that show a slow swing, such as the top of a season. */
const AROUND = 10;

/** The deviation of ordinary departures, whatever their tails. */
export function noiseOf(departures: Float64Array): number {
  const sizes = departures.filter((one) => !Number.isNaN(one)).map(Math.abs);
  return Math.max(quantile(sizes.sort(), 0.8) / 1.28, 1e-6);
}

/**
 * How far each line of a table of daily means stands out, both from its weekday and from the days around it. Only the
 * latest years count. Days that lack many of their rows are left out, and are no one's peers.
 */
export function dailyDepartures(daily: DayTable, unit: number | null): Float64Array {
  const whole = WHOLE * median(daily.counts.filter((count) => count > 0));
  daily.counts.forEach((count, line) => {
    if (count < whole) daily.cells[line] = NaN;
  });
  const first = presentEnd(daily.cells) - LATEST_DAYS / daily.days;
  const departures = daily.cells.map((_, line) => (line < first ? NaN : daily.departure(line, PEERS, unit)));
  if (daily.days > 1) return departures;
  return departures.map((departure, line) => {
    if (Number.isNaN(departure)) return NaN;
    const around = departures.subarray(Math.max(0, line - AROUND), line + AROUND + 1);
    return departure - median(around.filter((one) => !Number.isNaN(one)));
  });
}

/** In a table of daily means, the lines of such dates, past and future, but for those that are `taken`. */
export function recurringIn(daily: DayTable, unit: number | null, taken: ReadonlySet<number>): Occasion[] {
  for (const line of taken) daily.special[line] = 1;
  const departures = dailyDepartures(daily, unit).map((one, line) => (taken.has(line) ? NaN : one));
  const noise = noiseOf(departures);
  const lines = Array.from(departures.keys());
  const seen = lines.filter((line) => !Number.isNaN(departures[line]));
  const named = (some: readonly number[]) =>
    some.flatMap((line) => yearlyNames(daily.firstDay + line).map((name) => ({ line, name })));
  const dates = groupBy(named(seen), ({ name }) => name);
  const candidates = [...dates].flatMap(([name, own]) => {
    const past = own.map(({ line }) => line);
    // A day off shows only when it falls on a working day.
    const working = past.filter((line) => !isWeekend(daily.firstDay + line));
    return [past, working].flatMap((years) => {
      const sign = Math.sign(departures[years[0]]);
      const least = Math.min(...years.map((line) => sign * departures[line]));
      const bar = noise * Math.max(BAR.least, BAR.overYears / years.length);
      return years.length > 1 && least > bar ? [{ name, years, sign, least }] : [];
    });
  });
  const suspects = new Set(candidates.flatMap(({ years }) => years));
  const found = new Set<string>();
  const explained = new Set<number>();
  for (const { name, years, sign, least } of candidates.sort((a, b) => b.years.length - a.years.length)) {
    // Where other days are often as far out, some will meet by chance. Of two years, that is all there is to go by.
    const rivals = seen.filter(
      (line) =>
        sign * departures[line] >= least && !(years.length > 2 ? suspects.has(line) : years.includes(line)),
    );
    const chance = 2 * dates.size * ((rivals.length + 1) / seen.length) ** years.length;
    if (chance > FALSE_ALARMS || years.every((line) => explained.has(line))) continue;
    for (const line of years) explained.add(line);
    found.add(name);
  }
  return named(found.size > 0 ? lines : []).flatMap(({ line, name }) =>
    found.has(name) ? [{ line, name, family: name, nearby: false }] : [],
  );
}
