import { expect, test } from "vitest";
import { datasetOf } from "../data/dataset.ts";
import { changedRows } from "../data/spans.ts";
import { checkEditList } from "../edits/parse.ts";
import type { Edit } from "../edits/registry.ts";
import { KINDS, kindOf } from "../edits/registry.ts";
import { captioned } from "../edits/report.ts";
import { EDIT_SCHEMAS } from "../edits/schema.ts";
import { ConflictError, InputError } from "../errors.ts";
import { changesOf } from "../export/changes.ts";
import { Random } from "../math/random.ts";
import { Evaluator } from "./evaluator.ts";
import { model, randomEdit, shops, traffic } from "./examples.test-support.ts";

const runs = Number(process.env.RUNS ?? 1);

/** The result, or the message of a refusal. Any other error is a fault. */
function outcomeOf(evaluator: Evaluator, edits: Edit[], version: 1 | 2) {
  return evaluator.evaluate({ version, edits }).catch((error) => {
    if (error instanceof InputError || error instanceof ConflictError) return error.message;
    throw error;
  });
}

test.each(Object.keys(KINDS))(
  "an example of %s passes its schema, is reported and can be described",
  async (type) => {
    const dataset = shops(120);
    const edit = randomEdit(new Random(3), dataset, [type]);
    const { report } = await new Evaluator(dataset, {}).evaluate(
      checkEditList({ version: 2, edits: [edit] }),
    );
    expect(report.edits).toMatchObject([{ type, met: true }]);
    expect((kindOf(edit).figures ?? captioned())(report.edits[0], 0, edit)).not.toMatch(
      /undefined|NaN|object/,
    );
  },
);

test.each([
  [150, 1, 20],
  [150, 2, 25],
  [5000, 1, 3],
  [5000, 2, 5],
])(
  "on %i rows in version %i, what is cached never changes a result, and every changed cell has a cause",
  async (days, version, lists) => {
    const dataset = shops(days);
    let results = 0;
    for (let seed = 0; seed < lists * runs; seed++) {
      const random = new Random(seed);
      const evaluator = new Evaluator(dataset, {});
      let edits: Edit[] = [];
      for (let change = 0; change < 8; change++) {
        const next = edits.toSpliced(
          random.integer(0, edits.length + 1),
          Number(random.chance(0.3)),
          randomEdit(random, dataset, Object.keys(EDIT_SCHEMAS[version])),
        );
        const result = await outcomeOf(evaluator, next, version);
        expect(result, JSON.stringify(next)).toEqual(
          await outcomeOf(new Evaluator(dataset, {}), next, version),
        );
        if (typeof result === "string") continue;
        edits = next;
        results++;
        for (const { causes } of changesOf((await evaluator.datasetFor({ version, edits })).series, result, {
          version,
          edits,
        }))
          expect(
            causes.filter((own) => own.length === 0),
            JSON.stringify(edits),
          ).toEqual([]);
      }
    }
    expect(results).toBeGreaterThan(5 * lists);
  },
);

test("a change redoes only the work that reads its rows", async () => {
  let passes = 0;
  const denoiser = (batch) => {
    passes++;
    return model(batch);
  };
  const evaluator = new Evaluator(datasetOf([traffic(400)]), { denoiser });
  const passesFor = async (...edits: Edit[]) => {
    passes = 0;
    await evaluator.evaluate({ version: 1, edits });
    return passes;
  };
  const take = (from: number, amount: number): Edit => ({ type: "regenerate", from, to: from + 40, amount });
  const anchor: Edit = { type: "anchor", at: 8000, value: 4000 };
  const alone = await passesFor(take(100, 1));
  await passesFor(take(100, 1), take(8020, 1), anchor);
  expect(await passesFor(anchor, take(8020, 1), take(100, 1))).toBe(0);
  expect(await passesFor(take(100, 0.99), take(8020, 1), anchor)).toBe(alone);
  expect(await passesFor(take(100, 0.99), take(8020, 0.99), anchor)).toBeGreaterThan(alone);
});

test("a cell is put down to the edits that moved it, and not to those that merely cover it", async () => {
  const dataset = shops(120);
  const edits: Edit[] = [
    { type: "fill", column: "north" },
    { type: "fill", column: "north", from: 0, to: 30 },
    { type: "anchor", column: "north", at: 60, value: 900, reach: 2 },
    { type: "link", columns: ["north", "south"] },
  ];
  const result = await new Evaluator(dataset, {}).evaluate({ version: 1, edits });
  const [north, south] = changesOf(dataset.series, result, { version: 1, edits });
  const causesAt = ({ rows, causes }, row: number) => causes[rows.indexOf(row)];
  expect([20, 60].map((row) => causesAt(north, row))).toEqual([[0], [2]]);
  expect(causesAt(south, 60)).toEqual([3]);
  expect(changedRows(south.series.values, south.values)).not.toContain(20);
});
