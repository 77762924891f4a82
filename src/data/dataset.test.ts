import { describe, expect, it } from "vitest";
import { LIMITS } from "../limits.ts";
import { DAY } from "./calendar.ts";
import { type Dataset, withValues } from "./dataset.ts";
import { countAbsentRows, withAbsentRows, withAppendedRows } from "./new-rows.ts";

/** One id for each list of days, with two series that hold the day's number. */
function datasetOf(...ids: number[][]): Dataset {
  const series = ids.flatMap((days, id) => {
    const time = { instants: Float64Array.from(days, (day) => day * DAY), offsets: null };
    return ["a", "b"].map((name) => ({
      name: name + id,
      values: Float64Array.from(days),
      decimals: 0,
      time,
    }));
  });
  return { series, dayFirst: false };
}

describe("new rows", () => {
  const dataset = datasetOf([0, 1, 3, 4], [1, 2, 3]);

  it("are empty, and appended ones take the indexes after the file's own", () => {
    expect(countAbsentRows(dataset)).toBe(1);
    expect(withAppendedRows(withAbsentRows(dataset), 2).series[0]).toMatchObject({
      values: Float64Array.of(0, 1, NaN, 3, 4, NaN, NaN),
      time: { instants: Float64Array.from({ length: 7 }, (_, day) => day * DAY) },
      appended: 2,
      ownRows: Int32Array.of(0, 1, 3, 4, 5, 6),
    });
  });

  it("come out the same in any order, and leave what they start from alone", () => {
    const before = structuredClone(dataset);
    const wanted = withAppendedRows(withAbsentRows(dataset), 2);
    expect(withAbsentRows(withAppendedRows(dataset, 2))).toEqual(wanted);
    expect(withAppendedRows(withAbsentRows(withAppendedRows(dataset, 1)), 1)).toEqual(wanted);
    expect(withAbsentRows(wanted)).toBe(wanted);
    expect(withAppendedRows(wanted, 0)).toBe(wanted);
    expect(dataset).toEqual(before);
  });

  it("keep one time axis for each id", () => {
    for (const { series } of [withAbsentRows(dataset), withAppendedRows(dataset, 1)]) {
      expect(series[0].time).toBe(series[1].time);
      expect(series[2].time).toBe(series[3].time);
    }
  });

  it("stop at the row limit", () => {
    const series = [{ name: "a", values: new Float64Array(LIMITS.rows - 2), decimals: 0, time: null }];
    expect(() => withAppendedRows({ series, dayFirst: true }, 3)).toThrow(
      /5,000,000 rows. Append at most 2\./,
    );
  });
});

it("takes new values for some series, and shares the others", () => {
  const dataset = datasetOf([0, 1]);
  const values = Float64Array.of(7, 8);
  const { series } = withValues(dataset, [{ name: "b0", values }]);
  expect(series).toEqual([dataset.series[0], { ...dataset.series[1], values }]);
  expect(series[0]).toBe(dataset.series[0]);
  expect(dataset.series[1].values).toEqual(Float64Array.of(0, 1));
});
