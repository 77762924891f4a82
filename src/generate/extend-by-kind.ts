// Turns the forecast of a stand-in into that of its meter or angle.

import { wrapperFor } from "../data/kinds/angle.ts";
import { meterOf, soundReadings } from "../data/kinds/meter.ts";
import { Precision } from "../data/precision.ts";
import { clamp, differences, magnitudeOf, presentEnd, rowsWhere, sum } from "../math/vector.ts";
import type { Forecast } from "../model/forecast/forecast.ts";
import type { SeriesModel } from "../model/series-model.ts";

/** A meter that was reset this often, at equal intervals, goes on being reset. */
const LEAST_RESETS = 3;

/** Some values of a stand-in, which end on row `last`, as those of its series. */
export function fromStandIn(
  { series, values }: SeriesModel,
  first: number,
  last: number,
  plain: Float64Array,
): Float64Array {
  if (series.kind === "angle") return plain.map(wrapperFor(values, series.decimals));
  const known = soundReadings(values.subarray(0, first));
  const { starts } = meterOf(known, series.decimals);
  const resets = Float64Array.from(
    rowsWhere(first, (row) => starts[row] === 1)
      .slice(1)
      .slice(-LEAST_RESETS),
  );
  const [interval, ...others] = resets.length === LEAST_RESETS ? differences(resets) : [];
  const every = others.every((other) => other === interval) ? interval : NaN;
  const end = presentEnd(known);
  const precision = new Precision(series.decimals, magnitudeOf(known) + sum(plain.map(Math.abs)));
  let reading = known[end - 1];
  return plain.map((increment, i) => {
    const row = last + 1 - plain.length + i;
    if (row >= end)
      reading = ((row - resets[resets.length - 1]) % every === 0 ? 0 : reading) + Math.max(0, increment);
    return precision.round(reading);
  });
}

/**
 * A meter's errors partly cancel as they add up: its band lies midway, by ratio, between that of independent errors and
 * that of errors that all go one way. An angle's band stays around its median, even past north.
 */
export function forecastFromStandIn(
  model: SeriesModel,
  first: number,
  last: number,
  plain: Forecast,
): Forecast {
  const median = fromStandIn(model, first, last, plain.median);
  const edgeOf = (edge: Float64Array): Float64Array => {
    let [together, apart] = [0, 0];
    return edge.map((value, i) => {
      const error = value - plain.median[i];
      if (model.series.kind === "angle") return median[i] + clamp(error, -180, 180);
      if (median[i] < median[i - 1]) [together, apart] = [0, 0];
      [together, apart] = [together + error, Math.hypot(apart, error)];
      return median[i] + Math.sign(together) * Math.sqrt(Math.abs(together) * apart);
    });
  };
  return { ...plain, median, low: edgeOf(plain.low), high: edgeOf(plain.high) };
}
