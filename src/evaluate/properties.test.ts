import fc from "fast-check";
import { expect, test } from "vitest";
import type { Edit } from "../edits/registry.ts";
import { ConflictError } from "../errors.ts";
import { Random } from "../math/random.ts";
import { changedRows, edited, exactSum, model, seriesOf, weather } from "./examples.test-support.ts";

const SHAPES: Record<string, (noise: number, row: number) => number> = {
  seasonal: (noise, row) => 500 + 300 * Math.sin(row) + 50 * noise,
  signed: (noise) => 200 * noise,
  sparse: (noise) => Math.max(0, 4 * noise - 2),
  constant: () => 70,
  zeros: () => 0,
};
/** Decimal places, and a level added in units: whole numbers, cents, values near 1e-9 and near 1e12. */
const SCALES = [
  [0, 0],
  [2, 0],
  [12, 0],
  [0, 1e12],
  [2, 1e14],
];

/** A series, and edits that are all true of some other series, so that they can hold together. */
function feasibleCase(seed: number) {
  const random = new Random(seed);
  const length = random.pick([5, 5, 12, 40, 150, 400]);
  const shape = random.pick(Object.values(SHAPES));
  const [decimals, level] = random.pick(SCALES);
  const inValues = (units: number | bigint) => Number(`${units}e-${decimals}`);
  const units = weather(length, 0.8, seed).map((noise, row) => level + Math.round(shape(noise, row)));
  if (random.chance(0.3)) for (let row = 1; row < length; row++) if (random.chance(0.15)) units[row] = NaN;
  const series = seriesOf(units.map(inValues), decimals);
  const neverNegative = !units.some((unit) => unit < 0);

  const row = () => random.pick([0, length - 1, ...[1, 2, 3].map(() => random.integer(0, length))]);
  const span = () => {
    const [from, to] = [row(), row()].sort((a, b) => a - b);
    return { from, to };
  };
  const locks = Array.from({ length: random.integer(0, 3) }, span).map(({ from, to }) => ({
    from,
    to: Math.min(to, from + 20),
  }));
  const locked = (at: number) => locks.some(({ from, to }) => from <= at && at <= to);
  const witness = units.map((unit, at) => {
    const moved = unit + Math.round(random.pick([0, 3, 150]) * random.normal());
    return locked(at) ? unit : Math.max(neverNegative ? 0 : -Infinity, moved);
  });

  const edits: Edit[] = locks.map((lock) => ({ type: "lock", ...lock }));
  const sums: { from: number; to: number; units: bigint }[] = [];
  for (let count = random.integer(1, 9); count > 0; count--) {
    const { from, to } = span();
    const cells = [...witness.subarray(from, to + 1)].filter((unit) => !Number.isNaN(unit));
    const total = cells.reduce((sum, unit) => sum + BigInt(unit), 0n);
    const kind = random.pick([
      "anchor",
      "anchor",
      "total",
      "total",
      "average",
      "bounds",
      "soft",
      "trend",
      "regenerate",
      "offset",
    ]);
    const wild = inValues(level + Math.round(random.between(0, 2000)));
    if (Number.isNaN(witness[from])) continue;
    if (kind === "anchor")
      edits.push({
        type: kind,
        at: from,
        value: inValues(witness[from]),
        reach: random.pick([0, 4, undefined]),
      });
    if (kind === "total") edits.push({ type: kind, from, to, value: inValues(total) });
    if (kind === "average") edits.push({ type: kind, from, to, value: inValues(total) / cells.length });
    if (kind === "total" || kind === "average") sums.push({ from, to, units: total });
    if (kind === "bounds")
      edits.push({
        type: kind,
        from,
        to,
        min: inValues(Math.min(...cells)),
        max: inValues(Math.max(...cells)),
      });
    if (kind === "soft")
      edits.push(
        { type: "anchor", at: from, value: wild, confidence: 0.6 },
        { type: "average", from, to, value: wild, confidence: 0.4 },
      );
    if (kind === "trend")
      edits.push({ type: kind, from, to, points: [[from, wild]], confidence: random.pick([0.5, 1]) });
    if (kind === "regenerate") edits.push({ type: kind, from, to, amount: random.pick([0.3, 1]) });
    if (kind === "offset") edits.push({ type: kind, from, to, by: inValues(random.integer(-99, 99)) });
  }
  return { series, edits, sums, neverNegative, random };
}

