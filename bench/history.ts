import { datasetOf } from "../src/data/dataset.ts";
import type { Version } from "../src/edits/list.ts";
import type { Edit } from "../src/edits/registry.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { Random } from "../src/math/random.ts";
import type { Denoiser } from "../src/model/networks/denoiser.ts";
import { hourlyTraffic, medianOf, timed } from "./cost.ts";
import type { Scores } from "./scores.ts";

const ROWS = 100_000;
const PASTED = 10_000;

/** Edits of the usual sorts, spread over a series. */
export function earlierEdits(count: number, rows: number, level: number): Edit[] {
  const random = new Random(2);
  return Array.from({ length: count }, (_, i): Edit => {
    const from = random.integer(0, rows - 200);
    const span = { from, to: from + random.integer(12, 150) };
    const edits: Edit[] = [
      { type: "anchor", at: from, value: Math.round(level * random.between(0.8, 1.2)) },
      { type: "total", ...span, value: "+8%" },
      { type: "scale", ...span, by: 0.9 },
      { type: "regenerate", ...span },
    ];
    return edits[i % edits.length];
  });
}

/** What a long list, and a long paste, cost beside a short one. */
export async function benchHistory(data: string, denoiser: Denoiser): Promise<Record<string, Scores>> {
  const dataset = datasetOf([hourlyTraffic(data, ROWS)]);
  const earlier = earlierEdits(200, ROWS, 3000);
  const [alone, after] = [0, 1].map(() => new Evaluator(dataset, { denoiser }));
  const drags: Record<string, (move: number) => Edit> = {
    anchor: (move) => ({ type: "anchor", at: 50_000, value: 2000 + move }),
    "two-day total": (move) => ({ type: "total", from: 50_000, to: 50_047, value: 170_000 + move }),
  };
  const table: Record<string, Scores> = {};
  for (const [name, editFor] of Object.entries(drags)) {
    const ratio = await medianOf(41, async (move) => {
      const long = await timed(() => after.evaluate({ version: 2, edits: [...earlier, editFor(move)] }));
      return long / (await timed(() => alone.evaluate({ version: 2, edits: [editFor(move)] })));
    });
    table[`settled ${name} after 200 edits ÷ alone`] = { value: ratio };
  }

  const pasted = Array.from(
    { length: PASTED },
    (_, i): Edit => ({ type: "anchor", at: 40_000 + i, value: 1000 + (i % 700), reach: 0 }),
  );
  const paste = (version: Version): Promise<number> =>
    timed(() => new Evaluator(dataset, { denoiser }).evaluate({ version, edits: pasted }));
  table["10,000 pasted values in version 2 ÷ version 1"] = {
    value: await medianOf(7, async () => (await paste(2)) / (await paste(1))),
  };
  return table;
}
