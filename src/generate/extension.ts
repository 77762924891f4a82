import { sliceOf } from "../cache/hash.ts";
import type { Patch } from "../data/patch.ts";
import type { TimeAxis } from "../data/series.ts";
import { nameKeys } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { cover, rowsIn, rowsOf } from "../data/spans.ts";
import { Random } from "../math/random.ts";
import { addScaled, bridgeGaps, countPresent, presentEnd, sum, withoutRows } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import { task } from "../model/context.ts";
import { valueKeeper } from "../model/diffusion/value-keeper.ts";
import { packBacktest, unpackBacktest } from "../model/forecast/backtest.ts";
import { blockBootstrap, isSparse } from "../model/forecast/bootstrap.ts";
import { flowFrom, reshaped } from "../model/forecast/flow.ts";
import {
  type Forecast,
  forecastOf,
  LEAST_HISTORY,
  onOrdinaryDays,
  RollingOrigin,
} from "../model/forecast/forecast.ts";
import type { Lookback } from "../model/forecast/lookback.ts";
import { priorForecast } from "../model/forecast/lookback.ts";
import { rollOut } from "../model/forecast/rollout.ts";
import { departureWithin } from "../model/forecast/take.ts";
import { linkPrior } from "../model/link/linked-prior.ts";
import { effectOf } from "../model/link/regression.ts";
import { bridgedBySeason } from "../model/link/whitening.ts";
import { runAll } from "../model/pool.ts";
import type { SeriesModel } from "../model/series-model.ts";
import { standIn } from "../model/stand-in.ts";
import { type Covariate, fairRows } from "./covariates.ts";
import { forecastFromStandIn, fromStandIn } from "./extend-by-kind.ts";

/** The share of a linked column's forecast that comes from its covariates' forecasts. */
const COVARIATE_SHARE = 0.25;

/** Of an extension's progress. The rest is its take. */
export const FORECAST_SHARE = 0.85;

/** The values that the prior is fitted to, before a row. Fills are guesses, and would flatter a backtest. */
export function historyBefore(
  { model: { values, series }, cache, onRead }: Context,
  row: number,
): RollingOrigin {
  onRead?.(sliceOf(values));
  return cache.fit(fitHistory, sliceOf(values), values, series.time, row);
}

function fitHistory(_: Span, values: Float64Array, time: TimeAxis | null, row: number): RollingOrigin {
  return new RollingOrigin(values.slice().fill(NaN, row), time);
}

/** The forecast from the last value before a span to the span's end. */
export async function forecastTo(context: Context, { first, last }: Span): Promise<Forecast> {
  const plain = standIn(context);
  if (plain) return forecastFromStandIn(context.model, first, last, await forecastTo(plain, { first, last }));
  const { values, figures } = await packedForecast(context, { first, last });
  const steps = values.length / 3;
  const [median, low, high] = [0, 1, 2].map((curve) => values.slice(curve * steps, (curve + 1) * steps));
  return withinKind(context.model, first, { median, low, high, backtest: unpackBacktest(figures) });
}

/** Makes the forecasts of several series ahead of `forecastTo`, in batches and on any helpers. */
export async function forecastAll(all: readonly { context: Context; span: Span }[]): Promise<void> {
  const calls = all.map(({ context, span }) => ({
    context: standIn(context) ?? context,
    span,
    inputs: [] as [],
    cost: costOf("backtest", span),
  }));
  await runAll(
    packedForecast,
    calls,
    FORECAST_SHARE * sum(all.map(({ span }) => span.last - span.first + 1)),
  );
}

/** About how many passes of a network some work on a forecast takes as long as. */
export function costOf(work: "fit" | "few trials" | "backtest", { first, last }: Span): number {
  const fit = 0.5 + Math.min(first, 2500) / 500;
  const forecast = fit + 1 + (last - first) / 100;
  return { fit, "few trials": 3 * forecast, backtest: 13 * (forecast + 6) }[work];
}

/** Keeps a forecast from a row on, in place, under a percentage's ceiling or on a stepped series' level. */
export function withinKind(model: SeriesModel, first: number, forecast: Forecast): Forecast {
  const { median, low, high } = forecast;
  const { ceiling } = model;
  // At the ceiling the band keeps its width below it.
  median.forEach((value, i) => {
    if (value > ceiling) [median[i], low[i]] = [ceiling, low[i] - value + ceiling];
    high[i] = Math.min(high[i], ceiling);
  });
  if (model.series.kind === "stepped") {
    median.fill(model.values[presentEnd(model.values.subarray(0, first)) - 1]);
    median.forEach((level, i) => {
      [low[i], high[i]] = [Math.min(low[i], level), Math.max(high[i], level)];
    });
  }
  return forecast;
}

/** Whether the forecast from a row on passes over the last value, which might yet be the start of a new level. */
export function passesOverLast(context: Context, row: number): boolean {
  return (
    context.model.series.kind !== "stepped" && historyBefore(standIn(context) ?? context, row).endsOnOutlier()
  );
}

/** Its values are the median, the low and the high curve in turn. */
export const packedForecast = task("forecast", async (context, { first, last }: Span) => {
  const { networks, settings, advance } = context;
  const history = historyBefore(context, first);
  const { median, low, high, backtest } = await forecastOf(
    history,
    last + 1 - history.end,
    networks,
    settings,
    () => advance(0),
  );
  return {
    rows: new Int32Array(),
    values: Float64Array.from([...median, ...low, ...high]),
    figures: packBacktest(backtest),
  };
});

