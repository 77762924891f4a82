import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { countAbsentRows, withAbsentRows } from "../data/new-rows.ts";
import { InputError } from "../errors.ts";
import { inspectTable } from "./inspect.ts";
import { ENCODINGS, SEPARATORS } from "./options.ts";
import { readTable } from "./read.ts";
import type { ReadOptions } from "./table.ts";
import { reopened, writeValues } from "./xlsx/samples.test-support.ts";

const runs = Number(process.env.RUNS ?? 1);
const timeout = 30_000 * runs;
const folder = new URL("../../fixtures/wild/", import.meta.url);
/** The top of each fixture, as one character per byte. */
const FILES = readdirSync(folder)
  .filter((name) => name !== "expected.json")
  .map((name) => readFileSync(new URL(name, folder), "latin1").slice(0, 2400));
const CELLS = [
  ..."2024-01-01 2024-01-02 2024-01-03 2024-01-05 2999-12-31 01/02/03 13.1.2024 2024-W53 Q1-24 2023/24".split(
    " ",
  ),
  ..."2024-01-01T10:00+02:00 23:00 23:30 00:30 24:00 1-Jan 2-Jan 4-Jan 31122023 01012024 03012024".split(" "),
  ..."0 1 2 3 12 2020 2021 2023 1.5 1,5 1.204 -9999 999 1e308 1e-400 1e14 $5 (5) 5% 1.2K <1 45382.5".split(
    " ",
  ),
  ...[
    "",
    " ",
    '"',
    '""',
    "NA",
    "#",
    "x",
    "date",
    "time",
    "year",
    "month",
    "day",
    "hour",
    "id",
    "tz",
    "Total",
  ],
];

const mark = fc.constantFrom(...',;\t| \n\r"');
const mutation = fc.oneof(
  fc.nat().map((at) => (text: string) => text.slice(0, at % (text.length + 1))),
  fc.tuple(fc.nat(2400), fc.nat(200)).map(([at, length]) => spliced(at, length, "")),
  fc.tuple(fc.nat(2400), fc.nat(255)).map(([at, byte]) => spliced(at, 1, String.fromCharCode(byte))),
  fc.tuple(fc.nat(2400), fc.oneof(mark, fc.constantFrom(...CELLS))).map(([at, text]) => spliced(at, 0, text)),
  fc
    .tuple(fc.nat(2400), fc.constantFrom(...FILES), fc.nat(600))
    .map(([at, file, from]) => spliced(at, 0, file.slice(from, 2 * from))),
  fc.tuple(mark, mark).map(
    ([from, to]) =>
      (text: string) =>
        text.replaceAll(from, to),
  ),
);
const damaged = fc
  .tuple(fc.constantFrom(...FILES), fc.array(mutation, { minLength: 1, maxLength: 4 }))
  .map(([file, mutations]) => mutations.reduce((text, mutate) => mutate(text), file));
const jumbled = fc
  .tuple(
    fc.integer({ min: 1, max: 4 }),
    fc.array(fc.constantFrom(...CELLS), { maxLength: 24, size: "max" }),
    mark,
  )
  .map(([width, cells, separator]) =>
    cells.map((cell, i) => cell + ((i + 1) % width ? separator : "\n")).join(""),
  );
const noise = fc
  .uint8Array({ maxLength: 200, size: "max" })
  .map((bytes) => Buffer.from(bytes).toString("latin1"));
const options = fc.oneof(
  fc.constant<ReadOptions>({}),
  fc.constantFrom<ReadOptions>(
    ...ENCODINGS.map((encoding) => ({ encoding })),
    ...SEPARATORS.map((separator) => ({ separator })),
    ...[0, 1, 2, 3, 5].map((header) => ({ header })),
    ...["", "time", "Column 1", "Column 2"].map((time) => ({ time })),
    { missing: [0, 1] },
    { dates: "mdy", decimal: "comma" },
    { dates: "dmy", decimal: "point" },
  ),
);
const value = fc.constantFrom(Number.NaN, 0, 1, 42, -0.5, 1.204, 1204, -9999, 1e21, 2024);

function spliced(at: number, length: number, piece: string): (text: string) => string {
  return (text) => text.slice(0, at) + piece + text.slice(at + length);
}

function unlessRefused<Result>(work: () => Result): Result | null {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

function exercise(text: string, given: ReadOptions, row: number, next: number): void {
  const bytes = Buffer.from(text, "latin1");
  const table = unlessRefused(() => readTable(bytes, given));
  if (!table) return;
  inspectTable(table);
  const { encoding, separator, header, decimal, dates } = table.reading;
  const confirmed = readTable(bytes, {
    ...given,
    encoding,
    separator,
    header,
    decimal,
    dates: dates ?? given.dates,
  });
  expect(confirmed.series).toEqual(table.series);

  const { name, values } = table.series[row % table.series.length];
  const edited = values.with(row % values.length, next);
  const written = unlessRefused(() => writeValues(table, [{ name, values: edited }]));
  const found = written && readTable(written, { decimal, ...given }).series.find((one) => one.name === name);
  // A column with no values left is no series.
  if (written && !edited.every(Number.isNaN)) expect(found?.values).toEqual(edited);

  const filled = unlessRefused(() => reopened(table, withAbsentRows(table)));
  if (filled) expect(filled.rows).toBe(table.rows + countAbsentRows(table));
}

it.each([
  ["random bytes", noise, 100],
  ["jumbled cells", jumbled, 400],
  ["damaged files", damaged, 100],
])("gives a result or a clear error for %s", { timeout }, (_, texts, cases) => {
  fc.assert(fc.property(texts, options, fc.nat(), value, exercise), { seed: 5, numRuns: cases * runs });
});

// Work that grows with the square of a cell's length would not end.
it.each([...' 1a-."\t#\r(é', "1,", '""', "a ", "1:"])("copes with long runs of %j", { timeout }, (piece) => {
  const run = `x${piece.repeat(60_000)}y`;
  const rows = "2024-01-01;1.5\n2024-01-02;2\n2024-01-04;3\n";
  for (const text of [`date;"${run}"\n${rows}`, `date;v\n${rows}2024-01-05;${run}\n${run};4`]) {
    exercise(text, {}, 0, 7);
  }
});
