import { expect, test } from "vitest";
import { Random } from "../../math/random.ts";
import { sum } from "../../math/vector.ts";
import { cautionsFor } from "./cautions.ts";
import { diagnosticsOf } from "./diagnostics.ts";
import { profileOf } from "./profile.ts";

const HOUR = 3_600_000;
const before = new Random(1)
  .normals(960)
  .map((noise, row) => 100 + 30 * Math.sin((2 * Math.PI * row) / 24) + noise);
const within = (change: (value: number) => number) =>
  before.map((value, row) => (row >= 240 && row < 480 ? change(value) : value));
const kinds = (after: Float64Array) => cautionsFor(before, after).map(({ kind }) => kind);

test("a modest edit raises no caution, and each kind of excess raises its own", () => {
  expect(kinds(within((value) => value * 1.04))).toEqual([]);
  expect(kinds(before.with(300, 400))).toEqual(["high", "jump"]);
  expect(kinds(within((value) => value - 60))).toEqual(["low", "jump"]);
  expect(kinds(within((value) => Math.min(value, 105)))).toContain("flat");
  expect(kinds(within((value) => 100 + (value - 100) / 10))).toEqual(["calm"]);
  expect(cautionsFor(before, before.with(300, 400))[0]).toMatchObject({ row: 300, value: 400 });
});

test("the diagnostics show a daily cycle in all four views, and its doubling", () => {
  const after = before.map((value) => 2 * value - 100);
  const { distribution, autocorrelation, spectrum } = diagnosticsOf(before, after);
  const profile = profileOf(
    before,
    after,
    before.map((_, row) => row * HOUR),
  );
  expect([sum(distribution.before), sum(distribution.after)].map((total) => total.toFixed(9))).toEqual([
    "1.000000000",
    "1.000000000",
  ]);
  expect([distribution.before[0], distribution.after[0] > 0]).toEqual([0, true]);
  expect([autocorrelation.before[24] > 0.9, autocorrelation.after[12] < -0.9]).toEqual([true, true]);
  expect(profile?.cycle).toBe("day");
  expect([profile?.before[6], profile?.after[6]].map((level) => Math.round((level ?? 0) / 5) * 5)).toEqual([
    130, 160,
  ]);
  const peak = spectrum.before.indexOf(Math.max(...spectrum.before));
  expect(Math.abs(Number(spectrum.x[peak]) - 24)).toBeLessThan(1);
  expect(spectrum.after[peak] / spectrum.before[peak]).toBeCloseTo(4, 6);
});

test("without times, the cycle is found in the values", () => {
  expect(profileOf(before, before, null)?.x).toHaveLength(24);
});
