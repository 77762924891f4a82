import { expect, test } from "vitest";
import { denseSolver } from "../../math/dense.ts";
import { Random } from "../../math/random.ts";
import { dot, mean } from "../../math/vector.ts";
import { BandedPosterior } from "./banded-posterior.ts";
import { ConstrainedPosterior } from "./constrained-posterior.ts";
import { fitPrior } from "./prior.ts";
import { plainCalendar } from "./season.ts";

const LENGTH = 60;
const model = { filter: Float64Array.of(1, -0.9, 0.35, -0.2), variance: 2.5 };
const rows = Int32Array.of(0, 1, 7, 20, 21, 22, 23, 25, 58, 59);
const known = [...Array(LENGTH).keys()].filter((row) => !rows.includes(row));

/** The process's autocovariance, from its impulse response: nothing that the banded code uses. */
function covariance(a: number, b: number) {
  const impulse = [1];
  for (let t = 1; t < 400; t++)
    impulse[t] = -[1, 2, 3].reduce((total, lag) => total + model.filter[lag] * (impulse[t - lag] ?? 0), 0);
  return (
    model.variance *
    impulse.reduce((total, weight, t) => total + weight * (impulse[t + Math.abs(a - b)] ?? 0), 0)
  );
}

const towardsKnown = (row: number) => Float64Array.from(known, (other) => covariance(row, other));
const solve = denseSolver(known.map(towardsKnown));
const denseCovariance = (a: number, b: number) =>
  covariance(a, b) - dot(towardsKnown(a), solve(towardsKnown(b)));
const posterior = new BandedPosterior(model, LENGTH, rows);

test("the mean matches a dense solve, at both ends of the stretch too", () => {
  const values = new Random(1).normals(LENGTH);
  const weights = solve(known.map((row) => values[row]));
  posterior.mean(values).forEach((value, i) => {
    expect(value).toBeCloseTo(dot(towardsKnown(rows[i]), weights), 8);
  });
});

test("the covariance and variances match a dense solve", () => {
  rows.forEach((row, i) => {
    const column = posterior.covarianceTimes(Float64Array.from(rows, (other) => Number(other === row)));
    for (const [j, other] of rows.entries()) expect(column[j]).toBeCloseTo(denseCovariance(row, other), 8);
    expect(posterior.variances()[i]).toBeCloseTo(denseCovariance(row, row), 8);
  });
});

test("noise has that covariance", () => {
  const random = new Random(2);
  const draws = Array.from({ length: 20_000 }, () => posterior.noise(random));
  for (const [i, j] of [
    [0, 0],
    [3, 4],
    [4, 4],
    [5, 7],
    [8, 9],
  ]) {
    expect(
      Math.abs(
        mean(Float64Array.from(draws, (draw) => draw[i] * draw[j])) - denseCovariance(rows[i], rows[j]),
      ),
    ).toBeLessThan(0.15);
  }
});

test("totals condition the mean and the noise, even when one repeats the others", () => {
  const values = new Random(3).normals(200).map((noise, row) => noise + 5 * Math.sin(row / 2));
  const total = (start: number, length: number) => ({ start, weights: new Float64Array(length).fill(1) });
  const free = Int32Array.from({ length: 20 }, (_, i) => 90 + i);
  const posterior = new ConstrainedPosterior(fitPrior(values, plainCalendar(200)), free, [
    total(0, 8),
    total(8, 12),
    total(0, 20),
  ]);
  const expected = posterior.expected(values, Float64Array.of(10, 30, 40)).subarray(90, 110);
  expect([...posterior.hard.measure(expected)].map((sum) => Number(sum.toFixed(8)))).toEqual([10, 30, 40]);
  for (const sum of posterior.hard.measure(posterior.noise(new Random(4)))) expect(sum).toBeCloseTo(0, 8);
});
