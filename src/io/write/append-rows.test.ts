import readSheets from "read-excel-file/node";
import { describe, expect, it } from "vitest";
import { DAY, HOUR } from "../../data/calendar.ts";
import { type Dataset, withValues } from "../../data/dataset.ts";
import { withAbsentRows, withAppendedRows } from "../../data/new-rows.ts";
import type { EditList } from "../../edits/registry.ts";
import { Evaluator } from "../../evaluate/evaluator.ts";
import { exportResult } from "../../export/export.ts";
import { LIMITS } from "../../limits.ts";
import { readTable } from "../read.ts";
import type { ReadOptions, Table } from "../table.ts";
import {
  asWorkbook,
  day,
  fixture,
  partOf,
  readText,
  readWild,
  reopened,
  rowsXml,
  timesOf,
  valuesOf,
  wildFiles,
  workbookOf,
} from "../xlsx/samples.test-support.ts";
import { write } from "./write.ts";

const decode = ({ layout }: Table, bytes = layout.bytes) => new TextDecoder(layout.encoding).decode(bytes);
const appendRows = (table: Table, count: number) => reopened(table, withAppendedRows(table, count));
const filled = ({ series }: Dataset, pick: (values: Float64Array) => number) =>
  series.map(({ name, values, appended = 0 }) => ({
    name,
    values: values.slice().fill(pick(values), values.length - appended),
  }));

/** Lines are joined by bars. Those marked * are left out, and must come back. */
function expectAppended(text: string, options?: ReadOptions, ids = 1) {
  const lines = text.split("|");
  const kept = lines.filter((line) => line[0] !== "*");
  const table = appendRows(readText(kept.join("\n"), options), (lines.length - kept.length) / ids);
  expect(decode(table)).toBe(lines.map((line) => line.replace(/^\*/, "")).join("\n"));
}

