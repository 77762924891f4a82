import { WorkCache } from "../src/cache/cache.ts";
import { datasetOf } from "../src/data/dataset.ts";
import type { Series } from "../src/data/series.ts";
import { rowsOf } from "../src/data/spans.ts";
import { madeTogether } from "../src/edits/list.ts";
import type { Edit, EditList } from "../src/edits/registry.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { Random } from "../src/math/random.ts";
import { extent, mean, sum } from "../src/math/vector.ts";
import { stretchAround } from "../src/model/context.ts";
import type { Denoiser } from "../src/model/networks/denoiser.ts";
import { modelOf } from "../src/model/series-model.ts";
import { paperRecipe, type Targets } from "./paper-recipe.ts";
import { classify, type WindowSets } from "./python.ts";
import { averageScores, type Scores } from "./scores.ts";
import { benchSeries } from "./suite.ts";

const LENGTH = 24;
const DECIMALS = 6;
const ANCHOR_ROWS = [0.1, 0.3, 0.5, 0.7, 0.9].map((share) => Math.floor(share * LENGTH));
/** The whole window, then its second, third and fourth fifths. */
const SUM_SPANS = [
  [0, 23],
  [4, 8],
  [9, 13],
  [14, 18],
].map(([first, last]) => ({ first, last }));
const PUBLISHED = { anchors: [0.1, 0.8, 1], sums: [-100, 20, 50, 150] };

/** A window of a series that is scaled to run from 0 to 1. */
interface Window {
  readonly series: Series;
  readonly first: number;
  readonly values: Float64Array;
}

type Method = (window: Window, targets: Targets, seed: number) => Promise<Float64Array>;

const rounded = (value: number): number => Number(value.toFixed(DECIMALS));

function sources(data: string): Record<string, (random: Random, borrower?: Window) => Window> {
  const load = benchSeries(data, "ETTh1", "HUFL");
  const [low, high] = extent(load.values);
  const series = {
    ...load,
    values: load.values.map((value) => rounded((value - low) / (high - low))),
    decimals: DECIMALS,
  };
  const from = (first: number): Window => ({
    series,
    first,
    values: series.values.subarray(first, first + LENGTH),
  });
  const anyWindow = (random: Random): Window =>
    from(random.integer(LENGTH, series.values.length - 2 * LENGTH));
  return {
    ETTh1: anyWindow,
    // Targets from another hour of the day ask for a day's shape at the wrong time; these do not.
    "ETTh1 lent at the same hour": (random, borrower) => {
      const { first } = anyWindow(random);
      return from(borrower ? first - (first % LENGTH) + (borrower.first % LENGTH) : first);
    },
    sines: (random) => {
      const [pace, phase] = [random.between(0, 0.1), random.between(0, 0.1)];
      const values = new Float64Array(LENGTH).map((_, row) =>
        rounded((Math.sin(pace * row + phase) + 1) / 2),
      );
      return { series: { name: "sine", values, decimals: DECIMALS, time: null }, first: 0, values };
    },
  };
}

const TASKS: Record<string, (other: Float64Array, index: number) => Targets> = {
  "borrowed anchors": (other) => ({ anchors: ANCHOR_ROWS.map((row) => [row, other[row]]), sums: [] }),
  "borrowed sums": (other, index) => {
    const span = SUM_SPANS[index % SUM_SPANS.length];
    return { anchors: [], sums: [{ ...span, value: rounded(sum(rowsOf(other, span))) }] };
  },
  "published anchors": (_, index) => ({
    anchors: ANCHOR_ROWS.map((row) => [row, PUBLISHED.anchors[index % 3]]),
    sums: [],
  }),
  "published sums": (_, index) => ({
    anchors: [],
    sums: [{ ...SUM_SPANS[0], value: PUBLISHED.sums[index % 4] }],
  }),
};

