import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { DAY, HOUR } from "../../data/calendar.ts";
import { withAbsentRows, withAppendedRows } from "../../data/new-rows.ts";
import { periodRows } from "../../data/periods.ts";
import { positionOf, rowAt, spanBetween } from "../../data/positions.ts";
import { spanName } from "../../data/span-name.ts";
import { RowCalendar } from "../../notes/dates/row-calendar.ts";
import { inspectTable } from "../inspect.ts";
import { readTable } from "../read.ts";
import { addRows } from "../write/add-rows.ts";
import { writeWorkbook } from "../xlsx/write/write.ts";

const report = (name, options?) => readTable(readFileSync(`fixtures/${name}`), options);
const count = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const two = (number) => String(number).padStart(2, "0");
const iso = (time) => new Date(time).toISOString();

/** A table from its heading and time cells, joined by bars, with a column of values beside them. */
function table(cells, options?) {
  const lines = cells.split("|").map((cell, row) => `${cell};${row === 0 ? "load" : (row * 7) % 5}`);
  return readTable(Buffer.from(lines.join("\n")), options);
}

/** The lines that the file gains, without their empty cells. */
function added(old, grown) {
  const linesOf = ({ layout }) => Buffer.from(layout.bytes).toString().split(/\r?\n/);
  const had = new Set(linesOf(old));
  const lines = linesOf(addRows(old, grown)).filter((line) => !had.has(line));
  return lines.map((line) => line.replace(/[;,]+$/, "")).join("|");
}
const appended = (old, rows) => added(old, withAppendedRows(old, rows));
const inserted = (old) => added(old, withAbsentRows(old));
const rowsOf = ({ series }, position) => Object.values(spanBetween(series[0], position, position));