async function checkCase(seed: number, denoiser: typeof model | null) {
  const { series, edits, sums, neverNegative, random } = feasibleCase(seed);
  const { values, report } = await edited(series, edits, denoiser);
  const { decimals } = series;

  expect([...values].map(Number.isFinite)).toEqual([...series.values].map(Number.isFinite));
  expect(
    values.filter((value) => value !== Number(value.toFixed(decimals)) && !Number.isNaN(value)),
  ).toHaveLength(0);
  if (neverNegative) expect(values.filter((value) => value < 0)).toHaveLength(0);
  for (const { from, to, units } of sums) {
    // Past 2^53 units a target is only known to a double's precision.
    const slack = Math.floor(Math.abs(Number(units)) * 2e-15);
    expect(Math.abs(Number(exactSum(values, decimals, from, to) - units))).toBeLessThanOrEqual(slack);
  }
  const inReach = new Set<number>();
  edits.forEach((edit, index) => {
    const { at, from = at, to = at, min, max, value, confidence = 1 } = edit as Record<string, number>;
    const { reach = 0, met } = report.edits[index];
    const rows = values.subarray(from, to + 1);
    if (edit.type === "lock") expect(rows).toEqual(series.values.subarray(from, to + 1));
    else for (let row = from - reach; row <= to + reach; row++) inReach.add(row);
    if (edit.type === "anchor" && confidence === 1) expect(values[at]).toBe(value);
    if (edit.type === "bounds") expect(rows.filter((one) => one < min || one > max)).toHaveLength(0);
    if (confidence === 1 && !["trend", "offset"].includes(edit.type)) expect(met).toBe(true);
  });
  expect(changedRows(series.values, values).filter((row) => !inReach.has(row))).toEqual([]);

  const shuffled = edits.map((edit) => [random.uniform(), edit] as const).sort(([a], [b]) => a - b);
  expect(
    (
      await edited(
        series,
        shuffled.map(([, edit]) => edit),
        denoiser,
      )
    ).values,
  ).toEqual(values);
}

const seeds = fc.noBias(fc.noShrink(fc.nat()));
const runs = Number(process.env.RUNS ?? 1);

test("feasible edits all hold, in any order, and touch nothing else: with the prior alone", () =>
  fc.assert(
    fc.asyncProperty(seeds, (seed) => checkCase(seed, null)),
    { seed: 1, numRuns: 400 * runs },
  ));

test("feasible edits all hold, in any order, and touch nothing else: with the network", () =>
  fc.assert(
    fc.asyncProperty(seeds, (seed) => checkCase(seed, model)),
    { seed: 2, numRuns: 40 * runs },
  ));

test("a clash names edits that clash on their own, and its nearest value is the nearest that works", async () => {
  let clashes = 0;
  for (let seed = 0; seed < 150 * runs; seed++) {
    const { series, edits, random } = feasibleCase(seed);
    if (series.values[0] > 1e11) continue;
    const unit = 10 ** -series.decimals;
    const total = (value: number): Edit => ({ type: "total", from: 0, to: series.values.length - 1, value });
    const value = Number((random.pick([0, 1e6]) * unit).toFixed(series.decimals));
    const all = [...edits, { type: "bounds", max: 2000 * unit }, total(value)] as Edit[];
    const error = await edited(series, all, null).catch((thrown) => thrown);
    if (!(error instanceof Error)) continue;
    clashes++;
    expect(error).toBeInstanceOf(ConflictError);
    const {
      edits: named,
      nearest: [nearest],
    } = error as ConflictError;
    await expect(
      edited(
        series,
        named.map((index) => all[index]),
        null,
      ),
    ).rejects.toThrow(ConflictError);
    expect(nearest?.edit).toBe(all.length - 1);
    const mended = nearest?.value ?? NaN;
    expect((await edited(series, all.with(-1, total(mended)), null)).report.edits.at(-1)?.met).toBe(true);
    const nearer = Number((mended + Math.sign(value - mended) * unit).toFixed(series.decimals));
    await expect(edited(series, all.with(-1, total(nearer)), null)).rejects.toThrow(ConflictError);
  }
  expect(clashes).toBeGreaterThan(40);
});
