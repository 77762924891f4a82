import { describe, expect, test } from "vitest";
import { groupOf } from "../data/groups.ts";
import { checkEditList } from "../edits/parse.ts";
import { doJobs } from "../generate/pool/do-jobs.ts";
import { readTable } from "../io/read.ts";
import { Random } from "../math/random.ts";
import { differences, mean, standardDeviation, sum } from "../math/vector.ts";
import { shippedNetworks } from "../model/onnx/node.ts";
import { bandOfSum } from "../workspace/groups/sum-band.ts";
import { Evaluator } from "./evaluator.ts";

const dayAt = (row) => new Date(Date.UTC(2024, 0, 1 + row)).toISOString().slice(0, 10);
const DAYS = 84;

/** A long table of `count` shops in three regions. `units` gives a cell, or null for no row. */
function shops(count, units, measure = "units") {
  const lines = Array.from({ length: count }, (_, shop) =>
    Array.from({ length: DAYS }, (_, row) => {
      const cell = units(shop, row);
      return cell === null ? "" : `${dayAt(row)},R${shop % 3},S${shop},${cell}\n`;
    }).join(""),
  );
  return readTable(Buffer.from(`day,region,shop,${measure}\n${lines.join("")}`));
}

function wide(columns) {
  const lines = Array.from({ length: DAYS }, (_, row) => [
    dayAt(row),
    ...Object.values<number[]>(columns).map((own) => own[row]),
  ]);
  return readTable(Buffer.from([["day", ...Object.keys(columns)], ...lines].join("\n")));
}

async function extend(
  table,
  edit = {},
  { before = [], seed = 0, evaluator = new Evaluator(table, {}) } = {},
) {
  const list = checkEditList({
    version: 2,
    seed,
    edits: [...before, { type: "extend", steps: 14, ...edit }],
  });
  const { series, report } = await evaluator.evaluate(list);
  const added = Object.fromEntries(series.map(({ name, values }) => [name, values.slice(-14)]));
  const total = new Float64Array(14).map((_, lead) => sum(Object.values(added).map((own) => own[lead])));
  const { forecasts } = report.edits.at(-1);
  return { added, total, forecasts, groups: forecasts.filter(({ columns }) => columns) };
}

const random = new Random(3);
const noise = (size) => Math.round(size * random.normal());
const weather = random.normals(DAYS);
/** Shops that are closed on Sundays, and share good and bad days. */
const busy = (shop, row) => (row % 7 === 6 ? 0 : Math.round(100 + 5 * shop + 8 * weather[row]) + noise(8));
const BUSY = shops(24, busy);

describe("forecasts that agree", () => {
  test("shops that seldom sell add up to their total's forecast, in whole units", async () => {
    const table = shops(36, () => Number(random.chance(0.25)));
    const [apart, together] = [
      await extend(table, { mode: "likely", reconcile: false }),
      await extend(table, { mode: "likely" }),
    ];
    expect(apart.groups).toEqual([]);
    expect(Math.abs(mean(together.total) - 9)).toBeLessThan(1.5);
    expect(mean(apart.total)).toBeLessThan(3);
    expect(
      Object.values(together.added).every((own) => own.every((value) => value === 0 || value === 1)),
    ).toBe(true);
  });

  test("groups are reported with their members and a band, and closed days stay zero", async () => {
    const { groups, total, forecasts } = await extend(BUSY, { mode: "likely" });
    expect(groups.map(({ where, columns }) => [where, columns.length])).toEqual([
      [{}, 24],
      ...["R0", "R1", "R2"].map((region) => [{ region }, 8]),
    ]);
    const [{ low, high, median }] = groups;
    expect([total[6], total[13]]).toEqual([0, 0]);
    expect(Math.abs(median[0] - total[0])).toBeLessThan(1);
    // The sum's deviation is 196; were the shops independent it would be 55, and were they as one, 271.
    const widths = sum(forecasts.slice(0, 24).map((one) => one.high[0] - one.low[0]));
    expect((high[0] - low[0]) / widths).toBeGreaterThan(0.55);
    expect((high[0] - low[0]) / widths).toBeLessThan(0.85);
  });

  test.each([true, false])(
    "a take's sum is as lively as the real one (reconciled: %s)",
    async (reconcile) => {
      const rough = (values) => standardDeviation(differences(values.filter((value) => value > 0)));
      const takes = [];
      for (const seed of [1, 2, 3]) takes.push(rough((await extend(BUSY, { reconcile }, { seed })).total));
      const ratio = mean(Float64Array.from(takes)) / rough(groupOf(BUSY.series, "").series.values);
      expect(ratio).toBeGreaterThan(0.6);
      expect(ratio).toBeLessThan(1.5);
    },
  );

  test("shops that opened late or have blanks make no trend, and one that closed is in no group", async () => {
    const isAbsent = (shop, row) => (shop < 12 && row < 6 * shop) || (shop === 23 && row > 40);
    const table = shops(24, (shop, row) =>
      isAbsent(shop, row) ? null : shop > 17 && row > 81 ? "" : 100 + noise(5),
    );
    const [{ columns, median, summary }] = (await extend(table, { mode: "likely" })).groups;
    expect(columns).toHaveLength(23);
    expect(summary).toMatch(/1 of the series/);
    for (const value of median) expect(Math.abs(value - 2300)).toBeLessThan(50);
  });

  test("any selection has a band, which for a reported group is the report's", async () => {
    const list = checkEditList({ version: 2, edits: [{ type: "extend", steps: 14 }] });
    const evaluator = new Evaluator(BUSY, {});
    const [{ report }, { series }] = [await evaluator.evaluate(list), await evaluator.datasetFor(list)];
    const [one, top] = [0, 24].map((i) => report.edits[0].forecasts[i]);
    const bandOf = (members) => bandOfSum({ report, list }, groupOf(members, ""));
    expect(bandOf(series).first).toBe(DAYS);
    expect(Math.abs(bandOf(series).high[1] - top.high[1])).toBeLessThan(3);
    expect(bandOf(series.filter(({ name }) => name === one.column)).low[1]).toBeCloseTo(one.low[1]);
  });

  test("a later change moves its groups' bands", async () => {
    const edits = [
      { type: "extend", steps: 14, mode: "likely" },
      { type: "offset", column: BUSY.series[0].name, from: dayAt(DAYS), to: dayAt(DAYS), by: 1000 },
    ];
    const evaluator = new Evaluator(BUSY, {});
    const tops = [];
    for (const count of [1, 2]) {
      const { report } = await evaluator.evaluate(
        checkEditList({ version: 2, edits: edits.slice(0, count) }),
      );
      tops.push(report.edits[0].forecasts[24]);
    }
    expect(tops[1].low[0] - tops[0].low[0]).toBeCloseTo(1000, 1);
  });

  test("only what adds up is summed", async () => {
    const column = (level) => Array.from({ length: DAYS }, () => level + noise(9));
    const [north, south] = [column(100), column(200)];
    const groupsOf = async (table, edit = {}) =>
      (await extend(table, edit)).groups.map(({ columns }) => columns);
    expect(await groupsOf(shops(4, () => 20.5 + noise(3), "price"))).toEqual([]);
    expect(await groupsOf(wide({ north, south }))).toEqual([]);
    expect(await groupsOf(wide({ north, south }), { reconcile: true })).toEqual([["north", "south"]]);
    expect(await groupsOf(wide({ north, temperature: south }), { columns: "all" })).toEqual([]);
    const { added, groups } = await extend(
      wide({ north, south, both: north.map((value, i) => value + south[i]), staff: column(50) }),
    );
    expect(groups.map(({ columns }) => columns)).toEqual([["north", "south"]]);
    expect(added.both).toEqual(added.north.map((value, i) => value + added.south[i]));
  });
});

