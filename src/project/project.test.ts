import { readdirSync } from "node:fs";
import { strFromU8, strToU8 } from "fflate";
import { describe, expect, it } from "vitest";
import { datasetOf } from "../data/dataset.ts";
import { upgraded } from "../edits/list.ts";
import type { Edit } from "../edits/registry.ts";
import { EDIT_SCHEMAS } from "../edits/schema.ts";
import { Evaluator } from "../evaluate/evaluator.ts";
import { exportResult } from "../export/export.ts";
import { readTable } from "../io/read.ts";
import { fixture } from "../io/xlsx/samples.test-support.ts";
import { unzip, zip } from "../io/xlsx/zip.ts";
import { LIMITS } from "../limits.ts";
import type { Denoiser } from "../model/networks/denoiser.ts";
import { isProject, readProject, writeProject } from "./archive.ts";
import { readEditList, scenarioOf } from "./edits.ts";
import { packResult, unpackResult } from "./result.ts";

const BYTES = fixture("version-1/project.reweave");
const { project, source } = readProject(BYTES);
const table = readTable(source, project.options);
const otherModel: Denoiser = async ({ state }) => state.map((value) => 0.3 * Math.sin(value));

const withEntry = (name: string, change: (text: string) => string) => {
  const entries = unzip(BYTES);
  return zip({ ...entries, [name]: strToU8(change(strFromU8(entries[name]))) });
};
const withManifest = (from: string | RegExp, to: string) =>
  withEntry("project.json", (text) => text.replace(from, to));

describe("version 1", () => {
  it("has its source, options and scenarios", () => {
    expect(Buffer.from(source)).toEqual(fixture("version-1/source.csv"));
    expect(project).toMatchObject({
      name: "source.csv",
      options: { dates: "dmy", missing: [-9999] },
      active: 1,
      scenarios: [{ name: "Flat" }, { name: "Every edit" }, { name: "Draft", result: null }],
    });
    expect(readEditList(BYTES)).toEqual(JSON.parse(fixture("version-1/edits.json").toString()));
  });

  it.each([
    ["project.reweave", "Flat", "flat.csv"],
    ["project.reweave", "Every edit", "every-edit.csv"],
    ["verbs.reweave", undefined, "verbs.csv"],
  ])("exports %s, scenario %s, as it was saved", async (archive, name, file) => {
    const opened = readProject(fixture(`version-1/${archive}`));
    const { list, result } = scenarioOf(opened.project, name);
    const own = readTable(opened.source, opened.project.options);
    const evaluator = new Evaluator(own, {});
    const saved = await unpackResult(result ?? "", list, evaluator.dataset);
    const { bytes } = exportResult(own, await evaluator.datasetFor(list), list, saved, { format: "text" });
    expect(Buffer.from(bytes)).toEqual(fixture(`version-1/${file}`));
  });

  it.each([
    ["edits.json", "source.csv"],
    ["verbs.json", "verbs-source.csv"],
  ])("of %s still applies, and meets each edit that needs no network", async (edits, file) => {
    const list = readEditList(fixture(`version-1/${edits}`));
    const own = readTable(fixture(`version-1/${file}`), file === "source.csv" ? project.options : {});
    const { report } = await new Evaluator(own, {}).evaluate(list);
    const isMet = (edit: Edit) => edit.enabled !== false && !("use" in edit && edit.use === "evidence");
    expect(report.edits.map(({ met }) => met)).toEqual(list.edits.map(isMet));
  });

  it("has every type of edit, and every field of each", () => {
    const edits = [BYTES, fixture("version-1/verbs.reweave")].flatMap((bytes) => readEditList(bytes).edits);
    expect(absentFrom(edits, 1)).toEqual([]);
  });
});

