import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DAY, HOUR } from "../../data/calendar.ts";
import { withValues } from "../../data/dataset.ts";
import { countAbsentRows, withAbsentRows } from "../../data/new-rows.ts";
import { readTable } from "../read.ts";
import type { ReadOptions, Table } from "../table.ts";
import { reopened } from "../xlsx/samples.test-support.ts";
import { write } from "./write.ts";

const read = (text: string, options?: ReadOptions) => readTable(Buffer.from(text), options);
const textOf = ({ layout }: Table) => new TextDecoder(layout.encoding).decode(layout.bytes);
const inserted = (table: Table) => reopened(table, withAbsentRows(table, false));
const fill = (text: string, options?: ReadOptions) => textOf(inserted(read(text, options)));
const stamp = (time: number) => new Date(time).toISOString().slice(0, 16);
const fileOf = (times: number[]) =>
  `time,load\n${times.map((time, i) => `${stamp(time)},${i}.5\n`).join("")}`;
const MONDAY = Date.UTC(2024, 0, 1);
const steps = (count: number, step: number) => Array.from({ length: count }, (_, i) => MONDAY + i * step);

/** Cells are joined by bars, the heading first. Those marked * are left out, and must come back. */
function expectRestored(cells: string, options?: ReadOptions) {
  const lines = cells
    .split("|")
    .map((cell, row) => (cell[0] === "*" ? `${cell};` : `${cell};${row === 0 ? "load" : (row * 7) % 5}`));
  const kept = lines.filter((line) => line[0] !== "*");
  expect(fill(kept.join("\n"), options)).toBe(lines.join("\n").replaceAll("*", ""));
}

describe("the spelling of new times", () => {
  it.each([
    "date|2024-02-27|2024-02-28|*2024-02-29|*2024-03-01|2024-03-02|2024-03-03",
    "date|9/29/2024|9/30/2024|*10/1/2024|*10/2/2024|10/3/2024|10/4/2024",
    "date|30.12.23|31.12.23|*01.01.24|02.01.24",
    "date|3/30/2024 10:00 PM|3/30/2024 11:00 PM|*3/31/2024 12:00 AM|3/31/2024 1:00 AM",
    "date|3/30/2024 23:00|3/31/2024|*3/31/2024 1:00|3/31/2024 2:00|3/31/2024 3:00",
    "date|March 30th, 2024|March 31st, 2024|*April 1st, 2024|*April 2nd, 2024|April 3rd, 2024",
    "date|Sat, 30 Mar 2024 10:00:00 GMT|*Sun, 31 Mar 2024 10:00:00 GMT|Mon, 01 Apr 2024 10:00:00 GMT|Tue, 02 Apr 2024 10:00:00 GMT",
    "month|Januar 2024|Februar 2024|*März 2024|April 2024|*Mai 2024|Juni 2024|Juli 2024",
    "month|janv. 2024|févr. 2024|*mars 2024|avr. 2024",
    "date|1 марта 2024|1 апреля 2024|*1 мая 2024|1 июня 2024",
    "month|NOV-99|DEC-99|*JAN-00|FEB-00",
    "date|2024年3月30日|2024年3月31日|*2024年4月1日|2024年4月2日",
    "week|2024-W51|2024-W52|*2025-W01|2025-W02",
    "week|202051|202052|*202053|202101",
    "period|Q3 2023|Q4 2023|*Q1 2024|Q2 2024",
    "period|2023-H1|2023-H2|*2024-H1|2024-H2",
    "period|2023M11|2023M12|*2024M01|2024M02",
    "year|1998|1999|*2000|2001",
    "year|1997/98|1998/99|*1999/00|2000/01",
    "time|1949.917|1950|*1950.083|1950.167|*1950.25|1950.333|1950.417",
    "date|20240228|20240229|*20240301|20240302",
    "date|20240331T2200Z|20240331T2300Z|*20240401T0000Z|20240401T0100Z",
    "ts|1711879200|1711879260|*1711879320|1711879380",
    "ts|1711879200123000000|1711879201123000000|*1711879202123000000|1711879203123000000",
    "date|45382,25|45382,5|*45382,75|45383",
    "time|2024-03-31 10:00:00.500|2024-03-31 10:00:00.750|*2024-03-31 10:00:01.000|2024-03-31 10:00:01.250",
    "time|2024-03-30 23:00|2024-03-30 24:00|*2024-03-31 01:00|2024-03-31 02:00",
    "time|2024-03-30 21:00 - 2024-03-30 22:00|2024-03-30 22:00 - 2024-03-30 23:00|*2024-03-30 23:00 - 2024-03-31 00:00|2024-03-31 00:00 - 2024-03-31 01:00",
    "date;time|31.03.2024;23:30|31.03.2024;23:45|*01.04.2024;00:00|01.04.2024;00:15",
    "year;month;day;hour|2023;12;31;22|2023;12;31;23|*2024;1;1;0|2024;1;1;1",
    "year;week|2024;51|2024;52|*2025;1|2025;2",
    "year;month|2023;Nov|;Dec|*2024;Jan|2024;Feb|;Mar",
  ])("follows %s", (cells) => expectRestored(cells));

  it("follows time elapsed", () => {
    expectRestored("Time (s)|0.1|0.2|*0.3|0.4|0.5|0.6|*0.7|0.8", { time: "Time (s)" });
  });
});

