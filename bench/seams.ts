import { datasetOf } from "../src/data/dataset.ts";
import { rowsIn, rowsOf } from "../src/data/spans.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { differences, mean, minus, rootMeanSquare, standardDeviation } from "../src/math/vector.ts";
import { DEFAULT_SETTINGS, type Settings } from "../src/model/diffusion/settings.ts";
import { layWindows } from "../src/model/diffusion/windows.ts";
import { type Denoiser, WINDOW } from "../src/model/networks/denoiser.ts";
import { hidden } from "./baselines.ts";
import { averageScores, crps, type Scores, withOverall } from "./scores.ts";
import { type Case, casesOf, type Subject } from "./suite.ts";

const LONG_SPAN = 600;
/** The measure's own noise is what it reads with the seams moved by up to this many rows. */
const FURTHEST_SHIFT = 12;

const STITCHINGS = ["loss", "average"] as const;

/** A long span's values, and the offsets in it at which windows start. */
interface Take {
  readonly values: Float64Array;
  readonly starts: readonly number[];
}

/** Long fills under each way of joining windows: their seams, and then their error, disagreement and cost. */
export async function benchSeams(
  subjects: readonly Subject[],
  count: number,
  denoiser: Denoiser,
): Promise<Record<"seams" | "takes", Record<string, Scores>>> {
  const seams: Record<string, Scores> = {};
  const scores: Record<string, Record<string, Scores>> = { loss: {}, average: {} };
  for (const subject of subjects.filter(({ series, shown }) => series.values.length >= shown)) {
    const cases = casesOf({ ...subject, span: LONG_SPAN }, count);
    const fillAll = async (network: Denoiser | undefined, settings: Partial<Settings>, again = false) => {
      const fills = [];
      // CRPS needs a second take, which half of the cases get.
      for (const [i, one] of cases.slice(0, again ? Math.ceil(count / 2) : count).entries())
        fills.push(await fill(one, again ? count + i : i, network, settings));
      return fills;
    };
    const unwindowed = await fillAll(undefined, {});
    const real = cases.map(({ series, first, last }, i) => ({
      values: series.values.subarray(first, last + 1),
      starts: unwindowed[i].starts,
    }));
    const errorOf = (takes: Take[], others: Take[]): number =>
      mean(Float64Array.from(others, ({ values }, i) => crps([takes[i].values, values], real[i].values)));
    const priorError = errorOf(unwindowed, await fillAll(undefined, {}, true));
    const row: Scores = {};
    let shifted: Scores = {};
    for (const stitching of STITCHINGS) {
      const takes = await fillAll(denoiser, { stitching });
      row[stitching] = seamRatio(takes);
      if (stitching === "loss") shifted = besideSeams(takes);
      scores[stitching][subject.label] = {
        "CRPS ÷ prior's": errorOf(takes, await fillAll(denoiser, { stitching }, true)) / priorError,
        "steps, middle ÷ ends": stepRatio(takes, (offset) => Math.abs(offset / LONG_SPAN - 0.5) < 0.25),
        ...averageScores(takes.map(({ disagreement, passes }) => ({ disagreement, passes }))),
      };
    }
    seams[subject.label] = {
      ...row,
      "side by side": seamRatio(await fillAll(denoiser, { overlap: 0 })),
      "no windows": seamRatio(unwindowed),
      "real rows": seamRatio(real),
      ...shifted,
    };
  }
  const takes = STITCHINGS.flatMap((stitching) =>
    Object.entries(withOverall(scores[stitching], /^$/)).map(([label, row]) => [
      `${stitching}: ${label}`,
      row,
    ]),
  );
  return { seams: withOverall(seams, /±/), takes: Object.fromEntries(takes) };
}

async function fill(
  one: Case,
  seed: number,
  network: Denoiser | undefined,
  settings: Partial<Settings>,
): Promise<Take & { disagreement: number; passes: number }> {
  let passes = 0;
  let estimates = new Float64Array();
  const denoiser: Denoiser | undefined =
    network &&
    (async (batch) => {
      const velocities = await network(batch);
      passes += batch.count;
      estimates = Float64Array.from(velocities, (velocity, i) => batch.state[i] - batch.angle[i] * velocity);
      return velocities;
    });
  const dataset = datasetOf([{ ...one.series, values: hidden(one) }]);
  const evaluator = new Evaluator(dataset, { denoiser }, { settings });
  const { values } = (await evaluator.evaluate({ version: 1, seed, edits: [{ type: "fill" }] })).series[0];
  const overlap = settings.overlap ?? DEFAULT_SETTINGS.overlap;
  const starts = layWindows(rowsIn(one), values.length, overlap).map((start) => start - one.first);
  // Where neighbours were heading in the last pass, in each row's standard deviations.
  const gaps = starts
    .slice(1)
    .flatMap((start, left) => [
      ...minus(
        estimates.subarray(left * WINDOW + start - starts[left], (left + 1) * WINDOW),
        estimates.subarray((left + 1) * WINDOW),
      ),
    ]);
  const disagreement = rootMeanSquare(Float64Array.from(gaps));
  return { values: rowsOf(values, one), starts, disagreement, passes };
}

/** The mean size of the steps into the chosen rows, against that of the other steps. */
function stepRatio(takes: readonly Take[], isChosen: (offset: number, take: Take) => boolean): number {
  const { chosen, others } = averageScores(
    takes.map((take) => {
      const steps = differences(take.values).map(Math.abs);
      const meanStep = (wanted: boolean): number =>
        mean(steps.filter((_, i) => isChosen(i + 1, take) === wanted));
      return { chosen: meanStep(true), others: meanStep(false) };
    }),
  );
  return chosen / others;
}

/** The size of steps where one window starts or ends, or `shift` rows later, against steps elsewhere. */
function seamRatio(takes: readonly Take[], shift = 0): number {
  return stepRatio(takes, (offset, { starts }) =>
    starts.some((start) => offset - shift === start || offset - shift === start + WINDOW),
  );
}

/** The mean and standard deviation of the measure at positions that are no seams. */
function besideSeams(takes: readonly Take[]): Scores {
  const ratios = new Float64Array(2 * FURTHEST_SHIFT).map((_, i) =>
    seamRatio(takes, i < FURTHEST_SHIFT ? i - FURTHEST_SHIFT : i - FURTHEST_SHIFT + 1),
  );
  return { "beside seams": mean(ratios), "±": standardDeviation(ratios) };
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
