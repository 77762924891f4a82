import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DAY, HOUR } from "../src/data/calendar.ts";
import type { CalendarSettings } from "../src/data/calendars/settings.ts";
import { datasetOf } from "../src/data/dataset.ts";
import { type Series, type TimeAxis, wallClock } from "../src/data/series.ts";
import type { Edit } from "../src/edits/registry.ts";
import { withCalendar } from "../src/evaluate/calendar.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { readTable } from "../src/io/read.ts";
import { Random } from "../src/math/random.ts";
import { lowerBound, rowsWhere, sum } from "../src/math/vector.ts";
import type { Networks } from "../src/model/networks/networks.ts";
import { hasPython, runPython } from "./python.ts";
import type { Scores } from "./scores.ts";
import { pickRows } from "./suite.ts";

const HORIZON = 28 * DAY;

const FILES: [file: string, column: string, calendar: CalendarSettings][] = [
  ["bench/pharmacy_sales_daily", "N02BE", { holidays: "RS" }],
  ["bench/bike_day", "registered", { holidays: "US-DC" }],
  ["bench/bike_day", "cnt", { holidays: "US-DC" }],
  ["bench/metro_traffic", "traffic_volume", { holidays: "US-MN" }],
  ["work/vic_electricity", "Demand", { holidays: "AU-VIC", zone: "Australia/Melbourne" }],
];

interface World {
  readonly step: number;
  readonly years: number;
  readonly noise: number;
  /** How much of a day's departure lasts into the next. */
  readonly memory: number;
  /** What a holiday does: takes a quarter off, makes a Sunday, or nothing. */
  readonly holiday: "lower" | "sunday" | "none";
}

const STEADY: World = { step: DAY, years: 3, noise: 0.03, memory: 0, holiday: "lower" };
const WORLDS: Record<string, World> = {
  "steady daily": STEADY,
  "noisy daily": { ...STEADY, noise: 0.2, memory: 0.5, holiday: "sunday" },
  "short daily": { ...STEADY, years: 1.4 },
  "daily, no effect": { ...STEADY, noise: 0.1, memory: 0.7, holiday: "none" },
  hourly: { ...STEADY, step: HOUR, years: 2, memory: 0.5, holiday: "sunday" },
};

type Placed = Series & { readonly time: TimeAxis };

async function placed(series: Series, calendar: CalendarSettings): Promise<Placed> {
  return (await withCalendar(datasetOf([series]), calendar)).series[0] as Placed;
}

async function simulated({ step, years, noise, memory, holiday }: World): Promise<Placed> {
  const random = new Random(4);
  const instants = new Float64Array(Math.round((years * 365 * DAY) / step)).map(
    (_, row) => Date.UTC(2021, 0, 1) + row * step,
  );
  const blank = { name: "value", values: instants, decimals: 1, time: { instants, offsets: null } };
  const series = await placed(blank, { holidays: "DE" });
  const holidays = new Set(series.time.days?.map(({ day }) => day));
  let swing = 0;
  const values = instants.map((instant) => {
    const [day, hour] = [Math.floor(instant / DAY), (instant % DAY) / HOUR];
    if (hour === 0) swing = memory * swing + Math.sqrt(1 - memory ** 2) * random.normal();
    const weekday = holidays.has(day) && holiday === "sunday" ? 0 : new Date(instant).getUTCDay();
    const peak = (at: number, width: number): number => Math.exp(-(((hour - at) / width) ** 2));
    const shape = step === DAY ? 1 : 0.2 + (weekday % 6 ? peak(8, 2) + peak(17, 2.5) : 1.2 * peak(14, 4));
    const year = 1 + 0.1 * Math.sin((2 * Math.PI * day) / 365.25);
    const level = 1000 * [0.6, 1, 1.02, 1.03, 1.02, 1.05, 0.8][weekday] * shape * year;
    const jitter = step === DAY ? 0 : random.normal();
    return level * (holidays.has(day) && holiday === "lower" ? 0.75 : 1) * Math.exp(noise * (swing + jitter));
  });
  return { ...series, values };
}

