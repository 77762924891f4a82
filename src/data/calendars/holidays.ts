// Public holidays, from the date-holidays package. Its data is large, so it is loaded when a list first names a place.

import type Holidays from "date-holidays";
import { InputError } from "../../errors.ts";
import { groupBy } from "../../math/vector.ts";
import { quoted } from "../../phrases.ts";
import { DAY } from "../calendar.ts";
import type { SpecialDay } from "./settings.ts";
import { yearOfDay } from "./yearly-names.ts";

const COMMON_NAMES = new Map(
  Object.entries({
    UK: "GB",
    BRITAIN: "GB",
    ENGLAND: "GB-ENG",
    SCOTLAND: "GB-SCT",
    WALES: "GB-WLS",
    USA: "US",
    UAE: "AE",
  }),
);

const places = new Map<string, { rules: Holidays; years: Map<number, SpecialDay[]> }>();

/** Makes `holidaysIn` ready for a country or region such as "AU-VIC". Throws InputError if there is none such. */
export async function loadHolidays(place: string): Promise<void> {
  if (places.has(place)) return;
  const { default: Holidays } = await import("date-holidays");
  const [country, state, ...rest] = place.toUpperCase().split("-");
  const all = new Holidays();
  const refuse = (hint: string): never => {
    throw new InputError(`No holidays are known for ${quoted(place)}. ${hint}`);
  };
  if (!Object.hasOwn(all.getCountries(), country)) {
    const names = new Intl.DisplayNames("en", { type: "region" });
    const meant =
      COMMON_NAMES.get(country) ??
      Object.keys(all.getCountries()).find((code) => names.of(code)?.toUpperCase() === place.toUpperCase());
    refuse(meant ? `Write "${meant}".` : 'Give an ISO 3166 country or region, such as "DE" or "AU-VIC".');
  }
  const states = Object.keys(all.getStates(country) ?? {});
  if (rest.length > 0 || (state !== undefined && !states.includes(state)))
    refuse(`Give ${[country, ...states.map((one) => `${country}-${one}`)].join(", ")}.`);
  const rules = new Holidays({ country, state }, { languages: ["en"], types: ["public"] });
  places.set(place, { rules, years: new Map() });
}

/** The public holidays that start in a year, of a place that has been loaded. */
export function holidaysIn(place: string, year: number): readonly SpecialDay[] {
  const known = places.get(place);
  if (!known) throw new Error(`The holidays of ${place} were not loaded.`);
  const days =
    known.years.get(year) ??
    known.rules.getHolidays(year).flatMap(({ date, start, end, name }) => {
      const first = Date.parse(date.slice(0, 10)) / DAY;
      const length = Math.max(1, Math.round((end.getTime() - start.getTime()) / DAY));
      return Array.from({ length }, (_, i) => ({ day: first + i, name, holiday: true }));
    });
  known.years.set(year, days);
  return days;
}

/** The English name of a place that has been loaded. */
export function nameOf(place: string): string {
  const rules = places.get(place)?.rules;
  const [country, state] = place.split("-");
  const names = [
    state && rules?.getStates(country, "en")[state],
    new Intl.DisplayNames("en", { type: "region" }).of(country),
  ];
  return names.filter(Boolean).join(", ");
}

/** The main time zone of a place that has been loaded. */
export function zoneOf(place: string): string | undefined {
  return places.get(place)?.rules.getTimezones()[0];
}

/** A year of all countries takes half a second. So all are tried on two years, the best on more, and last their regions. */
const SEARCH = { firstYears: 2, years: 6, countries: 20, withRegions: 4 };

/** The place whose holidays score best in the years of some days, and is then loaded. A region must beat its country by `margin`. */
export async function bestPlace(
  days: readonly number[],
  score: (holidays: readonly SpecialDay[], years: readonly number[], place: string) => number,
  margin: number,
): Promise<{ place: string; score: number } | undefined> {
  const years = [...groupBy(days, yearOfDay)]
    .sort(([a, ofA], [b, ofB]) => ofB.length - ofA.length || b - a)
    .map(([year]) => year)
    .slice(0, SEARCH.years);
  if (years.length === 0) return undefined;
  const ranked = async (candidates: readonly string[], tried: readonly number[]) => {
    const scored = [];
    for (const place of candidates) {
      await loadHolidays(place);
      const holidays = tried.flatMap((year) => holidaysIn(place, year));
      scored.push({ place, score: score(holidays, tried, place) - (place.includes("-") ? margin : 0) });
    }
    return scored.sort((a, b) => b.score - a.score);
  };
  const all = new (await import("date-holidays")).default();
  // Territories share their country's holidays, and of equals the one with more regions is the likelier.
  const regionsOf = (country: string): string[] =>
    Object.keys(all.getStates(country) ?? {}).map((state) => `${country}-${state}`);
  const countries = Object.keys(all.getCountries()).sort((a, b) => regionsOf(b).length - regionsOf(a).length);
  const likely = (await ranked(countries, years.slice(0, SEARCH.firstYears))).slice(0, SEARCH.countries);
  const best = (
    await ranked(
      likely.map(({ place }) => place),
      years,
    )
  ).slice(0, SEARCH.withRegions);
  return (
    await ranked(
      best.flatMap(({ place }) => [place, ...regionsOf(place)]),
      years,
    )
  )[0];
}