describe("stamps that close their interval", () => {
  const hours = (spell, days = [13, 14]) =>
    days.flatMap((d) => count(1, 24).map((h) => spell(d, h))).join("|");
  const instant = (d, h) => iso(Date.UTC(2024, 2, d, h)).slice(0, 16);

  it.each([
    ["Date;Time", (d, h) => `2024-03-${d};${two(h)}:00`, "2024-03-15;01:00", "2024-03-15;24:00"],
    ["Datum;Stunde", (d, h) => `${d}.03.2024;${h}`, "15.03.2024;1", "15.03.2024;24"],
    ["Hour Ending", (d, h) => `03/${d}/2024 ${two(h)}:00`, "03/15/2024 01:00", "03/15/2024 24:00"],
    ["date", (d, h) => `202403${d}${two(h)}`, "2024031501", "2024031524"],
    ["Year;Month;Day;HE", (d, h) => `2024;3;${d};${h}`, "2024;3;15;1", "2024;3;15;24"],
    ["Date;Time", (d, h) => `2024-03-${d};${two(h % 24)}:00`, "2024-03-15;01:00", "2024-03-15;00:00"],
    ["OPR_DT;OPR_HR", (d, h) => `2024-03-${d};${h}`, "2024-03-15;1", "2024-03-15;24"],
    ["Date;Hour", (d, h) => `2024-03-${d};HE${two(h)}`, "2024-03-15;HE01", "2024-03-15;HE24"],
    ["Date", (d, h) => `03/${d}/2024 ${two(h)}`, "03/15/2024 01", "03/15/2024 24"],
    ["interval_end", instant, "2024-03-15T01:00", "2024-03-16T00:00"],
    ["SETTLEMENTDATE", instant, "2024-03-15T01:00", "2024-03-16T00:00"],
    ["Datum bis", instant, "2024-03-15T01:00", "2024-03-16T00:00"],
  ])("under %s give a day its own rows, and new rows their spelling", (heading, spell, first, last) => {
    const found = table(`${heading}|${hours(spell)}`);
    expect([rowsOf(found, "2024-03-13"), rowsOf(found, "2024-03-14")]).toEqual([
      [0, 23],
      [24, 47],
    ]);
    expect(found.summary).toContain("stamped at their end");
    const lines = appended(found, 24).split("|");
    expect([lines[0], lines[23]]).toEqual([first, last]);
  });

  it.each([
    `time|${hours((d, h) => instant(d, h - 1))}`,
    `weekend time|${hours((d, h) => instant(d, h - 1))}`,
    `Start;End|${hours((d, h) => `${instant(d, h - 1)};${instant(d, h)}`)}`,
    `Date;Time|${hours((d, h) => `2024-03-${d};${two(h - 1)}:00-${two(h)}:00`)}`,
    "period end|2024-01-31|2024-02-29|2024-03-31",
    "id;time|a;2024-03-01 00:00|a;2024-03-01 23:00|b;2024-03-01 00:00|b;2024-03-01 23:00|c;2024-03-01 12:00",
  ])("are not those of %s", (cells) => {
    expect(table(cells).reading.stamps).toBeUndefined();
  });

  it("are only suggested where the days are not whole", () => {
    const { reading, warnings } = table(`time|${hours(instant).replace("2024-03-13T05:00|", "")}`);
    expect([reading.stamps, warnings]).toEqual([undefined, [expect.stringContaining("--stamps end")]]);
    expect(table(`time|${hours(instant)}`, { edition: 1 }).reading.stamps).toBeUndefined();
  });

  it.each([
    ["OPR_DT;OPR_HR", 1],
    ["Date;Hour", 1],
    ["Date;Settlement Period", 2],
  ])("under %s keep a 25th hour in its own date", (heading, perHour) => {
    const day = (date, length) => count(1, length * perHour).map((n) => `2024-11-0${date};${n}`);
    const cells = [heading, ...day(3, 25), ...day(4, 24)].join("|");
    expect(rowsOf(table(cells), "2024-11-03")).toEqual([0, 25 * perHour - 1]);
    expect(table(cells, { edition: 1 }).series[0].time).not.toEqual(table(cells).series[0].time);
  });

  it.each(["", "HE "])("keep the 25th of the columns %s1 to 25 in its own date", (stem) => {
    const lines = [
      `Date,${count(1, 25).map((n) => stem + n)}`,
      `2024-11-02,${count(1, 24)},`,
      `2024-11-03,${count(1, 25)}`,
      `2024-11-04,${count(1, 24)},`,
    ];
    const found = readTable(Buffer.from(lines.join("\n")));
    expect([found.rows, rowsOf(found, "2024-11-03")]).toEqual([73, [24, 48]]);
  });

  it("go on after a 25th hour", () => {
    const found = table(["Date;Hour", ...count(1, 25).map((n) => `2024-11-03;${n}`)].join("|"));
    expect(appended(found, 2)).toBe("2024-11-04;1|2024-11-04;2");
  });

  it("close the day in any order of days and meters", () => {
    const spell = (id) => (d, h) => `${id};2024-03-${d};${two(h % 24)}:00`;
    const newestDayFirst = `meter;date;time|${hours(spell("a"), [14, 13])}|${hours(spell("b"), [14, 13])}`;
    const reversed = `meter;date;time|${hours(spell("a")).split("|").reverse().join("|")}`;
    for (const cells of [newestDayFirst, reversed])
      expect(inspectTable(table(cells))).toMatchObject({
        first: "2024-03-13T01:00:00",
        last: "2024-03-15T00:00:00",
      });
  });

  it("hold for periods, names, notes and exact times", () => {
    const found = report("reports/hour_ending_2400.csv");
    const [series] = found.series;
    const day = { first: 96, last: 119 };
    expect(periodRows(series.time, 119, "day")).toEqual(day);
    expect(spanName(series, day)).toBe("5 Mar 2024");
    const [calendar, start] = [RowCalendar.of(series), Date.UTC(2024, 2, 5)];
    expect(calendar.rowsIn({ start, end: start + DAY })).toEqual(day);
    expect(calendar.rowsIn({ start: start + HOUR, end: start + 3 * HOUR })).toEqual({ first: 97, last: 98 });
    expect(["2024-03-05T24:00", positionOf(series, 119)].map((at) => rowAt(series, at))).toEqual([119, 119]);
    expect(rowsOf(report("reports/day_rows_48_clock.csv"), "2024-03-05")).toEqual([192, 239]);
  });

  it("follow the option, and stay as they were in the first edition", () => {
    for (const options of [{ stamps: "start" }, { edition: 1 }])
      expect(rowsOf(report("reports/hour_ending_2400.csv", options), "2024-03-05")).toEqual([95, 118]);
    expect(rowsOf(table(`time|${hours(instant)}`, { stamps: "end" }), "2024-03-14")).toEqual([24, 47]);
  });
});

