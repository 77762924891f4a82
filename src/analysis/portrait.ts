import { bridgeGaps, clamp, countPresent, extent, mean, standardDeviation } from "../math/vector.ts";
import { autocovariance } from "../prior/autoregression.ts";
import { fitSeasons, plainCalendar } from "../prior/season.ts";
import { DAY, HOUR, sinceMidnight } from "../table/calendar.ts";

/** One statistic of the same rows, before and after the edits. */
export interface Pair {
  readonly x: readonly (number | string)[];
  readonly before: readonly number[];
  readonly after: readonly number[];
}

export interface Portrait {
  /** The share of rows in each band of values. */
  readonly distribution: Pair;
  /** By lag in rows. */
  readonly autocorrelation: Pair;
  /** The mean at each point of the strongest cycle; null if the rows hold none. */
  readonly profile: (Pair & { readonly cycle: Cycle["name"] }) | null;
  /** Power by period in rows. */
  readonly spectrum: Pair;
}

interface Cycle {
  readonly name: "day" | "week" | "year" | "cycle";
  readonly labels: readonly (number | string)[];
  readonly slots: readonly number[];
}

const BINS = 24;
const MAX_LAG = 400;
const SHOWN_LAGS = 60;
const FREQUENCIES = 120;
const WEEKDAYS = "Mon Tue Wed Thu Fri Sat Sun".split(" ");
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

/** `clocks` is each row's time on the local clock, if it has one. */
export function portraitOf(before: Float64Array, after: Float64Array, clocks: Float64Array | null): Portrait {
  const pair = (x: Pair["x"], measure: (values: Float64Array) => Iterable<number>): Pair => ({
    x,
    before: [...measure(before)],
    after: [...measure(after)],
  });
  const lags = clamp(Math.floor(before.length / 3), 1, MAX_LAG);
  const covariances = new Map(
    [before, after].map((values) => [values, autocovariance(bridgeGaps(values), lags)]),
  );
  const covariancesOf = (values: Float64Array): Float64Array => covariances.get(values) ?? new Float64Array();
  const [low, high] = extent(Float64Array.of(...extent(before), ...extent(after)).filter(Number.isFinite));
  const width = (high - low || 1) / BINS;
  const shownLags = Math.min(lags, SHOWN_LAGS) + 1;
  const periods = Array.from({ length: FREQUENCIES }, (_, i) => 2 * lags ** (i / (FREQUENCIES - 1)));
  const cycle = strongestCycle(before, clocks);
  return {
    distribution: pair(
      Array.from({ length: BINS }, (_, bin) => low + (bin + 0.5) * width),
      (values) => histogram(values, low, width),
    ),
    autocorrelation: pair([...Array(shownLags).keys()], (values) =>
      covariancesOf(values)
        .slice(0, shownLags)
        .map((covariance) => covariance / covariancesOf(values)[0]),
    ),
    profile: cycle && { cycle: cycle.name, ...pair(cycle.labels, (values) => meansBy(cycle, values)) },
    spectrum: pair(periods, (values) => periods.map((period) => powerAt(period, covariancesOf(values)))),
  };
}

function histogram(values: Float64Array, low: number, width: number): Float64Array {
  const shares = new Float64Array(BINS);
  const share = 1 / countPresent(values);
  for (const value of values) {
    if (!Number.isNaN(value)) shares[Math.min(BINS - 1, Math.floor((value - low) / width))] += share;
  }
  return shares;
}

/** Blackman and Tukey's estimate with Parzen's window, which is never negative. */
function powerAt(period: number, covariances: Float64Array): number {
  return covariances.reduce((power, covariance, lag) => {
    const share = lag / covariances.length;
    const weight = share < 0.5 ? 1 - 6 * share ** 2 * (1 - share) : 2 * (1 - share) ** 3;
    return power + (lag === 0 ? 1 : 2) * weight * covariance * Math.cos((2 * Math.PI * lag) / period);
  }, 0);
}

function meansBy({ labels, slots }: Cycle, values: Float64Array): Float64Array {
  return Float64Array.from(labels, (_, slot) => mean(values.filter((_, row) => slots[row] === slot)));
}

function strongestCycle(values: Float64Array, clocks: Float64Array | null): Cycle | null {
  const cycles: Cycle[] = [];
  if (clocks) {
    const duration = clocks[clocks.length - 1] - clocks[0];
    const step = duration / clocks.length;
    const add = (name: Cycle["name"], labels: Cycle["labels"], slotOf: (clock: number) => number): number =>
      cycles.push({ name, labels, slots: Array.from(clocks, slotOf) });
    if (step < DAY / 3 && duration >= DAY)
      add("day", [...Array(24).keys()], (clock) => Math.floor(sinceMidnight(clock) / HOUR));
    if (step < 2 * DAY && duration >= 7 * DAY)
      add("week", WEEKDAYS, (clock) => (new Date(clock).getUTCDay() + 6) % 7);
    if (step < 100 * DAY && duration >= 300 * DAY)
      add("year", MONTHS, (clock) => new Date(clock).getUTCMonth());
  }
  const [period] =
    cycles.length > 0 || countPresent(values) < 8
      ? []
      : fitSeasons(values, plainCalendar(values.length)).periods;
  if (period)
    cycles.push({
      name: "cycle",
      labels: [...Array(period).keys()],
      slots: Array.from(values, (_, row) => row % period),
    });
  const strength = (cycle: Cycle): number => standardDeviation(meansBy(cycle, values)) || 0;
  return cycles.toSorted((a, b) => strength(b) - strength(a))[0] ?? null;
}
