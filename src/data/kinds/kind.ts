import type { Series } from "../series.ts";

/** What a series' numbers are. An amount adds up over time, and a level does not; edits treat those two alike. */
export const SERIES_KINDS = ["amount", "level", "cumulative", "angle", "percent", "stepped"] as const;
export type SeriesKind = (typeof SERIES_KINDS)[number];

/** By the series' names, corrections of what was guessed. */
export type SeriesKinds = Readonly<Record<string, SeriesKind>>;

export function withKind(series: Series, kinds: SeriesKinds = {}): Series {
  const kind = Object.hasOwn(kinds, series.name) ? kinds[series.name] : series.kind;
  return kind === series.kind ? series : { ...series, kind };
}
