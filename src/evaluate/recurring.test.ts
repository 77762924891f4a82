import { describe, expect, it } from "vitest";
import { checkEditList } from "../edits/parse.ts";
import { exportResult } from "../export/export.ts";
import { readTable } from "../io/read.ts";
import { Evaluator } from "./evaluator.ts";
import { weather } from "./examples.test-support.ts";

const HOUR = 3_600_000;
const iso = (time: number) => new Date(time).toISOString();

/** Hourly load from New Year in Melbourne, stamped in UTC. */
function load(
  days: number,
  stamp = (time: number) => `${iso(time).slice(0, 16)}Z`,
  start = Date.UTC(2023, 11, 31, 13),
) {
  const noise = weather(24 * days, 0.95, 3);
  const line = (row: number) =>
    `${stamp(start + row * HOUR)},${(4000 - 900 * Math.cos((Math.PI * (row - 3)) / 12) + 300 * noise[row]).toFixed(1)}\n`;
  return `time,load\n${Array.from(noise, (_, row) => line(row)).join("")}`;
}

const melbourne = new Intl.DateTimeFormat("sv", {
  timeZone: "Australia/Melbourne",
  dateStyle: "short",
  timeStyle: "short",
});

/** The exported rows in tenths, each with its time in Melbourne as Intl has it. */
function rowsOf(text: string) {
  return text
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => {
      const [stamp, value] = line.split(",");
      const local = stamp.endsWith("Z") ? melbourne.format(new Date(stamp)) : stamp;
      const [date, hour] = [local.slice(0, 10), Number(local.slice(11, 13))];
      const isWeekday = new Date(date).getUTCDay() % 6 !== 0;
      return {
        stamp,
        date,
        hour,
        isWeekday,
        month: Number(date.slice(5, 7)),
        units: Math.round(10 * Number(value)),
      };
    });
}

async function run(text: string, edits: unknown[], calendar: object = { zone: "Australia/Melbourne" }) {
  const table = readTable(Buffer.from(text));
  const [list, evaluator] = [checkEditList({ version: 2, calendar, edits }), new Evaluator(table, {})];
  const result = await evaluator.evaluate(list);
  const { bytes } = exportResult(table, await evaluator.datasetFor(list), list, result, { format: "text" });
  return { rows: rowsOf(new TextDecoder().decode(bytes)), report: result.report.edits };
}

const file = load(91);
const before = rowsOf(file);
const total = (rows, test = (_) => true) => rows.filter(test).reduce((sum, { units }) => sum + units, 0);
const changed = (rows) => before.filter(({ units }, i) => rows[i].units !== units);
const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"];
const EVENINGS = { weekdays: WEEKDAYS, hours: ["17:00", "21:00"] };
const isEvening = ({ isWeekday, hour }) => isWeekday && hour >= 17 && hour < 21;
const inMonth = (month: number) => (row) => row.month === month;

describe("a zone", () => {
  it("decides which rows a month has", async () => {
    const { rows } = await run(file, [{ type: "total", from: "2024-02", to: "2024-02", value: 3e6 }]);
    expect(total(rows, inMonth(2))).toBe(3e7);
    expect(changed(rows).every(inMonth(2))).toBe(true);
  });

  const naive = load(30, (time) => melbourne.format(time), Date.UTC(2024, 8, 20));
  it.each([{ zone: "Australia/Melbourne" }, {}])(
    "never has its skipped hour inserted, given %o",
    async (calendar) => {
      const gapped = naive.replace(/2024-10-08 02:00.*\n/, "");
      const { rows } = await run(gapped, [{ type: "insert" }], calendar);
      expect(rows.map(({ stamp }) => stamp)).toEqual(rowsOf(naive).map(({ stamp }) => stamp));
    },
  );

  it("nor appended", async () => {
    const { rows } = await run(naive.replace(/2024-10-06 00:00[\s\S]*/, ""), [{ type: "extend", steps: 3 }]);
    expect(rows.slice(-3).map(({ hour }) => hour)).toEqual([0, 1, 3]);
  });

  it("leaves hours to follow one another when the clocks go back", async () => {
    const values = [1000, 2000, 3000, 4000];
    const { rows } = await run(load(99), [
      { type: "totals", from: "2024-04-07T01:00", period: "hour", values },
    ]);
    const day = rows.filter(({ date }) => date === "2024-04-07");
    expect(day.slice(1, 5).map(({ hour, units }) => [hour, units / 10])).toEqual([
      [1, 1000],
      [2, 2000],
      [2, 3000],
      [3, 4000],
    ]);
  });

  it("starts a fiscal quarter where the list says", async () => {
    const edits = [{ type: "totals", from: "2024-02", period: "quarter", values: [9e6] }];
    const { rows } = await run(load(130), edits, { zone: "Australia/Melbourne", yearStart: 2 });
    expect(total(rows, ({ month }) => month >= 2 && month <= 4)).toBe(9e7);
  });
});