describe("many series", () => {
  test("an odd one among them gets the method that suits it", async () => {
    const table = shops(24, (shop, row) =>
      shop > 0 ? busy(shop, row) : row < 56 ? busy(shop, row) : 17 + 40 * ((row * 3) % 7),
    );
    const { added } = await extend(table, { mode: "likely", reconcile: false });
    const own = added[table.series[0].name];
    for (const [lead, value] of own.entries())
      expect(Math.abs(value - 17 - 40 * (((DAYS + lead) * 3) % 7))).toBeLessThan(2);
  });

  test("helpers, sound or failing, change no byte, and a later edit calls no network", async () => {
    let calls = 0;
    const networks = {
      // Each example's answer is its own level, so that a mix-up within a batch shows.
      forecaster: async ({ count, future }) => {
        calls++;
        return new Float32Array(48 * count).map(
          (_, i) => future[352 * Math.floor(i / 48)] + Math.floor((i % 48) / 16) - 1,
        );
      },
    };
    let helped = 0;
    const flaky = async (jobs) => {
      if (helped++ === 0) throw new Error("lost");
      return structuredClone(await doJobs(structuredClone(jobs), networks));
    };
    const table = shops(66, busy);
    const alone = await extend(table, {}, { evaluator: new Evaluator(table, networks) });
    expect(calls).toBeLessThan(66);
    const pool = () => [Promise.resolve(flaky), Promise.reject(new Error("never started"))];
    const evaluator = new Evaluator(table, networks, { pool });
    expect(await extend(table, {}, { evaluator })).toEqual(alone);
    expect(helped).toBeGreaterThan(1);
    calls = 0;
    const total = {
      type: "total",
      where: { region: "R1" },
      from: dayAt(DAYS),
      to: dayAt(DAYS + 6),
      value: "+5%",
    };
    await evaluator.evaluate(
      checkEditList({ version: 2, seed: 4, edits: [{ type: "extend", steps: 14 }, total] }),
    );
    expect(calls).toBe(0);
  });

  test("they report progress, and can be cancelled", async () => {
    const [stop, shares] = [new AbortController(), []];
    const onProgress = (share) => {
      shares.push(share);
      if (share > 0.3) stop.abort();
    };
    const list = checkEditList({ version: 2, edits: [{ type: "extend", steps: 14 }] });
    await expect(new Evaluator(BUSY, {}).evaluate(list, { signal: stop.signal, onProgress })).rejects.toThrow(
      /abort/i,
    );
    expect(shares.at(-1)).toBeLessThan(0.9);
  });

  test("filled together, each is as if filled alone", async () => {
    const table = shops(10, (shop, row) => (row > 30 + shop && row < 36 + shop ? "" : busy(shop, row)));
    const filled = async (edit) =>
      (
        await new Evaluator(table, shippedNetworks).evaluate(
          checkEditList({ version: 2, edits: [{ type: "fill", ...edit }] }),
        )
      ).series;
    const [alone] = await filled({ column: table.series[4].name });
    expect((await filled({})).find(({ name }) => name === alone.name).values).toEqual(alone.values);
  });
});
