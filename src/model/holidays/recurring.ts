import { isWeekend, yearlyNames } from "../../data/calendars/yearly-names.ts";
import { groupBy, median, presentEnd, quantile } from "../../math/vector.ts";
import type { DayTable } from "./day-table.ts";
import type { Occasion } from "./occasions.ts";

export const PEERS = 6;
/** How many deviations out a date must have been in each of two years. With more it falls, to the least. */
const BAR = { ofTwo: 4.5, least: 1.5 };
/** How many of all the dates that are tried may pass by chance. */
const FALSE_ALARMS = 0.03;
/** The share of its rows that a day must have for its mean to count. */
const WHOLE = 0.8;
const LATEST_DAYS = 8 * 365;
/** The days on each side that show a slow swing, such as the top of a season. */
const AROUND = 10;
const MONTH = 30;
/** In deviations: a day of zeros is further out than any other, however noisy the series. */
const SHUT = -1e6;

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
    // Nothing is as far below as nothing at all, whatever the days around it.
    if (Number.isNaN(departure) || (unit === null && departure === -1)) return departure;
    const around = departures.subarray(Math.max(0, line - AROUND), line + AROUND + 1);
    return departure - median(around.filter((one) => !Number.isNaN(one)));
  });
}

/** A restless time of year has its own deviation, or its days would often be out in every year by chance. */
function inDeviations(departures: Float64Array, inShares: boolean): Float64Array {
  const overall = noiseOf(departures);
  let own = overall;
  return departures.map((departure, line) => {
    if (line % MONTH === 0) own = noiseOf(departures.subarray(Math.max(0, line - MONTH), line + 2 * MONTH));
    return inShares && departure === -1 ? SHUT : departure / Math.max(own, overall);
  });
}

/** In a table of daily means, the lines of such dates, past and future, but for those that are `taken`. */
export function recurringIn(daily: DayTable, unit: number | null, taken: ReadonlySet<number>): Occasion[] {
  for (const line of taken) daily.special[line] = 1;
  const departures = inDeviations(
    dailyDepartures(daily, unit).map((one, line) => (taken.has(line) ? NaN : one)),
    unit === null,
  );
  const lines = Array.from(departures.keys());
  const seen = lines.filter((line) => !Number.isNaN(departures[line]));
  const named = (some: readonly number[]) =>
    some.flatMap((line) => yearlyNames(daily.firstDay + line).map((name) => ({ line, name })));
  const dates = groupBy(named(seen), ({ name }) => name);
  const candidates = [...dates].flatMap(([name, own]) => {
    const past = own.map(({ line }) => line);
    // A day off shows only when it falls on a working day.
    const working = past.filter((line) => !isWeekend(daily.firstDay + line));
    return [past, working].flatMap((all) => {
      const sign = Math.sign(median(all.map((line) => departures[line])));
      const ranked = all.toSorted((a, b) => sign * (departures[b] - departures[a]));
      // Among four years or more, one may be an exception.
      return (all.length < 4 ? [ranked] : [ranked, ranked.slice(0, -1)]).flatMap((years) => {
        const least = sign * departures[years[years.length - 1]];
        const bar = Math.max(BAR.least, BAR.ofTwo / (years.length - 1));
        const ways = years.length < all.length ? all.length : 1;
        return years.length > 1 && least > bar ? [{ name, years, sign, least, ways }] : [];
      });
    });
  });
  const suspects = new Set(candidates.flatMap(({ years }) => years));
  const found = new Set<string>();
  const explained = new Set<number>();
  for (const { name, years, sign, least, ways } of candidates.sort(
    (a, b) => b.years.length - a.years.length,
  )) {
    // Where other days are often as far out, some will meet by chance.
    const rivals = seen.filter((line) => sign * departures[line] >= least && !suspects.has(line));
    const chance = 2 * ways * dates.size * ((rivals.length + 1) / seen.length) ** years.length;
    if (chance > FALSE_ALARMS || years.every((line) => explained.has(line))) continue;
    for (const line of years) explained.add(line);
    found.add(name);
  }
  return named(found.size > 0 ? lines : []).flatMap(({ line, name }) =>
    found.has(name) ? [{ line, name, family: name, nearby: false }] : [],
  );
}
