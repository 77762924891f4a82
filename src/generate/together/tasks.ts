// The work on each of several series that are extended together.

import { nameKeys } from "../../data/series.ts";
import type { Span } from "../../data/spans.ts";
import { rowsIn } from "../../data/spans.ts";
import { Random } from "../../math/random.ts";
import { addScaled, countPresent, gather, rowsWhere } from "../../math/vector.ts";
import { task } from "../../model/context.ts";
import { quietRowTest } from "../../model/diffusion/quiet-rows.ts";
import { isSparse } from "../../model/forecast/bootstrap.ts";
import { type Forecast, LEAST_HISTORY, onOrdinaryDays } from "../../model/forecast/forecast.ts";
import { candidateOf, packCandidate } from "../../model/forecast/shared-backtest.ts";
import { relivedRows, rolloutFrom } from "../../model/forecast/shared-past.ts";
import { departureWithin } from "../../model/forecast/take.ts";
import { finished, historyBefore } from "../extension.ts";

export const forecastCandidate = task(
  "candidate",
  async (context, { first, last }: Span, thorough: boolean) => {
    const history = historyBefore(context, first);
    return packCandidate(
      await candidateOf(history, last + 1 - history.end, thorough, context, () => context.advance(0)),
    );
  },
);

/**
 * The new rows: the forecast's median, or with `lags` a take that relives those rows. Its first figure is 1 if the
 * last value was passed over; the others are the span's rows, from 0, on which the series is closed.
 */
export const drawTogether = task(
  "extend together",
  async (context, span: Span, published: Forecast, lags: readonly number[] | null, seed: number) => {
    const history = historyBefore(context, span.first);
    const forecast = onOrdinaryDays(published, history);
    const own = history.lookbackAt(history.end, forecast.median.length);
    let take: Float64Array = forecast.median.slice();
    if (lags && countPresent(history.values) >= LEAST_HISTORY) {
      const relived = relivedRows(own, lags, new Random(seed, span.first, ...nameKeys(context.model.series)));
      if (isSparse(history, own, forecast.median)) take = gather(own.values, relived);
      else addScaled(take, departureWithin(rolloutFrom(own, relived), own, own, forecast), 1);
    }
    const rows = rowsIn(span);
    const start = history.startFor(history.end);
    const isQuiet = quietRowTest(history.actual.subarray(start, span.last + 1), own.prior);
    const closed = rowsWhere(
      rows.length,
      (i) => history.holidays?.closed[rows[i]] === 1 || isQuiet(rows[i] - start),
    );
    return {
      rows,
      values: finished(context, history, own, take, rows, lags !== null),
      figures: [Number(own.outliers.includes(own.values.length - 1)), ...closed],
    };
  },
);