/** The new rows: the forecast's median, or a take within its band that moves with the covariates' takes. */
export const drawExtension = task("extend", sampleExtension);

async function sampleExtension(
  context: Context,
  edit: Span,
  likely: boolean,
  published: Forecast,
  linked: readonly Covariate[],
  seed: number,
): Promise<Patch> {
  const { model, networks, settings } = context;
  const plain = standIn(context);
  if (plain || model.series.kind === "stepped")
    return extendByKind(context, plain, edit, likely, published, seed);
  const history = historyBefore(context, edit.first);
  const { end } = history;
  const forecast = onOrdinaryDays(published, history);
  const own = history.lookbackAt(end, forecast.median.length);
  const span = { first: history.startFor(end), last: edit.last };
  const known = withoutRows(rowsOf(history.values, span), own.outliers);
  const covariates = linked.filter(({ now }) => !Number.isNaN(now[edit.last]));
  const [drawn, likeliest] = (["now", "likeliest"] as const).map((version) =>
    covariates.map((one) => bridgedBySeason(rowsOf(one[version] ?? one.now, span), own.prior)),
  );
  const now = end - span.first;
  const fair = fairRows(
    known,
    covariates.map((one) => rowsOf(one.now, span)),
  );
  const { prior, partners } = linkPrior(own.prior, known, drawn, { first: now, last: now }, fair);
  const past = partners.length > 0 ? { ...own, prior } : own;

  // What the covariates' takes add to what their medians would have done.
  const carried = new Float64Array(own.horizon);
  for (const { influence, values } of partners) {
    addScaled(carried, effectOf(influence, values).subarray(now), 1);
    addScaled(carried, effectOf(influence, likeliest[influence.source]).subarray(now), -1);
  }
  const random = new Random(seed, edit.first, ...nameKeys(model.series));
  const lifelike = !likely && countPresent(known) >= LEAST_HISTORY;
  const replayed = lifelike && partners.length === 0 && isSparse(history, own, forecast.median);
  const values = replayed ? blockBootstrap(history, own, random) : forecast.median.slice();
  if (partners.length > 0) {
    const informed = priorForecast(past).mean;
    addScaled(
      values,
      informed.map((value, lead) => value - carried[lead] - forecast.median[lead]),
      COVARIATE_SHARE,
    );
  }
  if (lifelike && !replayed) {
    const denoiser = partners.length > 0 ? networks.linked : networks.denoiser;
    const rollout = await rollOut(past, {
      denoiser,
      settings,
      random,
      partners,
      onRows: (rows) => context.advance(rows),
    });
    addScaled(values, departureWithin(rollout, past, own, forecast), 1);
    addScaled(values, carried, 1);
  }
  const rows = rowsIn(edit);
  return { rows, values: finished(context, history, own, values, rows, !likely), figures: [] };
}

/** Some `rows` of a take of ordinary days, which starts where the history ends: with their holidays, as the column could hold them. */
export function finished(
  { model }: Context,
  history: RollingOrigin,
  { outliers, prior }: Lookback,
  take: Float64Array,
  rows: Int32Array,
  lifelike: boolean,
): Float64Array {
  const { end, holidays } = history;
  const first = history.startFor(end);
  const known = withoutRows(history.actual.subarray(first, end + take.length), outliers);
  const values = holidays ? take.map((value, lead) => holidays.putBack(value, end + lead)) : take;
  const keep = valueKeeper(model, known, prior, values, lifelike);
  return Float64Array.from(rows, (row) =>
    holidays?.closed[row] ? 0 : keep(values[row - end], row - first, true),
  );
}

/** A stepped series holds its level. A meter or an angle goes on as its stand-in does. */
async function extendByKind(
  context: Context,
  plain: Context | null,
  edit: Span,
  likely: boolean,
  forecast: Forecast,
  seed: number,
): Promise<Patch> {
  const rows = rowsIn(edit);
  context.onRead?.(sliceOf(context.model.values));
  if (!plain) return { rows, values: forecast.median.slice(-rows.length), figures: [] };
  const own = await forecastTo(plain, edit);
  const take = own.median.slice();
  take.set((await sampleExtension(plain, edit, likely, own, [], seed)).values, take.length - rows.length);
  return {
    rows,
    values: fromStandIn(context.model, edit.first, edit.last, take).slice(-rows.length),
    figures: [],
  };
}

/** Improves the rough forecast that a span holds from the history before it. */
export const refineSpan = task("refine", improveSpan);

async function improveSpan(
  context: Context,
  edit: Span,
  rough: Float64Array,
  published: Forecast,
  locks: readonly Span[],
): Promise<Patch> {
  const { networks } = context;
  const history = historyBefore(context, edit.first);
  const { end } = history;
  const forecast = onOrdinaryDays(published, history);
  const past = history.lookbackAt(end, forecast.median.length);
  const given = bridgeGaps(rough.slice(end, edit.last + 1).fill(NaN, 0, edit.first - end));
  // A rough forecast may have allowed for a holiday, or not.
  const source = (history.holidays?.takenOutOf(given, end) ?? given).map((value, lead) =>
    Math.abs(value - forecast.median[lead]) < Math.abs(given[lead] - forecast.median[lead])
      ? value
      : given[lead],
  );
  const refined = networks.refiner
    ? await flowFrom(networks.refiner, past, forecast, source)
    : reshaped(past, forecast, source);
  const locked = cover(locks, rough.length);
  const rows = rowsIn(edit).filter((row) => !locked[row] && !Number.isNaN(rough[row]));
  return { rows, values: finished(context, history, past, refined, rows, false), figures: [] };
}
