import { expect, test } from "vitest";
import { Random } from "../../math/random.ts";
import { atomsAmong, combinationOf } from "./atoms.ts";
import { loadIntegerSolver, nearestSum } from "./integer-program.ts";

const solver = await loadIntegerSolver();
const sumOf = (plus, values) => plus.reduce((sum, i) => sum + values[i], 0n);
const holds = (equations, values) =>
  equations.every(({ plus, low, high }) => low <= sumOf(plus, values) && sumOf(plus, values) <= high);

/** Six unknowns with three values each, all moved `far` from zero. */
function problem(seed, far) {
  const random = new Random(seed);
  const unknowns = Array.from({ length: 6 }, () => ({ low: far, high: far + 2n, start: 0n, cost: 1 }));
  const some = () => [...unknowns.keys()].filter((i) => random.chance(0.5) || i === seed % 6);
  const equations = Array.from({ length: random.integer(2, 6) }, () => {
    const plus = some();
    const sum = BigInt(plus.length) * (far + 1n) + BigInt(random.integer(-2, 3));
    return { plus, low: sum, high: sum };
  });
  const all = Array.from({ length: 3 ** 6 }, (_, n) =>
    unknowns.map((_, i) => far + BigInt(Math.floor(n / 3 ** i) % 3)),
  );
  return { unknowns, equations, all, free: some() };
}

test.each([0n, 10n ** 17n])("agrees with trying every value, %i from zero", (far) => {
  const verdicts = new Set();
  for (let seed = 0; seed < 60; seed++) {
    const { unknowns, equations, all, free } = problem(seed, far);
    const answer = solver(unknowns, equations);
    const possible = all.filter((values) => holds(equations, values));
    verdicts.add(possible.length > 0);
    if ("clashing" in answer) {
      const named = answer.clashing.map((k) => equations[k]);
      expect(all.some((values) => holds(named, values))).toBe(false);
      continue;
    }
    expect(possible).toContainEqual(answer.values);
    const most = possible.map((values) => sumOf(free, values)).sort((a, b) => Number(b - a))[0];
    expect(nearestSum(solver, unknowns, equations, free, most + 10n ** 12n)).toBe(most);
  }
  expect(verdicts.size).toBe(2);
});

test("finds a clash that fractions would not have", () => {
  const unknowns = [0, 1, 2].map(() => ({ low: 0n, high: null, start: 0n, cost: 1 }));
  const pairs = (sum) => [0, 1, 2].map((i) => ({ plus: [i, (i + 1) % 3], low: sum, high: sum }));
  expect(solver(unknowns, pairs(10n ** 15n + 1n))).toEqual({ clashing: [0, 1, 2] });
  expect(solver(unknowns, pairs(10n ** 15n))).toEqual({ values: [0, 1, 2].map(() => 5n * 10n ** 14n) });
});

const sets = (...all) => all.map((one) => Int32Array.from(one));

test("sets that nest have their atoms side by side", () => {
  const { cells, ofSet } = atomsAmong(sets([0, 4], [0, 2, 4, 6], [1, 5], [0, 1, 2, 3, 4, 5, 6]), 8);
  expect(cells.map(String).sort()).toEqual(["0,4", "1,5", "2,6", "3"]);
  for (const own of ofSet) expect(own.at(-1) - own[0]).toBe(own.length - 1);
});

test("tells when some sums decide another", () => {
  const others = sets([0, 1, 2, 3], [7], [0, 2]);
  expect(Object.fromEntries(combinationOf(Int32Array.of(1, 3), others, 8))).toEqual({ 0: 1, 2: -1 });
  expect(combinationOf(Int32Array.of(1, 2), others, 8)).toBeNull();
});
