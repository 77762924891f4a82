import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { DAY, HOUR } from "../../data/calendar.ts";
import { withAbsentRows, withAppendedRows } from "../../data/new-rows.ts";
import { Evaluator } from "../../evaluate/evaluator.ts";
import { readTable } from "../read.ts";
import { readText } from "../xlsx/samples.test-support.ts";
import { write } from "./write.ts";

const report = (name) => readTable(readFileSync(`fixtures/reports/${name}`));
const linesOf = (bytes) => new TextDecoder().decode(bytes).trimEnd().split(/\r?\n/);
const grown = (table, count) =>
  linesOf(write(table, withAppendedRows(count ? table : withAbsentRows(table), count)));
const newLines = (table, count) => {
  const old = new Set(linesOf(table.layout.bytes));
  return grown(table, count).filter((line) => !old.has(line));
};
const iso = (date) => date.toISOString().slice(0, 10);
const noise = (i) => 100 + ((i * i * 7919) % 101);
const named = (date, language, options) => date.toLocaleDateString(language, { ...options, timeZone: "UTC" });

/** A file with one more column, and what that column holds in the rows that follow. */
function continued(heading, cellAt, { from = "2024-01-01", rows = 45, step = DAY, count = 400 } = {}) {
  const dates = Array.from({ length: rows + count }, (_, i) => new Date(Date.parse(from) + i * step));
  const stamp = (date) => (step < DAY ? date.toISOString().slice(0, 16) : iso(date));
  const lines = dates.slice(0, rows).map((date, i) => `${stamp(date)};${cellAt(date, i)};${noise(i)}`);
  const found = grown(readText([`date;${heading};load`, ...lines].join("\n")), count).slice(rows + 1);
  return {
    found: found.map((line) => line.split(";")[1]),
    wanted: dates.slice(rows).map((date, i) => String(cellAt(date, rows + i))),
  };
}

const month = (date) => date.getUTCMonth() + 1;
const fiscal = (date) => date.getUTCFullYear() + Number(month(date) >= 7);
const isWeekend = (date) => date.getUTCDay() % 6 === 0;
const HOURS = { step: HOUR, rows: 60, count: 60 };

