import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import type { Series } from "../data/series.ts";
import { HOUR, seriesOf, solar, traffic, weather } from "../evaluate/examples.test-support.ts";
import { readTable } from "../io/read.ts";
import { checkTable } from "../library/check.ts";
import { findFaults } from "./find-faults.ts";

const DAY = 24 * HOUR;
const steady = (length = 600) =>
  seriesOf(
    weather(length, 0.5).map((noise) => 100 + 3 * noise),
    1,
    HOUR,
  );
const report = (name: string) => readTable(readFileSync(`fixtures/reports/${name}.csv`)).series[0];

function changed(series: Series, first: number, last: number, change: (value: number) => number): Series {
  const values = series.values.map((value, row) => (row >= first && row <= last ? change(value) : value));
  return { ...series, values };
}

async function found(series: Series, sensitivity?: number) {
  return (await findFaults(series, { sensitivity })).map(
    ({ kind, first, last }) => `${kind} ${first}-${last}`,
  );
}
const faults = async (series: Series) => (await found(series)).filter((one) => !one.startsWith("gap"));

describe("it finds", () => {
  test.each([
    [0, 0],
    [300, 300],
    [300, 302],
    [599, 599],
  ])("a spike on rows %i to %i", async (first, last) => {
    expect(await found(changed(steady(), first, last, (value) => value + 40))).toEqual([
      `spike ${first}-${last}`,
    ]);
  });

  test("a spike beside a gap, and many spikes that might hide one another", async () => {
    const gapped = changed(steady(), 301, 320, () => NaN);
    expect(await found(changed(gapped, 300, 300, () => 160))).toEqual(["spike 300-300", "gap 301-320"]);
    const values = steady().values.map((value, row) => (row % 37 === 20 ? 900 : value));
    expect(await found({ ...steady(), values })).toHaveLength(16);
  });

  test("a rush hour's value in the night", async () => {
    expect(await found(changed(traffic(40), 483, 483, () => 2500))).toEqual(["spike 483-483"]);
  });

  test("a stuck value, with its figures, and no jump at its ends", async () => {
    expect(await findFaults(changed(steady(), 200, 213, () => 1071))).toEqual([
      {
        kind: "flat",
        first: 200,
        last: 213,
        why: "1,071 for 14 hours on end, where it usually changes every hour",
      },
    ]);
  });

  test("days without sun, and a sensor that is dead for most of the file", async () => {
    expect(await found(changed(solar(40), 480, 551, () => 0))).toEqual(["flat 474-558"]);
    expect(await found(changed(steady(), 100, 599, () => 0))).toEqual(["flat 100-599"]);
  });

  test("a jump, with its height, and the rows of one that comes back", async () => {
    const [lasting, ...others] = await findFaults(changed(steady(), 300, 599, (value) => value - 40));
    expect([lasting.kind, lasting.first, lasting.last, others]).toEqual(["jump", 300, 300, []]);
    expect(Math.abs((lasting.size ?? 0) + 40)).toBeLessThan(3);
    expect(await found(changed(steady(), 300, 379, (value) => value + 40))).toEqual(["jump 300-379"]);
  });

  test("rows that the file lacks", async () => {
    const series = steady();
    const instants = series.values.map((_, row) => (row + (row > 99 ? 5 : 0)) * HOUR);
    expect(await findFaults({ ...series, time: { instants, offsets: null } })).toMatchObject([
      { kind: "gap", first: 99, last: 100, absent: 5 },
    ]);
  });

  test("more at a higher sensitivity", async () => {
    const series = changed(steady(), 300, 300, (value) => value + 14);
    expect(await found(series, 0)).toEqual([]);
    expect(await found(series, 0.8)).toContain("spike 300-300");
    await expect(found(series, 2)).rejects.toThrow("from 0 to 1");
  });
});

describe("it spares", () => {
  test("rush hours, a holiday without them, nights of zeros and showers", async () => {
    const roads = traffic(60);
    const holiday = roads.values.slice();
    holiday.set(roads.values.subarray(24 * 26, 24 * 27), 24 * 30);
    const rain = weather(3000, 0.6).map((noise) => (noise > 1.6 ? Math.exp(2 * noise) / 20 : 0));
    for (const series of [roads, { ...roads, values: holiday }, solar(60), seriesOf(rain, 1, HOUR)])
      expect(await found(series)).toEqual([]);
  });

  test("a working day as low as a weekend, and a day that is low every year", async () => {
    const days = weather(800, 0.3).map((noise, row) => (row % 7 < 5 ? 1000 : 400) + 15 * noise);
    const sales = seriesOf(days, 0, DAY);
    expect(await found(changed(sales, 100, 100, () => 380))).toEqual([]);
    const closed = changed(sales, 358, 358, () => 0);
    expect(await found(closed)).toEqual(["spike 358-358"]);
    expect(await found(changed(closed, 723, 723, () => 0))).toEqual([]);
  });

  test("series that are too short to judge, constant or empty", async () => {
    for (const values of [[], [1], [1, 90, 2], Array(50).fill(3)])
      expect(await found(seriesOf(values, 0, HOUR))).toEqual([]);
  });

  test("a percentage at its top", async () => {
    const humid = changed(
      changed(steady(), 0, 599, (value) => value - 10),
      200,
      230,
      () => 100,
    );
    expect(await found({ ...humid, kind: "percent" })).toEqual([]);
    expect(await found(humid)).toEqual(["flat 200-230"]);
  });

  test.each(["meter_reset_gap", "wind_direction_veering", "setpoint_steps", "intermittent"])(
    "%s",
    async (name) => {
      expect(await faults(report(name))).toEqual([]);
    },
  );
});

test.each([0, 9e7])("a meter misread as %d has one spike", async (reading) => {
  expect(await faults(changed(report("meter_cumulative_gap"), 50, 50, () => reading))).toEqual([
    "spike 50-50",
  ]);
});

test("a stepped series has a spike only far beyond its levels", async () => {
  expect(await faults(changed(report("setpoint_steps"), 50, 50, () => 9000))).toEqual(["spike 50-50"]);
});

test("a table's findings name their column, pass over calendar columns, and come with progress", async () => {
  const lines = Array.from(changed(steady(900), 40, 40, () => 900).values, (value, row) => {
    const date = new Date(row * DAY);
    return `${date.toISOString().slice(0, 10)},${date.getUTCMonth() + 1},${date.getUTCDate()},${value}`;
  });
  const shares: number[] = [];
  const table = readTable(Buffer.from(["date,month,day,flow", ...lines].join("\n")));
  const { findings } = await checkTable(table, { onProgress: (share) => void shares.push(share) });
  expect(findings).toMatchObject([{ column: "flow", kind: "spike", first: 40, last: 40 }]);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBe(1);
});

test("a meter's nightly rests and absent rows are no faults, but a frozen day is", async () => {
  let reading = 5000;
  const counted = weather(720, 0.5).map((noise, row) => {
    reading += row % 24 < 5 ? 0 : 4 + 0.5 * noise;
    return reading;
  });
  const meter = { ...seriesOf(counted, 2, HOUR), kind: "cumulative" as const };
  const present = (_: number, row: number) => row < 490 || row > 499;
  const time = { ...meter.time, instants: meter.time.instants.filter(present) };
  const found = await findFaults({ ...meter, time, values: meter.values.filter(present) });
  expect(found.map(({ kind }) => kind)).toEqual(["gap"]);
  expect(await faults(changed(meter, 200, 208, () => meter.values[199]))).toEqual(["flat 200-208"]);
});
