import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { bridgeGaps, lowerBound } from "../../src/math/vector.ts";
import type { DatedText } from "../../src/model/text/adapter.ts";

/** One domain of Time-MMD (Liu et al., 2024): a series, and dated facts from reports and searches. */
export interface Domain {
  readonly name: string;
  readonly values: Float64Array;
  readonly instants: Float64Array;
  readonly period: number;
  readonly notes: readonly DatedText[];
}

const PERIODS = { Economy: 12, Energy: 52, Environment: 7, Health_US: 52, Traffic: 12 };
/** The shares of each series, in time order, that train, choose settings, and are scored. */
export const SPLIT_SHARES = { train: [0, 0.7], validation: [0.7, 0.8], test: [0.8, 1] } as const;

export function readDomains(folder: string): Domain[] {
  const rowsOf = (file: string): Record<string, string>[] =>
    Papa.parse<Record<string, string>>(readFileSync(join(folder, `${file}.csv`), "utf8"), {
      header: true,
      skipEmptyLines: true,
    }).data;
  return Object.entries(PERIODS).map(([name, period]) => {
    const rows = rowsOf(name).sort((a, b) => Date.parse(a.start_date) - Date.parse(b.start_date));
    const instants = Float64Array.from(rows, (row) => Date.parse(row.start_date));
    const rowAt = (date: string): number => lowerBound(instants, Date.parse(date) + 1) - 1;
    const notes = [...rowsOf(`${name}_report`), ...rowsOf(`${name}_search`)]
      .filter(({ fact }) => fact?.length > 20 && !fact.startsWith("NA"))
      .map(({ fact, start_date, end_date }) => ({
        text: fact,
        first: rowAt(start_date),
        last: rowAt(end_date),
      }))
      .filter(({ first, last }) => first >= 0 && last >= first && last < rows.length - 1);
    return {
      name,
      period,
      instants,
      notes,
      values: bridgeGaps(Float64Array.from(rows, (row) => Number.parseFloat(row.OT))),
    };
  });
}

export function notesIn(
  { notes, values }: Domain,
  split: keyof typeof SPLIT_SHARES,
  margin: number,
): DatedText[] {
  const [from, to] = SPLIT_SHARES[split].map((share) => share * values.length);
  return notes.filter(({ first, last }) => first >= Math.max(from, 60) && last + margin < to);
}
