import { findGiven } from "../data/calendar-columns/given-series.ts";
import { namesHolidays } from "../data/calendar-columns/holiday-flags.ts";
import { bestPlace, holidaysIn, nameOf, zoneOf } from "../data/calendars/holidays.ts";
import { agreement, type Marks, placeMarked } from "../data/calendars/marked.ts";
import type { SpecialDay } from "../data/calendars/settings.ts";
import { yearOfDay } from "../data/calendars/yearly-names.ts";
import type { Series } from "../data/series.ts";
import { offsetsOf } from "../data/time-zones.ts";
import { markingColumns, markOf, marksIn } from "../io/holiday-columns.ts";
import type { Table } from "../io/table.ts";
import { HolidayEvidence } from "../model/holidays/evidence.ts";

export interface HolidaySuggestion {
  /** The country or region whose holidays explain the file best, or null if none does. */
  readonly place: {
    /** For the calendar's `holidays`. */
    readonly holidays: string;
    readonly name: string;
    /** Whether a column marks its holidays, or the values show them. */
    readonly by: "column" | "values";
    /** For the calendar's `zone`, where the file's times are in UTC. */
    readonly zone?: string;
  } | null;
  /** Each could be the calendar's `holidayColumn`. */
  readonly columns: readonly string[];
}

const MOST_SERIES = 8;
/** In log-likelihood: what the best of some hundreds of places must reach, and what a region must add to its country. */
const [LEAST_EVIDENCE, REGION_EVIDENCE] = [8, 2];
/** In minutes. */
const ROUGH_OFFSET = 240;
const MOST_MARKED = 0.25;
const SAMPLED_ROWS = 400;
/** A column that is not named for holidays must agree this well with the place that the values suggest. */
const UNNAMED_AGREEMENT = 0.7;

/** Where the holidays of a table from `readTable` could come from. */
export async function suggestHolidays(table: Table): Promise<HolidaySuggestion> {
  const flags = flagColumns(table);
  const named = [...flags].filter(([name]) => namesHolidays(name));
  let place: string | undefined;
  for (const [, marks] of named) place ??= await placeMarked(marks);
  const by = place ? "column" : "values";
  place ??= await placeShown(table.series, flags);
  const agrees = (marks: Marks): boolean => {
    const years = [...new Set([...marks.keys()].map(yearOfDay))];
    const days = years.flatMap((year) => (place ? holidaysIn(place, year) : []));
    return agreement(marks, days, years) >= UNNAMED_AGREEMENT;
  };
  const columns = [...flags]
    .filter(([name, marks]) => namesHolidays(name) || agrees(marks))
    .map(([name]) => name);
  if (!place) return { place: null, columns };
  const zone = isUniversal(table.series) ? zoneOf(place) : undefined;
  return { place: { holidays: place, name: nameOf(place), by, ...(zone && { zone }) }, columns };
}

/** The columns that mark a few days, by name. */
function flagColumns(table: Table): Map<string, Marks> {
  const flags = new Map<string, Marks>();
  for (const [name, cells] of markingColumns(table)) {
    const lengthOf = (one: (typeof cells)[number]): number => table.series[one.series].values.length;
    const longest = cells.reduce((best, one) => (lengthOf(one) > lengthOf(best) ? one : best));
    const { time } = table.series[longest.series];
    const sample = Array.from({ length: SAMPLED_ROWS }, (_, i) =>
      longest.text(Math.floor((i * lengthOf(longest)) / SAMPLED_ROWS)),
    );
    if (!time || sample.filter((text) => markOf(text) !== null).length > MOST_MARKED * SAMPLED_ROWS) continue;
    const { marks } = marksIn(longest.text, time);
    const found = [...marks.values()].filter((mark) => mark !== null);
    const areAmounts = found.some((mark) => mark !== "" && !/\p{L}/u.test(mark));
    if (found.length > 0 && (namesHolidays(name) || !areAmounts)) flags.set(name, marks);
  }
  return flags;
}

async function placeShown(
  all: readonly Series[],
  flags: ReadonlyMap<string, Marks>,
): Promise<string | undefined> {
  const given = findGiven(all);
  const measured = all.filter((one) => !given.has(one) && !flags.has(one.name) && one.kind !== "cumulative");
  const stride = Math.ceil(measured.length / MOST_SERIES);
  // Counted from the last, since totals tend to come there.
  const sample = measured.filter((_, i) => (measured.length - 1 - i) % stride === 0);
  const byOffset = new Map<number, HolidayEvidence>();
  const evidenceAt = (offset: number): HolidayEvidence => {
    const shifted = ({ time, ...rest }: Series): Series => ({
      ...rest,
      time: time && { ...time, local: time.offsets?.map(() => offset) },
    });
    const evidence = byOffset.get(offset) ?? new HolidayEvidence(offset ? sample.map(shifted) : sample);
    byOffset.set(offset, evidence);
    return evidence;
  };
  // Times in UTC are read on each place's own clock, roughly.
  const start = isUniversal(all) ? all[0].time?.instants[0] : undefined;
  const offsetOf = (place: string): number => {
    const zone = start === undefined ? undefined : zoneOf(place);
    return zone ? ROUGH_OFFSET * Math.round(offsetsOf(zone)(start ?? 0) / ROUGH_OFFSET) : 0;
  };
  const score = (days: readonly SpecialDay[], years: readonly number[], place: string): number => {
    // The days beside a country's holidays are unusual anyway, and say nothing for a region that lists them.
    const national = new Set(
      years.flatMap((year) => holidaysIn(place.split("-")[0], year).map(({ day }) => day)),
    );
    const telling = days.filter(
      ({ day }) => national.has(day) || !(national.has(day - 1) || national.has(day + 1)),
    );
    return evidenceAt(offsetOf(place)).of(telling);
  };
  const best = await bestPlace(evidenceAt(0).days, score, REGION_EVIDENCE);
  return best && best.score >= LEAST_EVIDENCE ? best.place : undefined;
}

function isUniversal([{ time }]: readonly Series[]): boolean {
  return time?.offsets?.every((offset) => offset === 0) ?? false;
}
