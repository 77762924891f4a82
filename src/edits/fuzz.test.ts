import fc from "fast-check";
import { expect, it } from "vitest";
import { Evaluator } from "../evaluate/evaluator.ts";
import { exportResult } from "../export/export.ts";
import { readTable } from "../io/read.ts";
import { fixture } from "../io/xlsx/samples.test-support.ts";
import { packResult, unpackResult } from "../project/result.ts";
import { mutationsOf, succeeds } from "./mutations.test-support.ts";
import { parseEditList } from "./parse.ts";

const table = readTable(fixture("version-1/source.csv"));
const { edits }: { edits: unknown[] } = JSON.parse(fixture("version-1/edits.json").toString());

it("gives a result that exports and can be saved, or a clear error, for lists with odd values", async () => {
  const lists = fc
    .subarray(edits, { minLength: 1, maxLength: 5 })
    .chain((some) => mutationsOf({ version: 1, seed: 7, edits: some }));
  let applied = 0;
  const property = fc.asyncProperty(lists, async (json) => {
    const evaluator = new Evaluator(table, {});
    await succeeds(async () => {
      const list = parseEditList(json);
      const result = await evaluator.evaluate(list);
      const { series } = await evaluator.datasetFor(list);
      for (const { name, values } of result.series) {
        const before = series.find((one) => one.name === name)?.values ?? [];
        expect(
          values.filter((value, row) => !Number.isFinite(value) && !Object.is(value, before[row])),
        ).toHaveLength(0);
      }
      const packed = packResult(result, evaluator.cache.pieces, series);
      await unpackResult(packed, list, table);
      for (const format of ["text", "log"] as const)
        exportResult(table, await evaluator.datasetFor(list), list, result, { format, flags: true });
      applied++;
    });
  });
  await fc.assert(property, { seed: 5, numRuns: 600, endOnFailure: true });
  expect(applied).toBeGreaterThan(50);
});

it("parses any text or JSON to a list or a clear error", async () => {
  const texts = fc.oneof(
    fc.string(),
    fc.json(),
    fc.json().map((edit) => `{"version":1,"edits":[${edit}]}`),
  );
  await fc.assert(
    fc.asyncProperty(texts, async (text) => !(await succeeds(() => parseEditList(text)))),
    { seed: 5, numRuns: 300 },
  );
});
