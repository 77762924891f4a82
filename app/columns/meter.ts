import { meterOf } from "../../src/data/kinds/meter.ts";
import type { Series } from "../../src/data/series.ts";

export function isMeter(series: Series | undefined): boolean {
  return series?.kind === "cumulative";
}

/** What totals and averages add up: the values, or on a meter what was consumed. */
export function summands(series: Series, values: Float64Array): Float64Array {
  return isMeter(series) ? meterOf(values, series.decimals).increments : values;
}