function methods(denoiser: Denoiser): Record<string, Method> {
  const engines = new WeakMap<Series, Evaluator>();
  const fits = new WorkCache();
  /** Regenerating first is nearer to the paper, which samples each window anew. */
  const viaEngine =
    (regenerated: boolean, redrawn = false): Method =>
    async ({ series, first }, { anchors, sums }, seed) => {
      const edits = anchors.map(
        ([row, value]): Edit => ({ type: "anchor", at: first + row, value, reach: LENGTH }),
      );
      for (const { value, ...span } of sums)
        edits.push({ type: "total", from: first + span.first, to: first + span.last, value });
      if (regenerated) edits.push({ type: "regenerate", from: first, to: first + LENGTH - 1 });
      const evaluator = engines.get(series) ?? new Evaluator(datasetOf([series]), { denoiser });
      engines.set(series, evaluator);
      const list: EditList = redrawn
        ? {
            version: 2,
            seed,
            edits: madeTogether(
              edits.map((edit) => ({ ...edit, redraw: 1 })),
              [],
            ),
          }
        : { version: 1, seed, edits };
      return (await evaluator.evaluate(list)).series[0].values.slice(first, first + LENGTH);
    };
  return {
    ours: viaEngine(false),
    "ours, regenerated": viaEngine(true),
    "ours, redrawn": viaEngine(false, true),
    "paper's recipe": async ({ series, first }, targets, seed) => {
      const stretch = stretchAround({ model: modelOf(series, fits), cache: fits }, { first, last: first });
      const rows = new Int32Array(LENGTH).map((_, i) => first - stretch.first + i);
      return paperRecipe(
        stretch.prior,
        rowsOf(series.values, stretch),
        rows,
        targets,
        denoiser,
        new Random(seed),
      );
    },
    pasted: async ({ values }, { anchors, sums }) => {
      const pasted = values.slice();
      for (const [row, value] of anchors) pasted[row] = value;
      for (const span of sums) {
        const rows = rowsOf(pasted, span);
        const share = (span.value - sum(rows)) / rows.length;
        rows.set(rows.map((value) => value + share));
      }
      return pasted;
    },
  };
}

/** CocktailEdit's anchor and sum protocol. Errors are in millionths, the last exported digit. */
export async function benchProtocol(
  data: string,
  count: number,
  denoiser: Denoiser,
): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  const sets: Record<string, WindowSets> = {};
  const jump = (values: Float64Array): number =>
    mean(
      Float64Array.from(
        ANCHOR_ROWS,
        (row) => (Math.abs(values[row] - values[row - 1]) + Math.abs(values[row] - values[row + 1])) / 2,
      ),
    );
  for (const [source, drawWindow] of Object.entries(sources(data))) {
    const random = new Random(1);
    const [edited, real] = [0, 1].map(() => Array.from({ length: count }, () => drawWindow(random)));
    const lenders = edited.map((borrower) => drawWindow(random, borrower));
    const realJump = mean(Float64Array.from(real, ({ values }) => jump(values)));
    for (const [method, edit] of Object.entries(methods(denoiser))) {
      for (const [task, targetsFrom] of Object.entries(TASKS)) {
        const sameHour = source.endsWith("same hour");
        const borrowed = task.startsWith("borrowed");
        if (!borrowed && (sameHour || method.startsWith("ours,"))) continue;
        if (sameHour && !["ours", "ours, redrawn"].includes(method)) continue;
        // The published targets are so far from the data that a few windows tell the whole story.
        const size = borrowed ? count : Math.ceil(count / 4);
        const made: Float64Array[] = [];
        const all: Scores[] = [];
        for (const [index, window] of edited.slice(0, size).entries()) {
          const targets = targetsFrom(lenders[index].values, index);
          const values = (await edit(window, targets, index)).map(rounded);
          const misses = [
            ...targets.anchors.map(([row, value]) => values[row] - value),
            ...targets.sums.map((span) => sum(rowsOf(values, span)) - span.value),
          ];
          made.push(values);
          all.push({
            error: mean(Float64Array.from(misses, (miss) => Math.abs(Math.round(miss * 10 ** DECIMALS)))),
            ...(targets.anchors.length > 0 ? { "jump ÷ real": jump(values) / realJump } : {}),
          });
        }
        const label = `${source}, ${task}: ${method}`;
        table[label] = averageScores(all);
        sets[label] = { real: real.slice(0, size).map(({ values }) => values), made, gru: true };
      }
    }
  }
  const edges = classify(sets);
  return Object.fromEntries(
    Object.keys(table)
      .sort()
      .map((label) => [label, { ...table[label], ...edges[label] }]),
  );
}
