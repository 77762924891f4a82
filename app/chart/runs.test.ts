import { expect, test } from "vitest";
import { runsOf } from "./runs.ts";

test("a removed cell is changed as well as missing, so that the curve does not show its old value", () => {
  const original = Float64Array.of(1, NaN, 3, 4, NaN, 6);
  const values = Float64Array.of(1, NaN, NaN, 4, 5, 7);
  expect(runsOf(values, original)).toEqual({ changed: [2, 3, 4, 6], missing: [1, 3] });
});
