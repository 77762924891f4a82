import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { readProject, writeProject } from "../project/archive.ts";
import { digestOf } from "./edition.test-support.ts";
import { isCurrent } from "./edition.ts";
import { readTable } from "./read.ts";

const RELEASED = JSON.parse(readFileSync("fixtures/version-1/readings.json", "utf8"));

it.each(Object.keys(RELEASED))("the first edition reads %s as it always did", (path) => {
  expect(digestOf(readTable(readFileSync(`fixtures/${path}`), { edition: 1 }))).toBe(RELEASED[path]);
});

it("a project keeps its edition, however often it is saved", () => {
  const { project, source } = readProject(readFileSync("fixtures/version-1/project.reweave"));
  const saved = (options) =>
    readProject(writeProject({ ...project, options }, source)).project.options.edition;
  expect([project.options.edition, saved(project.options), saved({})]).toEqual([1, 1, undefined]);
});

it("only older work goes without what the reader has learnt", () => {
  expect([{}, { edition: 2 }, { edition: 1 }].map((options) => isCurrent(options))).toEqual([
    true,
    true,
    false,
  ]);
});