describe("the new times", () => {
  it.each([
    ["days", "date|2024-02-26|2024-02-27|2024-02-28|*2024-02-29|*2024-03-01"],
    ["two rows", "date|30.12.23|31.12.23|*01.01.24"],
    ["month ends", "date|2023-11-30|2023-12-31|2024-01-31|*2024-02-29|*2024-03-31|*2024-04-30"],
    ["the 30th", "date|2023-11-30|2023-12-30|2024-01-30|*2024-02-29|*2024-03-30"],
    ["last working days", "date|2024-02-29|2024-03-29|2024-04-30|2024-05-31|*2024-06-28"],
    ["months on uneven days", "date|2024-01-02|2024-02-01|2024-03-04|2024-04-02|*2024-05-02|*2024-06-02"],
    [
      "the 1st and 15th",
      "date|2024-01-15|2024-02-01|2024-02-15|2024-03-01|2024-03-15|*2024-04-01|*2024-04-15",
    ],
    ["half months", "date|2023-12-15|2023-12-31|2024-01-15|2024-01-31|*2024-02-15|*2024-02-29"],
    ["month names", "month|Dezember 2023|Januar 2024|Februar 2024|*März 2024"],
    ["quarters", "period|Q2 2023|Q3 2023|Q4 2023|*Q1 2024|*Q2 2024"],
    ["quarter ends", "date|2023-03-31|2023-06-30|2023-09-30|*2023-12-31|*2024-03-31"],
    ["fiscal years", "year|1996/97|1997/98|1998/99|*1999/00|*2000/01"],
    ["ISO weeks", "week|2020-W50|2020-W51|2020-W52|*2020-W53|*2021-W01"],
    [
      "business days",
      "date|2024-01-04|2024-01-05|2024-01-08|2024-01-09|2024-01-10|2024-01-11|*2024-01-12|*2024-01-15",
    ],
    [
      "a week that shows no weekend",
      "date|2024-01-01|2024-01-02|2024-01-03|2024-01-04|2024-01-05|*2024-01-06",
    ],
    ["a gap that shows no weekend", "date|2024-01-01|2024-01-02|2024-01-04|2024-01-05|*2024-01-06"],
    [
      "three days a week",
      "date|2024-01-01|2024-01-03|2024-01-05|2024-01-08|2024-01-10|2024-01-12|2024-01-15|*2024-01-17|*2024-01-19|*2024-01-22",
    ],
    [
      "uneven steps",
      "date|2024-01-01|2024-01-06|2024-01-08|2024-01-19|2024-01-22|2024-01-30|*2024-02-04|*2024-02-09",
    ],
    ["a repeated last time", "date|2024-01-01|2024-01-02|2024-01-03|2024-01-03|*2024-01-04"],
    [
      "a twelve-hour clock",
      "date|3/30/2024 9:00 PM|3/30/2024 10:00 PM|3/30/2024 11:00 PM|*3/31/2024 12:00 AM",
    ],
    ["Unix time", "ts|1711879200|1711879260|1711879320|*1711879380"],
    ["split times", "year;month;day;hour|2024;2;9;21|2024;2;9;22|2024;2;9;23|*2024;2;10;00"],
    ["a clock without dates", "time|23:15|23:30|23:45|*00:00|*00:15"],
    ["one offset", "time|2024-03-31 00:00+01:00|2024-03-31 01:00+01:00|*2024-03-31 02:00+01:00"],
    ["newest first", "date|*2024-01-05|*2024-01-04|2024-01-03|2024-01-02|2024-01-01"],
    ["unsorted rows", "date|2024-01-03|2024-01-04|2024-01-05|2024-01-01|2024-01-02|*2024-01-06"],
  ])("follow %s", (_, cells) => {
    const valued = cells
      .split("|")
      .map((cell, row) => `${cell};${row === 0 ? "load" : cell[0] === "*" ? "" : (row * 7) % 5}`);
    expectAppended(valued.join("|"));
  });

  const fileOf = (stamps: string[]) => `time,load\n${stamps.map((stamp, i) => `${stamp},${i}.5\n`).join("")}`;
  const stampsOf = (table: Table) =>
    decode(table)
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(",")[0]);
  const steps = (count: number, step: number, start = Date.UTC(2024, 0, 1)) =>
    Array.from({ length: count }, (_, i) => new Date(start + i * step));
  const expectContinued = (stamps: string[], known: number) =>
    expect(stampsOf(appendRows(readText(fileOf(stamps.slice(0, known))), stamps.length - known))).toEqual(
      stamps,
    );

  it.each([50, 83, 400])("keep to the opening hours that %i rows show", (known) => {
    const open = steps(24 * 90, HOUR).filter(
      (date) => date.getUTCHours() >= 9 && date.getUTCHours() < 17 && date.getUTCDay() % 6 !== 0,
    );
    expectContinued(
      open.map((date) => date.toISOString()),
      known,
    );
  });

  it("stay on the grid after a late last row", () => {
    const stamps = steps(32, HOUR).map((date) => date.toISOString());
    expectContinued(stamps.with(29, stamps[29].replace(":00:", ":02:")), 30);
  });

  const [spring, autumn] = [Date.UTC(2024, 2, 31, 1), Date.UTC(2024, 9, 27, 1)];
  const inBerlin = (date: Date, zones: string[]) => {
    const summer = Number(+date >= spring && +date < autumn);
    return new Date(+date + (1 + summer) * HOUR).toISOString().slice(0, 16) + zones[summer];
  };

  it.each([[["+01:00", "+02:00"]], [[" CET", " CEST"]]])("change between %j with the clocks", (zones) => {
    expectContinued(
      steps(24 * 220, HOUR, spring - DAY).map((date) => inBerlin(date, zones)),
      60,
    );
  });

  it("stay at local midnight through a clock change", () => {
    const midnights = steps(24 * 230, HOUR, spring - 9 * DAY)
      .map((date) => inBerlin(date, ["+01:00", "+02:00"]))
      .filter((stamp) => stamp.includes("T00:00"));
    expectContinued(midnights, 20);
  });
});