describe("when", () => {
  it.each([
    { type: "scale", by: 1.1 },
    { type: "offset", by: 50 },
    { type: "drift", by: 500 },
    { type: "scale", by: 2, component: "season" },
    { type: "total", value: "+10%" },
    { type: "average", value: 5000, redraw: 1 },
    { type: "totals", period: "month", values: ["+5%", "-5%", "+5%"] },
    { type: "trend", expression: "5000 + 500 * x" },
    { type: "bounds", max: 3000 },
    { type: "peak", value: 7000 },
    { type: "regenerate" },
    { type: "fill", replace: true },
    { type: "remove" },
  ])("keeps $type to its rows", async (edit) => {
    const { rows, report } = await run(file, [{ ...edit, when: EVENINGS }]);
    expect(changed(rows).every(isEvening)).toBe(true);
    expect(changed(rows).length).toBeGreaterThan(0.9 * before.filter(isEvening).length);
    expect(report[0].met).toBe(true);
  });

  it("passes midnight, and knows holidays and events", async () => {
    const calendar = {
      zone: "Australia/Melbourne",
      holidays: "AU-VIC",
      events: [{ name: "Sale", dates: ["2024-02-02"] }],
    };
    const picked = async (when) =>
      changed((await run(file, [{ type: "offset", by: 1, when }], calendar)).rows);
    const holidays = new Set((await picked({ holidays: true, months: [1] })).map(({ date }) => date));
    expect([...holidays]).toEqual(["2024-01-01", "2024-01-26"]);
    const night = await picked({ event: "Sale", hours: ["22:00", "02:00"] });
    expect(night.map(({ date, hour }) => `${date} ${hour}`)).toEqual(
      [0, 1, 22, 23].map((hour) => `2024-02-02 ${hour}`),
    );
  });

  const months = { type: "totals", period: "month", values: [3e6, 2.9e6, 3.1e6] };
  const mornings = { type: "total", when: { hours: ["06:00", "18:00"] }, value: 5e6 };
  it("holds totals that cross one another, around a lock and under a ceiling", async () => {
    const limits = [
      { type: "bounds", max: 6200 },
      { type: "lock", when: { weekdays: ["sun"] } },
    ];
    const { rows } = await run(file, [
      ...limits,
      months,
      { type: "total", when: EVENINGS, value: 1.3e6 },
      mornings,
    ]);
    expect([1, 2, 3].map((month) => total(rows, inMonth(month)) / 10)).toEqual(months.values);
    expect(total(rows, isEvening)).toBe(1.3e7);
    expect(total(rows, ({ hour }) => hour >= 6 && hour < 18)).toBe(5e7);
    expect(Math.max(...rows.map(({ units }) => units))).toBeLessThanOrEqual(62_000);
    expect(changed(rows).some(({ date }) => new Date(date).getUTCDay() === 0)).toBe(false);
  });

  it("names a clash among them, with the nearest value that holds", async () => {
    const clash = await run(file, [months, { ...mornings, value: 1e7 }]).catch((error) => error);
    expect(clash.message).toMatch(/edit 1 .*edit 2 \(total of 10000000 .* 06:00–18:00\).* 9000000/s);
  });

  it("lets a month win over its weekdays and weekends, which keep their shares", async () => {
    const march = { type: "total", from: "2024-03", to: "2024-03" };
    const parts = [
      [WEEKDAYS, 2e6],
      [["sat", "sun"], 1e6],
    ].map(([weekdays, value]) => ({ ...march, when: { weekdays }, value }));
    const { rows, report } = await run(file, [...parts, { ...march, value: 3.3e6 }]);
    expect(report.map(({ overriddenBy }) => overriddenBy)).toEqual([2, 2, undefined]);
    expect(total(rows, (row) => row.month === 3 && row.isWeekday) / 2.2e7).toBeCloseTo(1, 5);
  });

  it("binds the new rows that match a ceiling, but for those that were released", async () => {
    const { rows } = await run(file, [
      { type: "bounds", max: 100, when: { weekdays: WEEKDAYS } },
      { type: "release", when: { hours: ["00:00", "12:00"] } },
      { type: "extend", steps: 168, mode: "likely" },
      { type: "offset", by: 9000, from: before.length },
    ]);
    for (const row of rows.slice(before.length))
      expect(row.units === 1000).toBe(row.isWeekday && row.hour >= 12);
  });

  it.each([
    [{ holidays: true }, /none are known/],
    [{ event: "Sale" }, /no event "Sale"/],
    [{ months: [8] }, /No row of the span falls in Aug/],
    [{ weekday: ["mon"] }, /unknown field "weekday".*weekdays/],
    [{ hours: ["5pm", "9pm"] }, /time of day/],
  ])("refuses %o", (when, words) => expect(run(file, [{ type: "lock", when }])).rejects.toThrow(words));
});