describe("version 2", () => {
  const bytes = fixture("version-2/project.reweave");

  it("exports as it was saved, and its list still applies", async () => {
    const opened = readProject(bytes);
    const { list, result } = scenarioOf(opened.project);
    const own = readTable(opened.source, opened.project.options);
    const evaluator = new Evaluator(own, {});
    const saved = await unpackResult(result, list, own);
    const exported = exportResult(own, await evaluator.datasetFor(list), list, saved, {
      format: "text",
      flags: true,
    });
    expect(Buffer.from(exported.bytes)).toEqual(fixture("version-2/flagged.csv"));
    expect(list).toEqual(readEditList(fixture("version-2/edits.json")));
    const fates = ({ edits }) => edits.map(({ met, overriddenBy }) => [met, overriddenBy]);
    expect(fates((await evaluator.evaluate(list)).report)).toEqual(fates(saved.report));
  });

  const lists = readdirSync("fixtures/version-2").filter((name) => name.endsWith(".json"));

  it.each(lists.filter((name) => name !== "edits.json"))("applies %s, and meets each edit", async (name) => {
    const { source, project } = readProject(bytes);
    const list = readEditList(fixture(`version-2/${name}`));
    const { report } = await new Evaluator(readTable(source, project.options), {}).evaluate(list);
    expect(report.edits.map(({ met }) => met)).toEqual(list.edits.map(() => true));
  });

  it("has every type and field that version 1 lacks", () => {
    const edits = lists.flatMap((name) => JSON.parse(fixture(`version-2/${name}`).toString()).edits);
    const old = absentFrom([], 1);
    expect(absentFrom(edits, 2).filter((name) => !old.includes(name))).toEqual([]);
  });
});

function absentFrom(edits: Edit[], version: 1 | 2) {
  return Object.entries(EDIT_SCHEMAS[version]).flatMap(([type, { shape }]) =>
    Object.keys(shape)
      .filter(
        (field) =>
          !["column", "enabled", "reason", "flag", "when", "columns", "where", "each"].includes(field),
      )
      .filter((field) => !edits.some((edit) => edit.type === type && field in edit))
      .map((field) => `${type}.${field}`),
  );
}

it("gives a later edit the stored values, even if no work was stored with them", async () => {
  const list = { version: 1, edits: [{ type: "regenerate", column: "sales", from: 10, to: 40 }] } as const;
  const result = await new Evaluator(table, { denoiser: otherModel }).evaluate(list);
  const later = new Evaluator(table, {});
  later.cache.pieces = (await unpackResult(packResult(result, [], table.series), list, table)).pieces;
  const { edits } = upgraded(list);
  const { series } = await later.evaluate({
    version: 2,
    edits: [...edits, { type: "offset", column: "sales", from: 20, to: 50, by: 5 }],
  });
  expect(series[0].values).toEqual(
    result.series[0].values.map((value, row) => value + (row >= 20 && row <= 50 ? 5 : 0)),
  );
});

it("reopens as it was written, and is the same bytes each time", () => {
  const bytes = writeProject(project, source);
  expect(readProject(bytes)).toEqual({ project, source });
  expect(writeProject(readProject(bytes).project, source)).toEqual(bytes);
});

it("keeps its result under another model, also through an edit elsewhere", async () => {
  const all = scenarioOf(project).list;
  const list = { ...all, edits: all.edits.filter((edit) => !("column" in edit) || edit.column === "sales") };
  const first = new Evaluator(table, { denoiser: otherModel });
  const result = await first.evaluate(list);
  const packed = packResult(result, first.cache.pieces, (await first.datasetFor(list)).series);
  expect((await new Evaluator(table, {}).evaluate(list)).series).not.toEqual(result.series);

  const later = new Evaluator(table, {});
  const saved = await unpackResult(packed, list, later.dataset);
  expect({ ...saved, pieces: undefined }).toEqual(result);
  later.cache.pieces = saved.pieces;
  const anchor = { type: "anchor", column: "price", at: 50, value: 12 } as const;
  const { series } = await later.evaluate({ ...list, edits: [...list.edits, anchor] });
  expect([series[0], series[1].name]).toEqual([result.series[0], "price"]);
});

it("is known when it was zipped again in another order, and a workbook is not taken for one", () => {
  const reordered = zip(Object.fromEntries(Object.entries(unzip(BYTES)).reverse()));
  expect([reordered, fixture("workbooks/report.xlsx"), source].map(isProject)).toEqual([true, false, false]);
  expect(readProject(reordered).project).toEqual(project);
});