describe("the new lines", () => {
  it.each([
    ["above totals and footnotes", "month,a|2024-01,5|2024-02,7|2024-03,6|*2024-04,|Total,18||Source: us"],
    ["with their counter", "row,date,a|08,2024-01-01,7|09,2024-01-02,5|*10,2024-01-03,|*11,2024-01-04,"],
    ["with an index and no times", ",a,b|0,1.5,4|1,2.5,2|2,0.5,9|*3,NaN,NaN|*4,NaN,NaN"],
    ["in a single column", "a|1.5|2.5|0.5|*NaN|*NaN"],
    ["without a header", "*2024-01-04,|2024-01-03,5|2024-01-02,7|2024-01-01,6"],
    [
      "with an empty counter that starts at the newest",
      "row,date,a|*,2024-01-04,|1,2024-01-03,5|2,2024-01-02,7|3,2024-01-01,6",
    ],
  ])("go %s", (_, text) => expectAppended(text));

  it.each([
    [
      "by time",
      "A,2024-01,1|B,2024-01,4|A,2024-02,2|B,2024-02,9|*A,2024-03,|*B,2024-03,|*A,2024-04,|*B,2024-04,",
    ],
    ["by id", "A,2024-01,1|A,2024-02,2|*A,2024-03,|B,2024-01,4|B,2024-02,9|*B,2024-03,"],
    ["by time, newest first", "*A,2024-03,|*B,2024-03,|A,2024-02,2|B,2024-02,9|A,2024-01,1|B,2024-01,4"],
    ["by id, newest first", "*A,2024-03,|A,2024-02,2|A,2024-01,1|*B,2024-03,|B,2024-02,9|B,2024-01,4"],
    ["with an id that ends early", "A,2024-01,1|B,2024-01,4|A,2024-02,2|*B,2024-02,|A,2024-03,9|*A,2024-04,"],
  ])("go to every id of a long table %s", (_, text) => expectAppended(`site,month,a|${text}`, {}, 2));

  it("count on through a long table", () => {
    expectAppended(
      "row,site,month,a|1,A,2024-01,1|2,B,2024-01,4|3,A,2024-02,2|4,B,2024-02,9|*5,A,2024-03,|*6,B,2024-03,",
      {},
      2,
    );
  });
});

const YEARS = "year,a\n1998,1\n1999,5\n2000,2";
it.each([
  [/single time/, "date,a\n2024-01-01,1", 1],
  [/whole number/, YEARS, 1.5],
  [/whole number/, YEARS, -1],
  [/year 2999. Append at most 999/, YEARS, 1000],
  [/limit of 1,000,000 new rows/, YEARS, LIMITS.rows],
  [/30,000,000 cells. Append at most 299,998/, `${"1.5,".repeat(99)}2\n`.repeat(2), 300_000],
])("refuses with %s", (message, text, count) => {
  expect(() => withAppendedRows(readText(text), count)).toThrow(message);
});

it("refuses times that the file's style cannot spell", () => {
  const table = readText("month,a\nJan-24,1\nFeb-24,5\nMar-24,2");
  expect(() => write(table, withAppendedRows(table, 1500))).toThrow(/in the style of "Mar-24"/);
});

/** The next line of each file, once it repeats the latest values. */
const NEXT_LINES: Record<string, string> = {
  "ambiguous_day_month.csv": "04/04/2024 00:00,27.9",
  "campbell_toa5.dat": '"2024-06-13 03:30:00",5264,12.55,9.48,100.0,0',
  "dst_offsets.csv": "2024-10-30 00:00:00+01:00,259.4,0.0",
  "epoch_ms_irregular.csv": ",101327.90103100771,1.2901092226456928e-07\n17",
  "finance_newest_first.csv": '05/01/2024,$987.58,"1,795,378",$987.72,$988.37,$983.32',
  "fred_dot_missing.csv": "2024-04-01,4.06",
  "german_excel.csv": "01.04.2024;6.462,03;620;2,9",
  "google_trends.csv": "2024-12-29,4,16",
  "long_sentinel.csv": "WT-03,2024-05-03 12:00,8.24",
  "report_title_totals.csv": 'Jan-25,"1,678",0,"1,678"',
  "usgs_rdb.txt": "\t2023-05-01\t0.09\t",
  "utf16_iso_weeks.txt": "2022-W02\t374\t0",
};

