import { datasetOf } from "../src/data/dataset.ts";
import type { Series } from "../src/data/series.ts";
import type { Edit } from "../src/edits/registry.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { denseSolver } from "../src/math/dense.ts";
import { Random } from "../src/math/random.ts";
import { addScaled, correlation, dot, mean, standardDeviation } from "../src/math/vector.ts";
import type { Networks } from "../src/model/networks/networks.ts";
import { calendarOf } from "../src/model/prior/calendar.ts";
import { fitPrior } from "../src/model/prior/prior.ts";
import { impute } from "../src/model/prior/stretch.ts";
import {
  averageScores,
  crps,
  mapScores,
  meanError,
  pointwiseMedian,
  type Scores,
  withOverall,
} from "./scores.ts";
import { benchSeries, benchTable, ETT, sliceRows, validationTables } from "./suite.ts";

const SHOWN = 2500;
const SPAN = 48;
const TABLES: [file: string, ...columns: string[]][] = [
  ["beijing_air_dongsi", "NO2", "PM10", "CO", "O3"],
  ["beijing_air_dongsi", "PM2.5", "PM10", "SO2", "NO2"],
  ["ETTh1", "HUFL", "MUFL", "LUFL", "OT"],
];

/** The first column is the one that is hidden or regenerated. */
export function linkSuite(data: string, validation: boolean): Record<string, Series[]> {
  if (validation) return validationTables(data);
  return Object.fromEntries(
    TABLES.map(([file, ...columns]) => [`${file} ${columns[0]}`, benchTable(data, file, columns)]),
  );
}

/** Stretches of a table, each with a span on which every column has real values. */
function casesIn(
  table: readonly Series[],
  count: number,
): { columns: Series[]; first: number; last: number }[] {
  const random = new Random(2);
  const length = Math.min(SHOWN, table[0].values.length);
  const cases = [];
  while (cases.length < count) {
    const [start, first] = [
      random.integer(0, table[0].values.length - length + 1),
      random.integer(Math.floor(length / 3), length - SPAN - 2),
    ];
    const columns = table.map((series) => sliceRows(series, start, length));
    const spans = columns.map(({ values }) => values.subarray(first, first + SPAN));
    if (spans.every((values) => !values.includes(NaN)) && standardDeviation(spans[0]) > 0) {
      cases.push({ columns, first, last: first + SPAN - 1 });
    }
  }
  return cases;
}

const linkOf = (columns: readonly Series[]): Edit => ({
  type: "link",
  columns: columns.map(({ name }) => name),
});

/** Hides the first column for 48 rows. The unlinked fill's error is 1. */
export async function benchLinkedFill(
  suite: Record<string, Series[]>,
  count: number,
  networks: Networks,
): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  for (const [label, whole] of Object.entries(suite)) {
    const all: Scores[] = [];
    for (const [index, { columns, first, last }] of casesIn(whole, count).entries()) {
      const [target, ...others] = columns;
      const hidden = { ...target, values: target.values.slice().fill(NaN, first, last + 1) };
      const errorOf = (values: Float64Array): number =>
        meanError(values.subarray(first, last + 1), target.values.subarray(first, last + 1));
      const fill: Edit = { type: "fill", column: target.name, from: first, to: last, mode: "likely" };
      const filled = async (company: readonly Series[], using: Networks): Promise<number> => {
        const edits = company.length > 0 ? [fill, linkOf([hidden, ...company])] : [fill];
        return errorOf(
          (await new Evaluator(datasetOf([hidden, ...company]), using).evaluate({ version: 1, edits }))
            .series[0].values,
        );
      };
      all.push({
        unlinked: await filled([], networks),
        "ridge and prior": errorOf(ridgeFill(hidden, others)),
        "linked prior": await filled(others, {}),
        linked: await filled(others, networks),
        "linked to noise": await filled(noiseColumns(target, new Random(index)), networks),
      });
    }
    const { unlinked, ...errors } = averageScores(all);
    table[label] = mapScores(errors, (error) => error / unlinked);
  }
  return withOverall(table, /^$/);
}

/** White noise, noise with memory, and a random walk. */
function noiseColumns(like: Series, random: Random): Series[] {
  return [0, 0.9, 1].map((carry) => {
    const values = random.normals(like.values.length);
    for (let row = 1; row < values.length; row++) values[row] += carry * values[row - 1];
    return { ...like, name: `noise ${carry}`, values };
  });
}

/** Ridge regression on the same rows of the other columns, with our prior on what it leaves. */
function ridgeFill({ values, time }: Series, others: readonly Series[]): Float64Array {
  const calendar = calendarOf(time, 0, values.length);
  const standard = others.map((other) => {
    const complete = impute(fitPrior(other.values, calendar), other.values);
    const [centre, scale] = [mean(complete), standardDeviation(complete) || 1];
    return complete.map((value) => (value - centre) / scale);
  });
  const seen = standard.map((column) => column.map((value, row) => (Number.isNaN(values[row]) ? 0 : value)));
  const centre = mean(values);
  const wanted = values.map((value) => value - centre || 0);
  const gram = seen.map((a, i) => Float64Array.from(seen, (b, j) => dot(a, b) + Number(i === j)));
  const explained = new Float64Array(values.length);
  denseSolver(gram)(seen.map((column) => dot(column, wanted))).forEach((weight, i) => {
    addScaled(explained, standard[i], weight);
  });
  const floor = values.some((value) => value < 0) ? -Infinity : 0;
  return impute(fitPrior(values, calendar, explained), values).map((value) => Math.max(floor, value));
}