it("drops the result of edits that were changed by hand", () => {
  const { scenarios } = readProject(withManifest('"value": 3000', '"value": 3100')).project;
  expect(scenarios.map(({ result }) => result !== null)).toEqual([false, true, false]);
});

const claimingSize = (size: number) => {
  const bytes = Buffer.from(BYTES);
  bytes.writeUInt32LE(size, bytes.lastIndexOf("PK\x01\x02") + 24);
  return bytes;
};
const { source: _, ...sourceless } = unzip(BYTES);

it.each([
  [
    /newer Reweave: it has version 3.*Update/,
    zip({ "project.json": strToU8('{"format":"reweave-project","version":3}') }),
  ],
  [/damaged or incomplete/, BYTES.subarray(0, BYTES.length - 100)],
  [/damaged or incomplete/, Uint8Array.from(BYTES).fill(7, 200, 204)],
  [/unzips to more than 400 MB/, claimingSize(LIMITS.unzippedBytes)],
  [/lacks "source"/, zip(sourceless)],
  [/lacks "results\/1.json"/, withManifest("results/2.json", "results/1.json")],
  [/is not JSON/, withManifest(/\}\s*$/, "")],
  [/does not say what it is/, withEntry("project.json", () => "null")],
  [/"active" is not valid/, withManifest('"active": 1', '"active": -1')],
  [/option "sheet" must be/, withManifest('"header": 1', '"sheet": 1')],
  [/scenario "Flat" cannot be read. Edit 1 has the unknown type/, withManifest('"total"', '"spline"')],
  [
    /more than 500,000 edits and points/,
    withManifest('"edits": [', `"edits": [${"{},".repeat(LIMITS.editListEntries)}`),
  ],
])("refuses with %s", (message, bytes) => {
  expect(() => readProject(bytes)).toThrow(message);
});

it("is not written if it would be too large to reopen", () => {
  expect(() => writeProject(project, new Uint8Array(LIMITS.unzippedBytes))).toThrow(/would not reopen/);
});

describe("a saved result", () => {
  const { list, result } = scenarioOf(project, "Flat");

  it.each([
    [/"rows":\[\d+/, '"rows":[118'],
    [/"values":\[\d+/, '"values":[1e999'],
    [/"met":true/, '"met":true,"reach":"far"'],
    [/"edits":\[.*?\]/, '"edits":[]'],
  ])("is damaged where %s becomes %s", async (from, to) => {
    await expect(unpackResult(result.replace(from, to), list, table)).rejects.toThrow(/damaged/);
  });

  it("is refused for other values", async () => {
    const series = table.series.map((one) => ({ ...one, values: one.values.with(0, 1) }));
    await expect(unpackResult(result, list, datasetOf(series))).rejects.toThrow(/another reading of "sales"/);
  });
});

describe("an edit list's own file", () => {
  const json = JSON.stringify({ version: 1, edits: [{ type: "insert", reason: '"[{ é' }] });

  it.each(["utf8", "utf16le"] as const)("is read as %s", (encoding) => {
    expect(readEditList(Buffer.from(`\uFEFF${json}`, encoding))).toEqual(JSON.parse(json));
  });

  it("has no scenarios, and a project suggests the nearest of its own", () => {
    expect(() => readEditList(Buffer.from(json), "Flat")).toThrow(/has no scenarios/);
    expect(() => readEditList(BYTES, "Flt")).toThrow(/Did you mean "Flat"/);
  });

  it("is refused past its limits", () => {
    const listOf = (count: number) =>
      Buffer.from(JSON.stringify({ version: 1, edits: Array(count).fill({ type: "insert" }) }));
    expect(readEditList(listOf(LIMITS.edits)).edits).toHaveLength(LIMITS.edits);
    expect(() => readEditList(listOf(LIMITS.edits + 1))).toThrow(/limit is 20000/);
    expect(() => readEditList(new Uint8Array(LIMITS.editListBytes + 1))).toThrow(/larger than 50 MB/);
  });
});
