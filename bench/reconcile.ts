import { readFileSync } from "node:fs";
import { join } from "node:path";
import { datasetOf } from "../src/data/dataset.ts";
import type { Series } from "../src/data/series.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { readTable } from "../src/io/read.ts";
import { addScaled, groupBy, mean } from "../src/math/vector.ts";
import type { Networks } from "../src/model/networks/networks.ts";
import { cutOffAt } from "./extend.ts";
import { hasPython, runPython } from "./python.ts";
import { averageScores, mapScores, meanError, type Scores } from "./scores.ts";
import { benchTable } from "./suite.ts";

export interface Hierarchy {
  readonly series: readonly Series[];
  /** The labels of each level between the top and the series. */
  readonly levels: readonly (readonly string[])[];
  readonly period: number;
  readonly horizon: number;
  readonly cutOffs: number;
}

const DRUGS = ["M01AB", "M01AE", "N02BA", "N02BE", "N05B", "N05C", "R03", "R06"];
const FUELS = ["GLPs", "Gasolinas", "Querosenos", "Gasoleos", "Fueloleos"];

export function tourism(data: string): readonly Series[] {
  return readTable(readFileSync(join(data, "work", "australia_tourism.csv"))).series;
}

/** The bench's two files, which tuned nothing; or else tourism, which the networks trained on. */
export function hierarchies(data: string, validation: boolean): Record<string, Hierarchy> {
  if (validation) {
    const levels = [["State"], ["Purpose"], ["Region"], ["State", "Purpose"]];
    return { tourism: { series: tourism(data), levels, period: 4, horizon: 8, cutOffs: 3 } };
  }
  // A drug's code begins with its anatomical group, and then its therapeutic one.
  const drugs = benchTable(data, "pharmacy_sales_daily", DRUGS).map((one) => ({
    ...one,
    labels: { anatomy: one.name.slice(0, 1), therapy: one.name.slice(0, 3) },
  }));
  return {
    pharmacy: { series: drugs, levels: [["anatomy"], ["therapy"]], period: 7, horizon: 28, cutOffs: 6 },
    fuel: {
      series: benchTable(data, "spain_fuel_monthly", FUELS),
      levels: [],
      period: 12,
      horizon: 12,
      cutOffs: 12,
    },
  };
}

/** At each level, every method's mean error against that of MinT on AutoETS, or without Python of our unreconciled one. */
export async function benchReconcile(
  all: Record<string, Hierarchy>,
  count: number | undefined,
  networks: Networks,
): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  for (const [file, hierarchy] of Object.entries(all)) {
    const { series, horizon, period } = hierarchy;
    const levels = levelsOf(hierarchy);
    const cases = Array.from({ length: count ?? hierarchy.cutOffs }, (_, i) =>
      series.map((one) => cutOffAt(one, one.values.length - horizon - i * (horizon + 1), horizon)),
    );
    const several = Object.values(levels)
      .flat()
      .filter((members) => members.length > 1);
    const sums = [...new Map(several.map((members) => [members.join(), members])).values()];
    const job = { cases: cases.map((own) => own.map(({ history }) => history)), sums, horizon, period };
    const peers = hasPython()
      ? runPython<Record<string, number[][]>[]>("hierarchies", "hierarchies", job)
      : [];
    const scores = Object.fromEntries(Object.keys(levels).map((level) => [level, [] as Scores[]]));
    for (const [i, own] of cases.entries()) {
      const { ours, unreconciled, bands } = await forecasts(
        own.map((one) => one.series),
        horizon,
        networks,
      );
      const methods: Record<string, readonly ArrayLike<number>[]> = { ...peers[i], unreconciled, ours };
      for (const [level, groups] of Object.entries(levels)) {
        for (const members of groups) {
          const truth = sumOver(
            members,
            own.map((one) => one.truth),
          );
          const band = bands.get(members.map((member) => series[member].name).join());
          const errors = Object.entries(methods).map(([name, curves]) => [
            name,
            meanError(sumOver(members, curves), truth),
          ]);
          const cover = band
            ? mean(truth.map((value, lead) => Number(band.low[lead] <= value && value <= band.high[lead])))
            : NaN;
          scores[level].push({ ...Object.fromEntries(errors), cover });
        }
      }
    }
    const rows = Object.entries(scores).map(([level, own]): [string, Scores] => {
      const means = averageScores(own);
      const unit = means.MinT ?? means.unreconciled;
      return [
        `${file}, ${level}`,
        mapScores(means, (value, name) => (name === "cover" ? value : value / unit)),
      ];
    });
    Object.assign(table, Object.fromEntries(rows), {
      [`${file}, mean`]: averageScores(rows.map(([, row]) => row)),
    });
  }
  return table;
}

function levelsOf({ series, levels }: Hierarchy): Record<string, number[][]> {
  const by = (labels: readonly string[]): number[][] => [
    ...groupBy(series.keys(), (i) => labels.map((label) => series[i].labels?.[label]).join()).values(),
  ];
  return {
    total: by([]),
    ...Object.fromEntries(levels.map((labels) => [labels.join(" × "), by(labels)])),
    series: series.map((_, i) => [i]),
  };
}

function sumOver(members: readonly number[], curves: readonly ArrayLike<number>[]): Float64Array {
  const total = new Float64Array(curves[0].length);
  for (const i of members) addScaled(total, Float64Array.from(curves[i]), 1);
  return total;
}

async function forecasts(series: readonly Series[], steps: number, networks: Networks) {
  const evaluator = new Evaluator(datasetOf(series), networks);
  const extended = (reconcile: boolean) =>
    evaluator.evaluate({ version: 2, edits: [{ type: "extend", steps, mode: "likely", reconcile }] });
  const results = [await extended(true), await extended(false)];
  const [ours, unreconciled] = results.map((result) => {
    const named = new Map(result.series.map(({ name, values }) => [name, values.subarray(-steps)]));
    return series.map(({ name }) => named.get(name) as Float64Array);
  });
  const order = series.map(({ name }) => name);
  const keyOf = (names: readonly string[]): string => order.filter((name) => names.includes(name)).join();
  const entries = results[0].report.edits[0].forecasts ?? [];
  return {
    ours,
    unreconciled,
    bands: new Map(entries.map((one) => [keyOf(one.columns ?? [one.column]), one])),
  };
}