describe("compact and yearless stamps", () => {
  it.each([
    ["time|20240112:2210|20240112:2310", "2024-01-12T22:10:00", "20240113:0010"],
    ["x|20240112-2300|20240112-2330", "2024-01-12T23:00:00", "20240113-0000"],
    ["MESS_DATUM|2024011222:10|2024011223:10", "2024-01-12T22:10:00", "2024011300:10"],
    ["valid|202401122200Z|202401122300Z", "2024-01-12T22:00:00+00:00", "202401130000Z"],
    ["ts|2024-01-12-22.10.30|2024-01-12-23.10.30", "2024-01-12T22:10:30", "2024-01-13-00.10.30"],
    ["date|2023364|2023365", "2023-12-30T00:00:00", "2024001"],
    ["Date/Time| 01/31  23:00:00| 01/31  24:00:00", "1970-01-31T23:00:00", " 02/01  01:00:00"],
    ["Zeit|30.01. 23:00|31.01. 23:00", "1970-01-30T23:00:00", "01.02. 23:00"],
    ["time|Jan 31 22:00|Jan 31 23:00", "1970-01-31T22:00:00", "Feb 01 00:00"],
    ["date|12-30|12-31|01-01", "1970-12-30T00:00:00", "01-02"],
    ["date;time|01/01;23:00|02/01;00:00|02/01;01:00", "1970-01-01T23:00:00", "02/01;02:00"],
    ["Month;Day;Hour|1;31;22|1;31;23|2;1;0", "1970-01-31T22:00:00", "2;1;1"],
  ])("reads and continues %s", (cells, first, next) => {
    expect([inspectTable(table(cells)).first, appended(table(cells), 1)]).toEqual([first, next]);
  });

  it.each([
    "date|01/24|02/24|03/24|04/24",
    "time|10.5|10.6|10.7",
    "score|2-1|2-2|2-3",
    "order|2023101|2023102",
  ])("finds none in %s", (cells) => expect(table(cells).series[0].time).toBeNull());

  it.each(["time,n|01/31 01:00:00,21|01/31 02:00:00,22", "time,n|01/31/2024 01,5.5|01/31/2024 02,6.5"])(
    "does not split %s at its spaces",
    (text) =>
      expect(readTable(Buffer.from(text.replaceAll("|", "\n"))).summary).toMatch(/comma-separated.*1 hour/),
  );

  it("asks where one day could be two", () => {
    expect(() => table("time|01/02 01:00|01/02 02:00")).toThrow(expect.objectContaining({ option: "dates" }));
    expect(inspectTable(table("time|01/02 01:00|01/02 02:00", { dates: "dmy" })).first).toMatch(
      /^1970-02-01/,
    );
  });

  it("reads a simulation's output", () => {
    const found = inspectTable(report("reports/eplusout.csv"));
    expect(found).toMatchObject({ rows: 72, first: "1970-01-01T01:00:00", last: "1970-01-04T00:00:00" });
  });
});

