import { describe, expect, test } from "vitest";
import { denseSolver } from "../../math/dense.ts";
import { Random } from "../../math/random.ts";
import { dot, mean } from "../../math/vector.ts";
import { type Chain, fitChain, transition, VAGUE } from "./chain.ts";
import { ChainPosterior } from "./chain-posterior.ts";

const random = new Random(7);
let clock = 0;
// One stamp is repeated, and one gap is long.
const elapsed = Float64Array.from({ length: 24 }, (_, row) => {
  clock += row === 0 || row === 5 ? 0 : row === 15 ? 9 : random.between(0.05, 1.5);
  return clock;
});
const rows = Int32Array.of(0, 4, 9, 10, 11, 14, 15, 23);
const known = [...elapsed.keys()].filter((row) => !rows.includes(row));

/** The covariance of two observations, by integrating the equation's impulse response numerically. */
function covarianceUnder({ drive, jitter, reversion, noise, scale }: Chain) {
  return (a: number, b: number) => {
    const [s, t] = [elapsed[a], elapsed[b]];
    const pieces = 400;
    const width = Math.min(s, t) / pieces;
    let total = 0;
    for (let k = 0; k <= pieces; k++) {
      const [u, v] = [s - k * width, t - k * width];
      const simpson = k === 0 || k === pieces ? 1 : 2 + 2 * (k % 2);
      total += ((simpson * width) / 3) * Math.exp(-reversion * (u + v)) * (drive * u * v + jitter);
    }
    const start = VAGUE * Math.exp(-reversion * (s + t)) * (1 + s * t);
    return scale ** 2 * (start + total + (a === b ? noise : 0));
  };
}

describe.each([
  ["the paper's chain", { drive: 0.3, jitter: 0, reversion: 0, noise: 0.09, scale: 1 }],
  ["a rough, reverting chain", { drive: 0.05, jitter: 0.4, reversion: 0.2, noise: 0.01, scale: 3 }],
])("%s", (_, chain) => {
  const covariance = covarianceUnder(chain);
  const towardsKnown = (row: number) => Float64Array.from(known, (other) => covariance(row, other));
  const solve = denseSolver(known.map(towardsKnown));
  const dense = (a: number, b: number) => covariance(a, b) - dot(towardsKnown(a), solve(towardsKnown(b)));
  const posterior = new ChainPosterior(chain, elapsed, rows);

  test("has the mean, covariance and variances of a dense solve", () => {
    const values = new Random(1).normals(elapsed.length);
    const weights = solve(known.map((row) => values[row]));
    rows.forEach((row, i) => {
      expect(posterior.mean(values)[i]).toBeCloseTo(dot(towardsKnown(row), weights), 4);
      expect(posterior.variances()[i]).toBeCloseTo(dense(row, row), 4);
      const column = posterior.covarianceTimes(Float64Array.from(rows, (other) => Number(other === row)));
      for (const [j, other] of rows.entries()) expect(column[j]).toBeCloseTo(dense(row, other), 4);
    });
  });

  test("draws noise of that covariance", () => {
    const draws = Array.from({ length: 8000 }, () => posterior.noise(random));
    for (const [i, j] of [
      [0, 0],
      [2, 3],
      [3, 3],
      [5, 6],
      [7, 7],
    ]) {
      const size = Math.sqrt(dense(rows[i], rows[i]) * dense(rows[j], rows[j]));
      const measured = mean(Float64Array.from(draws, (draw) => draw[i] * draw[j]));
      expect(Math.abs(measured - dense(rows[i], rows[j])) / size).toBeLessThan(0.06);
    }
  });
});

test("without reversion or jitter, a gap has the paper's transition", () => {
  expect(transition({ drive: 1, jitter: 0, reversion: 0, noise: 0, scale: 1 }, 3)).toEqual([
    [1, 3, 0, 1],
    [9, 4.5, 4.5, 3],
  ]);
});

test("fitting recovers the noise and the rate of a noisy random walk", () => {
  let [time, level] = [0, 0];
  const times = new Float64Array(3000);
  const values = times.map((_, row) => {
    const gap = -Math.log(random.uniform());
    time += gap;
    times[row] = time;
    level += 0.1 * Math.sqrt(gap) * random.normal();
    return level + 0.2 * random.normal();
  });
  const { chain } = fitChain(values, times);
  expect(Math.abs(Math.log(chain.jitter / 0.01))).toBeLessThan(0.4);
  expect(Math.abs(Math.log(chain.noise / 0.04))).toBeLessThan(0.4);
});
