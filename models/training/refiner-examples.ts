/**
 * Writes training examples for the refiner: one window's side input, then the true rows in the same units.
 *
 *   tsx models/training/refiner-examples.ts DATA_DIR train|validation COUNT SEED OUT
 *
 * It runs models/forecaster.onnx, so train that first.
 */

import { Random } from "../../src/math/random.ts";
import { bridgeGaps, clamp, mean, movingAverage, standardDeviation } from "../../src/math/vector.ts";
import { DEFAULT_SETTINGS } from "../../src/model/diffusion/settings.ts";
import { scoreBacktest } from "../../src/model/forecast/backtest.ts";
import { lineForecast, lineRows, sourceDescriber } from "../../src/model/forecast/flow.ts";
import { withBand } from "../../src/model/forecast/forecast.ts";
import { forecastsFrom } from "../../src/model/forecast/forecasters.ts";
import type { Lookback } from "../../src/model/forecast/lookback.ts";
import { latestPattern, seasonLengths } from "../../src/model/forecast/lookback.ts";
import { WINDOW } from "../../src/model/networks/denoiser.ts";
import { shippedNetworks } from "../../src/model/onnx/node.ts";
import { readSource, SPLITS, seriesPicker } from "./corpus.ts";
import { drawMoment } from "./histories.ts";
import { writeRecords } from "./records.ts";

const SOURCES_PER_MOMENT = 6;

/** A forecast as someone might bring it: naive, drawn by hand from a fair idea of the future, or expert. */
function drawSource(
  lookback: Lookback,
  prior: Float64Array,
  truth: Float64Array,
  spread: number,
  random: Random,
): Float64Array {
  const { short, long } = seasonLengths(lookback);
  const kind = random.uniform();
  const rows = (most: number): number =>
    clamp(Math.round(most * Math.exp(random.between(-1.5, 1))), 2, lookback.values.length);
  if (kind < 0.3) {
    const pattern = latestPattern(lookback, random.pick([short, short, long]), random.pick([1, 1, 1, 3]));
    return truth.map((_, lead) => pattern.at(lookback.values.length + lead));
  }
  if (kind < 0.55)
    return lineForecast(lookback, random.chance(0.3) ? lineRows(lookback) : rows(lineRows(lookback)));
  if (kind < 0.65)
    return truth.slice().fill(mean(lookback.values.subarray(-random.pick([1, rows(lineRows(lookback))]))));
  if (kind < 0.85) {
    // Another model's forecast: the right kind of shape, with its own errors of level, slope and swing.
    const [level, slope, swing, noise] = [0.5, 0.5, 0.2, 0.3].map((size) => size * random.normal());
    const [centre, base] = [mean(prior), prior];
    return base.map(
      (value, lead) =>
        value +
        swing * (value - centre) +
        spread * (level + (slope * lead) / base.length + noise * random.normal()),
    );
  }
  const [step, doubt] = [random.integer(3, Math.max(4, truth.length / 2)), spread * random.between(0.1, 0.8)];
  const level = movingAverage(truth, step);
  return bridgeGaps(level.map((value, lead) => (lead % step === 0 ? value + doubt * random.normal() : NaN)));
}

/** Something that the history cannot show, and the source's author knows: a step, a ramp or a spell. */
function drawEvent(length: number, size: number, random: Random): Float64Array {
  const start = random.chance(0.4) ? 0 : random.integer(0, 0.7 * length);
  const [end, ramp] = [
    random.chance(0.7) ? length : random.integer(start + 2, length + 2),
    random.pick([1, 1, length / 3]),
  ];
  const by = random.pick([-1, 1]) * size * Math.exp(random.between(-0.5, 1.3));
  return new Float64Array(length).map((_, lead) =>
    lead < end ? by * clamp((lead - start + 1) / ramp, 0, 1) : 0,
  );
}

const [folder, split, count, seed, out] = process.argv.slice(2);
const random = new Random(Number(seed));
const pick = seriesPicker(
  SPLITS[split as keyof typeof SPLITS].map((name) => readSource(folder, name)),
  random,
);
const records: Float32Array[][] = [];
while (records.length < Number(count)) {
  const moment = drawMoment(pick(), random.pick([8, 12, 18, 28, 48, 48, 96, 128, 300]), random);
  if (!moment) continue;
  const { lookback, future } = moment;
  const forecasts = await forecastsFrom(
    lookback,
    lookback.horizon,
    { forecaster: shippedNetworks.forecaster },
    DEFAULT_SETTINGS,
  );
  const forecast = withBand(forecasts, scoreBacktest(forecasts, []), lookback.neverNegative);
  const spread = mean(forecasts.above.map((value, lead) => value + forecasts.below[lead])) / 2.5;
  for (let i = 0; i < SOURCES_PER_MOMENT; i++) {
    const size = random.chance(0.45) ? random.pick([1.5 * spread, standardDeviation(lookback.values)]) : 0;
    const event = drawEvent(future.length, size, random);
    const withEvent = (values: Float64Array): Float64Array =>
      values.map((value, lead) => Math.max(lookback.neverNegative ? 0 : -Infinity, value + event[lead]));
    const start = random.integer(0, Math.max(0, future.length - WINDOW) + 1);
    const source = withEvent(drawSource(lookback, forecasts.medians.prior ?? future, future, spread, random));
    const { side, unit } = sourceDescriber(lookback, forecast, source)(start);
    const truth = new Float32Array(WINDOW);
    truth.set(
      withEvent(future)
        .map((value, lead) => (value - forecast.median[lead]) / unit)
        .subarray(start, start + WINDOW),
    );
    records.push([side, truth]);
  }
}
writeRecords(out, 1, () => records);