describe("the grid", () => {
  it.each([
    ["month ends", "date|2023-11-30|2023-12-31|2024-01-31|*2024-02-29|*2024-03-31|2024-04-30"],
    ["the 30th", "date|2023-12-30|2024-01-30|*2024-02-29|2024-03-30"],
    ["last working days", "date|2024-01-31|2024-02-29|*2024-03-29|2024-04-30|2024-05-31|2024-06-28"],
    ["four weeks", "date|2024-01-01|2024-01-29|*2024-02-26|2024-03-25"],
    ["business days", "date|2024-01-03|2024-01-04|*2024-01-05|2024-01-08|2024-01-09"],
    ["newest first", "date|2024-01-06|2024-01-05|2024-01-05|*2024-01-04|*2024-01-03|2024-01-02|2024-01-01"],
    ["repeats", "date|2024-01-01|2024-01-02|2024-01-02|*2024-01-03|2024-01-04"],
    ["unsorted rows", "date|2024-01-04|2024-01-05|2024-01-01|2024-01-02|*2024-01-03"],
    [
      "hours through a clock change",
      "time|2024-03-31 00:00+01:00|*2024-03-31 01:00+01:00|*2024-03-31 03:00+02:00|2024-03-31 04:00+02:00|2024-03-31 05:00+02:00",
    ],
    [
      "days through a clock change",
      "time|2024-03-08 00:00 EST|2024-03-09 00:00 EST|*2024-03-10 00:00 EST|*2024-03-11 00:00 EDT|2024-03-12 00:00 EDT",
    ],
  ])("keeps to %s", (_, cells) => expectRestored(cells));

  it.each([2, 10, 40])("adds no nights or weekends to %i days of opening hours", (days) => {
    const open = steps(24 * days, HOUR).filter((time) => {
      const date = new Date(time);
      return date.getUTCHours() >= 9 && date.getUTCHours() < 17 && date.getUTCDay() % 6 !== 0;
    });
    const { time } = withAbsentRows(read(fileOf(open.toSpliced(3, 1)))).series[0];
    expect([...(time?.instants ?? [])]).toEqual(open);
  });

  it("does not take one Saturday for a six-day week", () => {
    const days = steps(70, DAY).filter((time, day) => day === 5 || new Date(time).getUTCDay() % 6 !== 0);
    expect(countAbsentRows(read(fileOf(days)))).toBe(0);
  });

  it("lets a late row stand for its time", () => {
    const times = steps(30, HOUR).with(10, MONDAY + 10 * HOUR + 120_000);
    const { time } = withAbsentRows(read(fileOf(times.toSpliced(11, 1)))).series[0];
    expect([...(time?.instants ?? [])]).toEqual(times);
  });

  it("returns the same table where only the clocks skip an hour", () => {
    const table = read(
      "time,a\n2024-03-31 00:00+01:00,1\n2024-03-31 01:00+01:00,2\n2024-03-31 03:00+02:00,4",
    );
    expect(withAbsentRows(table)).toBe(table);
  });
});

