import { describe, expect, test } from "vitest";
import { datasetOf } from "../data/dataset.ts";
import { checkEditList } from "../edits/parse.ts";
import { changesOf } from "../export/changes.ts";
import { Evaluator } from "./evaluator.ts";
import { HOUR, seriesOf, shops, traffic, weather } from "./examples.test-support.ts";
import { applied, on } from "./order.test-support.ts";

const blanks = (values: Float64Array) => [...values.keys()].filter((row) => Number.isNaN(values[row]));
const rows = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, i) => first + i);
/** A month of a sensor with one spike and one stuck run. */
function month(seed: number, spike: number, stuck: number) {
  const values = weather(720, 0.8, seed).map(
    (noise, row) => 20 + 5 * Math.sin((2 * Math.PI * row) / 24) + 0.5 * noise,
  );
  values[spike] += 40;
  values.fill(values[stuck], stuck, stuck + 30);
  return datasetOf([seriesOf(values, 2, HOUR)]);
}
const MAY = month(1, 100, 400);
const FIND = { type: "remove", find: ["spike", "flat"] };

describe("remove", () => {
  test.each([
    [1, 100, 400],
    [2, 555, 60],
  ])("finds each month's own faults, and fill mends them", async (seed, spike, stuck) => {
    const file = month(seed, spike, stuck);
    const removed = blanks((await applied(file, [FIND], {})).values);
    expect(removed.filter((row) => row !== stuck)).toEqual(
      [spike, ...rows(stuck + 1, stuck + 29)].sort((a, b) => a - b),
    );
    const { values, changed } = await applied(file, [FIND, { type: "fill" }]);
    expect(changed.filter((row) => !removed.includes(row))).toEqual([]);
    expect(values.every((value) => value > 12 && value < 28)).toBe(true);
  });

  test("spares a whole fault by one of its rows, and passes over places in other files", async () => {
    const { values } = await applied(MAY, [{ ...FIND, except: [410, "2019-05-01T10:00", 9000] }], {});
    expect(blanks(values)).toEqual([100]);
    await expect(applied(MAY, [{ ...FIND, except: ["soon"] }], {})).rejects.toThrow(/soon/);
  });

  test("takes values beyond limits, or a whole span, but no locked cell", async () => {
    const file = datasetOf([seriesOf([1, -5, 3, 99, 4, 98])]);
    expect(blanks((await applied(file, [{ type: "remove", below: 0, above: 98 }], {})).values)).toEqual([
      1, 3,
    ]);
    const { values, remarks } = await applied(
      file,
      [
        { type: "lock", ...on(2) },
        { type: "remove", ...on(1, 3) },
      ],
      {},
    );
    expect(blanks(values)).toEqual([1, 3]);
    expect(remarks[1]).toMatch(/Not met: edit 1 \(lock\)/);
  });

  test("releases the targets that lose a cell, and no other", async () => {
    const totals = [on(96, 119), on(200, 223)].map((span) => ({ type: "total", ...span, value: "+1%" }));
    const { report } = await applied(MAY, [...totals, FIND], {});
    expect(report.map(({ overriddenBy }) => overriddenBy)).toEqual([2, undefined, undefined]);
  });

  test('in "all" columns leaves out a total of the others', async () => {
    const { series } = await new Evaluator(shops(200), {}).evaluate(
      checkEditList({ version: 2, edits: [{ type: "remove", columns: "all", ...on(5) }] }),
    );
    expect(series.map(({ name }) => name)).toEqual(["north", "south"]);
  });
});

describe("fill", () => {
  const gappy = datasetOf([seriesOf([NaN, 10, NaN, NaN, 40, NaN, NaN, NaN, 0, NaN])]);

  test("draws straight lines, and leaves longer gaps alone", async () => {
    expect([...(await applied(gappy, [{ type: "fill", mode: "linear" }], {})).values]).toEqual([
      10, 10, 20, 30, 40, 30, 20, 10, 0, 0,
    ]);
    const { values, report } = await applied(gappy, [{ type: "fill", longest: 2, ...on(0, 6) }], {});
    expect([blanks(values), report[0].met]).toEqual([[5, 6, 7, 9], true]);
  });

  test("spares the gaps at or just after some positions", async () => {
    const { values } = await applied(gappy, [{ type: "fill", mode: "linear", except: [1, 6, 99] }], {});
    expect(blanks(values)).toEqual([2, 3, 5, 6, 7]);
  });

  test("warns of a gap that its backtest cannot vouch for", async () => {
    const warning = async (series, last: number, mode = "sample") =>
      (
        await applied(
          datasetOf([series]),
          [
            { type: "remove", ...on(100, last) },
            { type: "fill", mode },
          ],
          {},
        )
      ).report[1].warning;
    expect(await warning(traffic(30), 199)).toBeUndefined();
    expect(await warning(traffic(30), 199, "linear")).toMatch(/gap of 100 rows .* backtest on gaps of 25/);
    expect(await warning(traffic(30), 700)).toMatch(/too few values/);
    expect(await warning(seriesOf(weather(720, 0.5), 2), 299)).toMatch(/hardly nearer/);
  });
});

test("flags tell removed from filled from edited, and an edit's own text marks only its own rows", async () => {
  const list = checkEditList({
    version: 2,
    edits: [
      { type: "remove", ...on(1, 2) },
      { type: "remove", ...on(3), flag: "ice" },
      { type: "fill", ...on(2, 3), mode: "linear" },
      { type: "total", ...on(5, 6), value: "+0" },
      { type: "anchor", at: 5, value: 12, reach: 0, flag: "recounted" },
    ],
  });
  const file = datasetOf([seriesOf([10, 10, 10, 10, 10, 10, 10])]);
  const [{ rows, flags }] = changesOf(file.series, await new Evaluator(file, {}).evaluate(list), list);
  expect([[...rows], flags]).toEqual([
    [1, 2, 3, 5, 6],
    ["removed", "filled", "ice", "recounted", "edited"],
  ]);
});
