import type { TimeAxis } from "../../data/series.ts";
import { countPresent, presentEnd, withoutRows } from "../../math/vector.ts";
import type { Settings } from "../diffusion/settings.ts";
import { HolidayEffects } from "../holidays/effects.ts";
import { learnHolidays } from "../holidays/learn.ts";
import type { Networks } from "../networks/networks.ts";
import { calendarOf } from "../prior/calendar.ts";
import { findOutliers } from "../prior/outliers.ts";
import { fitYearly } from "../prior/yearly.ts";
import { type Backtest, blend, planTrials, scoreBacktest, type Trial } from "./backtest.ts";
import { BAND_DEVIATIONS, forecastsFrom, type MethodForecasts } from "./forecasters.ts";
import { type Lookback, lookbackOf } from "./lookback.ts";

/** A forecast, with the band that should hold four outcomes in five. */
export interface Forecast {
  readonly median: Float64Array;
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly backtest: Backtest;
}

const HISTORY_ROWS = 2500;
const CYCLES = 3;
/** With fewer values than this, a forecast only repeats the last. */
export const LEAST_HISTORY = 6;

/** A series up to some row, from any earlier point of which a forecast can be made. */
export class RollingOrigin {
  /** The row after the last value. */
  readonly end: number;
  /** The series without its holidays. Forecasts are made of this, and get their own holidays last. */
  readonly values: Float64Array;
  readonly holidays?: HolidayEffects;
  private readonly yearly: ((row: number) => number) | null;
  private readonly rows: number;

  /** `actual` is missing from the rows to be forecast on, and `time` covers those too. */
  constructor(
    readonly actual: Float64Array,
    readonly time: TimeAxis | null,
  ) {
    const whole = { first: 0, last: actual.length - 1 };
    this.holidays = HolidayEffects.on(whole, actual, time, learnHolidays(actual, time));
    const values = this.holidays?.ordinary ?? actual;
    this.values = values;
    this.end = presentEnd(values);
    this.yearly = fitYearly(values, time);
    const { periods } = calendarOf(time, 0, Math.min(values.length, HISTORY_ROWS));
    this.rows = Math.max(HISTORY_ROWS, ...periods.map((period) => CYCLES * period));
  }

  /** The first row that a forecast from `cut` looks at. */
  startFor(cut: number): number {
    const first = Math.max(0, cut - this.rows);
    return first + this.values.subarray(first, cut).findIndex((value) => !Number.isNaN(value));
  }

  /** Whether forecasts pass over the last value. */
  endsOnOutlier(): boolean {
    const first = this.startFor(this.end);
    const rows = this.end - first;
    return findOutliers(this.values.subarray(first, this.end), calendarOf(this.time, first, rows)).includes(
      rows - 1,
    );
  }

  /** The row before `cut` must have a value. `given` is a known part of every row that is looked at or forecast. */
  lookbackAt(cut: number, horizon: number, given?: Float64Array): Lookback {
    const first = this.startFor(cut);
    const { yearly } = this;
    const length = cut + horizon - first;
    const known = given ?? (yearly ? new Float64Array(length).map((_, i) => yearly(first + i)) : undefined);
    return lookbackOf(this.values.subarray(first, cut), calendarOf(this.time, first, length), known);
  }
}

interface Backtesting {
  methods(lookback: Lookback): Promise<MethodForecasts>;
  /** Whether the trials so far will do. */
  isEnough?(trials: readonly Trial[]): boolean;
  /** Lets a cancellation through. */
  pause?(): Promise<void>;
}

