import { describe, expect, test } from "vitest";
import { DAY, HOUR } from "../data/calendar.ts";
import { datasetOf } from "../data/dataset.ts";
import { exportResult } from "../export/export.ts";
import { readTable } from "../io/read.ts";
import { checkTable } from "../library/check.ts";
import { suggestHolidays } from "../library/suggest-holidays.ts";
import { Random } from "../math/random.ts";
import { mean } from "../math/vector.ts";
import { learnHolidays } from "../model/holidays/learn.ts";
import { withCalendar } from "./calendar.ts";
import { Evaluator } from "./evaluator.ts";

const START = Date.UTC(2021, 0, 1);
const WEEK = [600, 1000, 1020, 1030, 1020, 1050, 800];
const dateOf = (instant) => new Date(instant).toISOString().slice(0, 10);
const rowOf = (date, step = DAY) => Math.floor((Date.parse(date) - START) / step);
const usualOn = (date) => WEEK[new Date(date).getUTCDay()];

/** Rows from 2021 to before a date, with 2% of noise. */
function shop(end, at, step = DAY) {
  const random = new Random(2);
  const instants = new Float64Array(rowOf(end, step)).map((_, row) => START + row * step);
  const values = instants.map((instant) =>
    Math.round(at(dateOf(instant), instant) * (1 + 0.02 * random.normal())),
  );
  return { name: "sales", values, decimals: 0, time: { instants, offsets: null } };
}

const germany = { holidays: "DE" };
const { days } = (await withCalendar(datasetOf([shop("2024-01-01", usualOn)]), germany)).series[0].time;
const GERMAN = new Set(days.map(({ day }) => dateOf(day * DAY)));
const lower = (date) => usualOn(date) * (GERMAN.has(date) ? 0.6 : 1);

async function edited(series, calendar, ...edits) {
  const result = await new Evaluator(datasetOf([series]), {}).evaluate({ version: 2, calendar, edits });
  return { values: result.series[0].values, band: result.report.edits[0].forecasts?.[0] };
}
const extend = (steps, mode = "likely") => ({ type: "extend", steps, mode });
const expectNear = (value, wanted, share = 0.05) => expect(Math.abs(value / wanted - 1)).toBeLessThan(share);

describe("forecasts", () => {
  test("follow holidays that move, and the bridge day after one", async () => {
    const bridges = ["2021-05-14", "2022-05-27", "2023-05-19"];
    const truth = (date) => lower(date) * (bridges.includes(date) ? 0.8 : 1);
    const { values } = await edited(shop("2023-04-01", truth), germany, extend(70));
    for (const date of ["2023-04-07", "2023-04-10", "2023-04-12", "2023-05-18", "2023-05-19"])
      expectNear(values[rowOf(date)], truth(date));
  });

  test("lend a holiday that was never seen the effect of the others", async () => {
    const { values } = await edited(shop("2021-12-01", lower), germany, extend(30));
    expectNear(values[rowOf("2021-12-25")], lower("2021-12-25"));
  });

  test.each(["likely", "sample"])(
    "are zero on a date that was always closed, without a calendar: %s",
    async (mode) => {
      const series = shop("2024-01-01", (date) => (date.endsWith("01-07") ? 0 : usualOn(date)));
      const { values, band } = await edited(series, undefined, extend(10, mode));
      expect([values[rowOf("2024-01-07")], band.low[6], band.high[6]]).toEqual([0, 0, 0]);
      expectNear(values[rowOf("2024-01-08")], 1000, 0.1);
    },
  );

  test("are zero on a date that was closed in all years but one, with a band that allows for it", async () => {
    const isShut = (date) => date.endsWith("01-07") && date !== "2023-01-07";
    const { values, band } = await edited(
      shop("2026-01-01", (date) => (isShut(date) ? 0 : usualOn(date))),
      undefined,
      extend(10),
    );
    expect(values[rowOf("2026-01-07")]).toBe(0);
    expect(band.high[6]).toBeGreaterThan(100);
  });

  test("know a holiday that was renamed", async () => {
    const events = [
      { name: "Old", dates: ["2021-10-11"], holiday: true },
      { name: "New", dates: ["2022-10-10"], holiday: true },
    ];
    const { values } = await edited(shop("2022-10-05", lower), { ...germany, events }, extend(7));
    expectNear(values[rowOf("2022-10-10")], 1000, 0.08);
  });

  test("tell an event's second day from its first", async () => {
    const [firsts, seconds] = [10, 11].map((day) =>
      ["02", "04", "06"].map((month) => `2021-${month}-${day}`),
    );
    const truth = (date) => usualOn(date) * (firsts.includes(date) ? 2 : seconds.includes(date) ? 1.3 : 1);
    const calendar = { events: [{ name: "Sale", dates: [...firsts, ...seconds] }] };
    const { values } = await edited(shop("2021-06-01", truth), calendar, extend(14));
    for (const date of [firsts[2], seconds[2]]) expectNear(values[rowOf(date)], truth(date));
  });

  test("give an event its past effect, and are not dragged by one in the last rows", async () => {
    const dates = ["2021-03-10", "2021-06-15", "2021-06-16", "2021-06-24"];
    const series = shop("2021-06-17", (date) => usualOn(date) * (dates.includes(date) ? 3 : 1));
    const { values } = await edited(series, { events: [{ name: "Sale", dates }] }, extend(10));
    for (const date of ["2021-06-17", "2021-06-22", "2021-06-23"])
      expectNear(values[rowOf(date)], usualOn(date));
    expectNear(values[rowOf("2021-06-24")], 3 * usualOn("2021-06-24"));
  });

  test("give an hourly holiday the shape of a Sunday", async () => {
    const truth = (date, instant) => {
      const peak = GERMAN.has(date) || new Date(date).getUTCDay() === 0 ? 14 : 8;
      return 200 + 1000 * Math.exp(-((((instant % DAY) / HOUR - peak) / 2) ** 2));
    };
    const { values } = await edited(shop("2021-05-23", truth, HOUR), germany, extend(72));
    for (const hour of ["24T08", "24T14", "25T08", "25T14"]) {
      const time = `2021-05-${hour}:00Z`;
      expectNear(values[rowOf(time, HOUR)], truth(time.slice(0, 10), Date.parse(time)), 0.1);
    }
  });

  test("follow an event from week to week", async () => {
    const dates = ["2021-04-04", "2022-04-17", "2023-04-09"];
    const weeks = dates.map((date) => rowOf(date, 7 * DAY));
    const series = shop(
      "2023-03-01",
      (date) => (weeks.includes(rowOf(date, 7 * DAY)) ? 1500 : 1000),
      7 * DAY,
    );
    const { values } = await edited(series, { events: [{ name: "Easter", dates }] }, extend(10));
    for (const away of [-1, 0, 1]) expectNear(values[weeks[2] + away], away ? 1000 : 1500);
  });
});

