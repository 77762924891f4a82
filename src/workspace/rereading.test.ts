import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sum } from "../math/vector.ts";
import { total } from "./files.test-support.ts";
import { Tab } from "./workspace.test-support.ts";

async function opened(path: string, answer?: RegExp) {
  const tab = await Tab.start();
  await tab.open("file.csv", readFileSync(`fixtures/${path}.csv`));
  if (answer) await tab.accept(answer);
  return tab;
}

/** The numbers of the lines that the export changes. */
async function changedLines(tab: Tab) {
  const before = Buffer.from(await tab.state.file.bytes.arrayBuffer())
    .toString()
    .split("\n");
  const after = `${await tab.export()}`.split("\n");
  return after.flatMap((line, number) => (line === before[number] ? [] : [number]));
}

const sumOn = ({ state }: Tab, lines: number[]) =>
  sum(lines.map((line) => state.result.edited[0].values[line - 1]));

test.each([
  [
    "wild/ambiguous_day_month",
    /month first/i,
    total(900, "2024-03-04T06:00", "2024-03-04T07:15"),
    { dates: "dmy" },
    [25, 26, 27, 28, 29, 30],
  ],
  [
    "faults/amb_12",
    /month first/i,
    total(900, "2024-01-02", "2024-01-07"),
    { dates: "dmy" },
    [2, 3, 4, 5, 6, 7],
  ],
  ["faults/two_times", undefined, total(900, "2024-01-10", "2024-01-11"), { time: "ship_date" }, [10, 11]],
])(
  "in %s, an edit and its history stay on their lines when the times are read anew",
  async (path, answer, edit, options, lines) => {
    const tab = await opened(path, answer);
    await tab.add(edit);
    await tab.setEdits({ ...edit, value: 1000 });
    expect(await changedLines(tab)).toEqual(lines);

    expect(await tab.workspace.reread(options)).toBe(true);
    expect(await changedLines(tab)).toEqual(lines);
    expect(sumOn(tab, lines)).toBeCloseTo(1000);
    tab.workspace.undo();
    expect(await changedLines(tab)).toEqual(lines);
    expect(sumOn(tab, lines)).toBeCloseTo(900);
  },
);

test("a reading that changes the numbers is asked about first", async () => {
  const tab = await opened("faults/amb_dec", /comma/i);
  await tab.add({ ...total(1.8, "2024-01-10", "2024-01-13"), type: "average" });
  const work = await tab.export();

  expect(await tab.workspace.reread({ decimal: "point" })).toBe(false);
  await tab.accept("Keep the present reading");
  expect(await tab.export()).toEqual(work);

  await tab.workspace.reread({ decimal: "point" });
  await tab.accept("with the edits switched off");
  expect(tab.state.result.originals[0].values[0]).toBe(1663);
  expect(tab.state.list.edits).toMatchObject([{ value: 1.8, enabled: false }]);
  expect(await changedLines(tab)).toEqual([]);
});

test("so is one that gives other periods to an edit that is about the calendar", async () => {
  const tab = await opened("faults/amb_12", /month first/i);
  await tab.add({ type: "totals", period: "week", from: "2024-01-01", values: [2000] });
  expect(tab.state.result.refusals).toEqual([]);
  expect(await tab.workspace.reread({ dates: "dmy" })).toBe(false);
  await tab.accept("keep their dates and numbers");
  expect(tab.state.list.edits).toMatchObject([{ period: "week", from: "2024-01-01" }]);
  expect(tab.state.result.originals[0].time.instants[1]).toBe(Date.UTC(2024, 1, 1));
});
