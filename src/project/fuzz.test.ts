import fc from "fast-check";
import { strFromU8, strToU8 } from "fflate";
import { expect, it } from "vitest";
import { mutationsOf, succeeds } from "../edits/mutations.test-support.ts";
import { Evaluator } from "../evaluate/evaluator.ts";
import { exportResult } from "../export/export.ts";
import { readTable } from "../io/read.ts";
import { fixture } from "../io/xlsx/samples.test-support.ts";
import { unzip, zip } from "../io/xlsx/zip.ts";
import { isProject, readProject } from "./archive.ts";
import { scenarioOf } from "./edits.ts";
import { unpackResult } from "./result.ts";

const BYTES = fixture("version-1/project.reweave");
const ENTRIES = unzip(BYTES);

async function reopen(bytes: Uint8Array): Promise<void> {
  const { project, source } = readProject(bytes);
  const table = readTable(source, project.options);
  const evaluator = new Evaluator(table, {});
  const { list, result } = scenarioOf(project);
  if (!result) return;
  const saved = await unpackResult(result, list, evaluator.dataset);
  for (const format of ["text", "log"] as const)
    exportResult(table, await evaluator.datasetFor(list), list, saved, { format, flags: true });
  evaluator.cache.pieces = saved.pieces;
  await evaluator.evaluate(list);
}

it("reads a project with changed bytes as it was, or refuses it clearly", async () => {
  const original = readProject(BYTES);
  const changes = fc.array(fc.tuple(fc.nat(BYTES.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(changes, async (some) => {
    const bytes = Uint8Array.from(BYTES);
    for (const [at, byte] of some) bytes[at] = byte;
    await succeeds(() => isProject(bytes) && expect(readProject(bytes)).toEqual(original));
  });
  await fc.assert(property, { seed: 5, numRuns: 500 });
});

it.each(["project.json", "results/2.json"])("opens or clearly refuses odd values in %s", async (name) => {
  const outcomes = new Set<boolean>();
  const property = fc.asyncProperty(mutationsOf(JSON.parse(strFromU8(ENTRIES[name]))), async (json) => {
    outcomes.add(await succeeds(() => reopen(zip({ ...ENTRIES, [name]: strToU8(json) }))));
  });
  await fc.assert(property, { seed: 5, numRuns: 150, endOnFailure: true });
  expect(outcomes.size).toBe(2);
});