describe("a typical year", () => {
  const YEARS = [1996, 1988, 2003, 1991, 1991, 2005, 1987, 1999, 2001, 1990, 2004, 1995];
  const days = count(0, 364).map((day) => {
    const date = new Date(Date.UTC(2023, 0, 1 + day));
    return YEARS[date.getUTCMonth()] + iso(date).slice(4, 10);
  });

  it("runs in the file's order, and its rows go by either year", () => {
    const found = report("reports/tmy3.csv");
    expect([...found.layout.series[0].rows]).toEqual(count(0, 95));
    expect(["1999-02-01", "1987-02-01"].map((day) => rowsOf(found, day))).toEqual([
      [48, 71],
      [48, 71],
    ]);
    expect(appended(found, 1)).toMatch(/^02\/03\/1987,01:00/);
    expect(report("reports/tmy3.csv", { years: "actual" }).layout.series[0].rows[0]).toBe(48);
  });

  it("is not a year for each of several ids", () => {
    const rows = [..."abcde"].flatMap((id) => days.map((day) => `${id};2023${day.slice(4)}`));
    for (const from of [0, 200]) expect(table(`id;date|${rows.slice(from).join("|")}`).warnings).toEqual([]);
  });

  it("has no gap at a leap day, and gives new rows their month's year", () => {
    for (const order of [days, days.toReversed()]) {
      const found = table(`date|${order.filter((day) => day !== "1987-07-04").join("|")}`);
      expect(inspectTable(found)).toMatchObject({
        first: "1995-01-01T00:00:00",
        last: "1995-12-31T00:00:00",
      });
      expect([inserted(found), appended(found, 1)]).toEqual(["1987-07-04", "1997-01-01"]);
    }
  });

  it.each([
    "date|2020-01-30|2020-01-31|2021-01-30|2021-01-31",
    "date|2020-01-01|2020-01-02|2021-02-10|2021-02-11",
    "date|2020-01-29|2002-01-30|2020-01-31|2020-02-01",
    "date|2020-01-31|2021-02-01|2021-12-31|2022-03-01|2022-06-01|2022-01-15",
  ])("is not %s", (cells) => expect(table(cells).reading.years).toBeUndefined());
});