describe("new rows continue", () => {
  it.each([
    ["year", (date) => date.getUTCFullYear()],
    ["yr", (date) => date.getUTCFullYear() - 2024],
    ["month", month, { rows: 20 }],
    ["month no", (date) => String(month(date)).padStart(2, "0")],
    ["x", month, { rows: 400 }],
    ["Quarter", (date) => `Q${Math.ceil(month(date) / 3)}`],
    ["Monat", (date) => named(date, "de", { month: "long" }), { rows: 20 }],
    ["x", (date) => named(date, "fr", { month: "short" })],
    ["x", (date) => named(date, "es", { weekday: "long" }), { rows: 4 }],
    ["day", (date) => date.getUTCDate(), { rows: 20 }],
    ["doy", (date) => (date - Date.UTC(date.getUTCFullYear(), 0, 0)) / DAY],
    ["dow", (date) => date.getUTCDay(), { from: "2024-01-05", rows: 4 }],
    ["x", (date) => (date.getUTCDay() + 6) % 7],
    ["is_weekend", (date) => Number(isWeekend(date)), { rows: 4 }],
    ["is_weekend", (date) => (isWeekend(date) ? "True" : "False"), { rows: 4 }],
    ["x", (date) => (isWeekend(date) ? "closed" : "open")],
    ["x", (date) => iso(date).slice(0, 7)],
    ["x", (date) => iso(date).slice(0, 7).replace("-", "")],
    [
      "x",
      (date) => `FY${fiscal(date) % 100} Q${Math.floor(((month(date) + 5) % 12) / 3) + 1}`,
      { rows: 200 },
    ],
    ["Fiscal year", fiscal, { from: "2024-08-01" }],
    ["season", (date) => ["Winter", "Spring", "Summer", "Autumn"][Math.floor(month(date) / 3) % 4]],
    ["month end", (date) => iso(new Date(Date.UTC(date.getUTCFullYear(), month(date), 0)))],
    ["week start", (date) => iso(new Date(date - ((date.getUTCDay() + 6) % 7) * DAY))],
    ["due", (date) => named(new Date(+date + 30 * DAY), "en-US", {})],
    ["tariff", (date) => (date.getUTCHours() < 7 ? "Night" : "Day"), HOURS],
    ["unix", (date) => date / 1000, HOURS],
    ["end", (date) => new Date(+date + HOUR).toISOString().slice(11, 16), HOURS],
    [
      "local",
      (date) => date.toLocaleString("sv", { timeZone: "Europe/Berlin" }),
      { step: 6 * HOUR, rows: 400, count: 900 },
    ],
    ["end", (date) => new Date(+date + HOUR).toISOString().replace(/\D/g, "").slice(0, 12), HOURS],
    ["end date", (date) => iso(new Date(+date + HOUR)), HOURS],
    ["unit", (_, i) => (i === 44 ? "" : "kWh")],
    ["scenario", () => "Budget 2024"],
    ["owner", () => "Jan"],
    ["opened", () => "2024-01-01", { rows: 20 }],
    ["capacity", () => 1, { rows: 20 }],
    ["serial", (_, i) => (i < 20 ? "A-17" : "B-20")],
    ["row", (_, i) => i + 1, { rows: 20 }],
  ])("%s, case %#", (heading, cellAt, options = {}) => {
    const { found, wanted } = continued(heading, cellAt, options);
    expect(found).toEqual(wanted);
  });

  it.each([
    ["a count that is the day of the month so far", "visitors", (_, i) => i + 1, { rows: 20 }],
    ["free text", "remark", (_, i) => `seen by ${noise(i)}`],
    ["a flag", "x", (_, i) => ([9, 25].includes(i) ? "E" : "A")],
    ["a status", "status", (_, i) => (i < 20 ? "final" : "provisional")],
    ["working days with a holiday", "workingday", (date, i) => Number(!isWeekend(date) && i !== 15)],
    ["dates of their own", "paid", (date, i) => iso(new Date(+date + noise(i) * DAY))],
  ])("without %s", (_, heading, cellAt, options = {}) => {
    expect(new Set(continued(heading, cellAt, { ...options, count: 9 }).found)).toEqual(new Set([""]));
  });

  it.each([
    ["dwd_hourly.txt", 1, /^ {7}9999;2024011500; {4}3; *-999; *;eor$/],
    ["ghcn_daily.csv", 1, /^"USW00099999","TESTVILLE AIRPORT, CO US","2023-03-02",/],
    ["yyyyww.csv", 1, /^M-1,202420,$/],
    ["sap_calweek.csv", 1, /^M-1;20.2024;$/],
    [
      "noaa_isd.csv",
      1,
      /^"99999099999","2024-01-15T00:00:00","4","40.5","-105.1","1600.0","TESTVILLE, US","FM-12"/,
    ],
    ["octopus_absent_rows.csv", 0, /^, 2024-10-26T15:30:00\+01:00, 2024-10-26T16:00:00\+01:00$/],
    ["octopus_absent_rows.csv", 1, /^, 2024-10-29T00:00:00\+00:00, 2024-10-29T00:30:00\+00:00$/],
    ["smard_absent_rows.csv", 0, /^13.01.2024 05:00;13.01.2024 06:00;;;-$/],
  ])("%s", (name, count, line) => {
    expect(newLines(report(name), count)[0]).toMatch(line);
  });

  it.each([
    [
      "store,state,month,n|A,VIC,2024-01,1|B,NSW,2024-01,4|A,VIC,2024-02,3|B,NSW,2024-02,9",
      "A,VIC,2024-03,|B,NSW,2024-03,",
    ],
    [
      "store,state,month,n|A,VIC,2024-01,1|,,2024-02,3|B,NSW,2024-01,4|,,2024-02,9",
      "A,VIC,2024-03,|B,NSW,2024-03,",
    ],
    [
      "from,to,n|2024-01-01,2024-01-31,1|2024-02-01,2024-02-29,5|2024-03-01,2024-03-31,2",
      "2024-04-01,2024-04-30,",
    ],
    ["date,month,n|2023-10-01,10,1|2023-11-01,11,5|2023-12-01,12,2", "2024-01-01,1,"],
    [
      "region,store,month,n|N,A,2024-01,4|,,2024-02,5|,B,2024-01,9|,,2024-02,1|S,C,2024-01,7|,,2024-02,2",
      "N,A,2024-03,|N,B,2024-03,|S,C,2024-03,",
    ],
    ["unit,n|kWh,1.5|kWh,7|kWh,3", "kWh,NaN"],
  ])("%s", (text, wanted) => {
    expect(newLines(readText(text.replaceAll("|", "\n")), 1)).toEqual(wanted.split("|"));
  });

  it("a label only where both neighbours agree", () => {
    const days = [1, 2, 4, 5, 6, 8, 9, 10, 11];
    const lines = days.map(
      (day) => `2024-01-${String(day).padStart(2, "0")},${day < 7 ? "old" : "new"},${noise(day)}`,
    );
    expect(newLines(readText(["date,probe,n", ...lines].join("\n")), 0)).toEqual([
      "2024-01-03,old,",
      "2024-01-07,,",
    ]);
  });
});

describe("series that measure nothing", () => {
  const text = ["date,weekday,price,load"]
    .concat(
      Array.from({ length: 40 }, (_, i) => new Date(Date.UTC(2024, 0, 1 + i)))
        .map((date, i) => `${iso(date)},${i === 8 ? "" : date.getUTCDay()},5,${i === 8 ? "" : noise(i)}`)
        .toSpliced(20, 1),
    )
    .join("\n");
  const apply = async (edits, options = {}) => {
    const [evaluator, list] = [new Evaluator(readText(text, options), {}), { version: 2, seed: 1, edits }];
    const { series } = await evaluator.evaluate(list);
    return {
      edited: new Map(series.map((one) => [one.name, one.values])),
      rows: (await evaluator.datasetFor(list)).series,
    };
  };

  it("come with their values, and are neither filled nor forecast", async () => {
    const { edited, rows } = await apply([
      { type: "insert" },
      { type: "fill" },
      { type: "extend", steps: 2 },
    ]);
    const [weekday, price] = rows.map(({ name, values }) => edited.get(name) ?? values);
    expect([8, 20, 40, 41].map((row) => weekday[row])).toEqual([Number.NaN, 0, 6, 0]);
    expect([...new Set(price)]).toEqual([5]);
    expect(edited.get("load")).not.toContain(Number.NaN);
  });

  it("are forecast once an edit has changed a constant", async () => {
    const shift = { type: "offset", column: "price", by: 3 };
    const { edited } = await apply([shift, { type: "extend", steps: 2, mode: "likely" }]);
    expect([...edited.get("price").slice(-3)]).toEqual([8, 8, 8]);
  });

  it("keep their empty rows in work from the first edition", async () => {
    const { rows } = await apply([{ type: "insert" }], { edition: 1 });
    expect(rows[0].values[20]).toBeNaN();
  });
});
