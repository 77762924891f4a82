import { DAY, HOUR, MINUTE } from "../data/calendar.ts";
import { formatValue } from "../data/format.ts";
import type { Series } from "../data/series.ts";
import { MONTH, spacingOf } from "../data/step.ts";
import { counted } from "../phrases.ts";

const UNITS: [string, number][] = [
  ["year", 12 * MONTH],
  ["month", MONTH],
  ["week", 7 * DAY],
  ["day", DAY],
  ["hour", HOUR],
  ["minute", MINUTE],
  ["second", 1000],
];
const SAMPLED_ROWS = 500;

/** A series' figures in its own precision and units of time. */
export interface Wording {
  value(value: number): string;
  /** An estimate, to three digits. */
  about(value: number): string;
  /** Such as "14 hours". */
  duration(rows: number): string;
  /** Such as "every hour" or "every 10 minutes". */
  every(rows: number): string;
}

export function wordingFor({ time, decimals }: Series): Wording {
  const spacing = time && spacingOf(time.instants.subarray(0, SAMPLED_ROWS));
  const step = spacing && spacing.evenness > 0.6 ? spacing.step : NaN;
  const [unit, length] = UNITS.find(([, length]) => step % length === 0) ?? ["row", 0];
  const duration = (rows: number): string =>
    unit === "minute" && rows * step >= 2 * HOUR
      ? `${formatValue((rows * step) / HOUR, 2)} hours`
      : counted(length ? (rows * step) / length : rows, unit);
  return {
    value: (value) => formatValue(value, decimals),
    about: (value) =>
      formatValue(Number(value.toPrecision(3)), decimals + Number(Math.abs(value) < 10 ** -decimals)),
    duration,
    every: (rows) => `every ${duration(rows).replace(/^1 /, "")}`,
  };
}