/** Tries every method at earlier rows of the same series. */
async function runTrials(
  rolling: RollingOrigin,
  { outliers, horizon: steps }: Lookback,
  { methods, isEnough, pause }: Backtesting,
): Promise<Trial[]> {
  const { end } = rolling;
  const start = rolling.startFor(end);
  // No method could have foreseen an outlier, and its error would drown the differences between them.
  const values = withoutRows(
    rolling.values,
    outliers.map((row) => start + row),
  );
  const first = values.findIndex((value) => !Number.isNaN(value));
  const { cuts, horizon } = planTrials(end - first, steps);
  const trials: Trial[] = [];
  for (const cut of cuts.map((rows) => first + rows)) {
    const truth = values.subarray(cut, cut + horizon);
    const usable = countPresent(values.subarray(rolling.startFor(cut), cut)) >= LEAST_HISTORY;
    if (Number.isNaN(values[cut - 1]) || countPresent(truth) === 0 || !usable) continue;
    const forecasts = await methods(rolling.lookbackAt(cut, horizon));
    trials.push({ ...forecasts, truth });
    await pause?.();
    if (isEnough?.(trials)) break;
  }
  return trials;
}

/** The forecast of the `steps` rows after the last value. */
export async function forecastOf(
  rolling: RollingOrigin,
  steps: number,
  networks: Networks,
  settings: Settings,
  pause?: () => Promise<void>,
): Promise<Forecast> {
  const methods = (lookback: Lookback) => forecastsFrom(lookback, steps, networks, settings);
  return (await backtested(rolling, steps, settings, { methods, pause })).forecast;
}

/** The same by any methods, with the forecast of each. */
export async function backtested(
  rolling: RollingOrigin,
  steps: number,
  settings: Settings,
  backtesting: Backtesting,
): Promise<{ forecast: Forecast; medians: MethodForecasts["medians"]; lookback: Lookback }> {
  const lookback = rolling.lookbackAt(rolling.end, steps);
  if (countPresent(rolling.values) < LEAST_HISTORY) {
    const forecasts = await forecastsFrom(lookback, steps, {}, settings);
    const untested = { ...scoreBacktest(forecasts, []), shares: { "last value": 1 } };
    return { forecast: withBand(forecasts, untested, lookback.neverNegative), medians: {}, lookback };
  }
  const forecasts = await backtesting.methods(lookback);
  const backtest = scoreBacktest(forecasts, await runTrials(rolling, lookback, backtesting));
  const { neverNegative } = lookback;
  const forecast = onHolidays(withBand(forecasts, backtest, neverNegative), rolling, neverNegative);
  const medians = Object.entries(forecasts.medians).map(([method, median]) => [
    method,
    onHolidays({ ...forecast, median }, rolling, neverNegative).median,
  ]);
  return { forecast, medians: Object.fromEntries(medians), lookback };
}

/** A forecast of ordinary days, with its holidays put back. Its band widens by what is unsure of them. */
function onHolidays(forecast: Forecast, { holidays, end }: RollingOrigin, neverNegative: boolean): Forecast {
  if (!holidays) return forecast;
  const curve = (values: Float64Array, side: number): Float64Array =>
    values.map((value, lead) => {
      const row = end + lead;
      if (!holidays.isSpecial(row)) return value;
      const middle = holidays.putBack(forecast.median[lead], row);
      const width = Math.hypot(holidays.putBack(value, row) - middle, BAND_DEVIATIONS * holidays.doubts[row]);
      return Math.max(neverNegative ? 0 : -Infinity, middle + side * width);
    });
  return {
    ...forecast,
    median: curve(forecast.median, 0),
    low: curve(forecast.low, -1),
    high: curve(forecast.high, 1),
  };
}

/** A forecast with its holidays taken out again. */
export function onOrdinaryDays(forecast: Forecast, { holidays, end }: RollingOrigin): Forecast {
  if (!holidays) return forecast;
  const [median, low, high] = [forecast.median, forecast.low, forecast.high].map((values) =>
    holidays.takenOutOf(values, end),
  );
  return { ...forecast, median, low, high };
}

export function withBand(forecasts: MethodForecasts, backtest: Backtest, neverNegative: boolean): Forecast {
  const median = blend(forecasts, backtest.shares);
  const floor = neverNegative ? 0 : -Infinity;
  return {
    median,
    low: median.map((value, i) => Math.max(floor, value - backtest.widening * forecasts.below[i])),
    high: median.map((value, i) => value + backtest.widening * forecasts.above[i]),
    backtest,
  };
}
