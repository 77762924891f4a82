import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readSource, SPLITS, tablesIn } from "../models/training/corpus.ts";
import type { Series } from "../src/data/series.ts";
import { readTable } from "../src/io/read.ts";
import { Random } from "../src/math/random.ts";
import { bridgeGaps, countPresent, rowsWhere, standardDeviation } from "../src/math/vector.ts";

/** A series without gaps, and how the tasks treat it. */
export interface Subject {
  readonly label: string;
  readonly series: Series;
  /** Its plainest season. Each baseline picks its own, from this and the others that the step suggests. */
  readonly period: number;
  /** Rows in each hidden or stale span. */
  readonly span: number;
  /** Rows of the series that each case shows. */
  readonly shown: number;
}

export interface Case {
  readonly series: Series;
  readonly first: number;
  readonly last: number;
}

const SHOWN = 2500;
const MINUTES: Record<string, number> = {
  min: 1,
  "5min": 5,
  "30min": 30,
  h: 60,
  D: 1440,
  W: 10_080,
  MS: 43_830,
  QS: 131_490,
};

const MAIN: [file: string, column: string, period: number, span: number][] = [
  ["ETTh1", "HUFL", 24, 48],
  ["ETTh1", "OT", 24, 48],
  ["metro_traffic", "traffic_volume", 24, 48],
  ["bike_hour", "cnt", 24, 48],
  ["beijing_air_dongsi", "PM2.5", 24, 48],
  ["beijing_air_dongsi", "TEMP", 24, 48],
  ["beijing_air_dongsi", "RAIN", 24, 48],
  ["exchange_rate", "OT", 1, 28],
  ["bike_day", "casual", 7, 28],
  ["pharmacy_sales_daily", "N05C", 7, 28],
  ["national_illness", "AGE 0-4", 52, 13],
  ["spain_fuel_monthly", "Gasolinas", 12, 12],
];

/** ETTh1's columns, and the rows at which the published split's training ends and its test period starts and ends. */
export const ETT = {
  columns: ["HUFL", "HULL", "MUFL", "MULL", "LUFL", "LULL", "OT"],
  trained: 8640,
  testFrom: 11_520,
  testTo: 14_400,
};

export function pickRows(series: Series, rows: ArrayLike<number>): Series {
  const pick = (values: Float64Array): Float64Array => Float64Array.from(rows, (row) => values[row]);
  return {
    ...series,
    values: pick(series.values),
    time: series.time && { instants: pick(series.time.instants), offsets: null },
  };
}

export function sliceRows(series: Series, first: number, length: number): Series {
  return pickRows(
    series,
    new Int32Array(length).map((_, i) => first + i),
  );
}

/** One column of a bench file, with gaps bridged. Traffic keeps one row an hour, from its densest years. */
export function benchSeries(data: string, file: string, column: string): Series {
  const series = readTable(readFileSync(join(data, "bench", `${file}.csv`))).series.find(
    ({ name }) => name === column,
  );
  if (!series?.time) throw new Error(`${file}.csv has no column ${column} with times.`);
  const { instants } = series.time;
  const distinct = rowsWhere(instants.length, (row) => instants[row] !== instants[row - 1]);
  const kept = pickRows(series, file === "metro_traffic" ? distinct.slice(-15_000) : distinct);
  return { ...kept, values: bridgeGaps(kept.values) };
}

/** Columns of a bench file, gaps and all. */
export function benchTable(data: string, file: string, columns: readonly string[]): Series[] {
  const { series } = readTable(readFileSync(join(data, "bench", `${file}.csv`)));
  return columns.flatMap((column) => series.filter(({ name }) => name === column));
}

