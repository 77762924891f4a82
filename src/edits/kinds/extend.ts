import { constantOf } from "../../data/calendar-columns/given-series.ts";
import type { Dataset } from "../../data/dataset.ts";
import { withSeries } from "../../data/dataset.ts";
import { withAppendedRows } from "../../data/new-rows.ts";
import { Precision } from "../../data/precision.ts";
import type { Series } from "../../data/series.ts";
import { firstNewRow } from "../../data/series.ts";
import type { Member } from "../../generate/together/families.ts";
import { LIMITS } from "../../limits.ts";
import { pooledBand } from "../../model/reconcile/pooled-band.ts";
import { counted, listed } from "../../phrases.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind, Operated, Operation } from "../kind.ts";
import { allWithValues } from "../placing.ts";
import type { ForecastReport, Outcome } from "../report.ts";
import { captioned } from "../report.ts";
import { seriesAmong } from "../several.ts";

const fields = ({ z, since2, column, mode }: Fields) => ({
  column,
  steps: z.int().min(0).max(LIMITS.steps),
  mode,
  ...since2({ reconcile: z.boolean().optional() }),
});

const NAMED_WARNINGS = 10;

export interface Extension extends Operated {
  readonly likely: boolean;
  readonly reconciles?: Member["reconciles"];
}

/** Appends rows and forecasts them; without a column, in every series that measures something. */
export const extend: Kind<EditWith<"extend", typeof fields>, Extension> = {
  title: "Extension",
  fields,
  example: ({ span, random }) => ({ type: "extend", column: span.column, steps: random.integer(1, 15) }),
  grow,
  series: allWithValues,
  place({ type, steps, mode, reconcile, columns }, series, edit, version) {
    const first = firstNewRow(series) + (series.extension?.first ?? 0);
    // The page places an edit a little before its rows arrive.
    if (steps === 0 || first + steps > series.values.length) return [];
    // The rows came with their values, which hold unless an edit has made a constant vary.
    const isGiven = series.given === "calendar" || (series.given && constantOf(series.values) !== undefined);
    if (isGiven) return [];
    // Nothing says that a wide file's columns add up, unless the edit does.
    const over = reconcile || columns ? "all" : "file";
    const reconciles = version > 1 && reconcile !== false ? over : undefined;
    return [
      {
        type,
        edit,
        first,
        last: first + steps - 1,
        operation: extending,
        likely: mode === "likely",
        reconciles,
      },
    ];
  },
  isDrawn: () => true,
  recheck(_, cells, decimals, { forecasts = [] }, then) {
    const moved = (edge: readonly number[], isLow: boolean, digits = decimals): number[] =>
      edge.map((value, i) => {
        const shifted = value + cells[i] - then[i];
        const kept = isLow && value >= 0 ? Math.max(Math.min(0, cells[i]), shifted) : shifted;
        return new Precision(digits, Math.abs(kept)).round(kept);
      });
    return {
      forecasts: forecasts.map((one) => ({
        ...one,
        low: moved(one.low, true),
        high: moved(one.high, false),
        ...(one.median && { median: moved(one.median, true, decimals + 2) }),
      })),
    };
  },
  report: (outcomes, { series }) => ({
    ...(outcomes[0] ?? { target: 0, achieved: 0, met: true }),
    forecasts: withGroupBands(outcomes.flatMap(({ forecasts = [] }) => forecasts)),
    warning: [warningOf(outcomes), endedAmong(series)].filter(Boolean).join(" ") || undefined,
  }),
  phrase: ({ steps }) => `Extend by ${counted(steps, "row")}`,
  figures: captioned("New rows", "forecast"),
};

/** Says so if some of the extended series stop before others, whose actual rows then lie beside forecast ones. */
function endedAmong(all: readonly Series[]): string | undefined {
  const endOf = (series: Series): number => series.time?.instants[firstNewRow(series) - 1] ?? 0;
  const latest = all.reduce((most, series) => Math.max(most, endOf(series)), -Infinity);
  const names = all.filter((series) => series.extension && endOf(series) < latest).map(({ name }) => name);
  if (names.length === 0) return undefined;
  return `The new rows of ${listed(names)} start before the file's last time, where ${names.length > 1 ? "they" : "it"} ended. Leave out series that have been discontinued.`;
}

/** Each series goes on from its last extension, on rows that another's may have added already. */
function grow(dataset: Dataset, edits: readonly EditWith<"extend", typeof fields>[]): Dataset {
  let rows = 0;
  const named = edits
    .map((edit) => seriesAmong(edit, dataset.series, () => new Map()))
    .map((some) => some && new Set(some));
  const series = dataset.series.map((own) => {
    const one = dataset.shape?.isPadded ? withPaddingAppended(own) : own;
    const steps = edits.reduce(
      (most, edit, i) =>
        (named[i]?.has(own) ?? (edit.column ?? one.name) === one.name) ? Math.max(most, edit.steps) : most,
      0,
    );
    const first = (one.extension?.last ?? -1) + 1;
    rows = Math.max(rows, first + steps - (one.appended ?? 0));
    return steps > 0 ? { ...one, extension: { first, last: first + steps - 1 } } : one;
  });
  return withAppendedRows(withSeries(dataset, series), rows);
}

/** The empty cells that end a cross table's last year are the future already. */
function withPaddingAppended(series: Series): Series {
  const last = series.values.findLastIndex((value) => !Number.isNaN(value));
  return series.appended || last < 0 ? series : { ...series, appended: series.values.length - 1 - last };
}

const extending: Operation<Extension> = {
  phase: "extend",
  flag: "extended",
  lasts: () => true,
  prepare: async (drafts, step) =>
    (await import("../extending.ts")).prepareExtensions(drafts, step, extending),
  run: async (parts, draft, step) =>
    (await import("../extending.ts")).runExtension(parts, draft, step, extending),
};

/** The series' entries, and then the groups' with their bands. */
function withGroupBands(all: readonly ForecastReport[]): ForecastReport[] {
  const own = all.filter(({ columns }) => !columns);
  const named = new Map(own.map((one) => [one.column, one]));
  const groups = all.flatMap((group) => {
    const members = group.columns?.flatMap((name) => named.get(name) ?? []) ?? [];
    if (members.length === 0) return [];
    const band = Object.entries(pooledBand(members, group.correlation ?? 1));
    const tidy = band.map(([edge, values]) => [edge, values.map((value) => Number(value.toPrecision(12)))]);
    return { ...group, ...Object.fromEntries(tidy) };
  });
  return [...own, ...groups];
}

function warningOf(outcomes: readonly Outcome[]): string | undefined {
  const all = outcomes.flatMap(({ warning }) => warning ?? []);
  const more = all.length - NAMED_WARNINGS;
  const rest = more > 0 ? [`There are such doubts about ${counted(more, "more column")}.`] : [];
  return [...all.slice(0, NAMED_WARNINGS), ...rest].join(" ") || undefined;
}
