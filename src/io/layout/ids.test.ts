import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { AmbiguityError } from "../../errors.ts";
import { Random } from "../../math/random.ts";
import { inspectTable } from "../inspect.ts";
import { readTable } from "../read.ts";

const read = (lines: string[], options = {}) =>
  inspectTable(readTable(new TextEncoder().encode(lines.join("\n")), options));
const report = (name: string) => inspectTable(readTable(readFileSync(`fixtures/reports/${name}`)));
const counts = ({ columns }) =>
  Object.fromEntries(Object.entries(columns).map(([name, { count }]) => [name, count]));
const stamp = (seconds: number) => new Date(Date.UTC(2024, 0, 1) + 1000 * seconds).toISOString();
const day = (index: number) => stamp(86_400 * index).slice(0, 10);
const rows = (count: number, line: (row: number, random: Random) => string) => {
  const random = new Random(count);
  return Array.from({ length: count }, (_, row) => line(row, random));
};
/** Two loggers that report when they please, at levels this far apart. */
const events = (apart: number) =>
  rows(200, (row, random) => {
    const second = row % 3 === 0;
    return `${stamp(600 * row + random.integer(0, 500))},${second ? "b" : "a"},${(random.normal() + (second ? apart : 0)).toFixed(2)}`;
  });

describe("ids whose rows have different stamps", () => {
  it("are found in a history of entities", () => {
    expect(report("ha_history.csv").columns).toMatchObject({
      "sensor.room_temperature": { count: 58, sum: 1223.6 },
      "sensor.house_power": { count: 44, sum: 17777 },
    });
  });

  it.each([
    ["by their heading", ["time,topic,value", ...events(0)]],
    ["by their levels", ["time,what,value", ...events(50)]],
    ["one after another", ["time,what,value", ...events(0).sort((x, y) => x[25].localeCompare(y[25]))]],
    [
      "so, newest first",
      [
        "time,what,value",
        ...events(0)
          .sort((x, y) => x[25].localeCompare(y[25]))
          .reverse(),
      ],
    ],
    [
      "beside their units",
      ["time,sensor,value,unit", ...events(50).map((line) => `${line},${line[25] === "a" ? "C" : "W"}`)],
    ],
  ])("are found %s", (_, lines) => {
    expect(counts(read(lines))).toEqual({ a: 133, b: 67 });
  });

  it("are found where devices are polled in turn", () => {
    const lines = rows(
      90,
      (row, random) => `${stamp(20 * row)},${101 + (row % 3)},${random.normal().toFixed(2)}`,
    );
    expect(counts(read(["time,device,value", ...lines]))).toEqual({ 101: 30, 102: 30, 103: 30 });
  });

  it("are asked about where the values say little, and either answer holds", () => {
    const lines = ["time,what,value", ...events(3.5)];
    expect(() => read(lines)).toThrow(AmbiguityError);
    expect(counts(read(lines, { ids: "what" }))).toEqual({ a: 133, b: 67 });
    expect(counts(read(lines, { ids: "" }))).toEqual({ value: 200 });
    expect(() => read(lines, { ids: "whta" })).toThrow(/no column "whta".*"what"/);
  });

  it.each([
    ["a weekday", "Weekday Name", (row) => `d${row % 7}`, (row) => 100 * (row % 7)],
    ["the weather", "sky", (row) => ["rain", "sun", "fog"][((row * row) % 5) % 3], (row) => row],
    ["a status that comes and goes", "site status code", (row) => (row % 9 === 4 ? "P" : "A"), (row) => row],
    ["a sensor that was replaced", "sensor", (row) => (row < 30 ? "old" : "new"), (row) => row],
  ])("are not %s", (_, heading, label, value) => {
    const lines = rows(70, (row) => `${day(row)},${label(row)},${value(row)}.5`);
    expect(counts(read([`date,${heading},value`, ...lines]))).toEqual({ value: 70 });
  });
});

describe("a whole number beside ids", () => {
  it("is their time", () => {
    expect(report("nixtla_integer_ds.csv").columns).toMatchObject({
      H1: { count: 40, sum: 1215 },
      H2: { count: 40, sum: 1609 },
      H3: { count: 40, sum: 2027 },
    });
    const lines = rows(
      40,
      (row, random) => `${row >> 1},${["x", "y"][row % 2]},${random.normal().toFixed(2)}`,
    );
    expect(counts(read(["time_idx,series,load", ...lines]))).toEqual({ x: 20, y: 20 });
  });

  it("is not, if it is only a duration", () => {
    const lines = rows(40, (row, random) => `${["x", "y"][row % 2]},${random.integer(10, 900)},${row}.5`);
    expect(counts(read(["runner,time,score", ...lines]))).toEqual({ time: 40, score: 40 });
  });
});

describe("an id that is typed once in another way", () => {
  const withOne = (usual: string, slip: string) =>
    read([
      "date,region,sales",
      ...rows(24, (row) => `${day(row >> 1)},${row % 2 ? "South" : row === 8 ? slip : usual},${row}`),
    ]);

  it.each([
    ["North", "north"],
    ["North", "North."],
    ["North", "NORTH "],
    ["Zürich", "Zu\u0308rich"],
    ["N1", "Ｎ１"],
    ["Far North", "Far  North"],
  ])("joins %s: %s", (usual, slip) => {
    const found = withOne(usual, slip);
    expect(counts(found)).toEqual({ [usual]: 12, South: 12 });
    expect(found.warnings.join()).toContain("another spelling");
  });

  it("is pointed out if it is misspelt", () => {
    expect(withOne("North", "Nroth").warnings.join()).toMatch(/"Nroth" has only 1 row.*means "North"/);
  });

  it("stays apart if both have a row at one time", () => {
    const found = read(["date,code,sales", ...rows(24, (row) => `${day(row >> 1)},${"aA"[row % 2]},${row}`)]);
    expect(counts(found)).toEqual({ a: 12, A: 12 });
  });
});

describe("ids and codes among the numbers", () => {
  it("are no series", () => {
    expect(Object.keys(report("noaa_isd.csv").columns)).toEqual(["TMP", "DEW", "SLP"]);
    expect(Object.keys(report("dwd_hourly.txt").columns)).toEqual(["TT_TU", "RF_TU"]);
  });

  it("are told from measures that happen to be steady", () => {
    const lines = [
      "date,Zähler,lat,elevation,capacity,rain,air quality,flow_qc",
      ...rows(20, (row) => `${day(row)},48151623,52.5,${row}.5,100,0,${row % 4},${row % 2}`),
    ];
    expect(Object.keys(read(lines).columns)).toEqual(["elevation", "capacity", "rain", "air quality"]);
    expect(Object.keys(read(lines, { ids: "" }).columns)).toHaveLength(7);
  });
});
