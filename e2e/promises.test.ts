// Other people's programs rely on what is pinned here. Add to it; never rename or remove.

import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import type { Command } from "commander";
import { expect, test } from "vitest";
import { editListSchema, SCHEMA_PATH } from "../scripts/edit-list-schema.ts";
import * as inPage from "../src/browser.ts";
import { program } from "../src/cli/program.ts";
import { storedList } from "../src/edits/list.ts";
import { checkEditList } from "../src/edits/parse.ts";
import * as inNode from "../src/index.ts";

const jsonIn = (path: string) => JSON.parse(readFileSync(path, "utf8"));
const words = (text: string) => text.split(/\s+/).sort();

test("the library's names", () => {
  const names = words(
    "AmbiguityError ConflictError InputError applyEdits checkTable readTable suggestHolidays summariseTable",
  );
  expect([Object.keys(inNode).sort(), Object.keys(inPage).sort()]).toEqual([names, names]);
  expect(Object.keys(jsonIn("package.json").exports)).toEqual([
    ".",
    "./edit-list.schema.json",
    "./package.json",
  ]);
});

test("the command line's flags", () => {
  const flagsOf = ({ options }: Command) =>
    options.flatMap(({ short, long }) => [short ?? [], long ?? []].flat()).sort();
  const commands = [program, ...program.commands].map((command) => [command.name(), flagsOf(command)]);
  expect(Object.fromEntries(commands)).toEqual({
    reweave: words(`-V --version --port --no-open --dates --decimal --time --sheet --encoding --separator
      --header --missing --edition --headings --ids --stamps --year-start --years`),
    inspect: ["--json"],
    check: ["--edits", "--holidays", "--json", "--sensitivity"],
    holidays: ["--json"],
    summary: ["--by", "--edits", "--mean", "--period", "--scenario"],
    apply: words(`--edits --scenario --skip-unplaced -o --output --out-dir --report --flags --log --project
      --seed --variants --notes --notes-column --model --text-model --values-only --workers`),
  });
});

test('the published schema is current; "npm run schema" rewrites it', () => {
  expect(jsonIn(SCHEMA_PATH)).toEqual(editListSchema());
});

test("the schema and the parser agree", () => {
  const fitsSchema = new Ajv({ strict: false }).compile(jsonIn(SCHEMA_PATH));
  const span = { from: 0, to: "2024-03" };
  const good = [
    ...["edits", "verbs"].flatMap((name) => jsonIn(`fixtures/version-1/${name}.json`).edits),
    { type: "total", ...span, value: "+8%" },
    { type: "fill", replace: false },
    { type: "fill", ...span, replace: true },
    { type: "note", text: "Closed 3–7 March" },
  ];
  const latest = [...good, ...jsonIn("fixtures/version-2/edits.json").edits, { type: "fill", replace: true }];
  for (const list of [
    { version: 1, edits: good },
    { version: 2, edits: latest },
  ])
    expect(fitsSchema(storedList(checkEditList(list)))).toBe(true);
  const bad = [
    { type: "totl", ...span, value: 1 },
    { type: "total", ...span, value: "8%" },
    { type: "lock", ...span, form: 1 },
    { type: "anchor", at: -1, value: 1 },
    { type: "bounds" },
    { type: "lock" },
    { type: "release" },
    { type: "total", ...span, value: "+1000" },
    { type: "fill", replace: true },
    { type: "trend", ...span },
    { type: "trend", ...span, points: [[0]] },
    { type: "trend", ...span, points: [[0, 1]], expression: "x" },
  ];
  const nested = [
    { type: "together", version: 1, edits: [{ type: "lock" }] },
    { type: "together", edits: [{ type: "together", edits: [] }] },
  ];
  const listsOf = (version: number, edits: object[]) => edits.map((edit) => ({ version, edits: [edit] }));
  for (const list of [{ version: 3, edits: [] }, ...listsOf(1, bad), ...listsOf(2, nested)]) {
    expect(() => checkEditList(list)).toThrow();
    expect(fitsSchema(list), JSON.stringify(list)).toBe(false);
  }
});