describe("numbered periods", () => {
  it.each([
    ["Period|2022-P11|2022-P12", "2022-11-01", "2023-P01|2023-P02"],
    ["Period|P11 2024|P12 2024", "2024-11-01", "P01 2025|P02 2025"],
    ["Fiscal year/period|2024/011|2024/012", "2024-11-01", "2025/001|2025/002"],
    ["Periode|011.2024|012.2024", "2024-11-01", "001.2025|002.2025"],
    ["x|FY24 P8|FY24 P9", "2024-08-01", "FY24 P10|FY24 P11"],
    ["Fiscal Year;Period|2024;11|2024;12", "2024-11-01", "2025;1|2025;2"],
    ["FY;Quarter|FY23;Q3|FY23;Q4", "2023-07-01", "FY24;Q1|FY24;Q2"],
    ["Quarter|FY23 Q3|FY23 Q4", "2023-07-01", "FY24 Q1|FY24 Q2"],
    ["Quarter|Q4 FY23|Q3 FY23", "2023-07-01", "Q2 FY24|Q1 FY24"],
    ["Quarter|3QFY23|4QFY23", "2023-07-01", "1QFY24|2QFY24"],
    ["Quarter|Q3 2023/24|Q4 2023/24", "2023-07-01", "Q1 2024/25|Q2 2024/25"],
    ["Year|FY22|FY23", "2022-01-01", "FY24|FY25"],
    ["Period|2023-P12|2023-P13|2024-P01", "2023-11-05", "2024-P02|2024-P03"],
  ])("reads and continues %s, saying what it assumed", (cells, first, next) => {
    const found = table(cells);
    expect([inspectTable(found).first.slice(0, 10), appended(found, 2)]).toEqual([first, next]);
    expect(found.warnings).toEqual([expect.stringContaining("start in January")]);
  });

  it("start in the month that is given, and keep their own names", () => {
    const found = table("Quarter|FY23 Q3|FY23 Q4|FY24 Q1|FY24 Q2", { yearStart: 10 });
    expect([inspectTable(found).first, appended(found, 1)]).toEqual(["2023-04-01T00:00:00", "FY24 Q3"]);
    expect([rowsOf(found, "2024-Q1"), rowsOf(found, "2023")]).toEqual([
      [2, 2],
      [0, 1],
    ]);
    expect(periodRows(found.series[0].time, 0, "year", 1)).toEqual({ first: 2, last: 3 });
    const spans = table("Quarter|Q3 2023/24|Q4 2023/24", { yearStart: 4 });
    expect([inspectTable(spans).first, appended(spans, 1)]).toEqual(["2023-10-01T00:00:00", "Q1 2024/25"]);
  });

  it("leave out a ledger's adjustment periods", () => {
    const found = table(
      `Period|${count(1, 16)
        .map((n) => `2023/0${two(n)}`)
        .join("|")}|2024/001`,
    );
    expect([found.rows, found.warnings[0]]).toEqual([13, expect.stringContaining("4 rows of adjustment")]);
  });

  it.each([
    ["Calendar Year/Week|51.2023|52.2023", "2023-12-18", "01.2024|02.2024"],
    ["KW|2023.51|2023.52", "2023-12-18", "2024.01|2024.02"],
    ["x|W51 2020|W52 2020", "2020-12-14", "W53 2020|W01 2021"],
    ["YearWeek|202351|202352", "2023-12-18", "202401|202402"],
    ["Week|23W51|23W52", "2023-12-18", "24W01|24W02"],
    ["Year;Week|2025;52|2025;53|2026;1", "2025-12-21", "2026;2|2026;3"],
    ["week|202152|202153|202201", "2021-12-24", "202202|202203"],
    ["week|2021-52|2022-00|2022-01", "2021-12-26", "2022-02|2022-03"],
    ["Year;Week|2000;53|2000;54|2001;1", "2000-12-24", "2001;2|2001;3"],
  ])("reads and continues the weeks %s", (cells, first, next) => {
    const found = table(cells);
    expect([inspectTable(found).first.slice(0, 10), appended(found, 2)]).toEqual([first, next]);
  });

  it("give each week of another calendar its own row and name", () => {
    const epidemic = report("faults/week_53.csv");
    expect(["2025-W53", "2026-W01", "2025"].map((at) => rowsOf(epidemic, at))).toEqual([
      [104, 104],
      [105, 105],
      [52, 104],
    ]);
    expect([inserted(epidemic), epidemic.warnings]).toEqual(["", [expect.stringContaining("from Sunday")]]);
    const cut = report("reports/week53_non_iso.csv");
    expect(inspectTable(cut).columns.orders).toMatchObject({ count: 106, sum: 52077 });
    expect([rowsOf(cut, "2021-W53"), inserted(cut), appended(cut, 1)]).toEqual([[52, 52], "", "2023-W01"]);
    expect(periodRows(cut.series[0].time, 51, "week", 2)).toEqual({ first: 53, last: 53 });
  });

  it.each(["oil|10W30|10W31|15W40", "part|P1-2023|P7-2023|P4-2021", "price|14.2023|31.2019|22.2001|40.2011"])(
    "are not %s",
    (cells) => expect(table(cells).series[0].time).toBeNull(),
  );

  it("keep rows without values, and run across the page", () => {
    const read = (text) => readTable(Buffer.from(text.replaceAll("|", "\n")));
    const down = read("Period,Sales|2024-P01,|2024-P02,5|2024-P03,|2024-P04,7|2024-P05,");
    expect([...down.series[0].values]).toEqual([NaN, 5, NaN, 7, NaN]);
    const weeks = read("Material;36.2023;37.2023;38.2023;39.2023|M-1;5;7;6;8|M-2;2;4;3;1");
    expect(inspectTable(weeks)).toMatchObject({
      first: "2023-09-04T00:00:00",
      columns: { "M-1": { sum: 26 } },
    });
    const across = read("Account,2024-P01,2024-P02,2024-P03,2024-P04|Sales,5,7,6,8|Cost,2,4,3,1");
    expect(inspectTable(across)).toMatchObject({
      last: "2024-04-01T00:00:00",
      columns: { Sales: { sum: 26 } },
    });
  });

  it("give way to dates beside them", () => {
    expect(table("Period;Date|2024-P01;2024-01-28|2024-P02;2024-02-25").reading.time).toBe("Date");
  });
});

