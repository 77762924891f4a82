// Public holidays, from the date-holidays package. Its data is large, so it is loaded when a list first names a place.
import type Holidays from "date-holidays";
import { InputError } from "../../errors.ts";
import { quoted } from "../../phrases.ts";
import { DAY } from "../calendar.ts";
import type { SpecialDay } from "./settings.ts";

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
  if (!Object.hasOwn(all.getCountries(), country))
    refuse('Give an ISO 3166 country or region, such as "DE" or "AU-VIC".');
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
