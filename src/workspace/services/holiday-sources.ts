import Holidays from "date-holidays";
import { markingColumns } from "../../io/holiday-columns.ts";
import type { Table } from "../../io/table.ts";

/** What a calendar's holidays can come from. Places are English names by their codes, in order of name. */
export interface HolidaySources {
  readonly countries: Record<string, string>;
  /** Of one country. */
  readonly regions: Record<string, string>;
  readonly columns: readonly string[];
}

export function holidaySources(table: Table, country: string): HolidaySources {
  const all = new Holidays();
  const english = new Intl.DisplayNames("en", { type: "region" });
  const inOrder = (places: [string, string][]) =>
    Object.fromEntries(places.sort(([, a], [, b]) => a.localeCompare(b, "en")));
  const regions = Object.entries((country && all.getStates(country, "en")) || {});
  return {
    countries: inOrder(Object.keys(all.getCountries()).map((code) => [code, english.of(code) ?? code])),
    regions: inOrder(regions.map(([code, name]) => [`${country}-${code}`, name])),
    columns: [...markingColumns(table).keys()],
  };
}