async function subjectsIn(data: string | null): Promise<Record<string, Placed>> {
  const subjects: Record<string, Placed> = {};
  for (const [label, world] of Object.entries(WORLDS))
    if (!data || world === STEADY) subjects[label] = await simulated(world);
  for (const [file, column, calendar] of data ? FILES : []) {
    const { series } = readTable(readFileSync(join(data ?? "", `${file}.csv`)));
    const own = await placed(series.filter(({ name }) => name === column)[0], calendar);
    const { instants } = own.time;
    // Traffic repeats an hour for each kind of weather. The rows get their local clock as their stamps.
    const local = {
      ...own,
      time: { instants: instants.map((_, row) => wallClock(own.time, row)), offsets: null },
    };
    let latest = -Infinity;
    const rising = rowsWhere(instants.length, (row) => {
      const isNew = local.time.instants[row] > latest;
      if (isNew) latest = local.time.instants[row];
      return isNew;
    });
    subjects[`${file.split("/")[1]} ${column}`] = await placed(pickRows(local, rising), {
      holidays: calendar.holidays,
    });
  }
  return subjects;
}

/** Rows `first` to before `end`, drawn by an edit that sees only the first `shown` rows, and not those. */
async function drawn(
  whole: Placed,
  [first, end]: number[],
  ahead: boolean,
  networks: Networks,
  calendar?: CalendarSettings,
) {
  const shown = pickRows(
    whole,
    rowsWhere(ahead ? end : whole.values.length, () => true),
  );
  const series = {
    ...shown,
    values: shown.values.fill(NaN, first, end),
    appended: ahead ? end - first : undefined,
  };
  const edit: Edit = ahead
    ? { type: "extend", steps: end - first, mode: "likely" }
    : { type: "fill", mode: "likely" };
  const result = await new Evaluator(datasetOf([series]), networks).evaluate({
    version: 1,
    calendar,
    edits: [edit],
  });
  return result.series[0].values.subarray(first, end);
}

/**
 * Forecasts of four weeks, end to end over the last `count` such windows, and fills of the week around each of their
 * holidays. An error is the sum of absolute errors over the sum of the true values, on holidays or on other days.
 */
export async function benchHolidays(data: string | null, count: number, networks: Networks) {
  const [forecasts, fills]: Record<string, Scores>[] = [{}, {}];
  for (const [label, series] of Object.entries(await subjectsIn(data))) {
    const { instants, days = [], calendar } = series.time;
    const holidays = new Set(days.map(({ day }) => day));
    const isHoliday = (row: number): boolean => holidays.has(Math.floor(instants[row] / DAY));
    const rowsBetween = (from: number, to: number): number[] =>
      [from, to].map((at) => lowerBound(instants, at));
    const end = (Math.floor(instants[instants.length - 1] / DAY) + 1) * DAY;
    const windows = Array.from({ length: count }, (_, i) =>
      rowsBetween(end - (i + 1) * HORIZON, end - i * HORIZON),
    ).filter(([first, last]) => rowsWhere(last - first, (i) => isHoliday(first + i)).length > 0);
    const weeks = [...holidays]
      .filter((day) => day * DAY >= end - count * HORIZON && (day + 4) * DAY < end && !holidays.has(day - 1))
      .map((day) => rowsBetween((day - 3) * DAY, (day + 4) * DAY));
    const errors = (name: string, spans: number[][], guesses: ArrayLike<number>[]): Scores => {
      const cells = spans.flatMap(([first], i) =>
        Array.from(guesses[i], (guess, lead) => ({ row: first + lead, guess })),
      );
      const errorOn = (holiday: boolean): number => {
        const own = cells.filter(({ row }) => isHoliday(row) === holiday);
        const missed = sum(own.map(({ row, guess }) => Math.abs(guess - series.values[row])));
        return (100 * missed) / sum(own.map(({ row }) => series.values[row]));
      };
      return { [`${name}: holidays`]: errorOn(true), [`${name}: others`]: errorOn(false) };
    };
    const ours = async (spans: number[][], ahead: boolean): Promise<Scores> => {
      const [without, within]: Float64Array[][] = [[], []];
      for (const span of spans) {
        without.push(await drawn(series, span, ahead, networks));
        within.push(await drawn(series, span, ahead, networks, calendar));
      }
      return { ...errors("no calendar", spans, without), ...errors("ours", spans, within) };
    };
    const job = { clocks: instants, values: series.values, days, windows };
    forecasts[label] = {
      ...(await ours(windows, true)),
      ...(hasPython() && errors("Prophet", windows, runPython<number[][]>("prophets", "prophets", job))),
    };
    fills[label] = await ours(weeks, false);
  }
  return { forecasts, fills };
}
