import { datasetOf } from "../src/data/dataset.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { differences, mean } from "../src/math/vector.ts";
import { DEFAULT_SETTINGS } from "../src/model/diffusion/settings.ts";
import { layWindows } from "../src/model/diffusion/windows.ts";
import { type Denoiser, WINDOW } from "../src/model/networks/denoiser.ts";
import { hidden } from "./baselines.ts";
import { averageScores, type Scores, withOverall } from "./scores.ts";
import { casesOf, type Subject } from "./suite.ts";

const LONG_SPAN = 600;

/** The size of steps where one window starts or ends inside a long fill, against steps elsewhere in it. */
export async function benchSeams(
  subjects: readonly Subject[],
  count: number,
  denoiser: Denoiser,
): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  for (const subject of subjects.filter(({ series, shown }) => series.values.length >= shown)) {
    table[subject.label] = {};
    for (const [name, overlap] of Object.entries({ stitched: DEFAULT_SETTINGS.overlap, "side by side": 0 })) {
      const all: Scores[] = [];
      for (const [seed, one] of casesOf({ ...subject, span: LONG_SPAN }, count).entries()) {
        const evaluator = new Evaluator(
          datasetOf([{ ...one.series, values: hidden(one) }]),
          { denoiser },
          { settings: { overlap } },
        );
        const { values } = (await evaluator.evaluate({ version: 1, seed, edits: [{ type: "fill" }] }))
          .series[0];
        const rows = new Int32Array(LONG_SPAN).map((_, i) => one.first + i);
        const seams = new Set(
          layWindows(rows, values.length, overlap).flatMap((start) => [start, start + WINDOW]),
        );
        const steps = differences(values.subarray(one.first, one.last + 1)).map(Math.abs);
        const meanStep = (atSeam: boolean): number =>
          mean(steps.filter((_, i) => seams.has(one.first + i + 1) === atSeam));
        all.push({ seam: meanStep(true), elsewhere: meanStep(false) });
      }
      const { seam, elsewhere } = averageScores(all);
      table[subject.label][name] = seam / elsewhere;
    }
  }
  return withOverall(table, /^$/);
}

/** With and without a noise level for each point: how far a regenerated span moves at its edges, and how it joins. */
export async function benchFade(
  subjects: readonly Subject[],
  count: number,
  denoiser: Denoiser,
): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  for (const [name, fade] of Object.entries({ "a level for each point": true, "one level": false })) {
    const rows: Record<string, Scores> = {};
    for (const subject of subjects) {
      const all: Scores[] = [];
      for (const [seed, { series, first, last }] of casesOf(subject, count).entries()) {
        const evaluator = new Evaluator(datasetOf([series]), { denoiser }, { settings: { fade } });
        const { values } = (
          await evaluator.evaluate({
            version: 1,
            seed,
            edits: [{ type: "regenerate", from: first, to: last }],
          })
        ).series[0];
        const moves = values.map((value, row) => Math.abs(value - series.values[row]));
        const join = (of: Float64Array): number =>
          Math.abs(of[first] - of[first - 1]) + Math.abs(of[last] - of[last + 1]);
        all.push({
          edge: (moves[first] + moves[last]) / 2,
          whole: mean(moves.subarray(first, last + 1)),
          join: join(values),
          real: join(series.values),
        });
      }
      const { edge, whole, join, real } = averageScores(all);
      rows[subject.label] = {
        "move at edges ÷ whole span": edge / whole,
        "step at joins ÷ real": join / real,
      };
    }
    table[name] = averageScores(Object.values(rows));
  }
  return table;
}
