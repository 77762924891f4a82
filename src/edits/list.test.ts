import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { madeTogether, numberingOf, stepsOf, storedList } from "./list.ts";
import { checkEditList } from "./parse.ts";
import type { Edit } from "./registry.ts";

const stored = JSON.parse(readFileSync("fixtures/version-2/edits.json", "utf8"));
const typed = (at: number): Edit => ({ type: "anchor", at, value: 5, reach: 0 });

test("a list is stored as it was opened", () => {
  expect(storedList(checkEditList(stored))).toEqual(stored);
});

test("neighbouring togethers stay apart, and their edits have two numbers", () => {
  const first = [typed(0), ...madeTogether([typed(1), typed(2)], [])];
  const edits = [...first, ...madeTogether([typed(3)], first), typed(4)];
  expect([...edits.keys()].map(numberingOf(edits))).toEqual(["1", "2.1", "2.2", "3.1", "4"]);
});

test("a run of pasted values is one step, and notes for fills come before the first fill", () => {
  const note: Edit = { type: "note", text: "A storm", from: 3, use: "evidence" };
  const edits: Edit[] = [
    typed(0),
    typed(1),
    { type: "lock", enabled: false },
    typed(2),
    { type: "fill" },
    typed(3),
    note,
    note,
  ];
  expect(stepsOf({ version: 2, edits })).toEqual([[0, 1, 3], [6, 7], [4], [5]]);
  expect(stepsOf({ version: 1, edits })).toEqual([[0, 1, 3, 4, 5, 6, 7]]);
});
