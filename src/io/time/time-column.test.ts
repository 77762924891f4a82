import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { inspectTable } from "../inspect.ts";
import { readTable } from "../read.ts";
import type { ReadOptions } from "../table.ts";

/** A table from its heading and time cells, joined by bars, with a column of values beside them. */
function inspect(cells: string, options?: ReadOptions) {
  const lines = cells.split("|").map((cell, row) => `${cell};${row === 0 ? "load" : (row * 7) % 5}`);
  return inspectTable(readTable(Buffer.from(lines.join("\n")), options));
}

// Far from UTC, so that any use of the machine's clock shows.
beforeAll(() => void vi.stubEnv("TZ", "Pacific/Auckland"));
afterAll(() => void vi.unstubAllEnvs());

describe("times", () => {
  it.each([
    ["2024/3/31", "2024-03-31T00:00:00"],
    ["31.03.24 14.30", "2024-03-31T14:30:00"],
    ["3/31/2024 12:05 AM", "2024-03-31T00:05:00"],
    ["March 31st, 2024 1 pm", "2024-03-31T13:00:00"],
    ["31 März 2024", "2024-03-31T00:00:00"],
    ["mar. 2 janv. 2024", "2024-01-02T00:00:00"],
    ["miércoles, 3 de enero de 2024", "2024-01-03T00:00:00"],
    ["Mar 2 2024", "2024-03-02T00:00:00"],
    ["2024. 1. 13. 오후 3:00", "2024-01-13T15:00:00"],
    ["1 мая 2024", "2024-05-01T00:00:00"],
    ["31MAR2024:10:00:00", "2024-03-31T10:00:00"],
    ["２０２４年3月31日", "2024-03-31T00:00:00"],
    ["Sun, 31 Mar 2024 10:00:00 GMT", "2024-03-31T10:00:00+00:00"],
    ["2024-03-31t10:00:00.25z", "2024-03-31T10:00:00.250+00:00"],
    ["20240331T1030+0530", "2024-03-31T10:30:00+05:30"],
    ["2024-03-31T10-05", "2024-03-31T10:00:00-05:00"],
    ["2024-03-31_10-05-30", "2024-03-31T10:05:30"],
    ["2024-03-31-05:00", "2024-03-31T00:00:00-05:00"],
    ["2024-03-31 24:00", "2024-04-01T00:00:00"],
    ["2024-03-31 10:00 - 2024-03-31 11:00", "2024-03-31T10:00:00"],
    ["2020-W53", "2020-12-28T00:00:00"],
    ["2024M03", "2024-03-01T00:00:00"],
    ["Mar-99", "1999-03-01T00:00:00"],
    ["Q2'24", "2024-04-01T00:00:00"],
    ["2. Quartal 2024", "2024-04-01T00:00:00"],
    ["20240331", "2024-03-31T00:00:00"],
    ["1711879200", "2024-03-31T10:00:00+00:00"],
    ["1711879200123000000", "2024-03-31T10:00:00.123+00:00"],
    ["45382.5", "2024-03-31T12:00:00"],
  ])("reads %s", (cell, time) => {
    expect(inspect(`date|${cell}`).first).toBe(time);
  });

  it.each([
    ["date|01/02/2024|13/02/2024", "2024-02-13T00:00"],
    ["date|11/1/2023|12/1/2023|1/1/2024|2/1/2024|3/1/2024", "2024-03-01T00:00"],
    ["date|24/01/01|24/01/02|24/01/03|24/01/04", "2024-01-04T00:00"],
    ["date|01-01-20|01-01-21|01-01-22|01-01-23", "2023-01-01T00:00"],
    ["month|Nov-49|Dec-49|Jan-50", "1950-01-01T00:00"],
    ["year|2009-10|2010-11|2011-12|2012-13", "2012-01-01T00:00"],
    ["period|2024-11|2024-12|2024-13|2024-14", "2024-04-01T00:00"],
    ["date|2024.9|2024.10|2024.11", "2024-11-01T00:00"],
    ["date|2024.1|2024.2|2024.3|2024.4", "2024-10-01T00:00"],
    ["date|01.2024|02.2024", "2024-02-01T00:00"],
    ["time|1949|1949.083|1949.167", "1949-03-01T00:00"],
    ["year;month;day;hour|2024;3;31;0|2024;3;31;1", "2024-03-31T01:00"],
    ["time|23:00|23:30|00:15", "1970-01-02T00:15"],
    ["time|14:30|14:15|14:00", "1970-01-01T14:30"],
    ["|0 days 12:00:00|2 days 06:00:00", "1970-01-03T06:00"],
    ["date|30-Dec|31-Dec|1-Jan|2-Jan", "1971-01-02T00:00"],
    ["date|Feb 27|Feb 28|Feb 29|Mar 1", "1972-03-01T00:00"],
    ["date|31012024|1022024", "2024-02-01T00:00"],
    ["date|01312024|02012024", "2024-02-01T00:00"],
    ["date;time|20240102;093000|20240102;100500", "2024-01-02T10:05"],
    ["date;time|2024-01-01;23:30|2024-01-01;23:45|2024-01-01;00:00", "2024-01-02T00:00"],
    ["date;hour|2024-10-27;1|2024-10-27;2|2024-10-27;25", "2024-10-28T00:00"],
    ["date;time;half|2024-01-01;12:30;AM|2024-01-01;11:30;AM|2024-01-01;1:30;PM", "2024-01-01T13:30"],
    ["date;hour;half|2024-01-01;12;am|2024-01-01;11;am|2024-01-01;1;pm", "2024-01-01T13:00"],
    ["date;Settlement Period|2024-01-01;47|2024-01-01;48|2024-01-02;1|2024-01-02;2", "2024-01-02T00:30"],
    ["date|2022 [YR2022]|2023 [YR2023]", "2023-01-01T00:00"],
    ["Year;Period|2023;M12|2024;M01|2024;M02", "2024-02-01T00:00"],
    ["year;month|2023;Dec|2024;Jan|;Feb", "2024-02-01T00:00"],
    ["date;time|2024-03-31;10:00|2024-03-31;10:15", "2024-03-31T10:15"],
  ])("judges %s as a whole", (cells, last) => {
    const found = inspect(cells);
    expect(found.last).toBe(`${last}:00`);
    expect(found.rows).toBe(cells.split("|").length - 1);
    expect(Object.keys(found.columns)).toEqual(["load"]);
  });

  it.each([
    "Time (s)|2000|2010|2020",
    "time_ms|20000|20010|20020",
    "response_time|1200|1500",
    "pressure|1013.1|1013.2|1013.3|1013.4",
    "date|Jan-21|Jan-22|Jan-23|Feb-21|Feb-22|Feb-23",
    "time|08:00|08:05|07:55",
    "time|12:00|12:30|01:00",
    "pace|05:10|05:20|05:30",
    "serial|13012024|14012024|15012024",
  ])("finds no dates in %s", (cells) => {
    expect(inspect(cells).first).toBeNull();
  });

  it("leaves out a year's average that is listed as its thirteenth month", () => {
    const found = inspect("Year;Period|2023;M11|2023;M12|2023;M13|2024;M01");
    expect([found.rows, found.warnings]).toEqual([3, [expect.stringContaining('"2023 M13"')]]);
  });

  it("does not take days without a year for negative numbers", () => {
    expect(Object.keys(inspect("date|1-Jan|2-Jan|3-Jan").columns)).toEqual(["load"]);
  });

  it("says what it assumed for a time that lacks its date or year", () => {
    expect(inspect("time|10:00|10:30").warnings.join()).toMatch(/has no dates/);
    expect(inspect("date|1-Jan|2-Jan|3-Jan").warnings.join()).toMatch(/has no years/);
  });

  it("asks about packed dates that read both ways", () => {
    expect(() => inspect("date|01022024|01032024")).toThrow(expect.objectContaining({ option: "dates" }));
    expect(inspect("date|01022024|01032024", { dates: "dmy" }).last).toBe("2024-03-01T00:00:00");
  });

  it("asks where days and months fit equally well", () => {
    const cells = "date|01/01/2024|01/02/2024|01/03/2024|01/04/2024";
    expect(() => inspect(cells)).toThrow(expect.objectContaining({ option: "dates" }));
  });

  it("refuses an order that the file contradicts", () => {
    expect(() => inspect("date|13/01/2024|14/01/2024", { dates: "mdy" })).toThrow(/line 2 cannot be/);
    expect(() => inspect("date|13/01/2024|14/01/2024|01/15/2024")).toThrow(/line 4 is month first/);
  });

  it("takes the time from the column asked for", () => {
    const cells = "ordered;shipped|2024-01-01;2024-02-01|2024-01-02;2024-02-05";
    expect(inspect(cells).warnings.join()).toMatch(/also dates in "shipped"/);
    expect(inspect(cells, { time: "shipped" }).last).toBe("2024-02-05T00:00:00");
    expect(() => inspect(cells, { time: "shiped" })).toThrow(/Did you mean "shipped"/);
    expect(inspect("Time (ms)|2000|2250", { time: "Time (ms)" }).last).toBe("1970-01-01T00:00:02.250");
  });
});