describe("draws", () => {
  const easter = { from: "2023-04-03", to: "2023-04-16" };
  const truth = (date) => (["2021-04-05", "2022-04-18", "2023-04-10"].includes(date) ? 0 : lower(date));
  const series = shop("2023-07-01", truth);

  test.each([
    ["a fill", [{ type: "remove", ...easter }, { type: "fill" }]],
    ["a new take", [{ type: "regenerate", ...easter, amount: 1 }]],
    [
      "a take that keeps its trend",
      [{ type: "regenerate", from: "2023-02", to: "2023-05", amount: 1, keep: ["trend"] }],
    ],
    ["a redraw", [{ type: "total", ...easter, value: "+1%", redraw: 1 }]],
  ])("%s keeps the holidays", async (_, edits) => {
    const { values } = await edited(series, germany, ...edits);
    expect(values[rowOf("2023-04-12")]).not.toBe(series.values[rowOf("2023-04-12")]);
    expect(values[rowOf("2023-04-10")]).toBe(0);
    for (const date of ["2023-04-07", "2023-04-12"]) expectNear(values[rowOf(date)], truth(date), 0.15);
  });

  test("a fill follows values that were scaled, and forgets a fault that was removed", async () => {
    const faulty = shop("2022-07-01", (date) => (date === "2022-04-15" ? 9000 : lower(date)));
    const day = { from: "2022-04-15", to: "2022-04-15" };
    const edits = [
      { type: "scale", by: 10 },
      { type: "remove", ...day },
      { type: "fill", mode: "likely" },
    ];
    expectNear((await edited(faulty, germany, ...edits)).values[rowOf(day.from)], 10 * lower(day.from), 0.08);
  });
});

test("no date recurs by chance, or at the top of a season", () => {
  const random = new Random(8);
  const tailed = () => 1000 * Math.exp((0.1 * random.normal()) / Math.sqrt(random.uniform()));
  const seasonal = (_, instant) => 1000 + 600 * Math.sin((2 * Math.PI * instant) / (365.25 * DAY));
  for (const end of ["2023-01-01", "2027-01-01"]) {
    for (const { values, time } of [usualOn, tailed, seasonal].map((at) => shop(end, at)))
      expect(learnHolidays(values, time)).toBeUndefined();
  }
});

/** Two years of sales, beside a column that is written from each date. */
function tableWith(heading, cell, at = lower) {
  const { values, time } = shop("2023-01-01", at);
  const lines = Array.from(
    values,
    (value, row) => `${dateOf(time.instants[row])},${value},${cell(dateOf(time.instants[row]))}`,
  );
  return readTable(new TextEncoder().encode(`date,sales,${heading}\n${lines.join("\n")}\n`));
}

