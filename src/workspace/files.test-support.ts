import { weather } from "../evaluate/examples.test-support.ts";
import { Random } from "../math/random.ts";

export const dayOf = (day: number) => new Date(Date.UTC(2023, 0, 1 + day)).toISOString().slice(0, 10);

/** Half a year of daily sales in whole units, from 2023-01-01. */
export const UNITS = weather(181, 0.9).map((noise, day) => Math.round(200 + 8 * noise + day / 2));

export function csvOf(header: string, values: Iterable<number | string>, timeOf = dayOf) {
  return `${header}\n${[...values].map((value, row) => `${timeOf(row)},${value}\n`).join("")}`;
}

export const SALES = csvOf("day,units", UNITS);

export const WEEK = [-70, 30, 40, 35, 25, 10, -70];

/** Thirty weeks of daily visits that grow from 300 and dip at weekends. */
export const WEEKLY = new Random(5)
  .normals(210)
  .map((noise, day) => Math.round(300 + day / 4 + WEEK[day % 7] + 9 * noise));

/** A total of all the rows of SALES, or of those between two days. */
export function total(value: number | string, from = dayOf(0), to = dayOf(180)) {
  return { type: "total", from, to, value } as const;
}
