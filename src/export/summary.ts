// Series added up by their labels and by period: what the planning table shows, and `reweave summary` writes.

import { isoWeekOf } from "../data/calendar.ts";
import { meterOf } from "../data/kinds/meter.ts";
import { PeriodCount } from "../data/numbering.ts";
import type { Period } from "../data/periods.ts";
import { numberingFor, periodRows, periodStartOn, quarterAt } from "../data/periods.ts";
import { labelOf } from "../data/positions.ts";
import { decimalsIn, Precision } from "../data/precision.ts";
import type { Series, TimeAxis } from "../data/series.ts";
import { periodClock, sameNumbers } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { labelsAmong, measureOf, measuresAmong, seriesAmong } from "../edits/several.ts";
import { InputError } from "../errors.ts";
import { inertThroughout, quoteField } from "../io/text/fields.ts";
import { groupBy, magnitudeOf } from "../math/vector.ts";
import { quoted } from "../phrases.ts";
import { suggestName } from "../suggest-name.ts";

/** Without a period, each row stands for itself. */
export interface SummaryOptions {
  readonly by?: readonly string[];
  readonly period?: Period;
  /** Whether a period's figure is the mean over its rows, in place of their sum. */
  readonly mean?: boolean;
}

/** The periods in which any of some series has rows, and what the series come to in each. */
export class Periods {
  /** As positions, such as "2024-Q1". */
  readonly labels: string[];
  private readonly keys: number[];
  private readonly spans = new Map<Series["time"], Map<number, Span>>();

  constructor(all: readonly Series[], period: Period | undefined) {
    const labels = new Map<number, string>();
    let previous: Series | undefined;
    for (const series of all) {
      const { time, values } = series;
      if (this.spans.has(time)) continue;
      if (period && !time) throw new InputError(`The file has no time column, so it has no ${period}s.`);
      const twin =
        previous && sameNumbers(previous.time?.instants, time?.instants) && this.spans.get(previous.time);
      const spans = twin || new Map<number, Span>();
      for (let first = 0; !twin && first < values.length; ) {
        const isRow = !period || !time;
        const key = isRow
          ? (time?.instants[first] ?? first)
          : periodStartOn(time, periodClock(time, first), period);
        const last = isRow ? first : Math.max(first, periodRows(time, first, period).last);
        if (!labels.has(key)) labels.set(key, isRow ? labelOf(series, first) : nameOf(time, key, period));
        spans.set(key, { first: spans.get(key)?.first ?? first, last });
        first = last + 1;
      }
      this.spans.set(time, spans);
      previous = series;
    }
    this.keys = [...labels.keys()].sort((a, b) => a - b);
    this.labels = this.keys.map((key) => labels.get(key) ?? "");
  }

  spanOf({ time }: Series, period: number): Span | undefined {
    return this.spans.get(time)?.get(this.keys[period]);
  }

  /** Exact in the series' digits; NaN where no cell has a value. A meter counts by its consumption. */
  total(members: readonly Series[], period: number, mean = false): number {
    const cells: number[] = [];
    const times = new Set<number>();
    let decimals = -Infinity;
    for (const series of members) {
      const { first, last } = this.spanOf(series, period) ?? { first: 0, last: -1 };
      const values =
        series.kind === "cumulative" ? meterOf(series.values, series.decimals).increments : series.values;
      decimals = Math.max(decimals, decimalsIn(values.subarray(first, last + 1), series.decimals));
      for (let row = first; row <= last; row++) {
        if (Number.isNaN(values[row])) continue;
        cells.push(values[row]);
        if (mean) times.add(series.time?.instants[row] ?? row);
      }
    }
    if (cells.length === 0) return NaN;
    const precision = new Precision(decimals, magnitudeOf(cells));
    const total = precision.fromUnits(precision.total(Float64Array.from(cells)));
    return mean ? Number((total / times.size).toPrecision(15)) : total;
  }
}

function nameOf(time: TimeAxis, start: number, period: Period): string {
  const date = new Date(start).toISOString();
  if (period === "day" || period === "month") return date.slice(0, period === "day" ? 10 : 7);
  if (period === "week") {
    const own = numberingFor(time, period);
    const weeks = own && new PeriodCount(own, start);
    const iso = isoWeekOf(start);
    const { year, number } = weeks ? weeks.at(weeks.indexOf(start)) : { year: iso.year, number: iso.week };
    return `${year}-W${String(number).padStart(2, "0")}`;
  }
  const { year, quarter } = quarterAt(time, start);
  return period === "year" ? `${year}` : `${year}-Q${quarter}`;
}

/** CSV with a line for each group and period: the labels, `period`, and each measure. */
export function summaryOf(all: readonly Series[], { by = [], period, mean }: SummaryOptions): string {
  const known = [...labelsAmong(all).keys()];
  const stranger = by.find((label) => !known.includes(label));
  if (stranger !== undefined) {
    const hint =
      known.length > 0 ? suggestName(stranger, known) : "No text column is the same throughout each series.";
    throw new InputError(`The file has no label ${quoted(stranger)}. ${hint}`);
  }
  const measures = [...new Set(measuresAmong(all).map(measureOf))];
  const isLong = all.some(({ measure }) => measure !== undefined);
  // An id that is the total of others would count twice.
  const counted = new Set(
    isLong ? measures.flatMap((column) => seriesAmong({ where: {}, column }, all) ?? []) : all,
  );
  const periods = new Periods(all, period);
  const groups = groupBy(all, ({ labels }) => JSON.stringify(by.map((label) => labels?.[label])));
  const lines = [...groups.values()].flatMap((members) => {
    const labels = by.map((label) => members[0].labels?.[label] ?? "");
    const byMeasure = groupBy(
      members.some((one) => counted.has(one)) ? members.filter((one) => counted.has(one)) : members,
      measureOf,
    );
    return periods.labels.flatMap((name, at) => {
      if (!members.some((one) => periods.spanOf(one, at))) return [];
      return [
        [
          ...labels,
          name,
          ...measures.map((measure) => periods.total(byMeasure.get(measure) ?? [], at, mean)),
        ],
      ];
    });
  });
  return csvOf([[...by, "period", ...measures], ...lines]);
}

/** Text stays text in a spreadsheet, and a number that is missing is a blank. */
export function csvOf(lines: readonly (readonly (string | number)[])[]): string {
  const spelled = (cell: string | number): string =>
    typeof cell === "string" ? quoteField(inertThroughout(cell), ",") : Number.isNaN(cell) ? "" : `${cell}`;
  return lines.map((cells) => `${cells.map(spelled).join(",")}\n`).join("");
}