async function newLines(table, calendar, steps) {
  const list = { version: 2, calendar, edits: [extend(steps)] };
  const evaluator = new Evaluator(table, {});
  const { bytes } = exportResult(
    table,
    await evaluator.datasetFor(list),
    list,
    await evaluator.evaluate(list),
    { format: "text" },
  );
  return new TextDecoder()
    .decode(bytes)
    .trim()
    .split("\n")
    .slice(-steps)
    .map((line) => line.split(","));
}

test("Check spares events, but not a fault beside one or an absurd value on one", async () => {
  const sizes = { "2021-03-10": 3, "2021-08-19": 3, "2022-02-02": 999, "2022-10-11": 3 };
  const table = tableWith(
    "note",
    () => "",
    (date) => usualOn(date) * (sizes[date] ?? 1),
  );
  const found = async (calendar) =>
    (await checkTable(table, { calendar })).findings.map(({ first }) => dateOf(START + first * DAY));
  const dates = Object.keys(sizes);
  expect(await found(undefined)).toEqual(dates);
  expect(await found({ events: [{ name: "Sale", dates: dates.slice(0, 3) }] })).toEqual(dates.slice(2));
});

describe("a column of holidays", () => {
  // The fair is the column's own, on the second Tuesday of March.
  const isOff = (date) => GERMAN.has(date) || ["2021-03-09", "2022-03-08", "2023-03-14"].includes(date);
  const sales = (date) => usualOn(date) * (isOff(date) ? 0.6 : 1);

  test.each([
    ["1", "0"],
    ["TRUE", "FALSE"],
  ])(
    "of %s and %s goes on by its country and its own dates",
    async (on, off) => {
      const cell = (date) => (isOff(date) ? on : off);
      const lines = await newLines(tableWith("holiday", cell, sales), { holidayColumn: "holiday" }, 110);
      expect(lines.map(([, , flag]) => flag)).toEqual(lines.map(([date]) => cell(date)));
      expectNear(
        mean(
          Float64Array.from(
            lines.filter(([date]) => isOff(date)),
            ([date, value]) => value / sales(date),
          ),
        ),
        1,
      );
    },
    20_000,
  );

  test("of names on midnight's row goes on so", async () => {
    const names = new Map(days.map(({ day, name }) => [`${dateOf(day * DAY)}T00:00`, name.toUpperCase()]));
    const cell = (time) => names.get(time) ?? "None";
    const times = Array.from({ length: 4 * 370 }, (_, row) =>
      new Date(START + row * 6 * HOUR).toISOString().slice(0, 16),
    );
    const text = times.map((time, row) => `${time},${100 + (row % 9)},${cell(time)}`).join("\n");
    const table = readTable(new TextEncoder().encode(`time,sales,holiday\n${text}\n`));
    const lines = await newLines(table, { holidayColumn: "holiday" }, 4 * 105);
    expect(lines.filter(([, , name]) => name !== "None").map(([time, , name]) => `${time} ${name}`)).toEqual([
      "2022-04-15T00:00 GOOD FRIDAY",
      "2022-04-18T00:00 EASTER MONDAY",
    ]);
  }, 20_000);

  test("gives each id of a long table its own", async () => {
    const cell = (store, date) => (store === "A" && GERMAN.has(date) ? "yes" : "no");
    const dates = Array.from({ length: 720 }, (_, day) => dateOf(START + day * DAY));
    const text = dates.flatMap((date, i) =>
      ["A", "B"].map((store) => `${date},${store},${100 + (i % 9)},${cell(store, date)}`),
    );
    const table = readTable(new TextEncoder().encode(`date,store,sales,holiday\n${text.join("\n")}\n`));
    const lines = await newLines(table, { holidayColumn: "holiday" }, 6);
    expect(lines.filter(([, , , flag]) => flag !== "no").map(([date, store]) => `${date} ${store}`)).toEqual([
      "2022-12-25 A",
      "2022-12-26 A",
    ]);
  }, 20_000);

  test("is refused if it is absent, or marks most days", async () => {
    const table = tableWith("holiday", () => "open");
    await expect(withCalendar(table, { holidayColumn: "holidy" })).rejects.toThrow('Did you mean "holiday"?');
    await expect(withCalendar(table, { holidayColumn: "holiday" })).rejects.toThrow("marks 730 of 730 days");
  });

  test("working days follow a country's holidays", async () => {
    const cell = (date) => `${Number(!GERMAN.has(date) && new Date(date).getUTCDay() % 6 > 0)}`;
    const lines = await newLines(tableWith("workingday", cell), germany, 110);
    expect(lines.map(([, , flag]) => flag)).toEqual(lines.map(([date]) => cell(date)));
  });
});

test("the country is suggested by the values, with a column that agrees, or else none is", async () => {
  expect(await suggestHolidays(tableWith("shut", (date) => (GERMAN.has(date) ? "x" : "")))).toEqual({
    place: { holidays: "DE", name: "Germany", by: "values" },
    columns: ["shut"],
  });
  expect(await suggestHolidays(tableWith("note", () => "", usualOn))).toEqual({ place: null, columns: [] });
}, 20_000);
