import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type Inspection, inspectTable } from "./inspect.ts";
import { readTable } from "./read.ts";
import { writeValues } from "./xlsx/samples.test-support.ts";

const fixture = (name: string) => readFileSync(new URL(`../../fixtures/wild/${name}`, import.meta.url));
const answers: Record<string, Inspection> = JSON.parse(fixture("expected.json").toString());
const readable = Object.keys(answers).filter((name) => "rows" in answers[name]);

describe.each(readable)("%s", (file) => {
  const bytes = fixture(file);

  it("gives the expected answers", () => {
    const { rows, first, last, columns } = answers[file];
    const found = inspectTable(readTable(bytes));
    expect(found).toMatchObject({ rows, first, last });
    expect(Object.keys(found.columns)).toEqual(Object.keys(columns));
    for (const [name, { count, sum }] of Object.entries(columns)) {
      expect(found.columns[name].count).toBe(count);
      expect(found.columns[name].sum / sum).toBeCloseTo(1, 12);
    }
  });

  it("reads the same when its guesses are given as options", () => {
    const { reading, series, summary } = readTable(bytes);
    const options = { ...reading, dates: reading.dates ?? undefined, time: undefined, missing: undefined };
    expect(readTable(bytes, options)).toMatchObject({ reading, series, summary });
  });

  it("is written back byte for byte without edits", () => {
    const table = readTable(bytes);
    expect(bytes.equals(writeValues(table, table.series))).toBe(true);
  });

  it("changes one line for one edit", () => {
    const table = structuredClone(readTable(bytes));
    const { name, values } = table.series[0];
    const written = writeValues(table, [{ name, values: values.with(7, 42) }]);
    const lines = (content: Uint8Array) => Buffer.from(content).toString("latin1").split("\n");
    const before = lines(bytes);
    expect(lines(written).filter((line, index) => line !== before[index])).toHaveLength(1);
  });

  it("reopens to the edited values and the same times", () => {
    const table = readTable(bytes);
    const value = fc.oneof(
      fc.constantFrom(Number.NaN, 1e-9, -1.25e-9, 1e12 + 1, 0.1 + 0.2, 1.204, -1204, 999, -9999),
      fc.integer({ min: -1e9, max: 1e9 }).map((thousandths) => thousandths / 1000),
    );
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(), value), { minLength: 1, maxLength: 60, size: "max" });
    const reopens = fc.property(edits, (cells) => {
      const edited = structuredClone(table.series);
      for (const [series, row, next] of cells) {
        const { values } = edited[series % edited.length];
        values[row % values.length] = next;
      }
      const reopened = readTable(writeValues(table, edited)).series;
      expect(reopened.map(({ values, time }) => [values, time])).toEqual(
        edited.map(({ values, time }) => [values, time]),
      );
    });
    fc.assert(reopens, { seed: 1, numRuns: 5 });
  });
});

it("asks about 03/04/2024, and follows the answer", () => {
  const bytes = fixture("ambiguous_day_month.csv");
  expect(() => readTable(bytes)).toThrow(expect.objectContaining({ option: "dates" }));
  expect(inspectTable(readTable(bytes, { dates: "dmy" })).first).toBe("2024-04-03T00:00:00");
  expect(inspectTable(readTable(bytes, { dates: "mdy" })).first).toBe("2024-03-04T00:00:00");
});