describe("peaks", () => {
  const inEach = (rows) => [1, 2, 3].map((month) => rows.filter(inMonth(month)).map(({ units }) => units));
  const totals = { type: "totals", period: "month", values: [3.2e6, 2.7e6, 3.1e6] };
  const peaks = { type: "peaks", period: "month", values: [5400, 6900, 5600] };
  const ranks = (values: number[]) => values.map((value) => values.filter((other) => other < value).length);

  it.each([
    ["after the totals", [totals, peaks]],
    ["before them", [peaks, totals]],
    ["together", [{ type: "together", edits: [peaks, totals] }]],
  ])("hold %s, with no plateau and the rows in order", async (_, edits) => {
    const { rows } = await run(file, edits);
    inEach(rows).forEach((units, month) => {
      expect(units.reduce((a, b) => a + b)).toBe(10 * totals.values[month]);
      expect(Math.max(...units)).toBe(10 * peaks.values[month]);
      expect(units.filter((one) => one === Math.max(...units)).length).toBeLessThanOrEqual(3);
      const [is, was] = [units, inEach(before)[month]].map(ranks);
      const squares = is.reduce((sum, rank, i) => sum + (rank - was[i]) ** 2, 0);
      expect(1 - (6 * squares) / (is.length ** 3 - is.length)).toBeGreaterThan(0.99);
    });
  });

  it("hold through a draw, and leave the month alone for an anchor below them", async () => {
    const first = await run(file, [peaks]);
    const drawn = await run(file, [peaks, { type: "regenerate", from: "2024-01", to: "2024-02" }]);
    expect(inEach(drawn.rows).map((units) => Math.max(...units) / 10)).toEqual(peaks.values);
    const { rows } = await run(file, [
      peaks,
      { type: "anchor", at: "2024-02-10T03:00", value: 3000, reach: 2 },
    ]);
    expect(rows.filter(({ units }, i) => units !== first.rows[i].units).length).toBeLessThanOrEqual(5);
  });

  it.each([
    [[peaks, { type: "anchor", at: "2024-02-10T03:00", value: 7000 }], /peak of 6900.*anchor of 7000/],
    [
      [
        { type: "lock", from: "2024-01-10", to: "2024-01-10" },
        { type: "peak", value: 3000 },
      ],
      /lock.*peak of 3000/,
    ],
    [[totals, { ...peaks, values: [4000] }], /total of 3200000.*peak of 4000/],
    [[peaks, { type: "bounds", max: 6000 }], /peak of 6900.*ceiling 6000/],
  ])("name what they clash with: %#", (edits, words) => expect(run(file, edits)).rejects.toThrow(words));
});
