import { datasetOf } from "../src/data/dataset.ts";
import { rowsOf } from "../src/data/spans.ts";
import { madeTogether } from "../src/edits/list.ts";
import type { Edit } from "../src/edits/registry.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { differences, gather, mean } from "../src/math/vector.ts";
import type { Settings } from "../src/model/diffusion/settings.ts";
import type { Denoiser } from "../src/model/networks/denoiser.ts";
import { levelOf, levelWidth } from "../src/solve/spread/level.ts";
import { averageScores, crps, mapScores, meanError, type Scores, withOverall } from "./scores.ts";
import { staleSpan } from "./stale.ts";
import { type Case, casesOf, type Subject } from "./suite.ts";

const CONFIDENCE = 0.7;
const TAKES = 3;
const ANCHORS = [0.2, 0.4, 0.6, 0.8];

interface Task {
  readonly edits: (take: number) => Edit[];
  /** What the edits speak of, in a span's values. */
  readonly controlled: (span: Float64Array) => Float64Array;
  /** The bends that a clumsy edit would make too sharp or too blunt. */
  readonly bends: (span: Float64Array) => Float64Array;
}

function tasksOf({ series, first, last }: Case, period: number): Record<string, Task> {
  const truth = rowsOf(series.values, { first, last });
  const rows = Int32Array.from(ANCHORS, (share) => Math.floor(share * truth.length));
  const width = levelWidth(truth.length, period > 1 ? [period] : []);
  const level = (span: Float64Array): Float64Array =>
    levelOf(
      span,
      span.map((_, i) => i),
      width,
    );
  const bends = (span: Float64Array): Float64Array => differences(differences(span)).map(Math.abs);
  const soft = { confidence: CONFIDENCE, redraw: 1 };
  return {
    anchors: {
      edits: (take) => [
        { type: "lock", from: 0, to: first - 1 },
        { type: "lock", from: last + 1, to: series.values.length - 1 },
        ...madeTogether(
          Array.from(
            rows,
            (row): Edit => ({
              type: "anchor",
              at: first + row,
              value: truth[row],
              reach: truth.length,
              ...soft,
              take,
            }),
          ),
          [],
        ),
      ],
      controlled: (span) => gather(span, rows),
      bends: (span) =>
        gather(
          bends(span),
          rows.map((row) => row - 1),
        ),
    },
    trend: {
      edits: (take) => [
        {
          type: "trend",
          from: first,
          to: last,
          points: Array.from(level(truth), (value, i) => [first + i, value]),
          ...soft,
          take,
        },
      ],
      controlled: level,
      bends,
    },
  };
}

/**
 * Redraws stale spans under soft anchors, or a soft trend, that come from the truth. Every variant has the same prior,
 * noise and total pull. Errors are relative to the first variant's; bends are off those of the truth by a factor.
 */
export async function benchSteering(
  subjects: readonly Subject[],
  count: number,
  denoiser: Denoiser,
  variants: Record<string, Partial<Settings>>,
): Promise<Record<string, Scores>> {
  const names = Object.keys(variants);
  const tables = names.map((): Record<string, Scores> => ({}));
  for (const subject of subjects) {
    const all = names.map((): Scores[] => []);
    for (const [seed, one] of casesOf(subject, count).entries()) {
      const truth = rowsOf(one.series.values, one);
      const values = one.series.values.slice();
      values.set(staleSpan(one, subject.period), one.first);
      for (const [index, name] of names.entries()) {
        const evaluator = new Evaluator(
          datasetOf([{ ...one.series, values }]),
          { denoiser },
          { settings: variants[name] },
        );
        const scores: Scores = {};
        for (const [task, { edits, controlled, bends }] of Object.entries(tasksOf(one, subject.period))) {
          const takes: Float64Array[] = [];
          for (let take = 0; take < TAKES; take++)
            takes.push(
              rowsOf(
                (await evaluator.evaluate({ version: 2, seed, edits: edits(take) })).series[0].values,
                one,
              ),
            );
          const average = (of: (take: Float64Array) => number): number => mean(Float64Array.from(takes, of));
          scores[`${task} CRPS`] = crps(takes, truth);
          scores[`${task} miss`] = average((take) => meanError(controlled(take), controlled(truth)));
          scores[`${task} bends`] = average((take) => mean(bends(take)));
          scores[`${task} real`] = mean(bends(truth));
        }
        all[index].push(scores);
      }
    }
    const means = all.map(averageScores);
    if (!Object.values(means[0]).every((score) => score > 0)) continue;
    means.forEach(({ "anchors real": a, "trend real": t, ...scores }, index) => {
      tables[index][subject.label] = mapScores(scores, (score, name) =>
        name.endsWith("bends") ? score / (name.startsWith("anchors") ? a : t) : score / means[0][name],
      );
    });
  }
  return Object.fromEntries(names.map((name, index) => [name, withOverall(tables[index], /^$/).overall]));
}