/** The largest change in any pair's correlation on a regenerated span: its mean, and the share of cases within 0.1. */
export async function benchLinkedTakes(
  suite: Record<string, Series[]>,
  count: number,
  networks: Networks,
): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  for (const [label, whole] of Object.entries(suite)) {
    const all: Scores[] = [];
    for (const [seed, { columns, first, last }] of casesIn(whole, count).entries()) {
      const takes = columns.map(
        ({ name }): Edit => ({ type: "regenerate", column: name, from: first, to: last }),
      );
      const correlations = (series: readonly { name: string; values: Float64Array }[]): Float64Array => {
        const spans = columns.map((own) =>
          (series.find(({ name }) => name === own.name) ?? own).values.subarray(first, last + 1),
        );
        return Float64Array.from(spans.flatMap((a, i) => spans.slice(0, i).map((b) => correlation(a, b))));
      };
      const drift = async (edits: Edit[]): Promise<number> => {
        const after = correlations(
          (await new Evaluator(datasetOf(columns), networks).evaluate({ version: 1, seed, edits })).series,
        );
        return Math.max(...correlations(columns).map((before, i) => Math.abs(after[i] - before) || 0));
      };
      const [one, every] = [
        await drift([takes[0], linkOf(columns)]),
        await drift([...takes, linkOf(columns)]),
      ];
      all.push({
        "all, unlinked": await drift(takes),
        one,
        "one within 0.1": Number(one <= 0.1),
        all: every,
        "all within 0.1": Number(every <= 0.1),
      });
    }
    table[label] = averageScores(all);
  }
  return withOverall(table, /./);
}

const [HORIZON, TAKES] = [96, 8];

/** CCDM's task: all of ETTh1 for 96 steps, in its training deviations. The prior needs more than its 48 rows of history. */
export async function benchJointForecast(
  data: string,
  count: number,
  networks: Networks,
): Promise<Record<string, Scores>> {
  const whole = ETT.columns.map((name) => benchSeries(data, "ETTh1", name));
  const scales = whole.map(({ values }) => standardDeviation(values.subarray(0, ETT.trained)));
  const table: Record<string, Scores> = {};
  for (const [label, history, linked] of [
    ["48 rows, linked", 48, true],
    ["1,500 rows, linked", 1500, true],
    ["1,500 rows, unlinked", 1500, false],
  ] as const) {
    const all: Scores[] = [];
    for (let index = 0; index < count; index++) {
      const cut = ETT.testFrom + Math.floor((index * (ETT.testTo - ETT.testFrom - HORIZON)) / count);
      const shown = whole.map((series) => sliceRows(series, cut - history, history + HORIZON));
      const evaluator = new Evaluator(
        datasetOf(
          shown.map((one) => ({ ...one, values: one.values.slice().fill(NaN, history), appended: HORIZON })),
        ),
        networks,
      );
      const edits = [{ type: "extend", steps: HORIZON } as const, ...(linked ? [linkOf(shown)] : [])];
      const scaled = (series: readonly { values: Float64Array }[]): Float64Array =>
        Float64Array.from(
          series.flatMap(({ values }, i) => [...values.subarray(history)].map((value) => value / scales[i])),
        );
      const takes: Float64Array[] = [];
      for (let seed = 0; seed < TAKES; seed++)
        takes.push(scaled((await evaluator.evaluate({ version: 1, seed, edits })).series));
      const summed = (values: Float64Array): Float64Array =>
        new Float64Array(HORIZON).map((_, row) =>
          ETT.columns.reduce((total, _, i) => total + values[i * HORIZON + row], 0),
        );
      const truth = scaled(shown);
      all.push({
        CRPS: crps(takes, truth),
        "CRPS of the sum": crps(takes.map(summed), summed(truth)),
        MSE: mean(pointwiseMedian(takes).map((value, i) => (value - truth[i]) ** 2)),
        "last value's MAE": meanError(
          scaled(shown.map(({ values }) => ({ values: values.slice().fill(values[history - 1]) }))),
          truth,
        ),
      });
    }
    table[label] = averageScores(all);
  }
  return table;
}

/** Time to regenerate or move ten linked columns, against one. */
export async function benchLinkCost(data: string, networks: Networks): Promise<Record<string, Scores>> {
  const names = ["PM2.5", "PM10", "SO2", "NO2", "CO", "O3", "TEMP", "PRES", "DEWP", "WSPM"];
  const cases = casesIn(benchTable(data, "beijing_air_dongsi", names), 6);
  const times: Scores[] = [];
  for (const { columns, first, last } of cases) {
    const time = async (edits: Edit[]): Promise<number> => {
      const started = performance.now();
      await new Evaluator(datasetOf(columns), networks).evaluate({ version: 1, edits });
      return performance.now() - started;
    };
    const takes = names.map((column): Edit => ({ type: "regenerate", column, from: first, to: last }));
    const anchors = names.map(
      (column, i): Edit => ({ type: "anchor", column, at: first, value: 1.5 * columns[i].values[first] }),
    );
    let [alone, anchored] = [0, 0];
    for (const i of names.keys()) {
      alone += (await time([takes[i]])) / names.length;
      anchored += (await time([anchors[i]])) / names.length;
    }
    times.push({
      alone,
      anchored,
      "regenerating all ten": await time([...takes, linkOf(columns)]),
      "nine following an anchor": await time([anchors[0], linkOf(columns)]),
    });
  }
  // The first case warms everything up.
  const { alone, anchored, ...linked } = averageScores(times.slice(1));
  return {
    "÷ one unlinked column": mapScores(
      linked,
      (time, name) => time / (name.includes("anchor") ? anchored : alone),
    ),
  };
}