describe("years of 52 and 53 weeks", () => {
  const after = (day, weeks) => iso(Date.parse(day) + 7 * weeks * DAY).slice(0, 10);
  const dates = (day, weeks) =>
    weeks.length > 0 ? [day, ...dates(after(day, weeks[0]), weeks.slice(1))] : [day];
  const year = (...quarter) => [quarter, quarter, quarter, quarter].flat();

  it("continue a 4-4-5 calendar", () => {
    const next = "2023-12-31|2024-01-28|2024-02-25|2024-03-31|2024-04-28|2024-05-26";
    expect(appended(report("reports/fiscal_445.csv"), 6)).toBe(next);
  });

  it.each([
    ["4-5-4 starts", dates("2022-01-30", [...year(4, 5, 4), ...year(4, 5, 4).with(11, 5), 4, 5])],
    ["4-5-4 ends", dates("2022-02-26", [...year(4, 5, 4), ...year(4, 5, 4).with(11, 5), 4, 5].slice(1))],
    ["5-4-4 starts", dates("2019-12-30", [...year(5, 4, 4).with(11, 5), 5, 4])],
  ])("find the 53rd week of %s ahead, and absent periods", (_, all) => {
    const known = all.slice(0, -4);
    const found = table(`date|${known.toSpliced(4, 1).join("|")}`);
    expect([inserted(found), appended(found, 4)]).toEqual([all[4], all.slice(-4).join("|")]);
  });

  it.each([
    "date|2024-01-19|2024-02-16|2024-03-15|2024-04-19|2024-05-17|2024-06-21",
    `date|${dates("2024-01-07", [4, 4, 4, 4, 4, 4]).join("|")}`,
  ])("are not %s", (cells) => expect(table(cells).reading.yearStart).toBeUndefined());
});

describe("years, quarters and months in one column", () => {
  it("give the months alone", () => {
    const found = inspectTable(report("reports/ons_series.csv"));
    expect(found.columns).toMatchObject({ "TEST INDEX 2015=100": { count: 60, sum: 6530.9 } });
    expect(found.warnings).toEqual([expect.stringContaining("20 quarters and 5 years")]);
  });

  it.each([
    ["Period|2023|2023 Q4|2023 OCT|2023 NOV|2023 DEC|2024 Q1|2024 JAN", 4, "2024-01-01"],
    ["TIME_PERIOD|2023-10|2023-11|2023-12|2023-Q4|2023", 3, "2023-12-01"],
    ["Period|2022|2023|2023Q1|2023Q2|2023Q3", 3, "2023-07-01"],
    ["Row Labels|2023|Qtr4|Nov|Dec|2024|Qtr1|Jan", 3, "2024-01-01"],
  ])("give the finest of %s", (cells, rows, last) => {
    expect(inspectTable(table(cells))).toMatchObject({ rows, last: `${last}T00:00:00` });
  });

  it("keep their title above many years, but a true header comes first", () => {
    const rows = [...count(2000, 2023), ...count(1, 12).map((month) => `2023 M${two(month)}`)].map(
      (one) => `${one},${one.length ?? 7.5}`,
    );
    const namesUnder = (line) =>
      readTable(Buffer.from(["Title,Output", line, ...rows].join("\n"))).series.map(({ name }) => name);
    expect(["Release date,17-01-2024", "Period,Index"].map(namesUnder)).toEqual([["Output"], ["Index"]]);
  });

  it("all stay where each id has its own", () => {
    const ids = [
      "gdp;2023-Q1",
      "gdp;2023-Q2",
      "gdp;2023-Q3",
      "cpi;2023-01",
      "cpi;2023-02",
      "cpi;2023-03",
      "cpi;2023-04",
    ];
    expect(table(`series;period|${ids.join("|")}`).rows).toBe(7);
  });
});