/** Four columns of a table from each source that no network trained on. */
export function validationTables(data: string): Record<string, Series[]> {
  const random = new Random(6);
  const tables = SPLITS.validation.flatMap((source) => {
    const usable = tablesIn(readSource(join(data, "train"), source)).filter(
      ([{ values }]) => values.length >= 300,
    );
    if (usable.length === 0) return [];
    const columns = random
      .pick(usable)
      .toSorted(() => random.uniform() - 0.5)
      .slice(0, 4);
    return [
      [
        source,
        columns.map(({ values, frequency }, i) => ({ ...corpusSeries(values, frequency), name: `${i}` })),
      ] as const,
    ];
  });
  return Object.fromEntries(tables);
}

/** Twelve series that neither trained nor tuned anything. */
export function mainSuite(data: string): Subject[] {
  return MAIN.map(([file, column, period, span]) => ({
    label: `${file} ${column}`,
    series: benchSeries(data, file, column),
    period,
    span,
    shown: SHOWN,
  }));
}

/** Steps and lengths that the twelve lack. The finer steps come from the validation split. */
export function extraSuite(data: string): Subject[] {
  const find = (source: string, frequency: string): Series => {
    const found = readSource(join(data, "train"), source).find((one) => one.frequency === frequency);
    if (!found) throw new Error(`${source} has no ${frequency} series.`);
    return corpusSeries(found.values, frequency);
  };
  const monthly = benchSeries(data, "spain_fuel_monthly", "Gasolinas");
  return [
    {
      label: "five-minute road speed",
      series: find("road_speed", "5min"),
      period: 288,
      span: 48,
      shown: 2016,
    },
    { label: "five-minute glucose", series: find("glucose", "5min"), period: 288, span: 48, shown: SHOWN },
    {
      label: "half-hourly load, two seasons",
      series: find("timetk", "30min"),
      period: 48,
      span: 96,
      shown: SHOWN,
    },
    { label: "36 monthly rows", series: monthly, period: 12, span: 4, shown: 36 },
  ];
}

/** Series from the sources that the network never trained on. Every setting is chosen on these. */
export function validationSuite(data: string): Subject[] {
  const random = new Random(5);
  return SPLITS.validation.flatMap((source) => {
    const usable = readSource(join(data, "train"), source).filter(
      ({ values }) => values.length >= 140 && countPresent(values) > 0.97 * values.length,
    );
    return Array.from({ length: Math.min(3, usable.length) }, (_, index): Subject => {
      const [{ values, periods, frequency }] = usable.splice(random.integer(0, usable.length), 1);
      const period = periods[0] ?? 1;
      const span =
        values.length < 500 ? 12 : [7, 5, 1].includes(period) ? 28 : period === 52 || period < 24 ? 13 : 48;
      const series = corpusSeries(values, frequency);
      return {
        label: `${source} ${index} ${frequency}`,
        series,
        period: 6 * period < values.length ? period : 1,
        span,
        shown: SHOWN,
      };
    });
  });
}

function corpusSeries(values: Float64Array, frequency: string | null): Series {
  const step = 60_000 * MINUTES[frequency ?? ""];
  const decimals = values.reduce((most, value) => Math.max(most, `${value}`.split(".")[1]?.length ?? 0), 0);
  const time = step ? { instants: values.map((_, row) => row * step), offsets: null } : null;
  return { name: "value", values: bridgeGaps(values), decimals: Math.min(decimals, 8), time };
}

/** Seeded spans, each within its own stretch of the series and with history enough for the baselines. */
export function casesOf({ series, span, period, shown }: Subject, count: number): Case[] {
  const random = new Random(1);
  const length = Math.min(series.values.length, shown);
  const earliest = Math.max(
    Math.floor(length / 3),
    length < 100 ? period + 1 : Math.max(2 * span + 53, period + 1),
  );
  return Array.from({ length: count }, (): Case => {
    const stretch = sliceRows(series, random.integer(0, series.values.length - length + 1), length);
    const first = random.integer(earliest, length - span - 2);
    return { series: stretch, first, last: first + span - 1 };
  }).filter((one) => standardDeviation(one.series.values) > 0);
}
