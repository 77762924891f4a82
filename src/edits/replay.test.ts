import { expect, it } from "vitest";
import { Evaluator } from "../evaluate/evaluator.ts";
import { readText } from "../io/xlsx/samples.test-support.ts";
import { sum } from "../math/vector.ts";
import type { EditList } from "./registry.ts";
import { fitToFile } from "./replay.ts";

const daysFrom = (month: number) =>
  Array.from({ length: 61 }, (_, day) => {
    const date = new Date(Date.UTC(2024, month - 1, 1 + day)).toISOString().slice(0, 10);
    return `${date},${50 + ((day * 7) % 11)}`;
  });
const editorOf = (lines: string[]) => new Evaluator(readText(["date,load", ...lines].join("\n")), {});

const list: EditList = {
  version: 1,
  edits: [
    { type: "anchor", column: "load", at: "2024-03-05", value: 90 },
    { type: "total", column: "load", from: "2024-04", to: "2024-04", value: 2000 },
    { type: "lock", column: "price", from: 0, to: 3 },
  ],
};

it("follows dates into next month's file, and switches off what has no place there", async () => {
  const evaluator = editorOf(daysFrom(4));
  const fitted = await fitToFile(list, evaluator.dataset);
  expect(fitted.skipped).toEqual([
    expect.stringMatching(/^Edit 1 \(anchor\): No row falls at 2024-03-05/),
    expect.stringMatching(/^Edit 3 \(lock\): The file has no series "price"/),
  ]);
  const { values } = (await evaluator.evaluate(fitted.list)).series[0];
  expect(sum(values.subarray(0, 30))).toBe(2000);
  expect(values.subarray(30)).toEqual(evaluator.dataset.series[0].values.subarray(30));
});

it("places edits on the rows that the list inserts", async () => {
  const inserting: EditList = { version: 1, edits: [{ type: "insert" }, list.edits[0]] };
  expect(await fitToFile(inserting, editorOf(daysFrom(3).toSpliced(4, 1)).dataset)).toEqual({
    list: inserting,
    skipped: [],
  });
});

it("switches off an insertion that the file cannot take", async () => {
  const uneven = daysFrom(3).filter((_, day) => [0, 4, 5, 12, 15, 28].includes(day));
  const fitted = await fitToFile(
    { version: 1, edits: [list.edits[0], { type: "insert" }] },
    editorOf(uneven).dataset,
  );
  expect(fitted.list.edits).toEqual([list.edits[0], { type: "insert", enabled: false }]);
  expect(fitted.skipped).toEqual([
    expect.stringMatching(/^Edit 2 \(insert\): The times come at uneven steps/),
  ]);
});

it("switches off a note whose own words name days that the file lacks", async () => {
  const edits = ["March", "April"].map(
    (month) => ({ type: "note", text: `Closed 3–7 ${month} 2024` }) as const,
  );
  expect(await fitToFile({ version: 1, edits }, editorOf(daysFrom(4)).dataset)).toEqual({
    list: { version: 1, edits: [{ ...edits[0], enabled: false }, edits[1]] },
    skipped: [expect.stringMatching(/^Edit 1 \(note\): The note's dates lie outside/)],
  });
});