it("names the clock change where local times skip an hour", () => {
  expect(report("reports/dst_local_naive.csv").warnings).toEqual([
    expect.stringMatching(/02:00 on 31 March 2024.*clock change/),
  ]);
  expect(table("time|2024-03-24 00:00|2024-03-24 01:00|2024-03-24 03:00").warnings).toEqual([]);
});

it.each(["hour_ending_2400.csv", "periods_p01.csv", "tmy3.csv"])(
  "a new workbook keeps the calendar of %s",
  (name) => {
    const found = report(`reports/${name}`);
    expect(readTable(writeWorkbook(found, found).bytes).series[0].time).toEqual(found.series[0].time);
  },
);

describe("years that start with the first month or week listed", () => {
  const MONTHS = "Jul Aug Sep Oct Nov Dec Jan Feb Mar Apr May Jun".split(" ");
  const cross = (years, parts) => years.flatMap((year) => parts.map((part) => `${year};${part}`));
  const fiscal = cross(["FY2022", "FY2023"], MONTHS);
  const ends = (found) =>
    [inspectTable(found).first, inspectTable(found).last].map((time) => time.slice(0, 10));

  it.each([
    ["Fiscal Year;Month", fiscal, "2021-07-01", "2023-06-01", "FY2024;Jul"],
    ["Fiscal Year;Month", fiscal.toReversed(), "2021-07-01", "2023-06-01", "FY2024;Jul"],
    ["Fiscal Year;Month", fiscal.slice(3, 14), "2021-10-01", "2022-08-01", "FY2023;Sep"],
    [
      "FY;Month",
      cross([2022, 2023], [...count(10, 12), ...count(1, 9)]),
      "2021-10-01",
      "2023-09-01",
      "2024;10",
    ],
    [
      "Season;Week",
      cross(["2021-22", "2022-23"], [...count(40, 52), ...count(1, 39)]),
      "2021-10-04",
      "2023-09-25",
      "2023-24;40",
    ],
  ])("are read and continued under %s", (heading, cells, first, last, next) => {
    const found = table([heading, ...cells].join("|"));
    expect([found.series.length, ...ends(found), appended(found, 1)]).toEqual([1, first, last, next]);
  });

  it("are read across the page, where plain years that stop short of New Year stay the calendar's", () => {
    const wide = (years, months) =>
      readTable(
        Buffer.from(
          [`Year,${months}`, ...years.map((year) => `${year},${count(1, months.length)}`)].join("\n"),
        ),
      );
    expect(ends(wide(["2021/22", "2022/23"], MONTHS))).toEqual(["2021-07-01", "2023-06-01"]);
    expect(ends(wide([2021, 2022], MONTHS.slice(0, 4)))).toEqual(["2021-07-01", "2022-10-01"]);
    expect(ends(wide([2021, 2022], MONTHS.toSorted()))).toEqual(["2021-01-01", "2022-12-01"]);
  });
});

it("reads the period codes of Statistics Netherlands, and warns of labels that it cannot read", () => {
  const mixed = table("Perioden|2021MM01|2021MM02|2021MM03|2021KW01|2021MM04|2021JJ00");
  expect([mixed.rows, rowsOf(mixed, "2021-04"), appended(mixed, 1)]).toEqual([4, [3, 3], "2021MM05"]);
  expect(rowsOf(table("Perioden|2021KW03|2021KW04|2022KW01"), "2021-Q4")).toEqual([1, 1]);
  expect(table("Code|2021XX01|2021XX02|2022XX01").warnings).toEqual([
    expect.stringContaining("holds no full dates"),
  ]);
});

it("gives new rows of a 4-4-5 calendar their fiscal labels", () => {
  const days = "02-26 03-26 04-30 05-28 06-25 07-30 08-27 09-24 10-29 11-26 12-24".split(" ");
  const found = table(
    ["Period End;Label", ...days.map((day, i) => `2022-${day};FY22-P${two(i + 1)}`)].join("|"),
  );
  expect(appended(found, 2)).toBe("2023-01-28;FY22-P12|2023-02-25;FY23-P01");
});
