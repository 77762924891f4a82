import { HOUR } from "../src/data/calendar.ts";
import { datasetOf } from "../src/data/dataset.ts";
import type { Series } from "../src/data/series.ts";
import type { Edit } from "../src/edits/registry.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { median } from "../src/math/vector.ts";
import type { Denoiser } from "../src/model/networks/denoiser.ts";
import { blankBatch } from "../src/model/onnx/session.ts";
import { hasPython, runPython } from "./python.ts";
import type { Scores } from "./scores.ts";
import { benchSeries } from "./suite.ts";

const YEAR = 8760;
const BATCHES = [1, 2, 16];

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

export async function medianOf(
  repeats: number,
  measure: (repeat: number) => Promise<number>,
): Promise<number> {
  const figures: number[] = [];
  for (let repeat = 0; repeat < repeats; repeat++) figures.push(await measure(repeat));
  return median(figures);
}

/** The bench's traffic, repeated to any length. */
export function hourlyTraffic(data: string, rows: number): Series {
  const traffic = benchSeries(data, "metro_traffic", "traffic_volume");
  const values = new Float64Array(rows).map((_, row) => traffic.values[row % traffic.values.length]);
  return { ...traffic, values, time: { instants: values.map((_, row) => row * HOUR), offsets: null } };
}

/** Ratios of times within this one run. It goes first, so that the process's peak memory is its own. */
export async function benchCost(data: string, denoiser: Denoiser): Promise<Record<string, Scores>> {
  const hourly = (rows: number): Series => hourlyTraffic(data, rows);
  const regenerate = (rows: number): Promise<number> => {
    const evaluator = new Evaluator(datasetOf([hourly(rows)]), { denoiser });
    return timed(() => evaluator.evaluate({ version: 2, edits: [{ type: "regenerate" }] }));
  };
  const year = await medianOf(3, () => regenerate(YEAR));
  const table: Record<string, Scores> = {
    "regenerating 87,600 rows ÷ 8,760": { value: (await regenerate(10 * YEAR)) / year },
    "peak memory in GB": { value: process.resourceUsage().maxRSS / 2 ** 20 },
  };

  let inNetwork = 0;
  const watched: Denoiser = async (batch) => {
    const started = performance.now();
    const velocity = await denoiser(batch);
    inNetwork += performance.now() - started;
    return velocity;
  };
  const edits: Record<string, (move: number) => Edit> = {
    anchor: (move) => ({ type: "anchor", at: 5000, value: 2000 + move }),
    "two-day total": (move) => ({ type: "total", from: 5000, to: 5047, value: 170_000 + move }),
    "month's total": (move) => ({ type: "total", from: 5000, to: 5719, value: 2_500_000 + move }),
  };
  for (const [name, editFor] of Object.entries(edits)) {
    const [settling, previewing] = [watched, undefined].map(
      (model) => new Evaluator(datasetOf([hourly(YEAR)]), { denoiser: model }),
    );
    const drag = (evaluator: Evaluator, move: number): Promise<number> =>
      timed(() => evaluator.evaluate({ version: 2, edits: [editFor(move)] }));
    const overhead = await medianOf(40, async (move) => {
      inNetwork = 0;
      return (await drag(settling, move)) / inNetwork;
    });
    table[`settled ${name} ÷ its network passes`] = { value: overhead };
    table[`preview of ${name} ÷ settled`] = {
      value: await medianOf(
        20,
        async (move) => (await drag(previewing, move)) / (await drag(settling, move)),
      ),
    };
  }

  if (!hasPython()) return table;
  const native = runPython<number[]>("native", "native", { model: "models/denoiser.onnx", batches: BATCHES });
  for (const [i, count] of BATCHES.entries()) {
    const batch = blankBatch(count);
    const wasm = (await medianOf(100, () => timed(() => denoiser(batch)))) / count;
    table[`WASM pass ÷ native, batch of ${count}`] = { value: wasm / native[i] };
  }
  return table;
}
