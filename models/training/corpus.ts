import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import type { Random } from "../../src/math/random.ts";

export interface CorpusSeries {
  readonly values: Float64Array;
  /** Series of one group are columns of one table. */
  readonly group: string;
  /** As pandas spells it; null where unknown. */
  readonly frequency: string | null;
  /** The calendar's periods in rows, where the frequency is known. */
  readonly periods: readonly number[];
}

/**
 * The network learns from the sources under permissive licences. The others are never trained on:
 * they choose settings and checkpoints, and being different sources they test what a new file will see.
 */
export const SPLITS = {
  train: `buildings_measured buildings_simulated bus_boardings change_points cloud_monitoring darts imputegap
    monash nab neuralprophet nixtla physiology plotly retail_daily skforecast solar_station stocks_daily
    weather_daily weather_daily_us weather_hourly`.split(/\s+/),
  validation:
    `astsa covid_daily fpp3 glucose grid_load_pjm inventory_demand m4_hourly_weekly pedestrians_tourism
    pump_sensors rdatasets road_speed room_sensors timetk tsdl tsibbledata walmart_weekly`.split(/\s+/),
};

const PERIODS: Record<string, number[]> = {
  min: [1440],
  "1min": [1440],
  "5min": [288, 2016],
  "30min": [48, 336],
  h: [24, 168],
  B: [5],
  D: [7, 365],
  W: [52],
  MS: [12],
  QS: [4],
};

export function readSource(folder: string, name: string): CorpusSeries[] {
  const lines = gunzipSync(readFileSync(join(folder, `${name}.jsonl.gz`)))
    .toString()
    .trim()
    .split("\n");
  return lines.map((line) => {
    const { group, freq, values } = JSON.parse(line) as {
      group: string;
      freq: string | null;
      values: (number | null)[];
    };
    return {
      group,
      values: Float64Array.from(values, (value) => value ?? NaN),
      frequency: freq,
      periods: PERIODS[freq ?? ""] ?? [],
    };
  });
}

/** The tables of a source that have several columns. */
export function tablesIn(source: readonly CorpusSeries[]): CorpusSeries[][] {
  const tables = new Map<string, CorpusSeries[]>();
  for (const series of source) tables.set(series.group, [...(tables.get(series.group) ?? []), series]);
  return [...tables.values()].filter((columns) => columns.length > 1);
}

/** Picks sources by the square root of their size, so that large ones do not drown out the rest. */
export function seriesPicker(sources: CorpusSeries[][], random: Random): () => CorpusSeries {
  const weights = sources.map((source) =>
    Math.sqrt(source.reduce((points, { values }) => points + Math.min(values.length + 500, 20_000), 0)),
  );
  const total = weights.reduce((a, b) => a + b);
  return () => {
    let remaining = random.uniform() * total;
    const index = weights.findIndex((weight) => {
      remaining -= weight;
      return remaining < 0;
    });
    return random.pick(sources[Math.max(index, 0)]);
  };
}
