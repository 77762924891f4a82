import { readFileSync } from "node:fs";
import { join } from "node:path";
import { MINUTE } from "../src/data/calendar.ts";
import { datasetOf } from "../src/data/dataset.ts";
import { spanBetween } from "../src/data/positions.ts";
import { rowsOf } from "../src/data/spans.ts";
import type { Edit, EditList } from "../src/edits/registry.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { readTable } from "../src/io/read.ts";
import { Random } from "../src/math/random.ts";
import { dot, extent, mean, median, sum } from "../src/math/vector.ts";
import type { Denoiser } from "../src/model/networks/denoiser.ts";
import type { Scores } from "./scores.ts";

const calendar = { zone: "Australia/Melbourne" };
const EVENINGS = { weekdays: ["mon", "tue", "wed", "thu", "fri"], hours: ["17:00", "21:00"] } as const;
const REPEATS = 3;
const SEEDS = 5;

const victoria = (data: string) => readTable(readFileSync(join(data, "work", "vic_electricity.csv")));

/** Each edit with `when`, against the same over all rows, from a cold cache. */
export async function benchRecurring(data: string, denoiser: Denoiser): Promise<Record<string, Scores>> {
  const [demand] = victoria(data).series;
  const rows = 365 * 96;
  const start = demand.time?.instants[0] ?? 0;
  const values = Float64Array.from({ length: rows }, (_, row) =>
    Math.round((demand.values[row >> 1] + demand.values[(row + 1) >> 1]) / 2),
  );
  const edits: Edit[] = [
    { type: "scale", by: 1.1 },
    { type: "total", value: "+10%" },
    { type: "total", value: "+10%", spread: "even" },
    { type: "bounds", max: 6000 },
    { type: "peak", value: "-10%" },
  ];
  const timed = async (edit: Edit): Promise<number> => {
    const time = {
      instants: values.map((_, row) => start + 15 * MINUTE * row),
      offsets: new Int16Array(rows),
    };
    const evaluator = new Evaluator(datasetOf([{ ...demand, values: values.slice(), decimals: 0, time }]), {
      denoiser,
    });
    const started = performance.now();
    await evaluator.evaluate({ version: 2, calendar, edits: [edit] });
    return performance.now() - started;
  };
  const table: Record<string, Scores> = {};
  for (const edit of edits) {
    const ratios: number[] = [];
    for (let i = 0; i < REPEATS; i++)
      ratios.push((await timed({ ...edit, when: EVENINGS } as Edit)) / (await timed(edit)));
    table[edit.type + ("spread" in edit ? ", even" : "")] = { "recurring ÷ plain": median(ratios) };
  }
  return table;
}

/** A year's totals moved by up to 10%, and its peaks by −20% to +10%. Each figure is the worst month's. */
export async function benchPeaks(data: string, denoiser: Denoiser): Promise<Record<string, Scores>> {
  const evaluator = new Evaluator(victoria(data), { denoiser });
  const [demand] = (await evaluator.datasetFor({ version: 2, calendar, edits: [] })).series;
  const months = Array.from({ length: 12 }, (_, i) => `2013-${String(i + 1).padStart(2, "0")}`);
  const spans = months.map((month) => spanBetween(demand, month, month));
  const found: Record<string, Scores[]> = {};
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const before = spans.map((span) => rowsOf(demand.values, span));
    const sums = before.map((rows) => Math.round(sum(rows) * (0.9 + 0.2 * random.uniform())));
    const tops = before.map((rows) => Math.round(extent(rows)[1] * (0.8 + 0.3 * random.uniform())));
    const place = { column: demand.name, from: months[0], period: "month" } as const;
    const [totals, peaks] = [
      { type: "totals", ...place, values: sums },
      { type: "peaks", ...place, values: tops },
    ] as const;
    const ceilings = months.map(
      (month, i): Edit => ({ type: "bounds", column: demand.name, from: month, to: month, max: tops[i] }),
    );
    const lists: Record<string, EditList["edits"]> = {
      "totals, then peaks": [totals, peaks],
      "peaks, then totals": [peaks, totals],
      "ceilings, then totals": [...ceilings, totals],
    };
    for (const [name, edits] of Object.entries(lists)) {
      const [{ values }] = (await evaluator.evaluate({ version: 2, calendar, edits })).series;
      found[name] ??= [];
      spans.forEach((span, i) => {
        const rows = rowsOf(values, span);
        found[name].push({
          "total missed by": Math.abs(sum(rows) - sums[i]),
          "peak missed by": Math.abs(extent(rows)[1] - tops[i]),
          "rows at the peak": rows.filter((value) => value === tops[i]).length,
          "within 0.5 of it": rows.filter((value) => value > tops[i] - 0.5).length,
          "rank correlation": rankCorrelation(rows, before[i]),
        });
      });
    }
  }
  const worst = (all: readonly Scores[], name: string): number =>
    extent(Float64Array.from(all, (one) => one[name]))[name === "rank correlation" ? 0 : 1];
  return Object.fromEntries(
    Object.entries(found).map(([list, all]) => [
      list,
      Object.fromEntries(Object.keys(all[0]).map((name) => [name, worst(all, name)])),
    ]),
  );
}

/** Spearman's, with the mean rank for equal values. */
function rankCorrelation(a: Float64Array, b: Float64Array): number {
  const [x, y] = [a, b].map((values) => {
    const sorted = values.toSorted();
    const ranks = values.map((value) => (sorted.indexOf(value) + sorted.lastIndexOf(value)) / 2);
    const middle = mean(ranks);
    return ranks.map((rank) => rank - middle);
  });
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}
