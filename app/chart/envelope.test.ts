import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../src/math/random.ts";
import { extent } from "../../src/math/vector.ts";
import { extentOf } from "./envelope.ts";
import { nextInRuns, runsOf } from "./runs.ts";

const random = new Random(1);
const values = random.normals(40_000).map((value, row) => (row % 5000 < 1200 ? NaN : value));
const row = fc.nat(values.length - 1);

test("any run of rows has the extent that a plain scan gives", () => {
  fc.assert(
    fc.property(row, fc.oneof(fc.nat(100), row), (first, length) => {
      const last = Math.min(values.length - 1, first + length);
      expect(extentOf(values, first, last)).toEqual(extent(values.subarray(first, last + 1)));
    }),
    { seed: 1, numRuns: 400 },
  );
});

test("runs mark changed and filled rows apart from missing ones", () => {
  const { changed, missing } = runsOf(
    Float64Array.of(1, 5, 7, NaN, 2, 9),
    Float64Array.of(1, 2, NaN, NaN, 2, 3),
  );
  expect({ changed, missing }).toEqual({ changed: [1, 3, 5, 6], missing: [3, 4] });
  expect([0, 2, 3, 6].map((from) => nextInRuns(changed, from))).toEqual([1, 2, 5, Infinity]);
});