describe("new lines", () => {
  it.each([
    [
      '"date","note","a"\r\n"2024-01-01","x","1"\r\n"2024-01-02","y","5"\r\n',
      '"2024-01-03","",""\r\n',
      '"2024-01-04","z","2"',
    ],
    ["date a note\n  2024-01-01  1 x\n  2024-01-02  5 y\n", '  2024-01-03  NaN ""\n', "  2024-01-04  2 z\n"],
    ["id,date,a\n1,2024-01-01,NA\n2,2024-01-02,5\n", ",2024-01-03,NA\n", "3,2024-01-04,2\n"],
    ["row,date,a\n1,2024-01-01,7\n2,2024-01-02,5\n", ",2024-01-03,\n", "3,2024-01-04,2\n"],
    [
      "site,month,a\nÅ,2024-01,1\nÅ,2024-02,5\nÅ,2024-03,2\nB,2024-01,3\nB,2024-03,1\n",
      "B,2024-05,\n",
      "B,2024-07,4\n",
    ],
  ])("look like the lines of %j", (before, added, after) => {
    expect(fill(before + after)).toBe(before + added + after);
  });

  it("may outnumber the old ones from the start", () => {
    const table = read(fileOf(steps(600, HOUR).toSpliced(30, 540)));
    expect(inserted(table).rows).toBe(600);
    expect(withAbsentRows(table).series[0].ownRows?.subarray(29, 31)).toEqual(Int32Array.of(29, 570));
  });
});

it.each([
  [/no time column/, "a,b\n1.5,2\n2.5,7\n0.5,3"],
  [/uneven steps/, fileOf([0, 5, 7, 18, 21, 40].map((hours) => MONDAY + hours * HOUR))],
  [/Too many rows.*to 2042-01-01/, fileOf([...steps(5, HOUR), Date.UTC(2042, 0, 1)])],
])("refuses with %s", (message, text) => {
  expect(() => withAbsentRows(read(text))).toThrow(message);
  expect(countAbsentRows(read(text))).toBe(0);
});

it("refuses times that would not read back", () => {
  const table = read(
    "date,a\n2024-01-01,1\n2024-01-01 12:00,5\n2024-01-02,2\n2024-01-03,3\n2024-01-04,1\n2024-01-05,1\n2024-01-05 12:00,4\n2024-01-06,2",
  );
  expect(() => inserted(table)).toThrow(/cannot be written in the style of "2024-01-0/);
});

it.each([
  "ambiguous_day_month.csv",
  "campbell_toa5.dat",
  "dst_offsets.csv",
  "finance_newest_first.csv",
  "fred_dot_missing.csv",
  "german_excel.csv",
  "google_trends.csv",
  "long_sentinel.csv",
  "report_title_totals.csv",
  "usgs_rdb.txt",
  "utf16_iso_weeks.txt",
])("restores the times of lines deleted from %s", (file) => {
  const options = file.startsWith("ambiguous") ? ({ dates: "dmy" } as const) : {};
  const bytes = readFileSync(new URL(`../../../fixtures/wild/${file}`, import.meta.url));
  const original = readTable(bytes, options);
  const whole = inserted(original);
  const { encoding, separator, time, ids } = whole.layout;
  const unit = encoding === "utf-16le" ? "utf16le" : "latin1";
  const linesOf = (content: Uint8Array) => Buffer.from(content).toString(unit).split("\n");
  const fields = [...time.columns, ...ids].map(({ place }) => ("field" in place ? place.field : 0));
  const keys = ({ layout }: Table) =>
    linesOf(layout.bytes).map((line) => fields.map((field) => line.split(separator)[field]));
  const lines = linesOf(bytes);
  const first = lines.length - original.rows + 3;
  const deletions = fc.uniqueArray(fc.integer({ min: first, max: lines.length - 10 }), {
    minLength: 3,
    maxLength: 7,
  });

  const restores = fc.property(deletions, (deleted) => {
    const kept = lines.filter((_, index) => !deleted.includes(index));
    const table = readTable(Buffer.from(kept.join("\n"), unit), options);
    const filled = withAbsentRows(table);
    expect(keys(inserted(table))).toEqual(keys(whole));
    expect(countAbsentRows(table)).toBe(whole.rows - table.rows);
    expect(linesOf(write(table, filled)).filter((line) => kept.includes(line))).toEqual(kept);
    for (const [index, { values, ownRows = [] }] of filled.series.entries())
      expect(Float64Array.from(ownRows, (row) => values[row])).toEqual(table.series[index].values);

    const edited = filled.series.map(({ name, values }) => ({
      name,
      values: values.map((value) => (Number.isNaN(value) ? 42 : value)),
    }));
    expect(readTable(write(table, withValues(filled, edited)), options).series).toMatchObject(edited);
  });
  fc.assert(restores, { seed: 3, numRuns: 4 });
});
