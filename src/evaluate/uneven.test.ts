import { describe, expect, test } from "vitest";
import type { Series } from "../data/series.ts";
import { Random } from "../math/random.ts";
import { standardDeviation } from "../math/vector.ts";
import { elapsedOver } from "../model/prior/timeline.ts";
import { edited, exactSum, HOUR, model, seriesOf, weather } from "./examples.test-support.ts";

const MONDAY = Date.UTC(2024, 0, 1);

function atHours(hours: readonly number[], valueAt: (hour: number, row: number) => number): Series {
  const instants = Float64Array.from(hours, (hour) => MONDAY + Math.round(hour * HOUR));
  return { ...seriesOf(hours.map(valueAt), 3), time: { instants, offsets: null } };
}

function bursts(count: number): number[] {
  const random = new Random(3);
  let hour = 0;
  return Array.from({ length: count }, () => {
    hour += random.chance(0.3) ? random.between(3, 9) : random.between(0.1, 1);
    return hour;
  });
}

const without = (series: Series, ...rows: number[]) => ({
  ...series,
  values: series.values.map((value, row) => (rows.includes(row) ? NaN : value)),
});

describe("elapsed time", () => {
  const elapsed = (hours: number[]) => [
    ...elapsedOver(atHours(hours, () => 0).time, { first: 0, last: hours.length - 1 }),
  ];

  test("counts rows where they are months or business days", () => {
    const months = Array.from({ length: 30 }, (_, month) => (Date.UTC(2024, month) - MONDAY) / HOUR);
    const weekdays = Array.from({ length: 60 }, (_, day) => 24 * day).filter((_, day) => day % 7 < 5);
    for (const hours of [months, weekdays]) expect(elapsed(hours)).toEqual([...hours.keys()]);
  });

  test("counts the rows that a regular series skips", () => {
    expect(elapsed([0, 1, 2, 3, 7, 8, 9])).toEqual([0, 1, 2, 3, 7, 8, 9]);
  });
});

describe.each([
  ["the prior", null],
  ["the network", model],
])("with %s", (_, denoiser) => {
  test("a gap among uneven steps is filled by time, not by row", async () => {
    const series = atHours(bursts(200), (hour) => 100 + 40 * Math.sin(hour / 17));
    const rows = [20, 41, 42, 77, 130, 131, 132];
    for (const mode of ["likely", "sample"] as const) {
      const { values } = await edited(without(series, ...rows), [{ type: "fill", mode }], denoiser);
      for (const row of rows) expect(Math.abs(values[row] - series.values[row])).toBeLessThan(0.7);
    }
  });

  test("a cell beside an outage is filled from its own side", async () => {
    const hours = Array.from({ length: 400 }, (_, row) => (row < 200 ? row : row + 90));
    const noise = weather(500, 0.98);
    const series = atHours(hours, (hour) => 50 + 3 * noise[hour] + (hour > 250 ? 30 : 0));
    const { values } = await edited(without(series, 199), [{ type: "fill", mode: "likely" }], denoiser);
    expect(Math.abs(values[199] - series.values[198])).toBeLessThan(2);
  });

  test("rows within reach follow an anchor less the further away in time they are", async () => {
    const hours = [...bursts(60), ...bursts(60).map((hour) => hour + 2000)];
    const series = atHours(hours, (_, row) => 50 + weather(120, 0.9)[row]);
    const anchor = { type: "anchor", at: 59, value: 70, reach: 6 } as const;
    const { values } = await edited(series, [anchor], denoiser);
    expect(values[58] - series.values[58]).toBeGreaterThan(8);
    expect(Math.abs(values[60] - series.values[60])).toBeLessThan(1);
  });

  test("totals stay exact and takes stay in scale", async () => {
    const series = atHours(bursts(300), (_, row) => 50 + 5 * weather(300, 0.8)[row]);
    const { values } = await edited(
      series,
      [
        { type: "regenerate", from: 100, to: 160 },
        { type: "total", from: 110, to: 139, value: 1700 },
      ],
      denoiser,
    );
    expect(exactSum(values, 3, 110, 139)).toBe(1_700_000n);
    expect(standardDeviation(values.subarray(100, 161))).toBeLessThan(12);
  });
});

test("trends and drift run straight in time", async () => {
  const hours = bursts(80);
  const series = atHours(hours, () => 10);
  const share = (row: number) => (hours[row] - hours[10]) / (hours[70] - hours[10]);
  const span = { from: 10, to: 70 };
  const points: [number, number][] = [
    [10, 10],
    [70, 110],
  ];
  for (const edit of [
    { type: "trend", ...span, points },
    { type: "trend", ...span, expression: "10 + 100*x" },
    { type: "drift", ...span, by: 100 },
  ] as const) {
    const { values, report } = await edited(series, [edit], null);
    for (const row of [15, 33, 50, 64]) expect(values[row]).toBeCloseTo(10 + 100 * share(row), 1);
    expect(report.edits[0].met).toBe(true);
  }
});
