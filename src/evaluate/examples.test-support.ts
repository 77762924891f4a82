import { readFileSync } from "node:fs";
import type { Dataset } from "../data/dataset.ts";
import { datasetOf } from "../data/dataset.ts";
import type { Series } from "../data/series.ts";
import type { Edit } from "../edits/registry.ts";
import { KINDS, kindOf } from "../edits/registry.ts";
import { readTable } from "../io/read.ts";
import { Random } from "../math/random.ts";
import { mean } from "../math/vector.ts";
import type { Denoiser } from "../model/networks/denoiser.ts";
import type { Networks } from "../model/networks/networks.ts";
import { shippedNetworks } from "../model/onnx/node.ts";
import { Evaluator } from "./evaluator.ts";

export const HOUR = 3_600_000;
export const model = shippedNetworks.denoiser;

export function seriesOf(values: ArrayLike<number>, decimals = 0, step = 0): Series {
  const rounded = Float64Array.from(values, (value) => Number(value.toFixed(decimals)) + 0);
  const time = step
    ? { instants: rounded.map((_, row) => Date.UTC(2023, 0, 1) + row * step), offsets: null }
    : null;
  return { name: "value", values: rounded, decimals, time };
}

export function named(name: string, values: ArrayLike<number>, decimals = 0): Series {
  return { ...seriesOf(values, decimals), name };
}

export function wildSeries(file: string, column: string): Series {
  const { series } = readTable(readFileSync(`fixtures/wild/${file}`));
  return series.find(({ name }) => name === column) as Series;
}

/** Seeded noise with memory. */
export function weather(length: number, memory: number, seed = 1): Float64Array {
  let level = 0;
  return new Random(seed).normals(length).map((shock) => {
    level = memory * level + Math.sqrt(1 - memory ** 2) * shock;
    return level;
  });
}

/** Hourly counts with two rush hours, quiet nights and calmer weekends. */
export function traffic(days: number): Series {
  const bump = (hour: number, at: number, width: number) => Math.exp(-(((hour - at) / width) ** 2));
  const values = weather(24 * days, 0.7).map((noise, row) => {
    const hour = row % 24;
    const weekday = Math.floor(row / 24) % 7 < 5 ? 1 : 0.3;
    const usual = 150 + 2500 * bump(hour, 13, 5) + weekday * 2500 * (bump(hour, 8, 1.5) + bump(hour, 17, 2));
    return usual * Math.exp(0.08 * noise);
  });
  return seriesOf(values, 0, HOUR);
}

/** Hourly output that is exactly zero at night. */
export function solar(days: number): Series {
  const clouds = weather(24 * days, 0.9).map((noise) => 1 / (1 + Math.exp(-1 - noise)));
  return seriesOf(
    clouds.map((clear, row) => 50 * clear * Math.max(0, Math.sin((((row % 24) - 6) * Math.PI) / 12))),
    2,
    HOUR,
  );
}

export async function edited(
  series: Series,
  edits: Edit[],
  denoiser: Denoiser | null = model,
  seed = 0,
  settings = {},
) {
  const result = await new Evaluator(datasetOf([series]), denoiser ? { denoiser } : {}, {
    settings,
  }).evaluate({
    version: 1,
    seed,
    edits,
  });
  return { values: result.series[0]?.values ?? series.values, report: result.report };
}

/** Every column's values after the edits, by name. */
export async function together(
  columns: Series[],
  edits: Edit[],
  networks: Networks = shippedNetworks,
  seed = 0,
) {
  const { series, report } = await new Evaluator(datasetOf(columns), networks).evaluate({
    version: 1,
    seed,
    edits,
  });
  return {
    values: Object.fromEntries([...columns, ...series].map(({ name, values }) => [name, values])),
    report,
  };
}

/** A span's sum in units of the last decimal place, worked out from the digits that would be exported. */
export function exactSum(values: Float64Array, decimals: number, first = 0, last = values.length - 1) {
  return [...values.subarray(first, last + 1)]
    .filter((value) => !Number.isNaN(value))
    .reduce((total, value) => total + BigInt(value.toFixed(decimals).replace(".", "")), 0n);
}

/** The mean absolute difference, over all rows or some. */
export function distance(a: Float64Array, b: Float64Array, first = 0, end = a.length) {
  return mean(a.subarray(first, end).map((value, i) => Math.abs(value - b[first + i])));
}

export function changedRows(before: Float64Array, after: Float64Array) {
  return [...before.keys()].filter((row) => !Object.is(before[row], after[row]));
}

/** Three daily columns with gaps and absent days: a weekly one, one that follows it, and their sum. */
export function shops(days: number, seed = 1): Dataset {
  const noise = [1, 2].map((own) => weather(days, 0.6, seed + own));
  const north = noise[0].map((shock, row) =>
    Math.round(500 + 120 * Math.sin((2 * Math.PI * row) / 7) + 40 * shock),
  );
  const south = north.map((value, row) => Math.round(0.8 * value + 100 + 15 * noise[1][row]));
  const lines = Array.from(north, (value, row) => {
    const cells = row % 53 === 20 ? ["", south[row], ""] : [value, south[row], value + south[row]];
    return [new Date(Date.UTC(2023, 0, 2 + row)).toISOString().slice(0, 10), ...cells].join();
  }).filter((_, row) => row % 71 !== 33);
  return readTable(new TextEncoder().encode(["date,north,south,both", ...lines, ""].join("\n")));
}

/** An edit of any registered kind, or of one of `types`, on up to `longest` rows. */
export function randomEdit(
  random: Random,
  { series }: Dataset,
  types = Object.keys(KINDS),
  longest = 40,
): Edit {
  const own = random.pick(series.slice(0, 2));
  const from = random.integer(8, own.values.length - 1);
  const span = {
    column: own.name,
    from,
    to: Math.min(own.values.length - 1, from + random.integer(0, longest)),
  };
  const other = random.pick(series.filter((one) => one !== own)).name;
  return kindOf({ type: random.pick(types) }).example({
    random,
    span,
    other,
    level: random.integer(350, 700),
  });
}
