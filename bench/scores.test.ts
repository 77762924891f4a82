import { expect, test } from "vitest";
import { Random } from "../src/math/random.ts";
import { sum } from "../src/math/vector.ts";
import { denton } from "./period-totals.ts";
import { crps } from "./scores.ts";

test("CRPS matches the closed form for a standard normal at its mean", () => {
  const random = new Random(1);
  const takes = Array.from({ length: 19 }, () => random.normals(4000));
  expect(crps(takes, new Float64Array(4000))).toBeCloseTo((Math.SQRT2 - 1) / Math.sqrt(Math.PI), 2);
});

test("Denton meets its totals, and is pro rata where one ratio fits them all", () => {
  const indicator = Float64Array.of(1, 2, 3, 4, 5, 6);
  const halves = [
    { first: 0, last: 2 },
    { first: 3, last: 5 },
  ];
  expect([...denton(indicator, halves, [12, 30])].map((value) => Number(value.toFixed(9)))).toEqual([
    2, 4, 6, 8, 10, 12,
  ]);
  expect(sum(denton(indicator, halves, [6, 30]).subarray(3))).toBeCloseTo(30, 9);
});
