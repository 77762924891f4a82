import type { SeriesKind } from "../data/kinds/kind.ts";
import { isoOffset, type Series, type TimeAxis, wallClock } from "../data/series.ts";
import type { Table } from "./table.ts";

export interface Inspection {
  rows: number;
  /** The earliest and latest time, with an offset only where the file implies one. */
  first: string | null;
  last: string | null;
  /** By series: how many cells are not missing, their sum, and what they seem to be. */
  columns: Record<string, { count: number; sum: number; kind?: SeriesKind }>;
  warnings: string[];
  summary: string;
}

export function inspectTable(table: Table): Inspection {
  let earliest: TimeAxis | null = null;
  let latest: TimeAxis | null = null;
  const end = ({ instants }: TimeAxis) => instants[instants.length - 1];
  for (const { time } of table.series) {
    if (time && (!earliest || time.instants[0] < earliest.instants[0])) earliest = time;
    if (time && (!latest || end(time) > end(latest))) latest = time;
  }
  return {
    rows: table.rows,
    first: earliest && isoTime(earliest, 0),
    last: latest && isoTime(latest, latest.instants.length - 1),
    columns: Object.fromEntries(
      table.series.map((series) => [series.name, { ...countAndSum(series), kind: series.kind }]),
    ),
    warnings: [...table.warnings],
    summary: table.summary,
  };
}

function isoTime(time: TimeAxis, row: number): string {
  const local = new Date(Math.round(wallClock(time, row))).toISOString().replace(/(?:\.000)?Z$/, "");
  return local + isoOffset(time, row);
}

function countAndSum({ values, decimals }: Series): { count: number; sum: number } {
  let count = 0;
  let sum = 0;
  let lost = 0;
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    // Neumaier's summation keeps what each addition rounds away.
    const next = sum + value;
    lost += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum;
    sum = next;
    count++;
  }
  // One place more than the column shows, because "<1" counts as 0.5.
  return { count, sum: Number((sum + lost).toFixed(Math.min(100, decimals + 1))) + 0 };
}