describe.each(wildFiles)("%s", (file) => {
  const table = readWild(file);
  const { options } = table.layout;
  const latest = (values: Float64Array) => values.findLast((value) => !Number.isNaN(value)) ?? 0;

  // Years of two digits end with 2049.
  it.each([1, 7, file.startsWith("report") ? 300 : 1500])(
    "takes %i rows, whose values reopen from text and from a workbook",
    (count) => {
      const longer = withAppendedRows(table, count);
      expect(valuesOf(longer)).toEqual(
        valuesOf(table).map((values) => [...values, ...Array(count).fill(NaN)]),
      );
      const lines = decode(table).split(/\r?\n/);
      expect(
        decode(table, write(table, longer))
          .split(/\r?\n/)
          .filter((line) => lines.includes(line)),
      ).toEqual(lines);

      const edited = filled(longer, latest);
      const text = write(table, withValues(longer, edited));
      expect(decode(table, text)).toContain(NEXT_LINES[file]);
      for (const bytes of [text, asWorkbook(table, text).bytes]) {
        const found = readTable(bytes, options);
        expect(valuesOf(found)).toEqual(edited.map(({ values }) => [...values]));
        expect(timesOf(found)).toEqual(timesOf(longer));
      }
    },
  );

  it('flags the new values as "extended"', async () => {
    const evaluator = new Evaluator(withAppendedRows(table, 4), {});
    const { name, values } = table.series[0];
    const list: EditList = { version: 1, edits: [{ type: "fill", column: name, from: values.length }] };
    const result = await evaluator.evaluate(list);
    for (const format of ["text", "log"] as const) {
      const { bytes } = exportResult(table, await evaluator.datasetFor(list), list, result, {
        format,
        flags: true,
      });
      const text = format === "log" ? Buffer.from(bytes).toString() : decode(table, bytes);
      expect(text.match(/extended|filled|edited/g)).toEqual(Array(4).fill("extended"));
    }
  });
});

describe("a workbook", () => {
  const row = (offset: number) => [day(offset), 3.5 + (offset % 2)];
  it.each([
    ["oldest first, above a total", [row(0), row(1), row(2), ["Total", 11.5]], 4],
    ["newest first", [row(2), row(1), row(0)], 1],
  ])("gains real dates and numbers, %s", (_, rows, at) => {
    const table = readTable(workbookOf(rowsXml([["Date", "load"], ...rows])));
    const longer = withAppendedRows(table, 1);
    const { bytes, warnings } = asWorkbook(
      table,
      write(
        table,
        withValues(
          longer,
          filled(longer, () => 9.5),
        ),
      ),
    );
    expect(warnings).toEqual([]);
    expect(partOf(bytes)).toContain(
      `<c r="A${at + 1}" s="1"><v>45295</v></c><c r="B${at + 1}"><v>9.5</v></c>`,
    );
  });

  it("from a spreadsheet program reopens with the new values, also in another reader", async () => {
    const table = readTable(fixture("workbooks/report.xlsx"));
    const longer = withAppendedRows(table, 3);
    const edited = filled(longer, () => 4321);
    const { bytes } = asWorkbook(table, write(table, withValues(longer, edited)));
    expect(valuesOf(readTable(bytes))).toEqual(edited.map(({ values }) => [...values]));
    const sheets = await readSheets(Buffer.from(bytes));
    expect(sheets.flatMap(({ data }) => data).filter((cells) => cells.includes(4321))).toHaveLength(3);
  });
});

it("writes rows that were added step by step, between edits", () => {
  const table = readText("date,a\n2024-01-01,1\n2024-01-02,5\n2024-01-04,2\n2024-01-05,3\n");
  const edited = withValues(withAppendedRows(table, 1), [
    { name: "a", values: Float64Array.of(1, 6, 2, 3, 8) },
  ]);
  expect(decode(table, write(table, withAppendedRows(withAbsentRows(edited), 1)))).toBe(
    "date,a\n2024-01-01,1\n2024-01-02,6\n2024-01-03,\n2024-01-04,2\n2024-01-05,3\n2024-01-06,8\n2024-01-07,\n",
  );
});

it.each([
  [/other series/, "year,b\n1998,1\n1999,5\n2000,2"],
  [/lacks rows/, "year,a\n1998,1\n1999,5"],
  [/starts before/, "year,a\n1997,1\n1998,5\n1999,2"],
])("refuses the dataset of another file with %s", (message, text) => {
  expect(() => write(readText(YEARS), readText(text))).toThrow(message);
});

it("inserts and appends times with fractions of a millisecond", () => {
  const stamp = (i: number) => `2024-03-31 10:00:00.${String(130 * i).padStart(6, "0")}`;
  const fileOf = (rows: number[], cell: (i: number) => string) =>
    `time,a\n${rows.map((i) => `${stamp(i)},${cell(i)}\n`).join("")}`;
  const own = [0, 1, 2, 3, 7, 8, 9];
  const table = readText(fileOf(own, (i) => `${i}.5`));
  expect(decode(table, write(table, withAppendedRows(withAbsentRows(table), 2)))).toBe(
    fileOf([...Array(12).keys()], (i) => (own.includes(i) ? `${i}.5` : "")),
  );
});
